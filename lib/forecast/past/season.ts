// The time of year. A period's ratio is its demand over the item's level in the year round it. Its season is that ratio at
// the same time of other years, pooled over all items, and then over ever smaller families for what is left. Each is
// trusted as far as the other years foretold the year that was left out.
import { groupBy } from '../../math/group-by.js';
import { meanOf, sumOf } from '../../math/sums.js';
import { zeros } from '../../math/zeros.js';
import type { Panel, Track } from './panel.js';

/** Two years must overlap by so many weeks for one to be tried on the other. */
export const LEAST_OVERLAP_WEEKS = 8;
/** The weeks on each side that are averaged: first for the broad shape, and then for single weeks such as a holiday. */
const WIDTHS = [4, 0];
/** How many expected orders it takes to believe half of a ratio. The one that foretells best is used. */
const PRIORS = [2, 8, 32, 128];
/** The variance that a period's ratio has however much is sold, so that a few best sellers do not decide alone. */
const RATIO_VARIANCE = 0.1;
/** Squared standard errors that a season must pass: that of all families together, and one family's departure from it. */
const PROOF = { pooled: 6, own: 16 };

const LEAST_FACTOR = 0.02;

/** Sums for the weighted regression, through 0, of a period's ratio on that of other years. */
interface Fit {
  xx: number;
  xy: number;
  yy: number;
  count: number;
}

export function hasYears({ periods, periodsInYear, weeks }: Panel): boolean {
  return periods >= periodsInYear + LEAST_OVERLAP_WEEKS / weeks;
}

/** Sets each track's `season`, where it has one. */
export function addSeasons(panel: Panel): void {
  if (!hasYears(panel)) return;
  const { tracks, families, periods, periodsInYear, weeks } = panel;
  const cells = new Float32Array(2 * periods * tracks.length);
  const terms = tracks.map((_, at) => ({
    weight: cells.subarray(2 * at * periods, (2 * at + 1) * periods),
    level: cells.subarray((2 * at + 1) * periods, (2 * at + 2) * periods),
  }));
  for (const [at, track] of tracks.entries()) setTerms(track, terms[at], Math.round(periodsInYear));
  let common: Float32Array | undefined;
  for (const { name, keys } of families) {
    const pools = [...groupBy(tracks.keys(), (at) => keys[at]).values()];
    const widths = new Set(WIDTHS.map((width) => Math.round(width / weeks)));
    if (common) addLoadings(panel, terms, pools, common);
    for (const width of widths) new Pass(panel, terms, width).run(pools);
    if (name !== 'all' || !tracks[0]?.season) continue;
    for (const [at, track] of tracks.entries()) setTerms(track, terms[at], Math.round(periodsInYear));
    const mean = meanOf(tracks[0].season);
    common = tracks[0].season.map((factor) => Math.log(factor / mean));
  }
}

/**
 * Some families feel the common season more than others: theirs is the common one to a power. `common` is its logarithm.
 * How far the powers differ shows in how well a family's years agree.
 */
function addLoadings(
  { tracks, periods, periodsInYear }: Panel,
  terms: Terms[],
  pools: number[][],
  common: Float32Array,
): void {
  const years = Math.ceil(periods / periodsInYear);
  const yearOf = Uint8Array.from({ length: periods }, (_, at) => (periods - 1 - at) / periodsInYear);
  let [agreed, pairs, squares, own, all] = [0, 0, 0, 0, 0];
  const sums = pools.map((members) => {
    // By year, a Poisson regression's score and information.
    const [scores, information] = [zeros(years), zeros(years)];
    for (const member of members) addScores(tracks[member], terms[member], common, yearOf, scores, information);
    const [score, known] = [sumOf(scores), sumOf(information)];
    // A large family is still only one witness.
    const share = 1 / (1 + known) ** 2;
    for (let year = 0; year < years; year++) {
      agreed += share * scores[year] * (score - scores[year]);
      pairs += share * information[year] * (known - information[year]);
      squares += share * scores[year] ** 2;
      own += share * information[year] ** 2;
      all += share * information[year];
    }
    return { scores, information, score, known };
  });
  const variance = agreed / pairs;
  const noise = Math.max(1, (squares - variance * own) / all);
  if (!(variance > 0)) return;
  const factors = zeros(common.length);
  for (const [pool, { scores, information, score, known }] of sums.entries()) {
    // A past year's power comes from the others.
    const powerOf = (left: number, leftKnown: number): number =>
      Math.max(-1, Math.min(1, (score - left) / (known - leftKnown + noise / variance)));
    for (let at = 0; at < common.length; at++) {
      const power = at < periods ? powerOf(scores[yearOf[at]], information[yearOf[at]]) : powerOf(0, 0);
      factors[at] = Math.exp(power * common[at]);
    }
    for (const member of pools[pool]) {
      const season = tracks[member].season as Float32Array;
      for (let at = 0; at < season.length; at++) season[at] *= factors[at];
    }
  }
}

function addScores(
  track: Track,
  { weight, level }: Terms,
  common: Float32Array,
  yearOf: Uint8Array,
  scores: Float64Array,
  information: Float64Array,
): void {
  const { quantity, seen, first } = track;
  const season = track.season as Float32Array;
  for (let at = first; at < quantity.length; at++) {
    const expected = level[at] * seen[at] * season[at];
    const weighted = weight[at] * common[at];
    scores[yearOf[at]] += weighted * (quantity[at] - expected);
    information[yearOf[at]] += weighted * expected * common[at];
  }
}

interface Terms {
  /** What makes demand vary as a Poisson count does. 0 for an item with less than a year. */
  weight: Float32Array;
  level: Float32Array;
}

function setTerms({ quantity, seen, season, first }: Track, { weight, level }: Terms, year: number): void {
  const periods = quantity.length;
  if (periods - first < year) return;
  let [jumps, both, sold, exposure] = [0, 0, 0, 0];
  for (let at = first + 1; at < periods; at++) {
    if (seen[at] < 0.5 || seen[at - 1] < 0.5) continue;
    const [now, before] = [seen[at] * (season ? season[at] : 1), seen[at - 1] * (season ? season[at - 1] : 1)];
    jumps += (quantity[at] * before - quantity[at - 1] * now) ** 2 / (now * before);
    both += quantity[at] + quantity[at - 1];
  }
  if (both === 0) return;
  for (let at = first, from = first, to = first; at < periods; at++) {
    // The year round the period, moved to lie within the item's life.
    const start = Math.max(first, Math.min(periods - year, at - (year >> 1)));
    for (; to < start + year; to++) {
      sold += quantity[to];
      exposure += seen[to] * (season ? season[to] : 1);
    }
    for (; from < start; from++) {
      sold -= quantity[from];
      exposure -= seen[from] * (season ? season[from] : 1);
    }
    const isKnown = exposure > year / 4 && sold > 1e-6;
    level[at] = isKnown ? sold / exposure : 0;
    weight[at] = isKnown ? 1 / (jumps / both + RATIO_VARIANCE * level[at]) : 0;
  }
}

/** One width, for one kind of family. */
class Pass {
  readonly #panel: Panel;
  readonly #terms: Terms[];
  readonly #width: number;
  /** Of the periods that are averaged, by their distance. */
  readonly #shares: Float64Array;
  /** For the family at hand, by period: what was sold and expected then, smoothed, and in other years. */
  readonly #sold: Float64Array;
  readonly #expected: Float64Array;
  readonly #nearSurplus: Float64Array;
  readonly #nearExpected: Float64Array;
  readonly #otherSurplus: Float64Array;
  readonly #otherExpected: Float64Array;

  constructor(panel: Panel, terms: Terms[], width: number) {
    const { periods, periodsInYear } = panel;
    this.#panel = panel;
    this.#terms = terms;
    this.#width = width;
    this.#shares = Float64Array.from({ length: width + 1 }, (_, apart) => 1 - apart / (width + 1));
    [this.#sold, this.#expected, this.#nearSurplus, this.#nearExpected] = [0, 1, 2, 3].map(
      () => new Float64Array(periods),
    );
    [this.#otherSurplus, this.#otherExpected] = [0, 1].map(() => new Float64Array(periods + Math.round(periodsInYear)));
  }

  run(pools: number[][]): void {
    const fits = pools.map((members) => {
      this.#gather(members);
      return PRIORS.map((prior) => this.#fit(prior));
    });
    const totals = PRIORS.map((_, at) => {
      const total = { xx: 0, xy: 0, yy: 0, count: 0 };
      for (const own of fits) for (const key of ['xx', 'xy', 'yy', 'count'] as const) total[key] += own[at][key];
      return total;
    });
    const gains = totals.map(({ xx, xy }) => {
      const slope = Math.max(0, Math.min(1, xy / xx || 0));
      return slope * (2 * xy - slope * xx);
    });
    const best = gains.indexOf(Math.max(...gains));
    const pooled = this.#trust(totals[best], 0, PROOF.pooled);

    for (const [at, members] of pools.entries()) {
      const own = pools.length > 1 ? this.#trust(fits[at][best], pooled, PROOF.own) : pooled;
      if (own > 0) this.#apply(members, PRIORS[best], own);
    }
  }

  /** The slope, which leaves `usual` only as far as chance cannot explain (James and Stein, 1961). */
  #trust({ xx, xy, yy, count }: Fit, usual: number, proof: number): number {
    if (count < LEAST_OVERLAP_WEEKS / this.#panel.weeks || !(xx > 0)) return usual;
    const slope = xy / xx;
    // Each pair of years is met from both sides, and neighbours share their errors.
    const variance = ((2 + this.#width) * Math.max(0, yy - slope * xy)) / count / xx;
    const doubt = variance / (slope - usual) ** 2;
    const moved = doubt * proof < 1 ? (slope - usual) * (1 - doubt) : 0;
    return Math.max(0, Math.min(1.2, usual + moved));
  }

  #gather(members: number[]): void {
    const { periods, periodsInYear, tracks } = this.#panel;
    const [sold, expected, width] = [this.#sold.fill(0), this.#expected.fill(0), this.#width];
    for (const member of members) {
      const { quantity, seen, season, first } = tracks[member];
      const { weight, level } = this.#terms[member];
      for (let at = first; at < periods; at++) {
        sold[at] += weight[at] * quantity[at];
        expected[at] += weight[at] * level[at] * seen[at] * (season ? season[at] : 1);
      }
    }
    const [nearSurplus, nearExpected, shares] = [this.#nearSurplus, this.#nearExpected, this.#shares];
    for (let at = 0; at < periods; at++) {
      let surplus = 0;
      let usual = 0;
      for (let near = Math.max(0, at - width), last = Math.min(periods - 1, at + width); near <= last; near++) {
        const share = shares[Math.abs(near - at)];
        surplus += share * (sold[near] - expected[near]);
        usual += share * expected[near];
      }
      nearSurplus[at] = surplus;
      nearExpected[at] = usual;
    }
    const [otherSurplus, otherExpected] = [this.#otherSurplus.fill(0), this.#otherExpected.fill(0)];
    for (let years = 1; Math.round(years * periodsInYear) < otherSurplus.length; years++) {
      const lag = Math.round(years * periodsInYear);
      for (let at = lag; at < otherSurplus.length; at++) {
        otherSurplus[at] += nearSurplus[at - lag];
        otherExpected[at] += nearExpected[at - lag];
        if (at >= periods) continue;
        otherSurplus[at - lag] += nearSurplus[at];
        otherExpected[at - lag] += nearExpected[at];
      }
    }
  }

  #fit(prior: number): Fit {
    const [sold, expected, surplus, other] = [this.#sold, this.#expected, this.#otherSurplus, this.#otherExpected];
    let [xx, xy, yy, count] = [0, 0, 0, 0];
    for (let at = 0; at < sold.length; at++) {
      if (!(expected[at] > 0 && other[at] > 0)) continue;
      const x = surplus[at] / (other[at] + prior);
      const y = sold[at] / expected[at] - 1;
      const weight = expected[at] / (1 + expected[at] / PRIORS[PRIORS.length - 1]);
      xx += weight * x * x;
      xy += weight * x * y;
      yy += weight * y * y;
      count++;
    }
    return { xx, xy, yy, count };
  }

  #apply(members: number[], prior: number, trust: number): void {
    this.#gather(members);
    const [surplus, other] = [this.#otherSurplus, this.#otherExpected];
    // The coming year has one more year to go by than those that were left out had (Spearman and Brown, 1910).
    const { periods, periodsInYear } = this.#panel;
    const more = periods / Math.max(periodsInYear, periods - periodsInYear);
    const coming = trust < 1 ? (more * trust) / (1 + (more - 1) * trust) : trust;
    for (let at = 0; at < surplus.length; at++)
      surplus[at] = 1 + ((at < periods ? trust : coming) * surplus[at]) / (other[at] + prior);
    for (const member of members) {
      const track = this.#panel.tracks[member];
      const season = track.season ?? new Float32Array(surplus.length).fill(1);
      for (let at = 0; at < season.length; at++) season[at] = Math.max(LEAST_FACTOR, season[at] * surplus[at]);
      track.season = season;
    }
  }
}
