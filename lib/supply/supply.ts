// Where an item comes from. Times are in working days, and quantities in items.
import type { Scenario } from '../queue/model/scenario.js';

/** Items flow into stock one by one, from the rule's `min` until its `max`. */
export interface OwnLine {
  kind: 'own-line';
  /** The line and its costs. The demand is the forecast's. */
  plant: Omit<Scenario, 'arrivalRate' | 'orderSizes'>;
}

/** The terms of a supply whose orders arrive whole. Orders may overlap. */
export interface Terms {
  /** From placing an order, or from the end of its run, until it can be sold. */
  leadTime: number;
  leadTimeSd: number;
  /** Between two chances to order. */
  reviewEvery: number;
  /** Whole numbers, 1 or more. `minOrder` is itself a multiple. */
  minOrder: number;
  multiple: number;
}

export interface Supplier extends Terms {
  kind: 'supplier';
}

/** One lot at a time: `setupTime`, and then the quantity over `rate`. */
export interface LotLine extends Terms {
  kind: 'lot-line';
  /** Items that name the same line take turns on it. Null for a line that makes this item alone. */
  line: string | null;
  rate: number;
  setupTime: number;
}

export type Supply = OwnLine | Supplier | LotLine;

/** A time or a quantity that passes a whole number by less than this share is that number. */
const ROUNDING = 1e-9;

/** The least quantity that can be ordered and is `quantity` or more. */
export function orderable({ minOrder, multiple }: Pick<Terms, 'minOrder' | 'multiple'>, quantity: number): number {
  return inWholePacks(multiple, Math.max(quantity, minOrder), (packs) => Math.ceil(packs - ROUNDING));
}

/** The whole number of packs that is nearest to `quantity`, or that `round` gives, in items. */
export function inWholePacks(multiple: number, quantity: number, round = Math.round): number {
  return multiple * round(quantity / multiple);
}

/** A line of the item's own makes any whole number. */
export function termsOf(supply: Supply): Pick<Terms, 'minOrder' | 'multiple'> {
  return supply.kind === 'own-line'
    ? { minOrder: 1, multiple: 1 }
    : { minOrder: supply.minOrder, multiple: supply.multiple };
}

export function leadTimeOf(supply: Supply): number {
  return supply.kind === 'own-line' ? 0 : supply.leadTime;
}

/** The whole steps that a time takes: what arrives between two steps counts from the next. */
export function stepsIn(days: number, stepDays: number): number {
  return Math.max(0, Math.ceil(days / stepDays - ROUNDING));
}

/** The lead time at a standard normal deviate. It is lognormal, with the terms' mean and standard deviation. */
export function leadTimeAt({ leadTime, leadTimeSd }: Terms, deviate: number): number {
  if (leadTimeSd === 0 || leadTime === 0) return leadTime;
  const width = Math.sqrt(Math.log1p((leadTimeSd / leadTime) ** 2));
  return leadTime * Math.exp(width * deviate - width ** 2 / 2);
}

/** The steps between two chances to order. */
export function reviewSteps(supply: Supply, stepDays: number): number {
  return supply.kind === 'own-line' ? 1 : Math.max(1, stepsIn(supply.reviewEvery, stepDays));
}

/** How long a lot holds its line, in the unit of `setupTime`. */
export function runTime({ setupTime, rate }: Pick<LotLine, 'setupTime' | 'rate'>, quantity: number): number {
  return setupTime + quantity / rate;
}
