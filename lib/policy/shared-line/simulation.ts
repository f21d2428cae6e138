// The line on its items' sample demand, step by step as `replay` has it. A search runs it a hundred times, so it keeps
// its state in flat arrays, and knows nothing of single orders.

import { hash, toUnit } from '../../math/hashing.js';
import { normalQuantile } from '../../math/normal.js';
import { leadTimeAt, runTime, stepsIn } from '../../supply/supply.js';
import type { Product } from './model/line.js';
import type { Sample } from './model/sample.js';

/** Says what a free line should make next. */
export interface Dispatcher {
  /**
   * The item whose lot should start now, or -1 to wait for the next step. `begin` is the share of the step that is gone, and
   * `started` has the step of each item's last lot: none starts twice in one.
   */
  next(positions: Float64Array, started: Int32Array, step: number, begin: number): number;
  /** That lot's quantity. */
  quantity: number;
}

/** One item's means for a step. */
export interface Outcome {
  demand: number;
  short: number;
  /** The mean of its square, which is large where a few large orders make up the shortage. */
  shortSquare: number;
  lost: number;
  held: number;
  owed: number;
  setups: number;
  /** The share of steps that end with no stock. */
  empty: number;
}

/** The share of the steps, at the start, that is not counted. */
const WARM_UP = 0.04;

export class Simulation {
  readonly #products: readonly Product[];
  readonly #steps: number;
  /** Step by step, and within a step item by item. */
  readonly #demand: Float64Array;

  constructor(products: readonly Product[], samples: readonly Sample[]) {
    const [count, { steps }] = [products.length, samples[0]];
    this.#products = products;
    this.#steps = steps;
    this.#demand = new Float64Array(count * steps);
    for (const [item, { sums }] of samples.entries()) {
      for (let step = 0; step < steps; step++) this.#demand[step * count + item] = sums[step + 1] - sums[step];
    }
  }

  /** From the given stock, with the line free and nothing on order. By default over the whole sample. */
  run(dispatcher: Dispatcher, opening: readonly number[], steps = this.#steps): Outcome[] {
    const [products, demand] = [this.#products, this.#demand];
    const count = products.length;
    const [stocks, positions] = [Float64Array.from(opening), Float64Array.from(opening)];
    const maxOwed = Float64Array.from(products, (product) => product.maxOwed);
    const sums = Array.from({ length: 8 }, () => new Float64Array(count));
    const [asked, short, squares, lost, held, owed, setups, empty] = sums;
    const coming: { item: number; quantity: number; due: number }[] = [];
    const warmUp = Math.floor(WARM_UP * steps);
    const started = new Int32Array(count).fill(-1);
    let free = 0;
    for (let step = 0; step < steps; step++) {
      if (step === warmUp) for (const sum of sums) sum.fill(0);
      while (free < step + 1) {
        const begin = Math.max(0, free - step);
        const item = dispatcher.next(positions, started, step, begin);
        if (item < 0) break;
        const { quantity } = dispatcher;
        const end = begin + runTime(products[item], quantity);
        const lot = { item, quantity, due: step + stepsIn(end + leadOf(products[item], item, step), 1) };
        let place = coming.push(lot) - 1;
        for (; place > 0 && coming[place - 1].due < lot.due; place--) coming[place] = coming[place - 1];
        coming[place] = lot;
        free = step + end;
        positions[item] += quantity;
        started[item] = step;
        setups[item]++;
      }
      while (coming.length > 0 && coming[coming.length - 1].due <= step) {
        const { item, quantity } = coming.pop() as (typeof coming)[number];
        stocks[item] += quantity;
      }
      for (let item = 0, at = step * count; item < count; item++, at++) {
        const wanted = demand[at];
        const stock = stocks[item];
        asked[item] += wanted;
        if (wanted < stock) {
          stocks[item] = stock - wanted;
          positions[item] -= wanted;
          held[item] += stock - wanted;
          continue;
        }
        const taken = Math.min(wanted, stock + maxOwed[item]);
        stocks[item] = stock - taken;
        positions[item] -= taken;
        const missed = stock > 0 ? wanted - stock : wanted;
        short[item] += missed;
        squares[item] += missed * missed;
        lost[item] += wanted - taken;
        owed[item] += taken - stock;
        empty[item]++;
      }
    }
    const counted = steps - warmUp;
    return products.map((_, item) => ({
      demand: asked[item] / counted,
      short: short[item] / counted,
      shortSquare: squares[item] / counted,
      lost: lost[item] / counted,
      held: held[item] / counted,
      owed: owed[item] / counted,
      setups: setups[item] / counted,
      empty: empty[item] / counted,
    }));
  }
}

function leadOf({ leadTime, member: { item, forecast } }: Product, at: number, step: number): number {
  if (item.supply.leadTimeSd === 0) return leadTime;
  return leadTimeAt(item.supply, normalQuantile(toUnit(hash(at, step)))) / forecast.stepDays;
}

/** What a step costs, as `costOf` has it, but for the unit cost of the demand, which no rule changes. */
export function costOfStep(product: Product, { held, owed, setups, lost }: Outcome): number {
  return product.holdingCost * held + product.waitingCost * owed + product.setupCost * setups + product.margin * lost;
}

/** The share of the demand that found no stock. */
export function shortShareOf({ short, demand }: Outcome): number {
  return demand > 0 ? short / demand : 0;
}
