// Whether demand is steady. The tests work on the square roots of weekly sums, which have about the same variance at any
// level, and take that variance from the data, so that bursts and uneven order sizes do not pass for a change.
import { meanOf } from '../../math/sums.js';
import { zeros } from '../../math/zeros.js';
import { blocksOf } from './dispersion.js';

export type Change =
  /** Means per working day, in the first and the last third. */
  | { kind: 'trend'; early: number; late: number }
  /** The busiest stretch, from its first day, and the means per working day in it and in the quietest. */
  | { kind: 'season'; peakDay: number; peakDays: number; peak: number; trough: number };

/** A normal deviate that chance passes about once in 500 times, on either side. */
const LEAST_Z = 3.1;
/** A smaller change, however sure, hardly moves a rule. */
const LEAST_RATIO = 1.25;
const LEAST_SWING = 1.6;
const LEAST_BLOCKS = 8;
const MONTH_BLOCKS = 4;

export function changeOf(daily: Float64Array, week: number): Change | undefined {
  const length = daily.length >= LEAST_BLOCKS * week ? week : 1;
  const roots = blocksOf(daily, length);
  const count = roots.length;
  if (count < LEAST_BLOCKS) return undefined;
  for (let at = 0; at < count; at++) roots[at] = Math.sqrt(roots[at]);
  const mean = meanOf(roots);
  const middle = (count - 1) / 2;
  const spread = (count * (count * count - 1)) / 12;
  let slope = 0;
  for (let at = 0; at < count; at++) slope += ((at - middle) * roots[at]) / spread;
  const residuals = zeros(count);
  let squares = 0;
  for (let at = 0; at < count; at++) {
    residuals[at] = roots[at] - mean - slope * (at - middle);
    squares += residuals[at] ** 2;
  }

  // Student's t for the slope, turned into a normal deviate by Wallace's approximation.
  const t2 = (slope ** 2 * spread * (count - 2)) / Math.max(squares, 1e-12);
  const deviate = Math.sqrt((count - 2.5) * Math.log1p(t2 / (count - 2)));
  const third = length * Math.floor(count / 3);
  const [early, late] = [meanOf(daily.subarray(0, third)), meanOf(daily.subarray(-third))];
  const isLarge = slope > 0 ? late > LEAST_RATIO * early : early > LEAST_RATIO * late;
  if (deviate > LEAST_Z && isLarge) return { kind: 'trend', early, late };

  // Do the months differ by more than the weeks within them? Fisher's F, by Paulson's approximation.
  const months = blocksOf(residuals, MONTH_BLOCKS);
  if (length === 1 || months.length < 4) return undefined;
  const between = months.reduce((sum, total) => sum + total ** 2 / MONTH_BLOCKS, 0);
  const [above, below] = [months.length - 2, count - months.length];
  const root = Math.cbrt(between / above / (Math.max(squares - between, 1e-12) / below));
  const [a, b] = [2 / (9 * above), 2 / (9 * below)];
  if (!(((1 - b) * root - (1 - a)) / Math.sqrt(a + b * root ** 2) > LEAST_Z)) return undefined;
  const peakDays = MONTH_BLOCKS * week;
  const levels = blocksOf(daily, peakDays).map((sum) => sum / peakDays);
  const [peak, trough] = [Math.max(...levels), Math.min(...levels)];
  const peakDay = (daily.length % peakDays) + peakDays * levels.indexOf(peak);
  return peak > LEAST_SWING * trough ? { kind: 'season', peakDay, peakDays, peak, trough } : undefined;
}
