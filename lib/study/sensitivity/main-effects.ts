import { type Factor, sizeOfGrid, stridesOf } from '../designs/steps.js';
import { type Sample, sampleOf } from './sample.js';
import type { ComparedValues, MainEffect, MainEffects } from './types.js';
import { wholeGrid } from './whole-grid.js';

const MOST_LEVELS = 200;
const MOST_NAMED = 6;

/**
 * The mean at each value of each key, and the share of the sum of squares that lies between those means. `indices` place
 * the sample's values in a grid with the last factor fastest. Where that has holes, the figures are those of a part that
 * has none, and a key that is left with one value has no figure. The sample's values may be overwritten.
 */
export function mainEffects(sample: Sample, indices: Uint32Array, factors: Factor[]): MainEffects {
  const lengths = factors.map(({ length }) => length);
  if (sample.scenarios === sizeOfGrid(lengths)) return { mainEffects: effectsOf(sample, factors) };
  const kept = wholeGrid(sample.values, indices, lengths);
  const part = sampleOf(valuesWithin(sample.values, indices, lengths, kept), 1);
  const narrowed = factors.map(({ key, valueAt }, axis) => ({
    key,
    length: kept[axis].length,
    valueAt: (position: number) => valueAt(kept[axis][position]),
  }));
  const cut = narrowed.filter(({ length }, axis) => length < lengths[axis]);
  const effects = effectsOf(part, narrowed);
  for (const { key, length } of cut) if (length === 1) delete effects[key];
  const values = Object.fromEntries(cut.map((factor) => [factor.key, comparedValues(factor)]));
  return { mainEffects: effects, compared: { scenarios: part.scenarios, values } };
}

/** Closes up, in place, the values whose cells are kept. They then make a grid of their own. */
function valuesWithin(values: Float64Array, indices: Uint32Array, lengths: number[], kept: number[][]): Float64Array {
  const strides = stridesOf(lengths);
  const isKept = lengths.map((length) => new Uint8Array(length));
  for (const [axis, positions] of kept.entries()) for (const position of positions) isKept[axis][position] = 1;
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    let axis = 0;
    while (axis < lengths.length && isKept[axis][Math.floor(indices[row] / strides[axis]) % lengths[axis]]) axis++;
    if (axis === lengths.length) values[count++] = values[row];
  }
  return values.subarray(0, count);
}

function comparedValues({ length, valueAt }: Factor): ComparedValues {
  const listed = length <= MOST_NAMED && Array.from({ length }, (_, position) => valueAt(position));
  return { count: length, first: valueAt(0), last: valueAt(length - 1), ...(listed && { listed }) };
}

function effectsOf({ values, spread }: Sample, factors: Factor[]): Record<string, MainEffect> {
  const mean = spread?.mean ?? 0;
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index] - mean) ** 2;
  const strides = stridesOf(factors.map(({ length }) => length));
  return Object.fromEntries(
    factors.map((factor, axis) => [factor.key, effectOf(values, factor, strides[axis], mean, squares)]),
  );
}

function effectOf(
  values: Float64Array,
  { length, valueAt }: Factor,
  stride: number,
  mean: number,
  squares: number,
): MainEffect {
  const levels: MainEffect['levels'] = [];
  const spacing = Math.max(1, (length - 1) / (MOST_LEVELS - 1));
  const count = values.length / length;
  let [between, least, greatest] = [0, Infinity, -Infinity];
  for (let position = 0; position < length; position++) {
    let sum = 0;
    for (let start = position * stride; start < values.length; start += stride * length) {
      for (let index = start; index < start + stride; index++) sum += values[index] - mean;
    }
    between += (sum * sum) / count;
    least = Math.min(least, sum / count);
    greatest = Math.max(greatest, sum / count);
    if (position === Math.round(levels.length * spacing)) {
      levels.push({ input: valueAt(position), mean: mean + sum / count });
    }
  }
  return { share: squares > 0 ? Math.min(1, between / squares) : 0, range: greatest - least, levels };
}
