// What a policy does, as sums over the time that the chain spends in each state.

import type { Metrics } from '../../../vocabulary/metrics.js';
import { type Accounts, accountsFrom } from '../iteration/accounts.js';
import type { Chain } from './chain/chain.js';

/** Cost by cause, and the gradient, of a chain that has been evaluated and distributed. */
export function accountsOf({ scenario, columns, modes, shares, kernel, results, constant }: Chain): Accounts {
  kernel.sumOccupancy(shares.byteOffset, results.byteOffset);
  const refusing = results[5];
  const [timeIn, rates]: number[][] = [[], []];
  const lost = scenario.arrivalRate * refusing;
  const means = {
    stock: results[0],
    customers: results[1],
    waitingWhileEmpty: results[3],
    lost,
    made: 0,
    madeOver: 0,
    timeIn,
  };
  kernel.sumFlows(shares.byteOffset, Math.min(columns, scenario.overstockLevel + 1), results.byteOffset);
  for (let mode = 0, sums = 3; mode < modes.length; mode++, sums += 4) {
    timeIn.push(results[sums]);
    means.made += modes[mode].rate * results[sums + 1];
    means.madeOver += modes[mode].rate * results[sums + 2];
    rates.push(results[sums + 3]);
  }
  const arrivalRate = results[0] + scenario.lostSaleCost * refusing;
  return accountsFrom(scenario, modes, means, {
    arrivalRate,
    serviceRate: results[1],
    rates,
    meanValue: results[2],
    constant,
  });
}

/** `distribution` must be one of the chain's own tables. */
export function metricsOf({ scenario, kernel, results }: Chain, distribution: Float64Array): Metrics {
  kernel.sumOccupancy(distribution.byteOffset, results.byteOffset);
  const [stock, customers, empty, admitting] = [results[0], results[1], results[2], results[4]];
  const fillRate = Math.min(1, admitting);
  const throughput = scenario.arrivalRate * fillRate;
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
