// The values of a policy to some 150 digits, by Gaussian elimination on whole numbers. It shares no code with the solver.
import { allowedActions, stepOf } from './dense-solver.js';

const BITS = 512n;
/** Stands in for no discount at all. */
const LEAST_DISCOUNT = 1n << 200n;

const exact = (number) => BigInt(Math.round(number * 2 ** 80)) << (BITS - 80n);
const times = (a, b) => (a * b) >> BITS;
const over = (a, b) => (a << BITS) / b;

/** Returns `valueAt(n, i)`. The states are ordered along the longer side of the grid, which keeps the band narrow. */
function exactValues(scenario, actionAt) {
  const [rows, columns] = [scenario.maxCustomers + 1, scenario.maxStock + 1];
  const place = (n, i) => (rows > columns ? n * columns + i : i * rows + n);
  const reach = Math.min(rows, columns) + 1;
  const discount = scenario.criterion === 'discounted' ? exact(scenario.discountRate) : LEAST_DISCOUNT;
  const band = Array.from({ length: rows * columns }, () => new Array(2 * reach + 1).fill(0n));
  const values = [];
  for (let n = 0; n < rows; n++) {
    for (let i = 0; i < columns; i++) {
      const at = place(n, i);
      const { cost, moves } = stepOf(scenario, n, i, actionAt(n, i));
      values[at] = exact(cost);
      band[at][reach] = discount;
      for (const [m, j, rate] of moves) {
        band[at][reach] += exact(rate);
        band[at][reach + place(m, j) - at] -= exact(rate);
      }
    }
  }
  for (const [at, pivot] of band.entries()) {
    for (let down = 1; down <= reach && at + down < band.length; down++) {
      const row = band[at + down];
      if (row[reach - down] === 0n) continue;
      const factor = over(row[reach - down], pivot[reach]);
      for (let to = 1; to <= reach; to++) {
        if (pivot[reach + to] !== 0n) row[reach - down + to] -= times(factor, pivot[reach + to]);
      }
      values[at + down] -= times(factor, values[at]);
    }
  }
  for (let at = band.length - 1; at >= 0; at--) {
    for (let to = 1; to <= reach && at + to < band.length; to++)
      values[at] -= times(band[at][reach + to], values[at + to]);
    values[at] = over(values[at], band[at][reach]);
  }
  return (n, i) => values[place(n, i)];
}

/** The states `[n, i]` of a capped scenario in which another rate would do better than `rates[n][i]`. */
export function improvableStates(scenario, rates) {
  const actionAt = (n, i) => allowedActions(scenario, n, i).find(({ rate }) => Math.abs(rate - rates[n][i]) < 1e-12);
  const valueAt = exactValues(scenario, actionAt);
  const improvable = [];
  for (let n = 0; n <= scenario.maxCustomers; n++) {
    for (let i = 0; i < scenario.maxStock; i++) {
      const step = Number((valueAt(n, i + 1) - valueAt(n, i)) >> (BITS - 80n)) / 2 ** 80;
      const costOf = (action) => stepOf(scenario, n, i, action).cost + action.rate * step;
      const least = Math.min(...allowedActions(scenario, n, i).map(costOf));
      if (costOf(actionAt(n, i)) > least + 1e-7) improvable.push([n, i]);
    }
  }
  return improvable;
}
