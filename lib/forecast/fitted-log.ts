// A log cut down to what a plan needs, so that it fits a request or a stored input whatever the size of the export.
// As a file it is one line that names the format, and then gzipped JSON.
import * as z from 'zod';
import { MAX_FITTED_SIZES, MAX_LABEL_CHARACTERS, MAX_LOG_ITEMS } from '../demand/limits.js';
import type { LogReading, LogSummary } from '../demand/types.js';
import { MAX_FILE_BYTES, MEGABYTE } from '../input/limits.js';
import { damagedGzip, gather, inflate, slicesOf, withinLimit } from '../input/stream/bytes.js';
import { LARGEST_CV } from '../queue/model/scenario.js';
import { InputError, LimitError } from '../vocabulary/errors.js';
import { MAX_ORDER_SIZE } from '../vocabulary/order-sizes.js';

const FORMAT = 'stockrate fitted log ';
const VERSION = 1;
const MAX_JSON_BYTES = 128 * MEGABYTE;

/** A replayed order's time is counted in so many parts of a working day. */
export const TICKS_PER_DAY = 1000;

const positive = z.number().positive();
const noteSchema = z.object({ code: z.string(), message: z.string() });
/** Each gap is from the entry before, and the first from 0. Small numbers pack well. */
const seriesSchema = z
  .object({ gaps: z.array(z.int().nonnegative()), quantity: z.array(positive) })
  .refine(({ gaps, quantity }) => gaps.length === quantity.length);

const itemSchema = z.object({
  label: z.string().max(MAX_LABEL_CHARACTERS),
  code: z.string().optional(),
  description: z.string().optional(),
  /** Items ordered, and the working days that they came in. */
  quantity: positive,
  days: z.int().positive(),
  arrivalCv: z.number().min(0).max(LARGEST_CV),
  /** Each size, with the number of its orders. */
  sizes: z
    .array(z.tuple([z.int().positive(), positive]))
    .min(1)
    .max(2 * MAX_FITTED_SIZES),
  /** The factors on the rate of orders and on their sizes, and the drift: see `RateForecast`. */
  pace: positive,
  scale: positive.max(MAX_ORDER_SIZE),
  drift: z.number().min(0).max(1),
  notes: z.array(noteSchema),
  /** The total of each working day with an order. */
  history: seriesSchema,
  /** The orders of the back-test, in ticks. Nothing above depends on them. */
  later: seriesSchema.optional(),
});

const fittedLogSchema = z.object({
  fileName: z.string().max(255),
  period: z.object({ since: z.string(), before: z.string(), backtest: z.string() }).partial(),
  log: z.custom<LogSummary>((log) => Number.isInteger(Object(log).days)),
  reading: z.custom<LogReading>((reading) => Array.isArray(Object(reading).fees)),
  calendar: z.object({
    step: z.enum(['day', 'week', 'month']).default('day'),
    dates: z.array(z.string()).min(1),
    weekdays: z.array(z.string()).min(1).max(7),
  }),
  /** The working days of the back-test. */
  laterDates: z.array(z.string()).min(1).optional(),
  habits: z.object({ drift: z.number().min(0), sizeSpread: z.number().min(0).max(1) }),
  warnings: z.array(noteSchema),
  items: z.array(itemSchema).max(MAX_LOG_ITEMS),
});

export type Series = z.output<typeof seriesSchema>;
export type FittedItem = z.output<typeof itemSchema>;
export type FittedLog = z.output<typeof fittedLogSchema>;

export function seriesOf(positions: ArrayLike<number>, quantity: ArrayLike<number>): Series {
  const gaps = Array.from(positions, (position, at) => position - (at > 0 ? positions[at - 1] : 0));
  return { gaps, quantity: Array.from(quantity) };
}

export function positionsOf({ gaps }: Series): number[] {
  let position = 0;
  return gaps.map((gap) => {
    position += gap;
    return position;
  });
}

export function isFittedLog(bytes: Uint8Array): boolean {
  return new TextDecoder().decode(bytes.subarray(0, FORMAT.length)) === FORMAT;
}

export async function packFittedLog(log: FittedLog): Promise<Uint8Array> {
  const json = new Blob([JSON.stringify(log)]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream('gzip'))).blob();
  if (json.size > MAX_JSON_BYTES || packed.size >= MAX_FILE_BYTES) {
    const message = `even fitted, the log is past the limit of ${MAX_FILE_BYTES / MEGABYTE} MB (${MAX_JSON_BYTES / MEGABYTE} MB unpacked). Plan fewer items with --items, or a shorter period with --since or --before.`;
    throw new LimitError({ key: 'log', message });
  }
  return new Uint8Array(await new Blob([`${FORMAT}${VERSION}\n`, packed]).arrayBuffer());
}

export async function unpackFittedLog(bytes: Uint8Array): Promise<FittedLog> {
  const end = bytes.subarray(0, FORMAT.length + 8).indexOf(0x0a);
  const refuse = (fault: string): InputError => new InputError({ key: 'log', message: `the fitted log ${fault}` });
  if (Number(new TextDecoder().decode(bytes.subarray(FORMAT.length, end))) > VERSION) {
    throw refuse('was written by a later version. Upgrade stockrate to read it.');
  }
  const json = await gather(
    withinLimit(inflate(slicesOf(bytes.subarray(end + 1)), 'gzip', damagedGzip), MAX_JSON_BYTES),
  );
  try {
    return fittedLogSchema.parse(JSON.parse(new TextDecoder().decode(json)));
  } catch {
    throw refuse('is damaged. Fit the export again.');
  }
}
