// Whether a constant rate inside a range beats a given cost. Most are ruled out by a closed form, at no cost to speak of.
//
// At a constant rate g against a demand d, the stock net of what is owed is taken as a birth-death chain with the ratio
// g/d. Its steps are of v/2d items, where v is the variance per unit time of demand and of output together. That is exact
// for single items and exponential times, and otherwise the heavy-traffic limit.

import { squaredCv } from '../../model/plant/clock.js';
import { demandRateOf, discountOf, dispersionOf } from '../../model/scenario.js';
import { exactDrawRate } from '../../solver/general/stability.js';
import type { Solution } from '../../solver/result.js';
import { bestConstantRate, bestOfScan, type PricedRate, ratePrices, slowestConstantRate } from './best-baselines.js';
import type { Pricer } from './pricer.js';

/** A rate is priced if its rough cost is below this many times the cost to beat, and refined if its exact cost is. */
const MOST_ROUGH_COST = 1.1;
const MOST_FIRST_COST = { average: 1.1, discounted: 1.5 };
/** The closed form does not hold for a store of fewer steps than this, whose rates are quick to search anyway. */
const FEWEST_STEPS = 8;
/** The rates of a scan lie this share of their distance from the demand apart. */
const STRIDE = 0.2;
const MOST_STRIDES = 60;
/** The rough scan comes this near to the demand, as a share of it. */
const NEAREST = 1e-5;

/** The best constant rate, or null where it is clear that none costs less than `toBeat`. */
export function steadyRival(pricer: Pricer, optimum: Solution, toBeat: number): PricedRate | null {
  const { scenario } = pricer;
  const { backorders, maxCustomers, maxStock, minRate = 0, maxRate = 0 } = scenario;
  const [demand, discount] = [exactDrawRate(scenario), discountOf(scenario)];
  const canOutrun = maxStock !== undefined || discount > 0;
  const canLag = !backorders || maxCustomers !== undefined || discount > 0;
  const [lowest, highest] = [
    Math.max(slowestConstantRate(scenario), canLag ? 0 : demand),
    Math.min(maxRate, canOutrun ? maxRate : demand),
  ];
  if (!(lowest < highest) || minRate === maxRate) return null;

  const variance = demand * (dispersionOf(scenario) + squaredCv(scenario.productionCv));
  if ((maxStock ?? Infinity) < (FEWEST_STEPS * variance) / (2 * demand)) return bestConstantRate(pricer);

  const roughAt = roughCosts(optimum, demand, variance);
  const rates = [lowest, highest, demandRateOf(scenario) * (scenario.minFillRate ?? 0) * (1 + NEAREST)];
  for (let gap = 1; gap > NEAREST; gap *= 1 - STRIDE) rates.push(demand * (1 - gap), demand * (1 + 4 * gap));
  let start = { rate: (lowest + highest) / 2, cost: Infinity };
  for (const rate of rates) {
    const cost = rate >= lowest && rate <= highest ? roughAt(rate) : Infinity;
    if (cost < start.cost) start = { rate, cost };
  }
  if (discount === 0 && start.cost > MOST_ROUGH_COST * toBeat) return null;

  const priceAt = ratePrices(pricer);
  const first = priceAt(start.rate);
  const most = MOST_FIRST_COST[discount > 0 ? 'discounted' : 'average'] * toBeat;
  if (first.cost === Infinity || (first.meetsTarget && first.cost > most)) return null;
  // A cap or a discount lets the rate cross the demand.
  const cap = Math.min(maxStock ?? Infinity, (backorders && maxCustomers) || Infinity);
  const crossing = canOutrun && canLag ? variance / cap + Math.sqrt(discount * variance) : 0;
  const downhill = (way: number): number[] => {
    const passed: number[] = [];
    for (let at = start.rate; passed.length < MOST_STRIDES; at = passed[passed.length - 1]) {
      const rate = Math.min(highest, Math.max(lowest, at + way * STRIDE * (Math.abs(demand - at) + crossing)));
      if (rate !== at) passed.push(rate);
      if (!(priceAt(rate).rank < priceAt(at).rank)) break;
    }
    return passed;
  };
  const scan = [...downhill(-1).reverse(), start.rate, ...downhill(1)].map((at) => ({ at, cost: priceAt(at).rank }));
  return bestOfScan(scenario, priceAt, scan);
}

/** The rough cost per unit time of each constant rate. It is infinite where the rate clearly misses the target. */
function roughCosts({ scenario, metrics }: Solution, demand: number, variance: number): (rate: number) => number {
  const { holdingCost, waitingCost, stockoutWaitCost, lostSaleCost, unitCost, overstockCost, overstockLevel } =
    scenario;
  const { arrivalRate, backorders, setupCost = 0, setupTime = 0, minFillRate = 0 } = scenario;
  const step = variance / (2 * demand);
  const top = (scenario.maxStock ?? Infinity) / step;
  const floor = backorders ? (scenario.maxCustomers ?? Infinity) / step : 0;
  const queue = backorders ? 0 : (metrics?.meanCustomers ?? 0);
  const offered = demandRateOf(scenario);
  const setupsWhenFull = arrivalRate / (1 + arrivalRate * setupTime);
  return (rate) => {
    const ratio = rate / demand;
    const [above, below] = [geometricSums(ratio, top), geometricSums(1 / ratio, floor)];
    const total = 1 + above.mass + below.mass;
    const [full, empty] = [ratio ** top / total, (1 + below.mass) / total];
    const made = rate * (1 - full);
    if (1 - empty < minFillRate - (top < Infinity || backorders ? (1 - minFillRate) / 2 : 0)) return Infinity;
    const over =
      Math.max(0, above.mass - geometricSums(ratio, Math.min(top, (overstockLevel + 1) / step)).mass) / total;
    return (
      (step * (holdingCost * above.moment + (waitingCost + stockoutWaitCost) * below.moment)) / total +
      (waitingCost + stockoutWaitCost * empty) * queue +
      lostSaleCost * (offered - made) +
      unitCost * made +
      overstockCost * demand * over +
      setupCost * setupsWhenFull * full
    );
  };
}

/** The sums of qᵏ and of k·qᵏ for k from 1 to `last`, which need not be whole or finite. */
function geometricSums(q: number, last: number): { mass: number; moment: number } {
  const end = q ** last;
  const mass = (q * (1 - end)) / (1 - q);
  return { mass, moment: (mass - (end === 0 ? 0 : last * end * q)) / (1 - q) };
}
