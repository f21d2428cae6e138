// The cheapest reorder point and lot, from what each inventory position costs. By renewal-reward, a rule's cost is the
// order cost and the costs of the positions that it visits, over the length of its cycle. Two kinds of rule are tried:
// up to a level (Zheng and Federgruen, 1991), and fixed lots, under which all positions in a lot's width are equally
// likely (Hadley and Whitin, 1963).

import { economicLot } from '../../math/economic-lot.js';
import { recurred } from '../../math/kernel/convolution.js';
import { zeros } from '../../math/zeros.js';
import type { Item } from '../../supply/item.js';
import { orderable, type Supplier } from '../../supply/supply.js';
import { LOWEST_MIN, type Member } from '../method.js';
import { Exposure } from './exposure.js';
import type { Timing } from './timing.js';

/** How often the grid is made to reach further, and by how much each time. */
const STRETCH = { rounds: 5, factor: 2.5 };
/** Each fixed lot that is tried is so much larger than the last. */
const LOT_RATIO = 1.08;
/** Against a target, every position counts for at least this share of the time, since a forecast that moves can lead there. */
const RARE_VISITS = 0.05;
/** No first guess at a lot lasts longer. */
const LONGEST_LOT_WEEKS = 1000;
/**
 * Orders that follow the projected stock are cheapest with a little more shortage than the best base stock has. On
 * Zipkin's test bed (2008), any factor from 1 to 1.2 comes within 1% of the least cost.
 */
const PROJECTION_ALLOWANCE = 1.1;

export interface Reorder {
  min: number;
  max: number;
  /** The packs that may be short in a review period before an order is due. */
  tolerated: number;
  /** With lost sales, whether to stock nothing is cheaper still. */
  isIdle: boolean;
  /** The share of demand that is short, and the share of reviews with an order. */
  shortShare: number;
  orderChance: number;
  /** By `exposure`'s levels, the share of reviews that leave the position there. Only for a rule that lies on its grid. */
  visits?(): Float64Array;
  exposure: Exposure;
}

/** A rule in packs: its positions after a review lie above `min` and reach `top`. */
interface Candidate {
  min: number;
  top: number;
  cost: number;
  short: number;
  orderChance: number;
  /** In items, for fixed lots. */
  lot?: number;
}

/** What a sale that is lost or late costs, beyond the time for which it is owed. */
export function shortageCostOf({ item, shortagePrice = 0 }: Member): number {
  return shortagePrice + (item.maxOwed > 0 ? 0 : item.lostSaleCost - item.unitCost);
}

/**
 * The rule for an order at the step `from`. `lotScale` multiplies the economic lot. Where the target is out of reach, it
 * is the rule that fills most.
 */
export function reorderPoint(member: Member<Supplier>, timing: Timing, from: number, lotScale = 1): Reorder {
  const { item, forecast } = member;
  const { supply, holdingCost, maxStock } = item;
  const setupCost = item.setupCost * lotScale ** 2;
  const rate = forecast.total(from + timing.lead, timing.review).mean / timing.review;
  const economic = economicLot(setupCost, rate, holdingCost * forecast.stepDays);
  const lot = Math.min(
    maxStock,
    orderable(supply, Math.min(economic, rate * LONGEST_LOT_WEEKS * forecast.stepsPerWeek)),
  );
  for (let round = 1, stretch = 1; ; round++, stretch *= STRETCH.factor) {
    const exposure = new Exposure(forecast, timing, { from, lot, stretch, isExact: item.maxOwed > 0 });
    const search = new Search(member, exposure, timing, setupCost);
    const best = search.best(lot);
    const isAtEdge = best.min >= exposure.top - 2 && exposure.top * exposure.pack < maxStock;
    if (!isAtEdge || round === STRETCH.rounds) return search.inItems(best);
  }
}

class Search {
  readonly #item: Item<Supplier>;
  readonly #exposure: Exposure;
  readonly #setupCost: number;
  readonly #shortageCost: number;
  /** By the grid's level, and summed up to each. */
  readonly #costs: Float64Array;
  readonly #costSums: Float64Array;
  readonly #shortSums: Float64Array;
  /** What each further pack below and above the grid adds to a period's cost. */
  readonly #slopes: { below: number; above: number };
  readonly #allowed: number;
  /** Then orders are rounded to the nearest item and not up, since a target is met on average over the changing levels. */
  readonly #isLevelMoving: boolean;
  readonly #lowest: number;
  readonly #highest: number;
  #renewals: Float64Array = new Float64Array();
  #best: Candidate | undefined;

  constructor(member: Member<Supplier>, exposure: Exposure, { review }: Timing, setupCost: number) {
    const { item, forecast } = member;
    const { pack, held, owed, short, bottom, demand } = exposure;
    const holding = pack * item.holdingCost * forecast.stepDays;
    const waiting = item.maxOwed > 0 ? pack * item.waitingCost * forecast.stepDays : 0;
    const isCapped = item.maxOwed > 0 && Number.isFinite(item.maxOwed);
    const overflow = (level: number): number =>
      (item.lostSaleCost - item.unitCost) * pack * exposure.shortAt(bottom + level + Math.round(item.maxOwed / pack));
    this.#item = item;
    this.#isLevelMoving = forecast.isLearnt;
    this.#exposure = exposure;
    this.#setupCost = setupCost;
    this.#shortageCost = pack * shortageCostOf(member);
    this.#costs = zeros(short.length);
    for (let level = 0; level < short.length; level++) {
      const keeping = holding * (held[level] + exposure.lingering[level]) + waiting * owed[level];
      this.#costs[level] = keeping + this.#shortageCost * short[level] + (isCapped ? overflow(level) : 0);
    }
    this.#costSums = sumsOf(this.#costs);
    this.#shortSums = sumsOf(short);
    this.#slopes = {
      below: waiting * review,
      above: holding * (review + exposure.lingering[short.length - 1] - exposure.lingering[short.length - 2]),
    };
    this.#allowed = (1 - (item.minFillRate ?? -1)) * demand * (1 + 1e-9);
    this.#lowest = item.maxOwed > 0 ? LOWEST_MIN : 0;
    this.#highest = Math.max(1, Math.floor(item.maxStock / pack));
  }

  /** `lot` is about the economic one. */
  best(lot: number): Candidate {
    const { supply, maxStock, holdingCost, waitingCost, maxOwed } = this.#item;
    const { pack, demand, chances, top, bottom } = this.#exposure;
    const typical = (pack * demand) / Math.max(1e-12, 1 - chances[0]);
    const isOnGrid = lot < pack * (top - bottom) * 0.8;
    const isAnyQuantity = isOnGrid && (supply.multiple === 1 || supply.multiple < typical / 2);
    if (isAnyQuantity) this.#tryUpTo(Math.max(1, Math.round((supply.minOrder - typical / 2) / pack)));
    // Cheap waiting and a wide spread both call for more than the economic lot.
    const wide = maxOwed > 0 ? Math.min(4, Math.sqrt(1 + holdingCost / waitingCost) || 1) : 1;
    const most = isAnyQuantity
      ? supply.minOrder > typical
        ? supply.minOrder
        : 0
      : Math.min(maxStock, Math.max(supply.minOrder, 2 * wide * lot));
    const first = isAnyQuantity || isOnGrid ? supply.minOrder : orderable(supply, lot / 2);
    for (let size = first; size <= most; size = orderable(supply, Math.max(size + 1, size * LOT_RATIO)))
      this.#tryLot(size);
    if (!this.#best) this.#tryLot(supply.minOrder);
    return this.#best as Candidate;
  }

  inItems(rule: Candidate): Reorder {
    const { min, top, lot, cost, short, orderChance } = rule;
    const { supply, maxOwed, minFillRate, maxStock } = this.#item;
    const exposure = this.#exposure;
    const { pack, demand, chances, bottom } = exposure;
    const typical = (pack * demand) / Math.max(1e-12, 1 - chances[0]);
    // Between the grid's levels, a parabola gives the least cost, and a straight line the target.
    const [lower, higher] = [this.#moved(rule, -1), this.#moved(rule, 1)];
    const bend = lower.cost - 2 * cost + higher.cost;
    const byCost = bend > 0 ? Math.max(-1, Math.min(0.5, (lower.cost - higher.cost) / (2 * bend))) : -1;
    const byTarget = Math.min(0, Math.max(-1, (short - this.#allowed) / Math.max(1e-300, lower.short - short)));
    const isByTarget = minFillRate !== undefined && lower.short > this.#allowed && byTarget >= byCost;
    const shift = isByTarget ? byTarget : Math.max(-0.5, byCost);
    const moved = pack === 1 ? 0 : Math.ceil(shift * pack - (isByTarget ? 0 : 0.5));
    // A level of the grid stands for the positions within half a pack of it, but a lone level for itself.
    const isLone = lot === undefined && top - min === 1;
    const low = isLone ? top * pack - 1 : Math.round((min + 0.5) * pack - 0.5);
    const edge = min + shift + (isLone ? 1 : 0.5 + 0.5 / pack) - (isByTarget && !this.#isLevelMoving ? 0 : 0.5 / pack);
    // An order is for the gap, the undershoot, and the rounding up to a multiple.
    const over = supply.multiple > 1 ? supply.multiple - 1 : Math.floor(typical / 2);
    const gap = lot === undefined ? top * pack - low : lot === supply.minOrder ? 1 : Math.max(1, lot - over);
    const max = Math.min(Math.max(this.#lowest, low + moved) + gap, highestMax(supply, maxStock));
    const isOnGrid = lot === undefined && pack === 1 && min + 1 >= bottom;
    const renewals = this.#renewals;
    const visitsTo = (level: number): number => (level > min && level <= top ? renewals[top - level] * orderChance : 0);
    return {
      min: Math.min(Math.max(this.#lowest, low + moved), max - 1, maxStock - supply.minOrder),
      max,
      tolerated: exposure.shortAt(Math.max(1e-3, edge)) * (isByTarget ? 1 + 1e-6 : PROJECTION_ALLOWANCE),
      isIdle: maxOwed === 0 && !minFillRate && cost >= this.#shortageCost * demand,
      shortShare: short / demand,
      orderChance,
      visits: isOnGrid ? () => chances.map((_, level) => visitsTo(bottom + level)) : undefined,
      exposure,
    };
  }

  /** The same rule, a number of packs higher. */
  #moved({ min, top, lot, orderChance }: Candidate, packs: number): { cost: number; short: number } {
    let [cost, short] = [this.#setupCost * orderChance, 0];
    const add = (from: number, to: number, share: number): void => {
      cost += share * (this.#costUpTo(to + packs) - this.#costUpTo(from + packs));
      short += share * (this.#shortUpTo(to + packs) - this.#shortUpTo(from + packs));
    };
    if (lot !== undefined) add(min, top, 1 / (top - min));
    else
      for (let drop = 0; drop < top - min; drop++) add(top - drop - 1, top - drop, this.#renewals[drop] * orderChance);
    return { cost, short };
  }

  #offer(min: number, top: number, cost: number, short: number, orderChance: number, lot?: number): void {
    const best = this.#best;
    if (best) {
      const isBetter =
        best.short > this.#allowed ? short < best.short : short <= this.#allowed && cost < best.cost * (1 - 1e-9);
      if (!isBetter) return;
    }
    this.#best = { min, top, cost, short, orderChance, lot };
  }

  /** Every rule that orders up to a level of the grid, with at least `gap` packs between its two levels. */
  #tryUpTo(gap: number): void {
    const { chances, bottom, top, short, pack, demand } = this.#exposure;
    const costs = this.#costs;
    // With free orders, a gap only serves to bring a slow seller closer to its target.
    const isOneLevel = this.#setupCost === 0 && (this.#item.minFillRate === undefined || pack * demand > 1);
    const deepest = isOneLevel ? gap : chances.length;
    const renewals = renewalsOf(chances, deepest);
    this.#renewals = renewals;
    const [allowed, lowest, below, setupCost] = [this.#allowed, this.#lowest, this.#slopes.below, this.#setupCost];
    // The top level is no lower than the cheapest position, or than the first that meets the target.
    let first = 0;
    for (let level = 1; level < costs.length; level++) if (costs[level] < costs[first]) first = level;
    const cheapest = costs[first];
    while (first + 1 < costs.length && short[first] > allowed) first++;
    const last = Math.min(top, this.#highest);
    for (let high = Math.min(last, Math.max(bottom + first, lowest + 1)); high <= last; high++) {
      const best = this.#best;
      // Where no target binds, it costs no more than the best rule does (Zheng and Federgruen, 1991).
      const bound = best && best.short <= allowed ? best.cost : Number.POSITIVE_INFINITY;
      if (costs[high - bottom] > (gap > 1 || allowed < demand ? 3 * bound - 2 * cheapest : bound)) break;
      let length = 0;
      let paid = setupCost;
      let missed = 0;
      let drop = 0;
      for (; drop < renewals.length && high - drop > lowest; drop++) {
        const level = high - drop - bottom;
        const cost = level >= 0 ? costs[level] : costs[0] - level * below;
        const lacking = short[Math.max(0, level)];
        const visits = renewals[drop];
        // The rule rests at a position that costs less than it does on average, even one that demand alone never leads to.
        const isDear = cost * length > paid && (level < 0 || cost > costs[level + 1]);
        const isShort = missed + Math.max(visits, RARE_VISITS * length) * (lacking - allowed) > allowed * length;
        if (drop >= gap && (isDear || isShort)) break;
        length += visits;
        paid += visits * cost;
        missed += visits * lacking;
      }
      if (drop >= gap) this.#offer(high - drop, high, paid / length, missed / length, 1 / length);
    }
  }

  /** The best reorder point for fixed lots of `lot` items. */
  #tryLot(lot: number): void {
    const { pack, demand, chances, bottom, top } = this.#exposure;
    const width = Math.max(1, lot / pack);
    // E min(demand, lot) / lot.
    let taken = 0;
    for (let level = 0, above = 1; level < Math.min(width, chances.length); level++) {
      above -= chances[level];
      taken += above * Math.min(1, width - level);
    }
    const orderChance = width >= chances.length ? demand / width : taken / width;
    const offer = (min: number): boolean => {
      const cost = this.#setupCost * orderChance + (this.#costUpTo(min + width) - this.#costUpTo(min)) / width;
      const short = (this.#shortUpTo(min + width) - this.#shortUpTo(min)) / width;
      this.#offer(min, min + width, cost, short, orderChance, lot);
      return (
        short <= this.#allowed &&
        this.#costUpTo(min + width + 1) - this.#costUpTo(min + 1) >= this.#costUpTo(min + width) - this.#costUpTo(min)
      );
    };
    const highest = Math.max(this.#lowest, Math.min(top, Math.floor(this.#highest - width)));
    let [low, high] = [Math.min(highest, Math.max(this.#lowest, Math.floor(bottom - width))), highest];
    offer(high);
    // The cost falls and then rises, and the shortage only falls.
    while (low < high) {
      const middle = (low + high) >> 1;
      if (offer(middle)) high = middle;
      else low = middle + 1;
    }
    offer(low);
  }

  /** The sum of the costs of the positions up to this one, which need not be whole, from the grid's bottom. */
  #costUpTo(position: number): number {
    const [costs, sums] = [this.#costs, this.#costSums];
    const [level, last] = [position - this.#exposure.bottom, costs.length - 1];
    if (level < 0) return sums[0] + level * costs[0] - (this.#slopes.below * level * (level + 1)) / 2;
    if (level < last) return between(sums, level);
    const beyond = level - last;
    const shortage = this.#shortUpTo(position) - this.#shortSums[last] - beyond * this.#exposure.short[last];
    return (
      sums[last] + beyond * (costs[last] + (this.#slopes.above * (beyond + 1)) / 2) + this.#shortageCost * shortage
    );
  }

  #shortUpTo(position: number): number {
    const { short, bottom, tailRatio } = this.#exposure;
    const [level, last] = [position - bottom, short.length - 1];
    if (level < 0) return short[0] * (1 + level);
    if (level < last) return between(this.#shortSums, level);
    return this.#shortSums[last] + (short[last] * tailRatio * (1 - tailRatio ** (level - last))) / (1 - tailRatio);
  }
}

/** An order is rounded up to a multiple, and must still fit. */
export function highestMax({ multiple }: Supplier, maxStock: number): number {
  return Math.max(1, maxStock - multiple + 1);
}

function sumsOf(values: Float64Array): Float64Array {
  const sums = zeros(values.length);
  for (let at = 0, sum = 0; at < sums.length; at++) sums[at] = sum += values[at];
  return sums;
}

function between(values: Float64Array, at: number): number {
  const below = Math.floor(at);
  return values[below] + (at - below) * (values[below + 1] - values[below]);
}

/** The renewal density: for each amount, the mean number of reviews at which the demand so far is exactly that. */
function renewalsOf(chances: Float64Array, length: number): Float64Array {
  const start = zeros(Math.min(length, chances.length));
  start[0] = 1 / Math.max(1e-12, 1 - chances[0]);
  let largest = start.length - 1;
  while (largest > 0 && chances[largest] < 1e-12) largest--;
  return largest > 0 ? recurred(chances, largest, start, start[0]) : start;
}
