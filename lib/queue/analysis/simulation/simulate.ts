import { type Interval, meanInterval, ratioInterval } from '../../../math/intervals.js';
import type { Warning } from '../../../vocabulary/errors.js';
import type { Metrics } from '../../../vocabulary/metrics.js';
import { type Criterion, discountOf, hasSetups, type PlantInput } from '../../model/scenario.js';
import { PAPER, solverFor } from '../../solver/solvers.js';
import { checkSeveralPaths, type Plan, planSimulation, type SimulateOptions } from './options.js';
import { PaperWalk } from './paper-walk.js';
import { drawsOf, PlantWalk } from './plant-walk.js';
import { DEFAULT_PATHS } from './run-length.js';
import type { Line, Move, Tally, Walk } from './walk.js';

/** The share of a long run that is left out, while the system forgets its empty start. */
const WARM_UP = 0.1;
/** A lone path is cut into this many batches, which stand in for independent paths. */
const BATCHES = 20;
/** All that can be said of the fill rate when no order came. */
const ANY_SHARE: Interval = { mean: 0.5, lower: 0, upper: 1 };

export type MetricIntervals = { [Key in keyof Metrics]: null extends Metrics[Key] ? Interval | null : Interval };

export interface Simulation {
  criterion: Criterion;
  /** The time average of the cost along a path, or the discounted cost from (0, 0). */
  cost: Interval;
  /** Null when a discounted policy has no stationary distribution. */
  metrics: MetricIntervals | null;
  /** What the solver gives for the same policy. About 1 interval in 20 misses it. */
  exact: { cost: number; metrics: Metrics | null };
  horizon: number;
  /** The time at the start of each path that its average leaves out; 0 when discounted. */
  warmUp: number;
  paths: number;
  seed: number;
  warnings: Warning[];
}

/** The state just after an event. */
export interface PathPoint {
  time: number;
  event: 'start' | Move | 'end';
  customers: number;
  stock: number;
  /** Only with set-ups, or under a rule that starts and stops at different levels. */
  line?: Line;
  /** The production rate, from now until the next event. */
  rate: number;
  /** The cost per unit time until then. Outside the paper's model, items, lost sales and set-ups are paid as sums. */
  costRate: number;
  /** The cost since time 0, discounted if the scenario is. */
  totalCost: number;
  /** The undiscounted cost since time 0, per unit time. It converges to the long-run cost. */
  averageCost: number;
}

/**
 * Estimates a policy's cost and metrics by seeded simulation, with 95% confidence intervals.
 *
 * @example
 * const { cost, exact } = simulate(plant, { policy: { baseStock: 7 }, seed: 2 });
 * cost.lower <= exact.cost && exact.cost <= cost.upper; // true for about 19 seeds in 20
 */
export function simulate(scenario: PlantInput, options: SimulateOptions = {}): Simulation {
  const plan = planSimulation(scenario, options);
  checkSeveralPaths(plan);
  const { exact, horizon, paths, seed, warnings } = plan;
  const discounted = discountOf(plan.scenario) > 0;
  // A discounted path ends too soon for the long-run metrics, so they get paths of their own.
  const long = discounted ? { ...plan, horizon: plan.longHorizon, paths: DEFAULT_PATHS } : plan;
  const tallies = exact.metrics ? longRuns(long) : [];
  return {
    criterion: plan.scenario.criterion,
    cost: meanInterval(discounted ? discountedCosts(plan) : perTime(tallies, 'cost')),
    metrics: exact.metrics && metricsOf(plan, tallies),
    exact: { cost: exact.cost, metrics: exact.metrics },
    horizon,
    warmUp: discounted ? 0 : WARM_UP * horizon,
    paths,
    seed,
    warnings,
  };
}

/**
 * The first of the paths that `simulate` draws with the same options, an event at a time.
 *
 * @example
 * for (const { time, averageCost } of samplePath(plant, { horizon: 1000 })) console.log(time, averageCost);
 */
export function samplePath(scenario: PlantInput, options: SimulateOptions = {}): Generator<PathPoint, void> {
  const plan = planSimulation(scenario, { paths: 1, ...options });
  return pointsOf(walksOf(plan)(0), plan.horizon);
}

/** Each path of a plan, by its number. */
function walksOf({ scenario, policy, seed }: Plan): (path: number) => Walk {
  if (solverFor(scenario, policy) === PAPER) return (path) => new PaperWalk(scenario, policy, seed, path);
  const draws = drawsOf(scenario);
  return (path) => new PlantWalk(scenario, policy, draws, seed, path);
}

function* pointsOf(walk: Walk, horizon: number): Generator<PathPoint, void> {
  for (let event: PathPoint['event'] = 'start'; ; event = walk.step(horizon) ?? 'end') {
    const { time, customers, stock, line, rate, costRate, cost, tally } = walk;
    const averageCost = time > 0 ? tally.cost / time : costRate;
    const point: PathPoint = { time, event, customers, stock, rate, costRate, totalCost: cost, averageCost };
    if (line) point.line = line;
    yield point;
    if (event === 'end') return;
  }
}

function discountedCosts(plan: Plan): number[] {
  const walkOf = walksOf(plan);
  return Array.from({ length: plan.paths }, (_, path) => {
    const walk = walkOf(path);
    walk.run(plan.horizon);
    return walk.cost;
  });
}

function longRuns(plan: Plan): Tally[] {
  const { horizon, paths } = plan;
  const walkOf = walksOf({ ...plan, scenario: { ...plan.scenario, criterion: 'average' } });
  const batches = paths === 1 ? BATCHES : 1;
  const tallies: Tally[] = [];
  for (let path = 0; path < paths; path++) {
    const walk = walkOf(path);
    walk.run(WARM_UP * horizon);
    for (let batch = 1; batch <= batches; batch++) {
      tallies.push(walk.run(horizon * (WARM_UP + ((1 - WARM_UP) * batch) / batches)));
    }
  }
  return tallies;
}

function perTime(tallies: Tally[], key: keyof Tally): number[] {
  return tallies.map((tally) => tally[key] / tally.time);
}

function metricsOf({ scenario, policy }: Plan, tallies: Tally[]): MetricIntervals {
  const filled = perTime(tallies, 'filled');
  const setups = hasSetups(scenario) ? perTime(tallies, 'setups') : tallies.map(() => 0);
  return {
    fillRate:
      solverFor(scenario, policy) === PAPER
        ? meanInterval(filled, 1)
        : (ratioInterval(filled, perTime(tallies, 'asked'), 1) ?? ANY_SHARE),
    meanStock: meanInterval(perTime(tallies, 'stock')),
    meanCustomers: meanInterval(perTime(tallies, 'customers')),
    stockoutProbability: meanInterval(perTime(tallies, 'empty'), 1),
    throughput: meanInterval(perTime(tallies, 'served')),
    meanTimeInSystem: ratioInterval(perTime(tallies, 'customers'), perTime(tallies, 'served')),
    setupRate: meanInterval(setups),
    meanRunLength: ratioInterval(perTime(tallies, 'madeInRuns'), setups),
  };
}
