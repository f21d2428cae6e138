import type { Policy } from '../model/policy.js';
import type { Scenario } from '../model/scenario.js';
import type { Evaluation } from './result.js';
import { solverFor } from './solvers.js';
import type { PriceOptions } from './task.js';
/**
 * The cost and metrics of any policy, certified on a grid that is chosen for it. The model's two rules on actions
 * override the policy: a full store uses the lowest mode, and with orders waiting and no stock the line runs.
 */
export function pricePolicy(scenario: Scenario, policy: Policy, options: PriceOptions = {}): Evaluation {
  return solverFor(scenario, policy).price(scenario, policy, options);
}
