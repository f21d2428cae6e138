import { layoutOf } from '../../model/plant/layout.js';
import { modesOf, type Scenario } from '../../model/scenario.js';
import { fits } from '../grid/work.js';
import { plantLoad } from './chain/load.js';
import { usualPrice } from './fill-target.js';
import { guessGrid, guessLevels } from './grid/first-guess.js';

/** What a solve takes in all, in units of the work that the limits count for one evaluation. Fitted to timings. */
const EVALUATIONS = { usual: 5, setups: 2.5, hiddenPhases: 11 };
/** A fill-rate target takes about ten solves, which start near their answer, and then prices some min/max rules. */
const TARGET_SOLVES = 10;
/** Whatever the grid. */
const LEAST_SECONDS = 1e-4;

export function plantSeconds(scenario: Scenario): number {
  const hasTarget = scenario.minFillRate !== undefined;
  const layout = layoutOf(
    scenario,
    guessGrid(scenario, guessLevels(scenario, hasTarget ? usualPrice(scenario) : 0)),
    modesOf(scenario)[0],
  );
  const load = plantLoad(layout);
  // Under any one rule, many of the states of a line with set-ups lead straight on, and take little work.
  const hasIdleStates = layout.remembers && !scenario.shipFromStock;
  const units = layout.phases > 1 ? EVALUATIONS.hiddenPhases : hasIdleStates ? EVALUATIONS.setups : EVALUATIONS.usual;
  return fits(load) ? (hasTarget ? TARGET_SOLVES : 1) * (LEAST_SECONDS + units * load.seconds) : 0;
}
