import { hash, streamKey } from '../../analysis/hashing.js';
import type { MorrisStep } from '../../analysis/sensitivity/morris.js';
import type { Study } from '../study.js';

export const DEFAULT_LEVELS = 4;

/**
 * Morris's trajectories (1991). Each starts at a random point of a lattice, and moves every key once, in random order,
 * by half the levels: up from the lower half, and down from the upper. So every level is equally likely throughout.
 */
export function morrisTrajectories({ axes, seed, levels = DEFAULT_LEVELS }: Study): {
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

  return {
    shareAt(axis, index) {
      draw(Math.floor(index / (axes.length + 1)));
      const moved = index % (axes.length + 1) >= order[axis];
      return (starts[axis] + (moved ? jump(axis) : 0)) / (levels - 1);
    },
    stepOf(axis, trajectory) {
      draw(trajectory);
      return { position: order[axis], change: jump(axis) / (levels - 1) };
    },
  };
}
