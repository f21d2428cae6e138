import type { Scenario } from '../model/scenario.js';
import { solverFor } from './solvers.js';
/** About how long one solve takes on a typical core, found without solving. A grid past the limits is refused at once. */
export function estimateSeconds(scenario: Scenario): number {
  return solverFor(scenario).estimateSeconds(scenario);
}
