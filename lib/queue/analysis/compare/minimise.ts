// Searches for the least of a cost that is dear to compute, over one whole number or one rate.

export interface Point {
  at: number;
  cost: number;
}

/** A smaller relative gain than this is rounding. */
const TIE = 1e-13;
const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;
const MOST_STEPS = 100;

/** The first whole number from `lowest` to `highest` past which a cost stops falling, found by strides from `start`. */
export function leastWhole(
  costAt: (at: number) => number,
  start: number,
  highest: number,
  lowest = 0,
  tie = TIE,
): Point {
  const known = remembered(costAt);
  const at = firstWhole((at) => !(known(at + 1) < known(at) * (1 - tie)), start, highest, lowest);
  return { at, cost: known(at) };
}

/** A function that works out each of its values once. */
export function remembered<Value>(valueAt: (at: number) => Value): (at: number) => Value {
  const known = new Map<number, Value>();
  return (at) => {
    if (!known.has(at)) known.set(at, valueAt(at));
    return known.get(at) as Value;
  };
}

/** The first whole number from `lowest` at which a test holds, or else `highest`. It must hold at all later ones. */
export function firstWhole(holds: (at: number) => boolean, start: number, highest: number, lowest: number): number {
  const fails = (at: number): boolean => at < lowest || (at < highest && !holds(at));
  let low = Math.max(lowest, Math.min(start, highest));
  let high = low;
  for (let stride = 1; fails(high); stride *= 2) [low, high] = [high, Math.min(highest, high + stride)];
  for (let stride = 1; !fails(low); stride *= 2) [low, high] = [Math.max(lowest - 1, low - stride), low];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (fails(middle)) low = middle;
    else high = middle;
  }
  return high;
}

/** The least of a smooth cost, by refining each dip in a scan of it. `precision` is relative to the dip's width. */
export function leastOfScan(costAt: (at: number) => number, scan: Point[], precision: number): Point {
  let best = scan[0];
  for (const [position, point] of scan.entries()) {
    const [left, right] = [scan[position - 1] ?? point, scan[position + 1] ?? point];
    const isDip = (left === point || point.cost < left.cost) && point.cost <= right.cost;
    if (!isDip || !Number.isFinite(point.cost)) continue;
    const found = refine(costAt, [left, point, right], precision * (right.at - left.at));
    if (found.cost < best.cost) best = found;
  }
  return best;
}

/** Brent's method (1973): parabolas through the three best points, with a golden section whenever they stop closing in. */
function refine(costAt: (at: number) => number, [left, best, right]: Point[], resolution: number): Point {
  const width = right.at - left.at;
  let [second, third] = left.cost < right.cost ? [left, right] : [right, left];
  let [lastMove, moveBefore] = [width, 2 * width];
  for (let step = 0; step < MOST_STEPS; step++) {
    const [before, after] = [best.at - left.at, right.at - best.at];
    const wider = after > before ? after : -before;
    if (Math.abs(wider) <= 2 * resolution) break;
    const [near, far] = [second.at - best.at, third.at - best.at];
    const [nearRise, farRise] = [second.cost - best.cost, third.cost - best.cost];
    let move = (far * far * nearRise - near * near * farRise) / (2 * (far * nearRise - near * farRise));
    if (before === 0 || after === 0) move = 0;
    // A parabola misses the least by about the product of its points' distances, over the width of the dip.
    else if (Math.abs(move) < resolution && Math.abs(near * far) < resolution * width) break;
    else if (!(Math.abs(move) < moveBefore / 2 && -before < move && move < after)) move = GOLDEN_SECTION * wider;
    if (Math.abs(move) < resolution) move = Math.sign(wider) * resolution;
    [lastMove, moveBefore] = [Math.abs(move), lastMove];

    const trial = { at: best.at + move, cost: costAt(best.at + move) };
    if (trial.cost < best.cost) [left, right] = move > 0 ? [best, right] : [left, best];
    else [left, right] = move > 0 ? [left, trial] : [trial, right];
    [best, second, third] = [...new Set([best, second, third, trial])].sort((a, b) => a.cost - b.cost);
  }
  return best;
}
