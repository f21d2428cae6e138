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
  orderCostsIn: number[];
}

export function flowsOf({ plant, actions, shares }: PlantChain): Flows {
  const { cells, layout, scenario, speeds, orderRates, itemRates, perCell } = plant;
  const timeIn = speeds.map(() => 0);
  const orderCostsIn = plant.phases.map(() => 0);
  const timeAt = new Float64Array(cells.count);
  const flows = {
    stock: 0,
    customers: 0,
    empty: 0,
    waitingWhileEmpty: 0,
    filled: 0,
    short: 0,
    waits: 0,
    lost: 0,
    overflow: 0,
    made: 0,
    madeOver: 0,
    madeRunning: 0,
    setups: 0,
    timeIn,
    timeAt,
    orderCostsIn,
  };
  for (let at = 0; at < cells.count; at++) {
    const stock = cells.stock[at];
    const orderCost = plant.orderCost(at);
    let time = 0;
    let orders = 0;
    let made = 0;
    for (let offset = 0; offset < perCell; offset += layout.phases) {
      for (let phase = 0; phase < layout.phases; phase++) {
        const share = shares[at * perCell + offset + phase];
        const action = actions[at * perCell + offset + phase];
        if (share === 0) continue;
        if (action === JUMP) {
          if (offset === 0) flows.setups += share;
          continue;
        }
        const items = stock < layout.grid.maxStock ? share * speeds[action] * itemRates[phase] : 0;
        time += share;
        orders += share * orderRates[phase];
        made += items;
        timeIn[action] += share;
        orderCostsIn[phase] += share * orderRates[phase] * orderCost;
        if (action > 0) flows.madeRunning += items;
      }
    }
    timeAt[at] = time;
    flows.stock += time * stock;
    flows.customers += time * cells.customers[at];
    flows.filled += orders * cells.filled[at];
    flows.short += orders * cells.short[at];
    flows.waits += orders * cells.waits[at];
    flows.lost += orders * cells.lost[at];
    flows.overflow += orders * cells.overflow[at];
    flows.made += made;
    if (stock > scenario.overstockLevel) flows.madeOver += made;
    if (stock > 0) continue;
    flows.empty += time;
    flows.waitingWhileEmpty += time * cells.customers[at];
  }
  return flows;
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
  const over = (clock: ClockName, weigh: (slope: number) => number): number => {
    let sum = 0;
    for (const [phase, list] of layout[clock]?.steps.entries() ?? []) {
      for (const [step, { slope }] of list.entries()) sum += sums[tagOf(clock, phase, step)] * weigh(slope);
    }
    return sum;
  };
  const byMean = (clock: ClockName): number => over(clock, () => 1);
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
  const runs = (cell: number): number => (speeds[chain.actions[cell]] > speeds[0] ? 1 : 0);
  const inflows = chain.inflows(runs);
  let starts = 0;
  for (let cell = 0; cell < inflows.length; cell += phases.length) {
    if (runs(cell)) for (let state = cell; state < cell + phases.length; state++) starts += inflows[state];
  }
  return starts;
}
