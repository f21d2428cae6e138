import type { Policy } from '../../../model/policy.js';
import {
  type Certificate,
  COMFORT,
  certificateFrom,
  certifyAsItIs,
  type GridSolution,
  isBlurred,
  isComfortable,
  ROUNDINGS,
} from '../../iteration/certificate.js';
import type { Chain } from '../chain/chain.js';
import { iteratePolicy } from './policy-iteration.js';
import { optimiseWindDown, windsDownSlowly } from './wind-down.js';

/** Evaluates the chain's policy as it is. */
export function priceOnGrid(chain: Chain): GridSolution {
  chain.evaluate();
  return certifyAsItIs(chain, chain.scenario, () => certify(chain, chain.values, true));
}

/**
 * Finds the optimal policy of a chain that began with `start`. Where two rates are equally good, sweeps leave whichever
 * their rounding favours, so the search is made again without them. Then `start` keeps every tie.
 */
export function optimiseOnGrid(chain: Chain, start: Policy): GridSolution {
  let iterations = iteratePolicy(chain);
  const plain = chain.hasTies;
  if (plain) {
    chain.follow(start);
    iterations += iteratePolicy(chain, undefined, { plain });
  }
  let certificate = certify(chain, chain.values);
  if (!isComfortable(chain.cost, chain.scenario, certificate)) {
    iterations += iteratePolicy(chain, undefined, { refine: true, plain });
    certificate = certify(chain, chain.values);
  }
  if (chain.choice[0] !== 0 || !(isBlurred(chain.scenario, certificate) || windsDownSlowly(chain))) {
    return { iterations, certificate };
  }

  // The line rests at (0, 0), and other states take ages to get there: an overloaded queue seldom clears. Their values
  // are then so large that rounding hides which mode is better, and with it any cheaper policy that keeps going. With
  // the line held running at (0, 0) nothing is hidden, and those values bound the optimum from below as any do.
  const resting = { cost: chain.cost, choice: chain.choice.slice() };
  chain.choice[0] = chain.modes.length - 1;
  iterations += iteratePolicy(chain, undefined, { holdOrigin: true });
  const { lower } = certify(chain, chain.values);
  iterations += iteratePolicy(chain, undefined, { refine: true, plain });
  if (chain.cost > resting.cost * (1 + COMFORT * chain.scenario.tolerance)) {
    chain.choice.set(resting.choice);
    chain.evaluate();
  }
  if (windsDownSlowly(chain)) iterations += optimiseWindDown(chain);
  certificate = certify(chain, chain.values);
  return { iterations, certificate: { ...certificate, lower: Math.max(lower, certificate.lower) } };
}

/**
 * Bounds on the optimal cost from any table of values, widened by the rounding in their own sums. With `ownPolicy`
 * they bound the cost of the chain's policy instead.
 */
export function certify(chain: Chain, values: Float64Array, ownPolicy = false): Certificate {
  const { kernel, results, modes, choice, stateCosts, discount, scratch } = chain;
  if (values !== chain.values) scratch.set(values);
  const table = values === chain.values ? values : scratch;
  if (!kernel.findResiduals(table.byteOffset, ownPolicy, ROUNDINGS, results.byteOffset)) {
    return { lower: 0, upper: Number.POSITIVE_INFINITY, rounding: 0 };
  }
  const range = { lower: results[0], upper: results[1] };
  const certificate = certificateFrom(range, (chain.totalRate + discount) * results[2], values[0], discount);
  // Every state leads to (0, 0), so a line that may stop there for good need never cost more than that state does.
  const { rate, runningCost } = modes[ownPolicy ? choice[0] : 0];
  const stopped = rate === 0 ? (stateCosts[0] + runningCost) * (1 + ROUNDINGS) : Number.POSITIVE_INFINITY;
  certificate.upper = Math.min(certificate.upper, stopped / (discount || 1));
  return certificate;
}
