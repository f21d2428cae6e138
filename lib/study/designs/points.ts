import { hash, permutation, streamKey, toUnit } from '../../math/hashing.js';
import { sumOf } from '../../math/sums.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { scenarioValue } from '../base.js';
import type { Axis, DesignName, DrawnAxis, ListAxis, Study } from '../study.js';
import { quantileOf } from './distributions.js';
import { morrisTrajectories } from './morris.js';
import { sobolCoordinate } from './sobol-sequence.js';
import { factorsOf, lengthsOf, sizeOfGrid, stridesOf, tidy } from './steps.js';

/** One varied key's value in the scenario with a given index. */
export type Coordinate = (index: number) => Cell;

type PlannedDesign = Exclude<DesignName, 'table'>;

/** The scenarios that an analysis needs together: A, each A with one key from B, and B; or a trajectory. */
export function blockSize(design: DesignName, keys: number): number {
  return design === 'sobol' ? keys + 2 : design === 'morris' ? keys + 1 : 1;
}

export function countScenarios(design: PlannedDesign, axes: Axis[], samples: number): number {
  if (design === 'grid') return sizeOfGrid(lengthsOf(axes));
  if (design === 'one-at-a-time') return lengthsOf(axes).reduce((sum, length) => sum + length, 1);
  return samples * blockSize(design, axes.length);
}

/** A coordinate for each axis. Each follows from the seed and the index alone, in constant memory. */
export function coordinatesOf(study: Study): Coordinate[] {
  return COORDINATES[study.design as PlannedDesign](study);
}

const COORDINATES: Record<PlannedDesign, (study: Study) => Coordinate[]> = {
  grid({ axes }) {
    const strides = stridesOf(lengthsOf(axes));
    return factorsOf(axes).map(
      ({ valueAt, length }, at) =>
        (index) =>
          valueAt(Math.floor(index / strides[at]) % length),
    );
  },

  /** The base comes first, then each key's values in turn. */
  'one-at-a-time'({ axes, base }) {
    return factorsOf(axes).map(({ key, length, valueAt }, at) => {
      const first = 1 + sumOf(lengthsOf(axes).slice(0, at));
      const atRest = scenarioValue(base, key);
      return (index) => (index >= first && index < first + length ? valueAt(index - first) : atRest);
    });
  },

  /** Each key has one draw in each of `samples` equally likely strata, in an order of its own. */
  'latin-hypercube'({ axes, samples, seed }) {
    return (axes as (ListAxis | DrawnAxis)[]).map((axis, at) => {
      const stratumOf = permutation(samples, streamKey(seed, 2 * at));
      const jitterKey = streamKey(seed, 2 * at + 1);
      const quantile = quantileOf(axis);
      return (index) => quantile((stratumOf(index) + toUnit(hash(jitterKey, index))) / samples);
    });
  },

  /** Saltelli's scheme. A block is A, then A with each key in turn from B, then B; A and B halve one Sobol point. */
  sobol({ axes, seed }) {
    const size = blockSize('sobol', axes.length);
    return (axes as (ListAxis | DrawnAxis)[]).map((axis, at) => {
      const [inA, inB] = [at, axes.length + at].map((dimension) =>
        sobolCoordinate(dimension, streamKey(seed, dimension)),
      );
      const quantile = quantileOf(axis);
      let [current, a, b]: [number, Cell, Cell] = [-1, null, null];
      return (index) => {
        const block = Math.floor(index / size);
        if (block !== current) [current, a, b] = [block, quantile(toUnit(inA(block))), quantile(toUnit(inB(block)))];
        const position = index - block * size;
        return position === at + 1 || position === size - 1 ? b : a;
      };
    });
  },

  morris(study) {
    const { shareAt } = morrisTrajectories(study);
    return (study.axes as (ListAxis | DrawnAxis)[]).map((axis, at) => {
      const quantile = quantileOf(axis);
      const known = new Map<number, Cell>();
      return (index) => {
        const share = shareAt(at, index);
        let value = known.get(share);
        if (value === undefined) {
          value = quantile(share);
          if (axis.kind === 'drawn') value = Math.min(axis.to, Math.max(axis.from, tidy(value as number)));
          known.set(share, value);
        }
        return value;
      };
    });
  },
};
