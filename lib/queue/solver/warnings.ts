import type { UnstableError, Warning } from '../../vocabulary/errors.js';
import type { Metrics } from '../../vocabulary/metrics.js';
import { formatNumber } from '../../wording/numbers.js';
import { demandRateOf, hasExponentialTimes, hasSetups, modesOf, type Scenario } from '../model/scenario.js';
import { drawRate } from '../model/stability.js';
import { isBlurred } from './iteration/certificate.js';
import { servicesToClear } from './iteration/clearing.js';
import { MOST_FREE_STARTS } from './limits.js';
import type { Bounds, Solution } from './result.js';

/** What a user should know about an optimum before acting on it. */
export function warningsFor(
  scenario: Scenario,
  metrics: Metrics | null,
  unstable: UnstableError | undefined,
): Warning[] {
  if (unstable) {
    const message = `The discounted cost is finite, but the model is unstable and has no long-run metrics: ${unstable.message}`;
    return [{ code: 'unstable', message }];
  }
  const demand = demandRateOf(scenario);
  const share = scenario.backorders && metrics ? metrics.throughput / demand : (metrics?.fillRate ?? 1);
  if (share >= 0.5) return [];
  const { lostSaleCost, minFillRate } = scenario;
  const modes = modesOf(scenario);
  const capacity = Math.min(drawRate(scenario), modes[modes.length - 1].rate) / demand;
  const reason =
    share > 0.8 * capacity
      ? `Production ${scenario.shipFromStock ? '' : 'and service '}cannot keep up with arrivalRate, so a higher lostSaleCost (now ${lostSaleCost}) would change little.`
      : `Turning an order away costs less than serving it. If that is not so, raise ${minFillRate === undefined ? '' : 'minFillRate or '}lostSaleCost (now ${lostSaleCost}).`;
  const served = Number((100 * share).toPrecision(share < 0.001 ? 1 : 3));
  return [{ code: 'demand-lost', message: `The optimum serves only ${served}% of demand. ${reason}` }];
}

/** Says so where the certificate closes only because rounding allows no better. */
export function roundingWarnings(scenario: Scenario, bounds: Bounds): Warning[] {
  if (!isBlurred(scenario, bounds)) return [];
  const [lower, upper] = [bounds.lower, bounds.upper].map((bound) => Number(bound.toPrecision(9)));
  const message = `The rates span so many orders of magnitude that rounding proves only that the cost lies between ${lower} and ${upper}.`;
  return [{ code: 'wide-bounds', message }];
}

/** Beside values that are worth more orders than this, rounding hides what one item is worth. */
export const MOST_ORDERS_WORTH = 1e10;

export function frequentStarts({ scenario, startRate = 0, metrics }: Solution): Warning[] {
  if (startRate <= MOST_FREE_STARTS || !metrics || hasSetups(scenario)) return [];
  const message =
    `This rule starts the line ${formatNumber(startRate, 3)} times per unit time, once for every ${formatNumber(metrics.throughput / startRate, 3)} ` +
    'items, because a start costs nothing here. If a real start costs money or time, set setupCost or setupTime.';
  return [{ code: 'frequent-starts', message }];
}

/** `isTooLong` says whether the solver cannot see past a queue that takes so many services to clear. */
export function roughWindDown(solution: Solution, isTooLong: (services: number) => boolean): Warning[] {
  const { scenario, metrics, values, cost } = solution;
  const { arrivalRate, criterion } = scenario;
  if (metrics?.throughput !== 0 || criterion === 'discounted') return [];
  const isUneven = !hasExponentialTimes(scenario);
  const isRough = isUneven
    ? values.some((value) => Math.abs(value) * arrivalRate > MOST_ORDERS_WORTH * cost)
    : hidesHighStock(solution, isTooLong);
  if (!isRough) return [];
  const message =
    'The best rule is not to start at all. With orders already waiting, the queue takes so long to clear that rounding ' +
    'hides the best rate, so the advice for those states may be wrong.';
  const fix = isUneven ? 'Set every Cv key to 1' : 'Lower maxCustomers';
  return [{ code: 'rough-wind-down', message: `${message} ${fix} to make it exact.` }];
}

/** Whether the store reaches the states that a wind-down cannot see into. */
function hidesHighStock({ scenario, grid }: Solution, isTooLong: (services: number) => boolean): boolean {
  const { arrivalRate, serviceRate, shipFromStock } = scenario;
  if (shipFromStock || arrivalRate <= serviceRate) return false;
  const services = servicesToClear(scenario, grid.maxCustomers + 1, 0);
  return isTooLong(services) && (arrivalRate / serviceRate) ** (2 * grid.maxStock) > services;
}
