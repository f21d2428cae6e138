// What a season is measured against: each item's level in the year round a period. Demand is weighted so that it varies
// about as a Poisson count does, and the sums of a family can be read as numbers of orders.
import type { Panel, Track } from '../past/panel.js';

/** The variance that a period's ratio has however much is sold, so that a few best sellers do not decide alone. */
const RATIO_VARIANCE = 0.1;

/**
 * Sets the weighted demand that the item's level leads one to expect in each period, and returns the weight. `factors` is
 * what all items together did in each period. Without them, an item needs a whole year to have a level.
 */
export function setExpected(
  { quantity, seen, first }: Track,
  { periods, periodsInYear }: Panel,
  factors: Float64Array | undefined,
  expected: Float32Array,
): number {
  const life = periods - first;
  const window = Math.min(life, Math.round(periodsInYear));
  expected.fill(0);
  if (window < (factors ? periodsInYear / 4 : Math.round(periodsInYear))) return 0;
  // Successive differences keep a change of level out of the dispersion (von Neumann, 1941).
  let [jumps, both, all, open] = [0, 0, 0, 0];
  for (let at = first; at < periods; at++) {
    expected[at] = seen[at] * (factors ? factors[at] : 1);
    all += quantity[at];
    open += seen[at];
    if (at === first || seen[at] < 0.5 || seen[at - 1] < 0.5) continue;
    const jump = quantity[at] * expected[at - 1] - quantity[at - 1] * expected[at];
    jumps += (jump * jump) / (expected[at] * expected[at - 1]);
    both += quantity[at] + quantity[at - 1];
  }
  const weight = both > 0 ? 1 / (jumps / both + (RATIO_VARIANCE * all) / open) : 0;
  for (let at = first, from = first, to = first, sold = 0, exposure = 0; at < periods; at++) {
    // The year round the period, moved to lie within the item's life.
    const start = Math.max(first, Math.min(periods - window, at - (window >> 1)));
    for (; to < start + window; to++) {
      sold += quantity[to];
      exposure += seen[to] * (factors ? factors[to] : 1);
    }
    for (; from < start; from++) {
      sold -= quantity[from];
      exposure -= seen[from] * (factors ? factors[from] : 1);
    }
    expected[at] *= sold > 1e-6 ? (weight * sold) / exposure : 0;
  }
  return weight;
}
