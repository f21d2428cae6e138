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
  readonly #seed: number;

  /** On an overloaded line a higher rank goes first, and items of one rank that are all out of stock take turns by chance. */
  constructor(products: readonly Product[], levels: readonly Levels[], ranks?: readonly number[], seed = 0) {
    this.#seed = seed;
    this.#products = products;
    this.#levels = levels;
    this.#mins = Float64Array.from(levels, ({ min, max }, item) =>
      products[item].maxOwed === 0 && max <= 0 ? -1 : Math.min(min, max - 1),
    );
    this.#ranks = ranks;
  }

  next(positions: Float64Array, started: Int32Array, step: number): number {
    const [mins, ranks] = [this.#mins, this.#ranks];
    let [first, least, highest] = [-1, 0, 0];
    const draw = hash(this.#seed, step);
    for (let item = 0; item < mins.length; item++) {
      if (positions[item] > mins[item]) continue;
      const { review, demand } = this.#products[item];
      if (step % review !== 0 || started[item] === step) continue;
      const rank = ranks ? ranks[item] : 0;
      const cover = ranks && positions[item] === 0 ? -1e-20 * hash(draw, item) : positions[item] / demand;
      if (first >= 0 && (rank < highest || (rank === highest && cover >= least))) continue;
      first = item;
      least = cover;
      highest = rank;
    }
    if (first < 0) return first;
    const { min, max } = this.#levels[first];
    // The debts of an overloaded line grow without end, and a lot that paid them all would shut out every other item.
    this.quantity = orderable(
      this.#products[first],
      max - (ranks ? Math.max(positions[first], min - max) : positions[first]),
    );
    return first;
  }
}
