// The steady kind of forecast: each item's orders go on at one rate, but for the season. That rate is known only to within
// its drift.
import { groupBy } from '../math/group-by.js';
import { sumOf } from '../math/sums.js';
import { momentOf, type OrderSize } from '../vocabulary/order-sizes.js';
import { forKnownSteps, type Panel, type Track } from './past/panel.js';
import { forecastRates, type Sales, type Verdict } from './rates.js';
import type { Habits, PastItem } from './types.js';

export interface SteadyShared extends Habits {
  stepDays: number;
}

export interface SteadyItem {
  /** Each size, with the number of its orders in `days` working days. */
  sizes: [number, number][];
  days: number;
  arrivalCv: number;
  /** See `RateForecast`. */
  pace: number;
  scale: number;
  drift: number;
}

/** Standard errors by which the variance of a step's demand must differ from its mean for demand not to be Poisson. */
const PROOF = 3;
/** With fewer steps, a small variance may be luck. */
const LEAST_STEPS = 8;

/** A step whose season is below this says little about the level. */
const OUT_OF_SEASON = 0.3;

export interface SteadyBelief {
  /** Items a period, before the season. */
  level: number;
  scale: number;
  drift: number;
  /** The variance of the level's error that does not come from having seen few orders. */
  beyondChance: number;
}

export function steadyBeliefs(panel: Panel): { beliefs: SteadyBelief[]; drift: number; verdict: Verdict } {
  const { tracks, periodOf, stepsPerWeek } = panel;
  const records = tracks.map((track) => recordOf(track, panel));
  const { forecasts, ...said } = forecastRates(records, { days: periodOf.length, week: Math.max(0.25, stepsPerWeek) });
  const beliefs = forecasts.map(({ pace, ...rest }, at) => {
    const { item, seen, season } = tracks[at];
    const exposure = season ? seen.reduce((sum, share, period) => sum + share * season[period], 0) : sumOf(seen);
    const isPlain = !season && !tracks[at].weekdays;
    const periods = isPlain ? records[at].days / panel.stepsPerPeriod : exposure;
    return { ...rest, level: (pace * rest.scale * item.quantity) / periods };
  });
  return { beliefs, ...said };
}

/** `share` counts the orders of each size. */
export function countsOf({ orderSizes, arrivalRate, days }: PastItem): OrderSize[] {
  return orderSizes.map(({ size, share }) => ({ size, share: Number((share * arrivalRate * days).toPrecision(9)) }));
}

/** The same for the totals of steps, each taken as one order. */
export function totalsOf({ history }: PastItem): OrderSize[] {
  const sizes = Array.from(history.quantity, (total) => Math.max(1, Math.round(total)));
  return [...groupBy(sizes, (size) => size)]
    .map(([size, same]) => ({ size, share: same.length }))
    .sort((a, b) => a.size - b.size);
}

/** The steps out of stock or out of season are cut out, and the rest moved up to the log's end. */
function recordOf({ item, firstStep, outOfStock, season }: Track, { periodOf }: Panel): Sales {
  const { history, orderSizes, arrivalCv, notes } = item;
  const [day, orders, quantity]: number[][] = [[], [], []];
  let [days, sale] = [0, 0];
  forKnownSteps(firstStep, outOfStock, periodOf.length, (from, to) => {
    for (let step = from; step < to; step++) {
      const factor = season ? season[periodOf[step]] : 1;
      const isSale = history.day[sale] === step;
      if (isSale) sale++;
      if (factor < OUT_OF_SEASON && !(isSale && day.length === 0)) continue;
      if (isSale) {
        day.push(days);
        orders.push(history.orders[sale - 1] / factor);
        quantity.push(history.quantity[sale - 1] / factor);
      }
      days++;
    }
  });
  for (let at = 0; at < day.length; at++) day[at] += periodOf.length - days;
  return {
    ...{ days, orders: sumOf(orders), quantity: sumOf(quantity), arrivalCv },
    sizeVariance:
      Math.max(0, (momentOf(orderSizes, 2) * momentOf(orderSizes, 0)) / momentOf(orderSizes, 1) ** 2 - 1) || 0,
    isDropped: !season && notes.some(({ code }) => code === 'no-recent-sales'),
    history: { day, orders, quantity },
  };
}

/** Of a step's demand: its variance over its mean, which is 1 unless shown otherwise, and the share of steps with any. */
export function stepSpreadOf(
  track: Track,
  { periodOf, phaseOf }: Panel,
): { dispersion: number; saleShare: number; mean: number } {
  const { item, firstStep, outOfStock, season, weekdays } = track;
  const { day, quantity } = item.history;
  let [steps, exposure, squares, jumps, sale, before] = [0, 0, 0, 0, 0, Number.NaN];
  forKnownSteps(firstStep, outOfStock, periodOf.length, (from, to) => {
    for (let step = from; step < to; step++, steps++) {
      const factor = (season ? season[periodOf[step]] : 1) * (weekdays ? weekdays[phaseOf[step]] : 1);
      const rate = day[sale] === step ? quantity[sale++] / factor : 0;
      exposure += factor;
      squares += factor * rate * rate;
      if (steps > 0) jumps += (Math.min(1, factor) * (rate - before) ** 2) / 2;
      before = rate;
    }
  });
  const level = item.quantity / exposure;
  // Successive differences keep a change of level out of the variance (von Neumann, 1941).
  const plain = squares - level * item.quantity;
  const measured =
    Math.max(0, jumps < 0.8 * plain && !weekdays && !season ? jumps : plain) / Math.max(1, steps - 1) / level;
  const noise = 2 / (9 * steps) + 1 / (9 * item.quantity);
  const isPoisson = Math.abs(Math.cbrt(measured) - 1 + noise) <= PROOF * Math.sqrt(noise);
  const dispersion = steps < LEAST_STEPS ? Math.max(1, measured) : isPoisson ? 1 : measured;
  return { dispersion, saleShare: day.length / steps, mean: item.quantity / steps };
}
