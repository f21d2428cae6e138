import type { Cells } from '../../input/stream/rows.js';
import { DAY_SECONDS, dayOf, weekdayOf } from '../days.js';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** Seconds since 1970 on the file's own clock, under each order of day, month and year in which the date exists. */
export type DateReadings = Partial<Record<DateOrder, number>>;

/** How each month's name starts, without accents, in the main languages of western Europe. */
const MONTHS = [
  'jan|ene|gen',
  'feb|fev',
  'mar|mrz|mrt|maa|maer',
  'apr|avr|abr',
  'may|mai|mag|mei|maj',
  'jun|juin|giu',
  'jul|juil|lug',
  'aug|aou|ago',
  'sep|set',
  'oct|okt|ott|out',
  'nov',
  'dec|dez|dic|des',
].map((starts) => new RegExp(`^(?:${starts})`));
const WEEKDAY = /^(m[aeio]|t[eh]|tu|w[eo]|fr|s[aeou]|d[io]|lu|j[eu]|v[eir]|gi|qu|z[ao])/;
const ISO = /^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d)?$/;
const ZONE = /(?: ?(?:z|utc|gmt))?(?: ?[+-]\d\d?(?::?\d\d)?)?(?: [a-z]{2,4}t| mes?z| \([^)]*\)| ?\[[^\]]*\])?/.source;
const CLOCK = /(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,:]\d+)?)? ?(?:([ap])\.? ?m\b\.?|uhr)?/.source;
const TIME = new RegExp(`(?:^|(?<=\\d)[t:_]|,? (?:at |um |- )?)${CLOCK}${ZONE}(?= |$)`);
const DOTTED_TIME = /(?<=\d{4}.*|\d[./-]\d+[./-]\d+)([ t]\d\d?)\.(\d\d)(?:\.(\d\d))?(?= ?[ap]m$|$)/;
const NUMERIC = /^(\d{1,4}) ?[-/. ] ?(\d\d?) ?[-/. ] ?(\d{1,4})\.?(?:z|[+-]\d\d:\d\d)?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[t ]?(\d\d)(\d\d)(\d\d)?z?)?$/;
/** Excel's number for 1 January 1970. */
const EXCEL_1970 = 25_569;

/** Reads a date in any usual spelling. An offset is dropped: an order belongs to the day written in the file. */
export function dateReadings(cell: Cells[number]): DateReadings | undefined {
  if (cell === undefined || cell === '') return undefined;
  let text = String(cell);
  if (ISO.test(text)) {
    const pair = (at: number): number =>
      at < text.length ? text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528 : 0;
    return certain(dayOf(pair(0) * 100 + pair(2), pair(5), pair(8)), secondsOf(pair(11), pair(14), pair(17)));
  }
  if (text.length > 80) return undefined;
  text = plainText(text);
  if (!/\d\d/.test(text)) return undefined;
  const period = text.length <= 14 ? startOfPeriod(text) : undefined;
  if (period !== undefined) return certain(period, 0);
  if (/[ t]\d\d?\.\d\d(\.\d\d)?( ?[ap]m)?$/.test(text))
    text = text.replace(DOTTED_TIME, (_, hours, minutes, seconds = '00') => `${hours}:${minutes}:${seconds}`);
  if (/^\d+([.,]\d+)?$/.test(text) || COMPACT.test(text)) return fromDigits(text);
  const clock = TIME.exec(text);
  const seconds = clock ? secondsOfClock(clock) : 0;
  if (clock) text = text.replace(TIME, '').trim();
  if (COMPACT.test(text)) return certain(dayOf(+text.slice(0, 4), +text.slice(4, 6), +text.slice(6, 8)), seconds);
  const parts = NUMERIC.exec(text.replace(/^[a-z]+\.?,? (?=\d+[-/.])| \(?[a-z]{2,9}\)?$/g, ''));
  if (!parts) return certain(withMonthName(text), seconds);
  const [first, second, third] = parts.slice(1).map(Number);
  if (parts[1].length === 4) return certain(dayOf(first, second, third), seconds);
  if (parts[3].length % 2 === 1 && parts[1].length !== 2) return undefined;
  const year = parts[3].length === 1 ? Number.NaN : fullYear(third);
  const ymd = parts[1].length === 2 ? dayOf(fullYear(first), second, third) : undefined;
  return readings([dayOf(year, second, first), dayOf(year, first, second), ymd], seconds);
}

/** A time of day from a column of its own, in seconds. */
export function timeOfDay(cell: Cells[number]): number | undefined {
  if (typeof cell === 'number' && cell < 1) return Math.floor(cell * DAY_SECONDS);
  const clock = TIME.exec(plainText(String(cell ?? '').slice(0, 80)).replace(/^(\d\d)(\d\d)(\d\d)$/, '$1:$2:$3'));
  return clock ? secondsOfClock(clock) : undefined;
}

function plainText(text: string): string {
  const ascii = /^[ -~]*$/.test(text)
    ? text
    : text
        .normalize('NFKD')
        .replace(/[\p{M}\p{Cf}]/gu, '')
        .replace(/[年月‐-―]/g, '-')
        .replace('日', ' ');
  return ascii.toLowerCase().replace(/^'/, '').replace(/\s+/g, ' ').trim();
}

function secondsOf(hours: number, minutes: number, seconds: number): number | undefined {
  return hours > 24 || minutes > 59 || seconds > 60
    ? undefined
    : Math.min(hours * 3600 + minutes * 60 + seconds, DAY_SECONDS - 1);
}

function secondsOfClock([, hours, minutes, seconds, half]: RegExpExecArray): number | undefined {
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return secondsOf(hour, Number(minutes), Number(seconds ?? 0));
}

function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
}

function readings(days: (number | undefined)[], seconds: number | undefined): DateReadings | undefined {
  if (seconds === undefined || days.every((day) => day === undefined)) return undefined;
  const [dmy, mdy, ymd] = days.map((day) => (day === undefined ? undefined : day * DAY_SECONDS + seconds));
  return { dmy, mdy, ymd };
}

function certain(day: number | undefined, seconds: number | undefined): DateReadings | undefined {
  if (day === undefined || seconds === undefined) return undefined;
  const time = day * DAY_SECONDS + seconds;
  return { dmy: time, mdy: time, ymd: time };
}

/** 20270131, 31012027, Excel's count of days, or Unix time in seconds or milliseconds. */
function fromDigits(text: string): DateReadings | undefined {
  const compact = COMPACT.exec(text.replace(/\.0$/, ''))?.map((part) => Number(part ?? 0));
  const day = compact && dayOf(compact[1], compact[2], compact[3]);
  if (compact && day !== undefined) return certain(day, secondsOf(compact[4], compact[5], compact[6]));
  if (/^\d{7,8}$/.test(text)) {
    const [first, second, year] = [text.slice(0, -6), text.slice(-6, -4), text.slice(-4)].map(Number);
    return readings([dayOf(year, second, first), dayOf(year, first, second), undefined], 0);
  }
  const value = Number(text.replace(',', '.'));
  const scaled = [Math.round((value - EXCEL_1970) * DAY_SECONDS), value, value / 1000];
  // From 1985 to 2065: other numbers are more likely not dates at all.
  const time = scaled.find((seconds) => seconds > 4.8e8 && seconds < 3e9);
  return time === undefined ? undefined : certain(Math.floor(time / DAY_SECONDS), Math.floor(time % DAY_SECONDS));
}

/** Whether a cell names a week or a month, and no day. */
export function isPeriod(cell: Cells[number]): boolean {
  return typeof cell === 'string' && cell.length <= 14 && startOfPeriod(plainText(cell)) !== undefined;
}

/** The first day of 2027-01, 202701, 2027M01, 01/2027, Jan 2027, Jan-27 or 2027 Jan, or the Monday of the ISO week 2027-W01. */
function startOfPeriod(text: string): number | undefined {
  const week = /^(\d{4})[- ]?w(\d\d?)$/.exec(text) ?? /^(?:w|wk|week|kw) ?(\d\d?)[-/ ](\d{4})$/.exec(text);
  if (week) {
    const [number, year] = week
      .slice(1)
      .map(Number)
      .sort((a, b) => a - b);
    const fourth = number >= 1 && number <= 53 ? dayOf(year, 1, 4) : undefined;
    return fourth && fourth - weekdayOf(fourth) + 7 * (number - 1);
  }
  const yearFirst = /^(\d{4})(?:[-/m]?(\d\d)|[- ]([a-z]{3,9}))$/.exec(text);
  const yearLast = /^(?:(\d\d?)\/(?=\d{4})|([a-z]{3,9})\.?[- ]'?)(\d{4}|\d\d)$/.exec(text);
  const [year, number, name] = yearFirst?.slice(1) ?? (yearLast ? [yearLast[3], yearLast[1], yearLast[2]] : []);
  return year
    ? dayOf(fullYear(Number(year)), name ? MONTHS.findIndex((start) => start.test(name)) + 1 : Number(number), 1)
    : undefined;
}

/** 31-Jan-27, January 31st, 2027, Sun 31 Jan 2027, 31JAN2027, 2027-Jan-31. */
function withMonthName(text: string): number | undefined {
  const words = text.match(/[a-z]+/g) ?? [];
  const numbers = text.match(/\d+/g) ?? [];
  // A weekday comes first, and may look like a month: martes, mardi.
  const names = words.filter((word) => !/^(st|nd|rd|th|of|the|er|del?|den|feira)$/.test(word));
  if (numbers.length !== 2 || names.length > (WEEKDAY.test(text) ? 2 : 1)) return undefined;
  const month = MONTHS.findIndex((start) => start.test(names.at(-1) ?? '')) + 1;
  const [day, year] = numbers[0].length === 4 ? [numbers[1], numbers[0]] : numbers;
  return year.length % 2 === 0 ? dayOf(fullYear(Number(year)), month, Number(day)) : undefined;
}
