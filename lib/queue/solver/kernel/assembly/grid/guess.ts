// Values to start from. Under a policy that ignores the queue, the stock and the queue are each a birth-death chain
// (the paper's §3). u is taken as the sum of their values, with the stock counted less what the queue will draw.
import { modeCost, modes, RUNNING } from '../modes';
import {
  arrivalRate,
  choices,
  columns,
  discount,
  itemCosts,
  modeAt,
  rowBytes,
  rows,
  serviceRate,
  stateCosts,
  values,
} from './tables';

/** Relative to the rate of demand. It stands in for no discount, and leaves the values half their digits. */
const LEAST_DISCOUNT: f64 = 1e-8;

// A level of a birth-death chain. The two costs are solved for together.
const UP: usize = 0;
const DOWN: usize = 8;
const COSTS: usize = 16;
const LEVEL_BYTES: usize = 32;

/**
 * Writes `values` for the policy's first row, followed in every row. Orders take stock at the rate `draw`, about `queue`
 * of them wait, and each that waits beyond that takes `slope` items before the line can replace them. Writes c and the
 * throughput to `out`. `space` has room for four numbers a row and a column.
 */
export function guessValues(
  draw: f64,
  queue: f64,
  slope: f64,
  waiting: f64,
  stockoutWait: f64,
  space: usize,
  out: usize,
): void {
  const alpha = max(discount, LEAST_DISCOUNT * draw);
  const stocks = space;
  const queues = space + LEVEL_BYTES * columns;
  const losing = load<f64>(stateCosts);
  for (let stock = 0, level = stocks; stock < columns; stock++, level += LEVEL_BYTES) {
    const at = (stock as usize) << 3;
    const mode = modeAt(modes, choices, at);
    const hasRoom = stock < columns - 1;
    const making = hasRoom ? modeCost(mode, load<f64>(itemCosts + at)) : load<f64>(mode, RUNNING);
    const holding = stock > 0 ? load<f64>(stateCosts + at) : (losing * draw) / arrivalRate + stockoutWait * queue;
    store<f64>(level, hasRoom ? load<f64>(mode) : 0, UP);
    store<f64>(level, stock > 0 ? draw : 0, DOWN);
    v128.store(level, f64x2(holding + making, stock > 0 ? 1 : 0), COSTS);
  }
  solveBirthDeath(stocks, columns, alpha);
  const stocked = alpha * load<f64>(stocks, COSTS + 8);
  const perOrder = waiting + stockoutWait * (1 - stocked);
  const refusing = stocked * (losing - arrivalRate * load<f64>(itemCosts));
  for (let customers = 0, level = queues; customers < rows; customers++, level += LEVEL_BYTES) {
    const admits = customers < rows - 1;
    store<f64>(level, admits ? arrivalRate * stocked : 0, UP);
    store<f64>(level, customers > 0 ? serviceRate * stocked : 0, DOWN);
    v128.store(level, f64x2(perOrder * customers + (admits ? 0 : refusing), 0), COSTS);
  }
  solveBirthDeath(queues, rows, alpha);

  const origin = load<f64>(stocks, COSTS) + load<f64>(queues, COSTS);
  for (let customers = 0, row = values; customers < rows; customers++, row += rowBytes) {
    const base = load<f64>(queues + LEVEL_BYTES * customers, COSTS) - origin;
    const shift = slope * (queue - customers);
    const whole = floor(min(max(shift, -2.0 * columns), 2.0 * columns)) as i32;
    for (let stock = 0; stock < columns; stock++) {
      const nearest = min(max(stock + whole, 0), columns - 2);
      const level = stocks + LEVEL_BYTES * nearest;
      const value = load<f64>(level, COSTS);
      const step = load<f64>(level, COSTS + LEVEL_BYTES) - value;
      store<f64>(row + 8 * stock, base + value + (shift + (stock - nearest)) * step);
    }
  }
  store<f64>(out, alpha * origin - stockoutWait * queue * (1 - stocked));
  store<f64>(out, draw * stocked, 8);
}

/** Replaces the cost rates by their discounted sums, with no subtraction. */
function solveBirthDeath(first: usize, count: i32, alpha: f64): void {
  const end = first + LEVEL_BYTES * count;
  let ending: f64 = 0;
  let sums = f64x2.splat(0);
  for (let level = first; level < end; level += LEVEL_BYTES) {
    const down = load<f64>(level, DOWN);
    const stay = 1 / (alpha + down * ending + load<f64>(level, UP));
    ending = (alpha + down * ending) * stay;
    sums = f64x2.mul(f64x2.add(v128.load(level, COSTS), f64x2.mul(f64x2.splat(down), sums)), f64x2.splat(stay));
    v128.store(level, sums, COSTS);
    store<f64>(level, load<f64>(level, UP) * stay, UP);
  }
  for (let level = end - 2 * LEVEL_BYTES; level >= first; level -= LEVEL_BYTES) {
    sums = f64x2.add(v128.load(level, COSTS), f64x2.mul(v128.load64_splat(level, UP), sums));
    v128.store(level, sums, COSTS);
  }
}
