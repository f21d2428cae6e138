// The step before the fan-out: all that needs the whole log, worked out once, as plain JSON.

import type { PlanPeriod } from '../demand/options.js';
import { daysPerStep, type StepKind } from '../demand/steps.js';
import type { Calendar, Fit, ItemOrders, OrderLog } from '../demand/types.js';
import { forecastCatalogue, type OwnForecast, type SharedForecast } from '../forecast/forecast.js';
import type { Catalogue, Habits, PastItem, Score } from '../forecast/types.js';
import type { Moments } from '../policy/textbook.js';
import type { Demand } from '../replay/replay.js';
import { InputError, LimitError, type Warning } from '../vocabulary/errors.js';
import { MAX_ORDER_SIZE } from '../vocabulary/order-sizes.js';
import { formatNumber } from '../wording/numbers.js';
import type { Goal } from './goal.js';
import { fitFor } from './join/join.js';
import { itemKey, itemOfKey } from './join/labels.js';

/** A replayed order's time is counted in so many parts of a step. */
const TICKS = 1000;
/** A back-test plans again after so many weeks unless told otherwise, and its costs are compared over as many. */
const PERIOD_WEEKS = 4;
/** The textbook's moving average. */
const TEXTBOOK_WEEKS = 52;
export const MAX_BACKTEST_PLANS = 120;

/** Each gap is from the entry before, and the first from 0. */
export interface Series {
  gaps: number[];
  quantity: number[];
}

export interface ItemFacts {
  /** One for each origin. */
  forecasts: OwnForecast[];
  notes: Warning[];
  /** Why the item cannot be planned. */
  error?: string;
  /** In a back-test: what the textbook knows at each origin, and the orders to replay, in ticks. */
  trial?: { moments: Moments[]; orders: Series };
}

export interface PlanSetting extends StepKind {
  /** The first day of the last step that the first origin has seen. */
  lastStep: string;
  /** The steps of a back-test. */
  laterDates?: string[];
  /** The steps of the back-test at which rules are made, from 0. Without one there is only that. */
  origins: number[];
  shared: SharedForecast[];
  /** With the price of shortage that meets it at each origin. */
  goal?: Goal & { prices: number[] };
  /** What the first forecast says of the log as a whole. */
  report: { habits: Habits; scores?: Score[]; warnings: Warning[] };
}

export interface FactsOptions {
  period: PlanPeriod;
  /** In working days. 0 plans once. */
  replanEvery?: number;
  /** The fit before the back-test, where it is at hand. */
  fit?: Fit;
  /** Enough to time a sample of the units by: every origin gets the first one's forecast. */
  isRough?: boolean;
}

/** An item to forecast. A row that has failed has no `demandKey`. */
export interface Wanted {
  demandKey?: string;
  group?: string;
}

export function factsOf(
  log: OrderLog,
  rows: readonly Wanted[],
  { period, replanEvery, isRough, fit: first = fitFor(log, period).fit }: FactsOptions,
): { setting: PlanSetting; facts: (ItemFacts | undefined)[] } {
  const { since, before, backtest } = period;
  const later = backtest === undefined ? undefined : log.replay({ since: backtest, before });
  const origins = later ? originsOf(later.calendar, replanEvery) : [0];
  const facts = rows.map(({ demandKey }): ItemFacts | undefined =>
    demandKey === undefined ? undefined : { forecasts: [], notes: [] },
  );
  const shared: SharedForecast[] = [];
  let report: PlanSetting['report'] | undefined;
  let known: Known | undefined;
  for (const origin of origins) {
    if (!known) known = knownFrom(first, rows);
    else if (!isRough) known = knownFrom(log.fit({ since, before: later?.calendar.dates[origin] }), rows);
    const { calendar, items, positions } = known;
    const { shared: pooled, items: forecasts, ...said } = known.forecast;
    shared.push(pooled);
    report ??= said;
    for (const [row, own] of facts.entries()) {
      if (!own) continue;
      const [past, forecast] = [items[positions[row]], forecasts[positions[row]]];
      own.forecasts.push(forecast.own);
      if (origin === 0) {
        Object.assign(own, { notes: forecast.notes }, tooLarge(past));
        if (later) own.trial = { moments: [], orders: inTicks(later.ordersOf(past.label, past.location)) };
      }
      own.trial?.moments.push(momentsOf(past, calendar));
    }
  }
  const { step, weekdays, dates } = first.calendar;
  const setting = {
    step,
    weekdays,
    lastStep: dates[dates.length - 1],
    laterDates: later?.calendar.dates,
    origins,
    shared,
  };
  return { setting: { ...setting, report: report as PlanSetting['report'] }, facts };
}

/** The steps in each of the periods over which a back-test's costs are compared. */
export function periodSteps(kind: StepKind): number {
  return stepsOf(kind, PERIOD_WEEKS * kind.weekdays.length);
}

function stepsOf(kind: StepKind, days: number): number {
  return Math.max(1, Math.round(days / daysPerStep(kind)));
}

/** Refuses a back-test that would plan too often. */
export function originsOf(later: Calendar, replanEvery: number | undefined): number[] {
  if (replanEvery === 0) return [0];
  if (!((replanEvery ?? 1) > 0)) {
    throw new InputError({
      key: 'replanEvery',
      message: 'replanEvery must be a number of working days, or 0 to plan once.',
    });
  }
  const every = replanEvery === undefined ? periodSteps(later) : stepsOf(later, replanEvery);
  const count = Math.ceil(later.dates.length / every);
  if (count > MAX_BACKTEST_PLANS) {
    const message = `the back-test would plan ${formatNumber(count)} times, past the limit of ${MAX_BACKTEST_PLANS}. Choose a later date, or a longer --replan-every.`;
    throw new LimitError({ key: 'replanEvery', message });
  }
  return Array.from({ length: count }, (_, at) => at * every);
}

/** What is known at an origin. `positions` has each row's place among the items. */
interface Known extends Catalogue {
  positions: number[];
  forecast: ReturnType<typeof forecastCatalogue>;
}

/** All the log's items are forecast, since they are pooled, and so are those that are planned but have never sold. */
function knownFrom(fit: Fit, rows: readonly Wanted[]): Known {
  const items: PastItem[] = [...fit.items];
  const known = new Map(items.map((item, at) => [itemKey(item), at]));
  const positions = rows.map(({ demandKey, group }) => {
    if (demandKey === undefined) return -1;
    const at = known.get(demandKey) ?? items.push(neverSold(demandKey, fit)) - 1;
    if (group !== undefined) items[at].group = group;
    return at;
  });
  const catalogue = { calendar: fit.calendar, items };
  return { ...catalogue, positions, forecast: forecastCatalogue(catalogue) };
}

function neverSold(key: string, { log }: Fit): PastItem {
  const history = { day: new Uint32Array(), orders: new Uint32Array(), quantity: new Float64Array() };
  const nothing = { orders: 0, quantity: 0, arrivalRate: 0, demandRate: 0, orderSizes: [], arrivalCv: 1, notes: [] };
  return { ...itemOfKey(key), ...nothing, firstSale: '', lastSale: '', days: log.days, history };
}

function tooLarge({ orderSizes }: PastItem): Pick<ItemFacts, 'error'> {
  const largest = orderSizes.at(-1)?.size ?? 0;
  const error = `it has an order of ${formatNumber(largest)}, past the limit of ${formatNumber(MAX_ORDER_SIZE)}. Check that line, or count the item in a larger unit.`;
  return largest > MAX_ORDER_SIZE ? { error } : {};
}

/** Over the last year, or since the item's launch. */
function momentsOf({ days, history }: PastItem, calendar: Calendar): Moments {
  const steps = Math.min(
    calendar.dates.length,
    stepsOf(calendar, Math.min(days, TEXTBOOK_WEEKS * calendar.weekdays.length)),
  );
  const from = history.day.findLastIndex((step) => step < calendar.dates.length - steps) + 1;
  return momentsOfTotals(history.quantity.subarray(from), steps);
}

/** `totals` leaves out the steps with no demand. */
export function momentsOfTotals(totals: Iterable<number>, steps: number): Moments {
  let [sum, squares] = [0, 0];
  for (const total of totals) [sum, squares] = [sum + total, squares + total ** 2];
  return { mean: sum / steps, variance: Math.max(0, squares - sum ** 2 / steps) / Math.max(1, steps - 1) };
}

export function inTicks({ day, time, quantity }: ItemOrders): Series {
  let last = 0;
  const gaps = Array.from(day, (step, at) => {
    // An order whose lines bear different times can be out of turn by a little.
    const gap = Math.max(0, step * TICKS + Math.floor(time[at] * TICKS) - last);
    last += gap;
    return gap;
  });
  return { gaps, quantity: Array.from(quantity) };
}

export function positionsOf({ gaps }: Series): number[] {
  let position = 0;
  return gaps.map((gap) => {
    position += gap;
    return position;
  });
}

/** Orders in ticks, as a replay takes them. */
export function demandOf(orders: Series): Demand {
  return { time: positionsOf(orders).map((tick) => (tick + 0.5) / TICKS), quantity: orders.quantity };
}
