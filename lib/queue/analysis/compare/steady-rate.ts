// Whether a constant rate inside a range beats a given cost. Most are ruled out by a closed form, at no cost to speak of.
//
// At a constant rate g against a demand d, the stock net of what is owed is taken as a birth-death chain with the ratio
// g/d. Its steps are of v/2d items, where v is the variance per unit time of demand and of output together. That is exact
// for single items and exponential times, and otherwise the heavy-traffic limit. With a discount the chain starts at 0,
// and its time falls off geometrically on each side that has no cap.

import { squaredCv } from '../../model/plant/clock.js';
import { demandRateOf, discountOf, dispersionOf } from '../../model/scenario.js';
import { exactDrawRate } from '../../solver/general/stability.js';
import { tailGap } from '../../solver/grid/tails.js';
import type { Solution } from '../../solver/result.js';
import { bestConstantRate, bestOfScan, type PricedRate, ratePrices, slowestConstantRate } from './best-baselines.js';
import type { Pricer } from './pricer.js';

/** A rate is given up if it costs this many times the cost to beat, by an estimate that is close or only a guide. */
const [CLOSE, GUIDE] = [1.1, 1.5];
/** A discounted rate is first priced to this tolerance, which takes a far smaller grid. */
const COARSE = 0.01;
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
  const cap = Math.min(maxStock ?? Infinity, (backorders && maxCustomers) || Infinity);
  // The closed form takes a side with a cap as in the long run, which says little of a discounted cost.
  const holds = discount === 0 || cap === Infinity;
  if (holds && start.cost > (discount > 0 ? GUIDE : CLOSE) * toBeat) return null;

  const priceAt = ratePrices(pricer);
  const first = (discount > 0 && maxStock === undefined ? ratePrices(pricer, COARSE) : priceAt)(start.rate);
  if (first.cost === Infinity || (first.meetsTarget && first.cost > (holds ? CLOSE : GUIDE) * toBeat)) return null;
  // A cap or a discount lets the rate cross the demand.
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

/** The rough cost of each constant rate. It is infinite where the rate clearly misses the target. */
function roughCosts({ scenario, metrics }: Solution, demand: number, variance: number): (rate: number) => number {
  const { holdingCost, waitingCost, stockoutWaitCost, lostSaleCost, unitCost, overstockCost, overstockLevel } =
    scenario;
  const { arrivalRate, backorders, setupCost = 0, setupTime = 0, minFillRate = 0 } = scenario;
  const discount = discountOf(scenario);
  const step = variance / (2 * demand);
  const top = (scenario.maxStock ?? Infinity) / step;
  const floor = backorders ? (scenario.maxCustomers ?? Infinity) / step : 0;
  const longest =
    discount > 0 && !scenario.shipFromStock ? 1 / tailGap(demand, scenario.serviceRate, discount) - 1 : Infinity;
  const queue = backorders ? 0 : Math.min(metrics?.meanCustomers ?? 0, longest);
  const offered = demandRateOf(scenario);
  const setupsWhenFull = arrivalRate / (1 + arrivalRate * setupTime);
  return (rate) => {
    const ratio = top < Infinity ? rate / demand : 1 - tailGap(rate, demand, discount * step);
    const fall = floor < Infinity ? demand / rate : 1 - tailGap(demand, rate, discount * step);
    const [above, below] = [geometricSums(ratio, top), geometricSums(fall, floor)];
    const total = 1 + above.mass + below.mass;
    const [full, empty] = [above.end / total, (1 + below.mass) / total];
    if (1 - empty < minFillRate - (top < Infinity || backorders ? (1 - minFillRate) / 2 : 0)) return Infinity;
    const over =
      Math.max(0, above.mass - geometricSums(ratio, Math.min(top, (overstockLevel + 1) / step)).mass) / total;
    const perTime =
      (step * (holdingCost * above.moment + (waitingCost + stockoutWaitCost) * below.moment)) / total +
      (waitingCost + stockoutWaitCost * empty) * queue +
      lostSaleCost * (offered - demand * (1 - below.end / total)) +
      unitCost * rate * (1 - full) +
      overstockCost * demand * over +
      setupCost * setupsWhenFull * full;
    return discount > 0 ? setupCost + perTime / discount : perTime;
  };
}

/** The sums of qᵏ and of k·qᵏ for k from 1 to `last`, which need not be whole or finite; and the last qᵏ. */
function geometricSums(q: number, last: number): { mass: number; moment: number; end: number } {
  const end = q ** last;
  const mass = (q * (1 - end)) / (1 - q);
  return { mass, moment: (mass - (end === 0 ? 0 : last * end * q)) / (1 - q), end };
}
