// A forecast with no time axis: each item's orders go on at one rate, which is known only to within its drift.
import { daysPerStep } from '../demand/steps.js';
import { Random } from '../math/random.js';
import { momentOf } from '../vocabulary/order-sizes.js';
import { compound } from './distribution.js';
import { forecastRates } from './rates.js';
import { sizeSpreadOf, spreadSizes } from './sizes.js';
import type { Forecaster, Habits, ItemForecast, OrderStream } from './types.js';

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

export const STEADY: Forecaster<SteadyShared, SteadyItem> = {
  forecast({ calendar, items }) {
    const sold = items.filter(({ orderSizes }) => orderSizes.length > 0);
    const counts = sold.map(({ orderSizes, arrivalRate, days }) =>
      orderSizes.map(({ size, share }) => ({ size, share: Number((share * arrivalRate * days).toPrecision(9)) })),
    );
    const { forecasts, drift } = forecastRates(sold, { days: calendar.dates.length, week: calendar.weekdays.length });
    let at = -1;
    return {
      shared: { stepDays: daysPerStep(calendar), drift: short(drift), sizeSpread: short(sizeSpreadOf(counts)) },
      items: items.map(({ orderSizes, days, arrivalCv }): SteadyItem => {
        if (orderSizes.length === 0) return { sizes: [[1, 1]], days: 1, arrivalCv: 1, pace: 0, scale: 1, drift: 0 };
        const { pace, scale, drift } = forecasts[++at];
        const sizes = counts[at].map(({ size, share }): [number, number] => [size, share]);
        return { sizes, days, arrivalCv, pace: short(pace), scale: short(scale), drift: short(drift) };
      }),
    };
  },

  open({ sizes, days, arrivalCv, pace, scale, drift }, { sizeSpread, stepDays }) {
    const counts = sizes.map(([size, share]) => ({ size, share }));
    const orderSizes = spreadSizes(counts, sizeSpread, scale);
    return steadyForecast(
      { arrivalRate: (pace * momentOf(orderSizes, 0)) / days, orderSizes, arrivalCv, drift },
      stepDays,
    );
  },
};

export function steadyForecast(stream: OrderStream, stepDays = 1): ItemForecast {
  const size = momentOf(stream.orderSizes, 1) / momentOf(stream.orderSizes, 0);
  const rate = stream.arrivalRate * size;
  return {
    stepDays,
    rate,
    mean: () => rate * stepDays,
    total(_, steps) {
      const mean = stream.arrivalRate * stepDays * steps;
      const variance = mean * stream.arrivalCv ** 2 + mean ** 2 * Math.expm1(stream.drift ** 2);
      return compound({ mean, variance }, stream.orderSizes);
    },
    paths: (count, steps, seed) => pathsOf(stream, stepDays, count, steps, new Random(seed)),
    orders: () => stream,
    atRate: (other) => steadyForecast({ ...stream, arrivalRate: other / size }, stepDays),
  };
}

/** The gaps between orders have a gamma law. */
function pathsOf(stream: OrderStream, stepDays: number, count: number, steps: number, random: Random): Float64Array {
  const { arrivalRate, arrivalCv, orderSizes, drift } = stream;
  const all = momentOf(orderSizes, 0);
  const square = Math.max(1e-4, arrivalCv ** 2);
  const paths = new Float64Array(count * steps);
  for (let path = 0; path < count; path++) {
    const gap = square / (arrivalRate * stepDays * Math.exp(drift * random.normal() - drift ** 2 / 2));
    // The gap in which a path starts is biased by its length.
    let time = gap * random.gamma(1 / square + 1) * random.unit();
    for (; time < steps; time += gap * random.gamma(1 / square)) {
      let at = 0;
      for (let left = all * random.unit() - orderSizes[0].share; left > 0 && at + 1 < orderSizes.length; ) {
        left -= orderSizes[++at].share;
      }
      paths[path * steps + Math.floor(time)] += orderSizes[at].size;
    }
  }
  return paths;
}

function short(value: number): number {
  return Number(value.toPrecision(4));
}
