// Min/max rules on a line: of the items at their min or below, the one with the least cover goes first.
import { hash } from '../../math/hashing.js';
import type { Levels } from '../../replay/policy.js';
import { orderable } from '../../supply/supply.js';
import type { Product } from './model/line.js';
import type { Dispatcher } from './simulation.js';

export class LeastCover implements Dispatcher {
  quantity = 0;
  readonly #products: readonly Product[];
  readonly #levels: readonly Levels[];
  readonly #mins: Float64Array;
  readonly #ranks: readonly number[] | undefined;

  /** On an overloaded line a higher rank goes first, and items of one rank that are all out of stock take turns by lot. */
  constructor(products: readonly Product[], levels: readonly Levels[], ranks?: readonly number[]) {
    this.#products = products;
    this.#levels = levels;
    this.#mins = Float64Array.from(levels, ({ min, max }, item) =>
      products[item].maxOwed === 0 && max <= 0 ? -1 : Math.min(min, max - 1),
    );
    this.#ranks = ranks;
  }

  next(positions: Float64Array, step: number): number {
    const [mins, ranks] = [this.#mins, this.#ranks];
    let [first, least, highest] = [-1, 0, 0];
    const draw = ranks ? drawFrom(positions) : 0;
    for (let item = 0; item < mins.length; item++) {
      if (positions[item] > mins[item]) continue;
      const { review, demand } = this.#products[item];
      if (step % review !== 0) continue;
      const rank = ranks ? ranks[item] : 0;
      const cover = ranks && positions[item] <= 0 ? -hash(draw, item) : positions[item] / demand;
      if (first >= 0 && (rank < highest || (rank === highest && cover >= least))) continue;
      first = item;
      least = cover;
      highest = rank;
    }
    if (first >= 0) this.quantity = orderable(this.#products[first], this.#levels[first].max - positions[first]);
    return first;
  }
}

/** A draw that depends on the stock alone, so that the same files always give the same advice. */
function drawFrom(positions: Float64Array): number {
  let draw = 0;
  for (let item = 0; item < positions.length; item++) draw = hash(draw, positions[item] | 0);
  return draw;
}
