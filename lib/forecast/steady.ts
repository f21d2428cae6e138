// The steady kind of forecast: each item's orders go on at one rate, but for the season. That rate is known only to within
// its drift.

import { TELLING_Z, zOfVariance } from '../math/normal.js';
import { momentOf, type OrderSize } from '../vocabulary/order-sizes.js';
import type { Panel, Track } from './past/panel.js';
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
  /** Whether its recent weeks differ by more than chance explains, or only some of its past counts. */
  hasShifted: boolean;
}

export function steadyBeliefs(panel: Panel): { beliefs: SteadyBelief[]; drift: number; verdict: Verdict } {
  const { tracks, periodOf, stepsPerWeek } = panel;
  const means: number[] = [];
  const room = [0, 1, 2].map(() => new Float64Array(periodOf.length));
  const salesOf = (at: number): Sales => {
    const track = tracks[at];
    const sales = salesIn(track, panel, room);
    const isPlain = !track.season && !track.weekdays && !track.telling;
    means[at] = isPlain ? track.item.quantity / (sales.days / panel.stepsPerPeriod) : meanLevelOf(track);
    return sales;
  };
  const timeline = { days: periodOf.length, week: Math.max(0.25, stepsPerWeek) };
  const { forecasts, ...said } = forecastRates(tracks.length, salesOf, timeline);
  const beliefs = forecasts.map(({ pace, scale, drift, beyondChance }, at) => {
    const level = pace * scale * means[at];
    const more = Math.max(0, tracks[at].yearlyVariance - beyondChance);
    return {
      level,
      scale,
      drift: Math.sqrt(drift ** 2 + more),
      beyondChance: beyondChance + more,
      hasShifted: pace * scale !== 1 || tracks[at].telling !== undefined,
    };
  });
  return { beliefs, ...said };
}

function meanLevelOf({ quantity, seen, season, telling }: Track): number {
  let [sold, exposure] = [0, 0];
  for (let at = 0; at < seen.length; at++) {
    if (telling?.[at] === 0) continue;
    sold += quantity[at];
    exposure += season ? seen[at] * season[at] : seen[at];
  }
  return sold / exposure;
}

/** `share` counts the orders of each size. */
export function countsOf({ orderSizes, arrivalRate, days }: PastItem): OrderSize[] {
  return orderSizes.map(({ size, share }) => ({ size, share: Math.round(1e6 * share * arrivalRate * days) / 1e6 }));
}

/** The same for the totals of steps, each taken as one order. */
export function totalsOf({ history }: PastItem, telling?: Uint8Array): OrderSize[] {
  const counts: OrderSize[] = [];
  for (const total of history.quantity.filter((_, sale) => telling?.[history.day[sale]] !== 0).sort()) {
    const size = Math.max(1, Math.round(total));
    if (counts.length > 0 && counts[counts.length - 1].size === size) counts[counts.length - 1].share++;
    else counts.push({ size, share: 1 });
  }
  return counts;
}

/** The steps that are out of stock, out of season or not telling are cut out, and the rest moved up to the log's end. The history is written into `room`. */
function salesIn({ item, inStock, season, telling }: Track, { periodOf }: Panel, room: Float64Array[]): Sales {
  const { history, orderSizes, arrivalCv, notes } = item;
  const { day: saleSteps, orders: saleOrders, quantity: saleQuantities } = history;
  const [day, orders, quantity] = room;
  let days = 0;
  let sale = 0;
  let count = 0;
  let ordered = 0;
  let sold = 0;
  for (const [from, to] of inStock) {
    for (let step = from; step < to; step++) {
      const factor = season ? season[periodOf[step]] : 1;
      const isSale = sale < saleSteps.length && saleSteps[sale] === step;
      if (isSale) sale++;
      if (telling ? telling[periodOf[step]] === 0 : factor < OUT_OF_SEASON && !(isSale && count === 0)) continue;
      if (isSale) {
        day[count] = days;
        ordered += orders[count] = saleOrders[sale - 1] / factor;
        sold += quantity[count++] = saleQuantities[sale - 1] / factor;
      }
      days++;
    }
  }
  for (let at = 0; at < count; at++) day[at] += periodOf.length - days;
  return {
    days,
    orders: ordered,
    quantity: sold,
    arrivalCv,
    sizeVariance:
      Math.max(0, (momentOf(orderSizes, 2) * momentOf(orderSizes, 0)) / momentOf(orderSizes, 1) ** 2 - 1) || 0,
    isDropped: !season && notes.some(({ code }) => code === 'no-recent-sales'),
    history: { count, day, orders, quantity },
  };
}

/** Of a step's demand: its variance over its mean, which is 1 unless shown otherwise, and the share of steps with any. */
export function stepSpreadOf(
  { item, inStock, season, weekdays, telling }: Track,
  { periodOf, phaseOf }: Panel,
): { dispersion: number; saleShare: number; mean: number; sold: number } {
  const { day, quantity } = item.history;
  let steps = 0;
  let exposure = 0;
  let squares = 0;
  let jumps = 0;
  let sale = 0;
  let before = 0;
  let factorBefore = 1;
  let sales = 0;
  let sold = 0;
  for (const [from, to] of inStock) {
    for (let step = from; step < to; step++) {
      const factor = (season ? season[periodOf[step]] : 1) * (weekdays ? weekdays[phaseOf[step]] : 1);
      const own = sale < day.length && day[sale] === step ? quantity[sale++] : 0;
      if (telling?.[periodOf[step]] === 0) continue;
      const rate = own / factor;
      sales += Math.sign(own);
      sold += own;
      exposure += factor;
      squares += factor * rate * rate;
      if (steps++ > 0) jumps += ((rate - before) * (rate - before)) / (1 / factor + 1 / factorBefore);
      before = rate;
      factorBefore = factor;
    }
  }
  const level = sold / exposure;
  // Successive differences keep a change of level out of the variance (von Neumann, 1941).
  const plain = squares - level * sold;
  const measured = Math.max(0, jumps < 0.8 * plain && !weekdays ? jumps : plain) / Math.max(1, steps - 1) / level;
  const noise = 2 / (9 * steps) + 1 / (9 * sold);
  const isPoisson = Math.abs(zOfVariance(measured, noise)) <= TELLING_Z;
  const dispersion = steps < LEAST_STEPS ? Math.max(1, measured) : isPoisson ? 1 : measured;
  return { dispersion, saleShare: sales / steps, mean: sold / steps, sold };
}
