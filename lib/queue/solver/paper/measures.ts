// What a policy does, as sums over the time that the chain spends in each state. With the policy held fixed,
//
//   ∂cost/∂θ = π·(∂r/∂θ + (∂Q/∂θ)·u),   and when discounted   ∂V(0, 0)/∂α = −π·V,
//
// where π is the stationary distribution, or the row (0, 0) of (αI − Q)⁻¹.

import type { CostBreakdown } from '../../../vocabulary/cost-causes.js';
import type { Metrics } from '../../../vocabulary/metrics.js';
import type { Mode, Scenario } from '../../model/scenario.js';
import type { Gradient } from '../result.js';
import type { Chain } from './chain/chain.js';

export interface Accounts {
  /** The sum of the breakdown: no term is negative, so even a tiny cost has all its digits. */
  cost: number;
  costBreakdown: CostBreakdown;
  gradient: Gradient;
}

interface Occupancy {
  stock: number;
  customers: number;
  empty: number;
  waitingWhileEmpty: number;
  admitting: number;
  refusing: number;
}

/** `shares` must be one of the chain's own tables. */
function occupancyOf({ kernel, results }: Chain, shares: Float64Array): Occupancy {
  kernel.sumOccupancy(shares.byteOffset, results.byteOffset);
  return {
    stock: results[0],
    customers: results[1],
    empty: results[2],
    waitingWhileEmpty: results[3],
    admitting: results[4],
    refusing: results[5],
  };
}

interface Flows {
  /** By mode. */
  timeIn: number[];
  rateSlopes: number[];
  made: number;
  madeOver: number;
  arrivalSlope: number;
  serviceSlope: number;
  meanValue: number;
}

function flowsOf({ scenario, columns, modes, shares, kernel, results }: Chain): Flows {
  kernel.sumFlows(shares.byteOffset, Math.min(columns, scenario.overstockLevel + 1), results.byteOffset);
  const flows: Flows = {
    timeIn: [],
    rateSlopes: [],
    made: 0,
    madeOver: 0,
    arrivalSlope: results[0],
    serviceSlope: results[1],
    meanValue: results[2],
  };
  for (let mode = 0, sums = 3; mode < modes.length; mode++, sums += 4) {
    flows.timeIn.push(results[sums]);
    flows.made += modes[mode].rate * results[sums + 1];
    flows.madeOver += modes[mode].rate * results[sums + 2];
    flows.rateSlopes.push(results[sums + 3]);
  }
  return flows;
}

export function metricsOf(chain: Chain, distribution: Float64Array): Metrics {
  const { stock, customers, empty, admitting } = occupancyOf(chain, distribution);
  const fillRate = Math.min(1, admitting);
  const throughput = chain.scenario.arrivalRate * fillRate;
  return {
    fillRate,
    meanStock: stock,
    meanCustomers: customers,
    stockoutProbability: Math.min(1, empty),
    throughput,
    meanTimeInSystem: throughput > 0 ? customers / throughput : null,
    setupRate: 0,
    meanRunLength: null,
  };
}

/** Cost by cause, and the gradient, of a chain that has been evaluated and distributed. */
export function accountsOf(chain: Chain): Accounts {
  const { scenario, modes, discount } = chain;
  const { timeIn, rateSlopes, made, madeOver, arrivalSlope, serviceSlope, meanValue } = flowsOf(chain);
  const horizon = discount > 0 ? 1 / discount : 1;
  const occupancy = occupancyOf(chain, chain.shares);
  const gradient: Gradient = {
    arrivalRate: horizon * (arrivalSlope + scenario.lostSaleCost * occupancy.refusing),
    serviceRate: horizon * serviceSlope,
    holdingCost: horizon * occupancy.stock,
    waitingCost: horizon * occupancy.customers,
    stockoutWaitCost: horizon * occupancy.waitingWhileEmpty,
    overstockCost: horizon * madeOver,
    lostSaleCost: horizon * scenario.arrivalRate * occupancy.refusing,
    unitCost: horizon * made,
  };
  Object.assign(gradient, modeGradient(scenario, modes, rateSlopes, timeIn, horizon));
  if (discount > 0) gradient.discountRate = 0 - horizon * (meanValue + chain.constant * horizon);
  else if (scenario.discountRate !== undefined) gradient.discountRate = 0;

  const costBreakdown: CostBreakdown = {
    holding: scenario.holdingCost * gradient.holdingCost,
    waiting: scenario.waitingCost * gradient.waitingCost,
    stockoutWait: scenario.stockoutWaitCost * gradient.stockoutWaitCost,
    lostSales: scenario.lostSaleCost * gradient.lostSaleCost,
    production: scenario.unitCost * gradient.unitCost,
    overstock: scenario.overstockCost * gradient.overstockCost,
    running: horizon * modes.reduce((sum, mode, at) => sum + mode.runningCost * timeIn[at], 0),
    setups: 0,
  };
  const { holding, waiting, stockoutWait, lostSales, production, overstock, running } = costBreakdown;
  const cost = holding + waiting + stockoutWait + lostSales + production + overstock + running;
  return { cost, costBreakdown, gradient };
}

/** The gradient's keys for a range of rates or a list of modes, from sums by mode. */
export function modeGradient(
  scenario: Scenario,
  modes: Mode[],
  rateSlopes: ArrayLike<number>,
  timeIn: ArrayLike<number>,
  horizon: number,
): Gradient {
  if (!scenario.modes) return { minRate: horizon * rateSlopes[0], maxRate: horizon * rateSlopes[modes.length - 1] };
  const gradient: Gradient = {};
  for (const [position, mode] of scenario.modes.entries()) {
    gradient[`modes.${position}.rate`] = horizon * (rateSlopes[modes.indexOf(mode)] ?? 0);
    gradient[`modes.${position}.runningCost`] = horizon * (timeIn[modes.indexOf(mode)] ?? 0);
  }
  return gradient;
}

/** How often the line leaves its lowest mode. */
export function startRateOf({ scenario, rows, columns, modes, choice }: Chain, distribution: Float64Array): number {
  const lowest = modes[0].rate;
  const runs = (state: number): boolean => modes[choice[state]].rate > lowest;
  let starts = 0;
  for (let customers = 0, state = 0; customers < rows; customers++) {
    for (let stock = 0; stock < columns; stock++, state++) {
      if (runs(state)) continue;
      const ordering = stock > 0 && customers < rows - 1 && runs(state + columns) ? scenario.arrivalRate : 0;
      const serving = stock > 0 && customers > 0 && runs(state - columns - 1) ? scenario.serviceRate : 0;
      starts += distribution[state] * (ordering + serving + (stock < columns - 1 && runs(state + 1) ? lowest : 0));
    }
  }
  return starts;
}

/** A copy of the values as they are reported: V, or the bias with 0 at (0, 0). */
export function reportedValues({ values, discount }: Chain, cost: number): Float64Array {
  const origin = values[0];
  const base = discount > 0 ? cost : 0;
  const reported = values.slice();
  for (let state = 0; state < reported.length; state++) reported[state] = base + (reported[state] - origin);
  return reported;
}
