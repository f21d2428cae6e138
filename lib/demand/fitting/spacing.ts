// Whether a log holds totals by week or by month shows in how its dates are spaced.
import { InputError } from '../../vocabulary/errors.js';
import { DAY_SECONDS, isoOf, weekdayOf } from '../days.js';
import type { Ledger } from '../orders/ledger.js';
import type { Calendar } from '../types.js';

export interface Spacing {
  step: Calendar['step'];
  /** The first day of the step that a date stands for. */
  startOf(day: number): number;
}

const BY_DAY: Spacing = { step: 'day', startOf: (day) => day };

/** Fewer dates may be evenly spaced by chance, unless the log's shape or headers say that they are periods. */
const LEAST_DATES = 4;
/** A week may be cut short at New Year, or be dated a day early for a holiday. */
const LEAST_ON_ONE_WEEKDAY = 0.85;
const FRIDAY = 4;

/**
 * `shape` is a `table` with a column for each item or date, `lines` that may be totals, or `orders` that have numbers
 * or no quantities. `header` is that of the dates.
 */
export function spacingOf(ledger: Ledger, shape: 'table' | 'lines' | 'orders', header = ''): Spacing {
  const hasTimes = [...ledger.days.values()].some(({ opens, closes }) => opens < closes);
  if (shape === 'orders' || hasTimes) return BY_DAY;
  const isTable = shape === 'table';
  const days = [...new Set([...ledger.coveredDays(), ...(isTable ? ledger.blankDays : [])])].sort((a, b) => a - b);
  const isStated = /week|month|period|woche|monat|semaine|mois|\bw\/?[ec]\b/i.test(header);
  if (days.length < (isStated ? 2 : isTable ? 3 : LEAST_DATES)) return BY_DAY;
  const dates = days.map((day) => new Date(day * DAY_SECONDS * 1000));
  const ofMonth = dates.map((date) => date.getUTCDate());
  const months = leastGap(dates.map((date) => 12 * date.getUTCFullYear() + date.getUTCMonth()));
  const isAtEdge = ofMonth.every((day) => day <= 4) || ofMonth.every((day) => day >= 26);
  if (months === 1 && !/week|woche|semaine/i.test(header) && (isAtEdge || ofMonth.every((day) => day === ofMonth[0])))
    return spacingFrom('month', 0);

  const on = (weekday: number): number[] => days.filter((day) => weekdayOf(day) === weekday);
  const [usual] = [0, 1, 2, 3, 4, 5, 6].map(on).sort((a, b) => b.length - a.length);
  const gap = usual.length >= LEAST_ON_ONE_WEEKDAY * days.length ? leastGap(usual) : 0;
  // Orders between those of a standing order. A week's total may be split where a month begins.
  const isBetween = (day: number, at: number): boolean =>
    ofMonth[at] > 1 && usual.some((own, next) => own > day && usual[next - 1] === own - 7 && usual[next - 1] < day);
  if (gap === 7 && !isTable && !isStated && days.some(isBetween)) return BY_DAY;
  if (gap === 7) {
    const isStart = /start|begin|commenc|\bw\/?c\b|week of/i.test(header);
    // Where nothing says, a week is dated by its Monday or by the day that closes it, as pandas does with Sunday.
    const isEnd = !isStart && (/\bend|_end|End|\bw\/?e\b/.test(header) || weekdayOf(usual[0]) >= FRIDAY);
    return spacingFrom('week', weekdayOf(usual[0]) + (isEnd ? 1 : 0));
  }
  // One customer may order every other week, but several items with no order between such dates are totals.
  const isEven =
    ledger.items.size > 1 && days.length > LEAST_DATES && days.every((day, at) => day === days[0] + at * gap);
  if ((months > 0 && isAtEdge) || (gap > 7 && (isTable || isStated || isEven))) {
    const message = `the log seems to hold totals for periods that are neither days, weeks nor months (${days.slice(0, 3).map(isoOf).join(', ')}). Export it by day, week or month.`;
    throw new InputError({ key: '', message });
  }
  return BY_DAY;
}

/** `weekStart` is a weekday, from 0 for Monday. */
export function spacingFrom(step: Spacing['step'], weekStart: number): Spacing {
  if (step === 'day') return BY_DAY;
  if (step === 'week') return { step, startOf: (day) => day - ((weekdayOf(day) - weekStart + 7) % 7) };
  return { step, startOf: (day) => day + 1 - new Date(day * DAY_SECONDS * 1000).getUTCDate() };
}

function leastGap(values: number[]): number {
  return Math.min(...values.slice(1).map((value, at) => value - values[at]));
}
