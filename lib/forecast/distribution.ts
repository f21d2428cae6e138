// The demand of a span of steps, from its mean and its variance: counts of single items, or a number of large lumps.
import { zeros } from '../math/zeros.js';
import { momentOf, type OrderSize } from '../vocabulary/order-sizes.js';
import type { Distribution } from './types.js';

/** The levels on which a quantile is looked for. */
const QUANTILE_LEVELS = 400;
/** Rounding each lump to packs may add this share to the variance. Past it, the total is rounded instead. */
const ROUNDING_VARIANCE = 0.1;
/** The sum of more lumps than this is smooth. */
const MOST_LUMPS = 40;
/** Panjer's recursion is unstable for a binomial count whose trials nearly all succeed. */
const STABLE_CHANCE = 0.6;
/** A chance below this share of the largest ends a tail. */
const NEGLIGIBLE = 1e-12;

/** The sizes in which lumpy demand comes, with shares that add up to 1. */
export interface Lumps {
  sizes: readonly OrderSize[];
  mean: number;
  variance: number;
}

export function lumpsOf(sizes: readonly OrderSize[]): Lumps {
  const all = momentOf(sizes, 0);
  const mean = momentOf(sizes, 1) / all;
  const variance = Math.max(0, momentOf(sizes, 2) / all - mean * mean);
  return { sizes: sizes.map(({ size, share }) => ({ size, share: share / all })), mean, variance };
}

/**
 * Without lumps it is negative binomial, Poisson, or narrower. With them, that is the law of their number, and what they
 * add to the variance is part of `variance`.
 */
export class SpanDemand implements Distribution {
  readonly mean: number;
  readonly variance: number;
  readonly #lumps: Lumps | undefined;

  constructor(mean: number, variance: number, lumps?: Lumps) {
    this.mean = mean;
    this.#lumps = lumps;
    // Even lumps that come like clockwork vary in size, and a span holds a whole number of them.
    const count = lumps ? mean / lumps.mean : 0;
    const least = lumps ? count * lumps.variance + (count % 1) * (1 - (count % 1)) * lumps.mean ** 2 : 0;
    this.variance = Math.max(variance, least);
  }

  chances(pack: number, top: number, bottom = 0): Float64Array {
    const lumpy = this.#lumps && bottom <= QUANTILE_LEVELS && this.#compound(this.#lumps, pack, top);
    if (lumpy) return bottom > 0 ? lumpy.subarray(bottom) : lumpy;
    return countChances(this.mean / pack, this.variance / pack ** 2, pack === 1, bottom, top);
  }

  quantile(probability: number): number {
    // Cantelli's inequality bounds it on both sides.
    const odds = Math.sqrt(probability / (1 - probability));
    const spread = Math.sqrt(this.variance);
    const [least, most] = [Math.max(0, this.mean - spread * Math.max(8, 1 / odds) - 1), this.mean + spread * odds + 1];
    const pack = Math.ceil((most - least) / QUANTILE_LEVELS);
    const bottom = Math.floor(least / pack) || 0;
    const chances = this.chances(pack, Math.ceil(most / pack), bottom);
    let level = 0;
    for (let below = chances[0]; below < probability && level + 1 < chances.length; below += chances[level]) level++;
    return (bottom + level) * pack;
  }

  /** Panjer's recursion (1981). Undefined where the total is smooth, or the grid too coarse for the lumps. */
  #compound({ sizes, mean: size, variance: sizeVariance }: Lumps, pack: number, top: number): Float64Array | undefined {
    const count = this.mean / size;
    if (!(count > 0 && count <= MOST_LUMPS)) return undefined;
    const packed = zeros(top + 1);
    let added = 0;
    for (const { size, share } of sizes) {
      const below = Math.floor(size / pack);
      const part = size / pack - below;
      if (below <= top) packed[below] += share * (1 - part);
      if (below < top) packed[below + 1] += share * part;
      added += share * part * (1 - part) * pack * pack * count;
    }
    if (added > ROUNDING_VARIANCE * this.variance && count > 1) return undefined;
    const odds = oddsOf(count, (this.variance - count * sizeVariance) / size ** 2);
    const some = 1 - packed[0];
    if (odds === -count) {
      for (let sum = 0; sum <= top; sum++) packed[sum] *= count;
      packed[0] += 1 - count;
      return packed;
    }
    if (-odds * some > STABLE_CHANCE) return undefined;
    const [a, b] = [odds / (1 + odds * some), (count - odds) / (1 + odds * some)];
    const held: number[] = [];
    for (let size = 1; size <= top; size++) if (packed[size] > 0) held.push(size);
    const chances = zeros(top + 1);
    chances[0] = chanceOfNone(count * some, odds * some);
    for (let sum = 1; sum <= top; sum++) {
      const slope = b / sum;
      let chance = 0;
      for (let at = 0; at < held.length && held[at] <= sum; at++) {
        chance += (a + slope * held[at]) * packed[held[at]] * chances[sum - held[at]];
      }
      chances[sum] = Math.max(0, chance);
    }
    return chances;
  }
}

/** Variance over mean, less 1. Below 0 it is minus a binomial's chance, whose number of trials must be whole. */
function oddsOf(mean: number, variance: number): number {
  const odds = variance / mean - 1;
  if (odds > -1e-6) return Math.max(0, odds);
  return -mean / Math.max(1, Math.ceil(mean), Math.round(mean / -odds));
}

function chanceOfNone(mean: number, odds: number): number {
  return Math.exp(Math.abs(odds) < 1e-9 ? -mean : (-mean / odds) * Math.log1p(odds));
}

/** The chances of the whole numbers from `bottom` to `top`, for a law with these moments. */
function countChances(mean: number, variance: number, isInItems: boolean, bottom: number, top: number): Float64Array {
  const chances = zeros(top - bottom + 1);
  const add = (value: number, chance: number): void => {
    if (value <= top) chances[Math.max(0, value - bottom)] += chance;
  };
  const nearest = Math.round(mean);
  const off = mean - nearest;
  const square = Math.max(variance + off * off, Math.abs(off));
  if (!(mean > 0)) add(0, 1);
  else if (nearest >= 1 && square <= 0.9 && variance < mean * (1 - 1e-6)) {
    add(nearest - 1, (square - off) / 2);
    add(nearest, 1 - square);
    add(nearest + 1, (square + off) / 2);
  } else {
    const isWide = variance >= mean * (1 - 1e-6);
    const isGamma = mean * mean >= 4 * variance && mean >= 2 && !(isInItems && isWide && mean < 500);
    if (isGamma) fillGamma(chances, mean, variance, bottom);
    else {
      const odds = oddsOf(mean, variance);
      let chance = chanceOfNone(mean, odds);
      for (let value = 0; value <= top && (value < mean || chance > NEGLIGIBLE); value++) {
        chances[Math.max(0, value - bottom)] += chance;
        chance *= (mean + odds * value) / ((1 + odds) * (value + 1));
      }
    }
  }
  return chances;
}

/** The density at whole numbers. With a shape of 4 or more and a spread of about 1 or more, that keeps the moments. */
function fillGamma(chances: Float64Array, mean: number, variance: number, bottom: number): void {
  const shape = (mean * mean) / variance;
  // Stirling's series gives the density at the mean.
  const peak = Math.exp(-1 / (12 * shape)) / Math.sqrt(2 * Math.PI * variance);
  const first = Math.max(1, bottom, Math.floor(mean - 7 * Math.sqrt(variance)));
  for (let value = first; value < bottom + chances.length; value++) {
    const ratio = value / mean;
    const density = Math.exp((shape - 1) * Math.log(ratio) - shape * (ratio - 1));
    if (density < NEGLIGIBLE && value > mean) break;
    chances[value - bottom] = peak * density;
  }
}
