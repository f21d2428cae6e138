import { LimitError } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { MAX_FILE_BYTES, MAX_TABLE_CELLS, MAX_TABLE_COLUMNS, MAX_TABLE_ROWS } from '../limits.js';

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

/** A formula whose result the file does not hold. It must not pass for an empty cell, which takes the base value. */
export const NOT_CALCULATED = '#NOT CALCULATED';

/** Titles and notes above the header may take up to this many rows that are not empty. */
export const MOST_ROWS_ABOVE_HEADER = 50;

export function textOf(cell: RawCell | undefined): string {
  return typeof cell === 'object' ? cell.shown : String(cell ?? '');
}

export function isEmpty(cell: RawCell | undefined): boolean {
  return cell === undefined || (typeof cell === 'string' && cell.trim() === '');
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

/** Collects a sheet's rows, and stops the reader as soon as they pass a limit. */
export class RowCollector {
  readonly rows: RawRow[] = [];
  #cells = 0;
  /** A workbook stores a repeated text once, so its cells can hold far more than the file does. */
  #characters = 0;
  readonly #mostColumns: number;

  constructor(mostColumns = MAX_TABLE_COLUMNS) {
    this.#mostColumns = mostColumns;
  }

  add(line: number, cells: RawRow['cells'], marks?: Pick<RawRow, 'isHidden' | 'isAggregate'>): void {
    const width = cells.findLastIndex((cell) => !isEmpty(cell)) + 1;
    if (width === 0) return;
    if (width > this.#mostColumns) throw tableTooLarge(this.#mostColumns, `columns in line ${line}`);
    for (const cell of cells) if (typeof cell === 'string') this.#characters += cell.length;
    if (this.#characters > MAX_FILE_BYTES) throw tableTooLarge(MAX_FILE_BYTES, 'characters of text');
    this.#cells += cells.length;
    if (this.#cells > MAX_TABLE_CELLS) throw tableTooLarge(MAX_TABLE_CELLS, 'cells');
    if (this.rows.length > MAX_TABLE_ROWS + MOST_ROWS_ABOVE_HEADER) throw tableTooLarge(MAX_TABLE_ROWS, 'rows');
    // An array that grew a cell at a time has spare room, which its copy has not.
    this.rows.push({ line, cells: cells.slice(), ...marks });
  }
}

export function tableTooLarge(limit: number, unit: string): LimitError {
  const message = `the table has more than the limit of ${formatNumber(limit)} ${unit}. Split it, or remove what is not needed.`;
  return new LimitError({ key: 'table', message });
}
