// Decides whether a solved grid stands for the unbounded model, and if not, which grid to try next. A grid will do when
// the cost is within `tolerance`, the metrics are within 1e-4, and the rows clear of the edges make a whole policy:
// they include the first six, and keeping to the last of them with a longer queue is right in every state of
// probability 1e-4 or more, and costs next to nothing.

import type { Metrics } from '../../../../vocabulary/metrics.js';
import type { Grid } from '../../../model/plant/layout.js';
import {
  allowedError,
  type Edge,
  grown,
  LEAST_ADVICE_ROWS,
  LIKELY,
  levelsForCost,
  levelsForRows,
} from '../../grid/growth.js';
import { levelsToFall, METRIC_TOLERANCE } from '../../grid/tails.js';
import { modeCost } from '../../iteration/modes.js';
import type { Chain } from '../chain/chain.js';
import { gapBeyond, metricsExcess } from './edges.js';
import { fillLanes } from './first-guess.js';

/** With this share of the rows clear of the stock's edge, the advice is nearly whole. */
const NEARLY = 0.25;

/** What is known about a solved grid. */
export interface Findings {
  edges: Edge[];
  cost: number;
  /** An error in the cost this small is lost in rounding anyway. */
  rounding: number;
  distribution: Float64Array | null;
  metrics: Metrics | null;
  /** The mean production rate at very high stock. */
  fullRate: number;
  optimal: boolean;
}

/** The next grid to try, or undefined if this one will do. */
export function largerGrid(chain: Chain, findings: Findings): Grid | undefined {
  const { scenario, grid } = chain;
  const { edges, cost, rounding, distribution, metrics, fullRate, optimal } = findings;
  if (edges.length === 0) return undefined;
  const allowed = allowedError(scenario, cost, rounding);
  const wantedRows = optimal ? rowsWanted(chain, findings, allowed, adviceRows(chain, edges)) : 0;
  const next = grown(grid, edges, (edge) => {
    const { side, clearRows } = edge;
    let more = levelsForCost(edge, allowed);
    if (distribution && metrics) {
      const longRun = gapBeyond(chain, side, fullRate, 0);
      const excess = metricsExcess(chain, side, longRun, distribution, metrics);
      if (excess > 1) more = Math.max(more, levelsToFall(longRun, 4 * excess) + 1);
    }
    // A threshold that has only just reached the stock's edge needs little more room.
    if (side === 'maxStock' && clearRows >= NEARLY * chain.rows) return Math.max(more, clearRows < wantedRows ? 1 : 0);
    const bendsLikely =
      side === 'maxCustomers' && optimal && hasLikely(distribution ?? chain.shares, clearRows * chain.columns);
    return Math.max(more, levelsForRows(grid, edge, bendsLikely ? chain.rows : wantedRows));
  });
  return next && fillLanes(scenario, next);
}

/** How many leading rows are clear of every artificial edge. */
export function adviceRows(chain: Chain, edges: Edge[]): number {
  return Math.min(chain.rows, ...edges.map((edge) => edge.clearRows));
}

/** How many rows must be advice: `clearRows`, or fewer, if those are enough. */
function rowsWanted(chain: Chain, { distribution, metrics }: Findings, allowed: number, clearRows: number): number {
  const { rows, columns, modes, choice, values, shares, discount } = chain;
  if (clearRows === rows) return rows;
  if (clearRows < LEAST_ADVICE_ROWS) return Math.min(rows, LEAST_ADVICE_ROWS);
  const probabilities = distribution ?? shares;
  const lastRow = (clearRows - 1) * columns;
  let loss = 0;
  let unclear = 0;
  for (let row = clearRows * columns; row < rows * columns; row += columns) {
    for (let stock = 0; stock < columns - 1; stock++) {
      const state = row + stock;
      if (choice[state] === choice[lastRow + stock]) continue;
      if (probabilities[state] >= LIKELY) return clearRows + 1;
      const marginal = chain.itemCosts[stock] + (values[state + 1] - values[state]);
      loss +=
        shares[state] * (modeCost(modes[choice[lastRow + stock]], marginal) - modeCost(modes[choice[state]], marginal));
      if (distribution) unclear += distribution[state];
    }
  }
  // The time in the system is a mean over the orders that are served, however few those are.
  const negligible = (METRIC_TOLERANCE / 4) * (metrics?.fillRate ?? 1);
  return loss / (discount || 1) > allowed || unclear > negligible ? clearRows + 1 : clearRows;
}

function hasLikely(probabilities: Float64Array, first: number): boolean {
  for (let state = first; state < probabilities.length; state++) if (probabilities[state] >= LIKELY) return true;
  return false;
}
