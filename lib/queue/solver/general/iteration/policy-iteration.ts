// Policy iteration with the phases in view, and with sweeps of the optimality equation between its evaluations.

import { type IterationOptions, iterate, STEPS_WITH_SWEEPS, SWEEP_TIE } from '../../iteration/policy-iteration.js';
import type { PlantChain } from '../chain/plant-chain.js';

/** Between two evaluations the actions are improved up to this many times, each after some sweeps. */
const ROUNDS = 2;
const MOST_SWEEPS = 5;

/** Improves the chain's policy until it is optimal, and returns the number of evaluations. */
export function iteratePlant(
  chain: PlantChain,
  onEvaluated?: (cost: number) => void,
  options: IterationOptions = {},
): number {
  const { plant, actions, values, kernel, spareActions } = chain;
  const previous = new Int16Array(actions.length);
  const improve = (tie: number, iterations: number): number => {
    previous.set(actions);
    const changes = kernel.findWanted(spareActions.byteOffset, chain.constant, tie);
    if (changes > 0) kernel.takeActions(spareActions.byteOffset);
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

function sweep({ plant: { layout }, kernel, constant }: PlantChain): void {
  // The wider a level, the dearer an evaluation is beside a sweep.
  const times = Math.min(MOST_SWEEPS, Math.ceil(layout.entries / 8));
  kernel.sweepPlant(constant, SWEEP_TIE, ROUNDS, times);
}
