// The dashboard's own names for its form fields. All other wording is in lib/wording.
import { KEYS } from '../lib/model/keys.js';
import type { DesignName } from '../lib/study/study.js';
import { labelOf, nounOf } from '../lib/wording/labels.js';

export const DESIGN_LABELS: Record<DesignName, string> = {
  grid: 'Grid',
  'latin-hypercube': 'Latin hypercube',
  sobol: 'Sobol',
  morris: 'Morris',
  'one-at-a-time': 'One-at-a-time',
  table: 'Table',
};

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
};

/** A message with the form's labels in place of scenario keys and flags. What it quotes is left alone. */
export function inPlainWords(original: string): string {
  const message = original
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
    .replace(/--decimal (\w+)/g, `“${OPTION_LABELS.decimal}: $1”`);
  return message.replace(KEY_OR_QUOTE, (match, key: string | undefined, at: number) => {
    const before = message.slice(0, at);
    if (!key || /\w\.$/.test(before)) return match;
    return /(^|\. |\n)$/.test(before) ? labelOf(key) : nounOf(key);
  });
}
