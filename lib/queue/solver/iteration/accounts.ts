// A cost by cause, and its gradient. With the policy held fixed,
//
//   ∂cost/∂θ = π·(∂r/∂θ + (∂Q/∂θ)·u),   and when discounted   ∂V(0, 0)/∂α = −π·V,
//
// where π is the stationary distribution, or the row (0, 0) of (αI − Q)⁻¹.

import type { CostBreakdown } from '../../../vocabulary/cost-causes.js';
import { discountOf, type Mode, type Scenario } from '../../model/scenario.js';
import type { Gradient, Solution } from '../result.js';

/** Sums over π. Demand is in items per unit time. */
export interface Means {
  stock: number;
  customers: number;
  waitingWhileEmpty: number;
  lost: number;
  made: number;
  madeOver: number;
  /** By mode. */
  timeIn: ArrayLike<number>;
}

/** The sums over π that need the values u. */
export interface Slopes {
  arrivalRate: number;
  serviceRate: number;
  /** By mode. */
  rates: ArrayLike<number>;
  /** π·u, and c. */
  meanValue: number;
  constant: number;
}

export type Accounts = Pick<Solution, 'cost' | 'costBreakdown' | 'gradient'>;

/**
 * The cost is the sum of the breakdown: no term is negative, so even a tiny cost has all its digits. `setups` is their
 * rate, and `edge` is what an artificial edge charges per unit time, which stands for more waiting.
 */
export function accountsFrom(
  scenario: Scenario,
  modes: Mode[],
  means: Means,
  slopes: Slopes,
  setups = 0,
  edge = 0,
): Accounts {
  const discount = discountOf(scenario);
  const horizon = 1 / (discount || 1);
  const gradient: Gradient = { arrivalRate: horizon * slopes.arrivalRate };
  if (!scenario.shipFromStock) gradient.serviceRate = horizon * slopes.serviceRate;
  gradient.holdingCost = horizon * means.stock;
  gradient.waitingCost = horizon * means.customers;
  gradient.stockoutWaitCost = horizon * means.waitingWhileEmpty;
  gradient.overstockCost = horizon * means.madeOver;
  gradient.lostSaleCost = horizon * means.lost;
  gradient.unitCost = horizon * means.made;
  if (!scenario.modes) {
    gradient.minRate = horizon * slopes.rates[0];
    gradient.maxRate = horizon * slopes.rates[modes.length - 1];
  }
  for (const [position, mode] of scenario.modes?.entries() ?? []) {
    gradient[`modes.${position}.rate`] = horizon * (slopes.rates[modes.indexOf(mode)] ?? 0);
    gradient[`modes.${position}.runningCost`] = horizon * (means.timeIn[modes.indexOf(mode)] ?? 0);
  }
  if (discount > 0) gradient.discountRate = 0 - horizon * (slopes.meanValue + slopes.constant * horizon);
  else if (scenario.discountRate !== undefined) gradient.discountRate = 0;

  const costBreakdown: CostBreakdown = {
    holding: scenario.holdingCost * gradient.holdingCost,
    waiting: scenario.waitingCost * gradient.waitingCost + horizon * edge,
    stockoutWait: scenario.stockoutWaitCost * gradient.stockoutWaitCost,
    lostSales: scenario.lostSaleCost * gradient.lostSaleCost,
    production: scenario.unitCost * gradient.unitCost,
    overstock: scenario.overstockCost * gradient.overstockCost,
    running: horizon * modes.reduce((sum, mode, at) => sum + mode.runningCost * means.timeIn[at], 0),
    setups: horizon * (scenario.setupCost ?? 0) * setups,
  };
  const { holding, waiting, stockoutWait, lostSales, production, overstock, running } = costBreakdown;
  const cost = holding + waiting + stockoutWait + lostSales + production + overstock + running + costBreakdown.setups;
  return { cost, costBreakdown, gradient };
}
