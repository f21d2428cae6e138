// What an inventory position leads to. An order that raises the position to y now is the last to arrive before the review
// period that starts a lead time later. That period therefore opens with y less the lead time's demand (Hadley and
// Whitin, 1963). This is exact with back orders. With lost sales it is the yardstick that `projection.ts` works to.

import type { Distribution, ItemForecast, Outlook } from '../../forecast/types.js';
import { convolved } from '../../math/kernel/convolution.js';
import { zeros } from '../../math/zeros.js';
import { lingerAt } from '../lots.js';
import { effectiveVariance, type Timing } from './timing.js';

/** Standard deviations of demand that the grid reaches below and above its mean. */
const DEVIATIONS = { below: 5, above: 4.5 };
/** Up to `whole` levels each item is counted, or up to `exact` where that is asked for. Past that there are about `coarse`. */
const LEVELS = { whole: 100, coarse: 64, exact: 256 };

export interface ExposureOptions {
  /** The step of the order. */
  from: number;
  /** About how many items are ordered at a time. */
  lot: number;
  /** Multiplies how far the grid reaches above the mean. */
  stretch: number;
  isExact: boolean;
}

/** An outlook with the demand of the review period. */
export interface Period {
  outlook: Outlook;
  /** By the packs in stock at its start: the packs that are short. */
  loss: Float64Array;
}

/** All is in packs and for one review period. Entry k is for a position of `bottom` + k. */
export class Exposure {
  readonly pack: number;
  readonly bottom: number;
  readonly top: number;
  /** The mean demand of the period. */
  readonly demand: number;
  /** The chances of its demand, from 0 on. */
  readonly chances: Float64Array;
  readonly short: Float64Array;
  /** Summed over the ends of the period's steps. */
  readonly held: Float64Array;
  readonly owed: Float64Array;
  /** What `lingerAt` adds to `held`. */
  readonly lingering: Float64Array;
  readonly periods: Period[] = [];

  constructor(forecast: ItemForecast, timing: Timing, { from, lot, stretch, isExact }: ExposureOptions) {
    const { lead, review } = timing;
    const outlooks = forecast.outlooks(from, lead + review);
    const whole = forecast.total(from, lead + review);
    const rate = whole.mean / (lead + review);
    const leadVariance = effectiveVariance(timing, Math.max(review, lot / rate));
    const waits = outlooks.map((outlook) => outlook.total(from, lead, leadVariance));
    const spread = Math.sqrt(whole.variance + leadVariance * rate ** 2);
    const least = Math.max(
      0,
      Math.min(...waits.map(({ mean, variance }) => mean - DEVIATIONS.below * Math.sqrt(variance))),
    );
    // A rare lump reaches further than the standard deviation shows.
    const safe = whole.mean + stretch * (DEVIATIONS.above * spread + (whole.variance / whole.mean || 0) + 2);
    const most = safe + (lot < 3 * (safe - least) ? lot : 0);
    const pack =
      most - least <= (isExact ? LEVELS.exact : LEVELS.whole) ? 1 : Math.ceil((most - least) / LEVELS.coarse);
    this.pack = pack;
    this.bottom = Math.floor(least / pack);
    this.top = Math.ceil(most / pack);

    const width = this.top - this.bottom;
    // The weeks that the position lasts, with a usual safety stock.
    const cover = (whole.mean + 2 * spread + lot / 2) / rate / forecast.stepsPerWeek;
    const [short, halfShort, opening] = [0, 1, 2].map(() => zeros(width + 1));
    this.chances = zeros(width + 1);
    this.lingering = zeros(width + 1);
    let [waited, demand, halfDemand] = [0, 0, 0];
    for (const [at, outlook] of outlooks.entries()) {
      const { chance } = outlook;
      const wait = waits[at].chances(pack, this.top, this.bottom);
      const period = outlook.total(from + lead, review);
      const chances = period.chances(pack, width);
      const loss = lossOf(chances, period.mean / pack);
      addShortage(short, wait, loss, chance);

      const lingers = chance * (lingerAt(outlook.factor, cover) - 1);
      if (review > 1) {
        const half: Distribution = outlook.total(from + lead, review / 2);
        addShortage(halfShort, wait, lossOf(half.chances(pack, width), half.mean / pack), chance);
        halfDemand += (chance * half.mean) / pack;
      }
      for (let level = 0, below = 0, left = 0; level <= width; level++) {
        opening[level] += chance * left;
        this.lingering[level] += lingers * review * left;
        below += wait[level];
        left += below;
        this.chances[level] += chance * chances[level];
      }
      waited += (chance * waits[at].mean) / pack;
      demand += (chance * period.mean) / pack;
      this.periods.push({ outlook, loss });
    }
    this.demand = demand;
    this.short = short;

    // The sum over the steps' ends of a parabola through the period's start, middle and end.
    const [sum, squares] = [(review + 1) / 2, ((review + 1) * (2 * review + 1)) / (6 * review)];
    const [middle, end] = [4 * (sum - squares), 2 * squares - sum];
    const net = review * (this.bottom - waited) - middle * halfDemand - end * demand;
    [this.held, this.owed] = [zeros(width + 1), zeros(width + 1)];
    for (let level = 0; level <= width; level++) {
      const held = review * opening[level] + middle * (halfShort[level] - halfDemand) + end * (short[level] - demand);
      this.held[level] = held;
      this.owed[level] = Math.max(0, held - net - review * level);
    }
  }

  /** At any position. Above the grid it falls on at its last pace. */
  shortAt(position: number): number {
    const { short } = this;
    const [level, last] = [position - this.bottom, short.length - 1];
    if (level >= last) return short[last] * this.tailRatio ** (level - last);
    if (level <= 0) return short[0];
    const below = Math.floor(level);
    return short[below] + (level - below) * (short[below + 1] - short[below]);
  }

  get tailRatio(): number {
    const { short } = this;
    return Math.min(0.999, short[short.length - 1] / short[short.length - 2] || 0);
  }
}

/** The loss function E(X − k)⁺, until it is 0. */
function lossOf(chances: Float64Array, mean: number): Float64Array {
  const loss = zeros(chances.length);
  let [level, above] = [0, 1];
  for (let left = mean; level < loss.length && left > 1e-7 * mean && above > 1e-12; left -= above) {
    loss[level] = left;
    above -= chances[level++];
  }
  return loss.subarray(0, Math.max(1, level));
}

/** Where the lead time's demand takes the whole position, all of the period's is short. */
function addShortage(short: Float64Array, wait: Float64Array, loss: Float64Array, chance: number): void {
  const sums = convolved(loss, loss.length - 1, wait);
  for (let level = 0, taken = 1; level < short.length; level++) {
    taken -= wait[level];
    short[level] += chance * (taken > 0 ? sums[level] + taken * loss[0] : sums[level]);
  }
}
