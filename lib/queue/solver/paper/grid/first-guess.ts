// Where policy iteration starts, and the first grid to try. Under a policy that ignores the queue the stock is a
// birth-death chain (the paper's §3), so the best base-stock rule has a closed form, and it is close to the optimum.
// Nothing here needs to be right, only near: the iteration mends the policy, and the edge check mends the grid.

import type { Grid } from '../../../model/plant/layout.js';
import { type Policy, tabulatePolicy } from '../../../model/policy.js';
import { discountOf, type Mode, modesOf, type Scenario } from '../../../model/scenario.js';
import { drawRate, instability } from '../../../model/stability.js';
import { LEAST_ADVICE_ROWS } from '../../grid/growth.js';
import { levelsForMean, levelsToFall, METRIC_TOLERANCE, tailGap } from '../../grid/tails.js';
import { MAX_STATES } from '../../limits.js';
import type { State } from '../../result.js';

export interface Guess {
  policy: Policy;
  grid: Grid;
  anchor: State;
}

/** About this share of the rows turn out to be needed as advice. */
const ADVICE_SHARE = 0.4;
/** A tail is followed until it is this far within the tolerance. Any less, and too many grids have to be solved twice. */
const MARGIN = 10;
const LIGHT_QUEUE_MARGIN = 4;

export function firstGuess(scenario: Scenario): Guess {
  const modes = modesOf(scenario);
  const draw = drawRate(scenario);
  const discount = discountOf(scenario);
  const queue = meanQueue(scenario);
  const maxCustomers = scenario.maxCustomers ?? Math.max(queueTail(scenario), 2 * LEAST_ADVICE_ROWS);
  // Any higher level puts the grid past the limit, so the search need not find it.
  const ceiling = Math.min(scenario.maxStock ?? MAX_STATES, Math.ceil(MAX_STATES / (maxCustomers + 1)));
  let best = { fast: modes.length - 1, level: 0, cost: Number.POSITIVE_INFINITY };
  for (let fast = modes.length - 1; fast > 0; fast--) {
    const rule = bestLevel(scenario, { slow: modes[0], fast: modes[fast], draw, queue, ceiling, toBeat: best.cost });
    if (rule.cost < best.cost) best = { fast, ...rule };
  }
  const { fast, level } = best;

  const maxStock =
    scenario.maxStock ??
    2 + Math.max(level + stockTail(scenario, modes[0].rate), highestThreshold(scenario, modes, level, maxCustomers));
  const grid = fillLanes(scenario, { maxCustomers, maxStock });

  let anchor = {
    customers: scenario.arrivalRate > scenario.serviceRate ? grid.maxCustomers : 0,
    stock: modes[0].rate > draw ? grid.maxStock : modes[fast].rate > draw ? level : 0,
  };
  if (discount > 0 && (discount > 0.05 * draw || instability(scenario))) anchor = { customers: 0, stock: 0 };
  const columns = Math.min(level, grid.maxStock) + 1;
  const policy = tabulatePolicy(modes, { rows: 1, columns }, (_, stock) => (stock < level ? fast : 0));
  return { policy, grid, anchor };
}

/**
 * About the threshold of the longest queue that needs advice. It is no more than what serving that queue takes out of
 * the store, nor than the best level for a queue that never clears. A line that is slower than demand needs no advice
 * for stock that it never reaches.
 */
function highestThreshold(scenario: Scenario, modes: Mode[], level: number, maxCustomers: number): number {
  const { serviceRate } = scenario;
  const [slow, fast] = [modes[0], modes[modes.length - 1]];
  const queue = scenario.maxCustomers ?? ADVICE_SHARE * maxCustomers;
  const slope = drawPerOrder(scenario, fast.rate);
  const thresholdAt = (customers: number): number => level + slope * customers + Math.sqrt(customers);
  const draw = drawRate(scenario);
  const reached =
    fast.rate < draw ? levelsToFall(1 - fast.rate / draw, 1 / scenario.tolerance) : Number.POSITIVE_INFINITY;
  const drawnDown = Math.min(thresholdAt(queue), Math.max(thresholdAt(LEAST_ADVICE_ROWS), reached));
  const busy = bestLevel(scenario, {
    slow,
    fast,
    draw: serviceRate,
    queue,
    ceiling: Math.min(drawnDown, MAX_STATES / maxCustomers),
    toBeat: Number.POSITIVE_INFINITY,
  });
  return Math.ceil(Math.max(level, Math.min(drawnDown, busy.level + 1)));
}

/** About how many orders are present. */
export function meanQueue(scenario: Scenario): number {
  const gap = tailGap(scenario.arrivalRate, scenario.serviceRate, discountOf(scenario));
  return Math.min((1 - gap) / gap, scenario.maxCustomers ?? Number.POSITIVE_INFINITY);
}

/** How far the stock falls, with the line at `rate`, while a long queue gets one order shorter. */
export function drawPerOrder({ arrivalRate, serviceRate }: Scenario, rate: number): number {
  const shortfall = Math.max(0, serviceRate - rate);
  return shortfall > 0 ? shortfall / Math.max(shortfall, serviceRate - arrivalRate) : 0;
}

/** How far out an unbounded queue matters. */
export function queueTail(scenario: Scenario, costOnly = false): number {
  const margin = scenario.arrivalRate < 0.8 * scenario.serviceRate ? LIGHT_QUEUE_MARGIN : MARGIN;
  return tailLength(scenario, scenario.arrivalRate, scenario.serviceRate, costOnly, margin);
}

/** How far an unbounded stock drifts above the level from which it is made at `rate`. */
export function stockTail(scenario: Scenario, rate: number, costOnly = false): number {
  return tailLength(scenario, rate, drawRate(scenario), costOnly, MARGIN);
}

function tailLength(scenario: Scenario, up: number, down: number, costOnly: boolean, margin: number): number {
  const discount = discountOf(scenario);
  const gap = tailGap(up, down, discount);
  const forCost = levelsForMean(gap, scenario.tolerance / (margin * gap));
  return up < down && !costOnly
    ? Math.max(forCost, levelsForMean(tailGap(up, down, 0), METRIC_TOLERANCE / (4 * margin)))
    : forCost;
}

/** The kernel works on four phases at a time, so an artificial edge on the shorter side may as well use them all. */
export function fillLanes(scenario: Scenario, grid: Grid): Grid {
  const { maxCustomers, maxStock } = grid;
  const filled = (size: number, cap: number | undefined): number => (cap ? size : Math.floor(size / 4) * 4 + 3);
  return maxStock <= maxCustomers
    ? { maxCustomers, maxStock: filled(maxStock, scenario.maxStock) }
    : { maxCustomers: filled(maxCustomers, scenario.maxCustomers), maxStock };
}

interface LevelSearch {
  slow: Mode;
  fast: Mode;
  /** The rate at which stock is drawn, and the mean number of orders waiting. */
  draw: number;
  queue: number;
  /** The search ends at this level, or where holding the stock alone would cost more than `toBeat`. */
  ceiling: number;
  toBeat: number;
}

/**
 * The best K for "`fast` below stock K, `slow` from there up". Raising K pays while the states that it adds cost less
 * than the present mean. Asking that, and not comparing means, finds K even where the stock seldom gets so high.
 */
function bestLevel(
  scenario: Scenario,
  { slow, fast, draw, queue, ceiling, toBeat }: LevelSearch,
): { level: number; cost: number } {
  const { unitCost, overstockCost, overstockLevel } = scenario;
  const discount = discountOf(scenario);
  const holding = scenario.holdingCost + discount * unitCost;
  const emptyCost = scenario.stockoutWaitCost * queue + draw * scenario.lostSaleCost;
  const fastRatio = fast.rate / draw;
  const slowRatio = Math.min(slow.rate / draw, 0.999);
  const tailMass = 1 / (1 - slowRatio);
  const decay = Math.log(slowRatio);
  const overstock = slow.rate * overstockCost * tailMass;
  const costAt = (stock: number, mode: Mode): number =>
    holding * stock + (stock === 0 ? emptyCost : draw * unitCost) + mode.runningCost;
  /** The cost of all states from `stock` up, per unit of time spent at `stock`. */
  const tailCost = (stock: number): number =>
    costAt(stock, slow) +
    slowRatio * tailMass * (costAt(stock + 1, slow) + holding * slowRatio * tailMass) +
    (overstock > 0 && stock <= overstockLevel ? overstock * Math.exp(decay * (overstockLevel + 1 - stock)) : overstock);

  // An item that far back in the store is sold so late that the discount eats what it saves.
  const horizon = discount > 0 ? levelsToFall(discount / (draw + discount), 1 + emptyCost / holding) : ceiling;
  const highest = Math.min(horizon, ceiling);
  let massBelow = 0;
  let costBelow = 0;
  let weight = 1;
  let tail = tailCost(0);
  for (let level = 0; ; level++) {
    const cost = (costBelow + weight * tail) / (massBelow + weight * tailMass);
    const own = costAt(level, fast) + (level > overstockLevel ? fast.rate * overstockCost : 0);
    const nextTail = tailCost(level + 1);
    const pays = own + fastRatio * nextTail - tail < cost * (1 + (fastRatio - 1) * tailMass);
    if (!pays || level >= highest || holding * level > toBeat) return { level, cost };
    const scale = 1 / (massBelow + weight);
    costBelow = (costBelow + weight * own) * scale;
    massBelow = 1;
    weight = weight > 1e-200 ? weight * scale * fastRatio : 0;
    tail = nextTail;
  }
}
