import * as z from 'zod';
import type { ByteSource } from '../input/stream/bytes.js';
import { flagOf, tableOptionsSchema } from '../input/table/options.js';
import { InputError } from '../vocabulary/errors.js';
import { describeIssues } from '../vocabulary/problems.js';
import { dayOfIso, parseWeekdays } from './days.js';

function column(holds: string): z.ZodOptional<z.ZodString> {
  return z.string({ error: "must be a column's header" }).optional().describe(`The column with ${holds}.`);
}

function date(meaning: string): z.ZodOptional<z.ZodString> {
  const error = 'must be a date such as 2027-01-31';
  return z
    .string({ error })
    .refine((text) => dayOfIso(text) !== undefined, error)
    .optional()
    .describe(meaning);
}

const weekdaysError = 'must be days of the week, such as mon-fri or mon,wed-sat';

const countError = 'must be a header and its values that are demand, such as "Status=Open,Shipped"';
const countSchema = z.string({ error: countError }).regex(/^[^=]+=/, countError);

export const periodSchema = z.object({
  since: date('Use only the lines from this day on.'),
  before: date('Use only the lines before this day.'),
});

export const planPeriodSchema = periodSchema.extend({
  backtest: date('Fit the lines before this day, and replay the orders from then on.'),
});

export type PlanPeriod = z.output<typeof planPeriodSchema>;

/** What a log cannot always say for itself. Each is a flag, and a parameter of the route. */
export const logOptionsSchema = z.object({
  ...periodSchema.shape,
  dateColumn: column("the order's date"),
  timeColumn: column('the time of day, where the date has none'),
  itemColumn: column("the item's code or name"),
  locationColumn: column('the store or warehouse; none adds them up'),
  quantityColumn: column('the quantity'),
  unitColumn: column('the unit of measure; none takes every quantity as it stands'),
  orderColumn: column("the order's number"),
  customerColumn: column("the customer, which ties a cancellation to that customer's order"),
  descriptionColumn: column("the item's description"),
  priceColumn: column('the unit price'),
  statusColumn: column('the status that marks a cancelled order'),
  count: z
    .union([countSchema, z.array(countSchema)], { error: countError })
    .optional()
    .describe(
      'The values of a status or type column that are demand, as HEADER=A,B, and -C for a return. The rest are left out. One for each column.',
    ),
  dateOrder: z
    .enum(['dmy', 'mdy', 'ymd'], { error: 'must be dmy, mdy or ymd' })
    .optional()
    .describe('The order of day, month and year, where 01/02/2027 could be read either way.'),
  workingDays: z
    .string({ error: weekdaysError })
    .refine((text) => parseWeekdays(text) !== undefined, weekdaysError)
    .optional()
    .describe('The days of the week that are worked, such as mon-fri. No such day is then taken for a holiday.'),
  keepFees: z
    .boolean({ error: 'must be true or false' })
    .optional()
    .describe('Count lines that look like postage, fees or stock adjustments as demand.'),
  ...tableOptionsSchema.pick({ decimal: true, delimiter: true, encoding: true, sheet: true, headerRow: true }).shape,
});

export type LogOptions = z.output<typeof logOptionsSchema>;

/** With what is no flag's text, and so cannot stand in a sweep file. */
export interface ReadOptions extends LogOptions {
  /** A file in the log's shape, with true and false: whether each item was in stock. */
  inStock?: ByteSource;
  /** Labels that are items, however much they look like fees: those of the items table. */
  knownItems?: Iterable<string>;
}

/** The options that concern a log, checked. Any others are dropped. */
export function parseLogOptions(input: unknown): LogOptions {
  const parsed = logOptionsSchema.safeParse(input);
  if (!parsed.success) throw new InputError(describeIssues(parsed.error.issues, input, () => []));
  const { since, before } = parsed.data;
  if (since && before && since >= before) {
    throw new InputError({
      key: 'since',
      message: `the period from ${since} to before ${before} holds no day. Widen it.`,
    });
  }
  return parsed.data;
}

/** The dates of a plan, checked. Anything else is dropped. */
export function parsePlanPeriod(input: unknown): PlanPeriod {
  const parsed = planPeriodSchema.safeParse(input);
  if (!parsed.success) throw new InputError(describeIssues(parsed.error.issues, input, () => []));
  const { since, before, backtest } = parsed.data;
  parseLogOptions({ since, before });
  if (backtest && ((since && backtest <= since) || (before && backtest >= before))) {
    const message = `backtest (${backtest}) must lie between since and before: the log is fitted up to it, and replayed from it.`;
    throw new InputError({ key: 'backtest', message });
  }
  return { ...(since && { since }), ...(before && { before }), ...(backtest && { backtest }) };
}

/** Runs `read` on a sweep's log. A fault that asks for a flag also gets that flag's key in the sweep. */
export async function namingSweepKeys<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const keys = Object.keys(logOptionsSchema.omit({ since: true, before: true }).shape)
      .filter((key) => error.message.includes(flagOf(key)))
      .map((key) => `logOptions.${key}`);
    if (keys.length === 0) throw error;
    const hint = ` In a sweep file, that is ${keys.join(' or ')}.`;
    error.problems[error.problems.length - 1].message += hint;
    error.message += hint;
    throw error;
  }
}
