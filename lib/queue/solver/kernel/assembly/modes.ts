// The line's modes, as iteration/modes.ts writes them.

/** A mode's record: its rate, its running cost, and the marginal costs between which no other mode beats it. */
export const RUNNING: usize = 8;
export const FROM: usize = 16;
export const TO: usize = 24;
export const MODE_BYTES: usize = 32;
export let modes: usize = 0;
export let modesEnd: usize = 0;

export function useModes(table: usize, count: i32): void {
  modes = table;
  modesEnd = table + MODE_BYTES * count;
}

/** The part of r + Qu that depends on the mode. `marginal` is what making one more item costs, all told. */
export function modeCost(mode: usize, marginal: f64): f64 {
  return load<f64>(mode) * marginal + load<f64>(mode, RUNNING);
}

/** The cheapest of the modes from `first` on; the slowest of equals. */
export function cheapestMode(first: usize, marginal: f64): usize {
  let best = first;
  let least = modeCost(first, marginal);
  for (let mode = first + MODE_BYTES; mode < modesEnd; mode += MODE_BYTES) {
    const cost = modeCost(mode, marginal);
    if (cost < least) {
      best = mode;
      least = cost;
    }
  }
  return best;
}
