import type { Study } from '../../../study/study.js';
import { keptColumns, type Piece } from './observations.js';

/** The rows that exist, in index order. Eight bytes a figure, whatever size the sweep was planned at. */
export interface Rows {
  indices: Uint32Array;
  /** By column. NaN where a row has no figure. */
  results: Record<string, Float64Array>;
  /** A table's varied columns, as `sortable` numbers. */
  inputs: Float64Array[];
}

/** Joins pieces that come in index order and hold `count` rows in all. */
export async function mergePieces(
  study: Study,
  pieces: AsyncIterable<Piece> | Iterable<Piece>,
  count: number,
): Promise<Rows> {
  const { results, inputs } = keptColumns(study);
  const indices = new Uint32Array(count);
  const columns = [...results, ...inputs].map(() => new Float64Array(count));
  let next = 0;
  for await (const { start, length, values } of pieces) {
    for (const [at, column] of columns.entries()) column.set(values.subarray(at * length, (at + 1) * length), next);
    for (let at = 0; at < length; at++) indices[next++] = start + at;
  }
  return {
    indices,
    results: Object.fromEntries(results.map((name, at) => [name, columns[at]])),
    inputs: columns.slice(results.length),
  };
}

/** Drops, in place, the rows of each Sobol block or Morris trajectory that has rows still to come. */
export function wholeBlocks(rows: Rows, size: number): Rows {
  if (size === 1) return rows;
  const { indices, results } = rows;
  const columns = [indices, ...Object.values(results)];
  let kept = 0;
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] % size !== 0 || indices[at + size - 1] !== indices[at] + size - 1) continue;
    if (kept < at) for (const column of columns) column.copyWithin(kept, at, at + size);
    kept += size;
    at += size - 1;
  }
  const cut = Object.entries(results).map(([name, values]) => [name, values.subarray(0, kept)]);
  return { indices: indices.subarray(0, kept), results: Object.fromEntries(cut), inputs: [] };
}
