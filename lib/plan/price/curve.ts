// What each overall fill takes in stock: the catalogue planned at a ladder of shortage prices.
import type { Member } from '../../policy/method.js';
import { StockrateError } from '../../vocabulary/errors.js';
import type { RuledItem } from '../unit/ruled.js';
import { pricedRules } from '../unit/stocked.js';
import { addRules, emptyTally, rulesAt, type Tally } from './price.js';

/** Each price is that of holding a typical item for so many working days. */
const LADDER = [0, 3, 10, 30, 80, 200, 500, 1500, 5000, 20_000];
/** Below this nobody plans, and points that differ by less are one. */
const FILL = { least: 0.5, apart: 0.0005 };

export interface CurvePoint {
  overallFillRate: number;
  stockValue: number;
  cost: number;
}

export interface Curve {
  /** Rising. A target that all items share is left out, and one that an item has of its own is kept. */
  points: (CurvePoint & { shortagePrice: number })[];
  /** The plan's own rules. */
  plan: CurvePoint;
  /** The table's min and max, where it has any. Other items count with the plan's. */
  today?: CurvePoint & { items: number };
}

/** Plain JSON. */
export interface CurveSums {
  prices: number[];
  points: Tally[];
  plan: Tally;
  today: Tally;
  ruledToday: number;
}

export function emptyCurveSums(holdingCost: number): CurveSums {
  const prices = LADDER.map((days) => Number((days * holdingCost).toPrecision(3)));
  return { prices, points: prices.map(emptyTally), plan: emptyTally(), today: emptyTally(), ruledToday: 0 };
}

/** `free` are the unit's members without the target that all share. */
export function addToCurve(sums: CurveSums, ruled: RuledItem[], free: Member[]): void {
  const [members, own] = [ruled.map(({ member }) => member), ruled.map(({ rules }) => rules[0])];
  const promised = ruled.map(({ item }) => ({
    cost: item.cost ?? 0,
    fillRate: item.fillRate ?? 0,
    meanStock: item.meanStock ?? 0,
  }));
  addRules(sums.plan, members, promised);
  for (const [at, price] of sums.prices.entries())
    addRules(sums.points[at], free, rulesAt(free, {}, price) ?? promised);
  const count = ruled.filter(({ today }) => today).length;
  let today = promised;
  try {
    if (count > 0)
      today = pricedRules(
        members,
        ruled.map((one, at) => one.today ?? own[at]),
        own,
      );
    sums.ruledToday += count;
  } catch (error) {
    if (!(error instanceof StockrateError)) throw error;
  }
  addRules(sums.today, members, today);
}

export function curveOf({ prices, points, plan, today, ruledToday }: CurveSums): Curve {
  const pointOf = ({ cost, demand, filled, stockValue }: Tally): CurvePoint => ({
    overallFillRate: demand > 0 ? filled / demand : 0,
    stockValue,
    cost,
  });
  const kept: Curve['points'] = [];
  for (const [at, point] of points.map(pointOf).entries()) {
    const least = kept.length > 0 ? kept[kept.length - 1].overallFillRate + FILL.apart : FILL.least;
    if (point.overallFillRate < least) continue;
    // A line's search is not exact, so a later point may beat earlier ones on both counts.
    while (kept.length > 0 && kept[kept.length - 1].stockValue >= point.stockValue) kept.pop();
    kept.push({ ...point, shortagePrice: prices[at] });
  }
  return {
    points: kept,
    plan: pointOf(plan),
    ...(ruledToday > 0 && { today: { ...pointOf(today), items: ruledToday } }),
  };
}
