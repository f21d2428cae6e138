import { InputError, type Warning } from '../vocabulary/errors.js';
import { type Cell, cellOf, cellTypeOf, infoOf } from '../vocabulary/keys/cells.js';
import { quote } from '../vocabulary/problems.js';
import { type KeySource, MOST_LISTED_ROWS, type Reading } from '../vocabulary/reading.js';
import { formatNumber } from '../wording/numbers.js';
import { MAX_TABLE_ROWS } from './limits.js';
import { rawTable } from './raw-table.js';
import { columnLetters, isEmpty, type RawRow, sampleOf, tableTooLarge, textOf } from './rows.js';
import { type Conversions, conversionsOf } from './table/columns/conversions.js';
import { stillRequired } from './table/columns/header.js';
import { headerCell, placeOf } from './table/columns/header-cell.js';
import { type ColumnKey, isLabelHeader } from './table/columns/vocabulary.js';
import type { ReadOptions } from './table/options.js';
import { carriedColumn } from './table/rows/carried.js';
import { isFault, keyReader, marksOf } from './table/rows/key-values.js';
import { layoutOf, type TableLayout } from './table/rows/layout.js';
import { applyRemarks } from './table/rows/remarks.js';

export interface TableColumn {
  header: string;
  /** The key that the column gives. Other columns are carried along. */
  key?: ColumnKey;
  type: 'number' | 'text';
}

export interface TableRow {
  line: number;
  label: string | null;
  /** One for each column, converted; null where it is empty or bad. */
  cells: Cell[];
  /** Why the row cannot be solved. It names the file, the line and the column. */
  error?: string;
  /** The columns whose cells could not be read. */
  badCells?: number[];
}

export interface Table {
  /** In the file's order, without the label. */
  columns: TableColumn[];
  rows: TableRow[];
  reading: Reading;
  warnings: Warning[];
}

const LONGEST_VALUE = 60;

/**
 * Reads a CSV or Excel table with a scenario in each row. A fault of the whole file is thrown; a bad cell is an `error`
 * in its row.
 */
export async function readTable(bytes: Uint8Array, fileName: string, options: ReadOptions = {}): Promise<Table> {
  const { rows: all, sheet, isPlain, mergedAcross, settings, warnings } = await rawTable(bytes, options);
  const layout = layoutOf(all, options, warnings);
  const { cells: headers, items, label, notes } = layout;
  const keyColumns = headers.filter(({ key }) => key);
  const required = stillRequired(headers, options.required);
  if (items.length > MAX_TABLE_ROWS) throw tableTooLarge(MAX_TABLE_ROWS, 'rows');
  const empty = `there are no rows below the header on line ${layout.header.line}. Add one for each item.`;
  if (items.length === 0) throw new InputError({ key: 'table', message: empty });

  // In text, a cell past the last header means that the row's cells have slipped. In a workbook they cannot.
  const named = headers.findLastIndex(({ text }) => text !== '') + 1;
  const width = sheet === undefined ? named : items.reduce((most, { cells }) => Math.max(most, cells.length), named);
  const hasSlipped = ({ cells }: RawRow): boolean => cells.length > width && !cells.slice(width).every(isEmpty);
  const short = sheet === undefined && items.find(({ cells }) => cells.length <= (keyColumns.at(-1)?.position ?? 0));
  const fewer = 'has fewer cells than the header. The missing ones count as empty.';
  if (short) warnings.push({ code: 'short-row', message: `line ${short.line} ${fewer}` });
  for (const { key, ...warning } of [...settings, ...layout.settings]) {
    const isGiven = keyColumns.some((cell) => cell.key === key) || key in { ...options.base, ...options.column };
    if (!isGiven) throw new InputError({ key, message: warning.message });
    warnings.push(warning);
  }
  const sound = items.filter((row) => !hasSlipped(row));
  const note = (code: string, message?: string): unknown => message && (notes.has(code) || notes.set(code, message));
  const remarks = applyRemarks(layout.remarks, headers, options);
  for (const [at, said] of remarks.entries()) note(`remark-${at + 1}`, said);
  const merged = `A value merged across columns, as in ${mergedAcross}, counts in each of them.`;
  note('merged-across', mergedAcross && merged);
  const conversions = conversionsOf({ cells: headers, rows: sound, options, warnings });
  const marks = options.decimal ? { stated: options.decimal } : marksOf(sound, conversions, isPlain, warnings);
  const context = { ...conversions, keyColumns, marks, base: options.base ?? {}, required, note };
  const sources = Array.from({ length: width }, (_, position) => headers[position] ?? headerCell('', false, position))
    .filter((cell) => cell !== label && (cell.text || items.some(({ cells }) => !isEmpty(cells[cell.position]))))
    .map((cell) => {
      const { key, text, position } = cell;
      const [type, read] = key ? [cellTypeOf(key), keyReader(cell, context)] : carriedColumn(sound, position, marks);
      return { cell, read, column: { header: text || `column_${columnLetters(position)}`, ...(key && { key }), type } };
    });

  const rows = items.map((raw): TableRow => {
    const name = label && textOf(raw.cells[label.position]);
    const row: TableRow = { line: raw.line, label: name?.trim() ? name : null, cells: [] };
    const slipped = hasSlipped(raw);
    if (slipped)
      row.error = `${fileName}, line ${raw.line}: the row has more cells than the header. Put quotes round any cell that holds the separator, such as "1,5".`;
    row.cells = sources.map(({ cell, read }, at) => {
      const value = slipped && cell.key ? { fault: '' } : read(raw);
      if (!isFault(value)) return value;
      row.badCells = [...(row.badCells ?? []), at];
      row.error ??= `${fileName}, line ${raw.line}, ${placeOf(cell)}: ${value.fault}`;
      return null;
    });
    return row;
  });
  const columns = sources.map(({ column }) => column);
  const reading = { fileName, ...(sheet !== undefined && { sheet }), ...readingOf(layout, context, options) };
  return { columns, rows, reading, warnings: [...warnings, ...overload(columns, rows)] };
}

/** The labels of a table's items, in each column that may name them. No other cell need be read. */
export async function readLabels(bytes: Uint8Array, options: ReadOptions): Promise<string[]> {
  const { items, label, cells: headers } = layoutOf((await rawTable(bytes, options)).rows, options, []);
  return headers.flatMap((own) => (own === label || isLabelHeader(own.text) ? sampleOf(own, items, Infinity) : []));
}

/** What was made of a table, for the user to check. */
function readingOf(layout: TableLayout, conversions: Conversions, options: ReadOptions): Omit<Reading, 'fileName'> {
  const [{ cells, label, header, items, others, notes }, { base = {}, column = {} }] = [layout, options];
  const hidden = items.filter(({ isHidden }) => isHidden);
  const asAnyOther = `Hidden rows are read like any other: ${hidden.length} here, the first on line ${hidden[0]?.line}.`;
  if (hidden.length > 0) notes.set('hidden-rows', asAnyOther);
  const baseValue = (key: string): Pick<KeySource, 'value'> => {
    const value = cellOf(key, base[key]);
    return value === null ? {} : { value: typeof value === 'string' ? value.slice(0, LONGEST_VALUE) : value };
  };
  const fromColumns = cells.flatMap((cell): KeySource[] => {
    const { key, text, position } = cell;
    if (!key) return [];
    const emptyCells = items.reduce((count, row) => count + Number(isEmpty(row.cells[position])), 0);
    const found = { ...conversions.byColumn.get(cell)?.inWords, ...(emptyCells && { emptyCells, ...baseValue(key) }) };
    return [{ key, from: 'column', header: text, column: columnLetters(position), ...found }];
  });
  const fromBase = Object.keys(base)
    .filter((key) => infoOf(key) && base[key] !== undefined && !cells.some((cell) => cell.key === key))
    .map((key): KeySource => ({ key, from: 'base', ...baseValue(key) }));
  const named = ['min', 'max'].filter((level) => level in column);
  const levels = named.map((level) => [level, cells.find((cell) => cell.level === level)?.text ?? '']);
  const carried = cells.filter((cell) => !cell.key && cell !== label && cell.text !== '');
  return {
    headerLine: header.line,
    items: items.length,
    label: label?.text ?? null,
    timeUnit: conversions.timeUnit ?? null,
    calendar: conversions.calendar,
    keys: [...fromColumns, ...fromBase],
    ...(levels.length > 0 && { todaysRule: Object.fromEntries(levels) }),
    carried: carried.map(({ text, passedOver }) => ({
      header: text,
      ...(passedOver && { reason: `not ${passedOver.key}: ${passedOver.reason.split(/\.(?: |$)(?=[A-Z]|$)/)[0]}` }),
    })),
    leftOut: others.slice(0, MOST_LISTED_ROWS),
    leftOutCount: others.length,
    notes: [...notes].map(([code, message]) => ({ code, message })),
  };
}

/** A line may be a little too slow for its demand. Past twice, a unit is the likelier cause. */
function overload(columns: TableColumn[], rows: TableRow[]): Warning[] {
  const [demand, capacity] = ['arrivalRate', 'maxRate'].map((name) => columns.findIndex(({ key }) => key === name));
  if (demand < 0 || capacity < 0) return [];
  const over = rows.filter(({ cells }) => cells[capacity] && Number(cells[demand]) > 2 * Number(cells[capacity]));
  if (2 * over.length <= rows.length) return [];
  const [wanted, made] = [demand, capacity].map((at) => formatNumber(Number(over[0].cells[at]), 4));
  const message = `as read, most items have a demand of more than twice what the line can make: ${wanted} against ${made} on line ${over[0].line}. Check the units of ${quote(columns[demand].header)} and ${quote(columns[capacity].header)}, and that both are for single items.`;
  return [{ code: 'doubtful-unit', message }];
}
