// What people call the scenario's keys and the results' columns.
import { isNumericKey, keyInfo } from '../model/keys.js';
import { METRIC_KEYS, METRICS, type MetricInfo, type MetricKey } from '../model/metrics.js';

const OTHER_LABELS = new Map([
  ['index', 'Scenario'],
  ['label', 'Label'],
  ['status', 'Status'],
  ['error', 'Reason'],
  ['criterion', 'Criterion'],
  ['modes', 'Modes'],
  ['shipFromStock', 'Ship from stock'],
  ['backorders', 'Back orders'],
  ['orderSizes', 'Order sizes'],
  ['cost', 'Cost'],
  ['lowerBound', 'Lower bound'],
  ['shortagePrice', 'Shortage price'],
  ['baseStock', 'Base stock'],
  ['bestMin', 'Best min'],
  ['bestMax', 'Best max'],
  ['regret', 'Regret'],
]);

const STOCK_LEVELS = ['baseStock', 'bestMin', 'bestMax'];

function metricNamed(name: string): MetricInfo | undefined {
  return METRIC_KEYS.includes(name as MetricKey) ? METRICS[name as MetricKey] : undefined;
}

/** The plain name of a scenario key or a result. A column from a user's table keeps its own name. */
export function labelOf(name: string): string {
  if (isNumericKey(name)) return keyInfo(name).label;
  const mode = /^modes\.(\d+)\.(rate|runningCost)$/.exec(name);
  if (mode) return `${mode[2] === 'rate' ? 'Rate' : 'Running cost'} of mode ${Number(mode[1]) + 1}`;
  return metricNamed(name)?.label ?? OTHER_LABELS.get(name) ?? name;
}

/** The same name inside a sentence. */
export function nounOf(name: string): string {
  const label = labelOf(name);
  return label === name ? name : label[0].toLowerCase() + label.slice(1);
}

export function symbolOf(name: string): string | undefined {
  return isNumericKey(name) ? keyInfo(name).symbols[0] : undefined;
}

export function unitOf(name: string): string | undefined {
  if (STOCK_LEVELS.includes(name) || metricNamed(name)?.kind === 'items') return 'items';
  return isNumericKey(name) ? keyInfo(name).unit : undefined;
}

export function axisLabelOf(name: string): string {
  return unitOf(name) ? `${labelOf(name)} (${unitOf(name)})` : labelOf(name);
}

/** Whether a result is shown as a percentage. */
export function isShare(name: string): boolean {
  return metricNamed(name)?.kind === 'share';
}

export function scenarioName({ index, label }: { index: number; label: string | null }): string {
  return label || `Scenario ${index}`;
}
