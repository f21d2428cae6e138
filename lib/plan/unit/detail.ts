// What there is to show of one item: its demand, the stock under its rule, and what more service costs.

import { positionsOf } from '../../forecast/fitted-log.js';
import { hasCycles } from '../../policy/cycles/rule-table.js';
import type { Scenario } from '../../queue/model/scenario.js';
import { InputError } from '../../vocabulary/errors.js';
import { fittedOrders, laterOrders, outlooksOf } from '../item/demand.js';
import { replay, type Trace } from '../item/replay.js';
import { bestRule, type PlannedRule } from '../item/rule.js';
import type { PlanItemDetail, PlanSetting, StockPath } from '../types.js';
import type { ItemFacts, PlannedItem } from './unit.js';

const FILL_RATES = [0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995];
const POINT = 0.01;
/** A path is drawn, so more points than this show nothing more. */
const MOST_POINTS = 20_000;

type Detail = Pick<PlanItemDetail, 'history' | 'orderSizes' | 'path' | 'nextPointCost' | 'frontier'>;

export function detailOf(facts: ItemFacts | undefined, planned: PlannedItem | undefined, setting: PlanSetting): Detail {
  const nothing = { path: null, nextPointCost: null, frontier: [] };
  if (!facts) return { history: { dates: [], quantity: [] }, orderSizes: [], ...nothing };
  const { sizes } = facts.demand;
  const orders = sizes.reduce((sum, [, count]) => sum + count, 0);
  const seen = {
    history: historyOf(facts, setting),
    orderSizes: sizes.map(([size, count]) => ({ size, share: count / orders })),
  };
  if (!planned) return { ...seen, ...nothing };
  const nextPointCost = nextPointCostOf(planned, facts);
  return { ...seen, path: pathOf(planned, facts, setting), nextPointCost, frontier: frontierOf(planned, facts) };
}

/** What the cheapest rule that fills one point more costs above the plan's. */
export function nextPointCostOf({ scenario, rule }: PlannedItem, facts: ItemFacts): number | null {
  const next =
    rule.fillRate + POINT < 1 ? ruleFor({ ...scenario, minFillRate: rule.fillRate + POINT }, facts) : undefined;
  return next ? Math.max(0, next.cost - rule.cost) : null;
}

function ruleFor(scenario: Scenario, { demand }: ItemFacts): PlannedRule | undefined {
  try {
    return bestRule(scenario, outlooksOf(scenario, demand));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** With the general solver each rule takes seconds, so there the plan's own stands alone. */
function frontierOf({ scenario, rule }: PlannedItem, facts: ItemFacts): Detail['frontier'] {
  const higher = [0.5, 0.2]
    .map((share) => 1 - share * (1 - rule.fillRate))
    .filter((fill) => fill > 0.995 && fill < 1 - 1e-6);
  const targets = hasCycles(scenario) ? [...FILL_RATES, ...higher] : [];
  const others = targets.flatMap((minFillRate) => ruleFor({ ...scenario, minFillRate }, facts) ?? []);
  const distinct = [rule, ...others].filter(
    ({ fillRate }, at, all) =>
      all.findIndex((other) => Math.abs(other.fillRate - fillRate) < 0.02 * (1 - fillRate) + 1e-12) === at,
  );
  return distinct
    .map(({ min, max, fillRate, cost, meanStock }) => ({ min, max, fillRate, cost, meanStock }))
    .sort((a, b) => a.fillRate - b.fillRate);
}

function historyOf({ demand }: ItemFacts, setting: PlanSetting): Detail['history'] {
  const dates = [...setting.dates, ...(setting.laterDates ?? [])];
  const quantity = dates.map(() => 0);
  for (const [at, day] of positionsOf(demand.history).entries()) quantity[day] = demand.history.quantity[at];
  const later = laterOrders(demand, setting);
  for (let at = 0; later && at < later.time.length; at++) {
    quantity[setting.dates.length + Math.floor(later.time[at])] += later.quantity[at];
  }
  return { dates, quantity: quantity.slice(0, dates.length) };
}

function pathOf({ scenario, rule }: PlannedItem, { demand }: ItemFacts, setting: PlanSetting): StockPath | null {
  if (!scenario.shipFromStock) return null;
  const later = laterOrders(demand, setting);
  const trace: Trace = { time: [], stock: [], stockouts: [] };
  replay(scenario, rule, later ?? fittedOrders(demand, setting), trace);
  const dates = setting.laterDates ?? setting.dates.slice(-demand.days);
  return { dates, isBacktest: later !== undefined, ...thinned(trace) };
}

/** Keeps the lowest and the highest point of each stretch, and the largest stock-outs. */
function thinned({ time, stock, stockouts }: Trace): Trace {
  const length = Math.ceil((2 * time.length) / MOST_POINTS);
  const kept: number[] = [];
  for (let start = 0; start < time.length; start += length) {
    const stretch = stock.slice(start, start + length);
    const ends = [Math.min(...stretch), Math.max(...stretch)].map((level) => start + stretch.indexOf(level));
    kept.push(...new Set(ends.sort((a, b) => a - b)));
  }
  const largest = stockouts.toSorted((a, b) => b.short - a.short).slice(0, MOST_POINTS / 4);
  return {
    time: kept.map((at) => Number(time[at].toFixed(4))),
    stock: kept.map((at) => stock[at]),
    stockouts: largest.sort((a, b) => a.time - b.time),
  };
}
