import { evaluate } from '../../lib/queue/analysis/evaluate.js';
import type { PolicyInput } from '../../lib/queue/analysis/policy/given-policy.js';
import { type Simulation, samplePath, simulate } from '../../lib/queue/analysis/simulation/simulate.js';
import { modesOf, type Scenario } from '../../lib/queue/model/scenario.js';
import { LimitError, UnstableError } from '../../lib/vocabulary/errors.js';
import { thinned } from '../pictures/thinned.js';

export interface TrialRequest {
  scenario: Scenario;
  /** As typed. Without it, the best rule is tried. */
  rule?: { min?: unknown; max?: unknown; rate?: number };
}

/** A rule's exact and simulated figures, and its stock through the start of one simulated path. */
export interface Trial {
  simulation: Simulation;
  /** The rate of the running line, where a min/max rule has a choice of modes. */
  rate?: number;
  path: { time: number[]; stock: number[] };
}

const ORDERS_SHOWN = 150;
const RUNS_SHOWN = 7;
const MOST_ORDERS_SHOWN = 200_000;
const TIME_BINS = 1500;

export function tryRule({ scenario, rule }: TrialRequest): Trial {
  const rate = rule && (rule.rate ?? cheapestRate(scenario, rule));
  const policy = (rule && { ...rule, rate }) as PolicyInput | undefined;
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
  return { simulation, rate, path: { time: points.map(([time]) => time), stock: points.map(([, stock]) => stock) } };
}

/** The rates that a min/max rule can run at. There is a choice only among modes. */
export function runningRates(scenario: Scenario): number[] {
  const rates = [...new Set(modesOf(scenario).map(({ rate }) => rate))].slice(1);
  return rates.length > 1 ? rates : [];
}

/** The mode in which these levels cost least, of those that meet the target. If none does, the one that fills most. */
function cheapestRate(scenario: Scenario, rule: object): number | undefined {
  const priced = runningRates(scenario).flatMap((rate) => {
    try {
      const { cost, meetsTarget, metrics } = evaluate(scenario, { ...rule, rate } as PolicyInput);
      return { rate, cost, shortfall: meetsTarget === false ? 1 - (metrics?.fillRate ?? 0) : 0 };
    } catch (error) {
      // A mode may be too slow for the demand, or too near it to be priced.
      if (error instanceof UnstableError || error instanceof LimitError) return [];
      throw error;
    }
  });
  return priced.sort((a, b) => a.shortfall - b.shortfall || a.cost - b.cost)[0]?.rate;
}
