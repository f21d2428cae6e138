import { layoutOf } from '../model/plant/layout.js';
import { discountOf, modesOf, type Scenario } from '../model/scenario.js';
import { plantLoad } from './general/chain/load.js';
import { usualPrice } from './general/fill-target.js';
import { guessGrid, guessLevels } from './general/grid/first-guess.js';
import { fits, loadOf } from './grid/work.js';
import { isForKernel } from './optimise.js';
import { firstGuess } from './paper/grid/first-guess.js';

// What a solve takes in all, in units of the work that the limits count for one evaluation. They are fitted to timings.
const PAPER = { usual: 2, long: 4, discount: 1 };
const PLANT = { usual: 5, setups: 2.5, hiddenPhases: 11 };
/** Sweeps do not cross a grid with a longer side than this, so it takes more evaluations. */
const LONG_SIDE = 500;
/** A fill-rate target takes about ten solves, but all save the first start near their answer. */
const TARGET_SOLVES = 7;
/** Whatever the grid. */
const LEAST_SECONDS = { paper: 2e-5, plant: 1e-4 };

/** About how long one solve takes on a typical core, found without solving. A grid past the limits is refused at once. */
export function estimateSeconds(scenario: Scenario): number {
  if (isForKernel(scenario)) {
    const { grid } = firstGuess(scenario);
    const load = loadOf(grid);
    const isLong = Math.max(grid.maxCustomers, grid.maxStock) > LONG_SIDE;
    const units = (isLong ? PAPER.long : PAPER.usual) + (discountOf(scenario) > 0 ? PAPER.discount : 0);
    return fits(load) ? LEAST_SECONDS.paper + units * load.seconds : 0;
  }
  const hasTarget = scenario.minFillRate !== undefined;
  const layout = layoutOf(
    scenario,
    guessGrid(scenario, guessLevels(scenario, hasTarget ? usualPrice(scenario) : 0)),
    modesOf(scenario)[0],
  );
  const load = plantLoad(layout);
  // Under any one rule, many of the states of a line with set-ups lead straight on, and take little work.
  const hasIdleStates = layout.remembers && !scenario.shipFromStock;
  const units = layout.phases > 1 ? PLANT.hiddenPhases : hasIdleStates ? PLANT.setups : PLANT.usual;
  return fits(load) ? (hasTarget ? TARGET_SOLVES : 1) * (LEAST_SECONDS.plant + units * load.seconds) : 0;
}
