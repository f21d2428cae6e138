// The options of `solve` that follow a method step by step, for a plant that is not the paper's.
import { positionOf } from '../../../model/plant/layout.js';
import type { Scenario } from '../../../model/scenario.js';
import { checkOnGrid } from '../../iteration/trace.js';
import { optimise } from '../../optimise.js';
import { optionError } from '../../options.js';
import { tooManySteps } from '../../paper/iteration/traced.js';
import type { MethodOptions } from '../../paper/iteration/value-iteration.js';
import type { Solution, TraceStep } from '../../result.js';
import type { PlantChain } from '../chain/plant-chain.js';

/** The best rule, with the steps of the last descent: on the final grid, and at the final price of a fill-rate target. */
export function tracePlant(scenario: Scenario, options: MethodOptions): Solution & { trace?: TraceStep[] } {
  const { maxIterations = Number.POSITIVE_INFINITY, maxWork, traceStates } = options;
  const owed = scenario.shipFromStock && traceStates?.find(([customers, stock]) => customers > 0 && stock > 0);
  if (owed) {
    const message = `the traced state (${owed.join(', ')}) cannot occur: with shipFromStock nothing is owed while there is stock.`;
    throw optionError('traceStates', message);
  }
  let steps: TraceStep[] = [];
  const watch = ({ plant, values, cost }: PlantChain, isFirst: boolean): void => {
    if (isFirst) steps = [];
    if (steps.length >= maxIterations) throw tooManySteps(maxIterations);
    const shift = (plant.discount > 0 ? cost : 0) - values[plant.origin];
    const traced = traceStates?.map(
      ([customers, stock]) => values[positionOf(plant.layout, customers, stock) * plant.perCell] + shift,
    );
    steps.push({ iteration: steps.length + 1, cost, ...(traced?.length ? { values: traced } : {}) });
  };
  const solution = optimise(scenario, { maxWork, watch });
  checkOnGrid(traceStates ?? [], solution.grid);
  return { ...solution, trace: traceStates && steps };
}

/** Value iteration is the paper's algorithm, for the paper's model. */
export function plantByValues(scenario: Scenario, options: MethodOptions): Solution & { trace?: TraceStep[] } {
  const solution = tracePlant(scenario, options);
  const message = "Value iteration applies to the paper's model only, so this answer comes from policy iteration.";
  return { ...solution, warnings: [...solution.warnings, { code: 'other-method', message }] };
}
