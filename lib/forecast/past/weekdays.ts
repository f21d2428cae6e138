// How demand is spread over the days of the week: for all items, then for a location, a label and the item itself. Each
// moves away from the one before only as far as its differences pass chance (empirical Bayes; Morris, 1983).

import type { History } from '../../demand/types.js';
import { groupBy } from '../../math/group-by.js';
import { TELLING_Z, zOfVariance } from '../../math/normal.js';
import { meanOf, sumOf } from '../../math/sums.js';
import { zeros } from '../../math/zeros.js';
import type { Run } from './stock-outs.js';

/** No day is expected to sell less than this share of the mean. */
const LEAST_FACTOR = 0.01;

/** By day of the week. `sold` is in units that vary as a Poisson count does. */
export interface WeekdayTally {
  sold: Float64Array;
  days: Float64Array;
}

export function weekdayTally(
  { day, quantity }: History,
  inStock: Run[],
  phaseOf: Uint8Array,
  week: number,
): WeekdayTally {
  const sold = zeros(week);
  const days = zeros(week);
  for (const [from, to] of inStock) for (let step = from; step < to; step++) days[phaseOf[step]]++;
  let unexplained = 0;
  for (let sale = 0; sale < day.length; sale++) {
    sold[phaseOf[day[sale]]] += quantity[sale];
    unexplained += quantity[sale] * quantity[sale];
  }
  // A day that was seen once explains nothing.
  for (let at = 0; at < week; at++) if (days[at] > 1) unexplained -= (sold[at] * sold[at]) / days[at];
  const all = sumOf(sold);
  const count = sumOf(days);
  const dispersion = Math.max((unexplained * count) / Math.max(1, count - week) / all, 1e-3 * (all / count));
  for (let at = 0; at < week; at++) sold[at] /= dispersion;
  return { sold, days };
}

/** Each item's factors, with a mean of 1. `families` gives the keys by which items are pooled, widest first. */
export function weekdayFactors(
  tallies: readonly WeekdayTally[],
  families: readonly (readonly unknown[])[],
): Float64Array[] {
  const week = tallies[0]?.sold.length ?? 0;
  const factors = tallies.map(() => zeros(week).fill(1));
  for (const keys of families) {
    const pools = [...groupBy(tallies.keys(), (at) => keys[at]).values()].map((members) =>
      poolOf(members, tallies, factors),
    );
    const telling = pools.filter(({ size }) => size >= week);
    const pooled = varianceBeyondChance(
      sumOf(telling.map(({ misfit }) => misfit)),
      telling.length * (week - 1),
      sumOf(telling.map(({ size }) => size)),
    );
    for (const pool of pools) {
      const { members, misfit, size } = pool;
      const variance = Math.max(pooled, size >= week ? varianceBeyondChance(misfit / 2, week - 1, size / 2) : 0);
      if (variance > 0) for (const at of members) move(factors[at], pool, variance);
    }
  }
  return factors;
}

/** By day of the week, what a family sold and what its factors so far expect; their Pearson's χ²; and all that is expected. */
interface Pool {
  members: number[];
  sold: Float64Array;
  expected: Float64Array;
  misfit: number;
  size: number;
}

function poolOf(members: number[], tallies: readonly WeekdayTally[], factors: Float64Array[]): Pool {
  const week = factors[0].length;
  const sold = zeros(week);
  const expected = zeros(week);
  for (const at of members) addMember(sold, expected, tallies[at], factors[at]);
  let misfit = 0;
  for (let day = 0; day < week; day++)
    if (expected[day] > 0) misfit += (sold[day] - expected[day]) ** 2 / expected[day];
  return { members, sold, expected, misfit, size: sumOf(expected) };
}

function addMember(sold: Float64Array, expected: Float64Array, tally: WeekdayTally, factors: Float64Array): void {
  const all = sumOf(tally.sold);
  let exposure = 0;
  for (let day = 0; day < sold.length; day++) exposure += tally.days[day] * factors[day];
  for (let day = 0; day < sold.length && all > 0; day++) {
    sold[day] += tally.sold[day];
    expected[day] += (all * tally.days[day] * factors[day]) / exposure;
  }
}

function move(factors: Float64Array, { sold, expected }: Pool, variance: number): void {
  for (let day = 0; day < factors.length; day++) {
    factors[day] = Math.max(LEAST_FACTOR, (factors[day] * (1 + variance * sold[day])) / (1 + variance * expected[day]));
  }
  const mean = meanOf(factors);
  for (let day = 0; day < factors.length; day++) factors[day] /= mean;
}

/** Of the true factors, from Pearson's χ². */
function varianceBeyondChance(misfit: number, freedom: number, size: number): number {
  return zOfVariance(misfit / freedom, 2 / (9 * freedom)) > TELLING_Z ? (misfit - freedom) / size : 0;
}
