// Without a record of what was in stock, a run of zeros that is far too long for the item's rate, between two sales, is
// taken for a stock-out. A run that comes back each year is a season instead, and one that is made up for was only a pause.
import type { History } from '../../demand/types.js';
import { sumOf } from '../../math/sums.js';

/** The first step of a run, and the one after its last. */
export type Run = [number, number];

/** The chance, over an item's whole history, of so long a run by luck. */
const FLUKE = 1e-4;
/** The least time on each side of a run from which the item's rate is taken. */
const NEIGHBOUR_WEEKS = 8;
/** Demand was only put off if so many weeks after the run make up this share of it. */
const CATCH_UP = { weeks: 2, share: 0.25 };
/** A longer run is more likely an off-season, even the first. */
const LONGEST_WEEKS = 26;
export const YEAR_WEEKS = 365.25 / 7;

export function guessStockOuts({ day, quantity }: History, steps: number, stepsPerWeek: number): Run[] {
  const runs: Run[] = [];
  const salesIn = (from: number, to: number): number => firstFrom(day, to) - firstFrom(day, from);
  const soldIn = (from: number, to: number): number =>
    sumOf(quantity.subarray(firstFrom(day, from), firstFrom(day, to)));
  /** Whether the same time of other years was quiet too, as far as the item's life shows it. */
  const isSeason = (from: number, to: number, share: number): boolean => {
    const others = [-2, -1, 1, 2]
      .map((years) => Math.round(years * YEAR_WEEKS * stepsPerWeek))
      .map((lag) => [Math.max(day[0], from + lag), Math.min(steps, to + lag)])
      .filter(([start, end]) => end - start >= Math.min(to - from, NEIGHBOUR_WEEKS * stepsPerWeek));
    return others.length > 0 && others.every(([start, end]) => salesIn(start, end) < (share * (end - start)) / 3);
  };
  // A bound that spares most runs the power below.
  const leastMissed = Math.log(day.length / FLUKE);
  for (let at = 1; at < day.length; at++) {
    const from = day[at - 1] + 1;
    const to = day[at];
    const length = to - from;
    if (length < Math.max(2, stepsPerWeek / 2) || length > LONGEST_WEEKS * stepsPerWeek) continue;
    const radius = Math.max(length, Math.ceil(NEIGHBOUR_WEEKS * stepsPerWeek));
    const first = Math.max(day[0], from - radius);
    const last = Math.min(steps, to + radius);
    let before = at - 1;
    let after = at + 1;
    while (before > 0 && day[before - 1] >= first) before--;
    while (after < day.length && day[after] < last) after++;
    // The sales that border the run are there by definition, and two steps without a sale keep the share below 1.
    const share = (after - before - 2) / (last - first - length);
    if (length * share < leastMissed * (1 - share) || day.length * (1 - share) ** length >= FLUKE) continue;
    const rate = soldIn(first, last) / (last - first - length);
    const end = Math.min(steps, to + Math.min(length, Math.ceil(CATCH_UP.weeks * stepsPerWeek)));
    const isCaughtUp = soldIn(to, end) - rate * (end - to) > CATCH_UP.share * rate * length;
    if (!isCaughtUp && !isSeason(from, to, share)) runs.push([from, to]);
  }
  return runs;
}

export function runsOf(steps: Iterable<number>): Run[] {
  const runs: Run[] = [];
  for (const step of steps) {
    const last = runs[runs.length - 1];
    if (last?.[1] === step) last[1]++;
    else runs.push([step, step + 1]);
  }
  return runs;
}

/** The position of the first of the rising `values` that is `least` or more. */
export function firstFrom(values: ArrayLike<number>, least: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
