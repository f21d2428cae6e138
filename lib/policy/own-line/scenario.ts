// An item on a line of its own, as a scenario of the queueing model.

import { factorsOf, NORMAL_POINTS } from '../../forecast/sizes.js';
import { extended } from '../../math/extended.js';
import { demandRateOf, LARGEST_CV, modesOf, type Scenario } from '../../queue/model/scenario.js';
import type { OwnLine } from '../../supply/supply.js';
import { momentOf } from '../../vocabulary/order-sizes.js';
import type { Outlook } from '../cycles/rule-table.js';
import type { Member } from '../method.js';

/**
 * No stock makes up for a line that is too slow for good, so demand is not planned to load it more than this. The rule
 * gets a note instead.
 */
export const HIGHEST_LOAD = 0.85;
/** A narrower drift is not worth three times the work. */
const LEAST_DRIFT = 0.02;

/** An `arrivalCv` that the user gave is kept. */
export function scenarioOf({ item, forecast }: Member<OwnLine>): Scenario {
  const { plant } = item.supply;
  const { arrivalRate, orderSizes, arrivalCv: fitted } = forecast.orders();
  const arrivalCv = plant.arrivalCv ?? fitted;
  if (plant.shipFromStock) return extended(plant, { arrivalRate, orderSizes, arrivalCv });
  // A service step takes one item at a time, so a large order becomes a burst with the same variance of demand.
  const [orders, items, squares] = [0, 1, 2].map((power) => momentOf(orderSizes, power));
  const lump = squares / items + ((arrivalCv ** 2 - 1) * items) / orders;
  return { ...plant, arrivalRate: (arrivalRate * items) / orders, arrivalCv: Math.min(LARGEST_CV, Math.sqrt(lump)) };
}

/** The share of the line's time that the expected demand takes. */
export function loadOf(scenario: Scenario): number {
  return demandRateOf(scenario) / Math.max(...modesOf(scenario).map(({ rate }) => rate));
}

/** The paces that demand may turn out to have. Their mean is 1. */
export function outlooksOf(scenario: Scenario, drift: number): Outlook[] {
  const highest = HIGHEST_LOAD / loadOf(scenario);
  let width = drift;
  while (width >= LEAST_DRIFT && factorsOf(width)[2] > highest) width *= 0.95;
  if (width < LEAST_DRIFT) return [{ pace: 1, chance: 1 }];
  return factorsOf(width).map((pace, at) => ({ pace, chance: NORMAL_POINTS[at].chance }));
}
