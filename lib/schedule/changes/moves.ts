import { keepPolicy } from '../../queue/analysis/policy/keeping.js';
import { carriedTo } from '../../queue/model/policy/carry.js';
import { firstDifference } from '../../queue/model/policy/comparison.js';
import { levelsOf } from '../../queue/model/policy/levels.js';
import { type Policy, steadyRateOf, thresholdsOf } from '../../queue/model/policy.js';
import type { SolvedPolicy } from '../../runs/storage/read-rows.js';
import { LimitError, SolverError, UnstableError } from '../../vocabulary/errors.js';
import type { Change, PolicyOutline } from '../records.js';

/** In the solver's estimated seconds. */
export const MAX_SECONDS_PER_PRICE = 10;
const OUTLINE_ROWS = 6;

export function outlineOf({ cost, policy, minMax }: Pick<SolvedPolicy, 'cost' | 'policy' | 'minMax'>): PolicyOutline {
  return {
    cost,
    thresholds: thresholdsOf({ ...policy, rows: Math.min(policy.rows, OUTLINE_ROWS) }),
    ...(policy.starts && { startBelow: levelsOf(policy).startBelow }),
    ...(policy.owing && { shipFromStock: true }),
    ...(minMax && { minMax }),
    ...(steadyRateOf(policy) && { steadyRate: steadyRateOf(policy) }),
  };
}

/** Where a scenario's policy has moved from an old one, if it has. */
export function moveFrom(old: Policy, now: SolvedPolicy): Change['firstDifference'] {
  return firstDifference(carriedTo(old, now.scenario), now.policy);
}

/** What an old policy costs in a solved scenario, above that scenario's optimum. */
export function costOfKeeping(
  old: Policy,
  now: Pick<SolvedPolicy, 'scenario' | 'cost' | 'shortagePrice'>,
): Pick<Change, 'extraCost' | 'unstable' | 'reason' | 'missedTarget'> {
  try {
    const { cost, fillRate } = keepPolicy(old, now, { maxWork: MAX_SECONDS_PER_PRICE });
    const missed = fillRate === undefined ? {} : { missedTarget: { fillRate, target: now.scenario.minFillRate ?? 0 } };
    // Both costs are only within `tolerance`, so a policy that is as good as optimal can seem to beat the optimum.
    return { extraCost: Math.max(0, cost - now.cost), ...missed };
  } catch (error) {
    if (error instanceof UnstableError) return { extraCost: null, unstable: true, reason: error.message };
    if (error instanceof LimitError || error instanceof SolverError) return { extraCost: null, reason: error.message };
    throw error;
  }
}
