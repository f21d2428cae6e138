// Where policy iteration starts on any plant, and the first grid to try: the economic production quantity, on top of
// the demand during a set-up and a newsvendor's safety stock. Nothing here needs to be right, only near.
import { momentOf } from '../../../../vocabulary/order-sizes.js';

import { squaredCv } from '../../../model/plant/clock.js';
import type { Grid } from '../../../model/plant/layout.js';
import { type Policy, shapeOf, tabulatePolicy } from '../../../model/policy.js';
import { demandRateOf, discountOf, hasSetups, modesOf, orderSizesOf, type Scenario } from '../../../model/scenario.js';
import { drawRate } from '../../../model/stability.js';
import { LEAST_ADVICE_ROWS } from '../../grid/growth.js';
import { levelsForMean, METRIC_TOLERANCE } from '../../grid/tails.js';
import { MAX_STATES } from '../../limits.js';
import { queueGap, shortfallGap, stockGap } from './tails.js';

/** A line starts below `start` and runs below `stop`, in stock net of what is owed. */
export interface Levels {
  start: number;
  stop: number;
}

export function guessLevels(scenario: Scenario, price = 0): Levels {
  const { setupCost = 0, setupTime = 0, backorders, unitCost } = scenario;
  const modes = modesOf(scenario);
  const [slow, fast] = [modes[0].rate, modes[modes.length - 1].rate];
  const discount = discountOf(scenario);
  const demand = drawRate(scenario);
  const holding = scenario.holdingCost + discount * unitCost || Number.MIN_VALUE;
  const perItem = Math.max(0, price + (backorders ? 0 : scenario.lostSaleCost - unitCost));
  const perTime = scenario.stockoutWaitCost + scenario.waitingCost;
  const meanSquare = momentOf(orderSizesOf(scenario), 2);
  const meanSize = demandRateOf(scenario) / scenario.arrivalRate;
  const variance = (demand / meanSize) * (meanSquare + (squaredCv(scenario.arrivalCv) - 1) * meanSize ** 2);

  const [rise, fall] = [Math.max(0, fast - demand), Math.max(0, demand - slow)];
  const batch = Math.sqrt((2 * setupCost * rise * fall) / (holding * (rise + fall || 1)));
  const balanced = Math.sqrt(((variance + demand) * (1 + perItem)) / holding);
  const running = rise > 0 ? Math.min(1 / shortfallGap(scenario, fast), balanced + perTime / holding) : balanced;
  const spread = Math.max(
    running,
    Math.sqrt(setupTime * variance + squaredCv(scenario.setupCv) * (setupTime * fall) ** 2) / 1.5,
  );
  const cycle = Math.max(batch, spread, setupTime * fall);
  const odds =
    ((backorders ? perTime * spread : 0) + perItem * demand * (1 - Math.min(0.9, demand / fast))) / (holding * cycle);
  const gathered =
    backorders && scenario.shipFromStock ? (batch * holding) / (holding + perTime + (perItem * demand) / cycle) : 0;
  // Every item of a line that cannot keep up is sold, so it is worth making until its wait in the store eats the margin.
  const behind = (Math.max(0, demand - fast) * (backorders ? 0 : perItem)) / holding;
  const lead = Math.min(1, odds) * setupTime * fall * (scenario.setupCv === undefined ? 0.3 : 0.7);
  const horizon =
    discount > 0 ? (demand / discount) * Math.log1p(((perItem + perTime / discount) * discount) / holding) : MAX_STATES;
  const start = Math.min(lead + spread * 0.8 * Math.log1p(odds) + behind - gathered, horizon + spread, MAX_STATES);
  const stop = Math.min(start + batch - (setupCost > 0 ? 0.5 * setupTime * fall : 0), MAX_STATES);
  return { start: Math.round(start), stop: Math.max(0, Math.round(start), Math.round(stop)) };
}

export function guessGrid(scenario: Scenario, { start, stop }: Levels): Grid {
  const modes = modesOf(scenario);
  const maxCustomers = queueEdge(scenario, modes[modes.length - 1].rate, Math.max(0, -start));
  const forQueue = scenario.shipFromStock ? 0 : Math.min(maxCustomers, LEAST_ADVICE_ROWS + 0.2 * maxCustomers);
  const above = Math.max(forQueue, stockTail(scenario, modes[0].rate));
  return { maxCustomers, maxStock: scenario.maxStock ?? Math.ceil(1.25 * stop + above + 3) };
}

/** The longest queue of a first grid, where back orders are made up at `rate` once `gathered` are waiting. */
export function queueEdge(scenario: Scenario, rate: number, gathered: number, costOnly = false): number {
  const { shipFromStock, backorders, maxCustomers, setupTime = 0 } = scenario;
  if (shipFromStock && !backorders) return 0;
  if (maxCustomers !== undefined) return maxCustomers;
  const duringSetup = backorders
    ? setupTime * demandRateOf(scenario) * Math.max(1, 8 * squaredCv(scenario.setupCv))
    : 0;
  const tail = tailLength(scenario, (discount) => queueGap(scenario, rate, discount), costOnly);
  return Math.ceil(Math.min(gathered + Math.max(duringSetup, tail, 2 * LEAST_ADVICE_ROWS), 2 * MAX_STATES));
}

/** How far an unbounded stock drifts above the level from which it is made at `rate`. */
export function stockTail(scenario: Scenario, rate: number, costOnly = false): number {
  return rate === 0 ? 0 : tailLength(scenario, (discount) => stockGap(scenario, rate, discount), costOnly);
}

function tailLength(scenario: Scenario, gapAt: (discount: number) => number, costOnly: boolean): number {
  const discount = discountOf(scenario);
  const gap = gapAt(discount);
  const forCost = levelsForMean(gap, scenario.tolerance / (10 * gap));
  const longRun = discount > 0 ? gapAt(0) : gap;
  // A tail that only the discount ends has no metrics.
  return costOnly || longRun < 1e-8 ? forCost : Math.max(forCost, levelsForMean(longRun, METRIC_TOLERANCE / 10));
}

/** The rule with these levels. A queue for service counts as stock that is half gone. */
export function guessPolicy(scenario: Scenario, { start, stop }: Levels, grid: Grid): Policy {
  const modes = modesOf(scenario);
  const isBelow = (level: number, queue: number, stock: number): boolean =>
    stock < grid.maxStock && stock - (scenario.shipFromStock ? queue : Math.sqrt(queue) + 0.2 * queue) < level;
  const choose = (queue: number, stock: number): number => (isBelow(stop, queue, stock) ? modes.length - 1 : 0);
  const starts = (queue: number, stock: number): boolean =>
    isBelow(scenario.setupCost ? start : Infinity, queue, stock);
  return tabulatePolicy(modes, shapeOf(scenario, grid), choose, hasSetups(scenario) ? starts : undefined);
}
