// An item's coming demand as a random process. Each step has an expected demand. The true level is that times an unknown
// factor, which wanders as time goes on. Round the true level, demand comes as single items or in lumps.
import { Random } from '../math/random.js';
import { momentOf } from '../vocabulary/order-sizes.js';
import { type Lumps, SpanDemand } from './distribution.js';
import { NORMAL_POINTS } from './sizes.js';
import type { Distribution, ItemForecast, OrderStream, Outlook } from './types.js';

/** The time for which a rule is meant to hold. */
export const RULE_WEEKS = 4;

export interface Process {
  stepDays: number;
  /** Below 1 for a log of months. */
  stepsPerWeek: number;
  /** The items expected in a step, before its day of the week. */
  level(step: number): number;
  /** What a step's day of the week does to its level, from step 0 on, over and over. Their mean is 1. */
  weekdays?: readonly number[];

  /** The variance of demand over its mean, where the true level is known: 1 for Poisson demand. */
  dispersion: number;
  lumps?: Lumps;
  /** The factor's variance: what lasts, what each week adds to that, and what passes with each week. */
  error: { lasting: number; weekly: number; passing: number };
  /** Demand as orders, at this many items a working day and with this variance of the factor. */
  orders(rate: number, variance: number): OrderStream;
  season?: readonly number[];
  outOfStock?: readonly [number, number][];
}

/** Gauss and Hermite's, as `NORMAL_POINTS` are. */
const FIVE_POINTS = [
  { deviate: -2.85697, chance: 0.011257 },
  { deviate: -1.355626, chance: 0.222076 },
  { deviate: 0, chance: 0.533334 },
  { deviate: 1.355626, chance: 0.222076 },
  { deviate: 2.85697, chance: 0.011257 },
];
/** By the level's part of the variance over chance's: below the first, one outlook will do; then three; then five. */
const OUTLOOK_RATIOS = { one: 0.05, three: 0.7, five: 4 };
/** Past this variance the points no longer stand for a gamma law. */
const WIDEST_OUTLOOKS = 2;
/** A step with more lumps is drawn as a whole. */
const DRAWN_LUMPS = 20;

export class ProcessForecast implements ItemForecast {
  readonly stepDays: number;
  readonly stepsPerWeek: number;
  readonly rate: number;
  readonly isLearnt: boolean;
  readonly season: readonly number[] | undefined;
  readonly outOfStock: readonly [number, number][];
  readonly #process: Process;
  /** The expected demand before each step, as far as it has been asked for. */
  readonly #sums = [0];

  constructor(process: Process) {
    this.#process = process;
    this.stepDays = process.stepDays;
    this.stepsPerWeek = process.stepsPerWeek;
    this.isLearnt = process.error.weekly > 0;
    this.season = process.season;
    this.outOfStock = process.outOfStock ?? [];
    this.rate = this.#meanLevel(0, ruleSteps(this)) / process.stepDays;
  }

  mean(step: number): number {
    const { level, weekdays } = this.#process;
    return level(step) * (weekdays ? weekdays[step % weekdays.length] : 1);
  }

  total(from: number, steps: number): Distribution {
    const { dispersion, lumps } = this.#process;
    const mean = this.#sum(from, steps);
    const error = this.#lasting(from, steps) + this.#passing(steps);
    return new SpanDemand(mean, dispersion * mean + error * mean * mean, lumps);
  }

  outlooks(from: number, steps: number): Outlook[] {
    const { dispersion, lumps } = this.#process;
    const whole = this.#sum(from, steps);
    const [lasting, passing] = [this.#lasting(from, steps), this.#passing(steps)];
    // What passes with each week is common to the steps of a short span, and chance in a long one.
    const common = lasting + (this.stepsPerWeek > 1 && steps <= 2 * this.stepsPerWeek ? passing : 0);
    const chance = dispersion / whole + lasting + passing - common;
    const ratio = common / chance || 0;
    // Outlooks that lay further apart than chance reaches would leave gaps between them.
    const spread = Math.min(common, WIDEST_OUTLOOKS, (common + chance) / (1 + 1 / OUTLOOK_RATIOS.five));
    const points = ratio < OUTLOOK_RATIOS.one ? [] : ratio < OUTLOOK_RATIOS.three ? NORMAL_POINTS : FIVE_POINTS;
    const factors = gammaPoints(points, spread);
    const square = factors.reduce((sum, { factor, chance }) => sum + chance * factor * factor, 0);
    const rest = Math.max(0, lasting + passing + 1 - square) / square;
    return factors.map(({ factor, chance }) => ({
      chance,
      factor,
      total: (from, steps, stepsVariance = 0) => {
        const mean = factor * this.#sum(from, steps);
        const late = stepsVariance > 0 ? stepsVariance * (mean / steps) ** 2 : 0;
        return new SpanDemand(mean, mean * (dispersion + rest * factor * whole) + late, lumps);
      },
    }));
  }

  paths(count: number, steps: number, seed: number, from = 0): Float64Array {
    const { error, dispersion, lumps } = this.#process;
    const random = new Random(seed);
    const factorOf = (variance: number): number => (variance > 1e-9 ? variance * random.gamma(1 / variance) : 1);
    const week = Math.max(1, Math.round(this.stepsPerWeek));
    const means = Float64Array.from({ length: steps }, (_, step) => this.mean(from + step));
    const paths = new Float64Array(count * steps);
    const [passing, weekly] = [this.#passing(1), (error.weekly * week) / this.stepsPerWeek];
    for (let path = 0; path < count; path++) {
      const draw = lumps ? lumpDraws(lumps, dispersion, random) : countDraws(dispersion, random);
      let factor = factorOf(this.#lasting(from, week));
      for (let step = 0, pace = 1; step < steps; step++) {
        if (step % week === 0) {
          // A gamma step with a fixed variance keeps the mean, and lets an item die out.
          if (step > 0 && factor > 1e-6) factor *= factorOf(weekly / factor);
          pace = factor * factorOf(passing / (1 + this.#lasting(from + step, week)));
        }
        paths[path * steps + step] = draw(pace * means[step]);
      }
    }
    return paths;
  }

  orders(): OrderStream {
    return this.#process.orders(this.rate, this.#lasting(0, ruleSteps(this)));
  }

  held(from: number, steps: number): ItemForecast {
    const level = this.#meanLevel(from, steps);
    const error = { ...this.#process.error, lasting: this.#lasting(from, steps), weekly: 0 };
    return new ProcessForecast({ ...this.#process, level: () => level, error });
  }

  atRate(rate: number): ItemForecast {
    const { level } = this.#process;
    const scale = rate / this.rate;
    const scaled = Number.isFinite(scale) ? (step: number) => scale * level(step) : () => rate * this.stepDays;
    return new ProcessForecast({ ...this.#process, level: scaled });
  }

  #meanLevel(from: number, steps: number): number {
    const { level } = this.#process;
    // Differences from the first are added up, so that a steady level comes out to the last digit.
    const first = level(from);
    let more = 0;
    for (let step = 1; step < steps; step++) more += level(from + step) - first;
    return first + more / Math.ceil(steps);
  }

  #sum(from: number, steps: number): number {
    return Math.max(0, this.#before(from + steps) - this.#before(from));
  }

  #before(time: number): number {
    const [sums, step] = [this.#sums, Math.floor(time)];
    while (sums.length <= step + 1) sums.push(sums[sums.length - 1] + this.mean(sums.length - 1));
    return sums[step] + (time - step) * (sums[step + 1] - sums[step]);
  }

  /** The mean of a random walk over a span varies as the walk does a third of the way in. */
  #lasting(from: number, steps: number): number {
    const { lasting, weekly } = this.#process.error;
    return lasting + (weekly * (from + steps / 3)) / this.stepsPerWeek;
  }

  #passing(steps: number): number {
    return this.#process.error.passing / Math.max(1, steps / this.stepsPerWeek);
  }
}

export function ruleSteps({ stepsPerWeek }: Pick<ItemForecast, 'stepsPerWeek'>): number {
  return Math.max(1, Math.round(RULE_WEEKS * stepsPerWeek));
}

/** Points of a gamma law with a mean of 1, by Wilson and Hilferty's cube. */
function gammaPoints(
  points: readonly { deviate: number; chance: number }[],
  variance: number,
): { factor: number; chance: number }[] {
  if (points.length === 0) return [{ factor: 1, chance: 1 }];
  const cubes = points.map(({ deviate }) => Math.max(0.1, 1 - variance / 9 + (deviate * Math.sqrt(variance)) / 3) ** 3);
  const mean = cubes.reduce((sum, cube, at) => sum + cube * points[at].chance, 0);
  return cubes.map((cube, at) => ({ factor: cube / mean, chance: points[at].chance }));
}

function countDraws(dispersion: number, random: Random): (mean: number) => number {
  const odds = dispersion - 1;
  if (Math.abs(odds) < 1e-6) return (mean) => random.poisson(mean);
  if (odds > 0) return (mean) => (mean > 1e-12 ? random.poisson(odds * random.gamma(mean / odds)) : 0);
  return (mean) => {
    // Rounding adds about a sixth to the variance.
    const scale = dispersion - 1 / (6 * mean);
    return random.round(scale > 1e-9 ? scale * random.gamma(mean / scale) : mean);
  };
}

/** Lumps that come more evenly than by chance have gaps with a gamma law. */
function lumpDraws(
  { sizes, mean: size, variance }: Lumps,
  dispersion: number,
  random: Random,
): (mean: number) => number {
  const square = Math.max(1e-3, (dispersion - variance / size) / size);
  const [counts, whole] = [countDraws(Math.max(1, square), random), countDraws(dispersion, random)];
  const all = momentOf(sizes, 0);
  // The gap in which a path starts is biased by its length.
  let wait = square < 1 ? square * random.gamma(1 / square + 1) * random.unit() : 0;
  return (mean) => {
    if (mean > DRAWN_LUMPS * size) return whole(mean);
    let count = 0;
    if (square >= 1) count = counts(mean / size);
    else for (wait -= mean / size; wait < 0; wait += square * random.gamma(1 / square)) count++;
    let total = 0;
    for (; count > 0; count--) {
      let at = 0;
      for (let left = all * random.unit() - sizes[0].share; left > 0 && at + 1 < sizes.length; ) {
        left -= sizes[++at].share;
      }
      total += sizes[at].size;
    }
    return total;
  };
}
