import { InputError } from '../../../vocabulary/errors.js';

/** Shortest first. A shift has no fixed length, so it converts to no other period. */
export const PERIODS = ['second', 'minute', 'hour', 'shift', 'day', 'week', 'month', 'quarter', 'year'] as const;
export type Period = (typeof PERIODS)[number];

const SPELLINGS: Record<Period, string> = {
  second: 'seconds sec secs s sek sekunde sekunden',
  minute: 'minutes min mins minuten minuto minutos',
  hour: 'hours hr hrs h stunde stunden heure heures hora horas',
  shift: 'shifts schicht',
  day: 'days d dy wd workday workdays tag tage arbeitstag jour jours dia dias',
  week: 'weeks wk wks w woche wochen semaine semaines semana semanas',
  month: 'months mo mos mon mth mths mnth monat monate mois mes',
  quarter: 'quarters qtr quartal',
  year: 'years yr yrs y annum jahr jahre an annee ano',
};

/** Each value, under each of the words before it. */
export function byWord<Value>(entries: (readonly [words: string, value: Value])[]): Map<string, Value> {
  return new Map(entries.flatMap(([words, value]) => words.split(' ').map((word) => [word, value] as const)));
}

export const PERIOD_NAMED = byWord(PERIODS.map((period) => [`${period} ${SPELLINGS[period]}`, period]));

export const isLonger = (period: Period, than: Period): boolean => PERIODS.indexOf(period) > PERIODS.indexOf(than);

type WorkingTime = { hoursPerDay?: number; daysPerWeek?: number };
const IN_A_YEAR: Partial<Record<Period, number>> = { month: 12, quarter: 4, year: 1 };

/** Converts between periods. One that rests on how long the plant works is refused until the user has said. */
export class Calendar {
  /** What the conversions so far have used, such as `8 hours a day`. */
  readonly facts = new Set<string>();

  constructor(readonly given: WorkingTime) {}

  /** How many of `part` there are in one `whole`: 60 for minutes in an hour, and 1/60 for hours in a minute. */
  count(part: Period, whole: Period): number {
    if (part === whole) return 1;
    if (isLonger(part, whole)) return 1 / this.count(whole, part);
    if (IN_A_YEAR[whole]) return (IN_A_YEAR[part] ?? this.#inYear(part)) / IN_A_YEAR[whole];
    if (whole === 'week') return this.count(part, 'day') * this.#fact('daysPerWeek');
    if (whole === 'day') return this.count(part, 'hour') * this.#fact('hoursPerDay');
    return whole === 'hour' && part === 'second' ? 3600 : 60;
  }

  /** Planners count 52 weeks in a year, or 365 days where every day counts. */
  #inYear(part: Period): number {
    const byDays = part !== 'week' && this.#fact('daysPerWeek') === 7;
    this.facts.add(byDays ? '365 days a year' : '52 weeks a year');
    return byDays ? 365 * this.count(part, 'day') : 52 * this.count(part, 'week');
  }

  #fact(key: keyof WorkingTime): number {
    const [unit, usual] = key === 'hoursPerDay' ? ['hours a day', 8] : ['days a week', 5];
    this.facts.add(`${this.given[key]} ${unit}`);
    if (this.given[key] !== undefined) return this.given[key];
    const message = `converting its units depends on how many ${unit} the plant works. Say so, as in --${unit.replace(' a ', '-per-')} ${usual} (in a sweep file, ${key}: ${usual}).`;
    throw new InputError({ key, message });
  }
}
