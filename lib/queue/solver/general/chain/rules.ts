// Between a policy, which sees n, i and whether the line rests or runs, and a chain's actions, which see the phases too.

import { type Grid, layoutOf, positionOf, RUNNING } from '../../../model/plant/layout.js';
import { cellCount, choiceAt, type Policy, shapeOf, startsAt } from '../../../model/policy.js';
import { hasSetups, type Scenario } from '../../../model/scenario.js';
import { drawRate } from '../../../model/stability.js';
import type { WorkBudget } from '../../grid/work.js';
import { JUMP, type Plant, type Terms } from './plant.js';
import { PlantChain } from './plant-chain.js';

/** The action that a policy takes in a group of states with a decision. The model's rules on actions override the policy. */
export function actionOf(plant: Plant, policy: Policy, group: number): number {
  const { cells, speeds, layout, slowestRunning } = plant;
  const at = plant.positionOf(group);
  const least = plant.leastModes[at];
  const mode = choiceAt(policy, cells.customers[at], cells.stock[at]);
  if (!layout.remembers) return Math.max(mode, least);
  const runs = least > 0 || speeds[mode] > speeds[0];
  if (!plant.isResting(group)) return runs ? Math.max(mode, least, slowestRunning) : JUMP;
  // Without a set-up time, a start that ends in a rest would begin again in the same instant.
  const starts = startsAt(policy, cells.customers[at], cells.stock[at]) && (runs || layout.setup !== undefined);
  return least > 0 || starts ? JUMP : 0;
}

/** The first rows of the chain's policy. Where the actions differ by phase, those of the first phase. */
export function policyOf({ plant, actions }: PlantChain, rows = plant.layout.grid.maxCustomers + 1): Policy {
  const { cells, layout, perCell } = plant;
  const shape = { ...shapeOf(plant.scenario, layout.grid), rows };
  const choice = new Uint16Array(cellCount(shape));
  const starts = layout.remembers ? new Uint8Array(choice.length) : undefined;
  const running = layout.remembers ? RUNNING * layout.phases : 0;
  for (let at = 0; at < cells.count; at++) {
    if (cells.customers[at] >= rows) continue;
    choice[cells.inPolicy[at]] = Math.max(0, actions[at * perCell + running]);
    if (starts) starts[cells.inPolicy[at]] = actions[at * perCell] === JUMP ? 1 : 0;
  }
  return { ...shape, modes: plant.terms.modes, choice, ...(starts && { starts }) };
}

/** Anchors the chain where the policy that it follows is likely to be often: running, just below its first stop. */
function anchorNearStop(chain: PlantChain, policy: Policy, demand: number): void {
  const { layout, speeds, perCell, discount } = chain.plant;
  if (chain.stopsForGood || discount > 0.05 * demand) return;
  let stock = 0;
  while (stock < layout.grid.maxStock && speeds[choiceAt(policy, 0, stock)] > demand) stock++;
  stock = Math.max(0, stock - 1);
  const line = layout.remembers && speeds[choiceAt(policy, 0, stock)] > speeds[0] ? RUNNING : 0;
  const position = positionOf(layout, 0, stock);
  chain.anchor = position * perCell + line * layout.phases;
}

/** A chain that follows a policy. */
export function chainFor(
  scenario: Scenario,
  { price, hold, budget }: Omit<Terms, 'modes'> & { budget: WorkBudget },
  policy: Policy,
  grid: Grid,
): PlantChain {
  const { modes } = policy;
  const layout = layoutOf(scenario, grid, modes[0], hasSetups(scenario) || policy.starts !== undefined);
  const chain = new PlantChain(scenario, layout, { modes, price, hold }, budget);
  const { groups } = chain.plant;
  for (let at = 0; at < groups.length; at++) chain.act(groups[at], actionOf(chain.plant, policy, groups[at]));
  anchorNearStop(chain, policy, drawRate(scenario));
  return chain;
}
