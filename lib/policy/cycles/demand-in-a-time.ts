// What is ordered during a random time, such as a set-up. The time is a mixture of Erlang laws, the same as the solver's
// phases make. The count of orders is then negative binomial, and Panjer's recursion gives the law of their sum.

import { recurred } from '../../math/kernel/convolution.js';
import { sumOf } from '../../math/sums.js';
import { zeros } from '../../math/zeros.js';
import type { Stream } from './demand-stream.js';

/** A time that is steadier than this is as good as fixed. Phases cost nothing here, so the solver's limit does not hold. */
const STEADIEST_CV = 1e-3;
/** Chances below this are dropped, which shortens every sum that they enter. */
const NEGLIGIBLE = 1e-15;

export interface Stretch {
  mean: number;
  /** By amount: the chance that so much is ordered in all. */
  ordered: Float64Array;
  /** By amount: the mean time for which so much has been ordered so far. */
  spent: Float64Array;
  /** The largest amount that counts in either. */
  largest: number;
}

/** `pace` multiplies the stream's rate. */
export function stretchOf(stream: Stream, pace: number, mean: number, cv: number): Stretch {
  const { sizes, largest } = stream;
  const { length } = sizes;
  const rate = stream.rate * pace;
  const ordered = zeros(length);
  const start = zeros(length);
  let anyOrder = 0;
  for (const { chance, phases, speed } of erlangsOf(Math.max(cv, STEADIEST_CV))) {
    const odds = (rate * mean) / speed;
    const next = odds / (1 + odds);
    start[0] = Math.exp(-phases * Math.log1p(odds));
    anyOrder -= chance * Math.expm1(-phases * Math.log1p(odds));
    const sums = recurred(sizes, largest, start, next, next * (phases - 1));
    for (let sum = 0; sum < length; sum++) ordered[sum] += chance * sums[sum];
  }
  // Each amount is left as often as it is reached, by an order or by the end of the time.
  let last = 0;
  for (let sum = 0; sum < length; sum++) {
    start[sum] = (sum === 0 ? anyOrder : -ordered[sum]) / rate;
    if (ordered[sum] > NEGLIGIBLE * anyOrder) last = sum;
  }
  const spent = recurred(sizes, largest, start);
  for (let sum = 0; sum < length; sum++) if (spent[sum] < 0) spent[sum] = 0;
  const isWithin = sumOf(ordered) > 1 - 1e-9;
  return { mean, ordered, spent, largest: isWithin ? last : length - 1 };
}

/** For a mean of 1. */
function erlangsOf(cv: number): { chance: number; phases: number; speed: number }[] {
  const square = cv * cv;
  if (cv >= 1) {
    const likelier = (1 + Math.sqrt((square - 1) / (square + 1))) / 2;
    if (cv === 1) return [{ chance: 1, phases: 1, speed: 1 }];
    return [likelier, 1 - likelier].map((chance) => ({ chance, phases: 1, speed: 2 * chance }));
  }
  const phases = Math.ceil(1 / square - 1e-9);
  // With so many phases, one more or less makes no difference.
  if (phases > 400) return [{ chance: 1, phases, speed: phases }];
  const root = Math.sqrt(Math.max(0, phases * (1 + square) - phases * phases * square));
  const early = Math.max(0, (phases * square - root) / (1 + square));
  return [
    { chance: early, phases: phases - 1, speed: phases - early },
    { chance: 1 - early, phases, speed: phases - early },
  ].filter(({ chance }) => chance > 1e-12);
}
