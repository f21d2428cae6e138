import type { UnstableError } from '../../vocabulary/errors.js';
import { isPaperPlant, type Scenario } from '../model/scenario.js';
import { checkStable, instability } from '../model/stability.js';
import { addOneSidedSlopes } from './general/one-sided-slopes.js';
import { optimisePlant } from './general/optimise.js';
import type { Setting } from './general/optimum.js';
import { plantWarnings } from './general/warnings.js';
import { isBlurred, uncertified } from './iteration/certificate.js';
import { firstGuess } from './paper/grid/first-guess.js';
import { Trail } from './paper/iteration/trail.js';
import { settle } from './paper/settle.js';
import type { Solution } from './result.js';
import { roundingWarnings, warningsFor } from './warnings.js';

export interface OptimiseOptions {
  /** Refuse the scenario once it has taken this many estimated seconds. */
  maxWork?: number;
  /** The caller reads neither `values` nor `distribution`, which may then be left empty. */
  brief?: boolean;
  /** The series that the scenario continues. */
  trail?: Trail;
  /** Follows the steps of a scenario that is not for the paper's kernel. */
  watch?: Setting['watch'];
}

/** The certified optimum of a checked scenario, by policy iteration. */
export function optimise(scenario: Scenario, options: OptimiseOptions = {}): Solution {
  const { maxWork, watch } = options;
  const { solution, unstable } = isForKernel(scenario)
    ? optimisePaper(scenario, options)
    : optimisePlant(scenario, maxWork, watch);
  // Rounding excuses wide bounds, but not bounds that say nothing at all.
  const { bounds, cost } = solution;
  if (isBlurred(scenario, bounds) && bounds.upper - bounds.lower > cost) throw uncertified(scenario.tolerance);
  solution.warnings.push(
    ...warningsFor(scenario, solution.metrics, unstable),
    ...roundingWarnings(scenario, bounds),
    ...plantWarnings(solution),
  );
  addOneSidedSlopes(solution, maxWork);
  return solution;
}

/** Leaves the mark on a trail that solving the scenario leaves, without solving one that would leave none. */
export function retrace(scenario: Scenario, trail: Trail, maxWork: number): void {
  if (!isForKernel(scenario)) return;
  checkStable(scenario);
  if (Trail.suits(firstGuess(scenario).grid)) optimise(scenario, { maxWork, brief: true, trail });
}

/** Whether the paper's own kernel can solve a scenario. It is several times as fast as the general evaluator. */
export function isForKernel(scenario: Scenario): boolean {
  return isPaperPlant(scenario) && scenario.minFillRate === undefined;
}

function optimisePaper(
  scenario: Scenario,
  { maxWork, brief, trail }: OptimiseOptions,
): { solution: Solution; unstable?: UnstableError } {
  checkStable(scenario);
  const guess = firstGuess(scenario);
  const unstable = instability(scenario);
  const fullRate = guess.policy.modes[0].rate;
  return {
    solution: settle(scenario, { guess, optimal: true, longRun: !unstable, fullRate, maxWork, brief, trail }),
    unstable,
  };
}
