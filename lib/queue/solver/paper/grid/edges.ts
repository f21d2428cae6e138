// How much an artificial edge bends the answer, estimated from the solved grid itself.
//
// The unbounded model differs from the grid only in the moves that an edge blocks. Had such a move gone ahead, it would
// have added (its rate) × (what the step out costs) to r + Qu in that state. Treating those terms as an extra cost rate
// and solving for it with the factors at hand gives the first-order change in the cost and in every value, and so
// shows which choices of mode could change. The step out is the last step inside, times 1/(1 − z) for a tail that falls
// by z a level: the edge has cut that step short by the same factor.

import type { Metrics } from '../../../../vocabulary/metrics.js';
import type { Policy } from '../../../model/policy.js';
import { drawRate } from '../../../model/stability.js';
import type { Edge, Side } from '../../grid/growth.js';
import { METRIC_TOLERANCE, tailGap } from '../../grid/tails.js';
import { modeCost } from '../../iteration/modes.js';
import type { Chain } from '../chain/chain.js';

/** First-order changes are taken at up to this many times their estimated size. */
const SAFETY = 2;
/** A choice that this share of the cost of the time between two moves can flip is a tie, and either way is right. */
const TIE = 1e-8;
const SIDES = ['maxCustomers', 'maxStock'] as const;

/**
 * The artificial edges of a chain that has been evaluated and distributed. `fullRate` is the mean production rate
 * at very high stock. A chain with a given policy has no choices to bend, so `optimal` says whether to look for any.
 */
export function examineEdges(chain: Chain, fullRate: number, optimal: boolean): Edge[] {
  const { scenario, discount, scratch, spare, shares } = chain;
  const edges: Edge[] = [];
  const termsOf = (edge: number): Float64Array => (edge === 0 ? scratch : spare);
  for (const side of SIDES) {
    if (scenario[side] !== undefined) continue;
    const gap = gapBeyond(chain, side, fullRate, discount);
    const terms = termsOf(edges.length).fill(0);
    const clearRows =
      side === 'maxStock'
        ? blockedProduction(chain, terms, gap, fullRate, optimal)
        : blockedArrivals(chain, terms, gap);
    const costError = chain.kernel.meanSize(terms.byteOffset, shares.byteOffset);
    edges.push({ side, gap, costError: (SAFETY * costError) / (discount || 1), clearRows });
  }
  if (!optimal || edges.length === 0) return edges;
  chain.solveFor(scratch, termsOf(edges.length - 1));
  for (const [at, edge] of edges.entries()) edge.clearRows = rowsUnmoved(chain, termsOf(at), edge.clearRows, edge.side);
  return edges;
}

/** 1 − z for the tail that one side's edge cuts off. */
export function gapBeyond({ scenario }: Chain, side: Side, fullRate: number, discount: number): number {
  if (side === 'maxStock') return tailGap(fullRate, drawRate(scenario), discount);
  return tailGap(scenario.arrivalRate, scenario.serviceRate, discount);
}

/** The estimated error in the metrics from the tail that an edge cuts off, relative to what is allowed. */
export function metricsExcess(
  chain: Chain,
  side: Side,
  gap: number,
  distribution: Float64Array,
  metrics: Metrics,
): number {
  const { rows, columns } = chain;
  const first = side === 'maxStock' ? columns - 1 : (rows - 1) * columns;
  const step = side === 'maxStock' ? columns : 1;
  const size = side === 'maxStock' ? columns : rows;
  let atEdge = 0;
  for (let state = first; state < distribution.length; state += step) atEdge += distribution[state];
  if (atEdge === 0) return 0;
  // Absolute for large metrics and relative for small ones. Time in the system is the mean queue over the throughput.
  const mean = side === 'maxStock' ? metrics.meanStock : Math.min(metrics.meanCustomers, metrics.throughput);
  const meanError = ((atEdge * (1 - gap)) / gap) * (size + 1 / gap);
  const otherError = side === 'maxStock' ? 0 : atEdge * Math.max(columns, chain.scenario.arrivalRate);
  return (SAFETY * Math.max(meanError / Math.min(1, mean || 1), otherError)) / METRIC_TOLERANCE;
}

/** Writes the terms for the arrivals that the last row turns away, and returns the rows that may be clear. */
function blockedArrivals({ scenario, rows, columns, values }: Chain, terms: Float64Array, gap: number): number {
  const { arrivalRate, serviceRate, lostSaleCost, waitingCost } = scenario;
  const growth = waitingCost / (serviceRate * gap + arrivalRate * Number.EPSILON);
  for (let state = (rows - 1) * columns + 1; state < rows * columns; state++) {
    const lastStep = values[state] - values[state - columns] - lostSaleCost;
    terms[state] = (arrivalRate * (Math.abs(lastStep) + growth)) / gap;
  }
  return rows - 1;
}

/** Writes the terms for the items that the last column cannot make, and returns the rows that may be clear. */
function blockedProduction(chain: Chain, terms: Float64Array, gap: number, fullRate: number, optimal: boolean): number {
  const { scenario, rows, columns, modes, choice, values } = chain;
  const { holdingCost, overstockCost, overstockLevel } = scenario;
  const top = columns - 1;
  const overstockAhead = top > overstockLevel ? 0 : overstockCost * (1 - gap) ** (overstockLevel + 1 - top);
  const growth = holdingCost / (drawRate(scenario) * gap + chain.discount) + overstockAhead;
  let clearRows = rows;
  for (let customers = 0, state = top; customers < rows; customers++, state += columns) {
    const marginal = chain.itemCosts[top] + (values[state] - values[state - 1]);
    const mode = modes[choice[state - 1]];
    const band = optimal ? edgeBand(chain, state - top) : top;
    if (optimal && band === top && mode.rate > modes[0].rate) {
      clearRows = Math.min(clearRows, customers);
      const climb = tailGap(mode.rate, customers > 0 ? scenario.serviceRate : scenario.arrivalRate, chain.discount);
      terms[state] = -Math.abs(modeCost(mode, marginal) - modes[0].runningCost) / Math.max(climb, 1 / columns);
    } else {
      const running = Math.abs(mode.runningCost - modes[0].runningCost);
      terms[state] = (Math.max(mode.rate, fullRate) * (Math.abs(marginal) + growth)) / gap + running;
      for (let bent = state - top + band; bent < state; bent++) terms[bent] = running;
    }
  }
  return clearRows;
}

/**
 * The stock from which a row's choices are the edge's doing, or the last column. With a discount, an item near the edge
 * looks cheaper than it is however large the grid, so a faster mode that costs less to run than the lowest can win there.
 */
function edgeBand({ scenario, discount, columns, choice, modes, itemCosts, values }: Chain, row: number): number {
  const top = columns - 1;
  if (discount === 0 || scenario.maxStock !== undefined) return top;
  let stock = top - 1;
  while (stock > 0 && modes[choice[row + stock]].runningCost < modes[0].runningCost) {
    if (itemCosts[stock] + values[row + stock + 1] < values[row + stock]) return top;
    stock--;
  }
  return choice[row + stock] === 0 && stock > top / 2 ? stock + 1 : top;
}

/** The first rows of the chain's optimal policy, without the choices that the stock's edge has bent. */
export function straightened(chain: Chain, rows: number): Policy {
  const policy = chain.policy(rows);
  for (let row = 0; row < policy.choice.length; row += chain.columns) {
    const band = edgeBand(chain, row);
    if (band < chain.columns - 1) policy.choice.fill(0, row + band, row + chain.columns);
  }
  return policy;
}

/** The leading rows, of the first `rows`, whose choices stand when up to SAFETY times `change` is added to u. */
function rowsUnmoved(chain: Chain, change: Float64Array, rows: number, side: Side): number {
  const { kernel, bands, columns } = chain;
  for (let customers = 0; customers < rows; customers++) bands[customers] = edgeBand(chain, customers * columns);
  const near = (TIE * Math.abs(chain.constant)) / chain.totalRate;
  return kernel.rowsUnmoved(change.byteOffset, SAFETY, rows, bands.byteOffset, side === 'maxCustomers', near);
}
