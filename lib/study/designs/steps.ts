import { toDigits } from '../../math/digits.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import type { Axis, ListAxis, StepsAxis } from '../study.js';

const MOST_REMEMBERED = 10_000;

export function lengthOf(axis: ListAxis | StepsAxis): number {
  return axis.kind === 'list' ? axis.values.length : axis.steps;
}

/** An axis's value at each position. Tidying a value is slow, and a grid comes back to the same few, so they are kept. */
export function valuesOf(axis: ListAxis | StepsAxis): (position: number) => Cell {
  if (axis.kind === 'list') return (position) => axis.values[position];
  const size = Math.min(axis.steps, MOST_REMEMBERED);
  const positions = new Float64Array(size).fill(-1);
  const values = new Float64Array(size);
  return (position) => {
    const slot = position % size;
    if (positions[slot] !== position) [positions[slot], values[slot]] = [position, stepValue(axis, position)];
    return values[slot];
  };
}

export function stepValue({ from, to, steps, log }: StepsAxis, position: number): number {
  if (position === 0 || position === steps - 1) return position === 0 ? from : to;
  const [before, after] = [(steps - 1 - position) / (steps - 1), position / (steps - 1)];
  if (!log) return tidy(before * from + after * to, Math.abs(before * from) + Math.abs(after * to));
  const value = from ** before * to ** after;
  return tidy(value, value * (1 + Math.abs(Math.log(from)) + Math.abs(Math.log(to))));
}

/** The short decimal that a value is, but for rounding in terms of size `scale`: 0.3 for 0.30000000000000004. */
export function tidy(value: number, scale = Math.abs(value)): number {
  const noise = 4 * Number.EPSILON * scale;
  if (Math.abs(value) <= noise) return 0;
  const short = toDigits(value, 12);
  return Math.abs(short - value) <= noise ? short : value;
}

/** A key of a grid or of a one-at-a-time design, and its values in order.  */
export interface Factor {
  key: string;
  length: number;
  valueAt(position: number): Cell;
}

export function factorsOf(axes: Axis[]): Factor[] {
  return (axes as (ListAxis | StepsAxis)[]).map((axis) => ({
    key: axis.key,
    length: lengthOf(axis),
    valueAt: valuesOf(axis),
  }));
}

export function sizeOfGrid(lengths: number[]): number {
  return lengths.reduce((product, length) => product * length, 1);
}

/** The last key moves fastest. */
export function stridesOf(lengths: number[]): number[] {
  return lengths.map((_, at) => sizeOfGrid(lengths.slice(at + 1)));
}

/** How many values each axis of a grid or one-at-a-time design has. */
export function lengthsOf(axes: Axis[]): number[] {
  return (axes as (ListAxis | StepsAxis)[]).map(lengthOf);
}
