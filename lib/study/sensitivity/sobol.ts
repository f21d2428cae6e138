// Sobol's indices by the estimators of Saltelli et al. (2010), table 2, rows (b) and (f). With f centred on its mean
// over A and B, V its variance there, and d = f(A with key k from B) − f(A):
//
//   first order = mean(f(B)·d) / V        total = mean(d²) / 2V
import { hash, permutation, toUnit } from '../../math/hashing.js';
import type { Interval, SobolIndices } from './types.js';

const RESAMPLES = 1000;
/**
 * The bootstrap resamples blocks. Past this many, blocks are dealt at random into this many groups, whose sums are
 * resampled: the estimates then spread just as widely, and the time no longer grows with the sweep.
 */
const MOST_GROUPS = 1024;
const [DEALING_KEY, RESAMPLING_KEY] = [0x51ab3c07, 0x7c159e21];

/** A group's sums are: blocks, Σ(a + b), Σ(a² + b²); then for each key Σd, Σb·d, Σd². */
const SHARED_SUMS = 3;
const SUMS_PER_KEY = 3;

/**
 * `values` holds blocks end to end: f(A), f(A with each key from B), f(B). A dropped block is NaN throughout. The
 * intervals are 95% percentile bootstrap intervals, and the same values always give the same ones.
 */
export function sobolIndices(values: Float64Array, keys: string[]): SobolIndices {
  const groups = groupSums(values, keys.length);
  const estimate = indicesFrom(sumOf(groups, (at) => at)) ?? new Float64Array(2 * keys.length);
  const resamples: Float64Array[] = [];
  for (let resample = 0; resample < RESAMPLES; resample++) {
    const key = hash(RESAMPLING_KEY, resample);
    const indices = indicesFrom(sumOf(groups, (at) => Math.floor(toUnit(hash(key, at)) * groups.length)));
    if (indices) resamples.push(indices);
  }
  const interval = (at: number): Interval => {
    const value = estimate[at];
    const sorted = Float64Array.from(resamples, (indices) => indices[at]).sort();
    const cut = Math.floor(0.025 * sorted.length);
    return {
      value,
      lower: Math.min(value, sorted[cut] ?? value),
      upper: Math.max(value, sorted.at(-1 - cut) ?? value),
    };
  };
  return {
    firstOrder: Object.fromEntries(keys.map((key, axis) => [key, interval(2 * axis)])),
    total: Object.fromEntries(keys.map((key, axis) => [key, interval(2 * axis + 1)])),
  };
}

function groupSums(values: Float64Array, keys: number): Float64Array[] {
  const size = keys + 2;
  let blocks = 0;
  for (let start = 0; start < values.length; start += size) if (!Number.isNaN(values[start])) blocks++;
  // Sums are taken about one of the values, so that a large mean costs no digits.
  const centre = values.find((value) => !Number.isNaN(value)) ?? 0;
  const groups = Array.from(
    { length: Math.min(blocks, MOST_GROUPS) },
    () => new Float64Array(SHARED_SUMS + SUMS_PER_KEY * keys),
  );
  const shuffled = permutation(blocks, DEALING_KEY);
  for (let start = 0, dealt = 0; start < values.length; start += size) {
    if (Number.isNaN(values[start])) continue;
    const sums = groups[shuffled(dealt++) % groups.length];
    const a = values[start] - centre;
    const b = values[start + size - 1] - centre;
    sums[0]++;
    sums[1] += a + b;
    sums[2] += a * a + b * b;
    for (let axis = 0, at = SHARED_SUMS; axis < keys; axis++, at += SUMS_PER_KEY) {
      const difference = values[start + 1 + axis] - values[start];
      sums[at] += difference;
      sums[at + 1] += b * difference;
      sums[at + 2] += difference * difference;
    }
  }
  return groups;
}

function sumOf(groups: Float64Array[], pick: (at: number) => number): Float64Array {
  const total = new Float64Array(groups[0].length);
  for (let at = 0; at < groups.length; at++) {
    const sums = groups[pick(at)];
    for (let k = 0; k < total.length; k++) total[k] += sums[k];
  }
  return total;
}

/** Each key's first-order and total index in turn; undefined where there is no variance to share out. */
function indicesFrom(sums: Float64Array): Float64Array | undefined {
  const blocks = sums[0];
  const mean = sums[1] / (2 * blocks);
  const variance = sums[2] / (2 * blocks) - mean * mean;
  if (!(variance > 1e-12 * mean * mean)) return undefined;
  const indices = new Float64Array((2 * (sums.length - SHARED_SUMS)) / SUMS_PER_KEY);
  for (let out = 0, at = SHARED_SUMS; at < sums.length; out += 2, at += SUMS_PER_KEY) {
    indices[out] = (sums[at + 1] - mean * sums[at]) / blocks / variance;
    indices[out + 1] = sums[at + 2] / (2 * blocks) / variance;
  }
  return indices;
}
