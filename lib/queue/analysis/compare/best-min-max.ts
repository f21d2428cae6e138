import type { Metrics } from '../../../vocabulary/metrics.js';
import { demandRateOf, discountOf, hasSetups, type Mode } from '../../model/scenario.js';
import { exactDrawRate } from '../../solver/general/stability.js';
import { isProved } from '../../solver/iteration/certificate.js';
import type { Solution } from '../../solver/result.js';
import { distinctModes } from '../policy/baselines.js';
import { lowestStock, type MinMax, minMaxPolicy } from '../policy/min-max.js';
import { isBetter, LevelSearch, type PricedRule } from './level-search.js';
import { actsAsOptimum, levelsNear } from './near-optimum.js';
import { Pricer, priceOf } from './pricer.js';

export interface BestMinMax extends MinMax {
  /** The rate of the running line. It is the highest, unless the scenario lists modes. */
  rate: number;
  cost: number;
  /** The rule's own. Null when discounted, unless the rule is the optimum. */
  metrics: Metrics | null;
  /** False where no min/max rule reaches `minFillRate`. This is then the rule that comes nearest. */
  meetsTarget: boolean;
  /** How many rules had to be priced. */
  evaluations: number;
  /** Set where the search passed over a rule that it could not price. */
  refusal?: Pricer['refusal'];
}

/** A solve may have searched already, before a comparison or a sweep's row asks. */
const searched = new WeakMap<Solution, BestMinMax | null>();

/**
 * The cheapest min/max rule of a solved scenario, among those that meet its `minFillRate`. A `min` below the lowest
 * stock that can occur means that the line is never started: -1 and 0 is shutting down. Null only past the limits.
 */
export function bestMinMax(solution: Solution, { maxWork }: { maxWork?: number } = {}): BestMinMax | null {
  const optimum = solution.replaces ?? solution;
  const known = searched.get(optimum);
  const best = known && !known.refusal ? known : searchFrom(optimum, maxWork);
  searched.set(optimum, best);
  return best;
}

function searchFrom(solution: Solution, maxWork: number | undefined): BestMinMax | null {
  const { scenario } = solution;
  const pricer = new Pricer(scenario, maxWork);
  const best = searchModes(pricer, solution);
  if (!Number.isFinite(best.cost)) return null;
  const { min, max, rate, cost, meetsTarget } = best;
  const mode = distinctModes(scenario).find((candidate) => candidate.rate === rate);
  const { metrics } =
    best.metrics || discountOf(scenario) > 0 ? best : pricer.price(minMaxPolicy(scenario, min, max, mode), true);
  const { count: evaluations, refusal } = pricer;
  return { min, max, rate, cost, metrics, meetsTarget, evaluations, ...(refusal && { refusal }) };
}

function searchModes(pricer: Pricer, solution: Solution): PricedRule {
  const { scenario } = solution;
  const near = levelsNear(solution);
  const modes = distinctModes(scenario);
  // Where any amount can be owed, a level far beyond the optimum's grid is as good as never reached.
  const lowest = Math.max(lowestStock(scenario), -4 * (solution.grid.maxCustomers + 1));
  const highest = 4 * (solution.grid.maxStock + 1);
  const keepsUp = ({ rate }: Mode): boolean =>
    !scenario.backorders ||
    scenario.maxCustomers !== undefined ||
    discountOf(scenario) > 0 ||
    rate > demandRateOf(scenario);
  const running = modes.length > 1 ? modes.slice(1).reverse().filter(keepsUp) : modes;
  const searches = running.map((mode) => ({ mode, search: new LevelSearch(pricer, mode, lowest, highest) }));
  for (const { mode, search } of searches) {
    if (!actsAsOptimum(solution, minMaxPolicy(scenario, near.min, near.max, mode))) continue;
    const rule = search.rule(near.min, near.max, priceOf(scenario, solution));
    if (isProved(solution, scenario.tolerance) && rule.meetsTarget) return rule;
  }
  let best: PricedRule | undefined;
  for (const { search } of searches) {
    searchLevels(search, solution, near, modes[0]);
    if (!best || isBetter(search.best as PricedRule, best)) best = search.best;
  }
  return best as PricedRule;
}

/** The cost has one dip near the optimum's levels. Each other search looks where it can have one more. */
function searchLevels(search: LevelSearch, { scenario }: Solution, near: MinMax, lowest: Mode): void {
  const { maxStock, maxCustomers, backorders, shipFromStock } = scenario;
  const floor = lowestStock(scenario);
  const fillsAtRest = lowest.rate >= exactDrawRate(scenario);
  // The line is never started.
  if (Number.isFinite(floor)) search.rule(floor - 1, floor);
  if (!hasSetups(scenario)) {
    search.alongMax((max) => max - 1, near.max);
    if (maxStock !== undefined && fillsAtRest) search.alongMax((max) => max - 1, maxStock);
    return;
  }
  search.bothLevels(near);
  // The line stops just before its items would count as overstock.
  const { overstockCost, overstockLevel } = scenario;
  if (overstockCost > 0 && overstockLevel < (search.best as MinMax).max) {
    search.bothLevels({ min: near.min, max: overstockLevel + 1 });
  }
  // The line is started only when it must be, because the room for orders is full.
  if (backorders && !shipFromStock && maxCustomers !== undefined && lowest.rate === 0) {
    search.alongMax(() => -1, near.max, 0);
  }
}
