// The chain's moves, applied to one row. A `direction` is +1 for the level above and −1 for the level below. Values
// pass against a move, and flows with it.
import { along, fill, rowBytes, rowOf, stays, up } from './tables';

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
    const rate = f64x2.splat(down);
    const last = rowBytes - 16;
    for (let at: usize = 0; at < last; at += 16) {
      v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(rate, v128.load(shares + at, 8))));
    }
    v128.store(out + last, f64x2.add(v128.load(out + last), f64x2.mul(rate, v128.load64_zero(shares + last, 8))));
  }
}

/**
 * Turns a cost rate in each phase into the cost that builds up until the chain leaves the level. Two phases are taken
 * at once, so that only one product and one sum in each pair wait for the pair before.
 */
export function costUntilLeaving(row: usize, level: i32): void {
  const stay = rowOf(stays, level) - 16;
  const rates = rowOf(along, level) - 16;
  let later = f64x2.splat(0);
  for (let at = rowBytes; at > 0; at -= 16) {
    const time = v128.load(stay + at);
    const costs = passDown(f64x2.mul(time, v128.load(row + at - 16)), f64x2.mul(time, v128.load(rates + at)), later);
    v128.store(row + at - 16, costs);
    later = v128.shuffle<f64>(costs, costs, 0, 0);
  }
}

/** out = from each phase of `level`, the value in `values` where the chain lands if it leaves in `direction` */
export function valueOnLeaving(out: usize, level: i32, direction: i32, values: usize): void {
  fill(out, 0);
  addValueAfterMove(out, level, direction, values);
  costUntilLeaving(out, level);
}

/** Two phases with their `own` costs and their chances of passing on, where the phase after them costs `later`. */
function passDown(own: v128, passes: v128, later: v128): v128 {
  const within = f64x2.add(own, f64x2.mul(passes, v128.shuffle<f64>(own, f64x2.splat(0), 1, 2)));
  const through = f64x2.mul(passes, v128.shuffle<f64>(passes, f64x2.splat(1), 1, 2));
  return f64x2.add(within, f64x2.mul(through, later));
}

/** Turns a flow into each phase into the time that it spends in each until it leaves the level. */
export function timeUntilLeaving(row: usize, level: i32): void {
  const stay = rowOf(stays, level);
  const rates = rowOf(along, level);
  let time: f64 = 0;
  let rate: f64 = 0;
  for (let at: usize = 0, end = rowBytes; at < end; at += 8) {
    time = load<f64>(row + at) * load<f64>(stay + at) + rate * load<f64>(stay + at) * time;
    store<f64>(row + at, time);
    rate = load<f64>(rates + at);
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
