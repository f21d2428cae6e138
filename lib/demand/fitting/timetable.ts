// The steps of one period of a log: its working days, or the weeks or months of a log of such totals.
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { DAY_SECONDS, dayOfIso, isoOf, type Span, WEEKDAYS, weekdayOf } from '../days.js';
import { countsIn, type Ledger } from '../orders/ledger.js';
import { nextStep } from '../steps.js';
import type { Calendar, Period } from '../types.js';
import { findWorkingDays } from './calendar.js';
import type { Spacing } from './spacing.js';

export interface Timetable {
  calendar: Calendar;
  /** The dates, as the log writes them, that belong to the period. */
  span: Span;
  /** The step that a date of the log belongs to. */
  positionOf(day: number): number | undefined;
  /** Each step's working days, and the weekday on which it starts. */
  lengths: Uint8Array;
  weekdays: Uint8Array;
  /** The first and the last working day. */
  from: number;
  to: number;
  warnings: Warning[];
}

const MONDAY_TO_FRIDAY = WEEKDAYS.map((_, weekday) => weekday < 5);

/** `week` is the user's working week, from Monday. */
export function timetableOf(ledger: Ledger, spacing: Spacing, period: Period, week?: boolean[]): Timetable {
  const span = {
    first: dayOfIso(period.since ?? '') ?? 0,
    end: dayOfIso(period.before ?? '') ?? Number.MAX_SAFE_INTEGER,
  };
  const timetable =
    spacing.step === 'day' ? ofDays(ledger, span, week) : ofTotals(ledger, spacing, span, week ?? MONDAY_TO_FRIDAY);
  if (!timetable) throw noOrders(ledger, period);
  return timetable;
}

function ofDays(ledger: Ledger, span: Span, week?: boolean[]): Timetable | undefined {
  const known = ledger.coveredDays().filter((day) => day >= span.first && day < span.end);
  const tallies = new Map(known.map((day) => [day, ledger.dayAt(day * DAY_SECONDS)]));
  if (![...tallies.values()].some(({ orders }) => orders > 0)) return undefined;
  const { days, weekdays, warnings } = findWorkingDays(tallies, week, ledger.listsEveryDay);
  const positions = new Map(days.map((day, at) => [day, at]));
  return {
    calendar: { step: 'day', dates: days.map(isoOf), weekdays: WEEKDAYS.filter((_, weekday) => weekdays[weekday]) },
    span,
    positionOf: (day) => positions.get(day),
    lengths: new Uint8Array(days.length).fill(1),
    weekdays: Uint8Array.from(days, weekdayOf),
    from: days[0],
    to: days[days.length - 1],
    warnings,
  };
}

/** A total cannot be split at a date. It lies on the side of its last working day, so nothing later reaches a fit. */
function ofTotals(ledger: Ledger, { step, startOf }: Spacing, span: Span, week: boolean[]): Timetable | undefined {
  const kind = { step, weekdays: WEEKDAYS.filter((_, weekday) => week[weekday]) };
  const known = ledger.coveredDays();
  const worked = new Map<number, number[]>();
  for (let start = startOf(known[0]); start <= known[known.length - 1]; start = nextStep(kind, start)) {
    const all = Array.from({ length: nextStep(kind, start) - start }, (_, at) => start + at);
    const days = all.filter((day) => week[weekdayOf(day)]);
    if (days[days.length - 1] >= span.first && days[days.length - 1] < span.end) worked.set(start, days);
  }
  const within = known.filter((day) => worked.has(startOf(day)));
  if (!within.some((day) => ledger.days.get(day)?.orders)) return undefined;
  const [starts, days] = [[...worked.keys()], [...worked.values()].flat()];
  const positions = new Map(starts.map((start, at) => [start, at]));
  return {
    calendar: { ...kind, dates: starts.map(isoOf) },
    span: { first: within[0], end: within[within.length - 1] + 1 },
    positionOf: (day) => positions.get(startOf(day)),
    lengths: Uint8Array.from(worked.values(), ({ length }) => length),
    weekdays: Uint8Array.from(starts, weekdayOf),
    from: days[0],
    to: days[days.length - 1],
    warnings: [],
  };
}

function noOrders(ledger: Ledger, { since, before }: Period): InputError {
  const days = ledger.coveredDays().filter((day) => ledger.days.get(day)?.orders);
  if (days.length > 0) {
    const period = [since && `from ${since} on`, before && `before ${before}`].filter(Boolean).join(' and ');
    const message = `the log has no orders ${period}. It runs from ${isoOf(days[0])} to ${isoOf(days[days.length - 1])}: choose a date between those.`;
    return new InputError({ key: since ? 'since' : 'before', message });
  }
  const counts = Object.entries(countsIn(ledger, { first: 0, end: Infinity })).map(
    ([reason, count]) => `${reason}: ${formatNumber(count)}`,
  );
  const message = `no line of the log is an order${counts.length > 0 ? ` (${counts.join(', ')})` : ''}. Check --date-column, --item-column and --quantity-column, and that quantities are above 0. --count names the statuses that are demand.`;
  return new InputError({ key: '', message });
}
