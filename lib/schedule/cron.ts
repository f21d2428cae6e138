import { Cron } from 'croner';
import { InputError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { suggest } from '../vocabulary/suggest.js';

export const MAX_CRON_LENGTH = 200;

interface Field {
  label: string;
  least: number;
  most: number;
  /** Names for the values from `least` up. */
  names?: string[];
}

const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];
const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
const LONGEST_MONTHS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const FIELDS: Field[] = [
  { label: 'minute', least: 0, most: 59 },
  { label: 'hour', least: 0, most: 23 },
  { label: 'day of month', least: 1, most: 31 },
  { label: 'month', least: 1, most: 12, names: MONTHS },
  { label: 'day of week', least: 0, most: 7, names: WEEKDAYS },
];

const SHORTHANDS = new Map([
  ['@hourly', '0 * * * *'],
  ['@daily', '0 0 * * *'],
  ['@midnight', '0 0 * * *'],
  ['@weekly', '0 0 * * 0'],
  ['@monthly', '0 0 1 * *'],
  ['@yearly', '0 0 1 1 *'],
  ['@annually', '0 0 1 1 *'],
]);

/** The values at which each field fires, in order, or null for all of them. Sunday is 0. At most one day field is set. */
type Timetable = Record<'minutes' | 'hours' | 'days' | 'months' | 'weekdays', number[] | null>;

/**
 * EventBridge Scheduler's form of a five-field expression: a sixth field for the year, `?` in one day field, and days
 * of the week by name, since Scheduler counts them from Sunday = 1.
 *
 * @example toSchedulerCron('0 6 * * 1-5') // 'cron(0 6 ? * MON-FRI *)'
 */
export function toSchedulerCron(expression: string): string {
  const { minutes, hours, days, months, weekdays } = parseCron(expression);
  const [day, weekday] = weekdays ? ['?', written(weekdays, WEEKDAYS)] : [written(days), '?'];
  return `cron(${written(minutes)} ${written(hours)} ${day} ${written(months)} ${weekday} *)`;
}

/** The first time after `after` at which the expression fires, by the clocks of a time zone. */
export function nextTick(expression: string, timeZone: string, after: Date): Date {
  const { minutes, hours, days, months, weekdays } = parseCron(expression);
  const plain = [minutes, hours, days, months, weekdays].map((values) => written(values)).join(' ');
  // `parseCron` has refused whatever never fires.
  return new Cron(plain, { timezone: timeZone }).nextRun(after) as Date;
}

/** Checks an IANA time zone, and mends its case. */
export function parseTimeZone(name: string): string {
  const known = [...Intl.supportedValuesOf('timeZone'), 'UTC'];
  let resolved: string | undefined;
  try {
    resolved = new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    // Refused below.
  }
  // Intl also takes offsets and abbreviations, which Scheduler does not and which are ambiguous: IST, say.
  if (resolved === 'UTC' || resolved?.toLowerCase() === name.toLowerCase()) {
    if (/^[A-Za-z]/.test(resolved)) return resolved;
  } else if (resolved && name.includes('/')) {
    // Intl answers with older names, such as Asia/Calcutta for Asia/Kolkata.
    return /^[A-Z][^/]*\/[A-Z][a-z]/.test(name) ? name : resolved;
  }
  const guess = suggest(name, known) ?? known.find((zone) => suggest(name, [zone.replace(/^.*\//, '')]));
  const fix = guess ? `Did you mean ${guess}?` : 'Use an IANA name, such as Europe/Berlin, or UTC.';
  throw new InputError({ key: 'timeZone', message: `timeZone ${quote(name)} is not a time zone. ${fix}` });
}

/** Reads an ordinary cron expression. It refuses what a laptop and EventBridge Scheduler would not both run alike. */
export function parseCron(expression: string): Timetable {
  const refuse = (fault: string): never => {
    throw new InputError({ key: 'cron', message: `cron ${quote(expression)} ${fault}` });
  };
  if (expression.length > MAX_CRON_LENGTH) refuse(`is longer than ${MAX_CRON_LENGTH} characters. Use ranges or steps.`);
  const trimmed = expression.trim();
  const texts = (SHORTHANDS.get(trimmed.toLowerCase()) ?? trimmed).split(/\s+/);
  if (texts.length !== FIELDS.length) {
    refuse('must have five fields: minute, hour, day of month, month, day of week. "0 6 * * MON" is Mondays at 06:00.');
  }
  const [minutes, hours, days, months, weekdays] = FIELDS.map((field, at) => valuesOf(texts[at], field, refuse));
  if (![texts[2], texts[4]].some((text) => text === '*' || text === '?') && (days || weekdays)) {
    refuse(
      'sets both the day of month and the day of week, which cron programs read in different ways and EventBridge ' +
        'Scheduler refuses. Put * in one of them; for both, create two schedules.',
    );
  }
  if (days && months?.every((month) => days[0] > LONGEST_MONTHS[month - 1])) {
    refuse(`never fires: none of its months has a day ${days[0]}. Change the day or the month.`);
  }
  return { minutes, hours, days, months, weekdays };
}

function valuesOf(text: string, field: Field, refuse: (fault: string) => never): number[] | null {
  const { label, least, most, names } = field;
  const weekly = names === WEEKDAYS;
  const allowed = `${least} to ${most}${names ? ` or ${names[0]} to ${names.at(-1)}` : ''}`;
  const values = new Set<number>();
  for (const part of (text === '?' && label.startsWith('day') ? '*' : text).split(',')) {
    const fault = (fix: string): never => refuse(`has ${quote(part)} for the ${label}. ${fix}`);
    const misread = (): never => fault(`Use ${allowed}, a list (1,3), a range (1-5), a step (*/2) or *.`);
    const numberOf = (word: string): number => {
      const value = /^\d+$/.test(word) ? Number(word) : least + (names?.indexOf(word.toUpperCase()) ?? -1);
      return value >= least && value <= most ? value : misread();
    };
    const [, from, to, step] = /^(?:\*|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/.exec(part) ?? misread();
    const first = from ? numberOf(from) : least;
    let last = to ? numberOf(to) : from && !step ? first : most;
    if (weekly && last === 0 && first > 0) last = 7;
    if (last < first) fault('A range must rise: split it in two, as in 22-23,0-2.');
    const stride = Number(step ?? 1);
    if (stride < 1 || stride > most) fault(`A step must be from 1 to ${most}.`);
    for (let value = first; value <= last; value += stride) values.add(weekly ? value % 7 : value);
  }
  return values.size === (weekly ? 7 : most - least + 1) ? null : [...values].sort((a, b) => a - b);
}

/** Values as a list of numbers and ranges, which every cron reads alike. */
function written(values: number[] | null, names?: string[]): string {
  if (!values) return '*';
  const parts: string[] = [];
  for (let at = 0; at < values.length; at++) {
    const first = values[at];
    while (values[at + 1] === values[at] + 1) at++;
    const ends = first === values[at] ? [first] : [first, values[at]];
    parts.push(ends.map((value) => names?.[value] ?? value).join('-'));
  }
  return parts.join(',');
}

/** The date that the clocks of a zone show at a time, as in 2027-01-31. */
export function dateIn(timeZone: string, time: Date): string {
  return time.toLocaleDateString('sv-SE', { timeZone });
}
