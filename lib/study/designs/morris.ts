import { hash, streamKey } from '../../math/hashing.js';
import type { Axis, DrawnAxis, ListAxis, Study } from '../study.js';
import { quantileOf } from './distributions.js';

export const DEFAULT_LEVELS = 4;

/**
 * Morris's trajectories (1991). Each starts at a random point of a lattice, and moves every key once, in random order,
 * by half the levels: up from the lower half, and down from the upper. So every level is equally likely throughout.
 * The levels of a peaked distribution are the middles of equally likely strata, since its ends may be next to impossible.
 */
export function morrisTrajectories({ axes, seed, strata, levels = DEFAULT_LEVELS }: Study): {
  /** The share of an axis's distribution below its value in a scenario. */
  shareAt(axis: number, index: number): number;
  stepOf(axis: number, trajectory: number): MorrisStep;
} {
  const startKeys = axes.map((_, axis) => streamKey(seed, 2 * axis));
  const orderKeys = axes.map((_, axis) => streamKey(seed, 2 * axis + 1));
  const starts = new Int32Array(axes.length);
  const order = new Int32Array(axes.length);
  let current = -1;

  const draw = (trajectory: number): void => {
    if (trajectory === current) return;
    current = trajectory;
    for (let axis = 0; axis < axes.length; axis++) {
      starts[axis] = hash(startKeys[axis], trajectory) % levels;
      const other = hash(orderKeys[axis], trajectory) % (axis + 1);
      order[axis] = order[other];
      order[other] = axis + 1;
    }
  };
  const jump = (axis: number): number => (starts[axis] < levels / 2 ? levels / 2 : -levels / 2);
  const shareOf = (axis: number, level: number): number =>
    strata && isPeaked(axes[axis]) ? (level + 0.5) / levels : level / (levels - 1);
  const scales = (axes as (ListAxis | DrawnAxis)[]).map(scaleOf);

  return {
    shareAt(axis, index) {
      draw(Math.floor(index / (axes.length + 1)));
      const moved = index % (axes.length + 1) >= order[axis];
      return shareOf(axis, starts[axis] + (moved ? jump(axis) : 0));
    },
    stepOf(axis, trajectory) {
      draw(trajectory);
      const placeOf = (level: number): number => scales[axis](shareOf(axis, level));
      return { position: order[axis], change: placeOf(starts[axis] + jump(axis)) - placeOf(starts[axis]) };
    },
  };
}

export function isPeaked(axis: Axis): boolean {
  return axis.kind === 'drawn' && (axis.distribution === 'triangular' || axis.distribution === 'truncated-normal');
}

/**
 * Where the value for a share lies, in units of the axis's range. A list and a whole number land beside the share
 * that was asked for, so a step is measured between the values that were solved.
 */
function scaleOf(axis: ListAxis | DrawnAxis): (share: number) => number {
  const quantile = quantileOf(axis);
  if (axis.kind === 'list') {
    const words = [...new Set(axis.values.filter((value) => typeof value !== 'number'))];
    const numberOf = (value: unknown): number => (typeof value === 'number' ? value : words.indexOf(value as string));
    const numbers = Float64Array.from(axis.values, numberOf).sort();
    const width = numbers[numbers.length - 1] - numbers[0];
    return (share) => (numberOf(quantile(share)) - numbers[0]) / (width || 1);
  }
  const { from, to } = axis;
  const valueAt = (share: number): number => quantile(share) as number;
  if (isPeaked(axis)) {
    // The range that counts is that of the uniform distribution with the same quartiles, not the unlikely ends.
    const unrounded = quantileOf(axis.whole ? { ...axis, whole: false, from: from - 0.5, to: to + 0.5 } : axis);
    const width = 2 * ((unrounded(0.75) as number) - (unrounded(0.25) as number));
    return (share) => valueAt(share) / (width || 1);
  }
  if (!axis.whole) return (share) => share;
  const warp = axis.distribution === 'log-uniform' ? Math.log : (value: number): number => value;
  return (share) => (warp(valueAt(share)) - warp(from)) / (warp(to) - warp(from) || 1);
}

/** Where in a trajectory a key moves, from 1, and by what share of its range: 0 if it lands on the same value. */
export interface MorrisStep {
  position: number;
  change: number;
}
