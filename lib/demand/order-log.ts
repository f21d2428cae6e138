import type { ByteSource } from '../input/stream/bytes.js';
import { InputError, type Warning } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { formatNumber, plural } from '../wording/numbers.js';
import { DAY_SECONDS, dayOfIso, isoOf, parseWeekdays, type Span, WEEKDAYS, weekdayOf } from './days.js';
import { findWorkingDays } from './fitting/calendar.js';
import { fitItem, type Timetable } from './fitting/item.js';
import { type LogOptions, parseLogOptions } from './options.js';
import { addTo, type Counts, type Ledger } from './orders/ledger.js';
import { visitOrders } from './orders/netting.js';
import { type ReadLog, type Room, readLog } from './reading/read-log.js';
import type { Calendar, Fit, ItemDemand, ItemFit, ItemOrders, OrderLog, Period, Replay } from './types.js';

const MOST_FEES_NAMED = 20;

/**
 * Reads a log once, to be fitted or replayed over any period. The options' `since` and `before` stand wherever a
 * period leaves them out.
 */
export async function readOrderLog(source: ByteSource, input: LogOptions = {}, room: Room = {}): Promise<OrderLog> {
  const options = parseLogOptions(input);
  const read = await readLog(source, options, room);
  const week = options.workingDays === undefined ? undefined : parseWeekdays(options.workingDays);
  const calendarOf = ({ since = options.since, before = options.before }: Period = {}): PeriodCalendar =>
    periodCalendar(read.ledger, parseLogOptions({ since, before }), week);
  return {
    fit: (period, labels) => fitPeriod(read, calendarOf(period), labels && new Set(labels)),
    replay: (period) => replayPeriod(read.ledger, calendarOf(period)),
    close: () => read.ledger.store.close(),
  };
}

/**
 * Each item's demand, from an order log in CSV, gzipped CSV or Excel.
 *
 * @example
 * const { log, items } = await fit(() => createReadStream('orders.csv'), { before: '2027-07-01' });
 */
export async function fitLog(source: ByteSource, options: LogOptions = {}, room?: Room): Promise<Fit> {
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

interface PeriodCalendar {
  timetable: Timetable;
  calendar: Calendar;
  warnings: Warning[];
}

function isIn({ first, end }: Span, day: number): boolean {
  return day >= first && day < end;
}

function periodCalendar(ledger: Ledger, { since, before }: Period, week?: boolean[]): PeriodCalendar {
  const span = { first: dayOfIso(since ?? '') ?? 0, end: dayOfIso(before ?? '') ?? Number.MAX_SAFE_INTEGER };
  // A late credit note or fee does not lengthen the log, but a day on which it records no sales does.
  const known = [...ledger.days].filter(
    ([, { orders, lines, counts }]) => orders > 0 || lines === 0 || counts['no quantity'],
  );
  const orders = new Map(known.filter(([day]) => isIn(span, day)).map(([day, tally]) => [day, tally.orders]));
  if (![...orders.values()].some(Boolean)) throw noOrders(ledger, { since, before });
  const { days, weekdays, warnings } = findWorkingDays(orders, week);
  const dates = days.map(isoOf);
  const positions = new Map(days.map((day, at) => [day, at]));
  return {
    timetable: {
      span,
      dates,
      positions,
      weekdays: Uint8Array.from(days, weekdayOf),
      week: weekdays.filter(Boolean).length,
    },
    calendar: { step: 'day', dates, weekdays: WEEKDAYS.filter((_, weekday) => weekdays[weekday]) },
    warnings,
  };
}

function noOrders(ledger: Ledger, { since, before }: Period): InputError {
  const days = [...ledger.days]
    .filter(([, { orders }]) => orders > 0)
    .map(([day]) => day)
    .sort((a, b) => a - b);
  if (days.length > 0) {
    const period = [since && `from ${since} on`, before && `before ${before}`].filter(Boolean).join(' and ');
    const message = `the log has no orders ${period}. It runs from ${isoOf(days[0])} to ${isoOf(days[days.length - 1])}: choose a date between those.`;
    return new InputError({ key: since ? 'since' : 'before', message });
  }
  const counts = Object.entries(countsIn(ledger, { first: 0, end: Infinity })).map(
    ([reason, count]) => `${reason}: ${formatNumber(count)}`,
  );
  const message = `no line of the log is an order${counts.length > 0 ? ` (${counts.join(', ')})` : ''}. Check --date-column, --item-column and --quantity-column, and that quantities are above 0.`;
  return new InputError({ key: '', message });
}

/** The lines whose fate does not depend on netting. */
function countsIn(ledger: Ledger, span: Span): Counts {
  const counts = { ...ledger.undated };
  for (const [day, tally] of ledger.days) {
    if (!isIn(span, day)) addTo(counts, 'outside the period', tally.lines);
    else for (const [fate, count] of Object.entries(tally.counts)) addTo(counts, fate as keyof Counts, count);
  }
  return counts;
}

function fitPeriod({ ledger, reading, warnings }: ReadLog, period: PeriodCalendar, labels?: Set<string>): Fit {
  const { timetable, calendar } = period;
  const counts = countsIn(ledger, timetable.span);
  // In a table of totals the rows are counted, and not their cells.
  const netted = reading.layout === 'lines' ? counts : {};
  const items: ItemFit[] = [];
  // In the order of the store, which reads ahead.
  for (const item of ledger.items.values()) {
    const isWanted = !labels || labels.has(item.label);
    const fitted = isWanted && fitItem(ledger, item, timetable, netted);
    if (fitted) items.push(fitted);
    if (!isWanted) visitOrders(ledger, item, timetable.span, netted, () => {});
  }
  items.sort((a, b) => (a.label < b.label ? -1 : 1));
  const { used = 0, ...reasons } = counts;
  const leftOut = Object.entries(reasons)
    .filter(([, count]) => count > 0)
    .sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1));
  const lines = leftOut.reduce((sum, [, count]) => sum + count, used);
  const fees = [...ledger.fees].filter(([, day]) => day < timetable.span.end).map(([name]) => name);
  const { dates } = calendar;
  return {
    log: {
      lines,
      used,
      leftOut: Object.fromEntries(leftOut),
      from: dates[0],
      to: dates[dates.length - 1],
      days: dates.length,
    },
    reading: { ...reading, fees: fees.sort().slice(0, MOST_FEES_NAMED) },
    calendar,
    items,
    warnings: [
      ...warnings,
      ...period.warnings,
      ...lossWarnings(counts),
      ...itemWarnings(items, reading.layout !== 'lines'),
    ],
  };
}

/** Some lines are always left out. Where many are, a status or a name has probably been misunderstood. */
function lossWarnings(counts: Counts): Warning[] {
  const ways = [
    { reason: 'cancelled', fix: '--status-column none' },
    { reason: 'not a sale', fix: '--status-column none' },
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
  const spellings = new Map<string, string>();
  const twins = items.flatMap(({ label }) => {
    const key = label.toLowerCase().replace(/^0+(?=\d+$)/, '');
    const twin = spellings.get(key);
    spellings.set(key, label);
    return twin === undefined ? [] : [`${quote(twin)} and ${quote(label)}`];
  });
  if (twins.length > 0) {
    const message = `${plural(twins.length, 'label differs', 'labels differ')} from another only in capitals or leading zeros, such as ${twins[0]}. They are fitted as separate items; if they are one, spell them alike.`;
    warnings.push({ code: 'similar-labels', message });
  }
  return warnings;
}

function replayPeriod(ledger: Ledger, { timetable, calendar }: PeriodCalendar): Replay {
  let [opens, closes] = [DAY_SECONDS, 0];
  for (const [day, tally] of ledger.days) {
    if (isIn(timetable.span, day)) [opens, closes] = [Math.min(opens, tally.opens), Math.max(closes, tally.closes)];
  }
  const ordersOf = (label: string): ItemOrders => {
    const [days, times, quantities]: number[][] = [[], [], []];
    const item = ledger.items.get(label);
    if (item) {
      visitOrders(ledger, item, timetable.span, {}, ({ day, time, quantity }) => {
        days.push(timetable.positions.get(day) ?? 0);
        times.push(((time % DAY_SECONDS) - opens) / (closes - opens + 1));
        quantities.push(quantity);
      });
    }
    const orders = {
      day: Uint32Array.from(days.reverse()),
      time: Float64Array.from(times.reverse()),
      quantity: Float64Array.from(quantities.reverse()),
    };
    for (let first = 0, end = 0; closes === opens && first < days.length; first = end) {
      while (days[end] === days[first]) end++;
      for (let at = first; at < end; at++) orders.time[at] = (at - first + 0.5) / (end - first);
    }
    return orders;
  };
  return { calendar, ordersOf };
}
