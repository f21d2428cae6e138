// The terms of a plant's certificate. They are worked out from the plant's moves alone, with no use of the factors.
import { modeCost } from '../modes';
import {
  actionOf,
  discount,
  MOVE_BYTES,
  modeOf,
  moveAt,
  moves,
  numberAt,
  recordOf,
  setNumber,
  setupCost,
  states,
  targetOf,
  values,
} from '../states';
import { bestMode, marginalCost } from './improve';

/** The sum of the sizes of the terms of the last `sizedDrift`. */
let size: f64 = 0;

function sizedDrift(state: i32, first: usize, end: usize): f64 {
  const value = numberAt(values, state);
  let sum: f64 = 0;
  let sizes: f64 = 0;
  for (let move = moves + first, last = moves + end; move < last; move += MOVE_BYTES) {
    const term = moveAt(move).rate * (numberAt(values, targetOf(state, move)) - value);
    sum += term;
    sizes += abs(term);
  }
  size = sizes;
  return sum;
}

/**
 * Writes the least r + Qu − αu of any action, or with `ownPolicy` of the policy's, and the greatest of the policy's; the
 * same for the lumps of jumps; and the largest u. Each is widened by what `roundings` can do. Returns false unless all u
 * are finite.
 */
export function findPlantResiduals(ownPolicy: bool, roundings: f64, out: usize): bool {
  let least = f64.POSITIVE_INFINITY;
  let greatest = f64.NEGATIVE_INFINITY;
  let leastLump: f64 = 0;
  let greatestLump: f64 = 0;
  let largest: f64 = 0;
  for (let state = 0; state < states; state++) {
    const record = recordOf(state);
    const row = record.row;
    const value = numberAt(values, state);
    if (!(abs(value) <= f64.MAX_VALUE)) return false;
    if (abs(value) > largest) largest = abs(value);
    const decides = record.decides && !ownPolicy;
    const isForced = record.leastMode > 0;

    if (!record.takesTime || (decides && row.jump < row.work && (record.rests || !isForced))) {
      const lump = sizedDrift(state, row.jump, row.work) + (record.rests ? setupCost : 0);
      const slack = roundings * size;
      if (lump - slack < leastLump) leastLump = lump - slack;
      if (!record.takesTime && lump + slack > greatestLump) greatestLump = lump + slack;
    }
    if (!record.takesTime && (!decides || (record.rests && isForced))) continue;

    const withoutLine = sizedDrift(state, row.free, row.end) + record.baseCost - discount * value;
    const sizes = size + record.baseCost + abs(discount * value);
    const marginal = marginalCost(state, record, values);
    const making = abs(marginal) + 2 * record.itemCost;
    const own = modeOf(actionOf(state));
    const best = decides ? bestMode(record, marginal) : own;
    const lowest = withoutLine + modeCost(best, marginal) - roundings * (sizes + modeCost(best, making));
    if (lowest < least) least = lowest;
    if (!record.takesTime) continue;
    const highest = withoutLine + modeCost(own, marginal) + roundings * (sizes + modeCost(own, making));
    if (highest > greatest) greatest = highest;
  }
  setNumber(out, 0, least);
  setNumber(out, 1, greatest);
  setNumber(out, 2, leastLump);
  setNumber(out, 3, greatestLump);
  setNumber(out, 4, largest);
  return true;
}
