// Finds and prices a plan's min/max rules: by their cycles where the line rests at rate 0 and ships from stock, and
// otherwise by the general solver, which plans for the expected demand alone.

import { spreadSizes } from '../../forecast/sizes.js';
import { economicLot } from '../../math/economic-lot.js';
import { bestMinMax } from '../../queue/analysis/compare/best-min-max.js';
import { canOwe, minMaxPolicy } from '../../queue/analysis/policy/min-max.js';
import {
  demandRateOf,
  hasSetups,
  modesOf,
  orderSizesOf,
  parseScenario,
  type Scenario,
} from '../../queue/model/scenario.js';
import { checkStable } from '../../queue/model/stability.js';
import { optimise } from '../../queue/solver/optimise.js';
import { pricePolicy } from '../../queue/solver/price-policy.js';
import type { Levels } from '../../replay/policy.js';
import { InputError, LimitError } from '../../vocabulary/errors.js';
import type { Metrics } from '../../vocabulary/metrics.js';
import { momentOf } from '../../vocabulary/order-sizes.js';
import { type CycleRule, cheapestRule, minInItems, priceRule, type Steering } from '../cycles/cheapest-rule.js';
import { hasCycles, type Outlook } from '../cycles/rule-table.js';
import { LOWEST_MIN } from '../method.js';

/** About how many levels the general solver is given. */
const LEVELS = 150;
/** In the solver's estimated seconds. */
const MAX_WORK = 10;

export function cheapestLevels(
  scenario: Scenario,
  outlooks: Outlook[],
  { shortagePrice = 0, isLearnt }: Steering = {},
): CycleRule {
  checkStable(scenario);
  if (hasCycles(scenario)) return cheapestRule(scenario, outlooks, { shortagePrice, isLearnt, lowestMin: LOWEST_MIN });
  const pack = packOf(scenario);
  const best = bestMinMax(optimise(inPacks(steered(scenario, shortagePrice), pack), { maxWork: MAX_WORK }), {
    maxWork: MAX_WORK,
  });
  if (!best?.metrics) throw new LimitError({ key: '', message: 'its min/max rules are too large to price.' });
  if (!best.meetsTarget) {
    const message = `minFillRate (${scenario.minFillRate}) is out of reach of any min/max rule. Lower it, or raise the production rate.`;
    throw new InputError({ key: 'minFillRate', message }, { code: 'unreachable-target' });
  }
  const max = best.max * pack;
  const min = hasSetups(scenario) ? minInItems(best.min, pack) : max - 1;
  const rate = best.rate * pack;
  if (shortagePrice === 0 && min >= LOWEST_MIN)
    return { min, max, cost: best.cost, ...inItems(best.metrics, pack), pack, rate };
  const low = Math.max(min, LOWEST_MIN);
  return pricedLevels(scenario, outlooks, { min: low, max: Math.max(max, low + 1) }, pack);
}

/** The general solver has no price for a late item. One waits about 1 / (rate − demand), so its wait is priced instead. */
function steered(scenario: Scenario, shortagePrice: number): Scenario {
  if (shortagePrice === 0) return scenario;
  if (!canOwe(scenario)) return { ...scenario, lostSaleCost: scenario.lostSaleCost + shortagePrice };
  const spare = Math.max(...modesOf(scenario).map(({ rate }) => rate)) - demandRateOf(scenario);
  return { ...scenario, stockoutWaitCost: scenario.stockoutWaitCost + shortagePrice * Math.max(0, spare) };
}

/** The figures of any rule, counted in packs of this size. */
export function pricedLevels(scenario: Scenario, outlooks: Outlook[], { min, max }: Levels, pack: number): CycleRule {
  if (hasCycles(scenario)) return priceRule(scenario, { min, max }, outlooks, pack);
  const packed = inPacks(scenario, pack);
  const top = Math.round(max / pack);
  const policy = minMaxPolicy(packed, Math.min(top - 1, Math.round(min / pack)), top);
  const { cost, metrics } = pricePolicy(packed, policy, { maxWork: MAX_WORK });
  return { min, max, cost, ...inItems(metrics as Metrics, pack), pack, rate: modesOf(scenario).at(-1)?.rate ?? 0 };
}

/** A service step counts single orders, so it has no packs. */
function packOf(scenario: Scenario): number {
  if (!scenario.shipFromStock) return 1;
  const { setupCost = 0, setupTime = 0, holdingCost, maxStock = Number.POSITIVE_INFINITY } = scenario;
  const demand = demandRateOf(scenario);
  const lot = economicLot(setupCost, demand, holdingCost);
  const ceiling = lot + demand * setupTime + (orderSizesOf(scenario).at(-1)?.size ?? 1);
  return Math.ceil(Math.min(maxStock, ceiling) / LEVELS);
}

function inPacks(scenario: Scenario, pack: number): Scenario {
  if (pack === 1) return scenario;
  const { minRate, maxRate, maxStock, maxCustomers, productionCv = 1, ...rest } = scenario;
  const orderSizes = spreadSizes(orderSizesOf(scenario), 0, 1 / pack);
  const perItem = [
    'holdingCost',
    'waitingCost',
    'stockoutWaitCost',
    'overstockCost',
    'lostSaleCost',
    'unitCost',
  ] as const;
  return parseScenario({
    ...rest,
    ...Object.fromEntries(perItem.map((key) => [key, scenario[key] * pack])),
    arrivalRate: scenario.arrivalRate * momentOf(orderSizes, 0),
    orderSizes,
    modes: modesOf(scenario).map((mode) => ({ ...mode, rate: mode.rate / pack })),
    // A pack's making is steadier than an item's. Four phases are near enough, and far quicker than sixteen.
    productionCv: Math.max(0.5, productionCv / Math.sqrt(pack)),
    overstockLevel: Math.round(scenario.overstockLevel / pack),
    maxStock: maxStock && Math.max(1, Math.floor(maxStock / pack)),
    maxCustomers: maxCustomers && Math.max(1, Math.round(maxCustomers / pack)),
  });
}

function inItems(metrics: Metrics, pack: number): Metrics {
  const { meanStock, meanCustomers, throughput, meanRunLength } = metrics;
  return {
    ...metrics,
    meanStock: meanStock * pack,
    meanCustomers: meanCustomers * pack,
    throughput: throughput * pack,
    meanRunLength: meanRunLength && meanRunLength * pack,
  };
}
