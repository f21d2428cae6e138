import type { ByteSource } from '../input/stream/bytes.js';
import { sumOf } from '../math/sums.js';
import { InputError, type Warning } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { formatNumber, plural } from '../wording/numbers.js';
import { isoOf, parseWeekdays } from './days.js';
import { fitItem } from './fitting/item.js';
import { replayOf } from './fitting/replay.js';
import { type Timetable, timetableOf } from './fitting/timetable.js';
import { type LogOptions, parseLogOptions, type ReadOptions } from './options.js';
import { type Counts, countsIn } from './orders/ledger.js';
import { visitOrders } from './orders/netting.js';
import { type ReadLog, type Room, readLog } from './reading/read-log.js';
import type { Fit, ItemDemand, ItemFit, OrderLog, Period } from './types.js';

const MOST_FEES_NAMED = 20;

/**
 * Reads a log once, to be fitted or replayed over any period. The options' `since` and `before` stand wherever a
 * period leaves them out.
 */
export async function readOrderLog(source: ByteSource, input: ReadOptions = {}, room: Room = {}): Promise<OrderLog> {
  const options = { ...parseLogOptions(input), inStock: input.inStock, knownItems: input.knownItems };
  return orderLogOf(await readLog(source, options, room), parseLogOptions(input));
}

/** What each open log was made from. */
const contents = new WeakMap<OrderLog, ReadLog & { options: LogOptions }>();

export function contentsOf(log: OrderLog): ReadLog & { options: LogOptions } {
  const found = contents.get(log);
  if (found) return found;
  throw new InputError({ key: 'log', message: 'log must be what readOrderLog or openLog gave.' });
}

export function orderLogOf(read: ReadLog, options: LogOptions): OrderLog {
  const week = options.workingDays === undefined ? undefined : parseWeekdays(options.workingDays);
  const timetable = ({ since = options.since, before = options.before }: Period = {}): Timetable =>
    timetableOf(read.ledger, read.spacing, parseLogOptions({ since, before }), week);
  const log: OrderLog = {
    fit: (period, labels) => fitPeriod(read, timetable(period), labels && new Set(labels)),
    replay: (period) => replayOf(read.ledger, timetable(period)),
    close: () => read.ledger.store.close(),
  };
  contents.set(log, { ...read, options });
  return log;
}

/**
 * Each item's demand, from an order log in CSV, gzipped CSV or Excel.
 *
 * @example
 * const { log, items } = await fit(() => createReadStream('orders.csv'), { before: '2027-07-01' });
 */
export async function fitLog(source: ByteSource, options: ReadOptions = {}, room?: Room): Promise<Fit> {
  const log = await readOrderLog(source, options, room);
  try {
    return log.fit();
  } finally {
    log.close();
  }
}

/** A fit as `fit --json` prints it. */
export function withoutHistory({ items, ...fit }: Fit): Fit<ItemDemand> {
  return { ...fit, items: items.map(({ history: _, ...item }) => item) };
}

function byItem(a: Fit['unsold'][number], b: Fit['unsold'][number]): number {
  return (a.label === b.label ? (a.location ?? '') < (b.location ?? '') : a.label < b.label) ? -1 : 1;
}

function fitPeriod({ ledger, reading, warnings }: ReadLog, timetable: Timetable, labels?: Set<string>): Fit {
  const { calendar, span } = timetable;
  const counts = countsIn(ledger, span);
  // In a table of totals the rows are counted, and not their cells.
  const netted = reading.layout === 'lines' ? counts : {};
  const items: ItemFit[] = [];
  const unsold: Fit['unsold'] = [];
  // In the order of the store, which reads ahead.
  for (const item of ledger.items.values()) {
    const isWanted = !labels || labels.has(item.label);
    const fitted = isWanted && fitItem(ledger, item, timetable, netted);
    if (fitted) items.push(fitted);
    else if (!isWanted) visitOrders(ledger, item, span, netted, () => {});
    else if (item.listedFrom < span.end) unsold.push({ label: item.label, location: item.location });
  }
  items.sort(byItem);
  const { used = 0, ...reasons } = counts;
  const leftOut = Object.entries(reasons)
    .filter(([, count]) => count > 0)
    .sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1));
  const lines = leftOut.reduce((sum, [, count]) => sum + count, used);
  const fees = [...ledger.fees].filter(([, day]) => day < span.end).map(([name]) => name);
  const unknownSteps = items.reduce((sum, { history }) => sum + (history.missing?.length ?? 0), 0);
  return {
    log: {
      lines,
      used,
      leftOut: Object.fromEntries(leftOut),
      from: isoOf(timetable.from),
      to: isoOf(timetable.to),
      days: sumOf(timetable.lengths),
    },
    reading: { ...reading, ...(unknownSteps > 0 && { unknownSteps }), fees: fees.sort().slice(0, MOST_FEES_NAMED) },
    calendar,
    items,
    unsold: unsold.sort(byItem),
    warnings: [
      ...warnings,
      ...timetable.warnings,
      ...lossWarnings(counts),
      ...itemWarnings(items, reading.layout !== 'lines' && calendar.step === 'day'),
    ],
  };
}

/** Some lines are always left out. Where many are, a status or a name has probably been misunderstood. */
function lossWarnings(counts: Counts): Warning[] {
  const ways = [
    { reason: 'cancelled', fix: '--count, or --status-column none' },
    { reason: 'not a sale', fix: '--count, or --status-column none' },
    { reason: 'fee', fix: '--keep-fees' },
  ] as const;
  return ways.flatMap(({ reason, fix }) => {
    const lines = counts[reason] ?? 0;
    const message = `more lines were left out as "${reason}" (${formatNumber(lines)}) than were used. If they are demand, give ${fix}.`;
    return lines > Math.max(2, counts.used ?? 0) ? [{ code: 'much-left-out', message }] : [];
  });
}

function itemWarnings(items: ItemFit[], isTotals: boolean): Warning[] {
  const warnings: Warning[] = [];
  if (isTotals) {
    const message = "the log has totals and not single orders, so each item's total for a day counts as one order.";
    warnings.push({ code: 'daily-totals', message });
  }
  const [mixed, ...more] = items.filter(({ otherDescription }) => otherDescription);
  if (mixed) {
    const message = `${plural(more.length + 1, 'item has', 'items have')} clearly different descriptions, such as ${quote(mixed.label)}: ${quote(mixed.description)} and ${quote(mixed.otherDescription)}. Each is fitted as one item. If a code stands for two, give each its own, or go by the names with --item-column.`;
    warnings.push({ code: 'mixed-descriptions', message });
  }
  const spellings = new Map<string, string>();
  const twins = items.flatMap(({ label }) => {
    const key = label.toLowerCase().replace(/^0+(?=\d+$)/, '');
    const twin = spellings.get(key);
    spellings.set(key, label);
    return twin === undefined || twin === label ? [] : [`${quote(twin)} and ${quote(label)}`];
  });
  if (twins.length > 0) {
    const message = `${plural(twins.length, 'label differs', 'labels differ')} from another only in capitals or leading zeros, such as ${twins[0]}. They are fitted as separate items; if they are one, spell them alike.`;
    warnings.push({ code: 'similar-labels', message });
  }
  return warnings;
}
