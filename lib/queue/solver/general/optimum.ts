// The best rule of any plant at one price on shortages. A line that can rest at (0, 0) for ever gives some policies two
// closed classes, so working and shutting down are solved apart, and the cheaper is the answer.

import { layoutOf } from '../../model/plant/layout.js';
import { demandRateOf, discountOf, modesOf, type Scenario } from '../../model/scenario.js';
import { waitsFreely } from '../../model/stability.js';
import type { WorkBudget } from '../grid/work.js';
import { plantLoad } from './chain/load.js';
import { guessGrid, guessLevels, guessPolicy } from './grid/first-guess.js';
import { type PlantTask, type Settled, settlePlant } from './settle.js';

export type Setting = Pick<PlantTask, 'budget' | 'longRun' | 'watch'>;

/** What it costs per unit time to give up for good, without a price on shortages; undefined where a line cannot. */
export function idleCost(scenario: Scenario): number | undefined {
  if (discountOf(scenario) > 0) return undefined;
  const modes = modesOf(scenario);
  const demand = demandRateOf(scenario);
  // Orders that wait at no cost can be made up as late as one likes.
  if (waitsFreely(scenario)) return scenario.unitCost * demand + Math.min(...modes.map((mode) => mode.runningCost));
  return !scenario.backorders && modes[0].rate === 0
    ? scenario.lostSaleCost * demand + modes[0].runningCost
    : undefined;
}

export function taskFor(
  { budget, longRun, watch }: Setting,
  { policy, grid }: Pick<PlantTask, 'policy' | 'grid'>,
): PlantTask {
  const { modes } = policy;
  const far = { backlog: modes[modes.length - 1].rate, full: modes[0].rate };
  return { budget, longRun, watch, policy, grid, optimal: true, far };
}

/** The best rule of those that do not give up. It starts from the answer at a price `near` this one, if there is one. */
export function optimalWorkingRule(scenario: Scenario, setting: Setting, price = 0, near?: Settled): Settled {
  const hold = idleCost(scenario) === undefined ? undefined : 'working';
  return settlePlant(scenario, { ...taskFor(setting, near ?? firstTry(scenario, setting.budget, price)), price, hold });
}

function firstTry(scenario: Scenario, budget: WorkBudget, price: number): Pick<PlantTask, 'policy' | 'grid'> {
  const levels = guessLevels(scenario, price);
  const grid = guessGrid(scenario, levels);
  budget.admit(plantLoad(layoutOf(scenario, grid, modesOf(scenario)[0])));
  return { grid, policy: guessPolicy(scenario, levels, grid) };
}

export function optimalRule(scenario: Scenario, setting: Setting): Settled {
  const working = optimalWorkingRule(scenario, setting);
  const idle = idleCost(scenario) ?? Number.POSITIVE_INFINITY;
  if (working.cost <= idle) {
    working.lowerBound = Math.min(working.lowerBound, idle);
    if (working.bounds.lower > idle) working.bounds.lower = idle;
    return working;
  }
  const { policy } = working;
  const resting = { ...policy, choice: policy.choice.map(() => 0), starts: policy.starts?.map(() => 0) };
  const stopped = settlePlant(scenario, { ...taskFor(setting, { ...working, policy: resting }), hold: 'resting' });
  stopped.iterations += working.iterations;
  stopped.lowerBound = Math.min(stopped.bounds.lower, working.lowerBound);
  return stopped;
}
