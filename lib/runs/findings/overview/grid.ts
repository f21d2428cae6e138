import { toDigits } from '../../../math/digits.js';
import { lengthOf, lengthsOf, sizeOfGrid, stridesOf } from '../../../study/designs/steps.js';
import type { ListAxis, StepsAxis, Study } from '../../../study/study.js';
import type { ColumnBlock } from '../../storage/read-rows.js';
import { type Binning, binningOf } from './axis.js';
import type { OverviewOutput, Table } from './types.js';

export const MOST_CURVE_BINS = 200;
/** Bins along each side of a map: fewer where there are several maps. */
export const MOST_MAP_BINS = 60;
const MOST_SHARED_MAP_BINS = 40;
export const MOST_MAPPED_KEYS = 4;
const KEPT_DIGITS = 6;

/** One table's counts and sums so far, by cell. */
export interface TableSums {
  solved: Uint32Array;
  failed: Uint32Array;
  totals: { output: OverviewOutput; sums: Float64Array; counts: Uint32Array }[];
}

/** The ways in which a grid's rows are averaged: by each key, and by pairs of keys. */
export function gridViews({ design, axes }: Study): Binning[][] {
  if (design !== 'grid') return [];
  const strides = stridesOf(lengthsOf(axes));
  const varied = (axes as (ListAxis | StepsAxis)[])
    .map((axis, at) => ({ length: lengthOf(axis), binned: (most: number) => binningOf(axis, strides[at], most) }))
    .filter(({ length }) => length > 1)
    .sort((a, b) => b.length - a.length);
  const mapped = varied.slice(0, MOST_MAPPED_KEYS);
  const sides = mapped.map(({ binned }) => binned(mapped.length > 2 ? MOST_SHARED_MAP_BINS : MOST_MAP_BINS));
  const pairs = sides.flatMap((first, at) => sides.slice(at + 1).map((second) => [first, second]));
  return [...varied.map(({ binned }) => [binned(MOST_CURVE_BINS)]), ...pairs];
}

export function emptyTableSums(view: Binning[], outputs: OverviewOutput[]): TableSums {
  const size = sizeOfGrid(view.map(({ axis }) => axis.bins.length));
  const totals = outputs.map((output) => ({ output, sums: new Float64Array(size), counts: new Uint32Array(size) }));
  return { solved: new Uint32Array(size), failed: new Uint32Array(size), totals };
}

export function addToTable({ solved, failed, totals }: TableSums, view: Binning[], block: ColumnBlock): void {
  const { start, length, columns } = block;
  const cells = new Int32Array(length);
  for (const { axis, binOf } of view) {
    for (let row = 0; row < length; row++) cells[row] = cells[row] * axis.bins.length + binOf(start + row);
  }
  for (let row = 0; row < length; row++) (columns.cost[row] === null ? failed : solved)[cells[row]]++;
  for (const { output, sums, counts } of totals) {
    const values = columns[output];
    for (let row = 0; row < length; row++) {
      const value = values[row];
      if (typeof value !== 'number') continue;
      sums[cells[row]] += value;
      counts[cells[row]]++;
    }
  }
}

export function tableOf(table: TableSums, view: Binning[]): Table {
  const means: Table['means'] = {};
  for (const { output, sums, counts } of table.totals) {
    means[output] = Array.from(sums, (sum, at) => (counts[at] > 0 ? toDigits(sum / counts[at], KEPT_DIGITS) : null));
  }
  const [solved, failed] = [[...table.solved], [...table.failed]];
  const shares = solved.map((count, at) => (count > 0 ? failed[at] / (count + failed[at]) : 1));
  const least = Math.min(...shares);
  const refused = solved.map((count, at) => count === 0 && failed[at] > 0);
  const unlike = shares.map((share, at) => solved[at] > 0 && share > least);
  return { axes: view.map(({ axis }) => axis), solved, failed, refused, unlike, means };
}
