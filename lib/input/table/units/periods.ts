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

const PERIOD_BY_WORD = new Map(
  PERIODS.flatMap((period) => [period, ...SPELLINGS[period].split(' ')].map((word) => [word, period] as const)),
);

export function periodNamed(word: string): Period | undefined {
  return PERIOD_BY_WORD.get(word);
}

export function isLonger(period: Period, than: Period): boolean {
  return PERIODS.indexOf(period) > PERIODS.indexOf(than);
}

export interface WorkingTime {
  hoursPerDay?: number;
  daysPerWeek?: number;
}

/** A fact on which a conversion rests. `option` is there if the user could have stated it and did not. */
export interface CalendarFact {
  text: string;
  option?: keyof WorkingTime;
}

/** Converts between periods, and remembers the facts that it used. Unless told otherwise, the plant never stops. */
export class Calendar {
  readonly #given: WorkingTime;
  readonly #used = new Map<string, CalendarFact>();

  constructor(given: WorkingTime) {
    this.#given = given;
  }

  get facts(): CalendarFact[] {
    return [...this.#used.values()];
  }

  /** How many of `part` there are in one `whole`: 60 for minutes in an hour, and 1/60 for hours in a minute. */
  count(part: Period, whole: Period): number {
    if (part === whole) return 1;
    if (isLonger(part, whole)) return 1 / this.count(whole, part);
    if (isLonger(whole, 'week')) {
      const inYear = (period: Period): number => (period === 'month' ? 12 : period === 'quarter' ? 4 : 1);
      return (isLonger(part, 'week') ? inYear(part) : this.#inYear(part)) / inYear(whole);
    }
    if (whole === 'week') return this.count(part, 'day') * this.#fact('daysPerWeek', 7, 'days a week');
    if (whole === 'day') return this.count(part, 'hour') * this.#fact('hoursPerDay', 24, 'hours a day');
    return whole === 'hour' && part === 'second' ? 3600 : 60;
  }

  /** Planners count 52 weeks in a year, or 365 days where every day counts. */
  #inYear(part: Period): number {
    const byDays = part !== 'week' && this.#fact('daysPerWeek', 7, 'days a week') === 7;
    const text = byDays ? '365 days a year' : '52 weeks a year';
    this.#used.set(text, { text });
    return byDays ? 365 * this.count(part, 'day') : 52 * this.count(part, 'week');
  }

  #fact(option: keyof WorkingTime, usual: number, unit: string): number {
    const given = this.#given[option];
    this.#used.set(option, { text: `${given ?? usual} ${unit}`, ...(given === undefined && { option }) });
    return given ?? usual;
  }
}
