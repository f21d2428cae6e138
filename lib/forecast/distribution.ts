// The demand of a span of steps: a random number of orders, each of a random size.
import { momentOf, type OrderSize } from '../vocabulary/order-sizes.js';
import type { Distribution } from './types.js';

/** The levels on which a quantile is looked for. */
const QUANTILE_LEVELS = 400;
/** Rounding each order to packs may add this share to the variance. Past it, the total is rounded instead. */
const ROUNDING_VARIANCE = 0.05;
/** The chance of no order underflows at about e to the minus 700. */
const LEAST_LOG_CHANCE = -600;

export interface OrderCount {
  mean: number;
  variance: number;
}

export function compound(count: OrderCount, sizes: readonly OrderSize[]): Distribution {
  const [all, first, second] = [0, 1, 2].map((power) => momentOf(sizes, power));
  const size = first / all;
  const mean = count.mean * size;
  const variance = count.mean * (second / all - size * size) + count.variance * size * size;
  const chances = (pack: number, top: number): Float64Array => {
    const packed = new Float64Array(top + 1);
    let added = 0;
    for (const { size, share } of sizes) {
      const below = Math.floor(size / pack);
      const part = size / pack - below;
      if (below <= top) packed[below] += (share / all) * (1 - part);
      if (below < top) packed[below + 1] += (share / all) * part;
      added += (share / all) * part * (1 - part) * pack * pack * count.mean;
    }
    const isFine = count.variance >= count.mean * (1 - 1e-9) && added <= ROUNDING_VARIANCE * variance;
    return (isFine && panjer(count, packed)) || smooth(mean / pack, variance / pack ** 2, top);
  };
  const quantile = (probability: number): number => {
    // Cantelli's inequality bounds it.
    const reach = mean + Math.sqrt((variance * probability) / (1 - probability)) + 1;
    const pack = Math.ceil(reach / QUANTILE_LEVELS);
    const grid = chances(pack, Math.ceil(reach / pack));
    let level = 0;
    for (let below = grid[0]; below < probability && level + 1 < grid.length; below += grid[level]) level++;
    return level * pack;
  };
  return { mean, variance, chances, quantile };
}

/** Panjer's recursion (1981) for a Poisson or negative binomial count. */
function panjer({ mean, variance }: OrderCount, sizes: Float64Array): Float64Array | undefined {
  const odds = mean > 0 ? Math.max(0, variance / mean - 1) : 0;
  const some = 1 - sizes[0];
  const logNone = odds < 1e-9 ? -mean * some : (-mean / odds) * Math.log1p(odds * some);
  if (logNone < LEAST_LOG_CHANCE) return undefined;
  const [a, b] = [odds / (1 + odds * some), (mean - odds) / (1 + odds * some)];
  const largest = sizes.findLastIndex(Boolean);
  const chances = new Float64Array(sizes.length);
  chances[0] = Math.exp(logNone);
  for (let sum = 1; sum < sizes.length; sum++) {
    let chance = 0;
    for (let size = Math.min(largest, sum); size > 0; size--) {
      chance += (a + (b * size) / sum) * sizes[size] * chances[sum - size];
    }
    chances[sum] = chance;
  }
  return chances;
}

/** A gamma law with these moments, at whole numbers. */
function smooth(mean: number, variance: number, top: number): Float64Array {
  const chances = new Float64Array(top + 1);
  const add = (value: number, chance: number): void => {
    const below = Math.floor(value);
    if (below <= top) chances[below] += chance * (below + 1 - value);
    if (below < top) chances[below + 1] += chance * (value - below);
  };
  // Sharing a value between its neighbours adds a sixth to the variance.
  const left = variance - 1 / 6;
  if (!(left > 0 && mean > 0)) {
    add(mean, 1);
    return chances;
  }
  const shape = (mean * mean) / left;
  const reach = 6 * Math.sqrt(left) + (8 * left) / mean;
  const [from, to] = [Math.max(0, mean - reach), mean + reach];
  const points = Math.min(4000, Math.ceil(2 * (to - from)) + 20);
  const values = Float64Array.from({ length: points }, (_, at) => from + ((at + 0.5) * (to - from)) / points);
  const weights = values.map((value) => Math.exp((shape - 1) * Math.log(value / mean) - shape * (value / mean - 1)));
  let [total, first] = [0, 0];
  for (let at = 0; at < points; at++) [total, first] = [total + weights[at], first + weights[at] * values[at]];
  for (let at = 0; at < points; at++) add((values[at] * mean * total) / first, weights[at] / total);
  return chances;
}
