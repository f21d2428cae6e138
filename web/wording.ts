import type { TableOptions } from '../lib/input/table/options.js';
import { isNumericKey, keyInfo, NUMERIC_KEYS } from '../lib/model/keys.js';
import type { Cell, DesignName } from '../lib/study/study.js';
import { METRIC_LABELS } from '../lib/wording/advice.js';
import { formatNumber, formatPercent } from '../lib/wording/numbers.js';

const RESULT_LABELS = new Map([
  ['index', 'Scenario'],
  ['label', 'Label'],
  ['status', 'Status'],
  ['error', 'Reason'],
  ['criterion', 'Criterion'],
  ['modes', 'Modes'],
  ['cost', 'Cost'],
  ...Object.entries(METRIC_LABELS),
  ['baseStock', 'Base stock'],
  ['regret', 'Regret'],
]);

export const DESIGN_LABELS: Record<DesignName, string> = {
  grid: 'Grid',
  'latin-hypercube': 'Latin hypercube',
  sobol: 'Sobol',
  morris: 'Morris',
  'one-at-a-time': 'One-at-a-time',
  table: 'Table',
};

/** The plain name of a scenario key or a result. A column from a user's table keeps its own name. */
export function labelOf(name: string): string {
  if (isNumericKey(name)) return keyInfo(name).label;
  const mode = /^modes\.(\d+)\.(rate|runningCost)$/.exec(name);
  if (mode) return `${mode[2] === 'rate' ? 'Rate' : 'Running cost'} of mode ${Number(mode[1]) + 1}`;
  return RESULT_LABELS.get(name) ?? name;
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
  if (name === 'meanStock' || name === 'baseStock') return 'items';
  return isNumericKey(name) ? keyInfo(name).unit : undefined;
}

export function axisLabelOf(name: string): string {
  return unitOf(name) ? `${labelOf(name)} (${unitOf(name)})` : labelOf(name);
}

export function isShare(name: string): boolean {
  return name === 'fillRate' || name === 'stockoutProbability';
}

export function formatCell(name: string, value: Cell | undefined, digits?: number): string {
  if (typeof value === 'number') return isShare(name) ? formatPercent(value) : formatNumber(value, digits);
  return value ?? (name === 'maxCustomers' || name === 'maxStock' ? 'no limit' : '–');
}

/** A format that gives a column's numbers the same decimals, so that they line up, unless their sizes differ widely. */
export function formatColumn(name: string, cells: (Cell | undefined)[]): (cell: Cell | undefined) => string {
  const scale = isShare(name) ? 100 : 1;
  const numbers = cells.filter((cell) => typeof cell === 'number').map((cell) => cell * scale);
  const largest = Math.max(0, ...numbers.map(Math.abs));
  const fewest = Math.max(0, 3 - Math.floor(Math.log10(Math.max(largest, isShare(name) ? 10 : 0) || 1)));
  if (fewest > 7 || largest >= 1e15) return (cell) => formatCell(name, cell);
  // A number that the shared decimals would leave with one digit or none, or would make 100%, keeps its own.
  const isCrushed = (number: number): boolean => {
    const rounded = Number(number.toFixed(fewest));
    return rounded !== number && (Math.abs(number) < 10 ** (1 - fewest) || (isShare(name) && rounded === 100));
  };
  const decimalsOf = (number: number): number => number.toFixed(fewest).replace(/^[^.]*\.?|0+$/g, '').length;
  const decimals = Math.max(0, ...numbers.filter((number) => !isCrushed(number)).map(decimalsOf));
  const { format } = new Intl.NumberFormat('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return (cell) => {
    if (typeof cell !== 'number' || isCrushed(cell * scale)) return formatCell(name, cell, 2);
    return format(cell * scale) + (isShare(name) ? '%' : '');
  };
}

/** An estimated share, to a tenth of a per cent. */
export function formatEstimate(share: number): string {
  return formatPercent(Math.round(share * 1000) / 1000);
}

const BRIEF = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** To three digits, for a headline: 42.5M. */
export function formatBriefly(name: string, value: number | null | undefined): string {
  return value && value >= 1e6 && value < 1e15 ? BRIEF.format(value) : formatCell(name, value, 3);
}

export function scenarioName({ index, label }: { index: number; label: string | null }): string {
  return label || `Scenario ${index}`;
}

const KEY_OR_QUOTE = new RegExp(
  `"[^"]*"|\\b(${Object.keys(NUMERIC_KEYS).join('|')}|criterion|modes\\.\\d+\\.\\w+)\\b(?!\\.\\w)`,
  'g',
);

export const TABLE_OPTION_LABELS: Record<keyof TableOptions, string> = {
  decimal: 'Decimal mark',
  delimiter: 'Delimiter',
  encoding: 'Encoding',
  sheet: 'Sheet',
  headerRow: 'Header row',
  labelColumn: 'Label column',
};

/** A message with the form's labels in place of scenario keys and flags. What it quotes is left alone. */
export function inPlainWords(original: string): string {
  const message = original
    .replace(/--set \S+=VALUE or --base FILE \(in a sweep file, base\)/, 'a base scenario')
    .replace(/--[\w-]+ .{1,80}? \(in a sweep file, (\w+): (.{1,80}?)\)/g, (hint, key: keyof TableOptions, value) =>
      Object.hasOwn(TABLE_OPTION_LABELS, key) ? `“${TABLE_OPTION_LABELS[key]}: ${value}”` : hint,
    )
    .replace(/--decimal (\w+)/g, `“${TABLE_OPTION_LABELS.decimal}: $1”`);
  return message.replace(KEY_OR_QUOTE, (match, key: string | undefined, at: number) => {
    const before = message.slice(0, at);
    if (!key || /\w\.$/.test(before)) return match;
    return /(^|\. |\n)$/.test(before) ? labelOf(key) : nounOf(key);
  });
}

export function formatDuration(seconds: number): string {
  if (seconds < 1) return 'under 1 s';
  if (seconds < 90) return `${Math.round(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return `${formatNumber(seconds / 3600, 2)} h`;
}

export function formatMoment(iso: string, timeZone?: string): string {
  return new Date(iso).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone });
}
