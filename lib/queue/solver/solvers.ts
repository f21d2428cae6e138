// The two solvers, and the one place where a scenario is given to either.

import type { Warning } from '../../vocabulary/errors.js';
import type { Policy } from '../model/policy.js';
import { hasExponentialTimes, hasSetups, type Scenario } from '../model/scenario.js';
import { plantSeconds } from './general/estimate.js';
import { plantByValues, tracePlant } from './general/iteration/traced.js';
import { optimisePlant } from './general/optimise.js';
import { pricePlant } from './general/price.js';
import { plantWarnings } from './general/warnings.js';
import { isEndless } from './iteration/clearing.js';
import type { TracedMethod } from './iteration/trace.js';
import type { Method } from './methods.js';
import { tracePolicies } from './paper/iteration/traced.js';
import { iterateValues } from './paper/iteration/value-iteration.js';
import { marksTrail, optimisePaper, paperSeconds, pricePaper } from './paper/solver.js';
import type { Evaluation, Solution } from './result.js';
import type { OptimiseOptions, Optimum, PriceOptions } from './task.js';
import { frequentStarts, roughWindDown } from './warnings.js';

export interface Solver {
  optimise(scenario: Scenario, options: OptimiseOptions): Optimum;
  price(scenario: Scenario, policy: Policy, options: PriceOptions): Evaluation;
  /** Each method, step by step. */
  methods: Record<Method, TracedMethod>;
  /** What a user should know about an optimum, beyond what holds for both solvers. */
  warnings(solution: Solution): Warning[];
  /** About how long one solve takes on a typical core, found without solving. A grid past the limits is refused at once. */
  estimateSeconds(scenario: Scenario): number;
  /** Whether solving the scenario can leave a mark on a `Trail`. */
  marksTrail(scenario: Scenario): boolean;
  /** About how long a cell of a grid takes, beside one of the paper's model. */
  cellWork: number;
}

export const PAPER: Solver = {
  optimise: optimisePaper,
  price: pricePaper,
  methods: { 'policy-iteration': tracePolicies, 'value-iteration': iterateValues },
  warnings: (solution) => [...frequentStarts(solution), ...roughWindDown(solution, isEndless)],
  estimateSeconds: paperSeconds,
  marksTrail,
  cellWork: 1,
};

const GENERAL: Solver = {
  optimise: optimisePlant,
  price: pricePlant,
  methods: { 'policy-iteration': tracePlant, 'value-iteration': plantByValues },
  warnings: plantWarnings,
  estimateSeconds: plantSeconds,
  marksTrail: () => false,
  cellWork: 5,
};

/**
 * The solver that finds a scenario's optimum or, given a policy, prices that. The paper's is several times as fast,
 * but knows no state beside the queue and the stock, and no fill-rate target.
 */
export function solverFor(scenario: Scenario, policy?: Pick<Policy, 'starts'>): Solver {
  const isPaperModel =
    hasExponentialTimes(scenario) && !scenario.shipFromStock && !scenario.backorders && !hasSetups(scenario);
  return isPaperModel && (policy ? !policy.starts : scenario.minFillRate === undefined) ? PAPER : GENERAL;
}
