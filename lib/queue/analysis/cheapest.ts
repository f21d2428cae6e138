// Policy iteration can miss a cheaper rule in three ways. Under a fill-rate target it finds only rules that are best at
// some price on shortages, and a min/max rule between two of those can meet the target for less. With hidden phases its
// search is local, and where there is no queue to watch, a min/max rule can do better. And of a range of rates it uses
// only the ends, whereas a steady rate between them is never set up again, and can meet a target exactly.

import { type Policy, steadyModes, steadyRateOf } from '../model/policy.js';
import { hasSetups, modesOf, type Scenario, withoutSetups } from '../model/scenario.js';
import { asAnswer } from '../solver/general/optimise.js';
import { pricePlant } from '../solver/general/price.js';
import { isProved } from '../solver/iteration/certificate.js';
import { MAX_SOLVE_SECONDS } from '../solver/limits.js';
import { completed, optimise } from '../solver/optimise.js';
import type { Solution } from '../solver/result.js';
import type { OptimiseOptions } from '../solver/task.js';
import { bestConstantRate } from './compare/best-baselines.js';
import { bestMinMax } from './compare/best-min-max.js';
import { Pricer, searchLimited } from './compare/pricer.js';
import { steadyRival } from './compare/steady-rate.js';
import { constantPolicy } from './policy/baselines.js';
import { minMaxPolicy } from './policy/min-max.js';
import { modeAt } from './policy/policy-checks.js';
import { costError } from './policy/regret.js';
import { whyUnstable } from './policy/stability.js';

/** A search prices dozens of rules, so each gets this share of the work that is allowed. */
const WORK_SHARE = 1 / 16;

/** The cheapest rule that stockrate knows for a checked scenario: the optimum in its modes, or a simple rule that beats it. */
export function cheapestKnown(scenario: Scenario, options: OptimiseOptions = {}): Solution {
  const optimum = optimise(scenario, options);
  const mayBeBeaten =
    (scenario.minFillRate !== undefined || scenario.shipFromStock) && !isProved(optimum, scenario.tolerance);
  if (!mayBeBeaten && (scenario.modes || !hasSetups(scenario))) return optimum;

  const { maxWork = MAX_SOLVE_SECONDS } = options;
  const pricer = new Pricer(scenario, WORK_SHARE * maxWork);
  let toBeat = optimum.cost - costError(optimum);
  let best: Policy | undefined;
  const minMax = mayBeBeaten ? bestMinMax(optimum, { maxWork: WORK_SHARE * maxWork }) : null;
  if (minMax?.meetsTarget && minMax.cost < toBeat) {
    toBeat = minMax.cost - costError(optimum);
    best = minMaxPolicy(scenario, minMax.min, minMax.max, modeAt(scenario, minMax.rate, 'rate'));
  }
  const steady = scenario.modes ? bestConstantRate(pricer) : steadyRival(pricer, optimum, toBeat);
  if (steady?.meetsTarget && steady.cost < toBeat) {
    best = constantPolicy(scenario, modeAt(scenario, steady.rate, 'rate'));
    if (best.modes.length > modesOf(scenario).length) best.modes = steadyModes(modesOf(scenario), steady.rate);
  }
  const solution = best ? inPlaceOf(optimum, best, maxWork) : optimum;
  if (minMax?.refusal) solution.warnings.push(searchLimited('min/max rule', minMax.refusal));
  if (pricer.refusal) solution.warnings.push(searchLimited('constant rate', pricer.refusal));
  return solution;
}

function inPlaceOf(optimum: Solution, policy: Policy, maxWork: number): Solution {
  const { scenario } = optimum;
  let priced = pricePlant(scenario, policy, { maxWork });
  // With a discount, a steady rate may outrun demand. The rule as it is listed stops at the grid's edge, and has metrics.
  if (!priced.metrics) priced = pricePlant(scenario, priced.policy, { maxWork });
  // The optimum's bound says nothing of a line that is spared its set-ups. No rule beats a line that never needs one.
  const { lowerBound } =
    steadyRateOf(policy) && hasSetups(scenario) ? optimise(withoutSetups(scenario), { maxWork, brief: true }) : optimum;
  const solution = { ...asAnswer(priced, { ...optimum, lowerBound }), replaces: optimum };
  return completed(
    { solution, unstable: solution.metrics ? undefined : whyUnstable(scenario, priced.policy) },
    maxWork,
  );
}
