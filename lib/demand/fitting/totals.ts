// A week's or a month's total is many orders that the log does not show. Each total is cut into orders of one size and
// a remainder, so that the stream has the totals' mean and variance. For a compound renewal stream with sizes S and gaps
// of a given CV, the variance of a long period's demand over its mean is E[S²]/E[S] + (CV² − 1) E[S] (Cox, Renewal Theory).
import { sumOf } from '../../math/sums.js';
import { roundedCv } from './dispersion.js';

export interface Cut {
  size: number;
  arrivalCv: number;
}

/** With fewer totals, a small variance may be luck, and demand is taken to vary at least as a Poisson stream does. */
const LEAST_TOTALS = 8;
/** Finer orders change no rule, and only make a replay slow. */
const MOST_ORDERS_A_DAY = 100;

/** From an item's totals, of which one at least is above 0, and the working days of each. */
export function cutOf(totals: Float64Array, lengths: ArrayLike<number>): Cut {
  const quantity = sumOf(totals);
  const rate = quantity / sumOf(lengths);
  const measured = totals.length < 2 ? 0 : varianceOf(totals, lengths, rate);
  const dispersion = Math.max(measured / rate, totals.length < LEAST_TOTALS ? 1 : 0);
  const squaresAt = (size: number): number => {
    let sum = 0;
    for (let at = 0; at < totals.length; at++) {
      const cut = totals[at] < size ? 0 : Math.floor(totals[at] / size) * size;
      sum += cut * size + (totals[at] - cut) * (totals[at] - cut);
    }
    return sum / quantity;
  };
  let largest = 0;
  for (let at = 0; at < totals.length; at++) if (totals[at] > largest) largest = totals[at];
  // The largest size that leaves no more than the variance to be explained. The gaps between orders explain the rest.
  let [size, above] = [Math.ceil(rate / MOST_ORDERS_A_DAY), Math.ceil(largest) + 1];
  while (above - size > 1) {
    const middle = Math.floor((size + above) / 2);
    if (squaresAt(middle) <= dispersion) size = middle;
    else above = middle;
  }
  let orders = 0;
  for (let at = 0; at < totals.length; at++) orders += Math.ceil(totals[at] / size);
  return { size, arrivalCv: roundedCv(1 + ((dispersion - squaresAt(size)) * orders) / quantity) };
}

/** Of a working day's demand. Successive differences (von Neumann, 1941) keep a trend or a season out of it. */
function varianceOf(totals: Float64Array, lengths: ArrayLike<number>, rate: number): number {
  let plain = 0;
  let successive = 0;
  for (let at = 0, before = 0; at < totals.length; at++) {
    const value = (totals[at] - rate * lengths[at]) / Math.sqrt(lengths[at]);
    plain += value * value;
    if (at > 0) successive += ((value - before) * (value - before)) / 2;
    before = value;
  }
  return Math.min(plain, successive) / (totals.length - 1);
}
