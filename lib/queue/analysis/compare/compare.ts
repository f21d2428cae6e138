import type { Warning } from '../../../vocabulary/errors.js';
import { formatApart, formatNumber } from '../../../wording/numbers.js';
import type { Baseline, Comparison } from '../../model/comparison.js';
import { steadyRateOf } from '../../model/policy.js';
import { hasSetups, type PlantInput, parseScenario, type Scenario } from '../../model/scenario.js';
import { exactDrawRate } from '../../solver/general/stability.js';
import { isProved } from '../../solver/iteration/certificate.js';
import { cheapestKnown } from '../cheapest.js';
import { canOwe } from '../policy/min-max.js';
import { gapTo } from '../policy/regret.js';
import { bestBaseStock, bestConstantRate, slowestConstantRate } from './best-baselines.js';
import { bestMinMax } from './best-min-max.js';
import { levelsNear } from './near-optimum.js';
import { type Price, Pricer, priceOf, searchLimited } from './pricer.js';

export interface CompareOptions {
  /** The most estimated seconds to spend on the optimum, and on pricing any one rule. */
  maxWork?: number;
}

/**
 * The optimum beside the best min/max rule, the best base-stock rule and the best constant rate.
 *
 * @example
 * const { optimal, baseStock } = compare(plant);
 * optimal.cost; // 46.675…
 * baseStock; // { level: 7, rate: 4, cost: 47.636…, saving: 0.961…, savingPercent: 2.017… }
 */
export function compare(input: PlantInput, { maxWork }: CompareOptions = {}): Comparison {
  const scenario = parseScenario(input);
  const optimum = cheapestKnown(scenario, { maxWork });
  const warnings = [...optimum.warnings];

  function beside(name: string, rule: Omit<Price, 'rank'> | null, refusal?: Error): Baseline | null {
    const limited = refusal && searchLimited(name, refusal);
    if (limited && !warnings.some(({ message }) => message === limited.message)) warnings.push(limited);
    if (!rule || !Number.isFinite(rule.cost)) return null;
    const { cost, metrics, meetsTarget } = rule;
    const saving = rule.meetsTarget ? gapTo(optimum, cost) : Math.max(0, cost - optimum.cost);
    const figures = { cost, saving, savingPercent: saving && (100 * saving) / cost };
    if (scenario.minFillRate === undefined) return figures;
    const fillRate = metrics?.fillRate ?? 0;
    if (!meetsTarget) warnings.push(missesTarget(name, fillRate, scenario.minFillRate));
    return { ...figures, fillRate, meetsTarget };
  }

  const [levelPricer, ratePricer] = [new Pricer(scenario, maxWork), new Pricer(scenario, maxWork)];
  const near = levelsNear(optimum.replaces ?? optimum);
  const fixed = bestBaseStock(levelPricer, Math.round((near.min + 1 + near.max) / 2));
  const fixedFigures = beside('base-stock rule', fixed, levelPricer.refusal);
  const baseStock = fixedFigures && { level: fixed.level, rate: fixed.rate, ...fixedFigures };

  let minMax = fixedFigures && { min: fixed.level - 1, max: fixed.level, rate: fixed.rate, ...fixedFigures };
  // Otherwise a min/max rule is a base-stock rule.
  if (hasSetups(scenario) || canOwe(scenario)) {
    const rule = bestMinMax(optimum, { maxWork });
    const figures = beside('min/max rule', rule, rule?.refusal);
    minMax = rule && figures && { min: rule.min, max: rule.max, rate: rule.rate, ...figures };
  }

  const steadyRate = steadyRateOf(optimum.policy);
  const steady = steadyRate ? { rate: steadyRate, ...priceOf(scenario, optimum) } : bestConstantRate(ratePricer);
  const steadyFigures = beside('constant rate', steady, ratePricer.refusal);
  const constantRate = steady && steadyFigures && { rate: steady.rate, ...steadyFigures };
  if (!constantRate && !ratePricer.refusal) warnings.push(noConstantRate(scenario));
  if (!scenario.modes && !scenario.minRate && constantRate?.rate === slowestConstantRate(scenario)) {
    const message =
      'The slower a constant rate, the less it costs, all the way down to 0, which the model does not allow. ' +
      `The cost shown is that of rate ${formatNumber(constantRate.rate)}.`;
    warnings.push({ code: 'constant-rate-vanishes', message });
  }
  const optimal = {
    cost: optimum.cost,
    ...(!isProved(optimum, scenario.tolerance) && { lowerBound: optimum.lowerBound }),
    ...(steadyRate && { steadyRate }),
  };
  return { criterion: scenario.criterion, optimal, minMax, baseStock, constantRate, warnings };
}

function missesTarget(name: string, fillRate: number, target: number): Warning {
  const [filled, wanted] = formatApart(fillRate, target);
  const message =
    `No ${name} reaches minFillRate (${wanted}). The one shown comes nearest, with ` +
    `${filled}, so its cost cannot be set against the optimum's.`;
  return { code: 'misses-target', message };
}

function noConstantRate(scenario: Scenario): Warning {
  const draw = formatNumber(exactDrawRate(scenario), 6);
  const reason =
    scenario.backorders && scenario.maxCustomers === undefined
      ? `below the demand (${draw}) back orders grow without end, and above it the stock does.`
      : `every mode that produces is at least as fast as orders draw stock (${draw}), so the stock would grow without end.`;
  return { code: 'no-constant-rate', message: `No constant rate is stable: ${reason}` };
}
