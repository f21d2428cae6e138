import { type LogOptions, type PlanPeriod, parsePlanPeriod } from '../demand/options.js';
import { readOrderLog } from '../demand/order-log.js';
import type { Room } from '../demand/reading/read-log.js';
import type { ItemFit, OrderLog, Replay } from '../demand/types.js';
import type { ByteSource } from '../input/stream/bytes.js';
import { InputError } from '../vocabulary/errors.js';
import { type FittedItem, type FittedLog, type Series, seriesOf, TICKS_PER_DAY } from './fitted-log.js';
import { forecastRates } from './rates.js';
import { sizeSpreadOf } from './sizes.js';

/**
 * Fits and forecasts every item from the orders before `backtest`, and keeps those from then on to be replayed. What is
 * pooled comes from the whole log, so an item's rule does not depend on which other items are planned.
 */
export function condense(log: OrderLog, fileName: string, given: PlanPeriod): FittedLog {
  const period = parsePlanPeriod(given);
  const { since, before, backtest } = period;
  const { items: all, ...fit } = blamingBacktest(period, () => log.fit({ since, before: backtest ?? before }));
  const later =
    backtest === undefined ? undefined : blamingBacktest(period, () => log.replay({ since: backtest, before }));
  const items = all.filter(({ orderSizes }) => orderSizes.length > 0);
  const counts = items.map(({ orderSizes, arrivalRate, days }) =>
    orderSizes.map(({ size, share }) => ({ size, share: Number((share * arrivalRate * days).toPrecision(9)) })),
  );
  const { forecasts, drift } = forecastRates(items, { days: fit.log.days, week: fit.calendar.weekdays.length });
  return {
    fileName,
    period,
    ...fit,
    ...(later && { laterDates: later.calendar.dates }),
    habits: { drift: short(drift), sizeSpread: short(sizeSpreadOf(counts)) },
    items: items.map((item, at): FittedItem => {
      const { label, code, description, quantity, days, arrivalCv, notes, history } = item;
      const { pace, scale, drift } = forecasts[at];
      return {
        label,
        code,
        description,
        quantity,
        days,
        arrivalCv,
        notes,
        sizes: counts[at].map(({ size, share }) => [size, share]),
        pace: short(pace),
        scale: short(scale),
        drift: short(drift),
        history: seriesOf(history.day, history.quantity),
        ...(later && { later: ordersOf(later, item) }),
      };
    }),
  };
}

/** `condense`, straight from an export. */
export async function condenseLog(
  source: ByteSource,
  fileName: string,
  { since, before, backtest, ...options }: LogOptions & PlanPeriod = {},
  room?: Room,
): Promise<FittedLog> {
  const period = parsePlanPeriod({ since, before, backtest });
  const log = await readOrderLog(source, options, room);
  try {
    return condense(log, fileName, period);
  } finally {
    log.close();
  }
}

function short(value: number): number {
  return Number(value.toPrecision(4));
}

function ordersOf(later: Replay, { label, location }: ItemFit): Series {
  const { day, time, quantity } = later.ordersOf(label, location);
  const ticks = Array.from(day, (position, at) => position * TICKS_PER_DAY + Math.floor(time[at] * TICKS_PER_DAY));
  // An order whose lines bear different times can be out of turn by a little.
  for (let at = 1; at < ticks.length; at++) ticks[at] = Math.max(ticks[at], ticks[at - 1]);
  return seriesOf(ticks, quantity);
}

function blamingBacktest<T>({ backtest }: PlanPeriod, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (backtest === undefined || !(error instanceof InputError) || error.key === '') throw error;
    const message = `a back-test needs orders on both sides of its date, but ${error.message}`;
    throw new InputError({ key: 'backtest', message }, { cause: error });
  }
}
