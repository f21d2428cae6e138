// What a solved grid of any plant still lacks, by the rules of paper/grid/choose-grid.ts.
import type { Metrics } from '../../../../vocabulary/metrics.js';
import type { Policy } from '../../../model/policy.js';
import { LIKELY, type Side } from '../../grid/growth.js';
import { levelsToFall, METRIC_TOLERANCE } from '../../grid/tails.js';
import { JUMP, type Plant } from '../chain/plant.js';
import type { PlantChain } from '../chain/plant-chain.js';
import { actionOf } from '../chain/rules.js';
import { type FarRates, gapBeyond, marginalOf } from './edges.js';

/** Where the advice, which repeats its last row, differs from the chain's own policy. */
export interface Departures {
  /** About what following the advice costs over the chain's policy. */
  loss: number;
  positions: Set<number>;
}

export function departuresOf(chain: PlantChain, advice: Policy): Departures {
  const { plant, actions, shares } = chain;
  const positions = new Set<number>();
  let loss = 0;
  for (const group of plant.groups) {
    const action = actionOf(plant, advice, group);
    for (let state = group; state < group + plant.layout.phases; state++) {
      if (action === actions[state]) continue;
      positions.add(plant.positionOf(state));
      const perVisit = action === JUMP ? plant.totalRate : actions[state] === JUMP ? 1 / plant.scenario.arrivalRate : 1;
      if (shares[state] > 0)
        loss += shares[state] * perVisit * Math.abs(chain.kernel.excessOf(state, action, chain.constant));
    }
  }
  return { loss: loss / (plant.discount || 1), positions };
}

/** Whether the advice differs from the chain's policy in a likely state, or in enough others to move the metrics. */
export function departsOften({ positions }: Departures, timeAt: Float64Array, metrics: Metrics | null): boolean {
  let time = 0;
  for (const position of positions) time += timeAt[position];
  return time > Math.min(LIKELY, (METRIC_TOLERANCE / 4) * Math.max(metrics?.fillRate ?? 1, LIKELY));
}

/** Whether a likely state lies in the rows from `first` on. */
export function hasLikelyRow({ cells }: Plant, timeAt: Float64Array, first: number): boolean {
  return timeAt.some((time, at) => time >= LIKELY && cells.customers[at] >= first);
}

/** How many more levels one side needs until its tail no longer moves the metrics. */
export function levelsForMetrics(
  plant: Plant,
  side: Side,
  far: FarRates,
  timeAt: Float64Array,
  metrics: Metrics,
): number {
  const { maxCustomers, maxStock } = plant.layout.grid;
  const atEdge = marginalOf(plant, side, timeAt)[plant.layout.grid[side]];
  if (atEdge === 0) return 0;
  const gap = gapBeyond(plant, side, far, timeAt, 0);
  // Absolute for large metrics and relative for small ones. Time in the system is the mean queue over the throughput.
  const mean = side === 'maxStock' ? metrics.meanStock : Math.min(metrics.meanCustomers, metrics.throughput);
  const size = side === 'maxStock' ? maxStock : maxCustomers + maxStock;
  const error = (atEdge / gap) * (size + 1 / gap);
  const excess = (2 * error) / Math.min(1, mean || 1) / METRIC_TOLERANCE;
  return excess > 1 ? levelsToFall(gap, 4 * excess) + 1 : 0;
}
