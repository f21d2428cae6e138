// The range over all states of min over modes of (r + Qu) − αu, from the model's rates alone.
import { MODE_BYTES, modes, modesEnd, RUNNING } from '../modes';
import {
  arrivalRate,
  choices,
  discount,
  itemCosts,
  modeAt,
  rowBytes,
  serviceRate,
  slowestProducing,
  stateCosts,
  tableBytes,
} from './tables';

/**
 * Writes to `out` the least and the greatest residual of `table`, each widened by `roundings` times the size of its
 * terms, and then the largest value. With `ownPolicy` the policy's mode stands in for the best. False for a NaN.
 */
export function findResiduals(table: usize, ownPolicy: bool, roundings: f64, out: usize): bool {
  const bytes = rowBytes;
  const top = bytes - 8;
  const costs = stateCosts;
  const items = itemCosts;
  const lowest = modes;
  const rivalsEnd = ownPolicy ? lowest : modesEnd;
  const alpha = f64x2.splat(discount);
  const arrivals = f64x2.splat(arrivalRate);
  const services = f64x2.splat(serviceRate);
  const zero = f64x2.splat(0);
  let least = f64x2.splat(f64.POSITIVE_INFINITY);
  let greatest = f64x2.splat(f64.NEGATIVE_INFINITY);
  let largest = zero;
  let broken = zero;
  for (let row: usize = 0, end = tableBytes; row < end; row += bytes) {
    // A move that a row lacks leads back to the state itself.
    const above = row + bytes < end ? table + bytes : table;
    const below = row > 0 ? table - bytes - 8 : table;
    // Two states at a time. In a row of odd length the last pair overlaps the one before.
    for (let next: usize = 0; next < bytes; next += 16) {
      const at = min(next, top - 8);
      const state = row + at;
      const value = v128.load(table + state);
      let arriving = f64x2.mul(arrivals, f64x2.sub(v128.load(above + state), value));
      let serving = f64x2.mul(services, f64x2.sub(v128.load(below + state), value));
      if (at === 0) {
        arriving = f64x2.replace_lane(arriving, 0, 0);
        serving = f64x2.replace_lane(serving, 0, 0);
      }
      let step = f64x2.sub(v128.load(table + state, 8), value);
      let itemCost = v128.load(items + at);
      const isLast = at + 8 === top;
      if (isLast) {
        step = f64x2.replace_lane(step, 1, 0);
        itemCost = f64x2.replace_lane(itemCost, 1, 0);
      }
      const marginal = f64x2.add(itemCost, step);

      // Each state starts from the slowest mode that it allows, or from its own.
      let first = at === 0 && row > 0 ? slowestProducing : lowest;
      let second = lowest;
      if (ownPolicy) {
        first = modeAt(lowest, choices, state);
        second = modeAt(lowest, choices, state + 8);
      }
      let rate = f64x2(load<f64>(first), load<f64>(second));
      let running = f64x2(load<f64>(first, RUNNING), load<f64>(second, RUNNING));
      let producing = f64x2.add(f64x2.mul(rate, marginal), running);
      for (let mode = lowest + MODE_BYTES; mode < rivalsEnd; mode += MODE_BYTES) {
        const offer = f64x2.add(f64x2.mul(v128.load64_splat(mode), marginal), v128.load64_splat(mode, RUNNING));
        let wins = f64x2.lt(offer, producing);
        if (mode < first) wins = i64x2.replace_lane(wins, 0, 0);
        if (isLast) wins = i64x2.replace_lane(wins, 1, 0);
        producing = v128.bitselect(offer, producing, wins);
        rate = v128.bitselect(v128.load64_splat(mode), rate, wins);
        running = v128.bitselect(v128.load64_splat(mode, RUNNING), running, wins);
      }

      const cost = v128.load(costs + state);
      const decay = f64x2.mul(alpha, value);
      const residual = f64x2.sub(f64x2.add(f64x2.add(f64x2.add(cost, arriving), serving), producing), decay);
      const moving = f64x2.add(f64x2.abs(arriving), f64x2.abs(serving));
      const making = f64x2.add(f64x2.mul(rate, f64x2.add(itemCost, f64x2.abs(step))), running);
      const size = f64x2.add(f64x2.add(cost, f64x2.abs(decay)), f64x2.add(moving, making));
      const slack = f64x2.mul(f64x2.splat(roundings), size);
      const low = f64x2.sub(residual, slack);
      // A NaN fails every comparison, and must not pass for that.
      broken = v128.or(broken, f64x2.ne(low, low));
      least = f64x2.pmin(least, low);
      greatest = f64x2.pmax(greatest, f64x2.add(residual, slack));
      largest = f64x2.pmax(largest, f64x2.abs(value));
    }
  }
  store<f64>(out, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(out, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)), 8);
  store<f64>(out, max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)), 16);
  return !v128.any_true(broken);
}
