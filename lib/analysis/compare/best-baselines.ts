// The best rule of each simple kind. Each candidate is priced exactly: in closed form where the product form holds,
// and otherwise by the solver.
import { LimitError } from '../../model/errors.js';
import type { Policy } from '../../model/policy.js';
import { discountOf, type Mode, type Scenario } from '../../model/scenario.js';
import { drawRate } from '../../model/stability.js';
import { pricePolicy } from '../../solver/price-policy.js';
import { baseStockPolicy, constantPolicy, distinctModes } from '../policy/baselines.js';
import { closedForm, whyNoProductForm } from '../steady-state/product-form.js';
import { leastOfScan, leastWhole, type Point } from './minimise.js';

/** A range that starts at 0 is searched from this share of the rate at which stock can move. */
const SLOWEST_SHARE = 1e-9;
/** A scan starts where the mean stock is about this. */
const LEAST_REACH = 1 / 8;
/** The cost is flat at its least, so its error is about the square of this. */
const RATE_PRECISION = 1e-4;

/** Prices the candidates of one search. */
export class Pricer {
  readonly scenario: Scenario;
  /** Set once a candidate has been passed over because its grid is past the limits. */
  refusal?: LimitError;
  readonly #maxWork?: number;

  constructor(scenario: Scenario, maxWork?: number) {
    this.scenario = scenario;
    this.#maxWork = maxWork;
  }

  cost(policy: Policy): number {
    const { scenario } = this;
    if (discountOf(scenario) === 0 && !whyNoProductForm(scenario, policy)) return closedForm(scenario, policy).cost;
    try {
      return pricePolicy(scenario, policy, { maxWork: this.#maxWork, costOnly: true }).cost;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.refusal = error;
      return Number.POSITIVE_INFINITY;
    }
  }
}

/** The best level, and the best mode to use below it. The search starts from the level `near`. */
export function bestBaseStock(pricer: Pricer, near: number): { level: number; rate: number; cost: number } {
  const { scenario } = pricer;
  const modes = distinctModes(scenario);
  const fastest = modes[modes.length - 1];
  let best = { level: 0, rate: fastest.rate, cost: pricer.cost(baseStockPolicy(scenario, 0, fastest)) };
  for (const mode of modes.slice(1).reverse()) {
    const costAt = (level: number): number => pricer.cost(baseStockPolicy(scenario, level, mode));
    const found = [leastWhole(costAt, near, scenario.maxStock ?? Number.POSITIVE_INFINITY)];
    // Where the lowest mode fills the store by itself, only a level near the cap makes any difference.
    if (scenario.maxStock !== undefined && modes[0].rate >= drawRate(scenario)) {
      found.push(leastWhole(costAt, scenario.maxStock, scenario.maxStock));
    }
    for (const { at, cost } of found) if (cost < best.cost) best = { level: at, rate: mode.rate, cost };
  }
  return best;
}

/** The best rate above 0 that keeps the stock stable, or null where there is none. */
export function bestConstantRate(pricer: Pricer): { rate: number; cost: number } | null {
  const { scenario } = pricer;
  const costOf = (mode: Mode): number => pricer.cost(constantPolicy(scenario, mode));
  if (scenario.modes) {
    const anyRate = scenario.maxStock !== undefined || discountOf(scenario) > 0;
    const stable = distinctModes(scenario).filter(({ rate }) => rate > 0 && (anyRate || rate < drawRate(scenario)));
    return stable.map((mode) => ({ rate: mode.rate, cost: costOf(mode) })).sort((a, b) => a.cost - b.cost)[0] ?? null;
  }
  const costAt = (rate: number): number => costOf({ rate, runningCost: 0 });
  const { at, cost } = leastOfScan(costAt, scanRates(scenario, costAt), RATE_PRECISION);
  return { rate: at, cost };
}

/** The lowest constant rate that is tried in a range. The model does not allow a line that never runs. */
export function slowestConstantRate(scenario: Scenario): number {
  return scenario.minRate || SLOWEST_SHARE * Math.min(drawRate(scenario), scenario.maxRate as number);
}

/**
 * Costs across the range, at rates that double the mean stock x each time: β = (draw)·x/(1 + x) + α·x. The cost is then
 * about h·x + E/(1 + x), where E is the cost rate of an empty store, so past x = √(E/h) its first rise is final.
 */
function scanRates(scenario: Scenario, costAt: (rate: number) => number): Point[] {
  const { holdingCost, stockoutWaitCost, lostSaleCost, maxStock } = scenario;
  const [lowest, highest] = [slowestConstantRate(scenario), scenario.maxRate as number];
  const [draw, discount] = [drawRate(scenario), discountOf(scenario)];
  const rateAt = (reach: number): number => (draw * reach) / (1 + reach) + discount * reach;
  const scan = [{ at: lowest, cost: costAt(lowest) }];
  const visit = (rate: number): void => {
    const at = Math.min(rate, highest);
    if (at > scan[scan.length - 1].at) scan.push({ at, cost: costAt(at) });
  };

  if (maxStock === undefined) {
    const likely = Math.sqrt((stockoutWaitCost + draw * lostSaleCost) / (holdingCost + discount * lostSaleCost));
    for (let reach = LEAST_REACH; scan[scan.length - 1].at < highest; reach *= 2) {
      if (discount === 0 && rateAt(reach) >= draw) break;
      visit(rateAt(reach));
      const [before, last] = [scan.at(-2), scan[scan.length - 1]];
      if (before && !(last.cost < before.cost) && reach >= Math.max(1, likely)) break;
    }
    return scan;
  }
  // A capped store tips from empty to full around the draw rate, and the cost may dip on either side.
  const rates = [highest];
  for (let reach = LEAST_REACH; reach <= 2 * maxStock; reach *= 2) rates.push(rateAt(reach), draw * (1 + 1 / reach));
  for (const rate of rates.sort((a, b) => a - b)) visit(rate);
  return scan;
}
