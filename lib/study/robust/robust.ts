import * as z from 'zod';
import { cheapestKnown } from '../../queue/analysis/cheapest.js';
import { type PlantInput, parseScenario } from '../../queue/model/scenario.js';
import { checkOptions, optionGroup } from '../../queue/solver/options.js';
import type { Solution } from '../../queue/solver/result.js';
import { caught, InputError, StockrateError, type Warning } from '../../vocabulary/errors.js';
import { whole } from '../../vocabulary/schemas.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import type { InputValue } from '../study.js';
import { answerOf, noRule, whyNoRule } from './answer.js';
import { choose, type Field } from './choose.js';
import { countIn, emptyCensus, SAMPLES } from './sample.js';
import { GOALS, type Member, type Robust, type RobustOptions } from './types.js';

/**
 * The one rule with the least regret over some variations of a base, and what it would be worth to know each input
 * first. Every variation is solved, searched and priced; for many thousands, run a sweep and ask for its `robust`.
 *
 * @example
 * const { policy, regret, worthMeasuring } = robust(plant, [{ arrivalRate: 2.5 }, { arrivalRate: 3.5 }]);
 * evaluate(plant, policy).gap; // what the compromise costs if the base is right after all
 *
 * @throws ScenarioError for a variation that is no scenario; InputError for a bad option.
 */
export function robust(
  base: Partial<PlantInput>,
  variations: readonly Partial<PlantInput>[],
  options: Pick<RobustOptions, 'by'> = {},
): Robust {
  const { by = 'mean' } = checkOptions(optionGroup({ by: goalOption() }), options);
  if (!Array.isArray(variations) || variations.length === 0) {
    const message = 'robust needs a list of variations of the base, such as [{ arrivalRate: 2 }, { arrivalRate: 3 }].';
    throw new InputError({ key: 'variations', message });
  }
  const keys = [...new Set(variations.flatMap((variation) => Object.keys(variation ?? {})))];
  const census = emptyCensus(0);
  const members = variations.flatMap((variation, index): Member | [] => {
    const solution = solvedIfPossible(parseScenario({ ...base, ...variation }));
    if (!solution) return [];
    const { scenario, cost, policy, shortagePrice } = solution;
    countIn(census, { inputs: [], cost, marks: [] });
    const inputs = Object.fromEntries(keys.map((key) => [key, cellOf(Object(scenario)[key])]));
    return { index, label: null, inputs, scenario, cost, policy, shortagePrice };
  });
  const field: Field = { keys, members, edges: [], base: solvedIfPossible(base) };
  const warnings = failureWarnings(variations.length - members.length, variations.length);
  const reason = whyNoRule(field);
  if (reason) return noRule(by, reason, warnings);
  const steps = choose(field, by, new Map());
  let step = steps.next();
  while (!step.done) step = steps.next();
  const answer = answerOf(field, census, by, step.value);
  return { ...answer, warnings: [...warnings, ...answer.warnings] };
}

export function checkRobustOptions(options: unknown): RobustOptions {
  return checkOptions(
    optionGroup({ by: goalOption(), samples: whole(SAMPLES.least, SAMPLES.most).optional() }),
    options,
  );
}

export function goalOption(): z.ZodOptional<z.ZodEnum<{ mean: 'mean'; worst: 'worst' }>> {
  return z.enum(GOALS, { error: `must be ${GOALS.join(' or ')}` }).optional();
}

export function solvedIfPossible(input: unknown, maxWork?: number): Solution | undefined {
  const solution = caught(() => cheapestKnown(parseScenario(input), { maxWork }), StockrateError);
  return solution instanceof Error ? undefined : solution;
}

export function failureWarnings(failed: number, total: number): Warning[] {
  if (failed === 0) return [];
  const message = `${formatNumber(failed)} of ${plural(total, 'scenario')} failed, and so have no best rule to measure regret from. The answer says nothing of them.`;
  return [{ code: 'failed-scenarios', message }];
}

function cellOf(value: unknown): InputValue {
  if (value === undefined) return null;
  return typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value);
}
