// What a policy does on any plant, as sums over the time that the chain spends in each state.
// A time's mean scales all its moves, and its coefficient of variation each by that move's own slope.

import type { Metrics } from '../../../vocabulary/metrics.js';
import { CLOCKS, type ClockName, tagOf } from '../../model/plant/moves.js';
import { demandRateOf, hasSetups } from '../../model/scenario.js';
import { type Accounts, accountsFrom, type Means } from '../iteration/accounts.js';
import { JUMP } from './chain/plant.js';
import type { PlantChain } from './chain/plant-chain.js';

/** Means and rates under one distribution. Demand is in items. */
export interface Flows extends Means {
  empty: number;
  filled: number;
  short: number;
  waits: number;
  overflow: number;
  madeRunning: number;
  setups: number;
  /** By position. */
  timeAt: Float64Array;
  /** By phase: what the orders that arrive in it cost. */
  orderCostsIn: Float64Array;
}

export function flowsOf({ plant, actions, shares }: PlantChain): Flows {
  const { cells, layout, scenario, speeds, orderRates, itemRates } = plant;
  const { lines, phases, grid } = layout;
  const timeIn = new Float64Array(speeds.length);
  const [timeAt, ordersAt, madeAt] = [0, 1, 2].map(() => new Float64Array(cells.count));
  const orderCostsIn = new Float64Array(phases);
  let setups = 0;
  let madeRunning = 0;
  for (let at = 0, state = 0; at < cells.count; at++) {
    const makes = cells.stock[at] < grid.maxStock;
    for (let line = 0; line < lines; line++) {
      for (let phase = 0; phase < phases; phase++, state++) {
        const share = shares[state];
        if (share === 0) continue;
        const action = actions[state];
        if (action === JUMP) {
          if (line === 0 && !plant.phases[phase].draw) setups += share;
          continue;
        }
        const items = makes ? share * speeds[action] * itemRates[phase] : 0;
        timeAt[at] += share;
        ordersAt[at] += share * orderRates[phase];
        orderCostsIn[phase] += share * orderRates[phase] * plant.orderCosts[at];
        madeAt[at] += items;
        timeIn[action] += share;
        if (action > 0) madeRunning += items;
      }
    }
  }
  const timeEmpty = new Float64Array(cells.count);
  let made = 0;
  let madeOver = 0;
  let empty = 0;
  for (let at = 0; at < cells.count; at++) {
    made += madeAt[at];
    if (cells.stock[at] > scenario.overstockLevel) madeOver += madeAt[at];
    if (cells.stock[at] === 0) timeEmpty[at] = timeAt[at];
    empty += timeEmpty[at];
  }
  return {
    stock: dot(timeAt, cells.stock),
    customers: dot(timeAt, cells.customers),
    empty,
    waitingWhileEmpty: dot(timeEmpty, cells.customers),
    filled: dot(ordersAt, cells.filled),
    short: dot(ordersAt, cells.short),
    waits: dot(ordersAt, cells.waits),
    lost: dot(ordersAt, cells.lost),
    overflow: dot(ordersAt, cells.overflow),
    made,
    madeOver,
    madeRunning,
    setups,
    timeIn,
    timeAt,
    orderCostsIn,
  };
}

function dot(weights: Float64Array, values: Float64Array | Int32Array): number {
  let sum = 0;
  for (let at = 0; at < weights.length; at++) sum += weights[at] * values[at];
  return sum;
}

export function plantMetrics({ plant }: PlantChain, flows: Flows): Metrics {
  const demand = demandRateOf(plant.scenario);
  const served = flows.filled + flows.waits;
  const throughput = flows.lost < served ? demand - flows.lost : served;
  const setupRate = hasSetups(plant.scenario) ? flows.setups : 0;
  return {
    fillRate: flows.short < flows.filled ? 1 - flows.short / demand : flows.filled / demand,
    meanStock: flows.stock,
    meanCustomers: flows.customers,
    stockoutProbability: Math.min(1, flows.empty),
    throughput,
    meanTimeInSystem: throughput > 0 ? flows.customers / throughput : null,
    setupRate,
    meanRunLength: setupRate > 0 ? flows.madeRunning / setupRate : null,
  };
}

/** Of a chain that has been evaluated and distributed. The gradient lacks a key whose value lies where the phases change. */
export function plantAccounts(chain: PlantChain, flows: Flows): Accounts {
  const { scenario, layout, discount, terms, edgeCharge } = chain.plant;
  const horizon = 1 / (discount || 1);
  const { sums, rateSlopes, meanValue } = chain.slopes();
  for (const [at, { order }] of chain.plant.phases.entries()) {
    sums[tagOf('orders', order, layout.orders.steps[order].length - 1)] += flows.orderCostsIn[at];
  }
  const over = (clock: ClockName, weigh: (slope: number, isDraw: boolean) => number): number => {
    const { steps, draws } = layout[clock] ?? { steps: [], draws: false };
    const terms = steps.flatMap((list, phase) =>
      list.map(({ slope }, step) => sums[tagOf(clock, phase, step)] * weigh(slope, draws && phase === 0)),
    );
    return terms.reduce((sum, term) => sum + term, 0);
  };
  const byMean = (clock: ClockName): number => over(clock, (_, isDraw) => (isDraw ? 0 : 1));
  const [arrivalRate, serviceRate] = [
    byMean('orders') / scenario.arrivalRate,
    byMean('service') / scenario.serviceRate,
  ];
  const slopes = { arrivalRate, serviceRate, rates: rateSlopes, meanValue, constant: chain.constant };
  const accounts = accountsFrom(scenario, terms.modes, flows, slopes, flows.setups, edgeCharge * flows.overflow);
  const { gradient } = accounts;
  if (layout.remembers) gradient.setupCost = horizon * flows.setups;
  if (scenario.setupTime) gradient.setupTime = 0 - (horizon * byMean('setup')) / scenario.setupTime;
  for (const clock of CLOCKS) {
    const key = CV_KEYS[clock];
    const isUnused = clock === 'setup' ? !layout.setup : clock === 'service' && scenario.shipFromStock;
    if (scenario[key] !== undefined && (isUnused || scenario[key] !== 1))
      gradient[key] = 0 + horizon * over(clock, (slope) => slope);
  }
  return accounts;
}

export const CV_KEYS = {
  orders: 'arrivalCv',
  service: 'serviceCv',
  production: 'productionCv',
  setup: 'setupCv',
} as const satisfies Record<ClockName, string>;

/** How often a line without set-ups leaves its lowest mode. */
export function startRateOf(chain: PlantChain): number {
  const { speeds, phases } = chain.plant;
  const first = phases.findIndex(({ draw }) => !draw);
  const runs = (cell: number): number => (speeds[chain.actions[cell + first]] > speeds[0] ? 1 : 0);
  const inflows = chain.inflows(runs);
  let starts = 0;
  for (let state = 0; state < inflows.length; state++) {
    if (inflows[state] > 0 && runs(state - (state % phases.length))) starts += inflows[state];
  }
  return starts;
}
