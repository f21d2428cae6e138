import { choiceAt, type Policy } from '../model/policy.js';
import { discountOf, isPaperPlant, type Scenario } from '../model/scenario.js';
import { drawRate, queueInstability, stockInstability } from '../model/stability.js';
import { priceOnPlant, settledAt } from './general/price.js';
import { WorkBudget } from './grid/work.js';
import { fillLanes, queueReach, stockReach } from './paper/grid/first-guess.js';
import { settle } from './paper/settle.js';
import type { Evaluation } from './result.js';

export interface PriceOptions {
  /** Refuse the policy once it has taken this many estimated seconds. */
  maxWork?: number;
  /** Leave out the metrics, which with a discount can need a far larger grid than the cost does. */
  costOnly?: boolean;
}

/**
 * The cost and metrics of any policy, certified on a grid that is chosen for it. The model's two rules on actions
 * override the policy: a full store uses the lowest mode, and with orders waiting and no stock the line runs.
 */
export function pricePolicy(scenario: Scenario, policy: Policy, { maxWork, costOnly }: PriceOptions = {}): Evaluation {
  const fullRate = rateAtHighStock(scenario, policy);
  if (!isPaperPlant(scenario) || policy.starts) {
    return priceOnPlant(scenario, policy, new WorkBudget(scenario, maxWork), fullRate, { costOnly });
  }
  const unstable =
    queueInstability(scenario) ?? stockInstability(scenario, fullRate, "the policy's rate at high stock");
  if (unstable && discountOf(scenario) === 0) throw unstable;

  const settled = settledAt(policy).stock;
  const grid = fillLanes(scenario, {
    maxCustomers: scenario.maxCustomers ?? Math.max(queueReach(scenario, costOnly), policy.rows),
    maxStock: scenario.maxStock ?? settled + stockReach(scenario, fullRate, costOnly) + 2,
  });
  const draw = drawRate(scenario);
  let stock = 0;
  while (stock < grid.maxStock && policy.modes[choiceAt(policy, 0, stock)].rate > draw) stock++;
  const customers = scenario.arrivalRate > scenario.serviceRate ? grid.maxCustomers : 0;
  const anchor = unstable ? { customers: 0, stock: 0 } : { customers, stock };
  return settle(scenario, {
    guess: { policy, grid, anchor },
    optimal: false,
    longRun: !unstable && !costOnly,
    fullRate,
    maxWork,
  });
}

/** While stock lasts the queue is M/M/1, whatever the policy, so the last column's rates average over its distribution. */
export function rateAtHighStock(scenario: Scenario, policy: Policy): number {
  const { arrivalRate, serviceRate, maxCustomers } = scenario;
  const rateAt = (customers: number): number => policy.modes[choiceAt(policy, customers, policy.columns - 1)].rate;
  if (scenario.shipFromStock) return rateAt(0);
  const logLoad = Math.log(arrivalRate / serviceRate);
  const room = (maxCustomers ?? Number.POSITIVE_INFINITY) + 1;
  /** P(n ≥ customers) */
  const atLeast = (customers: number): number => {
    if (logLoad === 0) return 1 - customers / room;
    if (logLoad > 0) return Math.expm1((customers - room) * logLoad) / Math.expm1(-room * logLoad);
    return (Math.exp(customers * logLoad) * Math.expm1((room - customers) * logLoad)) / Math.expm1(room * logLoad);
  };
  let mean = rateAt(0);
  for (let customers = 1; customers < Math.min(policy.rows, room); customers++) {
    mean += (rateAt(customers) - rateAt(customers - 1)) * atLeast(customers);
  }
  return Math.max(0, mean);
}
