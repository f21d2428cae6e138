// Over a time that holds many orders, the variance of their count over its mean tends to the squared CV of the gaps
// between them (Cox, Renewal Theory). Counts need no times of day, and nights and opening hours do not disturb them.
import { TELLING_Z, zOfVariance } from '../../math/normal.js';
import { meanOf } from '../../math/sums.js';
import { zeros } from '../../math/zeros.js';
import { LARGEST_CV } from '../../queue/model/scenario.js';

/** The solver takes any lower CV as this. */
const SMALLEST_CV = 0.25;
const ORDERS_PER_BLOCK = 2.5;
const LEAST_BLOCKS = 8;

/** Sums over blocks of `length` days, the last of which ends with the last day. */
export function blocksOf(daily: Float64Array, length: number): Float64Array {
  const blocks = zeros(Math.floor(daily.length / length));
  for (let block = 0, at = daily.length % length; block < blocks.length; block++) {
    for (const end = at + length; at < end; at++) blocks[block] += daily[at];
  }
  return blocks;
}

/**
 * The CV of the gaps between orders, from the orders on each working day. Each block is compared with the one before,
 * so that a trend does not pass for bursts; `weekdays` gives each day's weekday, so that a weekly rhythm does not.
 */
export function arrivalCvOf(daily: Float64Array, weekdays: ArrayLike<number>, week: number): number {
  const rate = meanOf(daily);
  const isDaily = rate >= ORDERS_PER_BLOCK;
  const blocks = isDaily ? daily.slice() : blocksOf(daily, week * Math.ceil(ORDERS_PER_BLOCK / (rate * week)));
  let freedom = blocks.length;
  if (isDaily && daily.length >= 3 * week) {
    const [sums, counts] = [zeros(7), zeros(7)];
    for (let at = 0; at < daily.length; at++) {
      sums[weekdays[at]] += daily[at];
      counts[weekdays[at]]++;
    }
    for (let at = 0; at < daily.length; at++) blocks[at] -= sums[weekdays[at]] / counts[weekdays[at]];
    freedom -= week - 1;
  }
  if (freedom < LEAST_BLOCKS) return 1;
  let squares = 0;
  for (let at = 1; at < blocks.length; at++) squares += (blocks[at] - blocks[at - 1]) ** 2;
  const mean = isDaily ? rate : meanOf(blocks);
  const dispersion = squares / (2 * (freedom - 1)) / mean;
  // Successive differences have about two thirds of the degrees of freedom.
  if (!(Math.abs(zOfVariance(dispersion, 2 / (9 * ((2 * freedom) / 3)))) > TELLING_Z)) return 1;
  // Even regular orders fall unevenly into short blocks. For Erlang gaps that adds (1 - CV⁴) / 4 to these variances.
  const squared = dispersion - Math.max(0, 1 - dispersion ** 2) / (4 * mean);
  return roundedCv(squared);
}

/** A CV that the solver takes, from its square. */
export function roundedCv(squared: number): number {
  return Math.round(100 * Math.min(LARGEST_CV, Math.sqrt(Math.max(SMALLEST_CV ** 2, squared)))) / 100;
}
