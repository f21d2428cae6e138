import { LimitError, type Warning } from '../vocabulary/errors.js';
import { formatNumber } from '../wording/numbers.js';
import { MAX_FILE_BYTES, MAX_ROW_CHARACTERS, MAX_TABLE_CELLS, MAX_TABLE_COLUMNS, MAX_TABLE_ROWS } from './limits.js';

/** A cell as the file has it. Excel may show a number as other text, such as `00123` or `5%`, with a unit after it, or in thousands. */
export type RawCell = string | number | { value: number; shown: string; unit?: string; shownIn?: number };

/** A row that is not empty. A cell that is empty is `''`, or absent. */
export interface RawRow {
  line: number;
  cells: (RawCell | undefined)[];
  isHidden?: boolean;
  /** A formula in it sums or averages other rows of its own column. */
  isAggregate?: boolean;
}

export interface Grid {
  rows: RawRow[];
  /** The first range whose value was merged across columns. */
  mergedAcross?: string;
}

/** A row's cells, trimmed. Only a workbook has numbers. */
export type Cells = (string | number | undefined)[];

/** Takes a row that is not empty, and returns true to stop. `cells` is reused for the next row. `width` counts its empty last cells too. */
export type RowVisitor = (cells: Cells, line: number, width?: number) => unknown;

/** One way to see a file as rows: a sheet of a workbook, or text split at one separator. */
export interface RowStream {
  sheet?: string;
  delimiter?: string;
  /** Reads from the start. Cells between the `wanted` columns may be left empty, which is quicker. */
  read(visit: RowVisitor, wanted?: readonly number[]): Promise<void>;
  /** All the rows, or the first, within a table's limits. A sheet's have their formats, marks and merged cells. */
  whole(mostRows?: number): Promise<Grid>;
  /** What the readings so far have found. */
  warnings(): Warning[];
}

/** A formula whose result the file does not hold. It must not pass for an empty cell, which takes the base value. */
export const NOT_CALCULATED = '#NOT CALCULATED';

/** Titles and notes above the header may take up to this many rows that are not empty. */
export const MOST_ROWS_ABOVE_HEADER = 50;

export function textOf(cell: RawCell | undefined): string {
  return typeof cell === 'string' ? cell : typeof cell === 'object' ? cell.shown : String(cell ?? '');
}

/** A copy to keep. A cell is a view of the text that it was cut from, and would hold all of that in memory. */
export const detached = (text: string): string => JSON.parse(JSON.stringify(text));

/** Such a view takes longer to compare by `===`. */
export const isSame = (cell: string, text?: string): boolean => cell.length === text?.length && cell.includes(text);

export function isEmpty(cell: RawCell | undefined): boolean {
  return cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}

/** The texts of a row's cells that are not empty. */
export const textsIn = ({ cells }: RawRow): string[] => cells.map((cell) => textOf(cell).trim()).filter(Boolean);

/** The same of a column, in enough rows to tell what it holds. */
export function sampleOf({ position }: { position: number }, rows: RawRow[], most = 1000): string[] {
  return textsIn({ line: 0, cells: rows.slice(0, most).map(({ cells }) => cells[position]) });
}

/** A workbook holds a time as a date soon after the day from which it counts. Undefined for any other text. */
export function secondsOfDate(text: string): number | undefined {
  if (!/^(1899|190[04])-\d\d-\d\d(T\d\d:\d\d:\d\d)?$/.test(text)) return undefined;
  const start = text.startsWith('1904') ? '1904-01-01' : '1899-12-30';
  return (Date.parse(text.includes('T') ? `${text}Z` : text) - Date.parse(start)) / 1000;
}

/** A, B, … Z, AA, as a spreadsheet names its columns. */
export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

/** Returns the function that adds a row to `rows`, and stops the reader as soon as they pass a limit. */
export function collector(rows: RawRow[]): (row: RawRow) => void {
  // A workbook stores a repeated text once, so its cells can hold far more than the file does.
  let [cells, characters] = [0, 0];
  return (row) => {
    if (row.cells.length > MAX_TABLE_COLUMNS) throw tableTooLarge(MAX_TABLE_COLUMNS, `columns in line ${row.line}`);
    const length = row.cells.reduce<number>((sum, cell) => sum + (typeof cell === 'string' ? cell.length : 0), 0);
    [cells, characters] = [cells + row.cells.length, characters + length];
    if (length > MAX_ROW_CHARACTERS) throw tableTooLarge(MAX_ROW_CHARACTERS, `characters in line ${row.line}`);
    if (characters > MAX_FILE_BYTES) throw tableTooLarge(MAX_FILE_BYTES, 'characters of text');
    if (cells > MAX_TABLE_CELLS) throw tableTooLarge(MAX_TABLE_CELLS, 'cells');
    if (rows.push(row) > MAX_TABLE_ROWS + MOST_ROWS_ABOVE_HEADER + 1) throw tableTooLarge(MAX_TABLE_ROWS, 'rows');
  };
}

export function tableTooLarge(limit: number, unit: string): LimitError {
  const message = `the table has more than the limit of ${formatNumber(limit)} ${unit}. Split it, or remove what is not needed.`;
  return new LimitError({ key: 'table', message });
}
