// What is known of an item at an origin, with the season taken out: several plain estimates of its level, and the features
// by which the network weighs them. None of it looks past the origin.
import { groupBy } from '../../math/group-by.js';
import type { Panel, Track } from '../past/panel.js';
import { firstFrom } from '../past/stock-outs.js';

/** Of the exponential means, in weeks. The last is the mean of all. */
const HALF_LIVES = [1, 2.5, 6, 15, 40, Number.POSITIVE_INFINITY];
// These index the innermost loop, and the bundler puts only plain numbers in their place.
const MEANS = 6;
const SHORT = 1;
const MIDDLE = 2;
const LATELY = 3;
const LONG = 4;
const ALL = 5;
/** A ratio to the usual level is taken after this much is added to both, so that 0 has a logarithm. */
const CUSHION = 0.15;

/**
 * A view is the state of one item at one origin, as a row of numbers. First come its features: two for each mean but the
 * usual one, twelve of the item's own, and one for each of its families.
 */
export const FEATURES = 25;
/** Then each mean of the quantity, and each but the first of the orders, times their usual size (Croston, 1972). They are items in a period whose season is 1. */
export const ESTIMATES = 11;
export const SMOOTHED = 29;
export const MEAN_OF_ALL = 30;
/** Variance over mean of a period's error so far. */
export const DISPERSION = 36;
/** The quantity in which demand is counted, so that a negative binomial has about the right chance of 0. */
export const UNIT = 37;
/** The mean order of late, over the mean of all. */
export const SIZE_RATIO = 38;
export const VIEW = 39;

/** The sums that are carried from period to period: three for each half-life, and then these. */
const QUANTITY = 0;
const ORDERS = 6;
const EXPOSURE = 12;
const SQUARES = 18;
const ROOTS = 19;
const ECHO = 20;
const LAST_ERROR = 21;
const CHI = 22;
const SALES = 23;
const SEEN = 24;
const SUMS = 25;

/** By origin, how far a family's recent demand lay from its usual: two sums in turn, from which an item can be taken out. */
type Mood = Float32Array;

export class Viewer {
  readonly #panel: Panel;
  /** For a period in stock, and then for one out of stock, in which what was known ages only slowly. */
  readonly #decays: Float64Array;
  /** For each kind of family that is looked at, each track's. */
  readonly #moods: Mood[][];
  readonly #own: Mood;
  readonly #sums = new Float64Array(SUMS);
  /** A stock-out is guessed only once it has ended. Until then its zeros count, in these. */
  readonly #unaware = new Float64Array(SUMS);

  constructor(panel: Panel) {
    const { periods, weeks, tracks, families } = panel;
    this.#panel = panel;
    const lives = [...HALF_LIVES, ...HALF_LIVES.map((life) => Math.max(life, HALF_LIVES[MIDDLE]))];
    this.#decays = Float64Array.from(lives, (life) => 0.5 ** (weeks / life));
    this.#own = new Float32Array(2 * periods + 2);
    this.#moods = families
      .filter(({ name }) => name !== 'item' && name !== 'all')
      .map(({ keys }) => {
        const moods: Mood[] = new Array(tracks.length);
        for (const members of groupBy(tracks.keys(), (at) => keys[at]).values()) {
          const mood = new Float32Array(this.#own.length);
          for (const at of members) moods[at] = mood;
        }
        return moods;
      });
    for (let at = 0; at < tracks.length && this.#moods.length > 0; at++) this.#addMood(at);
  }

  /**
   * Writes the views at the rising `origins`, which lie after the item's first sale, from the row `row` on. An origin is
   * the first period not seen.
   */
  write(index: number, origins: readonly number[], views: Float32Array, row: number): void {
    const track = this.#panel.tracks[index];
    const { quantity, orders, seen, guessed, season, first } = track;
    const sums = this.#sums.fill(0);
    let known = sums;
    let lastSale = -1;
    let firstSale = -1;
    if (this.#moods.length > 0) this.#setMood(track);
    for (let period = first, next = 0; next < origins.length; period++) {
      const factor = season ? season[period] : 1;
      if (quantity[period] > 0) {
        known = sums;
        lastSale = period;
        if (firstSale < 0) firstSale = period;
      } else if (guessed && guessed[period] > 0) {
        if (known === sums) this.#unaware.set(sums);
        known = this.#unaware;
        this.#add(known, 0, 0, seen[period] + guessed[period], factor);
      }
      this.#add(sums, quantity[period], orders[period], seen[period], factor);
      if (origins[next] === period + 1) {
        this.#view(views, (row + next++) * VIEW, index, known, period + 1, firstSale, lastSale);
      }
    }
  }

  #add(sums: Float64Array, sold: number, ordered: number, seen: number, factor: number): void {
    const decays = this.#decays;
    // A peak counts for no more than a usual period, since the item's share in it is less sure.
    const weight = factor > 1 ? 1 / factor : 1;
    const quantity = weight * sold;
    const orders = weight * ordered;
    const exposure = weight * seen * factor;
    const slow = decays[LONG];
    const quick = decays[SHORT];
    // A first sale has no level to differ from, and is judged against half of itself.
    const level = (sums[QUANTITY + MIDDLE] + 0.1 * quantity) / (sums[EXPOSURE + MIDDLE] + 0.2 * exposure + 1e-9);
    const error = quantity - level * exposure;
    sums[SQUARES] = slow * sums[SQUARES] + error * error;
    sums[ROOTS] = slow * sums[ROOTS] + Math.sqrt(quantity * orders);
    sums[ECHO] = slow * sums[ECHO] + error * sums[LAST_ERROR];
    sums[LAST_ERROR] = quick * sums[LAST_ERROR] + (1 - quick) * error;
    sums[CHI] = decays[MIDDLE] * sums[CHI] + error * error;
    sums[SALES] = slow * sums[SALES] + Math.sign(quantity);
    sums[SEEN] = slow * sums[SEEN] + Math.sign(seen);
    for (let at = 0, from = seen > 0 ? 0 : MEANS; at < MEANS; at++) {
      const decay = decays[from + at];
      sums[QUANTITY + at] = decay * sums[QUANTITY + at] + quantity;
      sums[ORDERS + at] = decay * sums[ORDERS + at] + orders;
      sums[EXPOSURE + at] = decay * sums[EXPOSURE + at] + exposure;
    }
  }

  #view(
    views: Float32Array,
    start: number,
    index: number,
    sums: Float64Array,
    origin: number,
    firstSale: number,
    lastSale: number,
  ): void {
    const { weeks, tracks, stepsPerPeriod, periodOf } = this.#panel;
    const { seen, guessed, item } = tracks[index];
    const size = sums[QUANTITY + LONG] / sums[ORDERS + LONG];
    const usualOrders = sums[ORDERS + LONG] / Math.max(1e-9, sums[EXPOSURE + LONG]);
    const usual = size * usualOrders;
    let next = start;
    for (let at = 0; at < MEANS; at++) {
      const exposure = Math.max(1e-9, sums[EXPOSURE + at]);
      const quantity = sums[QUANTITY + at] / exposure;
      const orders = sums[ORDERS + at] / exposure;
      views[start + FEATURES + at] = quantity;
      if (at > 0) views[start + FEATURES + MEANS + at - 1] = orders * size;
      if (at === LONG) continue;
      views[next++] = Math.log(quantity / usual + CUSHION);
      views[next++] = Math.log(orders / usualOrders + CUSHION);
    }
    const dispersion = Math.max(sums[SQUARES] / sums[QUANTITY + LONG], 1e-3 * usual);
    const saleShare = Math.min(0.95, sums[SALES] / sums[SEEN]);
    const lump = Math.min(size, usual / -Math.log1p(-saleShare));
    const unit = Math.max(Math.min(1, size), Math.min((0.8 * lump * lump) / dispersion, dispersion / 2));
    let quiet = 0;
    for (let at = lastSale + 1; at < origin; at++) quiet += seen[at] + (guessed ? guessed[at] : 0);
    if (stepsPerPeriod > 1) {
      const { day } = item.history;
      const end = firstFrom(periodOf, lastSale + 1);
      quiet += (end - 1 - day[firstFrom(day, end) - 1]) / stepsPerPeriod;
    }
    const age = (origin - firstSale) * weeks;
    views[next++] = Math.log(usualOrders + 0.01);
    views[next++] = Math.log(usual / dispersion + 0.01);
    views[next++] = Math.log1p(dispersion);
    views[next++] = Math.log(dispersion / unit + CUSHION);
    views[next++] = Math.log((size * sums[ORDERS + LONG] * sums[ORDERS + LONG]) / (sums[ROOTS] * sums[ROOTS]));
    views[next++] = sums[ECHO] / (sums[SQUARES] + 1e-9);
    views[next++] = Math.log((sums[CHI] + dispersion) / (sums[QUANTITY + MIDDLE] + 1) / dispersion + CUSHION);
    views[next++] = Math.log1p(quiet * weeks);
    views[next++] = Math.log1p(quiet * usualOrders);
    // An item that was there from the start may be of any age.
    views[next++] = firstSale > 0 ? 1 / Math.sqrt(age) : 0;
    views[next++] = 1 / Math.sqrt(sums[ORDERS + ALL]);
    views[next++] = 1 - Math.min(1, seen[origin - 1] + (guessed ? guessed[origin - 1] : 0));
    for (const moods of this.#moods) {
      const recent = moods[index][2 * origin] - this.#own[2 * origin];
      const expected = moods[index][2 * origin + 1] - this.#own[2 * origin + 1];
      views[next++] = Math.log((Math.max(0, recent) + 3) / (Math.max(0, expected) + 3));
    }
    const lately = (sums[QUANTITY + LATELY] + 5 * size) / (sums[ORDERS + LATELY] + 5);
    views[start + DISPERSION] = dispersion;
    views[start + UNIT] = unit;
    views[start + SIZE_RATIO] = (lately * sums[ORDERS + ALL]) / sums[QUANTITY + ALL];
  }

  #addMood(index: number): void {
    const track = this.#panel.tracks[index];
    const own = this.#setMood(track);
    for (const moods of this.#moods) {
      const mood = moods[index];
      for (let at = 2 * track.first + 2; at < own.length; at++) mood[at] += own[at];
    }
  }

  /** Each item counts for as many orders as its demand is worth. */
  #setMood({ quantity, orders, seen, season, first }: Track): Mood {
    const own = this.#own;
    const quick = this.#decays[SHORT];
    const slow = this.#decays[LATELY];
    let lately = 0;
    let latelySeen = 0;
    let sold = 0;
    let ordered = 0;
    let exposure = 0;
    for (let period = first; period < quantity.length; period++) {
      const open = season ? seen[period] * season[period] : seen[period];
      lately = quick * lately + quantity[period];
      latelySeen = quick * latelySeen + open;
      sold = slow * sold + quantity[period];
      ordered = slow * ordered + orders[period];
      exposure = slow * exposure + open;
      own[2 * period + 2] = (ordered * lately) / (sold + 1e-9);
      own[2 * period + 3] = (ordered * latelySeen) / (exposure + 1e-9);
    }
    return own;
  }
}
