// Which mode is best in each state, given u.
import {
  cheapestMode,
  choices,
  FROM,
  itemCosts,
  modeAt,
  modeCost,
  modes,
  rowBytes,
  slowestProducing,
  TO,
  tableBytes,
  values,
} from './tables';

/** A choice that a change of this share of an item's worth can flip is a tie, and either way is right. */
const TIE: f64 = 1e-10;
/** So is one within the rounding of the values. They grow with the square of the stock, so this must stay tight. */
const ROUNDING: f64 = 8 * f64.EPSILON;

/** Changes each mode that another beats by more than the share `tie` of the values, and returns how many. */
export function improve(tie: f64, constant: f64, holdOrigin: bool): i32 {
  const top = rowBytes - 8;
  const table = values;
  const items = itemCosts;
  const policy = choices;
  const first = modes;
  let changes = 0;
  for (let row: usize = 0, end = tableBytes; row < end; row += top + 8) {
    for (let at: usize = 0; at < top; at += 8) {
      const state = row + at;
      const value = load<f64>(table + state);
      const next = load<f64>(table + state, 8);
      const marginal = load<f64>(items + at) + (next - value);
      const mode = modeAt(first, policy, state);
      if (marginal >= load<f64>(mode, FROM) && marginal <= load<f64>(mode, TO)) continue;
      const best = cheapestMode(at === 0 && (row > 0 || holdOrigin) ? slowestProducing : first, marginal);
      const gain = modeCost(mode, marginal) - modeCost(best, marginal);
      const size = load<f64>(items + at) + abs(value) + abs(next);
      if (gain > tie * (size * abs(load<f64>(mode) - load<f64>(best)) + abs(constant))) {
        store<u16>(policy + (state >> 2), ((best - first) >> 5) as u16);
        changes++;
      }
    }
  }
  return changes;
}

/**
 * The leading rows, of the first `rowCount`, whose choices stand when up to `safety` times `change` is added to u.
 * `bands` has for each row the number of its states that count. The queue's edge may push either way, and is taken at
 * its strength a row further out. So may the stock's, up to a row's threshold; past that its push is strong, but known
 * to favour the lowest mode.
 */
export function rowsUnmoved(change: usize, safety: f64, rowCount: i32, bands: usize, byQueue: bool): i32 {
  const bytes = rowBytes;
  const table = values;
  const items = itemCosts;
  const policy = choices;
  const lowest = modes;
  for (let customers = 0, row: usize = 0; customers < rowCount; customers++, row += bytes) {
    for (let at: usize = 0, band = load<u32>(bands + 4 * customers) << 3; at < band; at += 8) {
      const state = row + at;
      const value = load<f64>(table + state);
      const next = load<f64>(table + state, 8);
      const marginal = load<f64>(items + at) + (next - value);
      const shift = safety * stepAt(change + state);
      const reach = abs(shift) + (byQueue ? abs(safety * stepAt(change + state + bytes)) : 0);
      const mode = modeAt(lowest, policy, state);
      if (marginal - reach >= load<f64>(mode, FROM) && marginal + reach <= load<f64>(mode, TO)) continue;
      if (reach <= TIE * (load<f64>(items + at) + abs(marginal)) + ROUNDING * (abs(value) + abs(next))) continue;
      const first = row > 0 && at === 0 ? slowestProducing : lowest;
      const rate = load<f64>(mode);
      const eitherWay = byQueue || (at > 0 && modeAt(lowest, policy, state - 8) !== lowest);
      if (load<f64>(cheapestMode(first, marginal + (eitherWay ? reach : shift))) !== rate) return customers;
      if (eitherWay && load<f64>(cheapestMode(first, marginal - reach)) !== rate) return customers;
    }
  }
  return rowCount;
}

function stepAt(address: usize): f64 {
  return load<f64>(address, 8) - load<f64>(address);
}
