// Demand as a compound Poisson stream, counted in packs on the levels 0 to `top`.
import { recurred } from '../../math/kernel/convolution.js';
import { zeros } from '../../math/zeros.js';
import type { OrderSize } from '../../vocabulary/order-sizes.js';

export interface Stream {
  /** Orders of a pack or more, per unit time. */
  rate: number;
  /** By size. What is missing from 1 is the chance of an order above `top`. */
  sizes: Float64Array;
  /** The largest size in `sizes` that occurs. */
  largest: number;
  /** By level: the packs asked for per unit time beyond that many in one order. The first is all the demand. */
  beyond: Float64Array;
}

/** A size between two whole packs is shared between them, which keeps its mean. The shares add up to 1. */
export function streamOf(rate: number, orderSizes: readonly OrderSize[], pack: number, top: number): Stream {
  const sizes = zeros(top + 1);
  let [mean, counted] = [0, 0];
  for (const { size, share } of orderSizes) {
    const packs = size / pack;
    const below = Math.floor(packs);
    if (below > 0 && below <= top) sizes[below] += share * (below + 1 - packs);
    if (below < top) sizes[below + 1] += share * (packs - below);
    mean += share * packs;
    counted += share * Math.min(1, packs);
  }
  for (let size = 1; size <= top; size++) sizes[size] /= counted;
  return finished(rate * counted, sizes, rate * mean);
}

/**
 * The same demand in bursts: a geometric number of orders at once, with `orders` as its mean. Over a long time the
 * count of orders then varies 2·orders − 1 times as much as a Poisson count.
 */
export function inBursts({ rate, sizes, largest, beyond }: Stream, orders: number): Stream {
  const bursts = recurred(sizes, largest, sizes, 1 - 1 / orders);
  for (let size = 1; size < bursts.length; size++) bursts[size] /= orders;
  return finished(rate / orders, bursts, beyond[0]);
}

function finished(rate: number, sizes: Float64Array, demand: number): Stream {
  const beyond = zeros(sizes.length);
  beyond[0] = demand;
  for (let level = 1, larger = 1; level < sizes.length; larger -= sizes[level++]) {
    beyond[level] = Math.max(0, beyond[level - 1] - rate * Math.max(0, larger));
  }
  let largest = sizes.length - 1;
  while (largest > 0 && sizes[largest] === 0) largest--;
  return { rate, sizes, largest, beyond };
}

/** For each amount, the chance that the orders so far ever add up to exactly that. */
export function visitsOf({ sizes, largest }: Stream): Float64Array {
  const start = zeros(sizes.length);
  start[0] = 1;
  return recurred(sizes, largest, start);
}
