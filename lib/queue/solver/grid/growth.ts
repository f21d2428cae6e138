// By how much a grid grows, once the error of cutting the model off at each of its artificial edges is known.

import type { Grid } from '../../model/plant/layout.js';
import type { Scenario } from '../../model/scenario.js';
import { levelsToFall } from './tails.js';

export type Side = keyof Grid;

export interface Edge {
  side: Side;
  /** 1 − z for the tail that this edge cuts. */
  gap: number;
  /** The estimated error in the cost. */
  costError: number;
  /** The leading rows in which this edge cannot have changed any choice. */
  clearRows: number;
}

/** The policy is vouched for with up to this many customers, however seldom they occur. */
export const LEAST_ADVICE_ROWS = 6;

/** A little under the 1e-4 that is promised, since the probabilities are those of the grid. */
export const LIKELY = 0.9e-4;

/** The two edges and the rows that are not advice each get this share of the tolerance. */
const SHARE = 1 / 3;

/** What one edge, or the rows that are not advice, may add to the cost. */
export function allowedError({ tolerance }: Scenario, cost: number, rounding: number): number {
  return Math.max(SHARE * tolerance * cost, 1e-6 * rounding, Number.MIN_VALUE);
}

export function levelsForCost({ gap, costError }: Edge, allowed: number): number {
  return costError > allowed ? levelsToFall(gap, (4 * costError) / allowed) + 1 : 0;
}

export function levelsForRows(grid: Grid, { side, clearRows }: Edge, wantedRows: number): number {
  return clearRows < wantedRows ? Math.ceil(grid[side] * (clearRows === 0 ? 0.6 : 0.25)) + 2 : 0;
}

/** The grid with each edge moved out by what it lacks, and by an eighth at least. Undefined if none lacks anything. */
export function grown(grid: Grid, edges: Edge[], lacks: (edge: Edge) => number): Grid | undefined {
  let next: Grid | undefined;
  for (const edge of edges) {
    const more = lacks(edge);
    const size = grid[edge.side];
    if (more > 0) next = { ...(next ?? grid), [edge.side]: size + Math.max(more, Math.ceil(size / 8)) };
  }
  return next;
}
