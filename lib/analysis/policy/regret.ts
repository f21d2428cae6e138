import { UnstableError } from '../../model/errors.js';
import type { Policy } from '../../model/policy.js';
import { modesOf } from '../../model/scenario.js';
import { pricePolicy } from '../../solver/price-policy.js';
import type { Solution } from '../../solver/result.js';

/**
 * What the base scenario's policy costs in a solved scenario, above that scenario's optimum; null where the policy is
 * unstable. The policy keeps its rule and takes the scenario's rates: "full rate" is whatever the line can do there.
 */
export function regretOf(basePolicy: Policy, solution: Solution, options: { maxWork?: number } = {}): number | null {
  if (isSameRule(basePolicy, solution.policy)) return 0;
  const { scenario, cost, bounds } = solution;
  let priced: number;
  try {
    priced = pricePolicy(scenario, { ...basePolicy, modes: modesOf(scenario) }, options).cost;
  } catch (error) {
    if (error instanceof UnstableError) return null;
    throw error;
  }
  // The two costs come from different grids unless both caps are set. A gap within their error is no regret.
  const isCapped = scenario.maxCustomers !== undefined && scenario.maxStock !== undefined;
  const error = Math.max(bounds.upper - bounds.lower, (isCapped ? 1e-12 : scenario.tolerance) * cost);
  return priced - cost > error ? priced - cost : 0;
}

function isSameRule(a: Policy, b: Policy): boolean {
  return a.rows === b.rows && a.columns === b.columns && a.choice.every((mode, state) => mode === b.choice[state]);
}
