// Howard's policy iteration on either kind of chain: evaluate, improve, and stop when no state changes its action.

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
export const STEPS_WITH_SWEEPS = 12;

/** Sweeps add their own rounding, so they leave closer choices to an evaluation. */
export const SWEEP_TIE = 1e-12;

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
