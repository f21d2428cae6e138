// A day with an order is a working day. A quiet day is closed only where chance cannot explain it: because its weekday
// is nearly always quiet, or because so many orders were due that, were they Poisson, none at all would be a fluke.
import type { Warning } from '../../vocabulary/errors.js';
import { plural } from '../../wording/numbers.js';
import { isoOf, WEEKDAYS, weekdayOf } from '../days.js';
import type { DayTally } from '../orders/ledger.js';

export interface WorkingDays {
  days: number[];
  /** From Monday: whether the day is usually worked. */
  weekdays: boolean[];
  warnings: Warning[];
}

const SATURDAY = 5;
/** The chance, over a whole log, of closing some day that was only quiet. */
const FLUKE = 0.02;
/** The days on each side of a gap from which its orders are expected. */
const NEIGHBOURS = 20;
/** Where fewer days than this have orders, they come in bursts, and a gap proves nothing. */
const LEAST_ACTIVE_SHARE = 0.6;
const LONG_GAP = 28;

/** The longest holiday that a log of totals may write as zeros, in working days. */
const LONGEST_WRITTEN_HOLIDAY = 10;

/**
 * `tallies` has each day that the log covers, and at least one with an order. `given` is the user's working week.
 * With `listsEveryDay`, a day that the log skips is closed.
 */
export function findWorkingDays(tallies: Map<number, DayTally>, given?: boolean[], listsEveryDay = false): WorkingDays {
  const known = [...tallies.keys()].sort((a, b) => a - b);
  const span = Array.from({ length: known[known.length - 1] - known[0] + 1 }, (_, at) => known[0] + at);
  const countOn = (day: number): number => tallies.get(day)?.orders ?? 0;
  const warnings: Warning[] = [];
  let weekdays = given ?? workedWeekdays(span, countOn);
  if (!given && weekdays.filter(Boolean).length < 4 && span.length > 7) {
    const names = WEEKDAYS.filter((_, weekday) => weekdays[weekday]).join(', ');
    const message = `orders fall on few days of the week (${names}), so Monday to Friday are counted as working days too. If that is wrong, give --working-days.`;
    warnings.push({ code: 'assumed-week', message });
    weekdays = weekdays.map((isWorked, weekday) => isWorked || weekday < SATURDAY);
  }
  const usual = span.filter((day) => weekdays[weekdayOf(day)] && (given || !listsEveryDay || tallies.has(day)));
  const closed = new Set(given ? [] : holidays(usual, countOn, (day) => tallies.get(day)?.hasZero));
  const open = new Set(usual.filter((day) => !closed.has(day)));
  const days = span.filter((day) => countOn(day) > 0 || open.has(day));

  const active = known.filter((day) => countOn(day) > 0);
  const usualGap =
    active
      .slice(1)
      .map((day, at) => day - active[at])
      .sort((a, b) => a - b)[active.length >> 1] ?? Infinity;
  const after = active.findIndex((day, at) => day - active[at - 1] > Math.max(LONG_GAP, 20 * usualGap));
  if (after > 0) {
    const [from, to] = [active[after - 1], active[after]];
    const fate = days.includes(to - 7) ? 'count as working days' : 'count as closed';
    const message = `nothing was ordered in the ${plural(to - from - 1, 'day')} between ${isoOf(from)} and ${isoOf(to)}, which ${fate}. If a date is wrong or lines are missing, choose the period with --since or --before.`;
    warnings.push({ code: 'long-gap', message });
  }
  return { days, weekdays, warnings };
}

function workedWeekdays(span: number[], countOn: (day: number) => number): boolean[] {
  const tallies = WEEKDAYS.map(() => ({ days: 0, active: 0, orders: 0 }));
  // Weeks without any order say nothing about which days are worked.
  const activeWeeks = new Set(span.filter(countOn).map((day) => day - weekdayOf(day)));
  for (const day of span) {
    if (!activeWeeks.has(day - weekdayOf(day))) continue;
    tallies[weekdayOf(day)].days++;
    tallies[weekdayOf(day)].orders += countOn(day);
    if (countOn(day) > 0) tallies[weekdayOf(day)].active++;
  }
  const sum = (weekdays: number[], field: 'days' | 'active' | 'orders'): number =>
    weekdays.reduce((total, weekday) => total + tallies[weekday][field], 0);
  /** Far quieter than the rest of the week, with a chance below `level` of being so by luck. */
  const isQuiet = (weekdays: number[], level: number): boolean => {
    const others = [0, 1, 2, 3, 4, 5, 6].filter((weekday) => !weekdays.includes(weekday));
    const [days, active] = [sum(weekdays, 'days'), sum(weekdays, 'active')];
    const [otherDays, otherActive] = [sum(others, 'days'), sum(others, 'active')];
    const isRare = active <= (0.2 * days * otherActive) / otherDays;
    const isSlack = sum(weekdays, 'orders') <= (0.05 * days * sum(others, 'orders')) / otherDays;
    return (isRare || isSlack) && chanceOfSoFew(active, days, otherActive, otherDays) < level;
  };
  // Most firms rest at the weekend, so that needs little proof.
  const restsAtWeekends = sum([5, 6], 'active') === 0 || isQuiet([5, 6], 0.05);
  return tallies.map((_, weekday) =>
    weekday >= SATURDAY ? !restsAtWeekends && !isQuiet([weekday], 0.2) : !isQuiet([weekday], 0.003),
  );
}

/** Fisher's exact test, one-sided: the chance that `days` of all the days hold no more than `active` active ones. */
function chanceOfSoFew(active: number, days: number, otherActive: number, otherDays: number): number {
  const logChoose = (n: number, k: number): number => {
    if (k > n) return -Infinity;
    let sum = 0;
    for (let step = 1; step <= k; step++) sum += Math.log((n - k + step) / step);
    return sum;
  };
  const all = active + otherActive;
  let chance = 0;
  for (let some = 0; some <= active; some++) {
    chance += Math.exp(logChoose(days, some) + logChoose(otherDays, all - some) - logChoose(days + otherDays, all));
  }
  return chance;
}

function holidays(days: number[], countOn: (day: number) => number, hasZero: (day: number) => unknown): number[] {
  const counts = days.map(countOn);
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / Math.max(1, values.length);
  const weights = WEEKDAYS.map((_, weekday) =>
    Math.min(1, (mean(counts.filter((_, at) => weekdayOf(days[at]) === weekday)) || mean(counts)) / mean(counts)),
  );
  const gaps: [number, number][] = [];
  for (let start = counts.indexOf(0); start >= 0; start = counts.indexOf(0, gaps[gaps.length - 1][1])) {
    let end = start;
    while (counts[end] === 0) end++;
    gaps.push([start, end]);
  }
  // Gaps that are closed do not count against the days round another, so the longest are judged first.
  const closed = new Set<number>();
  for (const [start, end] of gaps.sort((a, b) => b[1] - b[0] - (a[1] - a[0]))) {
    const near = (from: number, to: number): number[] =>
      counts.slice(Math.max(0, from), to).filter((_, at) => !closed.has(days[Math.max(0, from) + at]));
    const around = [...near(start - NEIGHBOURS, start), ...near(end, end + NEIGHBOURS)];
    if (mean(around.map(Math.sign)) < LEAST_ACTIVE_SHARE) continue;
    const gap = days.slice(start, end);
    // A written 0 is a day with no demand, unless so many items have one that each such day is a fluke by itself.
    const isWritten = gap.some(hasZero);
    if (isWritten && gap.length > LONGEST_WRITTEN_HOLIDAY) continue;
    const expected = mean(around) * (isWritten ? 1 : gap.reduce((sum, day) => sum + weights[weekdayOf(day)], 0));
    if ((counts.length - gap.length) * Math.exp(-expected) < FLUKE) for (const day of gap) closed.add(day);
  }
  return [...closed];
}
