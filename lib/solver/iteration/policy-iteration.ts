// Policy iteration: the paper's Algorithm 4.1 (discounted) and 5.1 (average, and by §6 pathwise). Evaluate the policy,
// then in each state take the mode that minimises r + Qu, which comes down to
//
//   rate · (cost of an item + u(n, i + 1) − u(n, i)) + running cost.
//
// A state changes its mode only on strict improvement. The method stops when no state does.
//
// Between evaluations, a few cheap sweeps of the optimality equation carry each improvement on to its neighbours. They
// keep r + Qu − αu ≤ c in every state, so the cost still never rises, and they halve the number of evaluations.
import type { Mode } from '../../model/scenario.js';
import type { Chain } from '../chain/chain.js';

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

/** For each mode, the least and the greatest marginal cost at which no other mode beats it. */
export interface Reigns {
  from: Float64Array;
  to: Float64Array;
}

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
  const { holdOrigin, plain } = options;
  const reigns = reignsOf(chain.modes);
  // About a third of the time of an evaluation.
  const mostSweeps = Math.ceil(Math.min(chain.rows, chain.columns) ** 1.5 / 4);
  const previous = new Uint16Array(chain.choice.length);
  const step = (tie: number, iterations: number): number => {
    previous.set(chain.choice);
    const changes = improve(chain, reigns, tie, holdOrigin);
    if (changes > 0 && iterations <= STEPS_WITH_SWEEPS && !holdOrigin && !plain) {
      chain.relax(Math.min(mostSweeps, 2 * changes + 4));
      improve(chain, reigns, tie);
    }
    return changes;
  };
  const originValue = (): number => (chain.discount > 0 ? chain.values[0] : 0);
  return iterate({ chain, improve: step, undo: () => chain.choice.set(previous), originValue }, onEvaluated, options);
}

/** The part of r + Qu that depends on the mode. `marginal` is what making one more item costs, all told. */
export function modeCost({ rate, runningCost }: Mode, marginal: number): number {
  return rate * marginal + runningCost;
}

/** The cheapest of the modes from `first` on; the slowest of equals. */
export function cheapestMode(rates: Float64Array, runningCosts: Float64Array, marginal: number, first: number): number {
  let best = first;
  let least = rates[first] * marginal + runningCosts[first];
  for (let mode = first + 1; mode < rates.length; mode++) {
    const cost = rates[mode] * marginal + runningCosts[mode];
    if (cost < least) {
      best = mode;
      least = cost;
    }
  }
  return best;
}

export function reignsOf(modes: Mode[]): Reigns {
  const from = new Float64Array(modes.length).fill(Number.NEGATIVE_INFINITY);
  const to = new Float64Array(modes.length).fill(Number.POSITIVE_INFINITY);
  for (let slow = 0; slow < modes.length; slow++) {
    for (let fast = slow + 1; fast < modes.length; fast++) {
      const extraRate = modes[fast].rate - modes[slow].rate;
      const crossing =
        extraRate > 0 ? (modes[slow].runningCost - modes[fast].runningCost) / extraRate : Number.NEGATIVE_INFINITY;
      from[slow] = Math.max(from[slow], crossing);
      to[fast] = Math.min(to[fast], crossing);
    }
  }
  return { from, to };
}

/** Returns how many states changed their mode. */
export function improve(chain: Chain, { from, to }: Reigns, tie: number, holdOrigin = false): number {
  const { rows, columns, modes, choice, values, itemCosts, slowestProducing, constant } = chain;
  let changes = 0;
  for (let row = 0; row < rows * columns; row += columns) {
    for (let stock = 0; stock < columns - 1; stock++) {
      const state = row + stock;
      const marginal = itemCosts[stock] + (values[state + 1] - values[state]);
      const mode = choice[state];
      if (marginal >= from[mode] && marginal <= to[mode]) continue;
      const best = cheapestMode(
        chain.rates,
        chain.runningCosts,
        marginal,
        stock === 0 && (row > 0 || holdOrigin) ? slowestProducing : 0,
      );
      const gain = modeCost(modes[mode], marginal) - modeCost(modes[best], marginal);
      const size = itemCosts[stock] + Math.abs(values[state]) + Math.abs(values[state + 1]);
      if (gain > tie * (size * Math.abs(modes[mode].rate - modes[best].rate) + Math.abs(constant))) {
        choice[state] = best;
        changes++;
      }
    }
  }
  return changes;
}
