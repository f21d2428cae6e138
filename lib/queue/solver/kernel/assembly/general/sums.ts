// Sums over the moves of an evaluated policy.
import { addTo } from '../elimination/rows';
import {
  actionOf,
  discount,
  JUMP,
  MOVE_BYTES,
  modeOf,
  moveAt,
  moves,
  numberAt,
  phases,
  rateOf,
  recordOf,
  setNumber,
  states,
  targetOf,
  values,
} from '../states';
import { excessOf } from './improve';

/** Orders that are lost renew their time inside a group, so its equations are solved by passes. */
const MOST_PASSES = 200;

/** Adds to `byTag` (how often a move is made) × (what it costs, and adds to u), and to `byMode` ∂/∂rate. Returns the mean u. */
export function sumSlopes(shares: usize, byTag: usize, byMode: usize): f64 {
  let meanValue: f64 = 0;
  for (let state = 0; state < states; state++) {
    const share = numberAt(shares, state);
    if (share === 0) continue;
    const record = recordOf(state);
    const value = numberAt(values, state);
    const isTimed = record.takesTime;
    if (isTimed) meanValue += share * value;
    for (let move = isTimed ? moves + record.row.work : record.first; move < record.end; move += MOVE_BYTES) {
      let slope = share * moveAt(move).rate * (numberAt(values, targetOf(state, move)) - value);
      if (isTimed && move < record.free) {
        if (move + MOVE_BYTES === record.free) slope += share * record.itemCost;
        addTo(byMode + ((actionOf(state) as usize) << 3), slope);
        slope *= record.speed;
      }
      addTo(byTag + ((moveAt(move).tag as usize) << 3), slope);
    }
  }
  return meanValue;
}

/** Adds to `inflows` the rate at which the chain comes to each state from one with another label. */
export function sumInflows(shares: usize, labels: usize, inflows: usize): void {
  for (let state = 0; state < states; state++) {
    const share = numberAt(shares, state);
    if (share === 0) continue;
    const record = recordOf(state);
    const label = load<i32>(labels + ((state as usize) << 2));
    for (let move = record.first; move < record.end; move += MOVE_BYTES) {
      const target = targetOf(state, move) as usize;
      if (load<i32>(labels + (target << 2)) !== label) addTo(inflows + (target << 3), share * rateOf(record, move));
    }
  }
}

/**
 * A group is the states of one cell and line that differ only in their phases. For each of them, writes to `excess` what
 * it costs over u to keep to `action` until the chain leaves the group. `excess` has room for as many numbers again.
 */
export function findExcess(group: i32, action: i32, constant: f64, excess: usize): void {
  for (let phase = 0; phase < phases; phase++) {
    const own = excessOf(group + phase, action, constant);
    setNumber(excess, phase, action === JUMP ? own : 0);
    setNumber(excess, phases + phase, own);
  }
  if (action === JUMP) return;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    let moved: f64 = 0;
    let largest: f64 = 0;
    let loops = false;
    for (let phase = phases - 1; phase >= 0; phase--) {
      const row = recordOf(group + phase).row;
      let sum = numberAt(excess, phases + phase);
      let total = discount;
      for (let at = row.work; at < row.end; at += MOVE_BYTES) {
        const rate = moveAt(moves + at).rate * (at < row.free ? load<f64>(modeOf(action)) : 1);
        const next = targetOf(phase, moves + at);
        total += rate;
        if (next < 0 || next >= phases) continue;
        sum += rate * numberAt(excess, next);
        if (next < phase) loops = true;
      }
      sum /= total > 0 ? total : f64.MIN_VALUE;
      moved = max(moved, abs(sum - numberAt(excess, phase)));
      largest = max(largest, abs(sum));
      setNumber(excess, phase, sum);
    }
    if (!loops || moved <= 1e-6 * largest) return;
  }
}
