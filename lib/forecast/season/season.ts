// The time of year. The common season is all items' demand, over their levels, at the same time of other years. Each kind
// of family then departs from it, as far as such departures foretold the year that was left out. A family whose own years
// agree beyond doubt follows them.
import { groupBy } from '../../math/group-by.js';
import { meanOf, sumOf } from '../../math/sums.js';
import type { Panel } from '../past/panel.js';
import { addDeepSeasons } from './deep.js';
import { setExpected } from './levels.js';
import { type Common, Pool } from './pool.js';
import { LEAST_OVERLAP_WEEKS, Trial } from './trust.js';

/** The expected orders that it takes to believe half of what a family's own years say. */
const OWN_PRIOR = 2;
/** Squared standard errors that a season must pass: that of many families together, and one family's own. */
const LEAST_Z_SQUARED = { pooled: 6, own: 16 };
/** A holiday that once fell a week apart keeps this share of the trust in its three weeks. */
const SHARPNESS = 0.6;
/** The families of one kind on which its departures are tried. */
const MOST_TRIED = 600;
/** A family's own season must show in so many periods of its items. */
const LEAST_WITNESSES = 6;
const SEASONS_IN_BUFFER = 256;
const LEAST_FACTOR = 0.02;

export function hasYears({ periods, periodsInYear, weeks }: Panel): boolean {
  return periods >= periodsInYear + LEAST_OVERLAP_WEEKS / weeks;
}

/** Sets each track's `season`, where it has one. */
export function addSeasons(panel: Panel): void {
  if (!hasYears(panel)) return;
  const seasons = new Seasons(panel);
  const kinds = panel.families.filter(({ name }) => name !== 'all');
  for (const { keys } of kinds.reverse()) seasons.depart([...groupBy(keys.keys(), (at) => keys[at]).values()]);
  seasons.finish();
  addDeepSeasons(panel);
}

/** Until `finish`, a track's `season` is its departure from the common one. */
class Seasons {
  readonly #panel: Panel;
  readonly #pool: Pool;
  readonly #weights: Float64Array;
  readonly #usual: Float32Array[];
  readonly #common: Common;
  readonly #season: Float64Array;
  /** For the family at hand, by period: what its members' seasons are to be multiplied by, and room for working. */
  readonly #factors: Float64Array;
  readonly #shares: Float64Array[];
  #spare = new Float32Array();

  constructor(panel: Panel) {
    const { tracks, periods, periodsInYear, weeks } = panel;
    const length = periods + Math.round(periodsInYear);
    const cells = new Float32Array(periods * tracks.length);
    const pool = new Pool(panel);
    this.#panel = panel;
    this.#pool = pool;
    this.#usual = tracks.map((_, at) => cells.subarray(at * periods, (at + 1) * periods));
    this.#weights = Float64Array.from(tracks, (track, at) => setExpected(track, panel, undefined, this.#usual[at]));
    this.#factors = new Float64Array(length).fill(1);
    this.#shares = [0, 1, 2].map(() => new Float64Array(length));

    const all = [...tracks.keys()];
    this.#gather(all);
    let trust = 0;
    for (const width of new Set([pool.broad, Math.round(1 / weeks), 0])) {
      trust = this.#follow(
        all,
        width,
        LEAST_Z_SQUARED.pooled,
        width === 0 && weeks === 1 && tracks.length > 1 ? SHARPNESS * trust : 0,
      );
    }
    this.#season = this.#factors.slice();
    const real = pool.sold.values.map((sold, at) => (sold + OWN_PRIOR) / (pool.usual.values[at] + OWN_PRIOR));
    const middle = meanOf(real.map(Math.log));
    const logOf = (factor: number): number => Math.log(factor) - middle;
    const isFlat = this.#season.every((factor) => factor === 1);
    this.#common = { real: real.map(logOf), foretold: this.#season.map((factor) => (isFlat ? 0 : logOf(factor))) };
    if (tracks.length === 1) return;
    for (const at of all) this.#weights[at] = setExpected(tracks[at], panel, real, this.#usual[at]);
  }

  /** Adds the departures of one kind of family. */
  depart(families: number[][]): void {
    const { tracks } = this.#panel;
    const [pool, factors] = [this.#pool, this.#factors];
    const [shares] = this.#shares;
    const [ofPower, ofWeek, ofBroad] = this.#trusts(families);
    const { foretold } = this.#common;
    for (const members of families) {
      this.#gather(members);
      let isChanged = ofPower + ofWeek + ofBroad > 0;
      factors.fill(1);
      if (isChanged) {
        const power = pool.power(this.#common, shares);
        for (let at = 0; at < factors.length; at++) factors[at] = Math.exp(ofPower * power[at] * foretold[at]);
        if (ofWeek > 0) addDeparture(factors, ofWeek, pool.week(shares));
        if (ofBroad > 0) addDeparture(factors, ofBroad, pool.shape(shares));
        const { values } = pool.expected;
        for (let at = 0; at < values.length; at++) values[at] *= factors[at];
      }
      const hasShape = this.#follow(members, pool.broad, LEAST_Z_SQUARED.own) > 0;
      // One item's single weeks only sharpen a shape that it has been shown to have.
      const hasWeeks = (hasShape || members.length > 1) && this.#follow(members, 0, LEAST_Z_SQUARED.own) > 0;
      isChanged ||= hasShape || hasWeeks;
      if (!isChanged) continue;
      for (const member of members) {
        tracks[member].season ??= this.#newSeason();
        const season = tracks[member].season;
        for (let at = 0; at < season.length; at++) season[at] *= factors[at];
      }
    }
  }

  finish(): void {
    const common = Float32Array.from(this.#season);
    if (common.every((factor) => factor === 1)) return;
    for (const track of this.#panel.tracks) {
      const own = track.season;
      if (own) for (let at = 0; at < own.length; at++) own[at] = Math.max(LEAST_FACTOR, own[at] * common[at]);
      else track.season = common;
    }
  }

  /** All 1. Some share a buffer, which would otherwise take a third as much memory as its numbers. */
  #newSeason(): Float32Array {
    const { length } = this.#factors;
    if (this.#spare.length === 0) this.#spare = new Float32Array(SEASONS_IN_BUFFER * length).fill(1);
    const season = this.#spare.subarray(0, length);
    this.#spare = this.#spare.subarray(length);
    return season;
  }

  /** In each of the three departures. Each is tried on what those before it left. */
  #trusts(families: number[][]): number[] {
    const pool = this.#pool;
    const { real } = this.#common;
    const stride = Math.ceil(families.length / MOST_TRIED);
    const tried = families.flatMap((members, at) => {
      if (at % stride > 0) return [];
      this.#gather(members);
      const [shares] = this.#shares;
      const felt = pool.power(this.#common, shares).slice();
      for (let at = 0; at < real.length; at++) felt[at] *= real[at];
      const ways = [felt, pool.week(shares).slice(), pool.shape(shares).slice()];
      return { sold: pool.sold.values.slice(), expected: pool.expected.values.slice(), ways };
    });
    return [0, 0, pool.broad].map((width, way) => {
      const trial = new Trial();
      for (const { sold, expected, ways } of tried) {
        pool.sold.values.set(sold);
        pool.expected.values.set(expected);
        pool.sold.settle();
        pool.expected.settle();
        trial.add(ways[way], sold, way < 2 ? pool.levelled(pool.expected) : expected);
      }
      const trust = trial.trust(LEAST_Z_SQUARED.pooled, width, this.#panel.weeks);
      for (const { expected, ways } of tried) addDeparture(expected, trust, ways[way]);
      return trust;
    });
  }

  /** Moves `#factors` towards the family's own other years, as far as they are trusted, and returns that trust. */
  #follow(members: number[], width: number, proof: number, least = 0): number {
    const { tracks, periods, periodsInYear, weeks } = this.#panel;
    const [pool, factors] = [this.#pool, this.#factors];
    const [sold, usual, expected] = [pool.sold.values, pool.usual.values, pool.expected.values];
    const surplus = pool.surplus(width, OWN_PRIOR, this.#shares[0]);
    const departures = this.#shares[1];
    for (let at = 0; at < periods; at++) {
      departures[at] = surplus[at] !== 0 && expected[at] > 0 ? ((1 + surplus[at]) * usual[at]) / expected[at] - 1 : 0;
    }
    const trial = new Trial().add(departures, sold, expected);
    const isWitnessed = members.length * trial.witnesses >= LEAST_WITNESSES;
    const trust = Math.max(least, isWitnessed ? trial.trust(proof, width, weeks) : 0);
    const isAll = members.length === tracks.length;
    if (trust === 0 && !isAll) return 0;
    // The coming year has one more year to go by than those that were left out had (Spearman and Brown, 1910).
    const more = periods / Math.max(periodsInYear, periods - periodsInYear);
    const coming = trust < 1 ? (more * trust) / (1 + (more - 1) * trust) : trust;
    const [known, sizes] = [this.#shares[2].fill(0), members.map((member) => meanOf(this.#usual[member]))];
    const all = sumOf(sizes);
    let flat = 0;
    for (const [index, member] of members.entries()) {
      const { season } = tracks[member];
      if (season) for (let at = 0, share = sizes[index] / all; at < known.length; at++) known[at] += share * season[at];
      else flat += sizes[index] / all;
    }
    for (let at = 0; at < factors.length; at++) {
      if (surplus[at] === 0) continue;
      const departure = (1 + surplus[at]) / ((known[at] + flat) * factors[at]) - 1;
      // What all items did in a week that has been seen only once cannot be tried, but may stand far out of the noise.
      const isUntried = isAll && at >= periodsInYear && at < 2 * periodsInYear && at >= periods;
      const standing = isUntried ? 1 - (LEAST_Z_SQUARED.own * trial.noise) / departure ** 2 || 0 : 0;
      const factor = Math.max(LEAST_FACTOR, 1 + Math.max(at < periods ? trust : coming, standing) * departure);
      factors[at] *= factor;
      if (at < periods) expected[at] *= factor;
    }
    return trust;
  }

  #gather(members: number[]): void {
    const pool = this.#pool;
    for (const { values } of [pool.sold, pool.usual, pool.expected]) values.fill(0);
    this.#addAll(members);
    pool.sold.settle();
    pool.usual.settle();
  }

  /** Apart, since V8 compiles the first long loop before it has seen what follows, and would then give up at each call. */
  #addAll(members: number[]): void {
    for (const at of members) this.#pool.add(this.#panel.tracks[at], this.#weights[at], this.#usual[at]);
  }
}

function addDeparture(factors: Float64Array, trust: number, shares: Float64Array): void {
  for (let at = 0; at < factors.length; at++) factors[at] *= Math.max(LEAST_FACTOR, 1 + trust * shares[at]);
}
