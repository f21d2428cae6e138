import { settledAt } from '../../model/policy/levels.js';
import type { Policy } from '../../model/policy.js';
import { discountOf, type Scenario } from '../../model/scenario.js';
import { queueInstability, rateAtHighStock } from '../../model/stability.js';
import { WorkBudget } from '../grid/work.js';
import type { PriceOptions } from '../task.js';
import { queueEdge, stockTail } from './grid/first-guess.js';
import { type Settled, settlePlant } from './settle.js';
import { backlogRate, highStockInstability, policyBacklogInstability } from './stability.js';

/** A line that runs on at the stock's edge is stopped by it, which costs more than a cut tail. Its tail is this much longer. */
const RUNNING_TAIL = 1.2;

/** The certified cost of a policy on any plant. */
export function pricePlant(scenario: Scenario, policy: Policy, { maxWork, costOnly }: PriceOptions = {}): Settled {
  const fullRate = rateAtHighStock(scenario, policy);
  const unstable =
    queueInstability(scenario) ??
    highStockInstability(scenario, fullRate, "the policy's rate at high stock") ??
    policyBacklogInstability(scenario, policy);
  if (unstable && discountOf(scenario) === 0) throw unstable;
  const far = {
    backlog: scenario.shipFromStock ? backlogRate(policy) : policy.modes[policy.modes.length - 1].rate,
    full: fullRate,
  };
  const settled = settledAt(policy);
  const tail = stockTail(scenario, fullRate, costOnly) * (fullRate > policy.modes[0].rate ? RUNNING_TAIL : 1);
  return settlePlant(scenario, {
    policy,
    grid: {
      maxCustomers: queueEdge(scenario, far.backlog, settled.customers, costOnly),
      maxStock: scenario.maxStock ?? settled.stock + Math.ceil(tail) + 2,
    },
    optimal: false,
    longRun: !unstable && !costOnly,
    far,
    budget: new WorkBudget(scenario, maxWork),
  });
}
