import { type Grid, positionOf } from '../../model/plant/layout.js';
import { cellCount, type Policy, shapeOf } from '../../model/policy.js';
import type { Scenario } from '../../model/scenario.js';
import { allowedError, type Edge, grown, LEAST_ADVICE_ROWS, levelsForCost, levelsForRows } from '../grid/growth.js';
import type { WorkBudget } from '../grid/work.js';
import { closedBounds } from '../iteration/certificate.js';
import type { Solution } from '../result.js';
import type { Watch } from '../task.js';
import type { Terms } from './chain/plant.js';
import type { PlantChain } from './chain/plant-chain.js';
import { chainFor, policyOf } from './chain/rules.js';
import { departsOften, departuresOf, hasLikelyRow, levelsForMetrics } from './grid/choose-grid.js';
import {
  artificialSides,
  examinePlantEdges,
  type FarRates,
  firstRowAtEdge,
  straightenedRows,
  topsOf,
} from './grid/edges.js';
import { optimiseInView, priceAsItIs } from './iteration/solve-on-grid.js';
import { findVisibleRule } from './iteration/visible-rule.js';
import { type Flows, flowsOf, plantAccounts, plantMetrics, startRateOf } from './measures.js';
import { policyBacklogInstability } from './stability.js';

export interface PlantTask extends Omit<Terms, 'modes'> {
  /** Where to start. Unless the task is `optimal`, the policy to price. */
  policy: Policy;
  grid: Grid;
  optimal: boolean;
  /** Whether to find the stationary distribution and the metrics, if the policy has any. */
  longRun: boolean;
  far: FarRates;
  budget: WorkBudget;
  watch?: Watch;
}

/** `cost` leaves out the price on shortages; `bounds` and `lowerBound` include it. */
export interface Settled extends Solution {
  /** The items per unit time that find no stock. */
  shortage: number;
}

/** Solves on ever larger grids until one stands for the plant, and certifies the answer on that one. */
export function settlePlant(scenario: Scenario, task: PlantTask): Settled {
  let { policy, grid } = task;
  let iterations = 0;
  for (;;) {
    const outcome = solveGrid(scenario, task, policy, grid);
    outcome.iterations = iterations += outcome.iterations;
    if ('cost' in outcome) return outcome;
    ({ policy, grid } = outcome);
  }
}

type NextTry = Pick<Solution, 'policy' | 'grid' | 'iterations'>;

function solveGrid(scenario: Scenario, task: PlantTask, start: Policy, grid: Grid): Settled | NextTry {
  const { optimal, far, price = 0, watch } = task;
  const chain = chainFor(scenario, task, start, grid);
  const { plant } = chain;
  const rows = grid.maxCustomers + 1;
  let steps = 0;
  const onEvaluated =
    watch &&
    ((): void =>
      watch(
        chain.cost,
        (customers, stock) => reportedValue(chain, positionOf(plant.layout, customers, stock), chain.cost),
        steps++ === 0,
      ));
  let { certificate, iterations } = optimal ? optimiseInView(chain, onEvaluated) : priceAsItIs(chain);
  const inView = certificate;
  const isHidden = optimal && plant.layout.phases > 1;
  const isCapped = artificialSides(plant).length === 0;
  const flowsInView = isHidden && isCapped ? undefined : distributed(chain);
  let edges = flowsInView ? examinePlantEdges(chain, flowsInView.timeAt, far, optimal) : [];
  const clearRows = (): number => Math.min(rows, ...edges.map((edge) => edge.clearRows));
  const lack = (wantedRows: number, more: (edge: Edge) => number = () => 0): Grid | undefined => {
    const allowed = allowedError(scenario, chain.cost, certificate.rounding);
    return grown(grid, edges, (edge) =>
      // A tail that the grid has hardly reached says little about its own length.
      Math.min(
        2 * grid[edge.side] + 8,
        Math.max(levelsForCost(edge, allowed), levelsForRows(grid, edge, wantedRows), more(edge)),
      ),
    );
  };
  const leastRows = optimal ? Math.min(rows, LEAST_ADVICE_ROWS) : 0;
  const adviceOf = (): Policy => (optimal ? straightenedRows(chain, Math.max(Math.min(2, rows), clearRows())) : start);
  let next = lack(leastRows);
  if (next) return { policy: adviceOf(), grid: next, iterations };

  if (isHidden) {
    steps = 0;
    iterations += findVisibleRule(chain, onEvaluated);
    ({ certificate } = priceAsItIs(chain, true));
  }
  const flows = flowsInView && !isHidden ? flowsInView : distributed(chain);
  if (isHidden && !isCapped) {
    const atEdge = firstRowAtEdge(plant, topsOf(chain));
    edges = examinePlantEdges(chain, flows.timeAt, far, false).map((edge, at) => ({
      ...edge,
      clearRows: Math.min(edges[at].clearRows, edge.side === 'maxStock' ? atEdge : rows),
    }));
  }

  const advice = adviceOf();
  const { cost, costBreakdown, gradient } = plantAccounts(chain, flows);
  const values = byCell(chain, (position) => reportedValue(chain, position, cost));
  const bounds = closedBounds(certificate, cost + price * flows.short, scenario.tolerance);
  const departures = optimal && edges.length > 0 ? departuresOf(chain, advice) : undefined;
  const costly = departures && departures.loss > allowedError(scenario, chain.cost, certificate.rounding);
  const policy = optimal ? advice : policyOf(chain);
  let longRun = task.longRun ? longRunOf(chain, flows) : undefined;
  // This takes the kernel's memory over, so the chain is not read from here on.
  const isStable = !optimal || !policyBacklogInstability(scenario, advice);
  if (plant.discount > 0) longRun = undefined;
  if (plant.discount > 0 && task.longRun && isStable) {
    const following = chainFor(scenario, task, advice, grid);
    following.stationary();
    longRun = longRunOf(following, flowsOf(following));
  }

  const timeAt = longRun?.timeAt ?? flows.timeAt;
  const metrics = longRun?.metrics ?? null;
  const wantsMore =
    costly || (departures && departsOften(departures, timeAt, metrics)) || (!isStable && plant.discount === 0);
  next = lack(wantsMore ? clearRows() + 1 : leastRows, (edge) => {
    const bendsLikely = optimal && edge.side === 'maxCustomers' && hasLikelyRow(plant, timeAt, edge.clearRows);
    const forMetrics = metrics ? levelsForMetrics(plant, edge.side, far, timeAt, metrics) : 0;
    return Math.max(forMetrics, bendsLikely ? levelsForRows(grid, edge, rows) : 0);
  });
  if (next) return { policy: advice, grid: next, iterations };
  return {
    scenario,
    cost,
    bounds,
    costBreakdown,
    gradient,
    values,
    iterations,
    grid,
    policy,
    metrics,
    warnings: [],
    shortage: flows.short,
    lowerBound: isHidden ? Math.min(inView.lower, bounds.lower) : bounds.lower,
    distribution: longRun?.distribution ?? null,
    startRate: longRun?.startRate,
  };
}

function distributed(chain: PlantChain): Flows {
  chain.distribute();
  return flowsOf(chain);
}

/** V, or the bias with 0 at (0, 0), of a resting line with every time fresh. */
function reportedValue({ plant, values }: PlantChain, position: number, cost: number): number {
  const [state, atOrigin] = [position * plant.perCell, plant.discount > 0 ? cost : 0];
  return state === plant.origin ? atOrigin : atOrigin - values[plant.origin] + values[state];
}

type LongRun = Pick<Solution, 'metrics' | 'distribution' | 'startRate'> & { timeAt: Float64Array };

function longRunOf(chain: PlantChain, flows: Flows): LongRun {
  return {
    metrics: plantMetrics(chain, flows),
    distribution: byCell(chain, (position) => flows.timeAt[position]),
    startRate: chain.plant.layout.remembers ? flows.setups : startRateOf(chain),
    timeAt: flows.timeAt,
  };
}

function byCell({ plant }: PlantChain, valueAt: (position: number) => number): Float64Array {
  const table = new Float64Array(cellCount(shapeOf(plant.scenario, plant.layout.grid)));
  for (let position = 0; position < plant.cells.count; position++)
    table[plant.cells.inPolicy[position]] = valueAt(position);
  return table;
}
