// Policy iteration: the paper's Algorithm 4.1 (discounted) and 5.1 (average, and by §6 pathwise). Evaluate the policy,
// then in each state take the mode that minimises r + Qu, which comes down to
//
//   rate · (cost of an item + u(n, i + 1) − u(n, i)) + running cost.
//
// A state changes its mode only on strict improvement. The method stops when no state does.
//
// Between evaluations, sweeps of the optimality equation carry each improvement on to its neighbours: see sweeps.ts.
import type { Chain } from '../chain/chain.js';
import { sweepFromEvaluation } from './sweeps.js';

/** A gain within this many roundings of the values that it comes from is a tie. */
export const TIE = 8 * Number.EPSILON;
/** Past this many steps, what still changes may be ties that rounding flips, so the margin for a tie starts to double. */
const PATIENCE = 40;
const WIDEST_TIE = 1e-10;
/** A cost that rises by more than this share of itself has not just been rounded differently. */
const RISE = 1e-8;
/** Then the certificate decides. */
const MOST_STEPS = 1000;

/** Sweeps pay while the policy is far from the optimum. After this many steps the method is the paper's alone. */
const STEPS_WITH_SWEEPS = 12;

export interface IterationOptions {
  /** Build each evaluation on the last one's cost, as happens anyway once the going is slow. */
  refine?: boolean;
  /** Keep the line running at (0, 0). */
  holdOrigin?: boolean;
  /** Make no sweeps between evaluations: the paper's algorithm, step for step. */
  plain?: boolean;
}

/** What policy iteration needs of an evaluator. */
export interface Improvable {
  chain: { readonly cost: number; constant: number; evaluate(estimate?: number): void };
  /** Changes each action that another beats by more than this share of the values, and returns how many. */
  improve(tie: number, iterations: number): number;
  /** Takes back the last improvement. */
  undo(): void;
  /** u at (0, 0) where the cost includes it, and otherwise 0. */
  originValue(): number;
}

/** Evaluates and improves until nothing changes, and returns the number of evaluations. */
export function iterate(
  { chain, improve, undo, originValue }: Improvable,
  onEvaluated: ((cost: number) => void) | undefined,
  { refine }: IterationOptions,
): number {
  let ceiling = Number.POSITIVE_INFINITY;
  let tie = TIE;
  for (let iterations = 1; ; iterations++) {
    chain.evaluate(refine || iterations > STEPS_WITH_SWEEPS ? chain.constant : 0);
    if (chain.cost > ceiling) {
      // No true improvement raises the cost, so the last step followed rounding, and no later one would do better.
      undo();
      chain.evaluate();
      return iterations;
    }
    ceiling = chain.cost + RISE * (Math.abs(chain.cost) + Math.abs(originValue()));
    onEvaluated?.(chain.cost);
    if (iterations === MOST_STEPS || improve(tie, iterations) === 0) return iterations;
    if (iterations > PATIENCE) tie = Math.min(2 * tie, WIDEST_TIE);
  }
}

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
