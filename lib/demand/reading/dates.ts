// Within this file a day or a time that does not exist is NaN.
import type { Cells } from '../../input/rows.js';
import { DAY_SECONDS, dayOf, weekdayOf } from '../days.js';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** Seconds since 1970 on the file's own clock, under each order of day, month and year in which the date exists. */
type DateReadings = Partial<Record<DateOrder, number>>;

/** How each month's name starts, without accents, in the main languages of western Europe. */
const MONTH_NAMES =
  'jan|ene|gen feb|fev mar|mrz|mrt|maa|maer apr|avr|abr may|mai|mag|mei|maj jun|juin|giu jul|juil|lug aug|aou|ago sep|set oct|okt|ott|out nov dec|dez|dic|des';
const MONTHS = MONTH_NAMES.split(' ').map((starts) => new RegExp(`^(?:${starts})`));
const WEEKDAY = /^(m[aeio]|t[eh]|tu|w[eo]|fr|s[aeou]|d[io]|lu|j[eu]|v[eir]|gi|qu|z[ao])/;
const ISO = /^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d)?$/;
const ZONE = /(?: ?(?:z|utc|gmt))?(?: ?[+-]\d\d?(?::?\d\d)?)?(?: [a-z]{2,4}t| mes?z| \([^)]*\)| ?\[[^\]]*\])?/.source;
const CLOCK = /(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,:]\d+)?)? ?(?:([ap])\.? ?m\b\.?|uhr)?/.source;
const TIME = new RegExp(`(?:^|(?<=\\d)[t:_]|,? (?:at |um |- )?)${CLOCK}${ZONE}(?= |$)`);
const DOTTED_TIME = /([ t]\d\d?)(?<=(?:\d{4}.*|\d[./-]\d+[./-]\d+)[ t]\d+)\.(\d\d)(?:\.(\d\d))?(?= ?[ap]m$|$)/;
const NUMERIC = /^(\d{1,4}) ?[-/. ] ?(\d\d?) ?[-/. ] ?(\d{1,4})\.?(?:z|[+-]\d\d:\d\d)?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:\.0|[t ]?(\d\d)(\d\d)(\d\d)?z?)?$/;
/** What a report adds to a period's date: `w/c` or `Sum of` before it, and `Qty` or the period's last day after it. */
const ROUND_A_DATE =
  /^'|^(w\/?[ce]|week (of|ending|commencing)|sum of|qty|units) | (qty|units)$|( - | to |\/)(?<=^.{9,14})\d+[-/.]\d+[-/.]\d+$/g;
/** Excel's number for 1 January 1970. */
const EXCEL_1970 = 25_569;

/** Reads a date in any usual spelling. An offset is dropped: an order belongs to the day written in the file. */
export function dateReadings(cell: Cells[number]): DateReadings | undefined {
  const text = String(cell ?? '');
  const mayBe = (): boolean => text.length <= 80 && /\p{Nd}{2}/u.test(text);
  const times = ISO.test(text) ? [isoTime(text)] : mayBe() ? timesOf(plainText(text)) : [];
  if (times.every(Number.isNaN)) return undefined;
  if (times.length === 1) return { dmy: times[0], mdy: times[0], ymd: times[0] };
  const [dmy, mdy, ymd] = times.map((time) => (Number.isNaN(time) ? undefined : time));
  return { dmy, mdy, ymd };
}

/** A bare number is a date only under a header that says so, or as 20270131. */
export function isPlainDate(text: string): boolean {
  return !/^(?!(19|20)\d{6}$)\d*\.?\d*$/.test(text) && dateReadings(text) !== undefined;
}

/** Whether a cell names a week or a month, and no day. */
export function isPeriod(cell: Cells[number]): boolean {
  return typeof cell === 'string' && cell.length <= 14 && startOfPeriod(plainText(cell)) >= 0;
}

/** A time of day from a column of its own, in seconds. */
export function timeOfDay(cell: Cells[number]): number | undefined {
  if (typeof cell === 'number' && cell < 1) return Math.floor(cell * DAY_SECONDS);
  if (/^\d\d:\d\d:\d\d$/.test(`${cell}`)) return isoTime(`2000-01-01 ${cell}`) % DAY_SECONDS || undefined;
  const clock = TIME.exec(plainText(String(cell ?? '').slice(0, 80)).replace(/^(\d\d)(\d\d)(\d\d)$/, '$1:$2:$3'));
  return (clock && secondsOfClock(clock)) || undefined;
}

function isoTime(text: string): number {
  const pair = (at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528 || 0;
  return midnightOf(pair(0) * 100 + pair(2), pair(5), pair(8)) + secondsOf(pair(11), pair(14), pair(17));
}

/** One time, or one for each order of day, month and year. */
function timesOf(written: string): number[] {
  const period = written.length <= 14 ? startOfPeriod(written) : Number.NaN;
  if (period >= 0) return [period];
  const text = written.replace(DOTTED_TIME, (_, hours, minutes, seconds = '00') => `${hours}:${minutes}:${seconds}`);
  const clock = TIME.exec(text);
  if (!clock) return midnightsOf(text);
  return midnightsOf(text.replace(TIME, '').trim()).map((midnight) => midnight + secondsOfClock(clock));
}

function midnightsOf(text: string): number[] {
  if (/^\d+([.,]\d+)?$/.test(text) || COMPACT.test(text)) return fromDigits(text);
  const parts = NUMERIC.exec(text.replace(/^[a-z]+\.?,? (?=\d+[-/.])| \(?[a-z]{2,9}\)?$/g, ''));
  if (!parts) return [withMonthName(text)];
  const [first, second, third] = parts.slice(1).map(Number);
  if (parts[1].length === 4) return [midnightOf(first, second, third)];
  const year = parts[3].length % 2 === 0 ? third : Number.NaN;
  const ymd = midnightOf(parts[1].length === 2 ? first : Number.NaN, second, third);
  return [midnightOf(year, second, first), midnightOf(year, first, second), ymd];
}

function plainText(text: string): string {
  const bare = /^[ -~]*$/.test(text) ? text : text.normalize('NFKD').replace(/[\p{M}\p{Cf}]/gu, '');
  const dashed = bare.replace(/[年月‐-―]/g, '-').replace(/[\s日]+/g, ' ');
  return dashed.toLowerCase().replace(ROUND_A_DATE, '').trim();
}

/** The year may have two digits. */
function midnightOf(year: number, month: number, day: number): number {
  return DAY_SECONDS * (dayOf(year >= 100 ? year : year + (year < 70 ? 2000 : 1900), month, day) ?? Number.NaN);
}

function secondsOf(hours: number, minutes: number, seconds: number): number {
  if (hours > 24 || minutes > 59 || seconds > 60) return Number.NaN;
  return Math.min(hours * 3600 + minutes * 60 + seconds, DAY_SECONDS - 1);
}

function secondsOfClock([, hours, minutes, seconds = '0', half]: RegExpExecArray): number {
  return secondsOf(half ? (+hours % 12) + (half === 'p' ? 12 : 0) : +hours, +minutes, +seconds);
}

export const monthNamed = (name = ''): number => MONTHS.findIndex((start) => start.test(name)) + 1;

/** 20270131, 31012027, Excel's count of days, or Unix time in seconds or milliseconds. */
function fromDigits(text: string): number[] {
  const [, year, month, day, hours, minutes, seconds] = COMPACT.exec(text)?.map((part) => Number(part ?? 0)) ?? [];
  if (dayOf(year, month, day)) return [midnightOf(year, month, day) + secondsOf(hours, minutes, seconds)];
  if (/^\d{3,4}[12]\d{3}$/.test(text)) return midnightsOf(text.replace(/(\d\d)(\d{4})$/, '/$1/$2')).slice(0, 2);
  const value = Number(text.replace(',', '.'));
  const scaled = [Math.round((value - EXCEL_1970) * DAY_SECONDS), value, value / 1000];
  // From 1985 to 2065: other numbers are more likely not dates at all.
  return scaled.filter((time) => time > 4.8e8 && time < 3e9).map(Math.floor);
}

/** The start of 2027-01, 202701, 2027M01, 01/2027, Jan 2027, Jan-27 or 2027 Jan, or the Monday of the ISO week 2027-W01. */
function startOfPeriod(text: string): number {
  const week = /^(?=.*(?<year>\d{4}))(?:\d{4}[- ]?w|(?:w|wk|week|kw) ?)(?<number>\d\d?)(?:[-/ ]\d{4})?$/.exec(text);
  const yearFirst = /^(?<year>\d{4})(?:[-/m]?(?<number>\d\d)|[- ](?<name>[a-z]{3,9}))$/.exec(text);
  const yearLast =
    /^(?:(?<number>\d\d?)[-/.](?=\d{4})|(?<name>[a-z]{3,9})\.?(?:[- ]|(?<=^...))'?)(?<year>\d{4}|\d\d)$/.exec(text);
  const { year = 'none', number, name } = (week ?? yearFirst ?? yearLast)?.groups ?? {};
  if (!week) return midnightOf(+year, name ? monthNamed(name) : +number, 1);
  const fourth = +number >= 1 && +number <= 53 ? midnightOf(+year, 1, 4) : Number.NaN;
  return fourth + DAY_SECONDS * (7 * (+number - 1) - weekdayOf(fourth / DAY_SECONDS));
}

/** 31-Jan-27, January 31st, 2027, Sun 31 Jan 2027, 31JAN2027, 2027-Jan-31. */
function withMonthName(text: string): number {
  const numbers: string[] = text.match(/\d+/g) ?? [];
  // A weekday comes first, and may look like a month: martes, mardi.
  const names = text.match(/[a-z]+/g)?.filter((word) => !/^(st|nd|rd|th|of|the|er|del?|den|feira)$/.test(word)) ?? [];
  if (numbers.length !== 2 || names.length > (WEEKDAY.test(text) ? 2 : 1)) return Number.NaN;
  const [day, year] = numbers[0].length === 4 ? numbers.reverse() : numbers;
  return year.length % 2 === 0 ? midnightOf(+year, monthNamed(names.at(-1)), +day) : Number.NaN;
}
