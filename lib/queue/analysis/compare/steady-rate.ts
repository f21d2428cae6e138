// Whether a constant rate inside a range beats a given cost. Most are ruled out by a closed form, at no cost to speak of.
//
// At a constant rate g against a demand d, the stock net of what is owed is taken as a birth-death chain with the ratio
// g/d. Its steps are of v/2d items, where v is the variance per unit time of demand and of output together. That is exact
// for single items and exponential times, and otherwise the heavy-traffic limit.

import { squaredCv } from '../../model/plant/clock.js';
import { demandRateOf, discountOf, dispersionOf } from '../../model/scenario.js';
import { exactDrawRate } from '../../solver/general/stability.js';
import type { Solution } from '../../solver/result.js';
import { bestOfScan, type PricedRate, ratePrices, slowestConstantRate } from './best-baselines.js';
import type { Pricer } from './pricer.js';

/** A rate is priced if its rough cost is below this many times the cost to beat, and refined if its exact cost is. */
const MOST_ROUGH_COST = 1.1;
const MOST_FIRST_COST = { average: 1.1, discounted: 1.5 };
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
  const roughAt = roughCosts(optimum, demand, variance);
  let start = { rate: (lowest + highest) / 2, cost: Number.POSITIVE_INFINITY };
  const consider = (rate: number): void => {
    const cost = rate >= lowest && rate <= highest ? roughAt(rate) : Number.NaN;
    if (cost < start.cost) start = { rate, cost };
  };
  for (let gap = 1; gap > NEAREST; gap *= 1 - STRIDE) {
    consider(demand * (1 - gap));
    consider(demand * (1 + 4 * gap));
  }
  for (const rate of [lowest, highest, demandRateOf(scenario) * (scenario.minFillRate ?? 0) * (1 + NEAREST)])
    consider(rate);
  if (discount === 0 && start.cost > MOST_ROUGH_COST * toBeat) return null;

  const priceAt = ratePrices(pricer);
  const first = priceAt(start.rate);
  if (first.meetsTarget && first.cost > MOST_FIRST_COST[discount > 0 ? 'discounted' : 'average'] * toBeat) return null;
  if (!Number.isFinite(first.cost)) return null;
  // A cap or a discount lets the rate cross the demand.
  const crossing =
    variance / Math.min(maxStock ?? Infinity, (backorders && maxCustomers) || Infinity) +
    Math.sqrt(discount * variance);
  const scan = [{ at: start.rate, cost: first.rank }];
  for (const way of [1, -1]) {
    for (
      let strides = 0, end = way > 0 ? scan.length - 1 : 0;
      strides < MOST_STRIDES;
      strides++, end = way > 0 ? scan.length - 1 : 0
    ) {
      const { at, cost } = scan[end];
      const rate = Math.min(
        highest,
        Math.max(lowest, at + way * STRIDE * (Math.abs(demand - at) + (canOutrun && canLag ? crossing : 0))),
      );
      if (rate === at) break;
      scan.splice(way > 0 ? scan.length : 0, 0, { at: rate, cost: priceAt(rate).rank });
      if (!(priceAt(rate).rank < cost)) break;
    }
  }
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
