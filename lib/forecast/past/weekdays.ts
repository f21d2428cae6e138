// How demand is spread over the days of the week: for all items, then for a location, a label and the item itself. Each
// moves away from the one before only as far as its differences pass chance (empirical Bayes; Morris, 1983).
import { groupBy } from '../../math/group-by.js';
import { meanOf } from '../../math/sums.js';

/** Standard errors by which the days must differ. */
const PROOF = 3;
/** No day is expected to sell less than this share of the mean. */
const LEAST_FACTOR = 0.01;

/** By day of the week. `sold` is in units that vary as a Poisson count does. */
export interface WeekdayTally {
  sold: Float64Array;
  days: Float64Array;
}

/** Each item's factors, with a mean of 1. `families` gives the keys by which items are pooled, widest first. */
export function weekdayFactors(
  tallies: readonly WeekdayTally[],
  families: readonly (readonly unknown[])[],
): Float64Array[] {
  const week = tallies[0]?.sold.length ?? 0;
  const factors = tallies.map(() => new Float64Array(week).fill(1));
  for (const keys of families) {
    const pools = [...groupBy(tallies.keys(), (at) => keys[at]).values()].map((members) => {
      const [sold, expected] = [new Float64Array(week), new Float64Array(week)];
      for (const at of members) {
        const tally = tallies[at];
        let [all, exposure] = [0, 0];
        for (let day = 0; day < week; day++) {
          all += tally.sold[day];
          exposure += tally.days[day] * factors[at][day];
        }
        for (let day = 0; day < week && all > 0; day++) {
          sold[day] += tally.sold[day];
          expected[day] += (all * tally.days[day] * factors[at][day]) / exposure;
        }
      }
      let [misfit, size] = [0, 0];
      for (let day = 0; day < week; day++) {
        if (expected[day] > 0) misfit += (sold[day] - expected[day]) ** 2 / expected[day];
        size += expected[day];
      }
      return { members, sold, expected, misfit, size };
    });
    const telling = pools.filter(({ size }) => size >= week);
    const sumOver = (of: (pool: (typeof pools)[0]) => number): number =>
      telling.reduce((sum, pool) => sum + of(pool), 0);
    const pooled = varianceBeyondChance(
      sumOver(({ misfit }) => misfit),
      telling.length * (week - 1),
      sumOver(({ size }) => size),
    );
    for (const { members, sold, expected, misfit, size } of pools) {
      const variance = Math.max(pooled, size >= week ? varianceBeyondChance(misfit / 2, week - 1, size / 2) : 0);
      if (variance === 0) continue;
      for (const at of members) {
        const own = factors[at];
        for (let day = 0; day < week; day++) {
          own[day] = Math.max(LEAST_FACTOR, (own[day] * (1 + variance * sold[day])) / (1 + variance * expected[day]));
        }
        const mean = meanOf(own);
        for (let day = 0; day < week; day++) own[day] /= mean;
      }
    }
  }
  return factors;
}

/** Of the true factors, from Pearson's χ². Its cube root is nearly normal (Wilson and Hilferty, 1931). */
function varianceBeyondChance(misfit: number, freedom: number, size: number): number {
  const noise = 2 / (9 * freedom);
  return Math.cbrt(misfit / freedom) - 1 + noise > PROOF * Math.sqrt(noise) ? (misfit - freedom) / size : 0;
}
