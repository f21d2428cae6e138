// The paper's §3: where the system spends its time in the long run. No discount plays a part in that, except by
// deciding which policy is optimal.

import type { CostBreakdown } from '../../../vocabulary/cost-causes.js';
import { InputError, UnstableError, type Warning } from '../../../vocabulary/errors.js';
import type { Metrics } from '../../../vocabulary/metrics.js';
import type { Grid } from '../../model/plant/layout.js';
import { nested, type Policy, shapeOf } from '../../model/policy.js';
import { type PlantInput, parseScenario, type Scenario } from '../../model/scenario.js';
import { pricePolicy } from '../../solver/price-policy.js';
import { PAPER, solverFor } from '../../solver/solvers.js';
import { cheapestKnown } from '../cheapest.js';
import { type PolicyInput, parsePolicy } from '../policy/given-policy.js';
import { type Stability, stabilityOf, whyUnstable } from '../policy/stability.js';
import { marginalsOf } from './marginals.js';
import { closedForm, stockShare, whyNoProductForm } from './product-form.js';

/** P(n, i) = (1 − load)·loadⁿ·θ(i), and what follows from it. */
export interface ProductForm {
  load: number;
  /** θ(0), θ(1) and so on. Each later level has `tailRatio` times the share of the one below. */
  stock: number[];
  tailRatio: number;
  /** The long-run cost per unit time, whatever the scenario's criterion. */
  averageCost: number;
  costBreakdown: CostBreakdown;
  metrics: Metrics;
}

export interface SteadyState {
  stability: Stability;
  /** The states that are listed. Those of an unbounded model that lie beyond hardly ever occur. */
  grid: Grid;
  /** `distribution[n][i]`: the share of time with n orders waiting and i in stock. With `shipFromStock`, n counts the
   * items owed, and the rows from n = 1 on hold only i = 0. */
  distribution: number[][];
  /** The share of time with each number of orders waiting. */
  customers: number[];
  /** The share of time at each stock level. */
  stock: number[];
  metrics: Metrics;
  /** Where it holds, the closed form that gives the figures above, and its greatest difference from a linear solve. */
  productForm: (ProductForm & { largestDifference: number }) | null;
  /** Why `productForm` is null, if it is. */
  noProductForm: string | null;
  warnings: Warning[];
}

/**
 * The stationary distribution of a given policy, or else of the optimal one.
 *
 * @example
 * steadyState(plant).distribution[2][5]; // the share of time with 2 orders waiting and 5 in stock
 * steadyState(plant, { baseStock: 7 }).stock[0]; // the share of time out of stock
 *
 * @throws UnstableError, with the reason, if there is no steady state.
 */
export function steadyState(input: PlantInput, given?: PolicyInput): SteadyState {
  const scenario = parseScenario(input);
  const parsed = given === undefined ? undefined : parsePolicy(scenario, given);
  refuseUnstable(scenario, parsed?.policy);
  const { policy, warnings, grid, ...solved } = parsed
    ? { ...parsed, ...pricePolicy({ ...scenario, criterion: 'average' }, parsed.policy) }
    : cheapestKnown(scenario);
  const shares = solved.distribution;
  if (!shares) throw whyUnstable(scenario, policy) ?? noSteadyState();
  const shape = shapeOf(scenario, grid);
  const { columns } = shape;

  const noProductForm = whyNoProductForm(scenario, policy) ?? null;
  const form = noProductForm ? null : { ...productFormOf(scenario, policy), largestDifference: 0 };
  if (form) {
    const law = { listed: Float64Array.from(form.stock), tailRatio: form.tailRatio };
    for (let state = 0; state < shares.length; state++) {
      const share = (1 - form.load) * form.load ** Math.floor(state / columns) * stockShare(law, state % columns);
      form.largestDifference = Math.max(form.largestDifference, Math.abs(share - shares[state]));
      shares[state] = share;
    }
  }
  return {
    stability: stabilityOf(scenario, policy),
    grid,
    distribution: nested(shape, (cell) => shares[cell]),
    ...marginalsOf(shares, shape),
    metrics: form?.metrics ?? (solved.metrics as Metrics),
    productForm: form,
    noProductForm,
    warnings,
  };
}

/**
 * The steady state in closed form, for a policy that ignores the queue. A constant rate is the paper's Theorem 3.1.
 *
 * @example
 * const { load, stock, averageCost } = productForm(plant, { rate: 2.5 }); // averageCost is 71.009…
 * (1 - load) * load ** 2 * stock[0]; // the share of time with 2 orders waiting and no stock
 *
 * @throws InputError if the policy watches the queue, `maxCustomers` is set, or the plant is not the paper's;
 * UnstableError unless λ < μ and β < λ.
 */
export function productForm(input: PlantInput, given: PolicyInput): ProductForm {
  const scenario = parseScenario(input);
  const { policy } = parsePolicy(scenario, given);
  refuseUnstable(scenario, policy);
  const reason = whyNoProductForm(scenario, policy);
  if (!reason) return productFormOf(scenario, policy);
  const key = solverFor(scenario, {}) !== PAPER ? '' : scenario.maxCustomers === undefined ? 'policy' : 'maxCustomers';
  const message = `there is no product form, because ${reason}. Use steadyState, which takes any plant and any policy.`;
  throw new InputError({ key, message }, { code: 'no-product-form' });
}

function refuseUnstable(scenario: Scenario, policy: Policy | undefined): void {
  const unstable = whyUnstable(scenario, policy);
  if (unstable) throw unstable;
}

function noSteadyState(): UnstableError {
  const message =
    'the policy that is best under this discount has no steady state. Use criterion: average, or set caps.';
  return new UnstableError({ key: 'criterion', message });
}

function productFormOf(scenario: Scenario, policy: Policy): ProductForm {
  const { cost, costBreakdown, metrics, stock } = closedForm(scenario, policy);
  const load = scenario.arrivalRate / scenario.serviceRate;
  return {
    load,
    stock: Array.from(stock.listed),
    tailRatio: stock.tailRatio,
    averageCost: cost,
    costBreakdown,
    metrics,
  };
}
