// A forecast with no time axis: each item's orders go on at one rate, which is known only to within its drift.
import { daysPerStep } from '../demand/steps.js';
import { momentOf } from '../vocabulary/order-sizes.js';
import { lumpsOf } from './distribution.js';
import { ProcessForecast } from './process.js';
import { forecastRates } from './rates.js';
import { sizeSpreadOf, spreadSizes } from './sizes.js';
import type { Forecaster, Habits, ItemForecast, OrderStream } from './types.js';

/** In working days. */
const USUAL_WEEK = 5;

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
  const lumps = lumpsOf(stream.orderSizes);
  const level = stream.arrivalRate * lumps.mean * stepDays;
  return new ProcessForecast({
    stepDays,
    stepsPerWeek: USUAL_WEEK / stepDays,
    level: () => level,
    dispersion: lumps.mean * stream.arrivalCv ** 2 + lumps.variance / lumps.mean,
    lumps: lumps.mean > 1 ? lumps : undefined,
    error: { lasting: Math.expm1(stream.drift ** 2), weekly: 0, passing: 0 },
    orders: (rate) => (rate === level / stepDays ? stream : { ...stream, arrivalRate: rate / lumps.mean }),
  });
}

function short(value: number): number {
  return Number(value.toPrecision(4));
}
