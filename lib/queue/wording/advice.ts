// A result's cost, service and proof in a planner's words. The rule itself is worded in rule.ts.

import { COST_CAUSES, type CostBreakdown } from '../../vocabulary/cost-causes.js';
import { METRIC_KEYS, type MetricKey, type Metrics } from '../../vocabulary/metrics.js';
import { isShare, wordingFor } from '../../wording/labels.js';
import { formatBound, formatNumber, formatPercent, plural } from '../../wording/numbers.js';
import type { Criterion, Scenario } from '../model/scenario.js';
import { isProved } from '../solver/iteration/certificate.js';
import type { Solution } from '../solver/result.js';
import type { PlantTraits } from './rule.js';

/** A run of more items than this is as good as endless. */
const ENDLESS_RUN = 1e7;

/** What the words on a proof need of a result. */
export type Proof = Pick<Solution, 'cost' | 'bounds' | 'grid'> & { lowerBound?: number };

export function costUnit(criterion: Criterion): string {
  return criterion === 'discounted' ? 'in all, discounted, from no orders and no stock' : 'per unit time';
}

/** The metrics that say something of a plant, shares first, with their names there. A plant without set-ups shows none for them. */
export function metricsFor(plant: PlantTraits): { key: MetricKey; label: string }[] {
  const hidden: MetricKey[] = plant.setupCost || plant.setupTime ? [] : ['setupRate', 'meanRunLength'];
  if (plant.shipFromStock && !plant.backorders) hidden.push('meanCustomers', 'meanTimeInSystem');
  const shown = METRIC_KEYS.filter((key) => !hidden.includes(key));
  return [...shown.filter(isShare), ...shown.filter((key) => !isShare(key))].map((key) => ({
    key,
    label: wordingFor(key, plant).label,
  }));
}

/** A metric as people read it: shares as percentages. */
export function formatMetric(key: MetricKey, value: number | null): string {
  if (value === null) return 'none';
  return isShare(key) ? formatPercent(value) : formatNumber(value);
}

/** The causes that cost anything, dearest first. */
export function costsByCause(breakdown: CostBreakdown): { label: string; cost: number; share: number }[] {
  const total = Object.values(breakdown).reduce((sum, part) => sum + part);
  return (Object.entries(breakdown) as [keyof CostBreakdown, number][])
    .filter(([, cost]) => cost > 0)
    .sort(([, a], [, b]) => b - a)
    .map(([cause, cost]) => ({ label: COST_CAUSES[cause], cost, share: cost / total }));
}

/** How often the line is set up, and how much a run makes. Nothing where it never is. */
export function describeSetups(metrics: Partial<Metrics> | null): string[] {
  const { setupRate, meanRunLength } = metrics ?? {};
  if (!setupRate) return [];
  if ((meanRunLength ?? 0) > ENDLESS_RUN) return ['Once it runs, the line is hardly ever set up again.'];
  const often = `Expect ${formatNumber(setupRate, 3)} set-ups per unit time`;
  const gap = setupRate < 1 ? `, or one every ${formatNumber(1 / setupRate, 3)}` : '';
  const items = meanRunLength && Number(meanRunLength.toFixed(meanRunLength < 10 ? 1 : 0));
  return [`${often}${gap}.${items ? ` A run makes about ${plural(items, 'item')}.` : ''}`];
}

/** What a fill-rate target comes to as a price. Nothing where there is no target. */
export function describeTarget(minFillRate: number | undefined, shortagePrice: number | undefined): string[] {
  if (minFillRate === undefined || shortagePrice === undefined) return [];
  const target = `The fill-rate target of ${formatPercent(minFillRate)}`;
  if (shortagePrice === 0) return [`${target} costs nothing: the cheapest rule meets it anyway.`];
  return [
    `${target} acts like a further charge of ${formatNumber(shortagePrice, 3)} on each unit of demand that finds no stock.`,
    'That shortage price is not part of the cost.',
  ];
}

/** How far a rule can be from the optimum. Nothing where it is proved optimal. */
export function describeGap({ cost, lowerBound }: { cost: number; lowerBound?: number }): string[] {
  if (lowerBound === undefined) return [];
  const most = formatPercent((cost - lowerBound) / cost);
  return [
    `The best rule found is not proved optimal. No rule costs less than ${formatNumber(lowerBound, 6)}, so at most ${most} is left to save.`,
  ];
}

/** What is proved of a result's cost, and what is only estimated. */
export function describeProof(scenario: Scenario, result: Proof): string[] {
  const { shipFromStock, backorders, maxCustomers, maxStock, tolerance } = scenario;
  const { bounds, grid } = result;
  const canWait = !shipFromStock || backorders;
  const sizes = shipFromStock
    ? `${grid.maxStock} items in stock${backorders ? ` and ${grid.maxCustomers} owed` : ''}`
    : `${grid.maxCustomers} orders and ${grid.maxStock} items`;
  const lines = [
    `The cost is proved to within ${formatBound(bounds.upper - bounds.lower)} on a grid of up to ${sizes}.`,
  ];
  if ((canWait && maxCustomers === undefined) || maxStock === undefined) {
    lines.push(`Cutting the model off there changes it by an estimated ${formatNumber(tolerance)} of itself at most.`);
  }
  return isProved(result, tolerance) ? lines : [...describeGap(result), ...lines];
}

/** What a sweep keeps beside a scenario's cost: its bound, the price of its target, and its best min/max rule. */
export function describeStored(
  scenario: Scenario,
  stored: { cost: number; lowerBound?: number; shortagePrice?: number; minMax?: { min: number; max: number } },
): string[] {
  const { cost, lowerBound = cost, shortagePrice, minMax } = stored;
  // A row has no bounds, and they can lie a tolerance below the cost.
  const isOptimal = cost - lowerBound <= 2 * scenario.tolerance * cost;
  const levels = minMax && `min ${formatNumber(minMax.min)}, max ${formatNumber(minMax.max)}`;
  return [
    ...(isOptimal ? [] : describeGap(stored)),
    ...describeTarget(scenario.minFillRate, shortagePrice),
    ...(levels ? [`Best min/max rule: ${levels}`] : []),
  ];
}
