// Sums over the states, weighted by the time spent in each. lib/queue/solver/paper/measures.ts names the numbers in `out`.
import { modes, modesEnd } from '../modes';
import { choices, itemCosts, rowBytes, rows, tableBytes, values } from './tables';

/** Scales `shares` to add up to 1, and drops those below `least`. */
export function normalise(shares: usize, least: f64): void {
  const end = shares + tableBytes;
  const pairsEnd = shares + (tableBytes & ~15);
  let sums = f64x2.splat(0);
  for (let at = shares; at < pairsEnd; at += 16) sums = f64x2.add(sums, v128.load(at));
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + (pairsEnd < end ? load<f64>(pairsEnd) : 0);
  for (let at = shares; at < pairsEnd; at += 16) {
    const pair = f64x2.div(v128.load(at), f64x2.splat(sum));
    v128.store(at, v128.andnot(pair, f64x2.lt(pair, f64x2.splat(least))));
  }
  if (pairsEnd === end) return;
  const last = load<f64>(pairsEnd) / sum;
  store<f64>(pairsEnd, last < least ? 0 : last);
}

/** The mean of |table|. */
export function meanSize(table: usize, shares: usize): f64 {
  let sum: f64 = 0;
  for (let at: usize = 0, end = tableBytes; at < end; at += 8) {
    if (load<u64>(table + at) !== 0) sum += load<f64>(shares + at) * abs(load<f64>(table + at));
  }
  return sum;
}

/** The mean stock and queue, the time and the mean queue with no stock, and the time admitting and refusing orders. */
export function sumOccupancy(shares: usize, out: usize): void {
  const bytes = rowBytes;
  let stock: f64 = 0;
  let queue: f64 = 0;
  let empty: f64 = 0;
  let waitingWhileEmpty: f64 = 0;
  let admitting: f64 = 0;
  for (let customers = 0, row = shares; customers < rows; customers++, row += bytes) {
    let stocked: f64 = 0;
    let items: f64 = 0;
    // Each level counts the time at or above it.
    for (let at = row + bytes - 8; at > row; at -= 8) {
      stocked += load<f64>(at);
      items += stocked;
    }
    const bare = load<f64>(row);
    stock += items;
    queue += (stocked + bare) * customers;
    empty += bare;
    waitingWhileEmpty += bare * customers;
    if (customers < rows - 1) admitting += stocked;
    else store<f64>(out, stocked + empty, 40);
  }
  store<f64>(out, stock);
  store<f64>(out, queue, 8);
  store<f64>(out, empty, 16);
  store<f64>(out, waitingWhileEmpty, 24);
  store<f64>(out, admitting, 32);
}

/**
 * The mean steps in u at an arrival and at a service, and the mean of u. Then four numbers for each mode: its time, its
 * time with room in the store, its time with room from the stock `firstOver` up, and its mean marginal cost.
 */
export function sumFlows(shares: usize, firstOver: i32, out: usize): void {
  const bytes = rowBytes;
  const top = bytes - 8;
  const over = (firstOver as usize) << 3;
  const table = values;
  const items = itemCosts;
  const policy = choices;
  const byMode = out + 24;
  let arriving: f64 = 0;
  let serving: f64 = 0;
  let meanValue: f64 = 0;
  memory.fill(byMode, 0, modesEnd - modes);
  for (let row: usize = 0, end = tableBytes; row < end; row += bytes) {
    const above = row + bytes < end ? table + bytes : table;
    const below = row > 0 ? table - bytes - 8 : table;
    meanValue += load<f64>(shares + row) * load<f64>(table + row);
    for (let state = row + 8; state < row + bytes; state += 8) {
      const share = load<f64>(shares + state);
      const value = load<f64>(table + state);
      meanValue += share * value;
      arriving += share * (load<f64>(above + state) - value);
      serving += share * (load<f64>(below + state) - value);
    }
    // A stretch of states with one mode, on one side of the overstock level, is summed before it is stored.
    for (let at: usize = 0; at < top; ) {
      const choice = load<u16>(policy + ((row + at) >> 2));
      const isOver = at >= over;
      const last = isOver ? top : min(over, top);
      let time: f64 = 0;
      let slope: f64 = 0;
      do {
        const state = row + at;
        const share = load<f64>(shares + state);
        time += share;
        slope += share * (load<f64>(items + at) + (load<f64>(table + state, 8) - load<f64>(table + state)));
        at += 8;
      } while (at < last && load<u16>(policy + ((row + at) >> 2)) === choice);
      const sums = byMode + ((choice as usize) << 5);
      add(sums, time);
      add(sums + 8, time);
      if (isOver) add(sums + 16, time);
      add(sums + 24, slope);
    }
    add(byMode + ((load<u16>(policy + ((row + top) >> 2)) as usize) << 5), load<f64>(shares + row + top));
  }
  store<f64>(out, arriving);
  store<f64>(out, serving, 8);
  store<f64>(out, meanValue, 16);
}

function add(sum: usize, term: f64): void {
  store<f64>(sum, load<f64>(sum) + term);
}
