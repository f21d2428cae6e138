import { LimitError, SolverError, UnstableError, type Warning } from '../../../vocabulary/errors.js';
import type { Metrics } from '../../../vocabulary/metrics.js';
import type { Policy } from '../../model/policy.js';
import { discountOf, type Scenario, withoutSetups } from '../../model/scenario.js';
import { pricePolicy } from '../../solver/price-policy.js';
import { closedForm, whyNoProductForm } from '../steady-state/product-form.js';

/** Above any cost, since rates and costs are at most 1e30. */
const MISSED_TARGET = 1e100;
/** A fill rate that misses its target by this little misses it by rounding. */
const ROUNDING = 1e-12;

export interface Price {
  /** Infinite for a rule that is unstable or cannot be priced. */
  cost: number;
  metrics: Metrics | null;
  /** True where there is no `minFillRate`. */
  meetsTarget: boolean;
  /** What a search minimises: the cost, but rules that miss the target come after all that meet it, nearest first. */
  rank: number;
}

export const NO_PRICE: Price = {
  cost: Number.POSITIVE_INFINITY,
  metrics: null,
  meetsTarget: false,
  rank: Number.POSITIVE_INFINITY,
};

export function meetsTarget({ minFillRate }: Scenario, metrics: Metrics | null): boolean {
  return minFillRate === undefined || (metrics !== null && metrics.fillRate >= minFillRate - ROUNDING);
}

export function priceOf(scenario: Scenario, { cost, metrics }: Pick<Price, 'cost' | 'metrics'>): Price {
  if (meetsTarget(scenario, metrics)) return { cost, metrics, meetsTarget: true, rank: cost };
  return { cost, metrics, meetsTarget: false, rank: MISSED_TARGET * (2 - (metrics?.fillRate ?? 0)) };
}

/** Prices the candidates of one search exactly: in closed form where the product form holds, else by the solver. */
export class Pricer {
  readonly scenario: Scenario;
  /** Set once a candidate has been passed over because its grid is past the limits, or its cost cannot be certified. */
  refusal?: LimitError | SolverError;
  /** How many candidates have been priced. */
  count = 0;
  readonly #maxWork?: number;

  constructor(scenario: Scenario, maxWork?: number) {
    this.scenario = scenario;
    this.#maxWork = maxWork;
  }

  /** Metrics can need a larger grid than the cost does, so by default they are found only for a target. */
  price(policy: Policy, withMetrics = this.scenario.minFillRate !== undefined, tolerance?: number): Price {
    let scenario = neverRests(this.scenario, policy) ? withoutSetups(this.scenario) : this.scenario;
    if (tolerance) scenario = { ...scenario, tolerance };
    this.count++;
    if (discountOf(scenario) === 0 && !whyNoProductForm(scenario, policy)) {
      return priceOf(scenario, closedForm(scenario, policy));
    }
    try {
      return priceOf(scenario, pricePolicy(scenario, policy, { maxWork: this.#maxWork, costOnly: !withMetrics }));
    } catch (error) {
      if (error instanceof LimitError || error instanceof SolverError) this.refusal = error;
      else if (!(error instanceof UnstableError)) throw error;
      return NO_PRICE;
    }
  }
}

/** Whether the line keeps to one rate and never fills its store, so that set-ups have no part in its cost. */
function neverRests(scenario: Scenario, { modes, choice, starts }: Policy): boolean {
  const isSteady = choice.length === 1 && !starts && modes[choice[0]].rate > 0;
  return isSteady && scenario.maxStock === undefined && discountOf(scenario) === 0;
}

export function searchLimited(kind: string, refusal: Error): Warning {
  const message = `The search for the best ${kind} passed over some that it could not price: ${refusal.message}`;
  return { code: 'search-limited', message };
}
