import { LimitError, SolverError, UnstableError } from '../model/errors.js';
import { choiceAt, type Policy, thresholdsOf } from '../model/policy.js';
import type { Mode, Scenario } from '../model/scenario.js';
import { pricePolicy } from '../solver/price-policy.js';
import type { Change } from './records.js';

/** In the solver's estimated seconds. */
export const MAX_SECONDS_PER_PRICE = 10;

/**
 * An old policy as a planner would go on using it: "full rate" means today's full rate. Where modes were added or
 * removed, each old mode becomes the one nearest in rate.
 */
export function carriedOver(policy: Policy, modes: Mode[]): Policy {
  if (policy.modes.length === modes.length) return { ...policy, modes };
  const nearest = policy.modes.map(({ rate }) => {
    const gaps = modes.map((mode) => Math.abs(mode.rate - rate));
    return gaps.indexOf(Math.min(...gaps));
  });
  return { ...policy, modes, choice: policy.choice.map((mode) => nearest[mode]) };
}

/**
 * Where two policies over the same modes first differ. Only queue lengths for which both give advice count: a solver
 * that chose a longer grid has not moved the policy.
 */
export function firstDifference(old: Policy, now: Policy): Change['firstDifference'] {
  const rateAt = (policy: Policy, customers: number, stock: number): number =>
    policy.modes[choiceAt(policy, customers, stock)].rate;
  for (let customers = 0; customers < Math.min(old.rows, now.rows); customers++) {
    for (let stock = 0; stock < Math.max(old.columns, now.columns); stock++) {
      if (rateAt(old, customers, stock) === rateAt(now, customers, stock)) continue;
      return { customers, stock, before: thresholdsOf(old)[customers], after: thresholdsOf(now)[customers] };
    }
  }
  return undefined;
}

/** What a policy costs in a scenario above that scenario's optimum. */
export function priceOfKeeping(
  policy: Policy,
  scenario: Scenario,
  optimum: number,
): Pick<Change, 'extraCost' | 'unstable' | 'reason'> {
  try {
    const { cost } = pricePolicy(scenario, policy, { maxWork: MAX_SECONDS_PER_PRICE });
    // Both costs are only within `tolerance`, so a policy that is as good as optimal can seem to beat the optimum.
    return { extraCost: Math.max(0, cost - optimum) };
  } catch (error) {
    if (error instanceof UnstableError) return { extraCost: null, unstable: true, reason: error.message };
    if (error instanceof LimitError || error instanceof SolverError) return { extraCost: null, reason: error.message };
    throw error;
  }
}
