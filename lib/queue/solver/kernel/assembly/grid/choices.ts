// Which mode is best in each state, given u.
import { cheapestMode, FROM, modeCost, modes, TO } from '../modes';
import { choices, itemCosts, modeAt, rowBytes, slowestProducing, tableBytes, values } from './tables';

/** A change within the rounding of the values flips only ties. They grow with the square of the stock, so this is tight. */
const ROUNDING: f64 = 8 * f64.EPSILON;

let isTied = false;

/** Whether the last `improve` found a state in which two rates are equally good. */
export function foundTie(): bool {
  return isTied;
}

/**
 * Changes each mode that another beats by more than the share `tie` of the values, and returns how many. Marginal costs
 * within `near` of each other count as the same for `foundTie`.
 */
export function improve(tie: f64, constant: f64, holdOrigin: bool, near: f64): i32 {
  const nears = f64x2.splat(near);
  isTied = false;
  const top = rowBytes - 8;
  const table = values;
  const items = itemCosts;
  const policy = choices;
  const first = modes;
  let changes = 0;
  for (let row: usize = 0, end = tableBytes; row < end; row += top + 8) {
    for (let at: usize = 0; at < top; at += 8) {
      // Nearly every state keeps its mode, and those are passed over two at a time.
      for (; at + 8 < top; at += 16) {
        const marginals = f64x2.add(v128.load(items + at), stepsAt(table + row + at));
        if (!holdsInPair(first, policy + ((row + at) >> 2), f64x2.sub(marginals, nears), f64x2.add(marginals, nears)))
          break;
      }
      if (at === top) break;
      const state = row + at;
      const value = load<f64>(table + state);
      const next = load<f64>(table + state, 8);
      const marginal = load<f64>(items + at) + (next - value);
      const mode = modeAt(first, policy, state);
      if (marginal - near >= load<f64>(mode, FROM) && marginal + near <= load<f64>(mode, TO)) continue;
      const slowest = at === 0 && (row > 0 || holdOrigin) ? slowestProducing : first;
      const best = cheapestMode(slowest, marginal);
      const gain = modeCost(mode, marginal) - modeCost(best, marginal);
      const size = load<f64>(items + at) + abs(value) + abs(next);
      if (gain > tie * (size * abs(load<f64>(mode) - load<f64>(best)) + abs(constant))) {
        store<u16>(policy + (state >> 2), ((best - first) >> 5) as u16);
        changes++;
      } else if (!isTied) {
        const doubt = near + tie * size;
        isTied =
          load<f64>(cheapestMode(slowest, marginal - doubt)) !== load<f64>(cheapestMode(slowest, marginal + doubt));
      }
    }
  }
  return changes;
}

/**
 * The leading rows, of the first `rowCount`, whose choices stand when up to `safety` times `change` is added to u.
 * `bands` has for each row the number of its states that count. The queue's edge may push either way, and is taken at
 * its strength a row further out. So may the stock's, up to a row's threshold; past that its push is strong, but known
 * to favour the lowest mode. A change of less than `near` can only flip a tie.
 */
export function rowsUnmoved(change: usize, safety: f64, rowCount: i32, bands: usize, byQueue: bool, near: f64): i32 {
  const bytes = rowBytes;
  const table = values;
  const items = itemCosts;
  const policy = choices;
  const lowest = modes;
  for (let customers = 0, row: usize = 0; customers < rowCount; customers++, row += bytes) {
    for (let at: usize = 0, band = load<u32>(bands + 4 * customers) << 3; at < band; at += 8) {
      for (; at + 8 < band; at += 16) {
        const marginals = f64x2.add(v128.load(items + at), stepsAt(table + row + at));
        const own = f64x2.abs(stepsAt(change + row + at));
        const both = byQueue ? f64x2.add(own, f64x2.abs(stepsAt(change + row + at + bytes))) : own;
        const reaches = f64x2.mul(f64x2.splat(safety), both);
        const pair = policy + ((row + at) >> 2);
        if (!holdsInPair(lowest, pair, f64x2.sub(marginals, reaches), f64x2.add(marginals, reaches))) break;
      }
      if (at === band) break;
      const state = row + at;
      const value = load<f64>(table + state);
      const next = load<f64>(table + state, 8);
      const marginal = load<f64>(items + at) + (next - value);
      const shift = safety * stepAt(change + state);
      const reach = abs(shift) + (byQueue ? abs(safety * stepAt(change + state + bytes)) : 0);
      const mode = modeAt(lowest, policy, state);
      if (marginal - reach >= load<f64>(mode, FROM) && marginal + reach <= load<f64>(mode, TO)) continue;
      if (reach <= near + ROUNDING * (abs(value) + abs(next))) continue;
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

function stepsAt(address: usize): v128 {
  return f64x2.sub(v128.load(address, 8), v128.load(address));
}

/** Whether two neighbours have one mode, which is the best at any marginal cost from `least` to `most`. */
function holdsInPair(firstMode: usize, pair: usize, least: v128, most: v128): bool {
  const choice = load<u16>(pair);
  const mode = firstMode + ((choice as usize) << 5);
  const holds = v128.and(f64x2.ge(least, v128.load64_splat(mode, FROM)), f64x2.le(most, v128.load64_splat(mode, TO)));
  return choice === load<u16>(pair, 2) && i64x2.bitmask(holds) === 3;
}
