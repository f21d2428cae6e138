// The dashboard's own names for its form fields and its sweeps. All other wording is in lib/wording.

import { numberFormatOf } from '../lib/runs/results/column-wording.js';
import type { SweepRecord } from '../lib/runs/storage/records.js';
import type { DesignName } from '../lib/study/study.js';
import { KEYS } from '../lib/vocabulary/keys.js';
import { labelOf, nounOf } from '../lib/wording/labels.js';
import { plural } from '../lib/wording/numbers.js';

export const DESIGN_LABELS: Record<DesignName, string> = {
  grid: 'Grid',
  'latin-hypercube': 'Latin hypercube',
  sobol: 'Sobol',
  morris: 'Morris',
  'one-at-a-time': 'One-at-a-time',
  table: 'Table',
};

export function kindOf({ design, plan }: SweepRecord): string {
  if (plan) return plan.backtest ? 'Plan with a back-test' : 'Plan';
  return `${DESIGN_LABELS[design]} design`;
}

export function sizeOf({ counts, plan }: SweepRecord): string {
  return plural(counts.total, plan ? 'item' : 'scenario');
}

const KEY_OR_QUOTE = new RegExp(
  `"[^"]*"|\\b(${Object.keys(KEYS)
    .filter((key) => key !== 'modes')
    .join('|')}|modes\\.\\d+\\.\\w+)\\b(?!\\.\\w)`,
  'g',
);

export const OPTION_LABELS: Record<string, string> = {
  decimal: 'Decimal mark',
  delimiter: 'Delimiter',
  encoding: 'Encoding',
  sheet: 'Sheet',
  headerRow: 'Header row',
  labelColumn: 'Label column',
  column: 'Name a column',
  timeUnit: 'Unit of time',
  hoursPerDay: 'Hours a day',
  daysPerWeek: 'Days a week',
  dateColumn: 'Date column',
  timeColumn: 'Time column',
  itemColumn: 'Item column',
  locationColumn: 'Location column',
  quantityColumn: 'Quantity column',
  orderColumn: 'Order column',
  customerColumn: 'Customer column',
  descriptionColumn: 'Description column',
  priceColumn: 'Price column',
  statusColumn: 'Status column',
  dateOrder: 'Order of dates',
  workingDays: 'Working days',
  since: 'Use lines from',
  before: 'Use lines before',
  keepFees: 'Count postage, fees and adjustments as demand',
};

export const DATE_ORDERS: Record<string, string> = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };

/** A flag, with the word after it where that is its value. */
const FLAG = /(?<![\w-])--([a-z][a-z-]*)(?: ("[^"]*"|(?:[A-Z]+|none|point|comma|dmy|mdy|ymd|mon-\w+)\b))?/g;

/** A message with the form's labels in place of scenario keys and flags. What it quotes is left alone. */
export function inPlainWords(original: string): string {
  const message = original
    .replace(/^ {2}(\w+) {2,}/gm, (line, key: string) => (Object.hasOwn(KEYS, key) ? `• ${labelOf(key)}: ` : line))
    .replace(/(--set \S+) (?=--set)/g, '$1, ')
    .replace(
      /([Ss]et|with) (shipFromStock|backorders): (true|false)/g,
      (_, verb: string, key: string, on: string) =>
        `${{ Set: 'Turn', set: 'turn', with: 'by turning' }[verb]} ${on === 'true' ? 'on' : 'off'} “${labelOf(key)}”`,
    )
    .replace(
      /--column (\w+)=("[^"]*"|[^\s,.]+)( \(in a sweep file, column: \{.*?\}\))?/g,
      (_, key: string, header: string) =>
        `“${OPTION_LABELS.column}” (${nounOf(key)}${header === 'HEADER' ? '' : ` from ${header}`})`,
    )
    .replace(/--set \S+=VALUE or --base FILE \(in a sweep file, base\)/, 'a base scenario')
    .replace(/--[\w-]+ .{1,80}? \(in a sweep file, (\w+): (.{1,80}?)\)/g, (hint, key: string, value) =>
      Object.hasOwn(OPTION_LABELS, key) ? `“${OPTION_LABELS[key]}: ${value}”` : hint,
    )
    .replace(/--set (\w+)=([\w.]*\w)/g, (_, key: string, value: string) => `“${labelOf(key)}: ${value}”`)
    .replace(/--items( FILE)?(?!-)\b/g, 'an items table')
    .replace(FLAG, (hint, flag: string, value?: string) => {
      const key = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
      if (!Object.hasOwn(OPTION_LABELS, key)) return hint;
      return `“${OPTION_LABELS[key]}${value && value !== 'HEADER' ? `: ${DATE_ORDERS[value] ?? value}` : ''}”`;
    });
  return message.replace(KEY_OR_QUOTE, (match, key: string | undefined, at: number) => {
    const before = message.slice(0, at);
    if (!key || /\w\.$/.test(before)) return match;
    return /(^|\. |\n)$/.test(before) ? labelOf(key) : nounOf(key);
  });
}

/** One format for a column of results. A figure that is tiny beside the largest does not add decimals to all. */
export function figureFormat(
  name: string,
  cells: (number | null | undefined)[],
  digits = 3,
): (value: number | null | undefined) => string {
  const largest = cells.reduce<number>((most, cell) => Math.max(most, Math.abs(cell ?? 0)), 0);
  const sizes = cells.map((cell) => cell && Math.max(Math.abs(cell), largest / 1000));
  const format = numberFormatOf({ name, type: 'number', role: 'output' }, sizes, { digits });
  return (value) => (typeof value === 'number' ? format(value) : '–');
}
