import type { Warning } from '../../model/errors.js';
import { thresholdsOf } from '../../model/policy.js';
import { type Criterion, parseScenario, type Scenario, type ScenarioInput } from '../../model/scenario.js';
import { drawRate } from '../../model/stability.js';
import { optimise } from '../../solver/optimise.js';
import { formatNumber } from '../../wording/numbers.js';
import { bestBaseStock, bestConstantRate, Pricer, slowestConstantRate } from './best-baselines.js';

/** A simple rule's cost, and what the optimum saves over it. */
export interface Baseline {
  cost: number;
  /** This rule's cost minus the optimum's. */
  saving: number;
  /** The saving as a percentage of this rule's cost. */
  savingPercent: number;
}

export interface Comparison {
  criterion: Criterion;
  optimal: { cost: number };
  /** Run at `rate` below `level` in stock, and at the lowest rate from there up. Null only past the limits. */
  baseStock: (Baseline & { level: number; rate: number }) | null;
  /** Null where no constant rate is stable; a warning then gives the reason. */
  constantRate: (Baseline & { rate: number }) | null;
  warnings: Warning[];
}

export interface CompareOptions {
  /** The most estimated seconds to spend on the optimum, and on pricing any one rule. */
  maxWork?: number;
}

/**
 * The optimum beside the best base-stock rule and the best constant rate: what watching the queue is worth.
 *
 * @example
 * const { optimal, baseStock } = compare(plant);
 * optimal.cost; // 46.675…
 * baseStock; // { level: 7, rate: 4, cost: 47.636…, saving: 0.961…, savingPercent: 2.017… }
 */
export function compare(input: ScenarioInput, { maxWork }: CompareOptions = {}): Comparison {
  const scenario = parseScenario(input);
  const optimum = optimise(scenario, { maxWork });
  const warnings = [...optimum.warnings];

  function beside<Rule extends { cost: number }>(
    name: string,
    search: (pricer: Pricer) => Rule | null,
  ): (Rule & Baseline) | null {
    const pricer = new Pricer(scenario, maxWork);
    const rule = search(pricer);
    if (pricer.refusal) {
      const message = `The search for the best ${name} passed over some that it could not price: ${pricer.refusal.message}`;
      warnings.push({ code: 'search-limited', message });
    }
    if (!rule) warnings.push(noConstantRate(scenario));
    if (!rule || !Number.isFinite(rule.cost)) return null;
    const saving = gapBetween(rule.cost, optimum.cost);
    return { ...rule, saving, savingPercent: saving > 0 ? (100 * saving) / rule.cost : 0 };
  }

  const thresholds = thresholdsOf(optimum.policy);
  const usualQueue = Math.min(thresholds.length - 1, Math.round(optimum.metrics?.meanCustomers ?? 0));
  const baseStock = beside('base-stock rule', (pricer) => bestBaseStock(pricer, thresholds[usualQueue]));
  const constantRate = beside('constant rate', bestConstantRate);
  if (!scenario.modes && !scenario.minRate && constantRate?.rate === slowestConstantRate(scenario)) {
    const message =
      'The slower a constant rate, the less it costs, all the way down to 0, which the model does not allow. ' +
      `The cost shown is that of rate ${formatNumber(constantRate.rate)}.`;
    warnings.push({ code: 'constant-rate-vanishes', message });
  }
  return { criterion: scenario.criterion, optimal: { cost: optimum.cost }, baseStock, constantRate, warnings };
}

/** A policy's cost above the optimum. No policy is below it, so a difference that is negative is the optimum's error. */
export function gapBetween(cost: number, optimalCost: number): number {
  return Math.max(0, cost - optimalCost);
}

function noConstantRate(scenario: Scenario): Warning {
  const message =
    'No constant rate is stable: every mode that produces is at least as fast as orders draw stock ' +
    `(${formatNumber(drawRate(scenario), 6)}), so the stock would grow without end.`;
  return { code: 'no-constant-rate', message };
}
