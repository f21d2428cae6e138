// The best base-stock rule and the best constant rate. Where there is a fill-rate target, each is the cheapest that
// meets it, or else the one that comes nearest.
import { discountOf, hasSetups, type Mode, type Scenario } from '../../model/scenario.js';
import { exactDrawRate } from '../../solver/general/stability.js';
import { baseStockPolicy, constantPolicy, distinctModes } from '../policy/baselines.js';
import { leastOfScan, leastWhole, type Point, remembered } from './minimise.js';
import type { Price, Pricer } from './pricer.js';

/** A range that starts at 0 is searched from this share of the rate at which stock can move. */
const SLOWEST_SHARE = 1e-9;
/** A scan starts where the mean stock is about this. */
const LEAST_MEAN_STOCK = 1 / 8;
/** The cost is flat at its least, so its error is about the square of this. */
const RATE_PRECISION = 1e-4;
/** At a target the cost is not flat. The rate that is found fills more than asked by up to this share of what may go short. */
const TARGET_MARGIN = 1e-5;
const MOST_TARGET_STEPS = 40;

/** The best level, and the best mode to use below it. The search starts from the level `near`. */
export function bestBaseStock(pricer: Pricer, near: number): Price & { level: number; rate: number } {
  const { scenario } = pricer;
  const { maxStock } = scenario;
  const modes = distinctModes(scenario);
  const fastest = modes[modes.length - 1];
  let best = { level: 0, rate: fastest.rate, ...pricer.price(baseStockPolicy(scenario, 0, fastest)) };
  for (const mode of modes.slice(1).reverse()) {
    const priceAt = remembered((level) => pricer.price(baseStockPolicy(scenario, level, mode)));
    const rankAt = (level: number): number => priceAt(level).rank;
    // At level 0 a line that can stop is shut down, which spares it every set-up. That says nothing of level 1.
    const lowest = hasSetups(scenario) ? 1 : 0;
    const found = [leastWhole(rankAt, near, maxStock ?? Number.POSITIVE_INFINITY, lowest)];
    // Where the lowest mode fills the store by itself, only a level near the cap makes any difference.
    if (maxStock !== undefined && modes[0].rate >= exactDrawRate(scenario))
      found.push(leastWhole(rankAt, maxStock, maxStock));
    if (scenario.shipFromStock) found.push({ at: 0, cost: rankAt(0) });
    for (const { at, cost } of found) if (cost < best.rank) best = { level: at, rate: mode.rate, ...priceAt(at) };
  }
  return best;
}

/** The best rate above 0 that keeps the plant stable, or null where there is none. */
export function bestConstantRate(pricer: Pricer): PricedRate | null {
  const { scenario } = pricer;
  const { backorders, maxCustomers, maxStock } = scenario;
  const discounted = discountOf(scenario) > 0;
  if (!discounted && backorders && maxCustomers === undefined && maxStock === undefined) return null;
  const priced = (mode: Mode): PricedRate => ({ rate: mode.rate, ...pricer.price(constantPolicy(scenario, mode)) });
  if (scenario.modes) {
    const anyRate = maxStock !== undefined || discounted;
    const stable = distinctModes(scenario).filter(
      ({ rate }) => rate > 0 && (anyRate || rate < exactDrawRate(scenario)),
    );
    return stable.map(priced).sort((a, b) => a.rank - b.rank)[0] ?? null;
  }
  const priceAt = ratePrices(pricer);
  return bestOfScan(
    scenario,
    priceAt,
    scanRates(scenario, (rate) => priceAt(rate).rank),
  );
}

export type PricedRate = Price & { rate: number };

/** The price of each constant rate in a range, worked out once. */
export function ratePrices(pricer: Pricer, tolerance?: number): (rate: number) => PricedRate {
  return remembered((rate) => ({
    rate,
    ...pricer.price(constantPolicy(pricer.scenario, { rate, runningCost: 0 }), undefined, tolerance),
  }));
}

/** The best rate between the ends of a scan of ranks. */
export function bestOfScan(scenario: Scenario, priceAt: (rate: number) => PricedRate, points: Point[]): PricedRate {
  const rankAt = (rate: number): number => priceAt(rate).rank;
  let scan = points;
  // A faster line fills more, so the rates that meet a target are those from one rate up.
  const first = scan.findIndex(({ at }) => priceAt(at).meetsTarget);
  if (first > 0 && scenario.minFillRate !== undefined) {
    const at = leastMeeting(priceAt, scenario.minFillRate, scan[first - 1].at, scan[first].at);
    scan = [{ at, cost: rankAt(at) }, ...scan.filter((point) => point.at > at)];
  }
  return priceAt(leastOfScan(rankAt, scan, RATE_PRECISION).at);
}

/** By regula falsi in the Illinois form, since the fill rate is nearly linear in the rate. */
function leastMeeting(priceAt: (rate: number) => Price, target: number, missing: number, meeting: number): number {
  const margin = (TARGET_MARGIN / 2) * (1 - target);
  const excessAt = (rate: number): number => (priceAt(rate).metrics?.fillRate ?? 0) - target - margin;
  let [low, high, below, above] = [missing, meeting, excessAt(missing), excessAt(meeting)];
  for (let step = 0, last = 0; step < MOST_TARGET_STEPS && excessAt(high) > margin; step++) {
    const rate = low - (below * (high - low)) / (above - below);
    const side = priceAt(rate).meetsTarget ? 1 : -1;
    if (side > 0) [high, above, below] = [rate, excessAt(rate), last > 0 ? below / 2 : below];
    else [low, below, above] = [rate, excessAt(rate), last < 0 ? above / 2 : above];
    last = side;
  }
  return high;
}

/** The lowest constant rate that is tried in a range. The model does not allow a line that never runs. */
export function slowestConstantRate(scenario: Scenario): number {
  return scenario.minRate || SLOWEST_SHARE * Math.min(exactDrawRate(scenario), scenario.maxRate as number);
}

/**
 * Costs across the range, at rates that double the mean stock x each time: β = (draw)·x/(1 + x) + α·x. The cost is then
 * about h·x + E/(1 + x), where E is the cost rate of an empty store, so past x = √(E/h) its first rise is final.
 */
function scanRates(scenario: Scenario, costAt: (rate: number) => number): Point[] {
  const { holdingCost, stockoutWaitCost, lostSaleCost, maxStock } = scenario;
  const [lowest, highest] = [slowestConstantRate(scenario), scenario.maxRate as number];
  const [draw, discount] = [exactDrawRate(scenario), discountOf(scenario)];
  const rateAt = (meanStock: number): number => (draw * meanStock) / (1 + meanStock) + discount * meanStock;
  const scan = [{ at: lowest, cost: costAt(lowest) }];
  const visit = (rate: number): void => {
    const at = Math.min(rate, highest);
    if (at > scan[scan.length - 1].at) scan.push({ at, cost: costAt(at) });
  };

  if (maxStock === undefined) {
    const likely = Math.sqrt((stockoutWaitCost + draw * lostSaleCost) / (holdingCost + discount * lostSaleCost));
    for (let meanStock = LEAST_MEAN_STOCK; scan[scan.length - 1].at < highest; meanStock *= 2) {
      if (discount === 0 && rateAt(meanStock) >= draw) break;
      visit(rateAt(meanStock));
      const [before, last] = [scan.at(-2), scan[scan.length - 1]];
      if (before && !(last.cost < before.cost) && meanStock >= Math.max(1, likely)) break;
    }
    return scan;
  }
  // A capped store tips from empty to full around the draw rate, and the cost may dip on either side.
  const rates = [highest];
  for (let meanStock = LEAST_MEAN_STOCK; meanStock <= 2 * maxStock; meanStock *= 2)
    rates.push(rateAt(meanStock), draw * (1 + 1 / meanStock));
  for (const rate of rates.sort((a, b) => a - b)) visit(rate);
  return scan;
}
