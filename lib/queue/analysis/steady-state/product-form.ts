// The paper's Theorem 3.1, extended from a constant rate to any policy that ignores the queue. With no cap on the
// queue, the orders and the stock are independent in the long run:
//
//   P(n, i) = (1 − ρ)ρⁿ·θ(i),   ρ = λ/μ,   θ(i + 1) = θ(i)·β(i)/λ.

import type { CostBreakdown } from '../../../vocabulary/cost-causes.js';
import type { Metrics } from '../../../vocabulary/metrics.js';
import { choiceAt, type Policy } from '../../model/policy.js';
import { hasExponentialTimes, hasSetups, type Scenario } from '../../model/scenario.js';
import { MAX_STATES } from '../../solver/limits.js';

/** θ: listed from stock 0, and then geometric. */
export interface StockLaw {
  listed: Float64Array;
  /** θ(i + 1)/θ(i) from the last listed level on; 0 under a cap. */
  tailRatio: number;
}

export interface ClosedForm {
  /** The long-run cost per unit time. */
  cost: number;
  costBreakdown: CostBreakdown;
  metrics: Metrics;
  stock: StockLaw;
}

/** Why the product form does not hold, if it does not. Stability is a separate question. */
export function whyNoProductForm(scenario: Scenario, policy: Policy): string | undefined {
  const { modes, columns, choice } = policy;
  if (scenario.shipFromStock) return 'orders are shipped from stock, with no service step';
  if (scenario.backorders) return 'orders that find no stock wait';
  if (hasSetups(scenario)) return 'the line has set-ups';
  if (!hasExponentialTimes(scenario)) return 'some times are not exponential';
  if (policy.starts) return 'the policy starts and stops at different levels';
  if (scenario.maxCustomers !== undefined) return 'maxCustomers caps the queue';
  if (choice.some((mode, state) => mode !== choice[state % columns])) return 'the policy watches the queue';
  if (modes[choice[0]].rate === 0) return 'the policy makes nothing, so no order is ever admitted';
  if ((scenario.maxStock ?? 0) > MAX_STATES) return 'maxStock is too large to list every level';
  return undefined;
}

/** The long run of a stable policy for which the product form holds. Nothing is cut off, so it is exact. */
export function closedForm(scenario: Scenario, policy: Policy): ClosedForm {
  const { arrivalRate, serviceRate, overstockLevel, maxStock } = scenario;
  const stock = stockLaw(scenario, policy);
  const { listed, tailRatio } = stock;
  const last = listed.length - 1;
  let [meanStock, fillRate, madeOver, running] = [0, 0, 0, 0];
  for (let level = 0; level < last; level++) {
    const { rate, runningCost } = policy.modes[choiceAt(policy, 0, level)];
    meanStock += listed[level] * level;
    running += listed[level] * runningCost;
    if (level > 0) fillRate += listed[level];
    if (level > overstockLevel) madeOver += listed[level] * rate;
  }
  const tail = listed[last] / (1 - tailRatio);
  meanStock += tail * (last + tailRatio / (1 - tailRatio));
  fillRate = Math.min(1, fillRate + tail);
  running += tail * policy.modes[maxStock === undefined ? choiceAt(policy, 0, last) : 0].runningCost;
  madeOver += tail * tailRatio ** Math.max(0, overstockLevel + 1 - last) * tailRatio * arrivalRate;

  const meanCustomers = arrivalRate / (serviceRate - arrivalRate);
  const throughput = arrivalRate * fillRate;
  const costBreakdown: CostBreakdown = {
    holding: scenario.holdingCost * meanStock,
    waiting: scenario.waitingCost * meanCustomers,
    stockoutWait: scenario.stockoutWaitCost * meanCustomers * listed[0],
    lostSales: scenario.lostSaleCost * arrivalRate * listed[0],
    production: scenario.unitCost * throughput,
    overstock: scenario.overstockCost * madeOver,
    running,
    setups: 0,
  };
  const metrics: Metrics = {
    fillRate,
    meanStock,
    meanCustomers,
    stockoutProbability: listed[0],
    throughput,
    meanTimeInSystem: meanCustomers / throughput,
    setupRate: 0,
    meanRunLength: null,
  };
  return { cost: Object.values(costBreakdown).reduce((sum, part) => sum + part), costBreakdown, metrics, stock };
}

/** θ(i) at any level. */
export function stockShare({ listed, tailRatio }: StockLaw, stock: number): number {
  const last = listed.length - 1;
  return stock <= last ? listed[stock] : listed[last] * tailRatio ** (stock - last);
}

function stockLaw({ arrivalRate, maxStock }: Scenario, policy: Policy): StockLaw {
  const last = maxStock ?? Math.max(1, policy.columns - 1);
  const tailRatio = maxStock === undefined ? policy.modes[choiceAt(policy, 0, last)].rate / arrivalRate : 0;
  // In logarithms, since (β/λ)ⁱ overflows long before the stock is too large to list.
  const logRatios = policy.modes.map(({ rate }) => Math.log(rate / arrivalRate));
  const listed = new Float64Array(last + 1);
  let peak = 0;
  for (let level = 0; level < last; level++) {
    listed[level + 1] = listed[level] + logRatios[choiceAt(policy, 0, level)];
    peak = Math.max(peak, listed[level + 1]);
  }
  let total = 0;
  for (let level = 0; level <= last; level++) {
    listed[level] = Math.exp(listed[level] - peak);
    total += level < last ? listed[level] : listed[level] / (1 - tailRatio);
  }
  for (let level = 0; level <= last; level++) listed[level] /= total;
  return { listed, tailRatio };
}
