// A forecast as a plan stores it, and how it is opened.
import { LARGEST_CV } from '../queue/model/scenario.js';
import { momentOf } from '../vocabulary/order-sizes.js';
import { lumpsOf } from './distribution.js';
import { type Run, YEAR_WEEKS } from './past/stock-outs.js';
import { ProcessForecast, ruleSteps } from './process.js';
import { spreadSizes } from './sizes.js';
import type { SteadyItem, SteadyShared } from './steady.js';
import type { ItemForecast, OrderStream } from './types.js';

/** In working days, where a stored forecast does not say. */
const USUAL_WEEK = 5;
/** The weeks in which the near level gives way to the far one by a factor of e. */
const FADE_WEEKS = 5;
const STEADIEST_CV = 0.25;

export interface SharedForecast extends SteadyShared {
  stepsPerWeek?: number;
}

/** The steady part says what orders come in the first week, before its season. A plan of format 2 has no more. */
export interface OwnForecast extends SteadyItem {
  /** What the level tends to, over what it starts at. */
  later?: number;
  /** In per cent: each of the coming 52 weeks or 12 months, and each working day from the first on. */
  season?: number[];
  weekdays?: number[];
  /** See `Process`. By default they follow from the orders. */
  dispersion?: number;
  error?: [lasting: number, weekly: number, passing: number];
  /** Demand comes as single items, whatever the sizes of the log's orders. */
  isSmooth?: true;
  /** The first step of each run, and the one after its last, one after the other. */
  outOfStock?: number[];
}

/** The far level's share in a week that starts so many weeks after the origin. */
export function farShare(weeks: number): number {
  return 1 - Math.exp(-weeks / FADE_WEEKS);
}

export function openForecast(own: OwnForecast, { sizeSpread, stepDays, stepsPerWeek }: SharedForecast): ItemForecast {
  const { sizes, days, arrivalCv, pace, scale, drift } = own;
  const counts = sizes.map(([size, share]) => ({ size, share }));
  const orderSizes = spreadSizes(counts, sizeSpread, scale);
  const stream = { arrivalRate: (pace * momentOf(orderSizes, 0)) / days, orderSizes, arrivalCv, drift };
  return forecastOf(stream, own, stepDays, stepsPerWeek);
}

/** The items a working day in the weeks that a rule is for, as `openForecast` gives them, and the season's part in that. */
export function comingWeeks(own: OwnForecast, shared: SharedForecast): { rate: number; season: number } {
  const { stepsPerWeek = USUAL_WEEK / shared.stepDays } = shared;
  const periods = ruleSteps({ stepsPerWeek: Math.min(1, stepsPerWeek) });
  let [plain, seasonal] = [0, 0];
  for (let period = 0; period < periods; period++) {
    const level = growthBy(own, period, stepsPerWeek) / periods;
    plain += level;
    seasonal += level * seasonIn(own, period);
  }
  const sold = own.sizes.reduce((sum, size) => sum + size[0] * size[1], 0);
  return { rate: (seasonal * own.pace * own.scale * sold) / own.days, season: seasonal / plain };
}

function growthBy({ later = 1 }: OwnForecast, period: number, stepsPerWeek: number): number {
  return later === 1 ? 1 : 1 + (later - 1) * farShare(period / Math.min(1, stepsPerWeek));
}

function seasonIn({ season }: OwnForecast, period: number): number {
  return season ? season[Math.round(period % (season.length === 12 ? 12 : YEAR_WEEKS)) % season.length] / 100 : 1;
}

function forecastOf(
  stream: OrderStream,
  own: OwnForecast,
  stepDays: number,
  stepsPerWeek = USUAL_WEEK / stepDays,
): ItemForecast {
  const lumps = lumpsOf(stream.orderSizes);
  const start = stream.arrivalRate * lumps.mean * stepDays;
  const { error: [lasting, weekly, passing] = [Math.expm1(stream.drift ** 2), 0, 0] } = own;
  const dispersion = own.dispersion ?? lumps.mean * stream.arrivalCv ** 2 + lumps.variance / lumps.mean;
  const season = own.season?.map((factor) => factor / 100);
  const stepsPerPeriod = Math.max(1, stepsPerWeek);
  const levels: number[] = [];
  const flat = own.outOfStock ?? [];
  return new ProcessForecast({
    stepDays,
    stepsPerWeek,
    level(step) {
      const period = Math.floor(step / stepsPerPeriod);
      levels[period] ??= start * growthBy(own, period, stepsPerWeek) * seasonIn(own, period);
      return levels[period];
    },
    weekdays: own.weekdays && meanOfOne(own.weekdays),
    dispersion,
    lumps: own.isSmooth || lumps.mean <= 1 ? undefined : lumps,
    error: { lasting, weekly, passing },
    orders(rate, variance) {
      const arrivalRate = rate === start / stepDays ? stream.arrivalRate : rate / lumps.mean;
      if (weekly === 0) return { ...stream, arrivalRate };
      // What passes with each week shows as orders that come in bursts.
      const square = (dispersion + passing * rate * stepDays * stepsPerWeek - lumps.variance / lumps.mean) / lumps.mean;
      const arrivalCv = Math.min(LARGEST_CV, Math.sqrt(Math.max(STEADIEST_CV ** 2, square)));
      return { ...stream, arrivalRate, arrivalCv, drift: Math.sqrt(Math.log1p(variance)) };
    },
    season,
    outOfStock: flat.flatMap((from, at): Run[] => (at % 2 === 0 ? [[from, flat[at + 1]]] : [])),
  });
}

function meanOfOne(factors: number[]): number[] {
  const sum = factors.reduce((all, factor) => all + factor, 0);
  return factors.map((factor) => (factor * factors.length) / sum);
}
