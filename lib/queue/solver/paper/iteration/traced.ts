// Policy iteration, step by step. By the paper's Lemmas 4.1 and 5.1 the cost never rises from one step to the next.

import { WorkBudget } from '../../grid/work.js';
import { Trace, type TracedMethod, tooManySteps } from '../../iteration/trace.js';
import { Chain } from '../chain/chain.js';
import { firstGuess } from '../grid/first-guess.js';
import { accountsOf } from '../measures.js';
import { iteratePolicy } from './policy-iteration.js';

/** Two policies that differ only where the chain hardly goes have one cost, but for rounding of this relative size. */
const ROUNDING = 1e-12;

/** The optimum, with the steps that reach it on the final grid from the first guess. */
export const tracePolicies: TracedMethod = (scenario, options, optimum) => {
  const { maxIterations = Number.POSITIVE_INFINITY, maxWork, traceStates } = options;
  const solution = optimum();
  const { policy, anchor } = firstGuess(scenario);
  const trace = new Trace(traceStates ?? [], solution.grid);
  const chain = new Chain(scenario, policy, solution.grid, anchor, new WorkBudget(scenario, maxWork));
  const recordStep = (): void => {
    const iteration = trace.steps.length + 1;
    if (iteration > maxIterations) throw tooManySteps(maxIterations);
    chain.distribute();
    const before = trace.steps.at(-1)?.cost ?? Number.POSITIVE_INFINITY;
    const { cost: computed } = accountsOf(chain);
    const cost = Math.abs(computed - before) <= ROUNDING * computed ? before : computed;
    trace.record({ iteration, cost }, chain.values, (chain.discount > 0 ? cost : 0) - chain.values[0]);
  };
  const iterations = iteratePolicy(chain, recordStep, { plain: true });
  return { ...solution, iterations, trace: traceStates && trace.steps };
};
