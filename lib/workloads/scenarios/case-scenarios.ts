import { parseScenario, type Scenario, withNumbers } from '../../queue/model/scenario.js';
import type { Case, Study } from '../../study/study.js';

/** `parseScenario` for the cases of one study. Where they differ only in some numbers, the rest is checked once. */
export function scenarioParser({ design, axes }: Study): (item: Case) => Scenario {
  const keys = axes.map(({ key }) => key);
  let first: Scenario | undefined;
  return ({ scenario }) => {
    if (design === 'table') return parseScenario(scenario);
    const checked = (first && withNumbers(first, scenario, keys)) ?? parseScenario(scenario);
    first ??= checked;
    return checked;
  };
}
