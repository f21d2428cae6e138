// Each row is one scenario of the queueing model, solved exactly.

import { cheapestKnown } from '../../queue/analysis/cheapest.js';
import { encodePolicy } from '../../queue/model/policy/encoding.js';
import type { Policy } from '../../queue/model/policy.js';
import { parseScenario, type Scenario, withNumbers } from '../../queue/model/scenario.js';
import { checkStable } from '../../queue/model/stability.js';
import { solverFor } from '../../queue/solver/solvers.js';
import { casesOf } from '../../study/designs/cases.js';
import type { Case, Study } from '../../study/study.js';
import { StockrateError } from '../../vocabulary/errors.js';
import { MAX_SCENARIO_SECONDS, type Workload } from '../workload.js';
import { areBrief, computersOf, type Solved } from './row-outputs.js';
import { Series, seriesStart, wholeSeries } from './series.js';

export const SCENARIOS: Workload = {
  layout: async (...given) => (await import('./layout.js')).scenarioLayout(...given),
  cases: casesOf,
  series: { start: seriesStart, batchSize: wholeSeries },

  seconds({ scenario }) {
    try {
      const checked = parseScenario(scenario);
      checkStable(checked);
      const seconds = solverFor(checked).estimateSeconds(checked);
      return seconds <= MAX_SCENARIO_SECONDS ? seconds : 0;
    } catch (refusal) {
      if (refusal instanceof StockrateError) return 0;
      throw refusal;
    }
  },

  solver(study, { outputs, maxWork, before }) {
    const parse = scenarioParser(study);
    const computers = computersOf(outputs);
    const brief = areBrief(computers);
    const series = before && new Series(study, before, parse, maxWork);
    let policy: Policy | undefined;
    const basePolicy = (): Policy => (policy ??= cheapestKnown(parseScenario(study.base), { maxWork }).policy);
    return (item) => {
      const trail = series?.trailTo(item);
      const solution = cheapestKnown(parse(item), { maxWork, brief, trail });
      const warnings = [...solution.warnings];
      const solved: Solved = { solution, maxWork, basePolicy, warn: (warning) => warnings.push(warning) };
      const cells = computers.map((compute) => compute(solved));
      cells.push(encodePolicy(solution.policy));
      return { cells, gradient: solution.gradient, warnings };
    };
  },
};

/** `parseScenario` for the cases of one study. Where they differ only in some numbers, the rest is checked once. */
function scenarioParser({ design, axes }: Study): (item: Case) => Scenario {
  const keys = axes.map(({ key }) => key);
  let first: Scenario | undefined;
  return ({ scenario }) => {
    if (design === 'table') return parseScenario(scenario);
    const checked = (first && withNumbers(first, scenario, keys)) ?? parseScenario(scenario);
    first ??= checked;
    return checked;
  };
}
