import type { Scenario } from '../../../lib/queue/model/scenario.js';
import type { Result } from '../../../lib/queue/solver/result.js';
import {
  costsByCause,
  costUnit,
  describeProof,
  describeSetups,
  describeTarget,
  formatMetric,
  metricsFor,
} from '../../../lib/queue/wording/advice.js';
import { describePolicy, type PlantTraits, policyNotes } from '../../../lib/queue/wording/rule.js';
import { ruleLines } from '../../../lib/queue/wording/rule-lines.js';
import type { CostBreakdown } from '../../../lib/vocabulary/cost-causes.js';
import type { Metrics } from '../../../lib/vocabulary/metrics.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { bar, columns } from '../../terminal/output.js';
import { levelMap } from './level-map.js';
import { policyMap } from './policy-map.js';

const MOST_SENTENCES = 6;

/** A result as a planner reads it. */
export function adviceLines(scenario: Scenario, result: Result): string[] {
  const target = describeTarget(scenario.minFillRate, result.shortagePrice);
  return [
    `Best cost: ${formatNumber(result.cost, 6)} ${costUnit(result.criterion)}`,
    '',
    ...policyLines(result.policy, scenario, result.metrics),
    '',
    ...breakdownLines(result.costBreakdown),
    ...(result.metrics ? ['', ...metricLines(result.metrics, scenario)] : []),
    ...(target.length > 0 ? ['', ...target] : []),
    '',
    ...describeProof(scenario, result),
  ];
}

/** The rule in words, and its map. */
export function policyLines(
  policy: Result['policy'],
  plant: PlantTraits = {},
  metrics: Metrics | null = null,
): string[] {
  const sentences = describePolicy(policy, plant);
  const shown = [...sentences.slice(0, MOST_SENTENCES), ...policyNotes(policy, plant), ...describeSetups(metrics)];
  if (sentences.length > MOST_SENTENCES) shown.push('For longer queues see the map, or --json.');
  const lines = ruleLines(policy, plant);
  const map = policy.starts || lines.byNetStock ? levelMap(lines) : policyMap(policy);
  return ['The rule', ...shown.map((sentence) => `  ${sentence}`), '', ...map];
}

export function breakdownLines(breakdown: CostBreakdown): string[] {
  const rows = costsByCause(breakdown).map(({ label, cost, share }) => [
    label,
    formatNumber(cost),
    formatPercent(share),
    bar(share),
  ]);
  return ['Cost by cause', ...(rows.length > 0 ? columns(rows, 'lrr') : ['  Nothing costs anything.'])];
}

export function metricLines(metrics: Metrics, plant: PlantTraits): string[] {
  const rows = metricsFor(plant).map(({ key, label }) => [label, formatMetric(key, metrics[key])]);
  return ['Service', ...columns(rows, 'lr')];
}
