// The solver of the paper's model: exponential times, a service step, lost orders and no set-ups.

import { settledAt } from '../../model/policy/levels.js';
import { choiceAt, type Policy } from '../../model/policy.js';
import { discountOf, type Scenario } from '../../model/scenario.js';
import {
  checkStable,
  drawRate,
  instability,
  queueInstability,
  rateAtHighStock,
  stockInstability,
} from '../../model/stability.js';
import { fits } from '../grid/work.js';
import type { Evaluation } from '../result.js';
import type { OptimiseOptions, Optimum, PriceOptions } from '../task.js';
import { loadOf } from './chain/load.js';
import { fillLanes, firstGuess, queueTail, stockTail } from './grid/first-guess.js';
import { Trail } from './iteration/trail.js';
import { settle } from './settle.js';

/** What a solve takes in all, in units of the work that the limits count for one evaluation. Fitted to timings. */
const EVALUATIONS = { usual: 2, long: 4, discount: 1 };
/** Sweeps do not cross a grid with a longer side than this, so it takes more evaluations. */
const LONG_SIDE = 500;
/** Whatever the grid. */
const LEAST_SECONDS = 2e-5;

export function optimisePaper(scenario: Scenario, { maxWork, brief, trail }: OptimiseOptions): Optimum {
  checkStable(scenario);
  const guess = firstGuess(scenario);
  const unstable = instability(scenario);
  const fullRate = guess.policy.modes[0].rate;
  const task = { guess, optimal: true, longRun: !unstable, fullRate, maxWork, brief, trail };
  return { solution: settle(scenario, task), unstable };
}

export function pricePaper(scenario: Scenario, policy: Policy, { maxWork, costOnly }: PriceOptions): Evaluation {
  const fullRate = rateAtHighStock(scenario, policy);
  const unstable =
    queueInstability(scenario) ?? stockInstability(scenario, fullRate, "the policy's rate at high stock");
  if (unstable && discountOf(scenario) === 0) throw unstable;

  const settled = settledAt(policy).stock;
  const grid = fillLanes(scenario, {
    maxCustomers: scenario.maxCustomers ?? Math.max(queueTail(scenario, costOnly), policy.rows),
    maxStock: scenario.maxStock ?? settled + stockTail(scenario, fullRate, costOnly) + 2,
  });
  const draw = drawRate(scenario);
  let stock = 0;
  while (stock < grid.maxStock && policy.modes[choiceAt(policy, 0, stock)].rate > draw) stock++;
  const customers = scenario.arrivalRate > scenario.serviceRate ? grid.maxCustomers : 0;
  const anchor = unstable ? { customers: 0, stock: 0 } : { customers, stock };
  const longRun = !unstable && !costOnly;
  return settle(scenario, { guess: { policy, grid, anchor }, optimal: false, longRun, fullRate, maxWork });
}

export function marksTrail(scenario: Scenario): boolean {
  checkStable(scenario);
  return Trail.suits(firstGuess(scenario).grid);
}

export function paperSeconds(scenario: Scenario): number {
  const { grid } = firstGuess(scenario);
  const load = loadOf(grid);
  const isLong = Math.max(grid.maxCustomers, grid.maxStock) > LONG_SIDE;
  const units = (isLong ? EVALUATIONS.long : EVALUATIONS.usual) + (discountOf(scenario) > 0 ? EVALUATIONS.discount : 0);
  return fits(load) ? LEAST_SECONDS + units * load.seconds : 0;
}
