// A line that ships from stock goes round one cycle under a min/max rule: it rests from `max` until the stock is `min`
// or less, is set up, and runs back to `max`. A long-run average is the mean total of a cycle over its mean length.
//
// Stock rises one level at a time, so the total of a run from y to S is climb(S) − climb(y), whatever the rule. With
// start(x) for the set-up from x, less the climb to where it ends, a rule that starts at once has the total
// climb(S) + start(S). Lowering `min` past a level j changes only the cycles that come to rest exactly on j:
//
//   total(s, S) = climb(S) + start(S) + Σ visits(S − j)·waiting(j), for j from s + 1 to S,
//
// where waiting(j) is what it adds to rest at j for one more order. So all the rules on L levels take O(L²) together.

import { convolved, recurred } from '../../math/kernel/convolution.js';
import { zeros } from '../../math/zeros.js';
import { type Stretch, stretchOf } from './demand-in-a-time.js';
import type { Stream } from './demand-stream.js';

/** Past this, a slow line never gets any higher, and the sums would overflow. */
const ENDLESS = 1e100;
/** Weights that lack less than this share of their total lack it by rounding. */
const ROUNDING = 1e-9;

/** Level 0 is the lowest that the stock can be: what cannot be taken from there is lost. */
export interface Line {
  /** The orders that a resting line sees, and those during a set-up or a run. They differ only for regular orders. */
  resting: Stream;
  working: Stream;
  setup: { mean: number; cv: number };
  /** The time to make one pack. */
  making: { mean: number; cv: number };
}

/** Something that accrues, by level and per unit time. */
export interface Charge {
  resting: Float64Array;
  settingUp: Float64Array;
  running: Float64Array;
  perSetup: number;
  /** For each pack, by the level just before it is finished. */
  perPack?: Float64Array;
}

/** By level, the terms of the sum above: climb + start, and waiting. */
export interface Terms {
  atOnce: Float64Array;
  waiting: Float64Array;
}

export class Cycle {
  readonly time: Terms;
  readonly #resting: Stream;
  readonly #pace: number;
  readonly #setup: Stretch;
  readonly #making: Stretch;
  /** By amount: the chance that more than so much is ordered while one pack is made. */
  readonly #setback: Float64Array;
  /** The level that a slow line never gets past. No rule may stop above it. */
  highest = Number.POSITIVE_INFINITY;

  /** `pace` multiplies the rate of orders. */
  constructor({ resting, working, setup, making }: Line, pace: number) {
    this.#resting = resting;
    this.#pace = pace;
    this.#setup = stretchOf(working, pace, setup.mean, setup.cv);
    this.#making = stretchOf(working, pace, making.mean, making.cv);
    const { ordered } = this.#making;
    this.#setback = zeros(ordered.length);
    for (let amount = 0, left = 1; amount < ordered.length; amount++) {
      left -= ordered[amount];
      this.#setback[amount] = Math.max(0, left);
    }
    const always = zeros(ordered.length).fill(1);
    this.time = this.termsOf({ resting: always, settingUp: always, running: always, perSetup: 0 });
  }

  termsOf(charge: Charge): Terms {
    const making = accrued(this.#making, charge.running);
    if (charge.perPack) {
      const due = afterTaking(this.#making.ordered, this.#making.largest, 1, charge.perPack);
      for (let level = 0; level < due.length; level++) making[level] += due[level];
    }
    const climb = this.#climb(making);
    const start = accrued(this.#setup, charge.settingUp);
    const atOnce = convolved(this.#setup.ordered, this.#setup.largest, climb);
    for (let level = 0; level < climb.length; level++) {
      start[level] += charge.perSetup - atOnce[level];
      atOnce[level] = climb[level] + start[level];
    }
    const { sizes, largest, rate } = this.#resting;
    const waiting = afterTaking(sizes, largest, 1, start);
    const gap = 1 / (rate * this.#pace);
    for (let level = 0; level < climb.length; level++) waiting[level] += charge.resting[level] * gap - start[level];
    return { atOnce, waiting };
  }

  /** Each step up is one pack's making, and the steps back up from wherever the orders meanwhile left the stock. It uses up `perPack`. */
  #climb(perPack: Float64Array): Float64Array {
    const { ordered, largest } = this.#making;
    const tries = 1 / Math.max(ordered[0], 1 / ENDLESS);
    const first = perPack[0];
    perPack[0] = 0;
    for (let level = 1; level < perPack.length; level++) perPack[level] *= tries;
    const climb = recurred(this.#setback, largest, perPack, tries);
    climb[0] = first;
    for (let level = 0, sum = 0; level < climb.length; level++) {
      if (!this.time && level > 0 && sum > ENDLESS) this.highest = Math.min(level, this.highest);
      const step = level < this.highest ? climb[level] : 0;
      climb[level] = sum;
      sum += step;
    }
    return climb;
  }
}

/** By level: the weighted sum of `values` once each amount has been taken, down to level 0 at most. All weights add up to `total`. */
function afterTaking(weights: Float64Array, largest: number, total: number, values: Float64Array): Float64Array {
  const sums = convolved(weights, largest, values);
  for (let level = 0, beyond = total; level < sums.length; level++) {
    beyond -= weights[level];
    if (level >= largest && beyond < ROUNDING * total) break;
    if (beyond > 0) sums[level] += beyond * values[0];
  }
  return sums;
}

/** By the level at its start, what accrues during a stretch. */
function accrued({ mean, spent, largest }: Stretch, rates: Float64Array): Float64Array {
  let even = 1;
  while (even < rates.length && rates[even] === rates[0]) even++;
  return even === rates.length ? zeros(even).fill(rates[0] * mean) : afterTaking(spent, largest, mean, rates);
}
