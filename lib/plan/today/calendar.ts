import { dayOfIso, isoOf } from '../../demand/days.js';
import { daysPerStep, nextStep, type StepKind } from '../../demand/steps.js';
import { stepsIn } from '../../supply/supply.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { plural } from '../../wording/numbers.js';
import type { PlanSetting } from '../facts.js';

/** A plan is meant for so many calendar days after its log ends. */
export const FRESH_DAYS = 28;

/** When something comes: the first step that starts on or after that day, and the working days until the day itself. */
export interface Arrival {
  due: number;
  days: number;
}

/** The steps and the working days from one date on. That date begins step 0, whatever day of the week or month it is. */
export class DayCalendar {
  readonly day: number;
  readonly stepDays: number;
  /** The steps since the plan's forecast was made. */
  readonly elapsed: number;
  /** The steps in a year. */
  readonly year: number;
  readonly warnings: Warning[];
  readonly #kind: StepKind;
  readonly #times = new Map<number, Arrival>();
  readonly #workingDays: number[];
  readonly #dates: string[] = [];

  constructor(date: string, setting: PlanSetting) {
    const day = dayOfIso(date);
    if (day === undefined) {
      throw new InputError({ key: 'date', message: `date must be a date such as 2027-01-31, but is ${quote(date)}.` });
    }
    this.day = day;
    this.#kind = setting;
    this.#workingDays = [day];
    this.stepDays = daysPerStep(setting);
    this.year = stepsIn(52 * setting.weekdays.length, this.stepDays);
    const last = dayOfIso(setting.lastStep) as number;
    const origin = nextStep(setting, last);
    this.elapsed = Math.max(0, stepsUntil(setting, origin, day + 1) - 1);
    this.warnings = ageWarnings(setting, day - origin, day < last);
  }

  until(day: number): Arrival {
    const known = this.#times.get(day);
    if (known) return known;
    const kind = this.#kind;
    // A month runs from the date to the same day of the next, and `nextStep` knows only those that start on the 1st.
    const shift = kind.step === 'month' ? Number(isoOf(this.day).slice(-2)) - 1 : 0;
    const time = {
      due: stepsUntil(kind, this.day - shift, day - shift),
      days: stepsUntil({ weekdays: kind.weekdays, step: 'day' }, this.day, day),
    };
    this.#times.set(day, time);
    return time;
  }

  calendarDays(workingDays: number): number {
    return (7 * workingDays) / this.#kind.weekdays.length;
  }

  /** The date after so many whole working days. */
  after(days: number): string {
    const [known, kind] = [this.#workingDays, { weekdays: this.#kind.weekdays, step: 'day' } as const];
    while (known.length <= days) known.push(nextStep(kind, known[known.length - 1]));
    this.#dates[days] ??= isoOf(known[days]);
    return this.#dates[days];
  }
}

function stepsUntil(kind: StepKind, from: number, to: number): number {
  let steps = 0;
  for (let day = from; day < to; day = nextStep(kind, day)) steps++;
  return steps;
}

function ageWarnings({ step, lastStep, laterDates }: PlanSetting, age: number, isEarlier: boolean): Warning[] {
  if (isEarlier) {
    const message = `the date is before the end of the plan's log (${lastStep}), so the plan knows demand that had not happened yet. Check --date.`;
    return [{ code: 'early-date', message }];
  }
  if (age <= (step === 'month' ? 31 : FRESH_DAYS)) return [];
  const fix = laterDates
    ? 'It was made for a back-test: plan again without --backtest.'
    : 'Plan again from a new export.';
  const message = `the plan is too old for this date: its log ends ${plural(Math.floor(age / 7), 'week')} earlier. ${fix}`;
  return [{ code: 'old-plan', message }];
}
