// The cheapest lots and reorder points of a whole line, under one way of choosing what to make next.
//   1. A few numbers say what the items mean to each other (`Tuning`). From them each item's model gives its rule, and
//      the simulation what the rules cost together. A compass search finds the best of them.
//   2. Each item's reorder point is then moved for as long as the simulation says that it pays, or its target needs it.

import { sumOf } from '../../math/sums.js';
import { runTime } from '../../supply/supply.js';
import type { Haste } from './lookahead.js';
import type { Congestion, Costs, ItemModel, Lots } from './model/item-model.js';
import { loadOf, stepDaysOf } from './model/line.js';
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

/** A rough simulation is enough to compare the line's total, though not to judge one item by. */
export type Simulate = (trial: Omit<Trial, 'outcomes'>, isRough?: boolean) => Outcome[];

/** The compass search's strides, on a scale that is even near 0 and logarithmic far from it. */
const STRIDES = [0.8, 0.4];
const MOST_MOVES = 8;
/** A gain of less than this share of the cost is the sample's luck. */
const LEAST_GAIN = 3e-4;
/** Up to so many items, each one's min and gap are also tried alone. */
const FEW_ITEMS = 4;
/** The rounds in which reorder points close in on their targets, and those in which they may only rise. */
const ROUNDS = { both: 10, rising: 12 };
/** A target is aimed at with this share of its tolerance to spare. */
const SPARE = 0.02;
/** A shortage of this share of what a target allows is near enough. */
const NEAR_TARGET = 0.9;
/** The lots that are made may be so many times those that min and max suggest. */
const MOST_STRETCH = 1.5;

/** The haste that suits targets, the share of the cost that it may add, and the working days of a round of lots from which it is needed. */
const SURGE = { haste: 3, dearer: 0.08, round: 10 };
/** See `likelyShortOf`. These were chosen on real orders, on lines of gifts and of food. */
const CAUTION = { from: 0.2, weight: 1.5, most: 0.7 };
const YEAR_DAYS = 260;

export class Search {
  readonly #models: readonly ItemModel[];
  readonly #simulate: Simulate;
  /** The size of each of those numbers at which it begins to matter. */
  readonly #units: Tuning;
  readonly #dropped: readonly number[];

  /** The `dropped` items are not made. */
  constructor(models: readonly ItemModel[], simulate: Simulate, dropped: readonly number[] = []) {
    this.#dropped = dropped;
    this.#models = models;
    this.#simulate = simulate;
    const price = firstPrice(models);
    let [stock, squares] = [0, 0];
    for (const model of models) {
      const lot = model.lotAt({ price, delay: 0 });
      stock += (model.product.holdingCost * lot) / 2;
      squares += ((model.sample.mean / lot) * runTime(model.product, lot) ** 2) / 2;
    }
    this.#units = {
      price: stock,
      delay: stock / squares / 3,
      wait: Math.max(0.5, squares / Math.max(1, loadOf(models.map(({ product }) => product)))),
      haste: 0.5,
      ownHaste: 0.5,
    };
  }

  /** Where a search begins if nothing better is known. */
  get start(): Tuning {
    return { ...this.#units, price: firstPrice(this.#models), haste: 1, ownHaste: 1 };
  }

  /** The rules that follow from a tuning as it is. */
  plain(tuning: Tuning): Trial {
    return this.#meetTargets(this.#inFull(this.#trialAt(tuning)));
  }

  cheapest(start: Tuning, keys: readonly (keyof Tuning)[]): Trial {
    let trial = this.#meetTargets(this.#moveMins(this.#inFull(this.#compass(start, keys))));
    if (this.#models.length > FEW_ITEMS) return trial;
    trial = this.#moveEach(trial, SHARES);
    const tuned = keys.includes('haste') ? this.#moveHaste(trial) : trial;
    return tuned === trial ? trial : this.#moveEach(tuned, SHARES.slice(-1));
  }

  /**
   * The price that a target puts on shortage is right for the long run. But a target is judged over months, in which calm
   * weeks cannot make up for a surge. So a line that takes weeks to go round its items cuts lots short more readily, if
   * the targets still hold and it costs little beside `cheapest`. Otherwise this is undefined.
   */
  readyForSurges(from: Trial, cheapest: Trial): Trial | undefined {
    const products = this.#models.map(({ product }) => product);
    const round = stepDaysOf(products) * sumOf(products.map((product, at) => runTime(product, from.lots[at].gap)));
    if (round < SURGE.round || products.every(({ tolerance }) => tolerance === 1)) return undefined;
    const tuning = { ...from.tuning, haste: Math.max(from.tuning.haste, SURGE.haste) };
    const trial = this.#meetTargets(this.#inFull({ ...from, tuning }), ROUNDS.both);
    const isCheap = costOf(trial) <= costOf(cheapest) + SURGE.dearer * Math.abs(costOf(cheapest));
    return isCheap && missOf(trial) <= missOf(cheapest) ? trial : undefined;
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
            if (!(cost < least - LEAST_GAIN * Math.abs(least)) || isStretched(trial, best)) break;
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
    const lots = costs.map((own, at) => {
      const { tolerance, maxOwed, margin, shortagePrice } = own.model.product;
      const { min, gap } = own.best(tolerance);
      const isIdle =
        tolerance === 1 && maxOwed === 0 && own.totalOf(min, gap) >= (margin + shortagePrice) * own.model.sample.mean;
      return isIdle || this.#dropped.includes(at) ? { min: -1, gap: 0 } : whole(own, min, gap);
    });
    return { tuning, costs, lots, outcomes: this.#simulate({ tuning, costs, lots }, true) };
  }

  #inFull(trial: Trial): Trial {
    return { ...trial, outcomes: this.#simulate(trial) };
  }

  #with(trial: Trial, lots: Lots[]): Trial {
    const isSame = lots.every(({ min, gap }, at) => min === trial.lots[at].min && gap === trial.lots[at].gap);
    return isSame ? trial : this.#inFull({ ...trial, lots });
  }

  /** What the line would cost once each reorder point has been moved to just meet its target. */
  #settledCost(trial: Trial): number {
    return sumOf(
      trial.costs.map((costs, at) => {
        const [own, { min, gap }] = [ownCost(trial, at), trial.lots[at]];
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
      (_, at) => tries.reduce((best, other) => (ownCost(other, at) < ownCost(best, at) ? other : best), trial).lots[at],
    );
    const moved = this.#with(trial, lots);
    return this.#settledCost(moved) < this.#settledCost(trial) ? moved : trial;
  }

  /** The items' fill rates depend on each other, so surplus stock is given up by halves, and the best round is kept. */
  #meetTargets(from: Trial, firstRound = 0): Trial {
    let [trial, best] = [from, from];
    for (let round = firstRound; round < ROUNDS.both + ROUNDS.rising; round++) {
      const isRising = round >= ROUNDS.both;
      if (isRising && missOf(best) === 0) break;
      const lots = trial.lots.map(({ min, gap }, at) => {
        const [costs, excess] = [trial.costs[at], excessOf(trial, at)];
        if (costs.model.product.tolerance === 1 || (excess <= 1 && (isRising || excess > NEAR_TARGET)))
          return { min, gap };
        const moved = minOnTarget(trial, at);
        const least = min + Math.ceil(0.003 * (min + gap) * 1.6 ** Math.max(0, round - ROUNDS.both));
        return whole(
          costs,
          excess > 1 ? Math.max(Math.ceil(moved), least) : Math.floor(min + 0.6 * (moved - min) + 0.3),
          gap,
        );
      });
      const next = this.#with(trial, lots);
      if (next === trial && missOf(trial) === 0) break;
      trial = next;
      if (isBetter(trial, best)) best = trial;
    }
    return best;
  }

  /** With the lots as they are. */
  #moveHaste(from: Trial): Trial {
    let best = from;
    for (const key of ['haste', 'ownHaste', 'wait'] as const) {
      for (const factor of [1.6, 1 / 1.6]) {
        for (let move = 0; move < MOST_MOVES; move++) {
          const tuning = { ...best.tuning, [key]: factor * best.tuning[key] };
          const trial = this.#inFull({ ...best, tuning, costs: this.#models.map((model) => model.under(tuning)) });
          if (!isBetter(trial, best)) break;
          best = trial;
        }
      }
    }
    return best;
  }

  #moveEach(from: Trial, shares: number[]): Trial {
    const tried = new Set<string>();
    let best = from;
    const all = [...from.lots.keys()];
    for (const share of shares) {
      for (const some of [all, ...all.map((at) => [at])]) {
        for (const [up, wider] of MOVES) {
          for (let move = 0; move < MOST_MOVES; move++) {
            const lots = best.lots.map(({ min, gap }, at) => {
              const stride = Math.max(1, Math.round(share * (up ? Math.min(gap, Math.max(min, gap / 4)) : gap)));
              return gap > 0 && some.includes(at)
                ? whole(from.costs[at], min + up * stride, gap + wider * stride)
                : { min, gap };
            });
            const key = JSON.stringify(lots);
            if (tried.has(key)) break;
            tried.add(key);
            const trial = this.#with(best, lots);
            if (!isBetter(trial, best) || isStretched(trial, best)) break;
            best = trial;
          }
        }
      }
    }
    return best;
  }
}

/** Of the min and the gap of all items, or of one, each by these shares in turn. */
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
function excessOf(trial: Trial, at: number): number {
  return likelyShortOf(trial, at) / trial.costs[at].model.product.tolerance;
}

/** By how much the items' fill rates miss their targets, together. */
function missOf(trial: Trial): number {
  return sumOf(
    trial.costs.map(({ model: { product } }, at) =>
      product.tolerance < 1 ? Math.max(0, likelyShortOf(trial, at) - product.tolerance) : 0,
    ),
  );
}

/** The reorder point that just meets the target, if the model's shortage stays in the same ratio to the simulation's. */
function minOnTarget(trial: Trial, at: number): number {
  const [costs, { min, gap }] = [trial.costs[at], trial.lots[at]];
  const short = (costs.meanOf(costs.short, min, gap) * (1 - SPARE)) / Math.max(0.2, excessOf(trial, at));
  return costs.minFor(short, gap, costs.cheapestMin(gap));
}

function ownCost({ costs, outcomes }: Trial, at: number): number {
  const { product } = costs[at].model;
  return costOfStep(product, outcomes[at]) + product.shortagePrice * outcomes[at].short;
}

function costOf(trial: Trial): number {
  return sumOf(trial.lots.map((_, at) => ownCost(trial, at)));
}

/** The cheaper of two that meet the targets. Where those are out of reach, more is spent only to come clearly nearer. */
export function isBetter(trial: Trial, other: Trial): boolean {
  const [miss, otherMiss] = [missOf(trial), missOf(other)];
  if (miss > otherMiss) return false;
  return miss < 0.98 * otherMiss || costOf(trial) < costOf(other);
}

/**
 * A line that is always behind makes long runs even with a `max` just above `min`, since the stock falls far below `min`
 * before its turn. An ERP that raises an order at once would flood the line with small lots, so no move may rely on that.
 */
function isStretched(trial: Trial, from: Trial): boolean {
  const stretchOf = ({ costs, lots, outcomes }: Trial): number => {
    const planned = outcomes.map(({ demand, lost }, at) =>
      lots[at].gap > 0 && demand > 0 ? (1 - lost / demand) / costs[at].cycleOf(lots[at].gap) : 0,
    );
    return sumOf(planned) / sumOf(outcomes.map(({ setups }) => setups));
  };
  return stretchOf(trial) > Math.max(MOST_STRETCH, stretchOf(from));
}

/**
 * Where a year's shortage hangs on a few large orders, a year's log says little about them, and a rule that just meets its
 * target on the forecast misses it in practice. So the shortage is raised with the relative variance of a year's.
 */
function likelyShortOf({ costs, outcomes }: Trial, at: number): number {
  const { short, shortSquare } = outcomes[at];
  const steps = YEAR_DAYS / costs[at].model.product.member.forecast.stepDays;
  const variance = short > 0 ? (shortSquare / short ** 2 - 1) / steps : 0;
  return (
    shortShareOf(outcomes[at]) * (1 + Math.min(CAUTION.most, CAUTION.weight * Math.max(0, variance - CAUTION.from)))
  );
}
