// How far ahead to stock, when demand will not stay as it is.
import type { ItemForecast } from '../forecast/types.js';
import type { Item } from '../supply/item.js';

/** The furthest that a lot looks ahead. */
const LOOK_AHEAD_WEEKS = 104;
/** About how long it takes for a fall in demand to show. */
const LEARNING_WEEKS = 26;
const HEAVIEST = 5;

/**
 * Stock cannot be sent back. If demand turns out at `share` of a forecast by which the stock would last `weeks`, it stays
 * for longer. Rules are chosen with their holding weighed by this. Demand that is known to be steady has no such outlook.
 */
export function lingerAt(share: number, weeks: number): number {
  return Math.min(HEAVIEST, 1 + Math.max(0, 1 / share - 1) * Math.min(1, weeks / LEARNING_WEEKS));
}

/**
 * How much larger the economic lot is for the coming season than for a demand that stays at `rate` a step. A lot lasts
 * until its holding has cost as much as its order (part-period balancing; DeMatteis, 1968).
 */
export function lotScaleOf(
  { setupCost, holdingCost }: Item,
  forecast: ItemForecast,
  from: number,
  rate: number,
): number {
  const allowed = setupCost / (holdingCost * forecast.stepDays);
  if (!(allowed > rate && rate > 0 && Number.isFinite(allowed))) return 1;
  const lotOf = (meanIn: (step: number) => number): number => {
    let [lot, left] = [meanIn(0), allowed];
    for (let step = 1; left > 0 && step < LOOK_AHEAD_WEEKS * forecast.stepsPerWeek; step++) {
      const mean = meanIn(step);
      lot += Math.min(mean, left / step);
      left -= mean * step;
    }
    return lot;
  };
  return lotOf((step) => forecast.mean(from + step)) / lotOf(() => rate);
}
