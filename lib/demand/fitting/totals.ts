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
  const measured =
    totals.length < 2 ? 0 : varianceOf(totals.map((sum, at) => (sum - rate * lengths[at]) / Math.sqrt(lengths[at])));
  const dispersion = Math.max(measured / rate, totals.length < LEAST_TOTALS ? 1 : 0);
  const squaresAt = (size: number): number =>
    totals.reduce((sum, total) => sum + Math.floor(total / size) * size ** 2 + (total % size) ** 2, 0) / quantity;
  // The largest size that leaves no more than the variance to be explained. The gaps between orders explain the rest.
  let [size, above] = [Math.ceil(rate / MOST_ORDERS_A_DAY), Math.ceil(Math.max(...totals)) + 1];
  while (above - size > 1) {
    const middle = Math.floor((size + above) / 2);
    if (squaresAt(middle) <= dispersion) size = middle;
    else above = middle;
  }
  const orders = totals.reduce((sum, total) => sum + Math.ceil(total / size), 0);
  return { size, arrivalCv: roundedCv(1 + ((dispersion - squaresAt(size)) * orders) / quantity) };
}

/** Of values with a mean of 0. Successive differences (von Neumann, 1941) keep a trend or a season out of it. */
function varianceOf(values: Float64Array): number {
  const plain = values.reduce((sum, value) => sum + value ** 2, 0);
  const successive = values.subarray(1).reduce((sum, value, at) => sum + (value - values[at]) ** 2, 0) / 2;
  return Math.min(plain, successive) / (values.length - 1);
}
