// Winding down an overloaded line with set-ups, by the method of paper/iteration/wind-down.ts. It needs a queue that
// moves as M/M/1/N does, and a rule that sees the whole state.
import { positionOf } from '../../../model/plant/layout.js';
import { clearingTimes, isSlowToClear, MOST_WIND_DOWN_STEPS } from '../../iteration/clearing.js';
import type { PlantChain } from '../chain/plant-chain.js';

/** A gain within this share of the values is a tie. */
const TIE = 1e-12;

export function plantWindsDownSlowly({ plant }: PlantChain): boolean {
  const { terms, layout, scenario } = plant;
  if (terms.hold !== 'resting' || layout.phases > 1 || scenario.shipFromStock) return false;
  return isSlowToClear(scenario, layout.grid.maxCustomers + 1, 0);
}

/** Makes the evaluated policy optimal in the states that lead to (0, 0), and evaluates it. Returns the steps taken. */
export function optimisePlantWindDown(chain: PlantChain): number {
  const { plant, actions, values, constant } = chain;
  const { scenario, layout, cells, perCell } = plant;
  const times = clearingTimes(scenario, layout.grid.maxCustomers + 1, 0);
  // −Qt, for each cell.
  const weights = Float64Array.from(cells.stock, (stock, at) =>
    stock === 0 ? 0 : cells.customers[at] > 0 ? 1 : -scenario.arrivalRate * times[1],
  );
  chain.anchor = positionOf(layout, layout.grid.maxCustomers - 1, 0) * perCell;
  let steps = 0;
  for (let changes = 1; changes > 0 && steps < MOST_WIND_DOWN_STEPS; steps++) {
    const price = chain.evaluateWindDown(constant, weights);
    changes = 0;
    for (const state of plant.groups) {
      const level = constant + price * weights[plant.positionOf(state)];
      const noise = TIE * (Math.abs(values[state]) + plant.setupCost + constant / plant.totalRate);
      const action = chain.betterAction(state, noise * plant.totalRate, level);
      if (action === actions[state]) continue;
      chain.act(state, action);
      changes++;
    }
  }
  chain.anchor = plant.origin;
  chain.evaluate();
  return steps;
}
