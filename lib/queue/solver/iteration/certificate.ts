// For any u, the least and the greatest over all states of
//
//   min over modes of (r + Qu) − αu
//
// bound the optimal g when α = 0, and bound α(V − u) otherwise. This is worked out from the model's rates alone, so
// it checks the kernel, the anchor and the iteration together.

import { SolverError } from '../../../vocabulary/errors.js';
import { discountOf, type Scenario } from '../../model/scenario.js';
import type { Bounds, Solution } from '../result.js';
import type { Improvable } from './policy-iteration.js';

/** A residual is a sum of a few terms, each rounded a few times. */
export const ROUNDINGS = 4 * Number.EPSILON;
/** Values are stored to one rounding and computed to a few, and the rates multiply that. */
const STORED_ROUNDINGS = 32 * Number.EPSILON;

/** Bounds this close are sharp, whatever tolerance was asked for. */
const FINEST_BLUR = 1e-8;

export interface Certificate extends Bounds {
  /** The width that rounding alone explains. */
  rounding: number;
}

/** Bounds on the cost, from the range of the residuals of u, the largest rate × value in them, and u at (0, 0). */
export function certificateFrom(
  { lower, upper }: Bounds,
  largest: number,
  origin: number,
  discount: number,
): Certificate {
  const rounding = STORED_ROUNDINGS * (largest + Math.abs(upper));
  if (discount === 0) return { lower: Math.max(0, lower), upper, rounding };
  const slack = ROUNDINGS * Math.abs(origin);
  return {
    lower: Math.max(0, origin + lower / discount - slack),
    upper: origin + upper / discount + slack,
    rounding: rounding / discount,
  };
}

/** Whether the bounds, with `cost` between them, are within `tolerance` of it, or within what rounding allows. */
export function closes({ lower, upper, rounding }: Certificate, cost: number, tolerance: number): boolean {
  const width = Math.max(upper, cost) - Math.min(lower, cost);
  return Number.isFinite(width) && width <= Math.max(tolerance * cost, rounding);
}

/** The certificate's bounds. One that does not close is an error, never an answer. */
export function closedBounds(certificate: Certificate, cost: number, tolerance: number): Bounds {
  if (closes(certificate, cost, tolerance)) {
    return { lower: Math.min(certificate.lower, cost), upper: Math.max(certificate.upper, cost) };
  }
  throw uncertified(tolerance);
}

export function uncertified(tolerance: number): SolverError {
  return new SolverError(
    'certificate-open',
    `the cost could not be certified to a tolerance of ${tolerance}. The rates or costs may span too many orders of ` +
      'magnitude: bring them closer together, or raise tolerance.',
  );
}

/** Whether rounding leaves the bounds wider than `tolerance`, even beside the cost of one item and one order. */
export function isBlurred(scenario: Scenario, { lower, upper }: Bounds): boolean {
  const smallCost = (scenario.holdingCost + scenario.waitingCost) / (discountOf(scenario) || 1);
  return upper - lower > Math.max(scenario.tolerance, FINEST_BLUR) * Math.max(upper, smallCost);
}

export interface GridSolution {
  /** Steps of policy iteration. */
  iterations: number;
  certificate: Certificate;
}

/** A certificate that needs more than this share of the tolerance is worth another try. */
export const COMFORT = 0.25;

export function isComfortable(cost: number, { tolerance }: Scenario, certificate: Certificate): boolean {
  return closes(certificate, Math.max(0, cost), COMFORT * tolerance);
}

/** Certifies an evaluated policy, and evaluates it once more, building on its cost, where the bounds are wide. */
export function certifyAsItIs(
  chain: Improvable['chain'],
  scenario: Scenario,
  certify: () => Certificate,
): GridSolution {
  let certificate = certify();
  if (!isComfortable(chain.cost, scenario, certificate)) {
    chain.evaluate(chain.constant);
    certificate = certify();
  }
  return { iterations: 0, certificate };
}

/** Whether a result's rule is proved optimal, to within the tolerance. */
export function isProved(
  { cost, bounds, lowerBound }: Pick<Solution, 'cost' | 'bounds'> & { lowerBound?: number },
  tolerance: number,
): boolean {
  return lowerBound === undefined || lowerBound >= Math.min(bounds.lower, cost * (1 - tolerance));
}
