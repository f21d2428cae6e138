// A line's items, with their times and costs in the forecast's steps.
import { sumOf } from '../../../math/sums.js';
import { inWholePacks, type LotLine, reviewSteps } from '../../../supply/supply.js';
import type { Member } from '../../method.js';

/** From this load on, no lots leave time for both the set-ups and all the demand. */
export const FULL_LOAD = 0.98;

/** One item as its line sees it. Times are in steps, and rates and costs are for a step. */
export interface Product {
  member: Member<LotLine>;
  demand: number;
  rate: number;
  setupTime: number;
  /** From the end of a run until the lot can be sold. */
  leadTime: number;
  review: number;
  minOrder: number;
  multiple: number;
  maxStock: number;
  maxOwed: number;
  setupCost: number;
  holdingCost: number;
  waitingCost: number;
  /** What a lost sale costs beyond the item that it saves. */
  margin: number;
  shortagePrice: number;
  /** The share of the demand that may find no stock: 1 without a target. */
  tolerance: number;
}

export function productOf(member: Member<LotLine>): Product {
  const { item, forecast, shortagePrice = 0 } = member;
  const { supply, maxStock, maxOwed, setupCost } = item;
  const { stepDays } = forecast;
  return {
    member,
    demand: forecast.rate * stepDays,
    rate: supply.rate * stepDays,
    setupTime: supply.setupTime / stepDays,
    leadTime: supply.leadTime / stepDays,
    review: reviewSteps(supply, stepDays),
    minOrder: supply.minOrder,
    multiple: supply.multiple,
    maxStock,
    maxOwed,
    setupCost,
    holdingCost: item.holdingCost * stepDays,
    waitingCost: item.waitingCost * stepDays,
    margin: item.lostSaleCost - item.unitCost,
    shortagePrice,
    tolerance: 1 - (item.minFillRate ?? 0),
  };
}

export function stepDaysOf(products: readonly Product[]): number {
  return products[0].member.forecast.stepDays;
}

/** The share of the line's time that making all the demand would take. */
export function loadOf(products: readonly Product[]): number {
  return sumOf(products.map(({ demand, rate }) => demand / rate));
}

/** The lot nearest to `quantity` that can be ordered and fits under `maxStock`; 0 if there is none. */
export function lotNear({ minOrder, multiple, maxStock }: Product, quantity: number, position: number): number {
  const room = inWholePacks(multiple, maxStock - position, Math.floor);
  return room < minOrder ? 0 : Math.min(room, Math.max(minOrder, inWholePacks(multiple, quantity)));
}
