// Time moves in a log's steps: its working days, or the weeks or months of a log of such totals.
import { DAY_SECONDS, dayOfIso, isoOf, WEEKDAYS, weekdayOf } from './days.js';
import type { Calendar } from './types.js';

export type StepKind = Pick<Calendar, 'step' | 'weekdays'>;

const WEEKS_IN_A_MONTH = 365.25 / 12 / 7;

/** The working days in a step, on average. */
export function daysPerStep({ step, weekdays }: StepKind): number {
  return step === 'day' ? 1 : weekdays.length * (step === 'week' ? 1 : WEEKS_IN_A_MONTH);
}

/** The first day of the step after the one that starts on `day`. Holidays to come are not known. */
export function nextStep({ step, weekdays }: StepKind, day: number): number {
  if (step === 'week') return day + 7;
  if (step === 'month') {
    const date = new Date(day * DAY_SECONDS * 1000);
    return Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 1) / (DAY_SECONDS * 1000);
  }
  let next = day + 1;
  while (!weekdays.includes(WEEKDAYS[weekdayOf(next)])) next++;
  return next;
}

/** The first dates of the steps that follow the one that starts on `date`. */
export function datesAfter(kind: StepKind, date: string, count: number): string[] {
  let day = dayOfIso(date) as number;
  return Array.from({ length: count }, () => {
    day = nextStep(kind, day);
    return isoOf(day);
  });
}
