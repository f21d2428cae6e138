// What to make next, knowing the stock of every item of the line.
//
// An item's urgency is what one more step of delay costs it: G(y) less the mean cost of a step, which is 0 at its reorder
// point (Zheng and Federgruen, 1991). The coming lots are laid out one after the other at the expected demand. The sum of
// their urgencies at their starts is what a step of the line's time is worth just now. The first lot starts early where
// that outweighs its own earliness, and is cut short by as much as that price warrants.
import { runTime } from '../../supply/supply.js';
import type { Costs, Lots } from './model/item-model.js';
import { lotNear, type Product } from './model/line.js';
import type { Dispatcher } from './simulation.js';

/** How much the delay to the other items, and to the item itself, counts in cutting a lot short. In theory both are 1. */
export interface Haste {
  haste: number;
  ownHaste: number;
}

/** An item's lots with its urgency, as a few numbers that a plan stores. */
export interface Urgency extends Lots, Haste {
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
/** A simulation seldom has many items short at once, as a real line does after a surge, so its haste is not taken below this. */
const LEAST_HASTE = 0.4;
/** No lot is cut to less than this share of its gap. */
const LEAST_LOT = 0.4;
/** A lot makes up this share of the stock's distance from `min`. The next lot can make up the rest. */
const FILL = 0.4;

export function urgencyOf(costs: Costs, { min, gap }: Lots, shortagePrice: number): Omit<Urgency, keyof Haste> {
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
  /** The items that are made, in the order in which they were last lined up. */
  readonly #queue: Runner[];
  readonly #hasTargets: boolean;

  /** An item with a gap of 0 is not made. */
  constructor(products: readonly Product[], urgencies: readonly Urgency[]) {
    this.#hasTargets = products.some(({ tolerance }) => tolerance < 1);
    this.#queue = products.flatMap((product, item) =>
      urgencies[item].gap > 0 ? new Runner(item, product, urgencies[item]) : [],
    );
  }

  next(positions: Float64Array, started: Int32Array, step: number, begin: number): number {
    this.#lineUp(positions, started, step, begin);
    const first = this.#queue[0];
    if (!first || first.position > first.even + first.safe || first.slack === NEVER) return -1;
    const { product, position } = first;
    if (this.#fitsInStep(begin)) {
      this.quantity = lotNear(product, first.whole(position), position);
      return position > first.even ? -1 : first.item;
    }
    let price = this.#priceAfterFirst(begin, 0);
    if (position > first.even && first.urgency(position) + price <= 0) return -1;
    if (price > 0) {
      // Shorter lots lower the price, and the price shortens them. Two steps of regula falsi find where the two agree.
      const [plain, lowered] = [price, this.#priceAfterFirst(begin, price)];
      price = (plain * plain) / (2 * plain - Math.min(plain, lowered));
      if (lowered < price / 2) price *= plain / (plain + price - Math.min(price, this.#priceAfterFirst(begin, price)));
    }
    this.quantity = lotNear(product, first.lot(position, price), position);
    return first.item;
  }

  /**
   * Items that are due go by their urgency for each step of their run (Smith's rule), and the rest by when they fall due.
   * That rule would let a cheap item wait for ever, so where there are targets the least cover goes first.
   */
  #lineUp(positions: Float64Array, started: Int32Array, step: number, begin: number): void {
    const queue = this.#queue;
    // The order changes little from one call to the next, which suits an insertion sort.
    for (let at = 0; at < queue.length; at++) {
      const runner = queue[at];
      const position = positions[runner.item];
      let slack = (position - runner.even) * runner.stepsPerItem;
      if (
        position > runner.fullest ||
        started[runner.item] === step ||
        (runner.review > 1 && step % runner.review !== 0)
      )
        slack = NEVER;
      else if (slack < 0 && this.#hasTargets) slack = position * runner.stepsPerItem - LONG_AGO;
      else if (slack < 0) slack = 1e-12 * slack - runner.urgency(position - runner.demand * (begin + 1)) / runner.run;
      runner.position = position;
      runner.slack = slack;
      let place = at;
      for (; place > 0 && runner.isBefore(queue[place - 1]); place--) queue[place] = queue[place - 1];
      queue[place] = runner;
    }
  }

  /** Whether all that is due by the next step ends within this one. It then arrives together, and no lot delays another. */
  #fitsInStep(begin: number): boolean {
    let time = begin;
    for (const runner of this.#queue) {
      if (time > begin && runner.slack > 1) break;
      time += runner.setupTime + Math.max(runner.gap, runner.whole(runner.position)) * runner.itemTime;
      if (time > 1) return false;
    }
    return true;
  }

  /** What a step's delay costs the lots that follow the first without a pause, if all are cut short at `price`. */
  #priceAfterFirst(begin: number, price: number): number {
    const queue = this.#queue;
    const length = Math.min(LOTS_AHEAD, queue.length);
    let time = begin;
    let sum = 0;
    let most = 0;
    for (let place = 0; place < length; place++) {
      const runner = queue[place];
      const position = Math.max(runner.emptiest, runner.position - runner.demand * time);
      if (place > 0) {
        if (position > runner.even + runner.safe || runner.slack === NEVER) break;
        sum += runner.urgency(position);
        if (sum > most) most = sum;
      }
      time += runner.setupTime + runner.lot(position, price) * runner.itemTime;
    }
    return most;
  }
}

/** The slack of an item that cannot be ordered just now. */
const NEVER = Number.POSITIVE_INFINITY;
/** Steps that put any item that is due before all that are not. */
const LONG_AGO = 1e6;

/** One item, with all that the search's inner loop reads in one place. */
class Runner {
  position = 0.5;
  /** The steps until it falls due, or less than 0 where it is due. */
  slack = 0.5;
  readonly item: number;
  readonly product: Product;
  readonly gap: number;
  readonly safe: number;
  /** The position at which its urgency is 0, the lowest that there is, and the highest that leaves room for a lot. */
  readonly even: number;
  readonly emptiest: number;
  readonly fullest: number;
  readonly demand: number;
  readonly stepsPerItem: number;
  readonly review: number;
  readonly setupTime: number;
  readonly itemTime: number;
  readonly run: number;
  readonly #curve: Urgency;
  readonly #leastLot: number;
  readonly #cutPerPrice: number;

  constructor(item: number, product: Product, curve: Urgency) {
    const { min, gap, span, far, half, quarter, eighth, safe, depth, haste, ownHaste } = curve;
    const { demand, rate, holdingCost, minOrder } = product;
    this.item = item;
    this.product = product;
    this.gap = gap;
    this.safe = safe;
    this.even = min + 0.5;
    this.emptiest = -product.maxOwed;
    this.fullest = product.maxStock - minOrder;
    this.demand = demand;
    this.stepsPerItem = 1 / demand;
    this.review = product.review;
    this.setupTime = product.setupTime;
    this.itemTime = 1 / rate;
    this.run = runTime(product, gap);
    this.#curve = {
      min,
      gap,
      span,
      far,
      half,
      quarter,
      eighth,
      safe,
      depth,
      ownHaste,
      haste: Math.max(LEAST_HASTE, haste),
    };
    this.#leastLot = Math.max(minOrder, LEAST_LOT * gap);
    // Leaving q items out of the best lot costs h·q²/2d, and saves q/rate of the line's time. The square root in
    // `lot` starts at that slope, and then flattens as an economic lot does.
    this.#cutPerPrice = holdingCost > 0 ? demand / (rate * holdingCost) : 0;
  }

  isBefore(other: Runner): boolean {
    return this.slack < other.slack || (this.slack === other.slack && this.item < other.item);
  }

  /** The lot where no one waits. */
  whole(position: number): number {
    return this.even - 0.5 + this.gap - position;
  }

  lot(position: number, price: number): number {
    const below = this.even - 0.5 - position;
    const full = Math.max(this.gap + FILL * below, below + this.gap / 2);
    const { haste, ownHaste } = this.#curve;
    // A lot arrives whole, so a longer run keeps the item itself waiting too.
    const delay = haste * price + (below > 0 ? ownHaste * this.urgency(position) : 0);
    if (full <= this.#leastLot) return this.#leastLot;
    return Math.max(this.#leastLot, full / Math.sqrt(1 + (2 * delay * this.#cutPerPrice) / full));
  }

  urgency(position: number): number {
    const curve = this.#curve;
    const above = position - this.even;
    if (above >= 0) {
      const left = Math.max(0, 1 - above / this.safe);
      return curve.depth * (left * left - 1);
    }
    const share = -above / curve.span;
    if (share >= 1) return curve.far - (position < 0 ? (above + curve.span) * this.product.waitingCost : 0);
    if (share >= 0.5) return curve.half + (curve.far - curve.half) * (2 * share - 1);
    if (share >= 0.25) return curve.quarter + (curve.half - curve.quarter) * (4 * share - 1);
    if (share >= 0.125) return curve.eighth + (curve.quarter - curve.eighth) * (8 * share - 1);
    return curve.eighth * 8 * share;
  }
}
