import type { UnstableError, Warning } from '../../vocabulary/errors.js';
import type { Metrics } from '../../vocabulary/metrics.js';
import { demandRateOf, modesOf, type Scenario } from '../model/scenario.js';
import { drawRate } from '../model/stability.js';
import { isBlurred } from './iteration/certificate.js';
import type { Bounds } from './result.js';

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
