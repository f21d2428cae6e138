// The catalogue's past as a table of items by periods, from which everything is learnt. A period is a week that ends as
// the log does, or a month in a log of months.
import { dayOfIso, WEEKDAYS, weekdayOf } from '../../demand/days.js';
import { nextStep } from '../../demand/steps.js';
import type { Calendar, History } from '../../demand/types.js';
import type { Catalogue, PastItem } from '../types.js';
import { guessStockOuts, type Run, runsOf, YEAR_WEEKS } from './stock-outs.js';
import { weekdayFactors, weekdayTally } from './weekdays.js';

/** Where this share of the items has steps that are known to be missing, the log says what was in stock. */
const RECORDED_SHARE = 0.1;

export interface Timeline {
  periods: number;
  /** Of a period. */
  weeks: number;
  periodsInYear: number;
  stepsPerWeek: number;
  stepsPerPeriod: number;
  /** For each of the log's steps: its period, and its place in the week that starts with the forecast's step 0. */
  periodOf: Int32Array;
  phaseOf: Uint8Array;
}

/** Where a period is one step, what is otherwise a share or a count is 0 or 1, and takes a byte. */
export type Shares = Float32Array | Uint8Array;

/** One item, by period. */
export interface Track {
  item: PastItem;
  /** The period of its first sale or, if it did not start late, of the log's start. */
  first: number;
  /** The period of its first sale. */
  firstSale: number;
  quantity: Float32Array;
  /** Orders in a daily log. In any other, whether there was demand. */
  orders: Shares;
  /** The share of a usual period's demand that could have been seen: 0 before the start, and while out of stock. */
  seen: Shares;
  /** What `seen` would be higher by, had no stock-out been guessed. */
  guessed: Shares | undefined;
  /** Runs of steps, from its start on. */
  inStock: Run[];
  outOfStock: Run[];
  /** By phase. Their mean is 1. */
  weekdays: Float64Array | undefined;
  /** The factor of each period, and of a year more. A past period's comes from other years alone. */
  season: Float32Array | undefined;
  hasDeepSeason: boolean;
  /** Where only some periods tell its level, 1 for each: the core of a deep season, those since a shift, or all but a one-off's. */
  telling: Uint8Array | undefined;
  /** With a deep season: the variance of the logarithm of its level from one year to the next, beyond chance. */
  yearlyVariance: number;
  /** The step of a demand that is not expected again. */
  oneOff: number | undefined;
}

export interface Panel extends Timeline {
  tracks: Track[];
  /** Each track's key in each kind of family that tells some apart, widest first, and last the item itself. */
  families: { name: 'all' | 'location' | 'group' | 'label' | 'item'; keys: unknown[] }[];
}

/** Of the items that have sold. */
export function panelOf({ calendar, items }: Catalogue): Panel {
  const timeline = timelineOf(calendar);
  const { periods, periodOf, stepsPerPeriod, stepsPerWeek } = timeline;
  const steps = calendar.dates.length;
  const isDaily = calendar.step === 'day';
  const sold = items.filter(({ history }) => history.day.length > 0);
  const isRecorded = sold.filter(({ history }) => history.missing).length >= RECORDED_SHARE * sold.length;
  const Kind = isDaily ? Float32Array : Uint8Array;
  const quantities = new Float32Array(periods * sold.length);
  const shares = new Kind(2 * periods * sold.length);
  const tracks = sold.map((item, at): Track => {
    const { history, notes } = item;
    const quantity = quantities.subarray(at * periods, (at + 1) * periods);
    const orders = shares.subarray(2 * at * periods, (2 * at + 1) * periods);
    const seen = shares.subarray((2 * at + 1) * periods, (2 * at + 2) * periods);
    addSales(history, periodOf, isDaily, quantity, orders);
    const guesses = isRecorded || history.missing ? [] : guessStockOuts(history, steps, stepsPerWeek);
    const firstStep = notes.some(({ code }) => code === 'launched') ? history.day[0] : 0;
    const outOfStock = history.missing ? runsOf(history.missing) : guesses;
    return {
      item,
      first: periodOf[firstStep],
      firstSale: periodOf[history.day[0]],
      quantity,
      orders,
      seen,
      guessed: guesses.length > 0 ? new Kind(periods) : undefined,
      inStock: runsBetween(firstStep, outOfStock, steps),
      outOfStock,
      weekdays: undefined,
      season: undefined,
      hasDeepSeason: false,
      telling: undefined,
      yearlyVariance: 0,
      oneOff: undefined,
    };
  });
  const families = familiesOf(sold);
  if (stepsPerPeriod > 1) addWeekdays(tracks, timeline, families);
  for (const track of tracks) {
    const { inStock, outOfStock, seen, guessed } = track;
    for (const [from, to] of inStock) addShares(seen, track, timeline, from, to);
    if (guessed) for (const [from, to] of outOfStock) addShares(guessed, track, timeline, from, to);
  }
  return { ...timeline, tracks, families };
}

function addSales(
  history: History,
  periodOf: Int32Array,
  isDaily: boolean,
  quantity: Float32Array,
  orders: Shares,
): void {
  for (let sale = 0; sale < history.day.length; sale++) {
    const period = periodOf[history.day[sale]];
    quantity[period] += history.quantity[sale];
    orders[period] += isDaily ? history.orders[sale] : 1;
  }
}

/** Adds each step's share of a usual period's demand. */
function addShares(sums: Shares, { weekdays }: Track, timeline: Timeline, from: number, to: number): void {
  const { periodOf, phaseOf, stepsPerPeriod } = timeline;
  if (stepsPerPeriod === 1) sums.fill(1, from, to);
  else
    for (let step = from; step < to; step++)
      sums[periodOf[step]] += (weekdays ? weekdays[phaseOf[step]] : 1) / stepsPerPeriod;
}

function runsBetween(first: number, outOfStock: Run[], steps: number): Run[] {
  const runs: Run[] = [];
  let from = first;
  for (const [start, end] of outOfStock) {
    if (start > from) runs.push([from, start]);
    from = Math.max(from, end);
  }
  if (from < steps) runs.push([from, steps]);
  return runs;
}

function timelineOf(calendar: Calendar): Timeline {
  const { step, dates, weekdays } = calendar;
  const phaseOf = new Uint8Array(dates.length);
  if (step !== 'day') {
    const weeks = step === 'week' ? 1 : YEAR_WEEKS / 12;
    const periodOf = Int32Array.from(dates.keys());
    const periodsInYear = step === 'week' ? YEAR_WEEKS : 12;
    return {
      periods: dates.length,
      weeks,
      periodsInYear,
      stepsPerWeek: 1 / weeks,
      stepsPerPeriod: 1,
      periodOf,
      phaseOf,
    };
  }
  const days = dates.map((date) => dayOfIso(date) as number);
  const next = nextStep(calendar, days[days.length - 1]);
  const periods = Math.ceil((next - days[0]) / 7);
  // A day that is not usually worked counts as the working day before it.
  const phases = new Uint8Array(7);
  for (let after = 0, phase = -1; after < 7; after++) {
    if (weekdays.includes(WEEKDAYS[weekdayOf(next + after)])) phase++;
    phases[after] = phase;
  }
  const periodOf = Int32Array.from(days, (day) => periods - Math.ceil((next - day) / 7));
  for (const [at, day] of days.entries()) phaseOf[at] = phases[(((day - next) % 7) + 7) % 7];
  const week = weekdays.length;
  return { periods, weeks: 1, periodsInYear: YEAR_WEEKS, stepsPerWeek: week, stepsPerPeriod: week, periodOf, phaseOf };
}

function familiesOf(items: PastItem[]): Panel['families'] {
  const between = (['group', 'location', 'label'] as const)
    .map((name) => ({ name, keys: items.map((item) => item[name] ?? null) }))
    .filter(({ keys }) => new Set(keys).size > 1 && new Set(keys).size < items.length);
  const all = { name: 'all' as const, keys: items.map(() => 0) };
  return items.length > 1 ? [all, ...between, { name: 'item', keys: items }] : [all];
}

function addWeekdays(tracks: Track[], timeline: Timeline, families: Panel['families']): void {
  const factors = weekdayFactors(
    tracks.map(({ item, inStock }) => weekdayTally(item.history, inStock, timeline.phaseOf, timeline.stepsPerPeriod)),
    families.map(({ keys }) => keys),
  );
  for (const [at, track] of tracks.entries())
    if (factors[at].some((factor) => factor !== 1)) track.weekdays = factors[at];
}
