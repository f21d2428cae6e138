// From the sums until the chain exits, which are pairs of numbers, to a policy's values and its shares of time.
import { anchor, origin } from '../elimination/levels';
import { sumUntilExit, timeUntilExit } from '../elimination/substitute';
import { numberAt, recordOf, setNumber, states, times } from './states';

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
 * the anchor counts only with a discount. From then on the chain goes round the anchor's cycle.
 */
export function distribute(pairs: usize, shares: usize, discount: f64, least: f64): i32 {
  memory.fill(pairs, 0, (states as usize) << 4);
  setNumber(pairs, 2 * anchor, 1);
  if (origin !== anchor) setNumber(pairs, 2 * origin + 1, discount);
  timeUntilExit(pairs);
  let cycle: f64 = 0;
  let before: f64 = 0;
  for (let state = 0; state < states; state++) {
    if (!recordOf(state).takesTime) continue;
    cycle += numberAt(pairs, 2 * state);
    before += numberAt(pairs, 2 * state + 1);
  }
  const scale = max(0, 1 - before) / cycle;
  let busiest = anchor;
  let most: f64 = 0;
  for (let state = 0; state < states; state++) {
    const share = scale * numberAt(pairs, 2 * state) + numberAt(pairs, 2 * state + 1);
    setNumber(shares, state, share < least ? 0 : share);
    if (share > most && recordOf(state).takesTime) {
      most = share;
      busiest = state;
    }
  }
  return busiest;
}
