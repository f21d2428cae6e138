// What there is to show of one item's rule: the stock under it, and what more service costs.
import { daysPerStep } from '../../demand/steps.js';
import { hasCycles } from '../../policy/cycles/rule-table.js';
import type { Member, StoredRule } from '../../policy/method.js';
import { minMaxPolicy } from '../../policy/min-max.js';
import type { Trace } from '../../replay/accounts.js';
import { type Demand, fullStore, replay } from '../../replay/replay.js';
import { InputError } from '../../vocabulary/errors.js';
import type { PlanSetting } from '../facts.js';
import type { PlanItemDetail } from '../types.js';
import { isStocked, rulesFor } from './stocked.js';

const FILL_RATES = [0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995];
const POINT = 0.01;
/** A path is drawn, so more points than this show nothing more. */
const MOST_POINTS = 20_000;

type Point = PlanItemDetail['frontier'][number];

/** What the cheapest rule that fills one point more costs above the plan's, for an item that stands alone. */
export function nextPointCostOf(member: Member, { fillRate, cost }: Pick<Point, 'fillRate' | 'cost'>): number | null {
  const next = fillRate + POINT < 1 ? ruleFor(member, fillRate + POINT) : undefined;
  return next ? Math.max(0, next.cost - cost) : null;
}

function ruleFor(member: Member, minFillRate: number): Point | undefined {
  if (!isStocked(member)) return undefined;
  const { item } = member;
  const supply =
    item.supply.kind === 'own-line' ? { ...item.supply, plant: { ...item.supply.plant, minFillRate } } : item.supply;
  try {
    return rulesFor([{ ...member, item: { ...item, supply, minFillRate } }])[0];
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** With the general solver each rule takes seconds, so there the plan's own stands alone. */
export function frontierOf(member: Member, rule: Point): Point[] {
  const { supply } = member.item;
  const higher = [0.5, 0.2]
    .map((share) => 1 - share * (1 - rule.fillRate))
    .filter((fill) => fill > 0.995 && fill < 1 - 1e-6);
  const isQuick = supply.kind !== 'own-line' || hasCycles({ ...supply.plant, arrivalRate: 1 });
  const others = (isQuick ? [...FILL_RATES, ...higher] : []).flatMap((target) => ruleFor(member, target) ?? []);
  const distinct = [rule, ...others].filter(
    ({ fillRate }, at, all) =>
      all.findIndex((other) => Math.abs(other.fillRate - fillRate) < 0.02 * (1 - fillRate) + 1e-12) === at,
  );
  return distinct
    .map(({ min, max, fillRate, cost, meanStock }) => ({ min, max, fillRate, cost, meanStock }))
    .sort((a, b) => a.fillRate - b.fillRate);
}

/** The stock of one item of a unit, had the unit's min and max held for these steps of its past orders. */
export function pastTrace(
  members: Member[],
  rules: StoredRule[],
  demand: Demand[],
  steps: number,
  setting: PlanSetting,
  at: number,
): Trace {
  const trace: Trace = { time: [], stock: [], stockouts: [] };
  const items = members.map(({ item }) => item);
  const levels = rules.map(({ min, max, settings }) => ({ min, max, rate: settings?.rate }));
  const policy = minMaxPolicy(
    items,
    levels,
    members.map(({ forecast }) => forecast.rate),
  );
  const traces = items.map((_, k) => (k === at ? trace : undefined));
  replay({ items, demand, stepDays: daysPerStep(setting), traces }, policy, fullStore(items, rules), steps);
  return trace;
}

/** Keeps the lowest and the highest point of each stretch, and the largest stock-outs. */
export function thinned({ time, stock, stockouts }: Trace): Trace {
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
