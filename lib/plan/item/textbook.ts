// The rule to beat: a normal safety stock over the set-up time, and the economic production quantity on top of it.
// See Silver, Pyke and Peterson, Inventory Management and Production Planning and Scheduling, chapters 5 and 7.

import type { FittedItem } from '../../forecast/fitted-log.js';
import { normalProbability, normalQuantile } from '../../math/normal.js';
import { modesOf, type Scenario } from '../../queue/model/scenario.js';
import type { Levels } from '../types.js';

/** The formula has no answer for a line that cannot keep up. */
const LEAST_SPARE = 0.05;
const DEVIATES = { least: -4, most: 6 };

/** From the mean and the variance of the item's daily totals. With no set-up time, the safety stock covers one day. */
export function textbookRule(scenario: Scenario, { quantity, days, history }: FittedItem): Levels {
  const { setupCost = 0, setupTime, holdingCost, minFillRate, maxStock = Number.POSITIVE_INFINITY } = scenario;
  const demand = quantity / days;
  const variance = history.quantity.reduce((sum, total) => sum + total ** 2, 0) / days - demand ** 2;
  const lead = setupTime || 1;
  const spread = Math.sqrt(Math.max(0, variance) * lead);
  const spare = Math.max(LEAST_SPARE, 1 - demand / Math.max(...modesOf(scenario).map(({ rate }) => rate)));
  const lot = Math.min(maxStock / spare, Math.max(1, Math.sqrt((2 * setupCost * demand) / (holdingCost * spare)) || 0));

  // The chance of no stock-out in a cycle, at which one more item costs what it saves.
  const saved = scenario.backorders
    ? scenario.waitingCost + scenario.stockoutWaitCost
    : (Math.max(0, scenario.lostSaleCost - scenario.unitCost) * demand) / lot;
  const byCost = saved > 0 ? normalQuantile(saved / (saved + holdingCost)) : DEVIATES.least;
  const byTarget = minFillRate === undefined ? DEVIATES.least : deviateWithLoss(((1 - minFillRate) * lot) / spread);
  const min = Math.max(0, Math.round(demand * lead + spread * Math.min(DEVIATES.most, Math.max(byCost, byTarget))));
  const max = Math.min(maxStock, min + Math.max(1, Math.round(lot * spare)));
  return { min: Math.min(min, max - 1), max };
}

/** The z at which a standard normal passes z by `loss` on average. */
function deviateWithLoss(loss: number): number {
  let { least, most } = DEVIATES;
  while (most - least > 1e-6) {
    const z = (least + most) / 2;
    if (Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) - z * (1 - normalProbability(z)) > loss) least = z;
    else most = z;
  }
  return most;
}
