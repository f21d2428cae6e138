// How busy a plant is and how long it remembers its past, which set the length of a run. The solver's distribution
// sizes the run; no estimate comes from it.
import { momentOf } from '../../../vocabulary/order-sizes.js';

import { type Policy, shapeOf } from '../../model/policy.js';
import { demandRateOf, orderSizesOf, type Scenario } from '../../model/scenario.js';
import type { Evaluation } from '../../solver/result.js';
import { PAPER, solverFor } from '../../solver/solvers.js';
import { marginalsOf } from '../steady-state/marginals.js';

export const DEFAULT_PATHS = 20;
/** A long run serves at least this many orders by default, and a default run stays within this many events. */
const DEFAULT_ORDERS = 30_000;
const DEFAULT_EVENTS = 6e7;
/** Horizons, in units of the time that the system takes to forget its state. */
export const MEMORIES = { usual: 200, least: 40 };
/** An order arrives, is served, and has its item made. */
const EVENTS_PER_ORDER = 3;

export interface RunLength {
  /** Events per unit time. */
  eventRate: number;
  /** About how long the system takes to forget its state. */
  memory: number;
  /** The horizon that suits the long-run metrics. */
  longHorizon: number;
}

export function runLengthOf(scenario: Scenario, policy: Policy, exact: Evaluation): RunLength {
  return (solverFor(scenario, policy) === PAPER ? paperRunLength : plantRunLength)(scenario, policy, exact);
}

/** To one digit. */
export function rounded(value: number): number {
  return Number(value.toPrecision(1));
}

function paperRunLength(scenario: Scenario, { modes }: Policy, exact: Evaluation): RunLength {
  const { metrics } = exact;
  if (!metrics || metrics.throughput === 0) {
    const eventRate = metrics ? 0 : 2 * scenario.arrivalRate + modes[modes.length - 1].rate;
    return { eventRate, memory: 0, longHorizon: rounded(DEFAULT_ORDERS / scenario.arrivalRate) };
  }
  const { throughput } = metrics;
  const orders = itemsToForget(scenario, exact, 1);
  const affordable = DEFAULT_EVENTS / (EVENTS_PER_ORDER * DEFAULT_PATHS);
  const longRun = Math.min(affordable, Math.max(DEFAULT_ORDERS, MEMORIES.usual * orders));
  return {
    eventRate: EVENTS_PER_ORDER * throughput,
    memory: orders / throughput,
    longHorizon: rounded(longRun / throughput),
  };
}

function plantRunLength(scenario: Scenario, { modes }: Policy, exact: Evaluation): RunLength {
  const { arrivalRate, shipFromStock, setupTime = 0, arrivalCv = 1, productionCv = 1, setupCv = 1 } = scenario;
  const { metrics } = exact;
  const made = metrics?.throughput ?? modes[modes.length - 1].rate;
  const setupRate = metrics?.setupRate ?? (setupTime && 1 / setupTime);
  const eventRate = arrivalRate + (shipFromStock ? 1 : 2) * made + setupRate;
  let memory = 0;
  if (metrics && made > 0) {
    const meanSquare = momentOf(orderSizesOf(scenario), 2);
    const stride = (arrivalRate * meanSquare) / demandRateOf(scenario);
    // A line that stops at one level starts afresh with every run, however widely its stock swings.
    const mixing = Math.min(itemsToForget(scenario, exact, stride) / made, 2 / setupRate);
    memory = Math.max(mixing, arrivalCv ** 2 / arrivalRate, productionCv ** 2 / made, setupCv ** 2 * setupTime);
  }
  const wanted = Math.max(DEFAULT_ORDERS / arrivalRate, MEMORIES.usual * memory);
  return { eventRate, memory, longHorizon: rounded(Math.min(wanted, DEFAULT_EVENTS / (DEFAULT_PATHS * eventRate))) };
}

/** A count first climbs to its mean, and then takes about 4 × its variance ÷ its stride to wander across its range. */
function itemsToForget(scenario: Scenario, { distribution, grid }: Evaluation, stride: number): number {
  const [queue, stock] = Object.values(marginalsOf(distribution as Float64Array, shapeOf(scenario, grid))).map(
    momentsOf,
  );
  return 1 + stock.mean + queue.mean + (4 * Math.max(queue.variance, stock.variance)) / stride;
}

function momentsOf(shares: number[]): { mean: number; variance: number } {
  const mean = shares.reduce((sum, share, count) => sum + share * count, 0);
  return { mean, variance: shares.reduce((sum, share, count) => sum + share * (count - mean) ** 2, 0) };
}
