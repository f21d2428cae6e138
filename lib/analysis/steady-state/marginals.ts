import type { Grid } from '../../solver/result.js';

/** The distributions of the queue alone and of the stock alone, from a flat table of P(n, i). */
export function marginalsOf(distribution: Float64Array, grid: Grid): { customers: number[]; stock: number[] } {
  const customers = new Array<number>(grid.maxCustomers + 1).fill(0);
  const stock = new Array<number>(grid.maxStock + 1).fill(0);
  for (let row = 0, state = 0; row < customers.length; row++) {
    for (let column = 0; column < stock.length; column++, state++) {
      customers[row] += distribution[state];
      stock[column] += distribution[state];
    }
  }
  return { customers, stock };
}
