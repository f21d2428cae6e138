// Policy iteration with the phases in view. In each state it takes the action that lowers r + Qu − αu most. A jump
// takes no time, so what it gains, K + u(where it leads) − u(here), is weighed at the total rate: that is the same as
// giving "start" the moves of the state that it leads to, and the cost rate K × (total rate + α).
//
// A state that jumps sees only one move ahead, so a start or stop level would creep by one cell in each step. Between
// evaluations, sweeps of the optimality equation carry it further. They only lower u, so the cost still never rises.

import { cheapestMode } from '../../iteration/modes.js';
import { type IterationOptions, iterate, STEPS_WITH_SWEEPS, SWEEP_TIE } from '../../iteration/policy-iteration.js';
import { JUMP, type Plant } from '../chain/plant.js';
import type { PlantChain } from '../chain/plant-chain.js';

/** Between two evaluations the actions are improved up to this many times, each after some sweeps. */
const ROUNDS = 3;
const MOST_SWEEPS = 5;

/** Improves the chain's policy until it is optimal, and returns the number of evaluations. */
export function iteratePlant(
  chain: PlantChain,
  onEvaluated?: (cost: number) => void,
  options: IterationOptions = {},
): number {
  const { plant, actions, values } = chain;
  const previous = new Int16Array(actions.length);
  const improve = (tie: number, iterations: number): number => {
    previous.set(actions);
    let changes = 0;
    for (const state of plant.decisions) if (improveState(chain, state, tie)) changes++;
    if (changes > 0 && iterations <= STEPS_WITH_SWEEPS && plant.terms.hold !== 'resting') sweep(chain);
    return changes;
  };
  const undo = (): void => chain.restore(previous);
  return iterate(
    { chain, improve, undo, originValue: () => (plant.discount > 0 ? values[plant.origin] : 0) },
    onEvaluated,
    options,
  );
}

/** Returns whether the state's action changed. */
function improveState(chain: PlantChain, state: number, tie: number): boolean {
  const { plant, actions, values, times, constant } = chain;
  const noise = tie * (Math.abs(values[state]) + Math.abs(constant) * times[state] + plant.setupCost);
  const action = betterAction(plant, state, actions[state], values, constant, noise * plant.totalRate);
  if (action === actions[state]) return false;
  chain.act(state, action);
  return true;
}

/** A level moves from one state to the next, so only states beside one with another action are looked at. */
function sweep(chain: PlantChain): void {
  const { actions } = chain;
  const { decisions, layout, perCell } = chain.plant;
  const byItem = layout.levelsAre === 'stock' ? layout.width : perCell;
  // The wider a level, the dearer an evaluation is beside a sweep.
  const times = Math.min(MOST_SWEEPS, Math.ceil(layout.entries / 8));
  for (let round = 0, changes = 1; round < ROUNDS && changes > 0; round++) {
    chain.smooth(times);
    changes = 0;
    for (let turn = 0; turn < decisions.length; turn++) {
      const state = decisions[round % 2 === 0 ? decisions.length - 1 - turn : turn];
      const action = actions[state];
      if (state >= byItem && action === actions[state - byItem] && action === actions[state + byItem]) continue;
      chain.smoothState(state);
      if (!improveState(chain, state, SWEEP_TIE)) continue;
      chain.smoothState(state);
      changes++;
    }
  }
}

/** The best action in a state, given u and c for the `current` one, which stays unless another gains more than `margin`. */
export function betterAction(
  plant: Plant,
  state: number,
  current: number,
  values: Float64Array,
  constant: number,
  margin: number,
): number {
  const { speeds, runningCosts, layout } = plant;
  const position = plant.positionOf(state);
  const phase = state % layout.phases;
  const least = plant.leastModes[position];
  const resting = plant.isResting(state);
  if (resting && least > 0) return JUMP;
  const marginal = plant.marginalCost(state, position, phase, values);
  const mode = resting ? 0 : cheapestMode(speeds, runningCosts, marginal, Math.max(least, plant.slowestRunning));
  const cost = speeds[mode] * marginal + runningCosts[mode];
  if (current === JUMP)
    return plant.residualWithoutLine(state, position, phase, values) + cost - constant < -margin ? mode : JUMP;
  const gain = speeds[current] * marginal + runningCosts[current] - cost;
  if (layout.remembers && least === 0) {
    const jumpGain =
      plant.totalRate * (values[state] - values[plant.jumpTarget(state)] - (resting ? plant.setupCost : 0));
    if (jumpGain > margin && jumpGain > gain) return JUMP;
  }
  return gain > margin ? mode : current;
}

/** What a state costs over u if it takes `action` for one move. For a jump, and for a draw, that is a lump. */
export function excessOf(chain: PlantChain, state: number, action: number): number {
  const { plant, values } = chain;
  if (action === JUMP) {
    return (plant.isResting(state) ? plant.setupCost : 0) + values[plant.jumpTarget(state)] - values[state];
  }
  const position = plant.positionOf(state);
  const phase = state % plant.layout.phases;
  const line = plant.speeds[action] * plant.marginalCost(state, position, phase, values) + plant.runningCosts[action];
  return plant.residualWithoutLine(state, position, phase, values) + line - chain.constant;
}
