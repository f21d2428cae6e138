import type { CostBreakdown } from '../../../lib/model/cost-causes.js';
import { COST_CAUSES } from '../../../lib/model/cost-causes.js';
import type { Metrics } from '../../../lib/model/metrics.js';
import type { Criterion, Scenario } from '../../../lib/model/scenario.js';
import type { Result } from '../../../lib/solver/result.js';
import { describePolicy, formatMetric, METRIC_LABELS } from '../../../lib/wording/advice.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { bar, columns } from '../../terminal/output.js';
import { policyMap } from './policy-map.js';

const MOST_SENTENCES = 6;

/** A result as a planner reads it. */
export function adviceLines(scenario: Scenario, result: Result): string[] {
  return [
    `Best cost: ${formatNumber(result.cost, 6)} ${costUnit(result.criterion)}`,
    '',
    ...policyLines(result.policy),
    '',
    ...breakdownLines(result.costBreakdown),
    ...(result.metrics ? ['', ...metricLines(result.metrics)] : []),
    '',
    ...certificateLines(scenario, result),
  ];
}

export function costUnit(criterion: Criterion): string {
  return criterion === 'discounted' ? 'in all, discounted, from no orders and no stock' : 'per unit time';
}

/** The rule in words, and its map. */
export function policyLines(policy: Result['policy']): string[] {
  const sentences = describePolicy(policy);
  const shown = sentences.slice(0, MOST_SENTENCES);
  const lowest = policy.rates[0][policy.rates[0].length - 1];
  shown.push(
    lowest === 0
      ? 'With more stock than that, stop the line.'
      : `With more stock than that, run at the lowest rate, ${formatNumber(lowest)}.`,
  );
  if (sentences.length > MOST_SENTENCES) shown.push('For longer queues see the map, or --json.');
  return ['The rule', ...shown.map((sentence) => `  ${sentence}`), '', ...policyMap(policy)];
}

export function breakdownLines(breakdown: CostBreakdown): string[] {
  const total = Object.values(breakdown).reduce((sum, part) => sum + part);
  const parts = (Object.entries(breakdown) as [keyof CostBreakdown, number][]).filter(([, part]) => part > 0);
  const rows = parts
    .sort(([, a], [, b]) => b - a)
    .map(([cause, part]) => [COST_CAUSES[cause], formatNumber(part), formatPercent(part / total), bar(part / total)]);
  return ['Cost by cause', ...(rows.length > 0 ? columns(rows, 'lrr') : ['  Nothing costs anything.'])];
}

export function metricLines(metrics: Metrics): string[] {
  const keys = Object.keys(METRIC_LABELS) as (keyof Metrics)[];
  return [
    'Service',
    ...columns(
      keys.map((key) => [METRIC_LABELS[key], formatMetric(key, metrics[key])]),
      'lr',
    ),
  ];
}

function certificateLines(scenario: Scenario, { bounds, grid }: Result): string[] {
  const width = formatNumber(bounds.upper - bounds.lower, 1);
  const lines = [
    `The cost is proved to within ${width} on a grid of up to ${grid.maxCustomers} orders and ${grid.maxStock} items.`,
  ];
  if (scenario.maxCustomers === undefined || scenario.maxStock === undefined) {
    lines.push(
      `Cutting the model off there changes it by an estimated ${formatNumber(scenario.tolerance)} of itself at most.`,
    );
  }
  return lines;
}
