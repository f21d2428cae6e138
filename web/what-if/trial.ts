import type { PolicyInput } from '../../lib/queue/analysis/policy/given-policy.js';
import { type Simulation, samplePath, simulate } from '../../lib/queue/analysis/simulation/simulate.js';
import type { Scenario } from '../../lib/queue/model/scenario.js';
import { thinned } from '../pictures/thinned.js';

export interface TrialRequest {
  scenario: Scenario;
  /** As typed. Without it, the best rule is tried. */
  rule?: { min?: unknown; max?: unknown };
}

/** A rule's exact and simulated figures, and its stock through the start of one simulated path. */
export interface Trial {
  simulation: Simulation;
  path: { time: number[]; stock: number[] };
}

const ORDERS_SHOWN = 150;
const RUNS_SHOWN = 7;
const MOST_ORDERS_SHOWN = 200_000;
const TIME_BINS = 1500;

export function tryRule({ scenario, rule }: TrialRequest): Trial {
  const policy = rule as PolicyInput | undefined;
  const simulation = simulate(scenario, { policy });
  const { arrivalRate, shipFromStock } = scenario;
  const setupRate = simulation.exact.metrics?.setupRate;
  const orders = setupRate ? Math.min((RUNS_SHOWN * arrivalRate) / setupRate, MOST_ORDERS_SHOWN) : ORDERS_SHOWN;
  const horizon = Math.max(orders, RUNS_SHOWN) / arrivalRate;
  function* netStock(): Generator<[number, number]> {
    for (const { time, stock, customers } of samplePath(scenario, { policy, horizon })) {
      yield [time, shipFromStock ? stock - customers : stock];
    }
  }
  const points = [...thinned(netStock(), horizon / TIME_BINS)];
  return { simulation, path: { time: points.map(([time]) => time), stock: points.map(([, stock]) => stock) } };
}
