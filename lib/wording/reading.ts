import { ITEM_KEYS, isItemKey } from '../vocabulary/item-keys.js';
import { isScenarioKey, isTimed, KEYS } from '../vocabulary/keys.js';
import type { KeySource, LeftOutKind, Reading } from '../vocabulary/reading.js';
import { formatNumber, plural } from './numbers.js';

/** A reading in words, for the terminal, the page and the report to lay out. All of it may hold the user's text. */
export interface ReadingInWords {
  title: string;
  /** A row for each column that gives a key: the key, the column, and what was done to its cells. */
  sources: [key: string, column: string, treatment: string][];
  sentences: string[];
}

const KINDS: Record<LeftOutKind, string> = {
  units: 'units',
  total: 'a total',
  heading: 'a heading',
  footer: 'a footer',
  header: 'the header again',
};
const MOST_NAMED = 12;

/** `nameOf` gives a key the name that the reader knows it by. */
export function readingInWords(reading: Reading, nameOf = (key: string): string => key): ReadingInWords {
  const { fileName, sheet, items, label, timeUnit, calendar, keys, carried, leftOut, leftOutCount, notes } = reading;
  const rule = reading.todaysRule ?? {};
  const fromBase = keys.filter(({ from }) => from === 'base');
  const isBaseTimed = timeUnit && fromBase.some(({ key }) => isScenarioKey(key) && isTimed(key));
  const listed = (title: string, entries: string[], count = entries.length): string[] => {
    const more = count > MOST_NAMED ? `, and ${formatNumber(count - MOST_NAMED)} more` : '';
    return count === 0 ? [] : [`${title}: ${entries.slice(0, MOST_NAMED).join(', ')}${more}.`];
  };
  const baseValues = fromBase.map(({ key, value }) => `${nameOf(key)} ${shown(value)}`.trim()).join(', ');
  return {
    title: `Read ${fileName}${sheet ? `, sheet "${sheet}"` : ''}: ${plural(items, 'item')}, ${label ? `named by "${label}"` : 'with no column of names'}.`,
    sources: keys
      .filter(({ from }) => from === 'column')
      .map((source) => [
        nameOf(source.key),
        `column ${source.column}, "${source.header}"`,
        treatmentOf(source, timeUnit),
      ]),
    sentences: [
      ...(timeUnit
        ? [`Rates and costs are per ${timeUnit}${calendar.length > 0 ? `, with ${calendar.join(', ')}` : ''}.`]
        : []),
      ...(baseValues
        ? [`Where the table gives none${isBaseTimed ? `, taken to be per ${timeUnit}` : ''}: ${baseValues}.`]
        : []),
      ...ruleInWords(rule),
      ...listed(
        'Carried along',
        carried
          .filter(({ header }) => !Object.values(rule).includes(header))
          .map(({ header, reason }) => `"${header}"${reason ? ` (${reason})` : ''}`),
      ),
      ...listed(
        'Left out',
        leftOut.map(({ line, kind, text }) => `line ${line} (${KINDS[kind]}: "${text}")`),
        leftOutCount,
      ),
      ...notes.map(({ message }) => message),
    ],
  };
}

function ruleInWords({ min, max, quantity, ordersBelow }: NonNullable<Reading['todaysRule']>): string[] {
  if (!min || !(max || quantity)) return [];
  const less = ordersBelow ? ' less 1, since Odoo orders only below it' : '';
  return [`Today's rule: the min is "${min}"${less}, and the max is ${max ? `"${max}"` : `that plus "${quantity}"`}.`];
}

function shown(value: KeySource['value']): string {
  return typeof value === 'number' ? formatNumber(value, 6) : (value ?? '');
}

function treatmentOf({ key, unit, conversion, emptyCells, value }: KeySource, timeUnit: string | null): string {
  const { dimension = 'none' } = isItemKey(key) ? ITEM_KEYS[key] : isScenarioKey(key) ? KEYS[key] : {};
  const length = isItemKey(key) ? 'in working days' : `in ${timeUnit}s`;
  const target = timeUnit && (dimension === 'time' ? length : /rate/i.test(dimension) && `per ${timeUnit}`);
  const converted =
    conversion &&
    `${unit ? `${unit}, ` : ''}converted${target ? ` to ${target.replace(/^in /, '')}` : ''}: ${conversion}`;
  const fallback = value === undefined ? 'the default' : `the base's ${shown(value)}`;
  const empty = emptyCells && `${plural(emptyCells, 'empty cell takes', 'empty cells take')} ${fallback}`;
  return [converted || unit || (target && `taken to be ${target}`), empty].filter(Boolean).join('; ');
}

/** A reading as lines of plain text. Control characters are replaced, so that a file cannot drive the terminal. */
export function readingLines(reading: Reading): string[] {
  const { title, sources, sentences } = readingInWords(reading);
  const widths = [0, 1].map((at) => Math.max(...sources.map((source) => source[at].length)));
  const rows = sources.map(([key, column, treatment]) =>
    `${key.padEnd(widths[0])}  ${column.padEnd(widths[1])}  ${treatment}`.trimEnd(),
  );
  return [title, ...[...rows, ...sentences].map((line) => `  ${line}`)].map((line) =>
    line.replace(/\p{Cc}/gu, '\ufffd'),
  );
}
