import type { Scenario } from '../model/scenario.js';
import { addOneSidedSlopes } from './general/one-sided-slopes.js';
import { isBlurred, uncertified } from './iteration/certificate.js';
import type { Trail } from './paper/iteration/trail.js';
import type { Solution } from './result.js';
import { solverFor } from './solvers.js';
import type { OptimiseOptions, Optimum } from './task.js';
import { roundingWarnings, warningsFor } from './warnings.js';

/** The best rule in a checked scenario's own modes, by policy iteration. What users are given is `cheapestKnown`. */
export function optimise(scenario: Scenario, options: OptimiseOptions = {}): Solution {
  return completed(solverFor(scenario).optimise(scenario, options), options.maxWork);
}

/** Adds the warnings, and the slopes that the solved chain lacks. */
export function completed({ solution, unstable }: Optimum, maxWork?: number): Solution {
  // Rounding excuses wide bounds, but not bounds that say nothing at all.
  const { scenario, bounds, cost } = solution;
  if (isBlurred(scenario, bounds) && bounds.upper - bounds.lower > cost) throw uncertified(scenario.tolerance);
  solution.warnings.push(
    ...warningsFor(scenario, solution.metrics, unstable),
    ...roundingWarnings(scenario, bounds),
    ...solverFor(scenario).warnings(solution),
  );
  addOneSidedSlopes(solution, maxWork);
  return solution;
}

/** Leaves the mark on a trail that solving the scenario leaves, without solving one that would leave none. */
export function retrace(scenario: Scenario, trail: Trail, maxWork: number): void {
  if (solverFor(scenario).marksTrail(scenario)) optimise(scenario, { maxWork, brief: true, trail });
}
