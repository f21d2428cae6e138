import { SolverError } from '../../../vocabulary/errors.js';
import type { Grid } from '../../model/plant/layout.js';
import type { Scenario } from '../../model/scenario.js';
import { optionError } from '../options.js';
import type { Solution, TraceStep } from '../result.js';
import type { OptimiseOptions } from '../task.js';

export const MAX_TRACE_STATES = 32;
/** Every step is kept up to here; then every 10th up to ten times as far, and so on. */
export const FULL_TRACE_STEPS = 10_000;

/** A state as `[customers, stock]`. */
export type StatePair = readonly [customers: number, stock: number];

export function checkOnGrid(states: readonly StatePair[], { maxCustomers, maxStock }: Grid): void {
  const off = states.find(([customers, stock]) => customers > maxCustomers || stock > maxStock);
  if (!off) return;
  throw optionError(
    'traceStates',
    `the traced state (${off.join(', ')}) is off the grid, which ends at (${maxCustomers}, ${maxStock}). ` +
      'Choose a state on it, or set maxCustomers and maxStock.',
  );
}

/** The steps of one run of either method. */
export class Trace {
  readonly steps: TraceStep[] = [];
  readonly #positions: number[];
  #stride = 1;

  constructor(states: readonly StatePair[], grid: Grid) {
    checkOnGrid(states, grid);
    this.#positions = states.map(([customers, stock]) => customers * (grid.maxStock + 1) + stock);
  }

  /** Whether to record a step that is not the last. */
  wants(iteration: number): boolean {
    if (iteration > FULL_TRACE_STEPS * this.#stride) this.#stride *= 10;
    return iteration % this.#stride === 0;
  }

  /** Each traced state's value is its entry in `table`, plus `shift`. */
  record(step: TraceStep, table: Float64Array, shift: number): void {
    if (this.#positions.length > 0) step.values = this.#positions.map((position) => table[position] + shift);
    this.steps.push(step);
  }
}

export interface MethodOptions {
  epsilon?: number;
  maxIterations?: number;
  maxWork?: number;
  /** Asks for a trace, with these states' values. */
  traceStates?: readonly StatePair[];
}

export type Traced = Solution & { trace?: TraceStep[] };

/** A method that is followed step by step. `optimum` solves the same scenario the usual way. */
export type TracedMethod = (
  scenario: Scenario,
  options: MethodOptions,
  optimum: (options?: OptimiseOptions) => Solution,
) => Traced;

export function tooManySteps(maxIterations: number): SolverError {
  const message = `policy iteration did not finish within maxIterations (${maxIterations}). Raise it, or leave it out.`;
  return new SolverError('not-converged', message);
}
