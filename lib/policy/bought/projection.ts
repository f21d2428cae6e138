// With lost sales the inventory position misleads: demand that finds the shelf empty before an order arrives takes nothing
// from it. So the stock is carried forward as a distribution, through each open order, to the day of arrival.

import type { Distribution } from '../../forecast/types.js';
import { zeros } from '../../math/zeros.js';
import type { Exposure } from './exposure.js';

/** Standard deviations of a span's demand that are followed, below and above its mean. */
const DEVIATIONS = { below: 6, above: 12 };
const NEGLIGIBLE = 1e-10;

/** Stock that comes `after` so many steps. */
export interface Receipt {
  after: number;
  quantity: number;
}

/** The chances of `first` packs and of each number above. */
interface Stock {
  first: number;
  chances: Float64Array;
}

/**
 * By the items ordered at the step `from`: the packs that will be short in the review period after they arrive.
 * `receipts` are in order of time, the stock on hand first, and none comes after `lead` steps.
 */
export function projectedShortage(
  { periods, pack }: Exposure,
  receipts: readonly Receipt[],
  from: number,
  lead: number,
): (quantity: number) => number {
  const all = receipts.reduce((sum, { quantity }) => sum + quantity, 0) / pack;
  const stocks = periods.map(({ outlook }) => {
    let stock: Stock = { first: 0, chances: Float64Array.of(1) };
    let received = 0;
    for (const [at, { after, quantity }] of receipts.entries()) {
      // The running total is rounded, so that the errors do not add up.
      stock.first += Math.round(received + quantity / pack) - Math.round(received);
      received += quantity / pack;
      const steps = (receipts[at + 1]?.after ?? lead) - after;
      if (steps > 0) stock = afterDemand(stock, outlook.total(from + after, steps), pack);
    }
    return stock;
  });
  const shortWith = (packs: number): number => {
    let short = 0;
    for (const [at, { outlook, loss }] of periods.entries()) {
      const { first, chances } = stocks[at];
      const start = first + packs;
      let sum = 0;
      for (let k = Math.min(chances.length, loss.length - start) - 1; k >= 0; k--) {
        sum += chances[k] * loss[Math.max(0, start + k)];
      }
      short += outlook.chance * sum;
    }
    return short;
  };
  return (quantity) => {
    const packs = quantity / pack + all - Math.round(all);
    const below = Math.floor(packs);
    const short = shortWith(below);
    return packs === below ? short : short + (packs - below) * (shortWith(below + 1) - short);
  };
}

function afterDemand({ first, chances }: Stock, demand: Distribution, pack: number): Stock {
  const [mean, spread] = [demand.mean / pack, Math.sqrt(demand.variance) / pack];
  const last = first + chances.length - 1;
  const least = Math.max(0, Math.floor(mean - DEVIATIONS.below * spread - 1));
  const most = Math.min(last - 1, Math.ceil(mean + DEVIATIONS.above * (spread + spread ** 2 / mean || 0) + 1));
  if (most < least) return { first: 0, chances: Float64Array.of(1) };
  const taken = demand.chances(pack, most, least);
  const lowest = Math.max(0, first - most - 1);
  const left = zeros(last - least - lowest + 1);
  let kept = 0;
  for (let at = 0; at < taken.length; at++) {
    const chance = taken[at];
    if (chance < NEGLIGIBLE) continue;
    const shift = first - least - at - lowest;
    for (let k = Math.max(0, 1 - shift); k < chances.length; k++) left[shift + k] += chance * chances[k];
  }
  for (let k = 1; k < left.length; k++) kept += left[k];
  left[0] = Math.max(0, 1 - kept);
  let [start, end] = [0, left.length];
  while (end > 1 && left[end - 1] < NEGLIGIBLE) end--;
  while (start < end - 1 && left[start] < NEGLIGIBLE) start++;
  return { first: lowest + start, chances: left.subarray(start, end) };
}
