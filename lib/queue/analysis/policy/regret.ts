import { caught, UnstableError, type Warning } from '../../../vocabulary/errors.js';
import { formatPercent } from '../../../wording/numbers.js';
import { isSamePolicy } from '../../model/policy/comparison.js';
import type { Policy } from '../../model/policy.js';
import type { Solution } from '../../solver/result.js';
import { keepPolicy } from './keeping.js';

/**
 * What the base scenario's policy costs in a solved scenario, above that scenario's optimum; null where the policy is
 * unstable. The policy keeps its rule and takes the scenario's rates: "full rate" is whatever the line can do there.
 * Where it misses the scenario's `minFillRate`, the shortfall is charged as in `keepPolicy`, and `warn` is told.
 */
export function regretOf(
  basePolicy: Policy,
  solution: Solution,
  { maxWork, warn }: { maxWork?: number; warn?: (warning: Warning) => void } = {},
): number | null {
  if (isSamePolicy(basePolicy, solution.policy)) return 0;
  const { cost, bounds } = solution;
  const kept = caught(() => keepPolicy(basePolicy, solution, { maxWork }), UnstableError);
  if (kept instanceof Error) return null;
  if (kept.fillRate !== undefined) {
    const message = `the base policy fills ${formatPercent(kept.fillRate)}, and so misses minFillRate. Its regret includes the shortfall, at shortagePrice.`;
    warn?.({ code: 'regret-misses-target', message });
  }
  const error = Math.max(bounds.upper - bounds.lower, costError(solution));
  return kept.cost - cost > error ? kept.cost - cost : 0;
}

/** Two costs of one scenario come from different grids unless both caps are set. A gap within their error is no regret. */
export function costError({ scenario, cost }: Pick<Solution, 'scenario' | 'cost'>): number {
  const isCapped = scenario.maxCustomers !== undefined && scenario.maxStock !== undefined;
  return (isCapped ? 1e-12 : scenario.tolerance) * cost;
}

/** A rule's cost above the best one known. It is below 0 only for a rule that is cheaper by more than the costs' error. */
export function gapTo({ scenario, cost: best, bounds }: Solution, cost: number): number {
  const error = Math.max(bounds.upper - bounds.lower, 2 * scenario.tolerance * best);
  return cost < best - error ? cost - best : Math.max(0, cost - best);
}
