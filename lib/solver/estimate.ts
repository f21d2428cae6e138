import { discountOf, type Scenario } from '../model/scenario.js';
import { evaluationSeconds, fits } from './chain/work.js';
import { firstGuess } from './grid/first-guess.js';

const TYPICAL_EVALUATIONS = 4;

/** About how long one solve takes on a typical core, found without solving. A grid past the limits is refused at once. */
export function estimateSeconds(scenario: Scenario): number {
  const { grid } = firstGuess(scenario);
  return fits(grid) ? (TYPICAL_EVALUATIONS + (discountOf(scenario) > 0 ? 1 : 0)) * evaluationSeconds(grid) : 0;
}
