// The cheapest lots and reorder points of a whole line, under one way of choosing what to make next.
//   1. A few numbers say what the items mean to each other (`Tuning`). From them each item's model gives its rule, and
//      the simulation what the rules cost together. A compass search finds the best of them.
//   2. Each item's reorder point is then moved for as long as the simulation says that it pays, or its target needs it.
import { sumOf } from '../../math/sums.js';
import type { Haste } from './lookahead.js';
import type { Congestion, Costs, ItemModel, Lots } from './model/item-model.js';
import { loadOf, runOf } from './model/line.js';
import { priceForSetups } from './model/rationing.js';
import { costOfStep, type Outcome, shortShareOf } from './simulation.js';

/** The numbers that hold for the whole line. */
export type Tuning = Congestion & Haste;

export interface Trial {
  tuning: Tuning;
  costs: Costs[];
  /** An item that is not worth making has a gap of 0. */
  lots: Lots[];
  outcomes: Outcome[];
}

export type Simulate = (trial: Omit<Trial, 'outcomes'>) => Outcome[];

/** The compass search's strides, on a scale that is even near 0 and logarithmic far from it. */
const STRIDES = [0.8, 0.4];
const MOST_MOVES = 8;
/** A gain of less than this share of the cost is the sample's luck. */
const LEAST_GAIN = 3e-4;
/** Up to so many items, each one's min and gap are also tried alone. */
const FEW_ITEMS = 4;
/** The rounds in which reorder points close in on their targets, and those in which they may only rise. */
const ROUNDS = { both: 4, rising: 14 };
/** A target is aimed at with this share of its tolerance to spare. */
const SPARE = 0.01;

export class Search {
  readonly #models: readonly ItemModel[];
  readonly #simulate: Simulate;
  /** The size of each of those numbers at which it begins to matter. */
  readonly #units: Tuning;

  constructor(models: readonly ItemModel[], simulate: Simulate) {
    this.#models = models;
    this.#simulate = simulate;
    const price = firstPrice(models);
    let [stock, squares] = [0, 0];
    for (const model of models) {
      const lot = model.lotAt({ price, delay: 0 });
      stock += (model.product.holdingCost * lot) / 2;
      squares += ((model.sample.mean / lot) * runOf(model.product, lot) ** 2) / 2;
    }
    this.#units = { price: stock, delay: stock / squares / 3, wait: Math.max(0.5, squares), haste: 0.5, ownHaste: 0.5 };
  }

  /** Where a search begins if nothing better is known. */
  get start(): Tuning {
    return { ...this.#units, price: firstPrice(this.#models), haste: 1, ownHaste: 1 };
  }

  cheapest(start: Tuning, keys: readonly (keyof Tuning)[]): Trial {
    let trial = this.#meetTargets(this.#moveMins(this.#compass(start, keys)));
    if (this.#models.length <= FEW_ITEMS) trial = this.#moveEach(trial);
    return trial;
  }

  #compass(start: Tuning, keys: readonly (keyof Tuning)[]): Trial {
    const units = this.#units;
    let best = this.#trialAt(start);
    let least = this.#settledCost(best);
    for (const stride of STRIDES) {
      for (const key of keys) {
        if (!(units[key] > 0)) continue;
        for (const way of [stride, -stride]) {
          const from = best;
          for (let move = 0; move < MOST_MOVES; move++) {
            const value = units[key] * Math.sinh(Math.max(0, Math.asinh(best.tuning[key] / units[key]) + way));
            if (value === best.tuning[key]) break;
            const trial = this.#trialAt({ ...best.tuning, [key]: value });
            const cost = this.#settledCost(trial);
            if (!(cost < least - LEAST_GAIN * Math.abs(least))) break;
            [best, least] = [trial, cost];
          }
          if (best !== from) break;
        }
      }
    }
    return best;
  }

  #trialAt(tuning: Tuning): Trial {
    const costs = this.#models.map((model) => model.under(tuning));
    const lots = costs.map((own) => {
      const { tolerance, maxOwed, margin, shortagePrice } = own.model.product;
      const { min, gap } = own.best(tolerance);
      const isIdle =
        tolerance === 1 && maxOwed === 0 && own.totalOf(min, gap) >= (margin + shortagePrice) * own.model.sample.mean;
      return isIdle ? { min: -1, gap: 0 } : whole(own, min, gap);
    });
    return { tuning, costs, lots, outcomes: this.#simulate({ tuning, costs, lots }) };
  }

  #with(trial: Trial, lots: Lots[]): Trial {
    const isSame = lots.every(({ min, gap }, at) => min === trial.lots[at].min && gap === trial.lots[at].gap);
    return isSame ? trial : { ...trial, lots, outcomes: this.#simulate({ ...trial, lots }) };
  }

  #ownCost({ outcomes }: Trial, at: number): number {
    const { product } = this.#models[at];
    return costOfStep(product, outcomes[at]) + product.shortagePrice * outcomes[at].short;
  }

  /** What the line would cost once each reorder point has been moved to just meet its target. */
  #settledCost(trial: Trial): number {
    return sumOf(
      trial.costs.map((costs, at) => {
        const [own, { min, gap }] = [this.#ownCost(trial, at), trial.lots[at]];
        if (costs.model.product.tolerance === 1) return own;
        const moved = minOnTarget(trial, at);
        const settled = own + costs.meanOf(costs.cost, moved, gap) - costs.meanOf(costs.cost, min, gap);
        // Where `maxStock` stops it, what is left of the shortage counts heavily.
        const isStopped = moved >= costs.highestMin(gap) - 1;
        return settled + (isStopped ? Math.abs(settled) * Math.max(0, excessOf(trial, at) - 1) : 0);
      }),
    );
  }

  /** All reorder points are moved at once, and each item keeps the one at which its own cost was least. */
  #moveMins(trial: Trial): Trial {
    const tries = [-1, 1].map((way) =>
      this.#with(
        trial,
        trial.lots.map(({ min, gap }, at) => {
          // Neighbours move opposite ways, so that the line stays as full as it was.
          const stride = (at % 2 ? way : -way) * Math.max(1, 0.15 * min, 0.02 * gap);
          return gap > 0 && this.#models[at].product.tolerance === 1
            ? whole(trial.costs[at], min + stride, gap)
            : { min, gap };
        }),
      ),
    );
    const lots = trial.lots.map(
      (_, at) =>
        tries.reduce((best, other) => (this.#ownCost(other, at) < this.#ownCost(best, at) ? other : best), trial).lots[
          at
        ],
    );
    const moved = this.#with(trial, lots);
    return this.#settledCost(moved) < this.#settledCost(trial) ? moved : trial;
  }

  #meetTargets(from: Trial): Trial {
    let trial = from;
    let best = from;
    for (let round = 0; round < ROUNDS.both + ROUNDS.rising; round++) {
      const isRising = round >= ROUNDS.both;
      if (isRising && missOf(trial) === 0) return trial;
      const lots = trial.lots.map(({ min, gap }, at) => {
        const costs = trial.costs[at];
        const isShort = excessOf(trial, at) > 1;
        if (costs.model.product.tolerance === 1 || (isRising && !isShort)) return { min, gap };
        const moved = Math.ceil(minOnTarget(trial, at));
        const least = min + Math.ceil(0.003 * (min + gap) * 1.6 ** Math.max(0, round - ROUNDS.both));
        return whole(costs, isShort ? Math.max(moved, least) : moved, gap);
      });
      trial = this.#with(trial, lots);
      // Where the targets are out of reach, more stock is kept only if it brings them clearly nearer.
      if (round === 0 || missOf(trial) <= 0.98 * missOf(best)) best = trial;
    }
    return best;
  }

  #moveEach(from: Trial): Trial {
    const costOf = (trial: Trial): number => sumOf(trial.lots.map((_, at) => this.#ownCost(trial, at)));
    const tried = new Set<string>();
    let best = from;
    for (const share of SHARES) {
      for (const [at, costs] of from.costs.entries()) {
        for (const [up, wider] of MOVES) {
          for (let move = 0; move < MOST_MOVES && best.lots[at].gap > 0; move++) {
            const { min, gap } = best.lots[at];
            const stride = Math.max(1, Math.round(share * (up ? Math.min(gap, Math.max(min, gap / 4)) : gap)));
            const lots = best.lots.with(at, whole(costs, min + up * stride, gap + wider * stride));
            const key = JSON.stringify(lots);
            if (tried.has(key)) break;
            tried.add(key);
            const trial = this.#with(best, lots);
            if (missOf(trial) > missOf(best) || !(costOf(trial) < costOf(best))) break;
            best = trial;
          }
        }
      }
    }
    return best;
  }
}

/** Of one item's min and gap, each by these shares in turn. */
const MOVES = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
  [1, -1],
  [-1, 1],
];
const SHARES = [0.25, 0.1, 0.05];

/** The price at which set-ups leave some of the spare time over. */
function firstPrice(models: readonly ItemModel[]): number {
  const products = models.map(({ product }) => product);
  return priceForSetups(products, Math.max(0.02, 0.6 * (1 - loadOf(products))));
}

/** In whole items, within `maxStock`. */
function whole(costs: Costs, min: number, gap: number): Lots {
  const { product, lowest, widest } = costs.model;
  const width = Math.max(product.minOrder, Math.min(Math.round(gap), Math.floor(widest)));
  return { min: Math.max(lowest, Math.min(Math.round(min), Math.floor(costs.highestMin(width)))), gap: width };
}

/** The item's shortage over what its target allows. */
function excessOf({ costs, outcomes }: Trial, at: number): number {
  return shortShareOf(outcomes[at]) / costs[at].model.product.tolerance;
}

/** By how much the items' fill rates miss their targets, together. */
function missOf({ costs, outcomes }: Trial): number {
  return sumOf(costs.map(({ model }, at) => Math.max(0, shortShareOf(outcomes[at]) - model.product.tolerance)));
}

/** The reorder point that just meets the target, if the model's shortage stays in the same ratio to the simulation's. */
function minOnTarget(trial: Trial, at: number): number {
  const [costs, { min, gap }] = [trial.costs[at], trial.lots[at]];
  const short = (costs.meanOf(costs.short, min, gap) * (1 - SPARE)) / Math.max(0.2, excessOf(trial, at));
  return costs.minFor(short, gap, costs.cheapestMin(gap));
}
