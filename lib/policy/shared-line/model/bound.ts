// What a line's items would cost if every lot were in stock the moment that it is ordered (Bomberger's bound, 1966, for
// random demand). All that then ties them together is that their lots must fit into the line's time on average. A price on
// that time, and one on each item's shortage, relax those limits (Lagrange), and any such prices give a lower bound.
import { leastOf } from '../../../math/search.js';
import { sumOf } from '../../../math/sums.js';
import { Costs, ItemModel } from './item-model.js';
import type { Product } from './line.js';

/** A price is looked for from a thousandth of its scale to a million times it, to within a tenth: as logarithms. */
const RANGE = [-7, 14, 0.1] as const;

/**
 * Each item's part of the bound, for a step and without the unit cost of its demand. `tolerances` are the shares of the
 * items' demand that may find no stock.
 */
export function lowerBounds(models: readonly ItemModel[], tolerances: readonly number[]): number[] {
  const partsAt = (price: number) => models.map((model, at) => alone(model, tolerances[at], price));
  const free = partsAt(0);
  if (sumOf(free.map(({ time }) => time)) <= 1) return free.map(({ cost }) => cost);
  const scale = sumOf(free.map(({ cost }) => Math.abs(cost))) || 1;
  const boundsAt = (log: number): number[] => {
    const price = scale * Math.exp(log);
    return partsAt(price).map(({ cost }) => cost - price / models.length);
  };
  const priced = boundsAt(leastOf((log) => -sumOf(boundsAt(log)), RANGE[0], RANGE[1], RANGE[2] / 5));
  return sumOf(priced) > sumOf(free.map(({ cost }) => cost)) ? priced : free.map(({ cost }) => cost);
}

/** One item that pays `price` for each step of the line's time. It may owe more than a min of -1 lets it, as it does while it waits. */
function alone({ product, sample }: ItemModel, tolerance: number, price: number): { cost: number; time: number } {
  const { mean } = sample;
  const leads = [{ steps: 0, chance: 1 }];
  const under = (shortagePrice: number): { cost: number; time: number } => {
    const relaxed: Product = { ...product, margin: product.margin - price / product.rate, shortagePrice };
    const costs = new Costs(new ItemModel(relaxed, sample, -product.maxOwed), { price, delay: 0, wait: 0 }, leads);
    const { min, gap } = costs.best(1);
    const owing = product.maxOwed > 0 ? product.waitingCost * product.maxOwed : 0;
    const idle = Number.isFinite(product.maxOwed) ? owing + (relaxed.margin + shortagePrice) * mean : undefined;
    const made = costs.totalOf(min, gap);
    const fixed = (price * mean) / product.rate - shortagePrice * tolerance * mean;
    return idle !== undefined && idle < made
      ? { cost: idle + fixed, time: 0 }
      : { cost: made + fixed, time: product.setupTime / costs.cycleOf(gap) + mean / product.rate };
  };
  if (tolerance >= 1) return under(0);
  const scale = product.holdingCost + price / product.rate || 1;
  const best = under(scale * Math.exp(leastOf((log) => -under(scale * Math.exp(log)).cost, ...RANGE)));
  const making = ((1 - tolerance) * mean) / product.rate;
  return { cost: best.cost, time: Math.max(best.time, making) };
}
