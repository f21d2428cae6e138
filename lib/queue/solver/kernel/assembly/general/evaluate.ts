// From the sums until the chain exits, which are pairs of numbers, to a policy's values and its shares of time.
import { anchor, origin } from '../elimination/levels';
import { sumUntilExit } from '../elimination/substitute';
import { timeUntilExit } from '../elimination/visits';
import { numberAt, recordOf, setNumber, states, times } from '../states';

/** Sets the two cost rates to sum: those in `costs`, or else the policy's, less `level`; and time itself. */
export function pairUp(pairs: usize, costs: usize, level: f64): void {
  for (let state = 0; state < states; state++) {
    const record = recordOf(state);
    const time = record.takesTime as i32 as f64;
    setNumber(pairs, 2 * state, (costs ? numberAt(costs, state) : record.cost) - level * time);
    setNumber(pairs, 2 * state + 1, time);
  }
}

/** Sums the pairs to C and T. Writes T to `times`, and u = C − c·T to `out`, and returns the c that makes u 0 at the anchor. */
export function solvePairs(pairs: usize, out: usize): f64 {
  sumUntilExit(pairs);
  const constant = numberAt(pairs, 2 * anchor) / numberAt(pairs, 2 * anchor + 1);
  for (let state = 0; state < states; state++) {
    const time = numberAt(pairs, 2 * state + 1);
    setNumber(times, state, time);
    setNumber(out, state, numberAt(pairs, 2 * state) - constant * time);
  }
  setNumber(out, anchor, 0);
  return constant;
}

/**
 * Writes the shares, with 0 for those below `least`, and returns the state that takes most time. The way from the origin to
 * the anchor counts only with a discount, which needs `times`. From then on the chain goes round the anchor's cycle.
 */
export function distribute(shares: usize, discount: f64, least: f64): i32 {
  const before = discount > 0 && origin !== anchor ? discount : 0;
  memory.fill(shares, 0, (states as usize) << 3);
  setNumber(shares, origin, before);
  setNumber(shares, anchor, before > 0 ? max(0, 1 - before * numberAt(times, origin)) / numberAt(times, anchor) : 1);
  timeUntilExit(shares);
  let total: f64 = 0;
  for (let state = 0; state < states; state++) if (recordOf(state).takesTime) total += numberAt(shares, state);
  let busiest = anchor;
  let most: f64 = 0;
  for (let state = 0; state < states; state++) {
    const share = numberAt(shares, state) / total;
    setNumber(shares, state, share < least ? 0 : share);
    if (share > most && recordOf(state).takesTime) {
      most = share;
      busiest = state;
    }
  }
  return busiest;
}
