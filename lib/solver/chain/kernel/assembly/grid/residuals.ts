// The range over all states of min over modes of (r + Qu) − αu, from the model's rates alone.
import {
  arrivalRate,
  cheapestMode,
  choices,
  discount,
  itemCosts,
  modeAt,
  modes,
  RUNNING,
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
  const alpha = discount;
  let least = f64.POSITIVE_INFINITY;
  let greatest = f64.NEGATIVE_INFINITY;
  let largest: f64 = 0;
  for (let row: usize = 0, end = tableBytes; row < end; row += bytes) {
    // A move that a row lacks leads back to the state itself.
    const above = row + bytes < end ? table + bytes : table;
    const below = row > 0 ? table - bytes - 8 : table;
    const arrivals = arrivalRate;
    const services = serviceRate;
    for (let at: usize = 0; at <= top; at += 8) {
      const state = row + at;
      const value = load<f64>(table + state);
      let residual = load<f64>(costs + state);
      let size = residual + abs(alpha * value);
      if (at > 0) {
        const arriving = arrivals * (load<f64>(above + state) - value);
        const serving = services * (load<f64>(below + state) - value);
        residual = residual + arriving + serving;
        size += abs(arriving) + abs(serving);
      }
      if (at < top) {
        const step = load<f64>(table + state, 8) - value;
        const itemCost = load<f64>(items + at);
        const first = row > 0 && at === 0 ? slowestProducing : lowest;
        const best = ownPolicy ? modeAt(lowest, choices, state) : cheapestMode(first, itemCost + step);
        residual += load<f64>(best) * (itemCost + step) + load<f64>(best, RUNNING);
        size += load<f64>(best) * (itemCost + abs(step)) + load<f64>(best, RUNNING);
      } else residual += load<f64>(lowest, RUNNING);
      residual -= alpha * value;
      const slack = roundings * size;
      if (!(residual - slack >= least)) {
        // A NaN fails every comparison, and must not pass for that.
        if (!(residual - slack < least)) return false;
        least = residual - slack;
      }
      if (residual + slack > greatest) greatest = residual + slack;
      if (abs(value) > largest) largest = abs(value);
    }
  }
  store<f64>(out, least);
  store<f64>(out, greatest, 8);
  store<f64>(out, largest, 16);
  return true;
}
