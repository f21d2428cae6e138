import type { Warning } from '../../vocabulary/errors.js';
import type { Grid } from '../table/sheet.js';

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

export function cellText(cell: Cells[number]): string {
  return typeof cell === 'string' ? cell : String(cell ?? '');
}

/** A copy to keep. A cell is a view of the text that it was cut from, and would hold all of that in memory. */
export function detached(text: string): string {
  return JSON.parse(JSON.stringify(text));
}
