// An item's coming demand is its mean, moved towards its recent weeks as far as chance cannot explain them. How far the
// future then strays from such a forecast is measured on the log itself: its first part forecasts its second.
import { zeros } from '../math/zeros.js';

/** An order of so many weeks ago counts half in the recent rate. */
const HALF_LIFE_WEEKS = 6;
/** The time for which a rule is meant to hold, and the longest part of the log that is held back. */
const HORIZON_WEEKS = 26;
/** A difference counts only beyond this many times the variance of chance: two and a half standard errors. */
const LEAST_Z_SQUARED = 6.25;
/** Fewer orders say too little about a change. */
const LEAST_ORDERS = 10;
/** And with fewer than these, to find none says little. */
const TELLING_ORDERS = 50;
/** The median of a squared standard normal. */
const MEDIAN_SQUARE = 0.4549;
/** An item's own miss is one observation, and the log's typical miss counts as so many. */
const POOLED_WEIGHT = 3;
const CLASSES = 5;
const LEAST_IN_CLASS = 20;
const MONTH_WEEKS = 4;
/** With a shorter past a fall is followed only half way. */
const SEASON_WEEKS = 60;
/** The variance of the logarithm beyond which a forecast is no better than a guess. */
const MOST_VARIANCE = 1;

/** An item's past in steps, which are called days here, with the season taken out and the steps out of stock left out. */
export interface Sales {
  /** The last so many of the timeline. */
  days: number;
  orders: number;
  quantity: number;
  arrivalCv: number;
  /** Of an order's size, over the square of its mean. */
  sizeVariance: number;
  /** Whether it has had no sale for longer than chance explains. */
  isDropped: boolean;
  history: { count: number; day: Float64Array; orders: Float64Array; quantity: Float64Array };
}

export interface Timeline {
  days: number;
  /** Working days in a week. */
  week: number;
  /** By its age in days, what an order counts for in the recent rate. */
  decays: Float64Array;
}

export interface RateForecast {
  /** What the mean rate of orders is multiplied by. */
  pace: number;
  /** What the order sizes are multiplied by. */
  scale: number;
  /** The standard deviation of the logarithm of the coming demand. */
  drift: number;
  /** The part of its square that is not the error of an estimate from few orders. */
  beyondChance: number;
}

/** What the log shows of its typical item. It is unknown where most items have too few orders to tell. */
export type Verdict = 'steady' | 'drifting' | 'unknown';

/**
 * How far the last part of the log fell from an item's forecast, which was `rate` orders a day. A miss is the square of a
 * logarithmic difference.
 */
interface Trial {
  rate: number;
  /** The most by which a miss passed what chance could make of it. */
  proved: number;
  /** The variance beyond chance at which its miss would be a normal law's median. */
  inOrders: number;
  inItems: number;
}

/** The forecasts, in the order of the items, and the drift of the log's typical item. */
export function forecastRates(
  length: number,
  salesOf: (at: number) => Sales,
  { days, week }: Omit<Timeline, 'decays'>,
): { forecasts: RateForecast[]; drift: number; verdict: Verdict } {
  const decays = new Float64Array(days + 1).map((_, age) => 0.5 ** (age / (HALF_LIFE_WEEKS * week)));
  const timeline = { days, week, decays };
  const items = Array.from({ length }, (_, at) => {
    const item = salesOf(at);
    const { pace, scale } = recentShift(item, days, totalsBefore(item, days, timeline), timeline);
    const estimation = (countDispersionOf(item) + item.sizeVariance) / item.orders;
    const { orders } = item;
    return {
      pace,
      scale,
      orders,
      arrivalRate: (orders / item.days) * pace,
      estimation,
      trial: trialOf(item, timeline),
    };
  });
  const tried = items.flatMap(({ trial }) => trial ?? []).sort((a, b) => a.rate - b.rate);
  // Best sellers stray less than slow ones, so an item is judged with those that sell about as often.
  const count = Math.max(1, Math.min(CLASSES, Math.floor(tried.length / LEAST_IN_CLASS)));
  const classes = Array.from({ length: count }, (_, at) => {
    const members = tried.slice(Math.floor((at * tried.length) / count), Math.floor(((at + 1) * tried.length) / count));
    return { from: members[0]?.rate ?? 0, variance: typicalVariance(members) };
  });
  const forecasts = items.map(({ pace, scale, arrivalRate, estimation, trial }): RateForecast => {
    const pooled = (classes.findLast(({ from }) => from <= arrivalRate) ?? classes[0]).variance;
    const beyond = Math.max(0, (trial?.proved ?? 0) - pooled) / (pooled > 0 ? 1 + POOLED_WEIGHT : 1);
    return {
      pace,
      scale,
      drift: Math.sqrt(Math.min(MOST_VARIANCE, pooled + beyond + estimation)),
      beyondChance: Math.min(MOST_VARIANCE, pooled + beyond),
    };
  });
  const drift = Math.sqrt(Math.min(MOST_VARIANCE, typicalVariance(tried)));
  const isTelling = 2 * items.filter(({ trial, orders }) => trial && orders >= TELLING_ORDERS).length >= length;
  return { forecasts, drift, verdict: drift > 0 ? 'drifting' : isTelling ? 'steady' : 'unknown' };
}

/** Regular orders are not trusted to stay so. */
function countDispersionOf({ arrivalCv }: Sales): number {
  return Math.max(1, arrivalCv ** 2);
}

interface Totals {
  orders: number;
  quantity: number;
  recentOrders: number;
  recentQuantity: number;
}

function totalsBefore({ history }: Sales, end: number, { decays }: Timeline): Totals {
  const { count, day, orders, quantity } = history;
  const totals = { orders: 0, quantity: 0, recentOrders: 0, recentQuantity: 0 };
  for (let at = 0; at < count && day[at] < end; at++) {
    const weight = decays[end - 1 - day[at]];
    totals.orders += orders[at];
    totals.quantity += quantity[at];
    totals.recentOrders += weight * orders[at];
    totals.recentQuantity += weight * quantity[at];
  }
  return totals;
}

/**
 * The variance over the mean of a month's orders, from one month to the next. Ups and downs that pass, such as a
 * promotion, make it large. It is a median, so that a lasting step does not.
 */
function wobbleOf(item: Sales, end: number, { days, week }: Timeline): number {
  const { count, day, orders } = item.history;
  const months = zeros(Math.floor((item.days - (days - end)) / (MONTH_WEEKS * week)));
  const steps = zeros(Math.max(0, months.length - 1));
  for (let at = 0; at < count && day[at] < end; at++) {
    const month = Math.floor((end - 1 - day[at]) / (MONTH_WEEKS * week));
    if (month < months.length) months[month] += orders[at];
  }
  for (let at = 0; at < steps.length; at++) {
    const step = months[at + 1] - months[at];
    steps[at] = (step * step) / (months[at + 1] + months[at] || 1);
  }
  const median = steps.length < 3 ? 0 : steps.sort()[(steps.length - 1) >> 1];
  return Math.max(countDispersionOf(item), median / MEDIAN_SQUARE);
}

/** The factors on the rate of orders and on their sizes, from the days before `end`. */
function recentShift(item: Sales, end: number, totals: Totals, timeline: Timeline): { pace: number; scale: number } {
  const isDropped = end === timeline.days && item.isDropped;
  const days = item.days - (timeline.days - end);
  const { orders, quantity, recentOrders, recentQuantity } = totals;
  const decay = timeline.decays[1];
  const oldest = timeline.decays[days];
  const recentDays = (1 - oldest) / (1 - decay);
  // The variance of the recent mean's difference from the mean of all days, over the variance of the latter.
  const unshared = Math.max(0, (days * (1 - oldest * oldest)) / (1 - decay ** 2) / recentDays ** 2 - 1);
  const chance = (wobbleOf(item, end, timeline) * unshared) / orders;
  const proved = (ratio: number, variance: number): number =>
    ratio ** Math.max(0, 1 - (LEAST_Z_SQUARED * variance) / Math.max(Math.log(ratio) ** 2, 1e-12));
  const expected = (orders * recentDays) / days;
  const recent = proved((recentOrders + 0.5) / (expected + 0.5), chance);
  // A fall may be the end of a season that is yet to be seen, and too little stock costs more than too much.
  const pace = recent < 1 && !isDropped && days < SEASON_WEEKS * timeline.week ? (1 + recent) / 2 : recent;
  const sizeChance = item.sizeVariance * chance * Math.max(1, expected / recentOrders);
  if (recentOrders < LEAST_ORDERS || sizeChance < 1e-12) return { pace, scale: 1 };
  return { pace, scale: proved(recentQuantity / recentOrders / (quantity / orders), sizeChance) };
}

function trialOf(item: Sales, timeline: Timeline): Trial | undefined {
  const { days, week } = timeline;
  const held = Math.floor(Math.min(HORIZON_WEEKS * week, days / 2));
  const known = item.days - held;
  const totals = totalsBefore(item, days - held, timeline);
  const { orders, quantity } = totals;
  if (orders < LEAST_ORDERS || held < week || known < week) return undefined;
  const { pace, scale } = recentShift(item, days - held, totals, timeline);
  const rate = (orders * pace) / known;
  const missOf = (actual: number, variance: number): { square: number; chance: number } => ({
    square: Math.log((actual + 0.5) / (rate * held + 0.5)) ** 2,
    chance: variance * (1 / orders + 1 / (rate * held + 0.5)),
  });
  const inOrders = missOf(item.orders - orders, countDispersionOf(item));
  const asOrders = (item.quantity - quantity) / ((scale * quantity) / orders);
  const misses = [inOrders, missOf(asOrders, countDispersionOf(item) + item.sizeVariance)];
  const needed = misses.map(({ square, chance }) => square / MEDIAN_SQUARE - chance);
  const proved = Math.max(...misses.map(({ square, chance }) => square - LEAST_Z_SQUARED * chance));
  return { rate, proved, inOrders: needed[0], inItems: needed[1] };
}

/**
 * The variance beyond chance at which half the items miss by more than a normal law's median. A few items that were
 * launched or dropped do not move it. It is 0 unless a sign test shows that chance alone is too little.
 */
function typicalVariance(trials: Trial[]): number {
  const byKind = (['inOrders', 'inItems'] as const).map((kind) => {
    const needed = trials.map((trial) => trial[kind]);
    const surplus = needed.filter((variance) => variance > 0).length - needed.length / 2;
    return surplus > Math.sqrt((LEAST_Z_SQUARED * needed.length) / 4)
      ? needed.sort((a, b) => a - b)[needed.length >> 1]
      : 0;
  });
  return Math.max(...byKind);
}
