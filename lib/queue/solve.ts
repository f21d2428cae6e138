import * as z from 'zod';
import { whole } from '../vocabulary/schemas.js';
import { cheapestKnown } from './analysis/cheapest.js';
import { nested, shapeOf, tablesOf } from './model/policy.js';
import { type PlantInput, parseScenario } from './model/scenario.js';
import { MAX_TRACE_STATES, type StatePair } from './solver/iteration/trace.js';
import { METHODS, type Method } from './solver/methods.js';
import { checkOptions, optionError, optionGroup, positiveOption, workOption } from './solver/options.js';
import type { Result, Solution } from './solver/result.js';
import { solverFor } from './solver/solvers.js';

export interface SolveOptions {
  /** Policy iteration by default. Value iteration gives the same answer in many more steps. */
  method?: Method;
  /** Value iteration: stop once no value moves by this much in a step (the paper's ε), whatever `tolerance` is. */
  epsilon?: number;
  /** Give up, with a SolverError, after this many steps. */
  maxIterations?: number;
  /** Record the cost at each step, in the result's `trace`. */
  trace?: boolean;
  /** Record the values of these states too, each `[customers, stock]`. Implies `trace`. */
  traceStates?: readonly StatePair[];
  /** Refuse the scenario once it has taken this many estimated seconds. */
  maxWork?: number;
}

/**
 * The optimal production rate in every state, with its cost and the proof of that cost.
 *
 * @example
 * const { cost, policy } = solve({ arrivalRate: 3, serviceRate: 5, maxRate: 4, holdingCost: 2, waitingCost: 5, lostSaleCost: 60 });
 * policy.thresholds[2]; // with 2 orders waiting, run at full rate below this stock
 *
 * @example
 * const { trace } = solve(plant, { method: 'value-iteration', epsilon: 0.001, traceStates: [[2, 1]] });
 *
 * @throws ScenarioError, UnstableError or LimitError, which name the key at fault; InputError for a bad option;
 * SolverError if the certificate does not close, or the method does not converge within its limit.
 */
export function solve(input: PlantInput, options?: SolveOptions): Result {
  const scenario = parseScenario(input);
  // `scenarios.map(solve)` passes an index here.
  if (options === undefined || typeof options === 'number') return resultOf(cheapestKnown(scenario));
  const {
    method = 'policy-iteration',
    trace,
    traceStates = trace ? [] : undefined,
    ...limits
  } = checkSolveOptions(options);
  if (method === 'policy-iteration' && !traceStates && !limits.maxIterations)
    return resultOf(cheapestKnown(scenario, limits));
  const solution = solverFor(scenario).methods[method](scenario, { ...limits, traceStates }, (more) =>
    cheapestKnown(scenario, { ...limits, ...more }),
  );
  return solution.trace ? { ...resultOf(solution), trace: solution.trace } : resultOf(solution);
}

/** Built on first use, which keeps it off the path of a plain solve. */
let optionsSchema: z.ZodObject | undefined;

function checkSolveOptions(input: unknown): SolveOptions {
  const pair = 'must be a state such as [2, 1]: orders waiting, then stock';
  optionsSchema ??= optionGroup({
    method: z.enum(METHODS, { error: `must be ${METHODS.join(' or ')}` }).optional(),
    epsilon: positiveOption().optional(),
    maxIterations: whole(1).optional(),
    trace: z.boolean({ error: 'must be true or false' }).optional(),
    traceStates: z
      .array(z.tuple([whole(0), whole(0)], { error: pair }), { error: 'must be a list of states' })
      .max(MAX_TRACE_STATES, `must list at most ${MAX_TRACE_STATES} states`)
      .optional(),
    maxWork: workOption(),
  });
  const options: SolveOptions = checkOptions(optionsSchema, input);
  if (options.epsilon !== undefined && options.method !== 'value-iteration') {
    throw optionError('epsilon', 'epsilon stops value iteration only. Set method to value-iteration, or leave it out.');
  }
  return options;
}

/** A solution as plain JSON. */
export function resultOf(solution: Solution): Result {
  const { scenario, cost, iterations, bounds, grid, policy, metrics, costBreakdown, gradient, warnings } = solution;
  const rows = grid.maxCustomers + 1;
  const values = nested(shapeOf(scenario, grid), (cell) => solution.values[cell]);
  return {
    criterion: scenario.criterion,
    cost,
    iterations,
    bounds,
    lowerBound: solution.lowerBound,
    grid,
    policy: tablesOf(policy, rows),
    values,
    metrics,
    costBreakdown,
    gradient: { ...gradient },
    warnings,
    ...(solution.shortagePrice !== undefined && { shortagePrice: solution.shortagePrice }),
  };
}
