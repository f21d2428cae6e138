// What is known of an item at an origin, with the season taken out: several plain estimates of its level, and the features
// by which the network weighs them. None of it looks past the origin.
import { groupBy } from '../../math/group-by.js';
import type { Panel, Track } from '../past/panel.js';

/** Of the exponential means, in weeks. The last is the mean of all. */
const HALF_LIVES = [1, 2.5, 6, 15, 40, Number.POSITIVE_INFINITY];
// These index the innermost loop, and the bundler puts only plain numbers in their place.
const MEANS = 6;
const SHORT = 1;
const MIDDLE = 2;
const LONG = 4;
const ALL = 5;
/** Each mean of the quantity, and each but the first of the orders, times their usual size (Croston, 1972). */
export const ESTIMATES = 2 * MEANS - 1;
export const MEAN_OF_ALL = ALL;
/** Two for each mean but the usual one, twelve of the item's own, and one for each of its families. */
export const FEATURES = 2 * (MEANS - 1) + 12 + 3;
/** A ratio to the usual level is taken after this much is added to both, so that 0 has a logarithm. */
const CUSHION = 0.15;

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

/** The state of one item at one origin. */
export interface View {
  features: Float32Array;
  /** Items in a period whose season is 1. */
  estimates: Float32Array;
  /** Variance over mean of a period's error so far. */
  dispersion: number;
  /** The quantity in which demand is counted, so that a negative binomial has about the right chance of 0. */
  unit: number;
  /** The mean order of late, over the mean of all. */
  sizeRatio: number;
}

/** By period, how far a family's recent demand lay from its usual, as two sums from which an item can be taken out. */
interface Mood {
  recent: Float32Array;
  usual: Float32Array;
}

export class Viewer {
  readonly #panel: Panel;
  readonly #decays: Float64Array;

  /** For each kind of family that is looked at, each track's. */
  readonly #moods: Mood[][];
  readonly #own: Mood;

  constructor(panel: Panel) {
    const { periods, weeks, tracks, families } = panel;
    this.#panel = panel;

    this.#decays = Float64Array.from(HALF_LIVES, (life) => 0.5 ** (weeks / life));
    const moodOf = (): Mood => ({ recent: new Float32Array(periods + 1), usual: new Float32Array(periods + 1) });
    this.#own = moodOf();
    this.#moods = families
      .filter(({ name }) => name !== 'item' && name !== 'all')
      .map(({ keys }) => {
        const moods: Mood[] = [];
        for (const members of groupBy(tracks.keys(), (at) => keys[at]).values()) {
          const mood = moodOf();
          for (const at of members) moods[at] = mood;
        }
        return moods;
      });
    for (const [at, track] of this.#moods.length > 0 ? tracks.entries() : []) {
      const { recent, usual } = this.#moodOf(track);
      for (const moods of this.#moods) {
        const mood = moods[at];
        for (let period = track.first; period <= periods; period++) {
          mood.recent[period] += recent[period];
          mood.usual[period] += usual[period];
        }
      }
    }
  }

  /** At each of the rising `origins`, which lie after the item's first sale. An origin is the first period not seen. */
  viewsOf(index: number, origins: readonly number[]): View[] {
    const track = this.#panel.tracks[index];
    const { quantity, orders, seen, guessed, season, first } = track;
    const views: View[] = [];
    const sums = new Float64Array(SUMS);
    // A stock-out is guessed only once it has ended. Until then its zeros count, in these.
    let unaware: Float64Array | undefined;
    let lastSale = -1;
    let firstSale = -1;
    if (this.#moods.length > 0) this.#moodOf(track);
    for (let period = first; views.length < origins.length; period++) {
      const factor = season ? season[period] : 1;
      if (quantity[period] > 0) {
        unaware = undefined;
        lastSale = period;
        if (firstSale < 0) firstSale = period;
      } else if (guessed && guessed[period] > 0) {
        unaware ??= sums.slice();
        this.#add(unaware, 0, 0, seen[period] + guessed[period], factor);
      }
      this.#add(sums, quantity[period], orders[period], seen[period], factor);
      if (origins[views.length] === period + 1) {
        views.push(this.#view(index, unaware ?? sums, period + 1, firstSale, lastSale));
      }
    }
    return views;
  }

  #add(sums: Float64Array, sold: number, ordered: number, seen: number, factor: number): void {
    const decays = this.#decays;
    // A peak counts for no more than a usual period, since the item's share in it is less sure.
    const weight = 1 / Math.max(1, factor);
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
    sums[SALES] = slow * sums[SALES] + (quantity > 0 ? 1 : 0);
    sums[SEEN] = slow * sums[SEEN] + (seen > 0 ? 1 : 0);
    for (let at = 0; at < MEANS; at++) {
      // While the item is out of stock, what was known ages only slowly.
      const decay = seen > 0 ? decays[at] : Math.max(decays[at], decays[MIDDLE]);
      sums[QUANTITY + at] = decay * sums[QUANTITY + at] + quantity;
      sums[ORDERS + at] = decay * sums[ORDERS + at] + orders;
      sums[EXPOSURE + at] = decay * sums[EXPOSURE + at] + exposure;
    }
  }

  #view(index: number, sums: Float64Array, origin: number, firstSale: number, lastSale: number): View {
    const { weeks, tracks, stepsPerPeriod, periodOf } = this.#panel;
    const { seen, guessed, item } = tracks[index];
    const cells = new Float32Array(FEATURES + ESTIMATES);
    const [features, estimates] = [cells.subarray(0, FEATURES), cells.subarray(FEATURES)];
    const rateOf = (sum: number, at: number): number => sums[sum + at] / Math.max(1e-9, sums[EXPOSURE + at]);
    const size = sums[QUANTITY + LONG] / sums[ORDERS + LONG];
    const [usual, usualOrders] = [rateOf(QUANTITY, LONG), rateOf(ORDERS, LONG)];
    let next = 0;
    for (let at = 0; at < MEANS; at++) {
      estimates[at] = rateOf(QUANTITY, at);
      if (at > 0) estimates[MEANS + at - 1] = rateOf(ORDERS, at) * size;
      if (at === LONG) continue;
      features[next++] = Math.log(estimates[at] / usual + CUSHION);
      features[next++] = Math.log(rateOf(ORDERS, at) / usualOrders + CUSHION);
    }
    const dispersion = Math.max(sums[SQUARES] / sums[QUANTITY + LONG], 1e-3 * usual);
    const saleShare = Math.min(0.95, sums[SALES] / sums[SEEN]);
    const lump = Math.min(size, usual / -Math.log1p(-saleShare));
    const unit = Math.max(Math.min(1, size), Math.min((0.8 * lump * lump) / dispersion, dispersion / 2));
    let quiet = 0;
    for (let at = lastSale + 1; at < origin; at++) quiet += seen[at] + (guessed ? guessed[at] : 0);
    if (stepsPerPeriod > 1) {
      const { day } = item.history;
      let [low, high] = [0, day.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (periodOf[day[middle]] < origin) low = middle;
        else high = middle - 1;
      }
      for (let step = day[low] + 1; periodOf[step] === lastSale; step++) quiet += 1 / stepsPerPeriod;
    }
    const age = (origin - firstSale) * weeks;
    features[next++] = Math.log(usualOrders + 0.01);
    features[next++] = Math.log(usual / dispersion + 0.01);
    features[next++] = Math.log1p(dispersion);
    features[next++] = Math.log(dispersion / unit + CUSHION);
    features[next++] = Math.log((size * sums[ORDERS + LONG] ** 2) / sums[ROOTS] ** 2);
    features[next++] = sums[ECHO] / (sums[SQUARES] + 1e-9);
    features[next++] = Math.log((sums[CHI] + dispersion) / (sums[QUANTITY + MIDDLE] + 1) / dispersion + CUSHION);
    features[next++] = Math.log1p(quiet * weeks);
    features[next++] = Math.log1p(quiet * usualOrders);
    // An item that was there from the start may be of any age.
    features[next++] = firstSale > 0 ? 1 / Math.sqrt(age) : 0;
    features[next++] = 1 / Math.sqrt(sums[ORDERS + ALL]);
    features[next++] = 1 - Math.min(1, seen[origin - 1] + (guessed ? guessed[origin - 1] : 0));

    for (const moods of this.#moods) {
      const { recent, usual } = moods[index];
      const own = this.#own;
      features[next++] = Math.log(
        (Math.max(0, recent[origin] - own.recent[origin]) + 3) / (Math.max(0, usual[origin] - own.usual[origin]) + 3),
      );
    }

    const lately = (sums[QUANTITY + 3] + 5 * size) / (sums[ORDERS + 3] + 5);
    return { features, estimates, dispersion, unit, sizeRatio: (lately * sums[ORDERS + ALL]) / sums[QUANTITY + ALL] };
  }

  /** Each item counts for about as many orders as its demand is worth, up to a few. */
  #moodOf({ quantity, orders, seen, season, first }: Track): Mood {
    const { recent, usual } = this.#own;
    const [quick, slow] = [this.#decays[SHORT], this.#decays[3]];
    let [lately, latelySeen, sold, ordered, exposure] = [0, 0, 0, 0, 0];
    for (let period = first; period < quantity.length; period++) {
      const open = seen[period] * (season ? season[period] : 1);
      lately = quick * lately + quantity[period];
      latelySeen = quick * latelySeen + open;
      sold = slow * sold + quantity[period];
      ordered = slow * ordered + orders[period];
      exposure = slow * exposure + open;
      const weight = sold > 1e-6 ? Math.sqrt(ordered / sold / sold) * Math.sqrt(ordered) : 0;
      recent[period + 1] = weight * lately;
      usual[period + 1] = (weight * latelySeen * sold) / (exposure + 1e-9);
    }
    return this.#own;
  }
}
