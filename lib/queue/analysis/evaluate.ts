import type { CostBreakdown } from '../../vocabulary/cost-causes.js';
import { caught, InputError, type Warning } from '../../vocabulary/errors.js';
import type { Metrics } from '../../vocabulary/metrics.js';
import { formatApart } from '../../wording/numbers.js';
import type { Policy } from '../model/policy.js';
import { type Criterion, discountOf, type PlantInput, parseScenario, type Scenario } from '../model/scenario.js';
import { isProved } from '../solver/iteration/certificate.js';
import { pricePolicy } from '../solver/price-policy.js';
import { cheapestKnown } from './cheapest.js';
import { meetsTarget } from './compare/pricer.js';
import { type PolicyInput, parsePolicy } from './policy/given-policy.js';
import { gapTo } from './policy/regret.js';
import { whyUnstable } from './policy/stability.js';
import { closedForm, whyNoProductForm } from './steady-state/product-form.js';

export interface PolicyEvaluation {
  criterion: Criterion;
  /** The policy's long-run cost per unit time, or its V(0, 0) when discounted. */
  cost: number;
  /** Null, with a warning, where the scenario has no optimum within the limits. So are the gaps. */
  optimalCost: number | null;
  /** Only where `optimalCost` is that of the best rule found, and not proved optimal: a cost that no rule can beat. */
  lowerBound?: number;
  /** Only with `minFillRate`. A policy that misses the target is no rival to the optimum, and has no gaps. */
  meetsTarget?: boolean;
  /** `cost` minus `optimalCost`. Below 0 for a policy that beats the best rule found. */
  gap: number | null;
  /** The gap as a percentage of `cost`: what moving to the optimum would save. */
  gapPercent: number | null;
  /** Pathwise criterion only: the least ε for which the paper's Theorem 6.1(d) certifies the policy as ε-optimal. */
  epsilon?: number | null;
  /** Null when a discounted policy has no stationary distribution. */
  metrics: Metrics | null;
  costBreakdown: CostBreakdown;
  /** A closed form with nothing cut off, or a certified solve on a grid that is chosen for the policy. */
  method: 'product-form' | 'linear-solve';
  warnings: Warning[];
}

/**
 * The exact cost and metrics of a given policy, and its gap to the optimum.
 *
 * @example
 * evaluate(plant, { rate: 2.5 }).cost; // 71.009…
 * evaluate(plant, { baseStock: 7 }).gap; // 0.961…
 * evaluate({ ...plant, setupCost: 50 }, { min: 3, max: 12 }).metrics; // with the set-ups per unit time
 * evaluate({ ...plant, arrivalRate: 3.5 }, solve(plant)).gap; // what the old policy loses when demand rises
 *
 * @throws InputError for a rate that the scenario does not allow; UnstableError if there is no long-run cost.
 */
export function evaluate(input: PlantInput, given: PolicyInput): PolicyEvaluation {
  const scenario = parseScenario(input);
  const { policy, warnings } = parsePolicy(scenario, given);
  warnings.push(...checkCostExists(scenario, policy));
  const hasClosedForm = discountOf(scenario) === 0 && !whyNoProductForm(scenario, policy);
  const { cost, metrics, costBreakdown } = (hasClosedForm ? closedForm : pricePolicy)(scenario, policy);
  const found = caught(() => cheapestKnown(scenario), InputError);
  const optimum = found instanceof Error ? null : found;
  if (found instanceof Error)
    warnings.push({ code: 'no-optimum', message: `There is no optimum to measure a gap from: ${found.message}` });
  const isRival = meetsTarget(scenario, metrics);
  if (!isRival) warnings.push(missesTarget(metrics?.fillRate ?? 0, scenario.minFillRate as number));
  const gap = optimum && isRival ? gapTo(optimum, cost) : null;
  const lowerBound = optimum && !isProved(optimum, scenario.tolerance) ? optimum.lowerBound : undefined;
  return {
    criterion: scenario.criterion,
    cost,
    optimalCost: optimum?.cost ?? null,
    ...(lowerBound !== undefined && { lowerBound }),
    ...(scenario.minFillRate !== undefined && { meetsTarget: isRival }),
    gap,
    gapPercent: gap && (100 * gap) / cost,
    // The test asks for a u with r + Qu ≤ g* + ε in every state. Whatever u is, the mean of r + Qu under the policy's
    // stationary distribution is its cost g, so ε ≥ g − g*; and its own bias makes r + Qu equal g everywhere.
    ...(scenario.criterion === 'pathwise' && {
      epsilon: gap === null || lowerBound === undefined ? gap : cost - lowerBound,
    }),
    metrics,
    costBreakdown,
    method: hasClosedForm ? 'product-form' : 'linear-solve',
    warnings,
  };
}

/** Refuses an unstable policy, unless a discount keeps its cost finite: that earns a warning. */
export function checkCostExists(scenario: Scenario, policy: Policy): Warning[] {
  const unstable = whyUnstable(scenario, policy);
  if (!unstable) return [];
  if (discountOf(scenario) === 0) throw unstable;
  const message = `The discounted cost is finite, but there are no long-run metrics: ${unstable.message}`;
  return [{ code: 'unstable', message }];
}

function missesTarget(fillRate: number, target: number): Warning {
  const [filled, wanted] = formatApart(fillRate, target);
  const message = `This policy fills ${filled} of demand from stock, which misses minFillRate (${wanted}).`;
  return { code: 'misses-target', message };
}
