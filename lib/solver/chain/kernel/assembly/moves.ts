// The chain's moves, applied to one row. A `direction` is +1 for the level above and −1 for the level below. Values
// pass against a move, and flows with it.
import { along, rowBytes, rowOf, stays, up } from './tables';

export let down: f64 = 0;

export function setDown(rate: f64): void {
  down = rate;
}

/** out += (the rate of moving from `level` in `direction`) × (the value in `values` where that move lands) */
export function addValueAfterMove(out: usize, level: i32, direction: i32, values: usize): void {
  const bytes = rowBytes;
  if (direction > 0) {
    addProducts(out, rowOf(up, level), values);
  } else {
    const rate = f64x2.splat(down);
    v128.store(out, f64x2.add(v128.load(out), f64x2(0, down * load<f64>(values))));
    for (let at: usize = 16; at < bytes; at += 16) {
      v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(rate, v128.load(values + at - 8))));
    }
  }
}

/** out += the flow that the time `shares` in `level` sends in `direction` */
export function addFlow(out: usize, level: i32, direction: i32, shares: usize): void {
  if (direction > 0) {
    addProducts(out, rowOf(up, level), shares);
  } else {
    const rate = down;
    for (let at: usize = 0, end = rowBytes - 8; at < end; at += 8) {
      store<f64>(out + at, load<f64>(out + at) + rate * load<f64>(shares + at, 8));
    }
  }
}

/** Turns a cost rate in each phase into the cost that builds up until the chain leaves the level. */
export function costUntilLeaving(row: usize, level: i32): void {
  const stay = rowOf(stays, level) - 8;
  const rates = rowOf(along, level) - 8;
  let cost: f64 = 0;
  for (let at = rowBytes; at > 0; at -= 8) {
    const time = load<f64>(stay + at);
    cost = time * load<f64>(row + at - 8) + time * load<f64>(rates + at) * cost;
    store<f64>(row + at - 8, cost);
  }
}

/** Turns a flow into each phase into the time that it spends in each until it leaves the level. */
export function timeUntilLeaving(row: usize, level: i32): void {
  const stay = rowOf(stays, level);
  const rates = rowOf(along, level);
  let passing: f64 = 0;
  for (let at: usize = 0, end = rowBytes; at < end; at += 8) {
    const time = (load<f64>(row + at) + passing) * load<f64>(stay + at);
    store<f64>(row + at, time);
    passing = time * load<f64>(rates + at);
  }
}

/** out += row */
export function addRow(out: usize, row: usize): void {
  for (let at: usize = 0, end = rowBytes; at < end; at += 16) {
    v128.store(out + at, f64x2.add(v128.load(out + at), v128.load(row + at)));
  }
}

function addProducts(out: usize, first: usize, second: usize): void {
  for (let at: usize = 0, end = rowBytes; at < end; at += 16) {
    v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(v128.load(first + at), v128.load(second + at))));
  }
}
