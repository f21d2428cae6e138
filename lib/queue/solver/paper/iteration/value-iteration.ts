// Value iteration (the paper's Algorithm 4.1), from v = 0 and uniformised at Λ = R + λ + μ. Its equation (4.6) is
//
//   v ← v + (min over modes of (r + Qv) − αv)/(Λ + α).
//
// v is kept as u + v(0, 0), with u(0, 0) = 0, so that its differences keep their digits however small α is. With α = 0
// the step for u is relative value iteration. Either way the residual d = min (r + Qu) − αu gives the certificate: its
// least and greatest bound g, or αV(0, 0). The run stops when they are within `tolerance`, and d(0, 0) is the answer.
// Given the paper's ε, it stops instead when no value moves by as much as ε, and the answer is v itself.

import type { CostBreakdown } from '../../../../vocabulary/cost-causes.js';
import { SolverError, type Warning } from '../../../../vocabulary/errors.js';
import { checkStable, instability } from '../../../model/stability.js';
import { WorkBudget } from '../../grid/work.js';
import { closes } from '../../iteration/certificate.js';
import { modeCost } from '../../iteration/modes.js';
import { type MethodOptions, Trace, type TracedMethod } from '../../iteration/trace.js';
import type { Bounds, Solution } from '../../result.js';
import { warningsFor } from '../../warnings.js';
import { Chain } from '../chain/chain.js';
import { firstGuess } from '../grid/first-guess.js';
import { accountsOf, metricsOf } from '../measures.js';
import { certify } from './solve-on-grid.js';

/** Without `maxIterations`, a run gets this many steps, or as many as fit in this many estimated seconds. */
export const DEFAULT_ITERATIONS = 1_000_000;
export const DEFAULT_ITERATION_SECONDS = 60;
/** A typical core, for one mode in one state. */
const SECONDS_PER_CHOICE = 1e-8;
/** Bounds that have not closed are checked against what rounding allows once in this many steps. */
const ROUNDING_CHECK_STEPS = 64;

type Run = Pick<Solution, 'iterations' | 'cost' | 'bounds' | 'values'> & { closed: boolean };

/** The optimum by value iteration. An unbounded model takes its grid, and the rows that are advice, from `optimise`. */
export const iterateValues: TracedMethod = (scenario, options, optimum) => {
  checkStable(scenario);
  const { maxWork, traceStates } = options;
  const guess = firstGuess(scenario);
  const unbounded = scenario.maxCustomers === undefined || scenario.maxStock === undefined;
  const sized = unbounded ? optimum() : undefined;
  const grid = sized?.grid ?? guess.grid;
  const trace = traceStates && new Trace(traceStates, grid);
  const chain = new Chain(scenario, guess.policy, grid, guess.anchor, new WorkBudget(scenario, maxWork));
  const { closed, ...run } = converge(chain, options, trace);

  chain.evaluate();
  chain.distribute();
  const accounts = accountsOf(chain);
  const unstable = instability(scenario);
  const distribution = unstable ? null : chain.stationary();
  const metrics = distribution && metricsOf(chain, distribution);
  return {
    ...run,
    lowerBound: run.bounds.lower,
    scenario,
    grid,
    policy: chain.policy(sized?.policy.rows),
    distribution: distribution?.slice() ?? null,
    metrics,
    costBreakdown: scaled(accounts.costBreakdown, accounts.cost > 0 ? run.cost / accounts.cost : 0),
    gradient: accounts.gradient,
    warnings: [...(closed ? [] : [stoppedEarly(run, accounts.cost)]), ...warningsFor(scenario, metrics, unstable)],
    trace: trace?.steps,
  };
};

/** Iterates, and leaves the policy that attains the minimum in `chain.choice`. */
function converge(chain: Chain, options: MethodOptions, trace: Trace | undefined): Run {
  const { discount, scenario } = chain;
  const { epsilon } = options;
  const limit = iterationLimit(chain, options);
  const stepTime = 1 / (chain.totalRate + discount);
  const horizon = discount > 0 ? 1 / discount : 1;
  const relative = new Float64Array(chain.choice.length);
  const residuals = new Float64Array(relative.length);
  const range = { lower: 0, upper: 0 };
  // Where the line may stop for good, the certificate closes at once on that cost. The values must have settled too.
  const hasSettled = (): boolean => {
    const certificate = certify(chain, relative);
    const upper = Math.max(certificate.upper, horizon * range.upper);
    return closes({ ...certificate, upper }, horizon * residuals[0], scenario.tolerance);
  };

  let origin = 0;
  findResiduals(chain, relative, residuals, range);
  for (let iteration = 1; ; iteration++) {
    // What every residual of u exceeds the step in v by; without a discount, the step in u.
    const level = discount > 0 ? discount * origin : residuals[0];
    const largestMove = stepTime * Math.max(range.upper - level, level - range.lower);
    origin += stepTime * (residuals[0] - level);
    advance(relative, residuals, stepTime);
    findResiduals(chain, relative, residuals, range);

    const worthChecking =
      range.upper - range.lower <= scenario.tolerance * range.lower || iteration % ROUNDING_CHECK_STEPS === 0;
    const done = epsilon === undefined ? worthChecking && hasSettled() : largestMove < epsilon;
    if (trace && (done || trace.wants(iteration))) {
      const bounds = { lower: Math.max(0, horizon * range.lower), upper: horizon * range.upper };
      trace.record({ iteration, cost: discount > 0 ? origin : residuals[0], bounds }, relative, origin);
    }
    if (done) {
      const certificate = certify(chain, relative);
      const cost = discount > 0 && epsilon !== undefined ? origin : Math.max(0, horizon * residuals[0]);
      const bounds = { lower: Math.min(certificate.lower, cost), upper: Math.max(certificate.upper, cost) };
      const values = discount > 0 ? relative.map((value) => value + cost) : relative;
      return { iterations: iteration, cost, bounds, closed: closes(certificate, cost, scenario.tolerance), values };
    }
    if (iteration >= limit) throw notConverged(iteration, certify(chain, relative), epsilon);
  }
}

/** One step of u, which leaves u(0, 0) at 0. */
function advance(relative: Float64Array, residuals: Float64Array, stepTime: number): void {
  const first = residuals[0];
  for (let state = 0; state < relative.length; state++) relative[state] += stepTime * (residuals[state] - first);
}

/** Writes d for every state, with the mode that attains it, and the least and the greatest d. */
function findResiduals(chain: Chain, values: Float64Array, residuals: Float64Array, range: Bounds): void {
  const { rows, columns, modes, itemCosts, choice, stateCosts, discount, slowestProducing } = chain;
  const { arrivalRate, serviceRate } = chain.scenario;
  const top = columns - 1;
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  for (let customers = 0, state = 0; customers < rows; customers++) {
    for (let stock = 0; stock < columns; stock++, state++) {
      const value = values[state];
      let residual = stateCosts[state] - discount * value;
      if (stock > 0 && customers < rows - 1) residual += arrivalRate * (values[state + columns] - value);
      if (stock > 0 && customers > 0) residual += serviceRate * (values[state - columns - 1] - value);
      let producing = modes[0].runningCost;
      if (stock < top) {
        const marginal = itemCosts[stock] + (values[state + 1] - value);
        let best = customers > 0 && stock === 0 ? slowestProducing : 0;
        producing = modeCost(modes[best], marginal);
        for (let mode = best + 1; mode < modes.length; mode++) {
          const cost = modeCost(modes[mode], marginal);
          if (cost >= producing) continue;
          producing = cost;
          best = mode;
        }
        choice[state] = best;
      }
      residual += producing;
      residuals[state] = residual;
      if (residual < least) least = residual;
      if (residual > greatest) greatest = residual;
    }
  }
  range.lower = least;
  range.upper = greatest;
}

function iterationLimit({ choice, modes }: Chain, { maxIterations, maxWork }: MethodOptions): number {
  const within = (seconds: number): number => Math.ceil(seconds / (choice.length * modes.length * SECONDS_PER_CHOICE));
  const wanted = maxIterations ?? Math.min(DEFAULT_ITERATIONS, within(DEFAULT_ITERATION_SECONDS));
  return maxWork === undefined ? wanted : Math.min(wanted, within(maxWork));
}

/** The policy's own breakdown, in the same shares, of value iteration's cost. */
function scaled(breakdown: CostBreakdown, factor: number): CostBreakdown {
  const parts = { ...breakdown };
  for (const cause of Object.keys(parts) as (keyof CostBreakdown)[]) parts[cause] *= factor;
  return parts;
}

function between({ lower, upper }: Bounds): string {
  return `between ${Number(lower.toPrecision(9))} and ${Number(upper.toPrecision(9))}`;
}

function stoppedEarly({ bounds }: Pick<Run, 'bounds'>, policyCost: number): Warning {
  const message =
    `Value iteration stopped at epsilon before its bounds met tolerance. The optimal cost lies ${between(bounds)}, ` +
    `and this policy costs ${Number(policyCost.toPrecision(9))}. Lower epsilon, or leave it out, for a closer answer.`;
  return { code: 'stopped-early', message };
}

function notConverged(iterations: number, bounds: Bounds, epsilon: number | undefined): SolverError {
  return new SolverError(
    'not-converged',
    `value iteration did not converge within its limit of ${iterations.toLocaleString('en')} iterations: the cost ` +
      `lies ${between(bounds)}. Use policy iteration (method policy-iteration, the default), which needs only a few ` +
      `steps; or raise maxIterations or ${epsilon === undefined ? 'tolerance' : 'epsilon'}.`,
  );
}
