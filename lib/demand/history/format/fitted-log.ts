// The first release stored a large log as a "fitted log": each item's daily totals, the number of its orders of each size,
// and the orders of a back-test. That is a coarse history, and is opened as one. Its forecast is not used.
import * as z from 'zod';
import { DAY_SECONDS, dayOfIso } from '../../days.js';
import { MAX_LABEL_CHARACTERS, MAX_LOG_ITEMS, MAX_LOG_LINES } from '../../limits.js';
import { BUSY_DAY } from '../../orders/ledger.js';
import { type Entry, newLine } from '../../orders/line-store.js';
import { daySchema, type History, historyOf, type ItemSource, readingSchema, warningsSchema } from '../contents.js';
import { FITTED_LOG, parsedJson, unpacked } from './file.js';
import { damagedHistory } from './numbers.js';
import { dealtEntries } from './totals.js';

/** A back-test's times were counted in so many parts of a working day. */
const TICKS_PER_DAY = 1000;

const positive = z.number().positive();
const datesSchema = z.array(z.string().transform(dayOfIso).pipe(daySchema));
/** Each gap is from the entry before, and the first from 0. */
const seriesSchema = z
  .object({ gaps: z.array(z.int().nonnegative()), quantity: z.array(positive) })
  .refine(({ gaps, quantity }) => gaps.length === quantity.length);

const fittedLogSchema = z.object({
  fileName: z.string(),
  log: z.object({ used: z.int().nonnegative(), leftOut: z.record(z.string(), z.int().nonnegative()) }),
  reading: readingSchema.extend({ fees: z.array(z.string()) }),
  calendar: z.object({ dates: datesSchema.min(1) }),
  laterDates: datesSchema.default([]),
  warnings: warningsSchema,
  items: z
    .array(
      z.object({
        label: z.string().max(MAX_LABEL_CHARACTERS),
        description: z.string().default(''),
        quantity: positive,
        days: z.int().positive(),
        sizes: z.array(z.tuple([z.int().positive(), positive])).min(1),
        history: seriesSchema,
        later: seriesSchema.default({ gaps: [], quantity: [] }),
      }),
    )
    .max(MAX_LOG_ITEMS),
});

/** The fit makes these again. */
const REMADE = ['much-left-out', 'daily-totals', 'similar-labels', 'long-gap', 'no-history'];

export async function historyOfFittedLog(file: Uint8Array): Promise<History> {
  const fitted = parsedJson(await unpacked(file, FITTED_LOG), fittedLogSchema);
  const { dates } = fitted.calendar;
  const { fees, ...reading } = fitted.reading;
  const ordersOn = new Map([...dates, ...fitted.laterDates].map((day) => [day, 0]));
  const count = (day: number, orders: number): unknown => ordersOn.set(day, (ordersOn.get(day) ?? 0) + orders);

  const items = fitted.items.map((item, at): ItemSource => {
    const sizes = new Map(item.sizes.map(([size, orders]) => [size, Math.round(orders)]));
    const orders = item.sizes.reduce((sum, [, some]) => sum + some, 0);
    const daily = placed(item.history, (position) => dates[position]);
    // Where the daily totals were too large to send, there is only the item's total since its launch.
    const blocks = daily.length > 0 ? daily : [[0, item.quantity]];
    const daysOf = (day: number): number[] => (daily.length > 0 ? [day] : dates.slice(-item.days));
    for (const [block, quantity] of blocks)
      for (const day of daysOf(block)) count(day, (orders * quantity) / item.quantity / (daily.length ? 1 : item.days));
    const later = (): Entry[] =>
      placed(
        item.later,
        (tick) => fitted.laterDates[Math.floor(tick / TICKS_PER_DAY)] + (tick % TICKS_PER_DAY) / TICKS_PER_DAY,
      ).map(([moment, quantity]) => {
        const time = Math.round(moment * DAY_SECONDS);
        return {
          ...newLine(),
          day: Math.floor(moment),
          time,
          quantity,
          description: at + 1,
          lines: 0,
        };
      });
    for (const { day } of later()) count(day, 1);
    const dealing = { daysOf, isOneADay: reading.layout !== 'lines', price: 0, description: at + 1 };
    return {
      label: item.label,
      location: null,
      hasCancellations: false,
      listedFrom: Infinity,
      unknown: [],
      size: orders + item.later.gaps.length,
      *batches() {
        if (item.later.gaps.length > 0) yield later();
        yield* dealtEntries({ blocks: new Map(blocks as [number, number][]), sizes }, at, dealing);
      },
    };
  });
  if (items.reduce((sum, { size }) => sum + size, 0) > MAX_LOG_LINES) throw damagedHistory();

  const last = dates[dates.length - 1];
  return historyOf(
    {
      fileName: fitted.fileName,
      options: {},
      reading,
      warnings: fitted.warnings.filter(({ code }) => !REMADE.includes(code)),
      step: 'day',
      weekStart: 0,
      listsEveryDay: false,
      // Each working day gets an order at least, so that the calendar is found as it was.
      days: [...ordersOn].map(([day, orders]) => [
        day,
        {
          lines: 0,
          counts: {},
          orders: Math.min(BUSY_DAY, Math.max(1, Math.round(orders))),
          hasZero: false,
          opens: 0,
          closes: day > last ? DAY_SECONDS - 1 : 0,
        },
      ]),
      undated: { ...fitted.log.leftOut, used: fitted.log.used },
      fees: fees.map((name) => [name, 0]),
      descriptions: ['', ...fitted.items.map(({ description }) => description)],
    },
    items,
  );
}

/** Each quantity with its place in time, newest first. */
function placed({ gaps, quantity }: z.output<typeof seriesSchema>, timeOf: (position: number) => number): number[][] {
  let position = 0;
  return gaps
    .map((gap, at) => {
      position += gap;
      if (!(timeOf(position) >= 0)) throw damagedHistory();
      return [timeOf(position), quantity[at]];
    })
    .reverse();
}
