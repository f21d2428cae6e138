// What to make next, knowing the stock of every item of the line.
//
// An item's urgency is what one more step of delay costs it: G(y) less the mean cost of a step, which is 0 at its reorder
// point (Zheng and Federgruen, 1991). The coming lots are laid out one after the other at the expected demand. The sum of
// their urgencies at their starts is what a step of the line's time is worth just now. The first lot starts early where
// that outweighs its own earliness, and is cut short by as much as that price warrants.
import type { Costs, Lots } from './item-model.js';
import { lotNear, type Product, runOf } from './line.js';
import type { Dispatcher } from './simulation.js';

/** An item's lots with its urgency, as a few numbers that a plan stores. */
export interface Pace extends Lots {
  /** The urgency at `span` items below `min`, and at a half, a quarter and an eighth of that. */
  span: number;
  far: number;
  half: number;
  quarter: number;
  eighth: number;
  /** It is lowest, at −`depth`, so many items above `min`. */
  safe: number;
  depth: number;
}

/** So many of the coming lots are laid out. */
const LOTS_AHEAD = 12;
/** Demand will not come as expected, so only these shares of the price count for starting early and for cutting a lot short. */
const EARLY = 0.5;
const CUT = 0.5;
/** The price falls by this share from the first lot that is laid out to the last. */
const FADE = 0.5;
/** No lot is cut to less than this share of its gap. */
const LEAST_LOT = 0.4;
const SOON = 1;
const TRIM = 1;

export function paceOf(costs: Costs, { min, gap }: Lots, shortagePrice: number): Pace {
  const { cost, short, model } = costs;
  const costAt = (level: number): number => cost.at(level) + shortagePrice * short.at(level);
  const [from, even] = [min + 0.5, costAt(min + 0.5)];
  const span = Math.max(0.5, from - Math.max(model.lowest, cost.low));
  const [far, half, quarter, eighth] = [1, 2, 4, 8].map((parts) => Math.max(0, costAt(from - span / parts) - even));
  let [safe, depth] = [gap / 4, 0];
  for (let part = 1; part <= 16; part++) {
    const saved = even - costAt(from + (gap * part) / 16);
    if (saved > depth) [safe, depth] = [(gap * part) / 16, saved];
  }
  return { min, gap, span, far, half, quarter, eighth, safe, depth };
}

export class Lookahead implements Dispatcher {
  quantity = 0;
  readonly #products: readonly Product[];
  readonly #paces: readonly Pace[];
  /** The coming lots' items, and the steps until each falls due. */
  readonly #queue = new Int32Array(LOTS_AHEAD + 1);
  readonly #slacks = new Float64Array(LOTS_AHEAD + 1);
  #length = 0;

  /** An item with a gap of 0 is not made. */
  constructor(products: readonly Product[], paces: readonly Pace[]) {
    this.#products = products;
    this.#paces = paces;
  }

  next(positions: Float64Array, step: number, begin: number): number {
    this.#lineUp(positions, step, begin);
    if (this.#length === 0) return -1;
    const item = this.#queue[0];
    const [product, pace, position] = [this.#products[item], this.#paces[item], positions[item]];
    if (position > pace.min + pace.safe) return -1;
    let [low, price] = [0, this.#priceAfterFirst(positions, begin, 0)];
    if (position > pace.min && this.#urgency(item, position) + EARLY * price <= 0) return -1;
    // Shorter lots lower the price, and the price shortens them.
    for (let round = 0; round < 4 && price > 0; round++) {
      const middle = (low + price) / 2;
      const implied = this.#priceAfterFirst(positions, begin, middle);
      if (implied > middle) [low, price] = [middle, Math.min(price, implied)];
      else [low, price] = [Math.max(low, implied), middle];
    }
    let lot = this.#lot(item, position, (low + price) / 2);
    if (TRIM) {
      const end = begin + runOf(product, lot) + product.leadTime;
      const cut = (end - Math.floor(end)) * product.rate;
      const gain = this.#urgency(item, position) * TRIM;
      if (end > 1 && cut < lot / 2 && gain > (product.holdingCost * cut * cut) / (2 * product.demand)) {
        lot = product.multiple * Math.floor((lot - cut) / product.multiple);
      }
    }
    this.quantity = lotNear(product, lot, position);
    return item;
  }

  /** Items that are due go by their urgency for each step of their run (Smith's rule), and the rest by when they fall due. */
  #lineUp(positions: Float64Array, step: number, begin: number): void {
    const [queue, slacks, products, paces] = [this.#queue, this.#slacks, this.#products, this.#paces];
    let length = 0;
    for (let item = 0; item < products.length; item++) {
      const product = products[item];
      const pace = paces[item];
      const position = positions[item];
      if (pace.gap === 0 || position + product.minOrder > product.maxStock) continue;
      if (product.review > 1 && step % product.review !== 0) continue;
      let slack = (position - pace.min - 0.5) / product.demand;
      if (slack < 0) {
        const run = runOf(product, pace.gap);
        slack = -this.#urgency(item, position - product.demand * (begin + SOON)) / run + 1e-12 * slack;
      }
      if (length === LOTS_AHEAD && slack >= slacks[length - 1]) continue;
      let place = length;
      for (; place > 0 && slacks[place - 1] > slack; place--) {
        slacks[place] = slacks[place - 1];
        queue[place] = queue[place - 1];
      }
      slacks[place] = slack;
      queue[place] = item;
      if (length < LOTS_AHEAD) length++;
    }
    this.#length = length;
  }

  /** What a step's delay costs the lots that follow the first without a pause, if all are cut short at `price`. */
  #priceAfterFirst(positions: Float64Array, begin: number, price: number): number {
    let [time, sum, most] = [begin, 0, 0];
    for (let place = 0; place < this.#length; place++) {
      const item = this.#queue[place];
      const product = this.#products[item];
      const position = Math.max(-product.maxOwed, positions[item] - product.demand * time);
      if (place > 0) sum += this.#urgency(item, position);
      if (sum > most) most = sum;
      time += runOf(product, this.#lot(item, position, price * (1 - (place / this.#length) * FADE)));
    }
    return most;
  }

  /** The last item of a lot saves its holding cost for each item of the lot that is left out, and takes 1/rate of the line. */
  #lot(item: number, position: number, price: number): number {
    const { demand, rate, holdingCost, minOrder } = this.#products[item];
    const { min, gap } = this.#paces[item];
    const cut = price > 0 ? (CUT * price * demand) / (rate * holdingCost) : 0;
    return Math.max(minOrder, LEAST_LOT * gap, min + gap - position - cut);
  }

  #urgency(item: number, position: number): number {
    const pace = this.#paces[item];
    const above = position - pace.min - 0.5;
    if (above >= 0) return above >= pace.safe ? -pace.depth : pace.depth * ((1 - above / pace.safe) ** 2 - 1);
    const share = -above / pace.span;
    if (share >= 1) return pace.far - (above + pace.span) * (position < 0 ? this.#products[item].waitingCost : 0);
    if (share >= 0.5) return pace.half + (pace.far - pace.half) * (2 * share - 1);
    if (share >= 0.25) return pace.quarter + (pace.half - pace.quarter) * (4 * share - 1);
    if (share >= 0.125) return pace.eighth + (pace.quarter - pace.eighth) * (8 * share - 1);
    return pace.eighth * 8 * share;
  }
}
