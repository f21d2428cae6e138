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

import { zeros } from '../../math/zeros.js';
import { type Stretch, stretchOf } from './demand-in-a-time.js';
import { convolved, type Stream } from './demand-stream.js';

/** Past this, a slow line never gets any higher, and the sums would overflow. */
const ENDLESS = 1e100;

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
  /** By amount: the chance that at least so much is ordered while one pack is made. */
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
    for (let amount = 0, left = 1; amount < ordered.length; left -= ordered[amount++]) {
      this.#setback[amount] = Math.max(0, left);
    }
    const always = zeros(ordered.length).fill(1);
    this.time = this.termsOf({ resting: always, settingUp: always, running: always, perSetup: 0 });
  }

  termsOf(charge: Charge): Terms {
    const making = accrued(this.#making, charge.running);
    if (charge.perPack) addAtEnd(this.#making, charge.perPack, making);
    const climb = this.#climb(making);
    const start = accrued(this.#setup, charge.settingUp);
    const { ordered, largest: most } = this.#setup;
    const { sizes, largest, rate } = this.#resting;
    const [atOnce, waiting] = [zeros(climb.length), zeros(climb.length)];
    for (let level = 0, toBottom = 1; level < climb.length; toBottom -= sizes[level++]) {
      start[level] += charge.perSetup - ordered[0] * climb[level];
      start[level] -= convolved(ordered, climb, level, Math.min(most, level));
      atOnce[level] = climb[level] + start[level];
      const afterOrder = convolved(sizes, start, level, Math.min(largest, level - 1)) + toBottom * start[0];
      waiting[level] = charge.resting[level] / (rate * this.#pace) + afterOrder - start[level];
    }
    return { atOnce, waiting };
  }

  /** Each step up is one pack's making, and the steps back up from wherever the orders meanwhile left the stock. */
  #climb(perPack: Float64Array): Float64Array {
    const { ordered, largest } = this.#making;
    const [steps, climb] = [zeros(perPack.length), zeros(perPack.length)];
    const further = this.#setback.subarray(1);
    climb[1] = perPack[0];
    for (let level = 1; level + 1 < climb.length; level++) {
      if (!this.time && climb[level] > ENDLESS) this.highest = Math.min(level, this.highest);
      if (level < this.highest) {
        const again = convolved(further, steps, level, Math.min(largest, level - 1));
        steps[level] = (perPack[level] + again) / Math.max(ordered[0], 1 / ENDLESS);
      }
      climb[level + 1] = climb[level] + steps[level];
    }
    return climb;
  }
}

/** By the level at its start, adds what is due at the end of a stretch. */
function addAtEnd({ ordered, largest }: Stretch, due: Float64Array, totals: Float64Array): void {
  for (let level = 0, toBottom = 1; level < due.length; toBottom -= ordered[level++]) {
    const above =
      level > 0 ? ordered[0] * due[level] + convolved(ordered, due, level, Math.min(largest, level - 1)) : 0;
    totals[level] += above + toBottom * due[0];
  }
}

/** By the level at its start, what accrues during a stretch. */
function accrued({ mean, spent, largest }: Stretch, rates: Float64Array): Float64Array {
  const totals = zeros(rates.length);
  let even = 1;
  while (even < rates.length && rates[even] === rates[0]) even++;
  if (even === rates.length) return totals.fill(rates[0] * mean);
  totals[0] = mean * rates[0];
  for (let level = 1, atBottom = mean; level < rates.length; level++) {
    atBottom = level > largest + 1 ? 0 : Math.max(0, atBottom - spent[level - 1]);
    const above = spent[0] * rates[level] + convolved(spent, rates, level, Math.min(largest, level - 1));
    totals[level] = above + atBottom * rates[0];
  }
  return totals;
}
