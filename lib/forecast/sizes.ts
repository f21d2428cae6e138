// The next large order will not be the size of the last one. So each size is spread by a factor with a mean of 1, and
// the more often it was seen, the less. The width is found by leaving out each item's largest order: the others, once
// spread, should reach as far past their own largest as the one left out does.
import { MAX_ORDER_SIZE, momentOf, type OrderSize } from '../vocabulary/order-sizes.js';

/** Gauss and Hermite's three points for a standard normal. */
export const NORMAL_POINTS = [
  { deviate: -Math.sqrt(3), chance: 1 / 6 },
  { deviate: 0, chance: 2 / 3 },
  { deviate: Math.sqrt(3), chance: 1 / 6 },
] as const;

const WIDEST = 0.8;
const LEAST_ORDERS = 10;
/** Smaller sizes do not reach past the largest. */
const TOP_SIZES = 12;
/** A size whose spread is narrower is left as it is. */
const NARROWEST = 0.05;

/** Lognormal factors at `NORMAL_POINTS`, scaled to a mean of exactly 1. */
export function factorsOf(width: number): number[] {
  const factors = NORMAL_POINTS.map(({ deviate }) => Math.exp(width * deviate));
  const mean = factors.reduce((sum, factor, at) => sum + factor * NORMAL_POINTS[at].chance, 0);
  return factors.map((factor) => factor / mean);
}

/** In each item, `share` counts the orders of a size, and sizes rise. The result is that of the median item. */
export function sizeSpreadOf<Item>(items: Item[], sizesOf: (item: Item) => OrderSize[]): number {
  const widths = items.flatMap((item) => {
    const sizes = sizesOf(item);
    return momentOf(sizes, 0) < LEAST_ORDERS ? [] : widthOf(sizes);
  });
  return widths.sort((a, b) => a - b)[(widths.length - 1) >> 1] ?? 0;
}

function widthOf(sizes: OrderSize[]): number {
  const rest = sizes.slice(-TOP_SIZES - 1);
  const largest = rest.pop() as OrderSize;
  if (largest.share > 1.5 || rest.length === 0) return 0;
  const next = rest[rest.length - 1].size;
  const overshoot = (width: number): number =>
    rest.reduce((sum, { size, share }) => {
      const factors = factorsOf(width / Math.sqrt(Math.max(1, share)));
      return NORMAL_POINTS.reduce(
        (all, { chance }, at) => all + share * chance * Math.max(0, size * factors[at] - next),
        sum,
      );
    }, 0);
  let [narrow, wide] = [0, WIDEST];
  while (wide - narrow > 0.005) {
    const middle = (narrow + wide) / 2;
    if (overshoot(middle) < largest.share * (largest.size - next)) narrow = middle;
    else wide = middle;
  }
  return narrow;
}

/**
 * The orders to plan for, from counts of orders by size: whole sizes, whose shares add up to the number of orders. The
 * items add up to `scale` times what they did. A piece below one item becomes fewer orders of one.
 */
export function spreadSizes(counts: OrderSize[], spread: number, scale: number): OrderSize[] {
  const shares = new Map<number, number>();
  const add = (size: number, share: number): void => {
    if (size > 0 && share > 0) shares.set(size, (shares.get(size) ?? 0) + share);
  };
  const addBetween = (size: number, share: number): void => {
    const below = Math.floor(Math.min(size, MAX_ORDER_SIZE));
    const above = size < MAX_ORDER_SIZE ? size - below : 0;
    add(below, share * (1 - above) * Math.max(1, size / MAX_ORDER_SIZE));
    add(below + 1, share * above);
  };
  for (const [rank, { size, share }] of counts.entries()) {
    // An order far above the next smaller one is itself the rare large order, and foretells no larger one.
    const gap = rank > 0 ? Math.log(size / counts[rank - 1].size) : 0;
    const width = (spread * Math.min(1, spread / gap || 1)) / Math.sqrt(Math.max(1, share));
    if (width < NARROWEST) addBetween(size * scale, share);
    else
      for (const [at, factor] of factorsOf(width).entries())
        addBetween(size * scale * factor, share * NORMAL_POINTS[at].chance);
  }
  return [...shares].map(([size, share]) => ({ size, share })).sort((a, b) => a.size - b.size);
}

/** The largest sizes are kept as they are, and the others merged in bins of this ratio. */
const FEW = { largest: 4, ratio: 1.6 };

/** A short list with the same orders and about the same items. */
export function fewSizes(counts: OrderSize[]): OrderSize[] {
  const bins: OrderSize[][] = [];
  for (const count of counts.slice(0, -FEW.largest)) {
    const last = bins[bins.length - 1];
    if (last && count.size < FEW.ratio * last[0].size) last.push(count);
    else bins.push([count]);
  }
  return [...bins, ...counts.slice(-FEW.largest).map((count) => [count])].map((bin) => ({
    size: Math.round(momentOf(bin, 1) / momentOf(bin, 0)),
    share: Number(momentOf(bin, 0).toPrecision(4)),
  }));
}
