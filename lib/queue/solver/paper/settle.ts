import type { Policy } from '../../model/policy.js';
import type { Scenario } from '../../model/scenario.js';
import { WorkBudget } from '../grid/work.js';
import { closedBounds } from '../iteration/certificate.js';
import { MOST_FREE_STARTS } from '../limits.js';
import type { Solution } from '../result.js';
import { Chain } from './chain/chain.js';
import { adviceRows, largerGrid } from './grid/choose-grid.js';
import { examineEdges, straightened } from './grid/edges.js';
import type { Guess } from './grid/first-guess.js';
import { optimiseOnGrid, priceOnGrid } from './iteration/solve-on-grid.js';
import { sweepFromGuess } from './iteration/sweeps.js';
import { Trail } from './iteration/trail.js';
import { accountsOf, metricsOf, reportedValues, startRateOf } from './measures.js';

const NO_VALUES = new Float64Array(0);

export interface Task {
  guess: Guess;
  /** Whether to improve the policy until it is optimal, or to take it as given. */
  optimal: boolean;
  /** Whether to find the stationary distribution and the metrics. An unstable model has none. */
  longRun: boolean;
  /** The mean production rate at very high stock. */
  fullRate: number;
  maxWork?: number;
  /** Leave `values` empty and `distribution` null. */
  brief?: boolean;
  trail?: Trail;
}

/** Solves on ever larger grids until one stands for the model, and certifies the answer on that one. */
export function settle(scenario: Scenario, task: Task): Solution {
  const { optimal, longRun, fullRate, brief, trail } = task;
  const budget = new WorkBudget(scenario, task.maxWork);
  let { policy, grid, anchor } = task.guess;
  let iterations = 0;
  for (;;) {
    const isFirst = optimal && iterations === 0;
    // On a small grid, sweeps from the guess come nearer the optimum than the policy of the grid before does.
    const isGuessed = isFirst || (optimal && Trail.suits(grid));
    if (isGuessed) policy = task.guess.policy;
    const chain = new Chain(scenario, policy, grid, anchor, budget, trail !== undefined);
    if (isGuessed) sweepFromGuess(chain, isFirst ? trail : undefined);
    const { certificate, iterations: steps } = optimal ? optimiseOnGrid(chain, policy) : priceOnGrid(chain);
    if (isFirst) trail?.mark(chain);
    iterations += steps;
    chain.distribute();
    const { cost, costBreakdown, gradient } = accountsOf(chain);
    const bounds = closedBounds(certificate, cost, scenario.tolerance);
    const edges = examineEdges(chain, fullRate, optimal);
    anchor = chain.anchor;
    const distribution = longRun ? chain.stationary() : null;
    const metrics = distribution && metricsOf(chain, distribution);

    const { rounding } = certificate;
    const next = largerGrid(chain, { edges, cost, rounding, distribution, metrics, fullRate, optimal });
    const advice: Policy = optimal ? straightened(chain, Math.max(2, adviceRows(chain, edges))) : policy;
    if (!next) {
      const mayStartOften = optimal && 2 * scenario.arrivalRate + policy.modes[0].rate > MOST_FREE_STARTS;
      const values = brief ? NO_VALUES : reportedValues(chain, cost);
      return {
        scenario,
        cost,
        iterations,
        bounds,
        lowerBound: bounds.lower,
        grid,
        policy: advice,
        values,
        distribution: brief || !distribution ? null : distribution.slice(),
        metrics,
        costBreakdown,
        gradient,
        startRate: mayStartOften && distribution ? startRateOf(chain, distribution) : undefined,
        warnings: [],
      };
    }
    policy = advice;
    grid = next;
  }
}
