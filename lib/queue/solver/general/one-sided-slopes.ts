// At a coefficient of variation of 1, or a set-up of 0, the next value up has states that the solved chain lacks. The
// slope towards it takes two more evaluations, so it is worked out only if it is read.

import { caught, LimitError } from '../../../vocabulary/errors.js';
import type { Scenario } from '../../model/scenario.js';
import type { Solution } from '../result.js';
import { pricePlant } from './price.js';

const KEYS = ['arrivalCv', 'serviceCv', 'productionCv', 'setupCv', 'setupCost', 'setupTime'] as const;
/** Relative to the key's natural size. */
const STEP = 1e-6;

/** Completes the gradient for the keys that the scenario sets. A key whose states are past the limits gets none. */
export function addOneSidedSlopes(solution: Solution, maxWork: number | undefined): void {
  const { scenario, gradient } = solution;
  for (const key of KEYS) {
    if (scenario[key] === undefined || key in gradient) continue;
    let slope: { value: number | undefined } | undefined;
    const get = (): number | undefined => {
      slope ??= { value: slopeOf(solution, key, maxWork) };
      return slope.value;
    };
    Object.defineProperty(gradient, key, { get, enumerable: true });
  }
}

function slopeOf(
  { scenario, policy, grid, cost }: Solution,
  key: (typeof KEYS)[number],
  maxWork: number | undefined,
): number | undefined {
  const { modes } = policy;
  const isSetup = key.startsWith('setup');
  if ((key === 'setupCv' && !scenario.setupTime) || (isSetup && modes[0].rate === modes[modes.length - 1].rate))
    return 0;
  const size =
    key === 'setupCost' ? (cost || 1) / scenario.arrivalRate : key === 'setupTime' ? 1 / scenario.arrivalRate : 1;
  // The same caps on both sides keep the grid from changing between them.
  const capped: Scenario = {
    ...scenario,
    maxCustomers: grid.maxCustomers || undefined,
    maxStock: grid.maxStock,
    tolerance: 0.1,
  };
  const costAt = (step: number): number =>
    pricePlant({ ...capped, [key]: (scenario[key] ?? 0) + step }, policy, { maxWork, costOnly: true }).cost;
  const slope = caught(() => (costAt(STEP * size) - costAt(0)) / (STEP * size), LimitError);
  return slope instanceof Error ? undefined : slope;
}
