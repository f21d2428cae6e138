// What a history holds, and the log that it is opened as. Its ledger is that of the export, less what is not demand, so
// the code that nets, fits and replays an export does the same for a history.
import * as z from 'zod';
import { DAY_SECONDS, weekdayOf } from '../days.js';
import { spacingFrom } from '../fitting/spacing.js';
import { MAX_LABEL_CHARACTERS, MAX_LOG_ITEMS } from '../limits.js';
import { type LogOptions, logOptionsSchema } from '../options.js';
import { type DayTally, type Item, Ledger } from '../orders/ledger.js';
import { type Entry, LineStore, memoryScratch } from '../orders/line-store.js';
import type { ReadLog } from '../reading/read-log.js';

/** A day's number, up to the year 2100. */
export const daySchema = z.int().min(0).max(47_482);
const countsSchema = z.record(z.string(), z.int().nonnegative());
const secondsSchema = z.number().min(0).max(DAY_SECONDS);
export const warningsSchema = z.array(z.object({ code: z.string(), message: z.string() }));
export const readingSchema = z.looseObject({
  layout: z.enum(['lines', 'item columns', 'date columns']),
  columns: z.record(z.string(), z.string()),
});

const tallySchema = z.object({
  lines: z.int().nonnegative(),
  counts: countsSchema,
  orders: z.int().nonnegative(),
  hasZero: z.boolean(),
  opens: secondsSchema,
  closes: secondsSchema,
});

export const headerSchema = z.object({
  /** Of the newest export. */
  fileName: z.string(),
  /** What the newest export was read with. */
  options: logOptionsSchema.omit({ since: true, before: true }),
  /** The version of the export that was added last, which changes nothing if it is added again. */
  lastAdded: z.string().optional(),
  reading: readingSchema,
  warnings: warningsSchema,
  step: z.enum(['day', 'week', 'month']),
  /** The weekday on which a week starts, from 0 for Monday. */
  weekStart: z.int().min(0).max(6),
  listsEveryDay: z.boolean(),
  days: z.array(z.tuple([daySchema, tallySchema])).min(1),
  undated: countsSchema,
  fees: z.array(z.tuple([z.string(), daySchema])),
  labels: z.array(z.string().max(MAX_LABEL_CHARACTERS)).max(MAX_LOG_ITEMS),
  /** Each item's, as `labels` are. */
  locations: z.array(z.string().nullable()),
  descriptions: z.array(z.string()),
});

export type Header = z.output<typeof headerSchema>;

export interface History extends ReadLog {
  fileName: string;
  options: LogOptions;
  lastAdded?: string;
}

/** An item, and where to get its entries: newest day first, in batches of whole days. */
export interface ItemSource extends Omit<Item, 'id'> {
  /** About how many entries there are. */
  size: number;
  batches(): Iterable<Entry[]>;
}

export type Outline = Omit<Header, 'labels' | 'locations'>;

class SourcedLines extends LineStore {
  readonly #items: ItemSource[] = [];

  constructor() {
    super(memoryScratch(), 1);
  }

  set(item: number, source: ItemSource): void {
    this.#items[item] = source;
  }

  override close(): void {
    this.#items.length = 0;
  }

  override sizeOf(item: number): number {
    return this.#items[item].size;
  }

  override *batches(item: number): Generator<Entry[]> {
    yield* this.#items[item].batches();
  }
}

export function historyOf(outline: Outline, items: ItemSource[]): History {
  const lines = new SourcedLines();
  const ledger = new Ledger(lines);
  for (const [day, tally] of outline.days) ledger.days.set(day, { ...tally, numbers: undefined });
  Object.assign(ledger.undated, outline.undated);
  for (const [name, day] of outline.fees) ledger.fees.set(name, day);
  for (const [at, text] of outline.descriptions.entries()) ledger.descriptions[at] = text;
  ledger.listsEveryDay = outline.listsEveryDay;
  for (const source of items) {
    const { label, location, hasCancellations, listedFrom, unknown } = source;
    lines.set(Object.assign(ledger.item(label, location), { hasCancellations, listedFrom, unknown }).id, source);
  }
  const { fileName, lastAdded, options, reading, warnings, step, weekStart } = outline;
  return { ledger, spacing: spacingFrom(step, weekStart), reading, warnings, fileName, options, lastAdded };
}

/** A copy, which may be changed. */
export function outlineOf({ ledger, spacing, reading, warnings, fileName, options, lastAdded }: History): Outline {
  const copy = ({ lines, counts, orders, hasZero, opens, closes }: DayTally): Outline['days'][number][1] => ({
    lines,
    counts: Object.fromEntries(Object.entries(counts).sort()),
    orders,
    hasZero,
    opens,
    closes,
  });
  return {
    fileName,
    lastAdded,
    options: headerSchema.shape.options.parse(options),
    reading: { ...reading },
    warnings,
    step: spacing.step,
    weekStart: spacing.step === 'week' ? weekdayOf(spacing.startOf(7)) : 0,
    listsEveryDay: ledger.listsEveryDay,
    days: [...ledger.days].sort(([a], [b]) => a - b).map(([day, tally]) => [day, copy(tally)]),
    undated: { ...ledger.undated },
    fees: [...ledger.fees],
    descriptions: ledger.descriptions,
  };
}
