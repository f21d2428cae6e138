import type { OrderSize } from '../../vocabulary/order-sizes.js';
import { MAX_FITTED_SIZES } from '../limits.js';

/** The largest orders decide the stock-outs, so so many sizes at the top are never merged. */
const KEPT_LARGEST = 20;

/**
 * Whole sizes from the number of orders of each quantity, with the same total of orders and of items. A quantity
 * between two whole sizes is shared between them. Size 0, from quantities below 1, is left out.
 */
export function wholeSizes(quantities: Map<number, number>): OrderSize[] {
  const sorted = [...quantities].sort(([a], [b]) => a - b);
  const exact = shared(sorted);
  if (exact.length <= MAX_FITTED_SIZES) return exact;
  const rest = exact.slice(0, -KEPT_LARGEST);
  // Bins of equal ratio, each of which becomes the two sizes round its mean.
  const width = Math.log(rest[rest.length - 1].size / rest[0].size) / ((MAX_FITTED_SIZES - KEPT_LARGEST) / 2 - 1);
  const bins = new Map<number, { orders: number; items: number }>();
  for (const { size, share } of rest) {
    const key = Math.floor(Math.log(size / rest[0].size) / width);
    const { orders = 0, items = 0 } = bins.get(key) ?? {};
    bins.set(key, { orders: orders + share, items: items + share * size });
  }
  const means = [...bins.values()].map(({ orders, items }): [number, number] => [items / orders, orders]);
  return [...shared(means), ...exact.slice(-KEPT_LARGEST)];
}

function shared(quantities: [number, number][]): OrderSize[] {
  const sizes: OrderSize[] = [];
  const add = (size: number, share: number): void => {
    if (size === 0 || share < 1e-9) return;
    const same = sizes.slice(-2).find((other) => other.size === size);
    if (same) same.share += share;
    else sizes.push({ size, share });
  };
  for (const [quantity, orders] of quantities) {
    const below = Math.floor(quantity);
    add(below, orders * (below + 1 - quantity));
    add(below + 1, orders * (quantity - below));
  }
  return sizes;
}
