// The rule to beat: a normal safety stock over the lead time, and the economic lot on top of it.
// See Silver, Pyke and Peterson, Inventory Management and Production Planning and Scheduling, chapters 5 and 7.
import { economicLot } from '../math/economic-lot.js';
import { groupBy } from '../math/group-by.js';
import { normalProbability, normalQuantile } from '../math/normal.js';
import { sumOf } from '../math/sums.js';
import { modesOf } from '../queue/model/scenario.js';
import type { Levels } from '../replay/policy.js';
import type { Item } from '../supply/item.js';
import { type LotLine, type OwnLine, orderable, reviewSteps, runTime } from '../supply/supply.js';

/** Of an item's past totals, step by step. */
export interface Moments {
  mean: number;
  variance: number;
}

/** The formula has no answer for a line that cannot keep up. */
const LEAST_SPARE = 0.05;
/** A line's lots are stretched, by so much at a time, until it is at most so busy. */
const STRETCH = { factor: 1.05, rounds: 30, busy: 0.9 };
const DEVIATES = { least: -4, most: 6 };

/** For items that depend on each other. */
export function textbookRules(items: readonly Item[], moments: readonly Moments[], stepDays: number): Levels[] {
  const lots = items.map(({ supply, setupCost, holdingCost, maxStock }, at) => {
    if (supply.kind === 'own-line') return 0;
    const { mean } = moments[at];
    const lot = Math.min(maxStock, economicLot(setupCost, mean, holdingCost * stepDays));
    return Math.max(mean * reviewSteps(supply, stepDays), orderable(supply, Number.isFinite(lot) ? lot : 0));
  });
  const waits = waitsOnLine(items, moments, lots, stepDays);
  return items.map((item, at): Levels => {
    const [{ supply }, { mean, variance }] = [item, moments[at]];
    if (mean === 0 || item.discontinued) return { min: -1, max: 0 };
    if (supply.kind === 'own-line') return flowRule(item, supply, mean / stepDays, variance / stepDays);
    const review = reviewSteps(supply, stepDays);
    const cover = waits[at] + supply.leadTime / stepDays + review;
    const spread = Math.sqrt(variance * cover + ((mean * supply.leadTimeSd) / stepDays) ** 2);
    // The position has fallen below min by half a review's demand when it is next seen: the undershoot.
    const undershoot = (mean * review) / 2;
    const safety = spread * safetyFactor(item, mean / stepDays, lots[at], spread);
    const min = Math.max(0, Math.round(mean * cover - undershoot + safety));
    return withinRoom(item, min, lots[at] - undershoot);
  });
}

/** The economic production quantity. With no set-up time, the safety stock covers one day. */
function flowRule(item: Item, { plant }: OwnLine, demand: number, variance: number): Levels {
  const lead = plant.setupTime || 1;
  const spread = Math.sqrt(variance * lead);
  const spare = Math.max(LEAST_SPARE, 1 - demand / Math.max(...modesOf(plant).map(({ rate }) => rate)));
  const lot = Math.min(
    item.maxStock / spare,
    Math.max(1, economicLot(item.setupCost, demand, item.holdingCost * spare)),
  );
  const min = Math.max(0, Math.round(demand * lead + spread * safetyFactor(item, demand, lot, spread)));
  return withinRoom(item, min, lot * spare);
}

function withinRoom({ maxStock }: Item, min: number, gap: number): Levels {
  const max = Math.min(maxStock, min + Math.max(1, Math.round(gap)));
  return { min: Math.min(min, max - 1), max };
}

/** In standard deviations: the higher of what the costs and the target ask for. `demand` is a working day's. */
function safetyFactor(item: Item, demand: number, lot: number, spread: number): number {
  // The chance of no stock-out in a cycle, at which one more item costs what it saves.
  const saved = item.maxOwed > 0 ? item.waitingCost : (Math.max(0, item.lostSaleCost - item.unitCost) * demand) / lot;
  const byCost = saved > 0 ? normalQuantile(saved / (saved + item.holdingCost)) : DEVIATES.least;
  const { minFillRate } = item;
  const byTarget = minFillRate === undefined ? DEVIATES.least : deviateWithLoss(((1 - minFillRate) * lot) / spread);
  return Math.min(DEVIATES.most, Math.max(byCost, byTarget));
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

/**
 * The steps from an order to the end of its run: the run, and the wait of an M/G/1 queue of lots (Pollaczek and
 * Khinchine). It stretches `lots` in place.
 */
function waitsOnLine(items: readonly Item[], moments: readonly Moments[], lots: number[], stepDays: number): number[] {
  const waits = items.map(() => 0);
  const made = groupBy(items.keys(), (at) => items[at].supply.kind).get('lot-line') ?? [];
  const often = (at: number): number => moments[at].mean / lots[at];
  let [runs, busy] = [[] as number[], 0];
  for (let round = 0; round < STRETCH.rounds; round++) {
    runs = made.map((at) => runTime(items[at].supply as LotLine, lots[at]) / stepDays);
    busy = sumOf(made.map((at, k) => often(at) * runs[k]));
    if (busy <= STRETCH.busy) break;
    for (const at of made) lots[at] *= STRETCH.factor;
  }
  const queue = sumOf(made.map((at, k) => often(at) * runs[k] ** 2)) / 2 / (1 - Math.min(busy, STRETCH.busy));
  for (const [k, at] of made.entries()) waits[at] = runs[k] + queue;
  return waits;
}
