// One item of a line on its own, where the others appear only as a wait and as a price on the line's time.
//
// A position y, with the lot that is then started, is what the stock opens with a lead time later, less the demand until
// then. That gives the cost G(y) of a step (Hadley and Whitin, 1963). Under an (s, S) rule the position rests at S until
// the next sale, and is then spread evenly down to s (the key renewal theorem). The cost of a step is the mean cost of a
// cycle over its mean length (renewal-reward). This ranks rules well; what they promise comes from the simulation.

import { economicLot } from '../../../math/economic-lot.js';
import { leastOf } from '../../../math/search.js';
import { runTime } from '../../../supply/supply.js';
import { LOWEST_MIN } from '../../method.js';
import type { Product } from './line.js';
import { KNOTS, type Sample, Table } from './sample.js';

/** What the other items of the line mean to one. */
export interface Congestion {
  /** The price of a step of set-up time. */
  price: number;
  /** A run of r steps costs this times r²/2, since the delay to others grows with its square (Pollaczek and Khinchine). */
  delay: number;
  /** The mean steps from falling due to the start of the set-up. */
  wait: number;
}

/** Start a lot at a position of `min` or less, and make about as much as brings it to `min` + `gap`. */
export interface Lots {
  min: number;
  gap: number;
}

/** Three waits that stand for an exponential one with a mean of 1: the means of its lower half, next 35% and top 15%. */
const WAITS = [
  { wait: 0.307, chance: 0.5 },
  { wait: 1.177, chance: 0.35 },
  { wait: 2.897, chance: 0.15 },
];
/** No lot, and no reorder point beyond the lead time's demand, is for more working days than this. */
const LONGEST_COVER = 520;

export class ItemModel {
  readonly product: Product;
  readonly sample: Sample;
  /** The lowest reorder point, and the widest gap. */
  readonly lowest: number;
  readonly widest: number;
  /** The mean steps for which the position rests at S, and the items below S at which its even spread begins. */
  readonly rest: number;
  readonly skip: number;

  constructor(product: Product, sample: Sample, lowest = product.maxOwed > 0 ? LOWEST_MIN : 0) {
    const { review, maxStock, minOrder, member } = product;
    const period = sample.mean * review;
    const periods = (sample.meanSquare(review) + period) / (2 * period * period);
    this.product = product;
    this.sample = sample;
    this.lowest = lowest;
    const cover = (LONGEST_COVER * sample.mean) / member.forecast.stepDays;
    this.widest = Math.max(minOrder, Math.min(maxStock - this.lowest, cover));
    this.rest = review * Math.max(1, periods);
    this.skip = 1 + period * Math.max(0, 1 - periods);
  }

  /** The economic lot, within what can be ordered. */
  lotAt({ price, delay }: Pick<Congestion, 'price' | 'delay'>): number {
    const { setupCost, setupTime, holdingCost, rate, minOrder, review } = this.product;
    const { mean } = this.sample;
    const lot = economicLot(setupCost + price * setupTime, mean, holdingCost + (delay * mean) / rate ** 2);
    return Math.max(minOrder, Math.min(this.widest, Math.max(lot, mean * review)));
  }

  /** The item's costs where its lots wait and run as the congestion has it. */
  under(congestion: Congestion): Costs {
    const { leadTime, member } = this.product;
    const spread = member.item.supply.leadTimeSd / member.forecast.stepDays;
    const run = runTime(this.product, this.lotAt(congestion));
    // What arrives within a step counts from the next, which adds half a step on average.
    const leads = WAITS.map(({ wait, chance }) => {
      const late = congestion.wait * wait + (leadTime > 0 ? spread * (wait - 1) : 0);
      return { steps: Math.max(1, run + leadTime + late + 0.5), chance };
    });
    return new Costs(this, congestion, leads);
  }
}

export class Costs {
  readonly model: ItemModel;
  /** The mean steps from falling due to the arrival. */
  readonly lead: number;
  /** By the position: the cost of a step, and the items that find no stock in it. */
  readonly cost: Table;
  readonly short: Table;
  /** The position at which a step costs least. */
  readonly cheapest: number;
  readonly #congestion: Congestion;

  constructor(model: ItemModel, congestion: Congestion, leads: { steps: number; chance: number }[]) {
    const { sample, product } = model;
    const { review, maxOwed, holdingCost, waitingCost, margin, shortagePrice } = product;
    const spans = leads.flatMap(({ steps, chance }) => {
      const below = Math.floor(steps);
      const parts = [below + 1 - steps, steps - below].map((part, more) => ({
        span: below + more,
        chance: part * chance,
      }));
      return parts.filter(({ chance }) => chance > 0);
    });
    const losses = spans.map(({ span }) => [0, Math.ceil(review / 2), review].map((more) => sample.loss(span + more)));
    const low = Math.min(...losses.map(([opening]) => opening.low));
    const high = Math.max(...losses.map(([, , closing]) => closing.high));
    const [cost, short] = [new Table(low, high), new Table(low, high)];
    for (const [at, { span, chance }] of spans.entries()) {
      const [opening, middle, closing] = losses[at];
      const sold = sample.mean * (span + Math.ceil(review / 2));
      for (let knot = 0; knot <= KNOTS; knot++) {
        const level = cost.knot(knot);
        const lacking = middle.at(level);
        const missed = Math.max(0, closing.at(level) - opening.at(level)) / review;
        let lost = missed;
        let stock = holdingCost * (level - sold + lacking);
        if (maxOwed > 0) {
          lost = Math.max(0, closing.at(level + maxOwed) - opening.at(level + maxOwed)) / review || 0;
          stock += waitingCost * (lacking - (middle.at(level + maxOwed) || 0));
        }
        cost.values[knot] += chance * (stock + margin * lost + shortagePrice * missed);
        short.values[knot] += chance * missed;
      }
    }
    cost.below = maxOwed > 0 ? -waitingCost : 0;
    cost.above = holdingCost;
    this.model = model;
    this.lead = leads.reduce((sum, { steps, chance }) => sum + steps * chance, 0);
    this.cost = cost;
    this.short = short;
    this.cheapest = cost.knot(cost.values.indexOf(Math.min(...cost.values)));
    this.#congestion = congestion;
  }

  /** The mean steps from one lot to the next. */
  cycleOf(gap: number): number {
    const { rest, skip, sample } = this.model;
    return rest + Math.max(0, gap - skip) / sample.mean;
  }

  /** The long-run mean of a function of the position. */
  meanOf(table: Table, min: number, gap: number): number {
    const { rest, skip, sample } = this.model;
    const spread = gap > skip ? table.areaTo(min + gap - skip + 0.5) - table.areaTo(min + 0.5) : 0;
    return (rest * table.at(min + gap) + spread / sample.mean) / this.cycleOf(gap);
  }

  /** The cost of a step, with what its lots cost the others. */
  totalOf(min: number, gap: number): number {
    const { product, sample } = this.model;
    const { price, delay } = this.#congestion;
    const cycle = this.cycleOf(gap);
    const line = price * product.setupTime + (delay * runTime(product, cycle * sample.mean) ** 2) / 2;
    return (product.setupCost + line) / cycle + this.meanOf(this.cost, min, gap);
  }

  /** The highest reorder point that goes with a gap. */
  highestMin(gap: number): number {
    const { lowest, product, widest } = this.model;
    return Math.max(lowest, Math.min(product.maxStock - gap, this.short.high + widest));
  }

  /** The cheapest reorder point, whatever the target. */
  cheapestMin(gap: number): number {
    const highest = Math.max(this.model.lowest, Math.min(this.highestMin(gap), this.cheapest));
    const lowest = Math.min(highest, Math.max(this.model.lowest, this.cheapest - gap - 1));
    return leastOf((min) => this.meanOf(this.cost, min, gap), lowest, highest, 0.002 * (highest - lowest));
  }

  /** The lowest reorder point from `from` on at which so many items a step, or fewer, find no stock; or else the highest. */
  minFor(short: number, gap: number, from: number): number {
    if (this.meanOf(this.short, from, gap) <= short) return from;
    let [low, high] = [from, Math.max(from, Math.min(this.highestMin(gap), this.short.high))];
    for (let round = 0; round < 14; round++) {
      const middle = (low + high) / 2;
      if (this.meanOf(this.short, middle, gap) <= short) high = middle;
      else low = middle;
    }
    return high;
  }

  /** The cheapest rule with at most `tolerance` of the demand short, in real numbers. */
  best(tolerance: number): Lots {
    const { product, sample, widest } = this.model;
    const allowed = tolerance * sample.mean;
    const minOf = (gap: number): number => {
      const min = this.cheapestMin(gap);
      return tolerance < 1 ? this.minFor(allowed, gap, min) : min;
    };
    const lot = this.model.lotAt(this.#congestion);
    const costAt = (logGap: number): number => {
      const gap = Math.exp(logGap);
      const min = minOf(gap);
      // Only under a `maxStock` can the target be missed.
      const excess = tolerance < 1 ? Math.max(0, this.meanOf(this.short, min, gap) / allowed - 1) : 0;
      const total = this.totalOf(min, gap);
      return total + Math.abs(total) * excess;
    };
    const [least, most] = [Math.max(product.minOrder, lot / 8), Math.min(widest, 3 * lot + this.short.high / 4)];
    const gap = Math.exp(leastOf(costAt, Math.log(least), Math.log(most), 0.02));
    return { min: minOf(gap), gap };
  }
}
