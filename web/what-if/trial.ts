import type { PolicyInput } from '../../lib/analysis/policy/given-policy.js';
import { type Simulation, samplePath, simulate } from '../../lib/analysis/simulation/simulate.js';
import type { Scenario } from '../../lib/model/scenario.js';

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
const TIME_BINS = 700;

export function tryRule({ scenario, rule }: TrialRequest): Trial {
  const policy = rule as PolicyInput | undefined;
  const simulation = simulate(scenario, { policy });
  const { arrivalRate, shipFromStock } = scenario;
  const setupRate = simulation.exact.metrics?.setupRate;
  const orders = setupRate ? Math.min((RUNS_SHOWN * arrivalRate) / setupRate, MOST_ORDERS_SHOWN) : ORDERS_SHOWN;
  const horizon = Math.max(orders, RUNS_SHOWN) / arrivalRate;

  // A picture can show no more of a bin than its first, lowest, highest and last stock.
  const path: Trial['path'] = { time: [], stock: [] };
  let bin: [time: number, stock: number][] = [];
  const flush = (): void => {
    const byStock = bin.toSorted((a, b) => a[1] - b[1]);
    const kept = new Set([bin[0], byStock[0], byStock.at(-1), bin.at(-1)]);
    for (const [time, stock] of bin.filter((point) => kept.has(point))) {
      path.time.push(time);
      path.stock.push(stock);
    }
    bin = [];
  };
  for (const { time, stock, customers } of samplePath(scenario, { policy, horizon })) {
    if (bin.length > 0 && time - bin[0][0] > horizon / TIME_BINS) flush();
    bin.push([time, shipFromStock ? stock - customers : stock]);
  }
  flush();
  return { simulation, path };
}
