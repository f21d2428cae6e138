// The options of `solve` that follow a method step by step, for a plant that is not the paper's.
import { checkOnGrid, type TracedMethod, tooManySteps } from '../../iteration/trace.js';
import { optionError } from '../../options.js';
import type { TraceStep } from '../../result.js';
import type { Watch } from '../../task.js';

/** The best rule, with the steps of the last descent: on the final grid, and at the final price of a fill-rate target. */
export const tracePlant: TracedMethod = (scenario, options, optimum) => {
  const { maxIterations = Number.POSITIVE_INFINITY, traceStates } = options;
  const owed = scenario.shipFromStock && traceStates?.find(([customers, stock]) => customers > 0 && stock > 0);
  if (owed) {
    const message = `the traced state (${owed.join(', ')}) cannot occur: with shipFromStock nothing is owed while there is stock.`;
    throw optionError('traceStates', message);
  }
  let steps: TraceStep[] = [];
  const watch: Watch = (cost, valueAt, isFirst) => {
    if (isFirst) steps = [];
    if (steps.length >= maxIterations) throw tooManySteps(maxIterations);
    const traced = traceStates?.map(([customers, stock]) => valueAt(customers, stock));
    steps.push({ iteration: steps.length + 1, cost, ...(traced?.length ? { values: traced } : {}) });
  };
  const solution = optimum({ watch });
  checkOnGrid(traceStates ?? [], solution.grid);
  return { ...solution, trace: traceStates && steps };
};

/** Value iteration is the paper's algorithm, for the paper's model. */
export const plantByValues: TracedMethod = (scenario, options, optimum) => {
  const solution = tracePlant(scenario, options, optimum);
  const message = "Value iteration applies to the paper's model only, so this answer comes from policy iteration.";
  return { ...solution, warnings: [...solution.warnings, { code: 'other-method', message }] };
};
