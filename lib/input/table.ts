import { InputError, type Warning } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import type { Reading } from '../vocabulary/reading.js';
import { formatNumber } from '../wording/numbers.js';
import { type Cell, cellTypeOf } from './key-cells.js';
import { MAX_FILE_BYTES, MAX_ROW_CHARACTERS, MAX_TABLE_ROWS } from './limits.js';
import { rawTable } from './raw-table.js';
import { fileTooLarge } from './refusals.js';
import { conversionsOf } from './table/columns/conversions.js';
import { didYouMean } from './table/columns/header.js';
import { type HeaderCell, likelyKey } from './table/columns/header-cell.js';
import type { ColumnKey } from './table/columns/vocabulary.js';
import type { ReadOptions } from './table/options.js';
import { carriedColumn, decimalMarkOf } from './table/rows/cells.js';
import { isFault, keyReader, type RowContext } from './table/rows/key-values.js';
import { layoutOf } from './table/rows/layout.js';
import { readingOf } from './table/rows/reading.js';
import { applyRemarks } from './table/rows/remarks.js';
import { columnLetters, isEmpty, type RawRow, tableTooLarge, textOf } from './table/sheet.js';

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

/**
 * Reads a CSV or Excel table with a scenario in each row. A fault of the whole file is thrown; a bad cell is an `error`
 * in its row.
 */
export async function readTable(bytes: Uint8Array, fileName: string, options: ReadOptions = {}): Promise<Table> {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge();
  const sheet = await rawTable(bytes, options);
  const isText = sheet.sheet === undefined;
  const warnings: Warning[] = sheet.warnings ?? [];
  const layout = layoutOf(sheet.rows, options, warnings);
  const { cells: headers, items: body } = layout;
  const keyColumns = headers.filter(({ key }) => key);
  const required = stillRequired(headers, options.required);
  checkSize(body, layout.header.line);

  // In text, a cell past the last header means that the row's cells have slipped. In a workbook they cannot.
  const named = headers.findLastIndex(({ text }) => text !== '') + 1;
  const width = isText ? named : body.reduce((most, { cells }) => Math.max(most, cells.length), named);
  const hasSlipped = ({ cells }: RawRow): boolean => cells.some((cell, at) => at >= width && !isEmpty(cell));
  const short = isText ? body.find(({ cells }) => cells.length <= (keyColumns.at(-1)?.position ?? 0)) : undefined;
  if (short) {
    const message = `line ${short.line} has fewer cells than the header. The missing ones count as empty.`;
    warnings.push({ code: 'short-row', message });
  }

  const sound = body.filter((row) => !hasSlipped(row));
  for (const { key, ...warning } of [...(sheet.settings ?? []), ...layout.settings]) {
    const isGiven = keyColumns.some((cell) => cell.key === key) || key in { ...options.base, ...options.column };
    if (!isGiven) throw new InputError({ key, message: warning.message });
    warnings.push(warning);
  }
  const remarked = applyRemarks(layout.remarks, keyColumns, options.timeUnit);
  const conversions = conversionsOf(headers, sound, options, warnings);
  const numeric = [...conversions.byColumn].flatMap(([cell, { shareOf, pack }]) =>
    [cell, shareOf, pack].filter((column) => typeof column === 'object'),
  );
  const marks = decimalMarkOf(sound, numeric, { stated: options.decimal, isPlain: sheet.isPlain ?? false }, warnings);
  const notes = new Map<string, Warning>([...layout.notes, ...remarked].map((note) => [note.code, note]));
  const context: RowContext = {
    keyColumns,
    conversions: conversions.byColumn,
    marks,
    base: options.base ?? {},
    required,
    note: (code, message) => void (notes.has(code) || notes.set(code, { code, message })),
  };
  const merged = `A value merged across columns, as in ${sheet.mergedAcross}, counts in each of them.`;
  if (sheet.mergedAcross) context.note('merged-across', merged);
  const unnamed = (position: number): HeaderCell => ({ position, text: '', name: '', unitWords: [] });
  const sources = Array.from({ length: width }, (_, position) => headers[position] ?? unnamed(position))
    .filter((cell) => cell !== layout.label && (cell.text || body.some(({ cells }) => !isEmpty(cells[cell.position]))))
    .map((cell) => ({
      cell,
      read: cell.key && keyReader(cell, context),
      carried: cell.key ? undefined : carriedColumn(sound, cell.position, marks.likely),
    }));

  const rows = body.map((raw): TableRow => {
    const label = layout.label && textOf(raw.cells[layout.label.position]);
    const row: TableRow = { line: raw.line, label: label?.trim() ? label : null, cells: [] };
    const slipped = hasSlipped(raw);
    if (slipped) {
      row.error = `${fileName}, line ${raw.line}: the row has more cells than the header. Put quotes round any cell that holds the separator, such as "1,5".`;
    }
    row.cells = sources.map(({ cell, read, carried }, at) => {
      if (!read) return carried?.read(raw.cells[cell.position]) ?? null;
      const value = slipped ? { fault: '' } : read(raw);
      if (!isFault(value)) return value;
      row.badCells = [...(row.badCells ?? []), at];
      row.error ??= `${fileName}, line ${raw.line}, column ${columnLetters(cell.position)} (${cell.text}): ${value.fault}`;
      return null;
    });
    return row;
  });
  const columns = sources.map(({ cell: { text, key, position }, carried }): TableColumn => {
    if (key) return { header: text, key, type: cellTypeOf(key) };
    return { header: text || `column_${columnLetters(position)}`, type: carried?.type ?? 'text' };
  });
  const reading = readingOf(layout, conversions, options, { fileName, sheet: sheet.sheet, notes: [...notes.values()] });
  return { columns, rows, reading, warnings: [...warnings, ...overload(columns, rows)] };
}

/** A line may be a little too slow for its demand. Past twice, a unit is the likelier cause. */
function overload(columns: TableColumn[], rows: TableRow[]): Warning[] {
  const [demand, capacity] = ['arrivalRate', 'maxRate'].map((name) => columns.findIndex(({ key }) => key === name));
  const over = rows.filter(({ cells }) => cells[capacity] && Number(cells[demand]) > 2 * Number(cells[capacity]));
  if (2 * over.length <= rows.length) return [];
  const [wanted, made] = [demand, capacity].map((at) => formatNumber(Number(over[0].cells[at]), 4));
  const message = `as read, most items have a demand of more than twice what the line can make: ${wanted} against ${made} on line ${over[0].line}. Check the units of ${quote(columns[demand].header)} and ${quote(columns[capacity].header)}, and that both are for single items.`;
  return [{ code: 'doubtful-unit', message }];
}

/** The keys that each row must give. Where rows say whether they ship from stock, some need no service step. */
function stillRequired(cells: HeaderCell[], wanted: string[] = []): string[] {
  const has = (key: string): boolean => cells.some((cell) => cell.key === key);
  const required = wanted.filter((key) => !has('shipFromStock') || (key !== 'serviceRate' && key !== 'waitingCost'));
  const missing = required.filter((key) => !has(key));
  if (missing.length === 0) return required;
  const near = cells.find((cell) => !cell.key && missing.includes(cell.passedOver?.key ?? likelyKey(cell) ?? ''));
  const fromStock = ' If orders are filled at once from stock, use --set shipFromStock=true.';
  const fix = near
    ? didYouMean(near)
    : `Add a column, name one with --column ${missing[0]}=HEADER, or give one value for all rows with --set ${missing[0]}=VALUE or --base FILE (in a sweep file, base).${missing.includes('serviceRate') ? fromStock : ''}`;
  const message = `neither the table nor the base gives ${missing.join(', ')}. ${fix}`;
  throw new InputError({ key: missing[0], message });
}

function checkSize(body: RawRow[], headerLine: number): void {
  if (body.length === 0) {
    const message = `there are no rows below the header on line ${headerLine}. Add one for each item.`;
    throw new InputError({ key: 'table', message });
  }
  if (body.length > MAX_TABLE_ROWS) throw tableTooLarge(MAX_TABLE_ROWS, 'rows');
  // A merged cell counts in each of its rows.
  let total = 0;
  for (const { line, cells } of body) {
    const length = cells.reduce<number>((sum, cell) => sum + (typeof cell === 'string' ? cell.length : 0), 0);
    if (length > MAX_ROW_CHARACTERS) throw tableTooLarge(MAX_ROW_CHARACTERS, `characters in line ${line}`);
    total += length;
  }
  if (total > MAX_FILE_BYTES) throw tableTooLarge(MAX_FILE_BYTES, 'characters of text');
}
