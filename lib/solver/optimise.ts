import type { Scenario } from '../model/scenario.js';
import { checkStable, instability } from '../model/stability.js';
import { isBlurred, uncertified } from './certificate.js';
import { firstGuess } from './grid/first-guess.js';
import type { Solution } from './result.js';
import { settle } from './settle.js';
import { roundingWarnings, warningsFor } from './warnings.js';

export interface OptimiseOptions {
  /** Refuse the scenario once it has taken this many estimated seconds. */
  maxWork?: number;
}

/** The certified optimum of a checked scenario, by policy iteration. */
export function optimise(scenario: Scenario, { maxWork }: OptimiseOptions = {}): Solution {
  checkStable(scenario);
  const guess = firstGuess(scenario);
  const unstable = instability(scenario);
  const solution = settle(scenario, {
    guess,
    optimal: true,
    longRun: !unstable,
    fullRate: guess.policy.modes[0].rate,
    maxWork,
  });
  // Rounding excuses wide bounds, but not bounds that say nothing at all.
  const { bounds, cost } = solution;
  if (isBlurred(scenario, bounds) && bounds.upper - bounds.lower > cost) throw uncertified(scenario.tolerance);
  solution.warnings.push(...warningsFor(scenario, solution.metrics, unstable), ...roundingWarnings(scenario, bounds));
  return solution;
}
