import { rowLength, type Shape } from '../../model/policy.js';

/** The distributions of the queue alone and of the stock alone, from a flat table of P(n, i). */
export function marginalsOf(distribution: Float64Array, shape: Shape): { customers: number[]; stock: number[] } {
  const customers = new Array<number>(shape.rows).fill(0);
  const stock = new Array<number>(shape.columns).fill(0);
  for (let row = 0, state = 0; row < shape.rows; row++) {
    for (let column = 0; column < rowLength(shape, row); column++, state++) {
      customers[row] += distribution[state];
      stock[column] += distribution[state];
    }
  }
  return { customers, stock };
}
