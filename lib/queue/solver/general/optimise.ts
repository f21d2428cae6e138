import { onShape } from '../../model/policy/carry.js';
import { demandRateOf, discountOf, type Scenario } from '../../model/scenario.js';
import { checkStable } from '../../model/stability.js';
import { WorkBudget } from '../grid/work.js';
import type { Solution } from '../result.js';
import type { OptimiseOptions, Optimum } from '../task.js';
import { meetTarget } from './fill-target.js';
import { optimalRule, type Setting, taskFor } from './optimum.js';
import { settlePlant } from './settle.js';
import { plantInstability, policyBacklogInstability } from './stability.js';

/** The best rule of any plant, with the paper's among them, and why it has no metrics if it has none. */
export function optimisePlant(scenario: Scenario, { maxWork, watch }: OptimiseOptions = {}): Optimum {
  checkStable(scenario);
  const unstable = plantInstability(scenario);
  if (unstable && discountOf(scenario) === 0) throw unstable;
  const setting = { budget: new WorkBudget(scenario, maxWork), longRun: !unstable, watch };
  const solution =
    scenario.minFillRate === undefined
      ? optimalRule(scenario, setting)
      : bestOnTarget(scenario, scenario.minFillRate, setting);
  const policyUnstable =
    unstable ?? (solution.metrics ? undefined : policyBacklogInstability(scenario, solution.policy));
  return { solution, unstable: policyUnstable };
}

function bestOnTarget(scenario: Scenario, target: number, setting: Setting): Solution {
  const { rule, shortagePrice, lowerBound, iterations } = meetTarget(scenario, target, setting);
  const priced = settlePlant(scenario, { ...taskFor({ ...setting, watch: undefined }, rule), optimal: false });
  const policy = onShape(rule.policy, { ...rule.policy, columns: priced.grid.maxStock + 1 });
  return asAnswer({ ...priced, policy }, { iterations, lowerBound, shortagePrice });
}

/** A priced rule as the answer to its scenario, with what the search for it has proved. */
export function asAnswer(
  priced: Solution,
  proof: Pick<Solution, 'iterations' | 'lowerBound' | 'shortagePrice'>,
): Solution {
  const { scenario, cost, bounds, gradient } = priced;
  const { iterations, shortagePrice } = proof;
  const lowerBound = Math.min(bounds.lower, proof.lowerBound);
  if (proof.lowerBound >= cost * (1 - scenario.tolerance)) bounds.lower = lowerBound;
  if (shortagePrice !== undefined) gradient.minFillRate = shortagePrice * demandRateOf(scenario);
  return { ...priced, iterations, lowerBound, shortagePrice };
}
