import { type KeySource, MOST_LISTED_ROWS, type Reading } from '../../../vocabulary/reading.js';
import { cellOf, infoOf } from '../../key-cells.js';
import type { Conversions } from '../columns/conversions.js';
import type { ReadOptions } from '../options.js';
import { columnLetters, isEmpty } from '../sheet.js';
import type { TableLayout } from './layout.js';

const LONGEST_VALUE = 60;

/** What was made of a table, for the user to check. */
export function readingOf(
  { cells, label, header, items, others }: TableLayout,
  { timeUnit, calendar, byColumn }: Conversions,
  { base = {}, column = {} }: ReadOptions,
  { fileName, sheet, notes }: Pick<Reading, 'fileName' | 'sheet' | 'notes'>,
): Reading {
  const baseValue = (key: string): Pick<KeySource, 'value'> => {
    const value = cellOf(key, base[key]);
    return value === null ? {} : { value: typeof value === 'string' ? value.slice(0, LONGEST_VALUE) : value };
  };
  const fromColumns = cells.flatMap((cell): KeySource[] => {
    const { key, text, position } = cell;
    if (!key) return [];
    const { unit, arithmetic } = byColumn.get(cell) ?? {};
    const emptyCells = items.reduce((count, row) => count + Number(isEmpty(row.cells[position])), 0);
    const treatment = { ...(unit && { unit }), ...(arithmetic && { conversion: arithmetic }) };
    const empty = emptyCells > 0 && { emptyCells, ...baseValue(key) };
    return [{ key, from: 'column', header: text, column: columnLetters(position), ...treatment, ...empty }];
  });
  const fromBase = Object.keys(base)
    .filter((key) => infoOf(key) && base[key] !== undefined && !cells.some((cell) => cell.key === key))
    .map((key): KeySource => ({ key, from: 'base', ...baseValue(key) }));
  const named = ['min', 'max'].filter((level) => level in column);
  const levels = named.map((level) => [level, cells.find((cell) => cell.level === level)?.text ?? '']);
  const hidden = items.filter(({ isHidden }) => isHidden);
  const message = `Hidden rows are read like any other: ${hidden.length} here, the first on line ${hidden[0]?.line}.`;
  return {
    fileName,
    ...(sheet !== undefined && { sheet }),
    headerLine: header.line,
    items: items.length,
    label: label?.text ?? null,
    timeUnit: timeUnit ?? null,
    calendar,
    keys: [...fromColumns, ...fromBase],
    ...(levels.length > 0 && { todaysRule: Object.fromEntries(levels) }),
    carried: cells
      .filter((cell) => !cell.key && cell !== label && cell.text !== '')
      .map(({ text, passedOver }) => ({
        header: text,
        ...(passedOver && { reason: `not ${passedOver.key}: ${passedOver.reason.split(/\.(?: |$)(?=[A-Z]|$)/)[0]}` }),
      })),
    leftOut: others.slice(0, MOST_LISTED_ROWS),
    leftOutCount: others.length,
    notes: hidden.length > 0 ? [...notes, { code: 'hidden-rows', message }] : notes,
  };
}
