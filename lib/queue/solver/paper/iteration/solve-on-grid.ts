import type { Policy } from '../../../model/policy.js';
import type { Scenario } from '../../../model/scenario.js';
import { type Certificate, certify, closes, isBlurred } from '../../iteration/certificate.js';
import type { Chain } from '../chain/chain.js';
import { iteratePolicy } from './policy-iteration.js';
import { optimiseWindDown, windsDownSlowly } from './wind-down.js';

export interface GridSolution {
  /** Steps of policy iteration. */
  iterations: number;
  certificate: Certificate;
}

/** A certificate that needs more than this share of the tolerance is worth another try. */
const COMFORT = 0.25;

/** Evaluates the chain's policy as it is. */
export function priceOnGrid(chain: Chain): GridSolution {
  chain.evaluate();
  let certificate = certify(chain, chain.values, true);
  if (!isComfortable(chain.cost, chain.scenario, certificate)) {
    chain.evaluate(chain.constant);
    certificate = certify(chain, chain.values, true);
  }
  return { iterations: 0, certificate };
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

export function isComfortable(cost: number, { tolerance }: Scenario, certificate: Certificate): boolean {
  return closes(certificate, Math.max(0, cost), COMFORT * tolerance);
}
