// With set-ups the solver uses only the ends of a range of rates, and a line that never stops can cost less.
//
// At a constant rate g below the demand d, lost sales are g, and the mean stock is about v(1/g − 1/d)/2, where v is the
// variance per unit time of demand and of output together. That is exact for single items and exponential times. With h
// for holding and m for the margin that a lost sale forgoes, the cost is least at g = √(hv/2m).
import { discountOf, dispersionOf, hasSetups, type Scenario } from '../../model/scenario.js';
import { drawRate } from '../../model/stability.js';
import { constantPolicy } from '../policy/baselines.js';
import { type Price, Pricer } from './pricer.js';

/** Estimated seconds. The price is only an aside to a solve. */
const MOST_WORK = 0.5;
/** A rate whose rough cost is above this many times the optimum's is not worth pricing. */
const MOST_ROUGH_COST = 1.1;
/** The error of a fill rate on an unbounded grid, twice over. */
const FILL_MARGIN = 2e-4;
/** A rate that misses the target is raised by this many times the demand by which it does. */
const SHORTFALL_FACTOR = 2;

/**
 * A constant rate that may undercut an optimum of this cost, with its exact price. Two rates at most are tried,
 * so null proves nothing: `bestConstantRate` searches, and takes many times as long as the solve.
 */
export function steadyRival(scenario: Scenario, optimalCost: number): (Price & { rate: number }) | null {
  if (!hasSetups(scenario) || scenario.modes || scenario.backorders) return null;
  const { holdingCost, lostSaleCost, unitCost, minFillRate = 0, productionCv = 1 } = scenario;
  const { minRate = 0, maxRate = 0, maxStock = Number.POSITIVE_INFINITY } = scenario;
  const [demand, discount] = [drawRate(scenario), discountOf(scenario)];
  const variance = demand * (dispersionOf(scenario) + productionCv ** 2);
  const margin = Math.max(0, lostSaleCost - unitCost);
  const cheapest = margin > 0 ? Math.sqrt((holdingCost * variance) / (2 * margin)) : demand;
  // Any faster, and the store would often fill, which costs a set-up.
  const gap = Math.min(Math.max(cheapest, variance / maxStock), demand * (1 - minFillRate * (1 + FILL_MARGIN)));
  const rate = demand - gap;
  if (!(gap > 0 && rate > minRate && rate < maxRate)) return null;
  const rough = (holdingCost * variance * (1 / gap - 1 / demand)) / 2 + lostSaleCost * gap + unitCost * rate;
  if (rough > MOST_ROUGH_COST * optimalCost * (discount || 1)) return null;
  const pricer = new Pricer(scenario, MOST_WORK);
  const priced = (rate: number): Price & { rate: number } => ({
    rate,
    ...pricer.price(constantPolicy(scenario, { rate, runningCost: 0 })),
  });
  const first = priced(rate);
  if (first.meetsTarget || !first.metrics) return first;
  // A full store stops the line, so it fills less than its rate would. A faster one fills the store more often still.
  const faster = rate + SHORTFALL_FACTOR * demand * (minFillRate - first.metrics.fillRate);
  return faster < maxRate ? priced(faster) : first;
}
