import { lengthOf, valuesOf } from '../../../study/designs/steps.js';
import type { ListAxis, StepsAxis } from '../../../study/study.js';
import type { Cell } from '../../../vocabulary/keys/cells.js';
import type { Axis } from './types.js';

/** An axis, and the way from a scenario's index to its bin. */
export interface Binning {
  axis: Axis;
  binOf(index: number): number;
}

/** Puts a key's values, in ascending order, into bins of equally many. Its value changes every `stride` indices. */
export function binningOf(source: ListAxis | StepsAxis, stride: number, mostBins: number): Binning {
  const [valueAt, length] = [valuesOf(source), lengthOf(source)];
  const { positionOf, rankOf } = orderOf(source, length);
  const size = Math.ceil(length / mostBins);
  const bins = Array.from({ length: Math.ceil(length / size) }, (_, bin): [Cell, Cell] => [
    valueAt(positionOf(bin * size)),
    valueAt(positionOf(Math.min(length, (bin + 1) * size) - 1)),
  ]);
  return {
    axis: { name: source.key, bins, binned: size > 1 },
    binOf: (index) => Math.floor(rankOf(Math.floor(index / stride) % length) / size),
  };
}

/** Between a value's position as the user gave it and its rank. Steps may be millions, so they get no table. */
function orderOf(
  source: ListAxis | StepsAxis,
  length: number,
): Record<'positionOf' | 'rankOf', (at: number) => number> {
  if (source.kind === 'steps') {
    const turn = (at: number): number => (source.from > source.to ? length - 1 - at : at);
    return { positionOf: turn, rankOf: turn };
  }
  const { values } = source;
  const positions = [...values.keys()].sort((a, b) => Number(values[a]) - Number(values[b]) || a - b);
  const ranks = new Uint32Array(length);
  for (const [rank, position] of positions.entries()) ranks[position] = rank;
  return { positionOf: (rank) => positions[rank], rankOf: (position) => ranks[position] };
}
