import type { OutputSummary } from './types.js';

/** The solver's default tolerance. An output that moves by less than this share of itself is constant. */
const RESOLUTION = 1e-6;

/** One output over a sweep's rows, with NaN for each scenario that is left out. */
export interface Sample extends Pick<OutputSummary, 'scenarios' | 'spread' | 'constant'> {
  values: Float64Array;
}

/**
 * Leaves out, in place, every block that has a NaN. An output that moves by no more than `RESOLUTION` of its size is
 * made exactly constant: what is left is the solver's error, and sharing that out would rank noise.
 */
export function sampleOf(values: Float64Array, blockSize: number): Sample {
  let [scenarios, sum, least, greatest] = [0, 0, Infinity, -Infinity];
  for (let start = 0; start < values.length; start += blockSize) {
    let blockSum = 0;
    for (let index = start; index < start + blockSize; index++) blockSum += values[index];
    if (Number.isNaN(blockSum)) {
      values.fill(Number.NaN, start, start + blockSize);
      continue;
    }
    scenarios += blockSize;
    sum += blockSum;
    for (let index = start; index < start + blockSize; index++) {
      least = Math.min(least, values[index]);
      greatest = Math.max(greatest, values[index]);
    }
  }
  if (scenarios === 0) return { values, scenarios, spread: null, constant: false };
  const mean = Math.min(greatest, Math.max(least, sum / scenarios));
  const constant = scenarios > 1 && greatest - least <= RESOLUTION * Math.abs(mean);
  if (constant)
    for (let index = 0; index < values.length; index++) if (!Number.isNaN(values[index])) values[index] = mean;
  return { values, scenarios, spread: { mean, least, greatest }, constant };
}
