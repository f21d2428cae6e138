// Which days an export covers. It does not say: all that it has is the dates of its lines.
import type { Span } from '../days.js';
import { nextStep } from '../steps.js';
import type { History } from './contents.js';

export interface Cover {
  /** In order. There is more than one where the export skips days on which the stored history has orders. */
  spans: Span[];
  has(day: number): boolean;
  /** The days between the two that neither covers. */
  gap?: Span;
  /** The first days of the steps that are not known for an item, by which of the two cover its location. */
  unknownFor(isStored: boolean, isNewer: boolean): number[];
}

/** An export that lacks the orders of so many days in a row was not meant to cover them. */
const LEAST_SKIPPED_DAYS = 3;
/** From Thursday to Tuesday, as at Easter. */
const LONG_WEEKEND = 4;

export function coverOf(stored: History, newer: History): Cover {
  const { step, startOf } = stored.spacing;
  const endOf = (day: number): number => (step === 'day' ? day + 1 : nextStep({ step, weekdays: [] }, startOf(day)));
  const [old, fresh] = [stored.ledger.coveredDays(), newer.ledger.coveredDays()];
  const daysIn = ({ first, end }: Span): number[] => Array.from({ length: end - first }, (_, at) => first + at);
  const ordersIn = ({ ledger }: History, span: Span): number[] =>
    daysIn(span).flatMap((day) => ledger.days.get(day)?.orders || []);
  const sumIn = (history: History, span: Span): number => ordersIn(history, span).reduce((sum, some) => sum + some, 0);

  const runs: Span[] = [];
  for (const day of fresh) {
    const last = runs.at(-1);
    const skipped = last && ordersIn(stored, { first: last.end, end: startOf(day) }).length;
    if (last && (skipped as number) < LEAST_SKIPPED_DAYS) last.end = endOf(day);
    else runs.push({ first: startOf(day), end: endOf(day) });
  }
  // An old order that was amended, or a slip in a date, must not take the place of all else on its day.
  const sums = runs.map((run) => sumIn(newer, run));
  const most = Math.max(...sums);
  const spans = runs.filter((run, at) => sums[at] === most || 2 * sums[at] > sumIn(stored, run));
  const covered = new Set(spans.flatMap(daysIn));

  const [was, now] = [
    { first: startOf(old[0]), end: endOf(old[old.length - 1]) },
    { first: spans[0].first, end: spans[spans.length - 1].end },
  ];
  const between = { first: Math.min(was.end, now.end), end: Math.max(was.first, now.first) };
  const quiet = step === 'day' ? Math.max(LONG_WEEKEND, usualSilence(old), usualSilence(fresh)) : 0;
  const gap = between.end - between.first > quiet ? between : undefined;
  const steps = daysIn({ first: Math.min(was.first, now.first), end: Math.max(was.end, now.end) }).filter(
    (day) => startOf(day) === day,
  );
  const isIn = (span: Span | undefined, day: number): boolean => !!span && day >= span.first && day < span.end;
  const unknown = {
    both: steps.filter((day) => isIn(gap, day)),
    stored: steps.filter((day) => !isIn(was, day)),
    newer: steps.filter((day) => !covered.has(day)),
  };
  return {
    spans,
    has: (day) => covered.has(day),
    gap,
    unknownFor: (isStored, isNewer) => unknown[isStored && isNewer ? 'both' : isStored ? 'stored' : 'newer'],
  };
}

/** The days without orders that 19 in 20 of a log's gaps stay within. */
function usualSilence(days: number[]): number {
  const gaps = days.slice(1).map((day, at) => day - days[at] - 1);
  return gaps.sort((a, b) => a - b)[Math.floor(0.95 * gaps.length)] ?? 0;
}
