// A day is a whole number, counted from 1 January 1970. It has no time zone: it is the day written in the file.

export const DAY_SECONDS = 86_400;
export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

/** Undefined for a date that does not exist, or that no order can have, such as the placeholder 9999-12-31. */
export function dayOf(year: number, month: number, day: number): number | undefined {
  if (!(year >= 1970 && year < 2100 && month >= 1 && month <= 12 && day >= 1)) return undefined;
  const time = Date.UTC(year, month - 1, day);
  return time < Date.UTC(year, month, 1) ? time / (DAY_SECONDS * 1000) : undefined;
}

export function dayOfIso(text: string): number | undefined {
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return parts ? dayOf(Number(parts[1]), Number(parts[2]), Number(parts[3])) : undefined;
}

export function isoOf(day: number): string {
  return new Date(day * DAY_SECONDS * 1000).toISOString().slice(0, 10);
}

/** From 0 for Monday. */
export function weekdayOf(day: number): number {
  return (day + 3) % 7;
}

/** For each weekday, whether a text such as `mon-fri`, `sun-thu` or `mon,wed-sat` names it. */
export function parseWeekdays(text: string): boolean[] | undefined {
  const named = WEEKDAYS.map(() => false);
  for (const range of text.toLowerCase().split(',')) {
    const ends = range.split('-').map((name) => WEEKDAYS.indexOf(name.trim().slice(0, 3)));
    if (ends.length > 2 || ends.includes(-1)) return undefined;
    const [first, last = first] = ends;
    for (let step = 0; step <= (last - first + 7) % 7; step++) named[(first + step) % 7] = true;
  }
  return named;
}

/** The days from `first` up to, but without, `end`. */
export interface Span {
  first: number;
  end: number;
}
