import { carriedTo } from '../../model/policy/carry.js';
import type { Policy } from '../../model/policy.js';
import { demandRateOf } from '../../model/scenario.js';
import { pricePolicy } from '../../solver/price-policy.js';
import type { Evaluation, Solution } from '../../solver/result.js';

/** What it comes to if a policy from elsewhere is used in a scenario. */
export interface Keeping {
  /** With the charge for a missed target. */
  cost: number;
  /** Only where the scenario has a `minFillRate` that the policy misses: the fill rate that it does reach. */
  fillRate?: number;
  evaluation: Evaluation;
}

/**
 * A policy that misses a fill-rate target often costs less than the best one that meets it, and would seem the better
 * of the two. So the demand by which it falls short is charged at the scenario's `shortagePrice`, which is what meeting
 * the target costs at the margin. Throws an `UnstableError` where the policy has no finite cost.
 */
export function keepPolicy(
  policy: Policy,
  { scenario, shortagePrice = 0 }: Pick<Solution, 'scenario' | 'shortagePrice'>,
  options: { maxWork?: number } = {},
): Keeping {
  const evaluation = pricePolicy(scenario, carriedTo(policy, scenario), options);
  const { cost, metrics } = evaluation;
  const shortfall = metrics ? (scenario.minFillRate ?? 0) - metrics.fillRate : 0;
  if (!metrics || shortfall <= 0) return { cost, evaluation };
  return { cost: cost + shortagePrice * demandRateOf(scenario) * shortfall, fillRate: metrics.fillRate, evaluation };
}
