import type { Scenario } from '../model/scenario.js';
import { addOneSidedSlopes } from './general/one-sided-slopes.js';
import { isBlurred, uncertified } from './iteration/certificate.js';
import type { Trail } from './paper/iteration/trail.js';
import type { Solution } from './result.js';
import { solverFor } from './solvers.js';
import type { OptimiseOptions } from './task.js';
import { roundingWarnings, warningsFor } from './warnings.js';

/** The certified optimum of a checked scenario, by policy iteration. */
export function optimise(scenario: Scenario, options: OptimiseOptions = {}): Solution {
  const solver = solverFor(scenario);
  const { solution, unstable } = solver.optimise(scenario, options);
  // Rounding excuses wide bounds, but not bounds that say nothing at all.
  const { bounds, cost } = solution;
  if (isBlurred(scenario, bounds) && bounds.upper - bounds.lower > cost) throw uncertified(scenario.tolerance);
  solution.warnings.push(
    ...warningsFor(scenario, solution.metrics, unstable),
    ...roundingWarnings(scenario, bounds),
    ...solver.warnings(solution),
  );
  addOneSidedSlopes(solution, options.maxWork);
  return solution;
}

/** Leaves the mark on a trail that solving the scenario leaves, without solving one that would leave none. */
export function retrace(scenario: Scenario, trail: Trail, maxWork: number): void {
  if (solverFor(scenario).marksTrail(scenario)) optimise(scenario, { maxWork, brief: true, trail });
}
