import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { nextTick, parseCron, parseTimeZone, toSchedulerCron } from '../../lib/schedule/cron.js';
import { InputError } from '../../lib/vocabulary/errors.js';

const seeded = { seed: 7, numRuns: 200 };
const MINUTE = 60_000;

describe('toSchedulerCron', () => {
  it.each([
    ['0 6 * * *', 'cron(0 6 * * ? *)'],
    ['0 6 * * 1', 'cron(0 6 ? * MON *)'],
    ['0 6 * * 0', 'cron(0 6 ? * SUN *)'],
    ['0 6 * * 7', 'cron(0 6 ? * SUN *)'],
    ['30 5 * * 1-5', 'cron(30 5 ? * MON-FRI *)'],
    ['0 0 * * 5-7', 'cron(0 0 ? * SUN,FRI-SAT *)'],
    ['0 0 * * sat-sun', 'cron(0 0 ? * SUN,SAT *)'],
    ['0 0 * * */2', 'cron(0 0 ? * SUN,TUE,THU,SAT *)'],
    ['0 0 * * 1/2', 'cron(0 0 ? * SUN-MON,WED,FRI *)'],
    ['0 0 * * 0-6', 'cron(0 0 * * ? *)'],
    ['*/15 8-17 1,15 jan,JUL *', 'cron(0,15,30,45 8-17 1,15 1,7 ? *)'],
    ['  0   6 ? * MON ', 'cron(0 6 ? * MON *)'],
    ['@weekly', 'cron(0 0 ? * SUN *)'],
  ])('writes %s as %s', (five, six) => {
    expect(toSchedulerCron(five)).toBe(six);
  });

  it.each([
    ['0 6 1 * MON', 'both the day of month and the day of week'],
    ['0 6 1-31 * MON', 'both the day of month and the day of week'],
    ['0 6 * *', 'five fields'],
    ['0 6 ? * MON *', 'five fields'],
    ['', 'five fields'],
    ['60 * * * *', 'minute. Use 0 to 59'],
    ['0 24 * * *', 'hour. Use 0 to 23'],
    ['0 0 0 * *', 'day of month. Use 1 to 31'],
    ['0 0 * 13 *', 'month. Use 1 to 12'],
    ['0 0 * * 8', 'day of week. Use 0 to 7 or SUN to SAT'],
    ['0 0 L * *', '"L" for the day of month'],
    ['*/0 * * * *', 'A step must be'],
    ['0 22-2 * * *', 'A range must rise'],
    ['0 0 30 2 *', 'never fires'],
    [`${'1,'.repeat(200)}1 * * * *`, 'longer than'],
  ])('refuses %j', (expression, fault) => {
    expect(() => toSchedulerCron(expression)).toThrow(
      expect.objectContaining({ key: 'cron', message: expect.stringContaining(fault) }),
    );
  });
});

describe('nextTick', () => {
  const next = (cron, zone, after) => nextTick(cron, zone, new Date(after)).toISOString();

  it('keeps to local time across a change of the clocks', () => {
    // Berlin goes from UTC+1 to UTC+2 on 28 March 2027.
    expect(next('0 6 * * MON', 'Europe/Berlin', '2027-03-20T00:00Z')).toBe('2027-03-22T05:00:00.000Z');
    expect(next('0 6 * * MON', 'Europe/Berlin', '2027-03-22T05:00Z')).toBe('2027-03-29T04:00:00.000Z');
  });

  it('fires once in an hour that the clocks repeat', () => {
    // 02:30 comes at 00:30 and at 01:30 UTC on 31 October 2027.
    const first = next('30 2 * * *', 'Europe/Berlin', '2027-10-30T12:00Z');
    expect(first).toMatch(/^2027-10-31T0[01]:30/);
    expect(next('30 2 * * *', 'Europe/Berlin', first)).toBe('2027-11-01T01:30:00.000Z');
  });

  it('waits for a leap day', () => {
    expect(next('0 0 29 2 *', 'UTC', '2027-01-01T00:00Z')).toBe('2028-02-29T00:00:00.000Z');
  });

  it('always lies ahead, even within hours of a change of the clocks', () => {
    const changes = [
      ['Europe/Berlin', '2027-03-28T01:00Z'],
      ['Europe/Berlin', '2027-10-31T01:00Z'],
      ['America/New_York', '2027-03-14T07:00Z'],
      ['America/New_York', '2027-11-07T06:00Z'],
      ['Australia/Lord_Howe', '2027-04-03T15:00Z'],
    ];
    const crons = fc.constantFrom('* * * * *', '*/20 * * * *', '30 1 * * *', '30 2 * * *', '45 1-3 * * *');
    fc.assert(
      fc.property(
        fc.constantFrom(...changes),
        crons,
        fc.integer({ min: -130, max: 130 }),
        ([zone, at], cron, shift) => {
          const after = new Date(Date.parse(at) + shift * MINUTE);
          const wait = nextTick(cron, zone, after) - after;
          expect(wait).toBeGreaterThan(0);
          expect(wait).toBeLessThanOrEqual((cron.endsWith('* * * *') ? 80 : 25 * 60) * MINUTE);
        },
      ),
      seeded,
    );
  });
});

/** A field's text together with the values that it was made to mean. */
function field(least, most) {
  const value = fc.integer({ min: least, max: most });
  const span = (from, to, step) =>
    Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, k) => from + k * step);
  const step = fc.integer({ min: 1, max: most });
  const part = fc.oneof(
    value.map((only) => ({ text: `${only}`, values: [only] })),
    step.map((by) => ({ text: `*/${by}`, values: span(least, most, by) })),
    fc.tuple(value, value, step).map(([a, b, by]) => {
      const [from, to] = [Math.min(a, b), Math.max(a, b)];
      return { text: `${from}-${to}${by > 1 ? `/${by}` : ''}`, values: span(from, to, by) };
    }),
  );
  const list = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => ({
    text: parts.map(({ text }) => text).join(','),
    values: parts.flatMap(({ values }) => values),
  }));
  return fc.oneof(fc.constant({ text: '*', values: span(least, most, 1) }), list);
}

const timetables = fc
  .tuple(field(0, 59), field(0, 23), field(1, 31), field(1, 12), field(0, 7))
  .filter(([, , days, , weekdays]) => (days.text === '*' || weekdays.text === '*') && Math.min(...days.values) < 30);

/** The first minute after `after` that a test on days and lists of hours and minutes allow, by walking the calendar. */
function firstMatch(after, minutes, hours, isDay) {
  const times = hours.flatMap((hour) => minutes.map((minute) => (hour * 60 + minute) * MINUTE)).sort((a, b) => a - b);
  for (const day = new Date(after.toISOString().slice(0, 10)); ; day.setUTCDate(day.getUTCDate() + 1)) {
    const time = isDay(day) ? times.find((offset) => day.getTime() + offset > after.getTime()) : undefined;
    if (time !== undefined) return new Date(day.getTime() + time);
  }
}

/** Reads Scheduler's six fields by its own rules: Sunday is 1, and exactly one day field is `?`. */
function schedulerMatch(expression, after) {
  const [minutes, hours, days, months, weekdays, year] = /^cron\((.*)\)$/.exec(expression)[1].split(' ');
  expect([year, [days, weekdays].filter((text) => text === '?').length]).toEqual(['*', 1]);
  const numberOf = (word) => ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'].indexOf(word) + 1 || Number(word);
  const has = (text, value) =>
    '*?'.includes(text) ||
    text.split(',').some((part) => {
      const [from, to = from] = part.split('-').map(numberOf);
      return from <= value && value <= to;
    });
  const all = (text, count) => [...Array(count).keys()].filter((value) => has(text, value));
  const isDay = (day) =>
    has(days, day.getUTCDate()) && has(months, day.getUTCMonth() + 1) && has(weekdays, day.getUTCDay() + 1);
  return firstMatch(after, all(minutes, 60), all(hours, 24), isDay);
}

describe('any cron expression', () => {
  it('fires when it was meant to, on a laptop and on Scheduler alike', () => {
    const times = fc.date({ min: new Date('2026-01-01'), max: new Date('2036-01-01'), noInvalidDate: true });
    fc.assert(
      fc.property(timetables, times, (fields, after) => {
        const expression = fields.map(({ text }) => text).join(' ');
        const [minutes, hours, days, months, weekdays] = fields.map(({ values }) => values);
        const isDay = (day) =>
          days.includes(day.getUTCDate()) &&
          months.includes(day.getUTCMonth() + 1) &&
          weekdays.some((weekday) => weekday % 7 === day.getUTCDay());
        const meant = firstMatch(after, minutes, hours, isDay);
        expect(nextTick(expression, 'UTC', after)).toEqual(meant);
        expect(schedulerMatch(toSchedulerCron(expression), after)).toEqual(meant);
      }),
      { ...seeded, numRuns: 1000 },
    );
  });

  it('has a next tick, or is refused by name', () => {
    const piece = fc.constantFrom(
      ...'* ? , - / 0 1 2 7 29 31 60 1e1 MON sun FEB L # @daily 99999999999999999999'.split(' '),
    );
    const word = fc.oneof(fc.constant('*'), fc.constant('*'), fc.string({ unit: piece, minLength: 1, maxLength: 3 }));
    const nearlyCron = fc.array(word, { minLength: 5, maxLength: 5 }).map((words) => words.join(' '));
    const after = new Date('2027-01-01');
    let accepted = 0;
    fc.assert(
      fc.property(fc.oneof(nearlyCron, nearlyCron, fc.string({ unit: 'binary' })), (expression) => {
        try {
          parseCron(expression);
        } catch (error) {
          return error instanceof InputError && error.key === 'cron';
        }
        accepted++;
        return nextTick(expression, 'Asia/Kolkata', after) > after && toSchedulerCron(expression).length <= 256;
      }),
      { ...seeded, numRuns: 1500 },
    );
    expect(accepted).toBeGreaterThan(50);
  });
});

describe('parseTimeZone', () => {
  it.each([
    ['europe/berlin', 'Europe/Berlin'],
    ['Asia/Kolkata', 'Asia/Kolkata'],
    ['utc', 'UTC'],
    ['Etc/UTC', 'UTC'],
  ])('reads %s as %s', (written, name) => {
    expect(parseTimeZone(written)).toBe(name);
  });

  it.each([
    ['Berlin', 'Did you mean Europe/Berlin?'],
    ['America/New York', 'Did you mean America/New_York?'],
    ['IST', 'Use an IANA name'],
    ['+01:00', 'Use an IANA name'],
    ['', 'Use an IANA name'],
  ])('refuses %j', (written, fix) => {
    expect(() => parseTimeZone(written)).toThrow(fix);
  });
});
