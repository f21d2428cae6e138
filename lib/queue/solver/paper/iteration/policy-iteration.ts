// Policy iteration: the paper's Algorithm 4.1 (discounted) and 5.1 (average, and by §6 pathwise). Evaluate the policy,
// then in each state take the mode that minimises r + Qu, which comes down to
//
//   rate · (cost of an item + u(n, i + 1) − u(n, i)) + running cost.
//
// A state changes its mode only on strict improvement.
// Between evaluations, sweeps of the optimality equation carry each improvement on to its neighbours: see sweeps.ts.

import {
  type Improvable,
  type IterationOptions,
  iterate,
  STEPS_WITH_SWEEPS,
} from '../../iteration/policy-iteration.js';
import type { Chain } from '../chain/chain.js';
import { sweepFromEvaluation } from './sweeps.js';

/** Policy iteration on the paper's model. */
export function iteratePolicy(
  chain: Chain,
  onEvaluated?: (cost: number) => void,
  options: IterationOptions = {},
): number {
  const { holdOrigin } = options;
  let plain = options.plain || holdOrigin;
  let isUndone = false;
  const method: Improvable = {
    chain,
    improve: (tie, iterations) => {
      chain.previous.set(chain.choice);
      const changes = chain.improve(tie, holdOrigin);
      if (changes > 0 && iterations <= STEPS_WITH_SWEEPS && !plain) sweepFromEvaluation(chain);
      return changes;
    },
    undo: () => {
      chain.choice.set(chain.previous);
      isUndone = true;
    },
    originValue: () => (chain.discount > 0 ? chain.values[0] : 0),
  };
  const iterations = iterate(method, onEvaluated, options);
  if (plain || !isUndone) return iterations;
  // The rounding that raised the cost may have been the sweeps' own.
  plain = true;
  return iterations + iterate(method, onEvaluated, options);
}
