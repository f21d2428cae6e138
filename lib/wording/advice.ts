import type { Metrics } from '../model/metrics.js';
import { METRIC_KEYS, METRICS } from '../model/metrics.js';
import { formatNumber, formatPercent } from './numbers.js';

export const METRIC_LABELS = Object.fromEntries(METRIC_KEYS.map((key) => [key, METRICS[key].label])) as Record<
  keyof Metrics,
  string
>;

/** A metric as people read it: shares as percentages. */
export function formatMetric(key: keyof Metrics, value: number | null): string {
  if (value === null) return 'none';
  return key === 'fillRate' || key === 'stockoutProbability' ? formatPercent(value) : formatNumber(value);
}

/**
 * The rule in words, a sentence for each run of queue lengths that share one, as far as `thresholds` goes.
 *
 * @example
 * describePolicy(solve(plant).policy)[2]; // "With 2 or 3 orders waiting, run at full rate below 8 in stock."
 */
export function describePolicy({ rates, thresholds }: { rates: number[][]; thresholds: number[] }): string[] {
  const rows = rates.slice(0, thresholds.length);
  const lowest = rows[0][rows[0].length - 1];
  const faster = new Set(rows.flatMap((row) => [...new Set(row)]));
  faster.delete(lowest);
  const rules = rows.map((row) => ruleFor(row, lowest, faster.size > 1));
  const sentences: string[] = [];
  for (let first = 0, last = 0; first < rules.length; first = ++last) {
    while (rules[last + 1] === rules[first]) last++;
    sentences.push(`With ${queueLengths(first, last)} waiting, ${rules[first]}.`);
  }
  return sentences;
}

function queueLengths(first: number, last: number): string {
  if (last > first) return `${first} ${last === first + 1 ? 'or' : 'to'} ${last} orders`;
  return first === 0 ? 'no orders' : first === 1 ? '1 order' : `${first} orders`;
}

function ruleFor(row: number[], lowest: number, nameRates: boolean): string {
  const stretches: string[] = [];
  for (let first = 0, end = 1; first < row.length; first = end++) {
    while (row[end] === row[first]) end++;
    if (row[first] === lowest) continue;
    const pace = nameRates ? `at rate ${formatNumber(row[first])}` : 'at full rate';
    if (first === 0) stretches.push(end === 1 ? `${pace} when out of stock` : `${pace} below ${end} in stock`);
    else stretches.push(end === first + 1 ? `${pace} with ${first}` : `${pace} with ${first} to ${end - 1}`);
  }
  if (stretches.length > 0) return `run ${stretches.join(', ')}`;
  return lowest === 0 ? 'make nothing' : 'stay at the lowest rate';
}
