import { InputError, type Warning } from '../../model/errors.js';
import { quote } from '../../model/problems.js';
import { MAX_FILE_BYTES, MAX_ROW_CHARACTERS, MAX_TABLE_ROWS } from '../limits.js';
import { fileTooLarge } from '../refusals.js';
import { carriedColumn, decimalMarkOf, keyCell } from './cells.js';
import { readDelimited } from './csv.js';
import { type ColumnKey, findHeader, type HeaderCell, misspeltKey, noHeader, readHeader } from './header.js';
import { withoutFurniture } from './non-data-rows.js';
import type { TableOptions } from './options.js';
import { columnLetters, isEmpty, type RawRow, tableTooLarge, textOf } from './sheet.js';
import { isWorkbook, readWorkbook } from './workbook.js';

export interface TableColumn {
  header: string;
  /** The scenario key that the column gives. Other columns are carried along. */
  key?: ColumnKey;
  type: 'number' | 'text';
}

export interface TableRow {
  line: number;
  label: string | null;
  /** One for each column; null where it is empty or bad. */
  cells: (number | string | null)[];
  /** Why the row cannot be solved. It names the file, the line and the column. */
  error?: string;
  /** The columns whose cells could not be read. */
  badCells?: number[];
}

export interface Table {
  /** In the file's order, without the label. */
  columns: TableColumn[];
  rows: TableRow[];
  warnings: Warning[];
}

/**
 * Reads a CSV or Excel table with a scenario in each row. `required` lists the keys that nothing else supplies. A fault
 * of the whole file is thrown; a bad cell is an `error` in its row.
 */
export function readTable(
  bytes: Uint8Array,
  fileName: string,
  options: TableOptions & { required?: string[] } = {},
): Table {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge();
  const isText = !isWorkbook(bytes);
  const sheet = isText
    ? readDelimited(bytes, options)
    : { rows: readWorkbook(bytes, options), isPlain: false, warnings: [] };
  const found = findHeader(sheet.rows, options.headerRow);
  if (!found) throw noHeader(sheet.rows, options.headerRow);
  const header = readHeader(sheet.rows[found.at], options);
  const warnings = [...sheet.warnings, ...header.warnings];
  const keyColumns = header.cells.filter(({ key }) => key);
  const required = options.required ?? [];
  checkRequired(header.cells, required);

  const body = withoutFurniture(sheet.rows.slice(found.at + 1), keyColumns, header.label, warnings);
  checkSize(body, sheet.rows[found.at].line);
  // In text, a cell past the last header means that the row's cells have slipped. In a workbook they cannot.
  const named = header.cells.findLastIndex(({ text }) => text !== '') + 1;
  const width = isText ? named : body.reduce((most, { cells }) => Math.max(most, cells.length), named);
  const hasSlipped = ({ cells }: RawRow): boolean => cells.some((cell, at) => at >= width && !isEmpty(cell));
  const short = isText ? body.find(({ cells }) => cells.length <= (keyColumns.at(-1)?.position ?? 0)) : undefined;
  if (short) {
    const message = `line ${short.line} has fewer cells than the header. The missing ones count as empty.`;
    warnings.push({ code: 'short-row', message });
  }

  const sound = body.filter((row) => !hasSlipped(row));
  const mark = decimalMarkOf(sound, keyColumns, { stated: options.decimal, isPlain: sheet.isPlain }, warnings);
  const sources = Array.from({ length: width }, (_, position) => header.cells[position] ?? { position, text: '' })
    .filter((cell) => cell !== header.label && (cell.text || body.some(({ cells }) => !isEmpty(cells[cell.position]))))
    .map((cell) => ({ cell, carried: cell.key ? undefined : carriedColumn(sound, cell.position, mark.likely) }));

  const rows = body.map((raw): TableRow => {
    const label = header.label && textOf(raw.cells[header.label.position]);
    const row: TableRow = { line: raw.line, label: label?.trim() ? label : null, cells: [] };
    const slipped = hasSlipped(raw);
    if (slipped) {
      row.error = `${fileName}, line ${raw.line}: the row has more cells than the header. Put quotes round any cell that holds the separator, such as "1,5".`;
    }
    row.cells = sources.map(({ cell, carried }, at) => {
      if (carried) return carried.read(raw.cells[cell.position]);
      const value = slipped ? { fault: '' } : keyCell(raw.cells[cell.position], cell, mark, required);
      if (typeof value !== 'object' || value === null) return value;
      row.badCells = [...(row.badCells ?? []), at];
      row.error ??= `${fileName}, line ${raw.line}, column ${columnLetters(cell.position)} (${cell.text}): ${value.fault}`;
      return null;
    });
    return row;
  });
  const columns = sources.map(({ cell: { text, key, position }, carried }): TableColumn => {
    if (carried) return { header: text || `column_${columnLetters(position)}`, type: carried.type };
    return { header: text, key, type: key === 'criterion' ? 'text' : 'number' };
  });
  return { columns, rows, warnings };
}

function checkRequired(cells: HeaderCell[], required: string[]): void {
  const missing = required.filter((key) => !cells.some((cell) => cell.key === key));
  if (missing.length === 0) return;
  const near = cells.find(({ key, text }) => !key && missing.includes(misspeltKey(text) ?? ''));
  const fix = near
    ? `Did you mean ${misspeltKey(near.text)} for ${quote(near.text)}?`
    : `Add a column, or give one value for all rows with --set ${missing[0]}=VALUE or --base FILE (in a sweep file, base).`;
  throw new InputError({
    key: missing[0],
    message: `neither the table nor the base gives ${missing.join(', ')}. ${fix}`,
  });
}

function checkSize(body: RawRow[], headerLine: number): void {
  if (body.length === 0) {
    throw new InputError({
      key: 'table',
      message: `there are no rows below the header on line ${headerLine}. Add one for each item.`,
    });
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
