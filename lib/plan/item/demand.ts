// An item's forecast, in the forms that pricing and replaying a rule need.

import { type FittedItem, positionsOf, TICKS_PER_DAY } from '../../forecast/fitted-log.js';
import { factorsOf, NORMAL_POINTS, spreadSizes } from '../../forecast/sizes.js';
import type { Outlook } from '../../policy/cycles/rule-table.js';
import { demandRateOf, LARGEST_CV, modesOf, type Scenario } from '../../queue/model/scenario.js';
import type { PlanSetting } from '../types.js';
import type { Orders } from './replay.js';

/**
 * No stock makes up for a line that is too slow for good, so demand is not planned to load it more than this. The rule
 * gets a note instead.
 */
export const HIGHEST_LOAD = 0.85;
/** A narrower drift is not worth three times the work. */
const LEAST_DRIFT = 0.02;

/** The line and its costs with the item's demand. An `arrivalCv` that the user gave is kept. */
export function withDemand(
  given: Record<string, unknown>,
  item: FittedItem,
  sizeSpread: number,
): Record<string, unknown> {
  const { orderSizes: _, ...line } = given;
  const counts = item.sizes.map(([size, share]) => ({ size, share }));
  const orderSizes = spreadSizes(counts, sizeSpread, item.scale);
  const [orders, items, squares] = [0, 1, 2].map((power) =>
    orderSizes.reduce((sum, { size, share }) => sum + share * size ** power, 0),
  );
  const arrivalCv = (line.arrivalCv as number | undefined) ?? item.arrivalCv;
  if (line.shipFromStock) return { ...line, arrivalRate: (item.pace * orders) / item.days, orderSizes, arrivalCv };
  // A service step takes one item at a time, so a large order becomes a burst with the same variance of demand.
  const lump = squares / items + ((arrivalCv ** 2 - 1) * items) / orders;
  return { ...line, arrivalRate: (item.pace * items) / item.days, arrivalCv: Math.min(LARGEST_CV, Math.sqrt(lump)) };
}

/** The share of the line's time that the expected demand takes. */
export function loadOf(scenario: Scenario): number {
  return demandRateOf(scenario) / Math.max(...modesOf(scenario).map(({ rate }) => rate));
}

/** The paces that demand may turn out to have. Their mean is 1. */
export function outlooksOf(scenario: Scenario, { drift }: FittedItem): Outlook[] {
  const highest = HIGHEST_LOAD / loadOf(scenario);
  let width = drift;
  while (width >= LEAST_DRIFT && factorsOf(width)[2] > highest) width *= 0.95;
  if (width < LEAST_DRIFT) return [{ pace: 1, chance: 1 }];
  return factorsOf(width).map((pace, at) => ({ pace, chance: NORMAL_POINTS[at].chance }));
}

/** The orders of the back-test. */
export function laterOrders({ later }: FittedItem, { laterDates }: PlanSetting): Orders | undefined {
  if (!later || !laterDates) return undefined;
  const time = positionsOf(later).map((tick) => Math.min(laterDates.length, (tick + 0.5) / TICKS_PER_DAY));
  return { days: laterDates.length, time, quantity: later.quantity };
}

/** The fitted days from the item's launch on, each with its total as one order at midday. */
export function fittedOrders({ history, days }: FittedItem, { dates }: PlanSetting): Orders {
  const time = positionsOf(history).map((day) => day - (dates.length - days) + 0.5);
  return { days, time, quantity: history.quantity };
}
