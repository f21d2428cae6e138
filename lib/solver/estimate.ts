import { layoutOf } from '../model/plant/layout.js';
import { discountOf, modesOf, type Scenario } from '../model/scenario.js';
import { fits, loadOf } from './chain/work.js';
import { firstGuess } from './grid/first-guess.js';
import { isForKernel } from './optimise.js';
import { plantLoad } from './plant/chain/load.js';
import { usualPrice } from './plant/fill-target.js';
import { guessGrid, guessLevels } from './plant/grid/first-guess.js';

const TYPICAL_EVALUATIONS = 4;
const PLANT_EVALUATIONS = 6;
const HIDDEN_PHASE_EVALUATIONS = 9;
/** A fill-rate target takes about ten solves, but all save the first start near their answer. */
const TARGET_SOLVES = 5;

/** About how long one solve takes on a typical core, found without solving. A grid past the limits is refused at once. */
export function estimateSeconds(scenario: Scenario): number {
  if (isForKernel(scenario)) {
    const load = loadOf(firstGuess(scenario).grid);
    return fits(load) ? (TYPICAL_EVALUATIONS + (discountOf(scenario) > 0 ? 1 : 0)) * load.seconds : 0;
  }
  const hasTarget = scenario.minFillRate !== undefined;
  const layout = layoutOf(
    scenario,
    guessGrid(scenario, guessLevels(scenario, hasTarget ? usualPrice(scenario) : 0)),
    modesOf(scenario)[0],
  );
  const load = plantLoad(layout);
  const evaluations =
    (layout.phases > 1 ? HIDDEN_PHASE_EVALUATIONS : PLANT_EVALUATIONS) * (hasTarget ? TARGET_SOLVES : 1);
  return fits(load) ? evaluations * load.seconds : 0;
}
