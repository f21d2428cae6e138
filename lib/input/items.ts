import type { Warning } from '../vocabulary/errors.js';
import type { Reading } from '../vocabulary/reading.js';
import { type Cell, valueOfCell } from './key-cells.js';
import { type ReadOptions, readTable, type TableColumn } from './table/table.js';

/** One row of a table. */
export interface Item {
  line: number;
  label: string | null;
  /** The scenario keys that the row gives, converted and checked one by one. An empty cell gives none. */
  values: Record<string, unknown>;
  /** The other columns, by header. Of two with one header, the first. */
  carried: Record<string, Cell>;
  /** Why some cell could not be read. It names the file, the line and the column. */
  error?: string;
}

export interface Items {
  items: Item[];
  columns: TableColumn[];
  reading: Reading;
  warnings: Warning[];
}

/**
 * Reads a table of items whose rows need not be whole scenarios, or give any key at all. `base` is not laid under the
 * values: it supplies the unit cost of a percentage, and the reading names what it gives.
 *
 * @example readItems(bytes, 'items.xlsx', { timeUnit: 'day', daysPerWeek: 5, column: { arrivalRate: '' } })
 */
export function readItems(bytes: Uint8Array, fileName: string, options: ReadOptions = {}): Items {
  const { rows, ...table } = readTable(bytes, fileName, { needsNoKey: true, ...options });
  const items = rows.map(({ line, label, cells, error }): Item => {
    const entries = table.columns.map((column, at) => ({ ...column, cell: cells[at] }));
    const values = entries.flatMap(({ key, cell }) => (key && cell !== null ? [[key, valueOfCell(key, cell)]] : []));
    const carried = entries.flatMap(({ key, header, cell }) => (key ? [] : [[header, cell]])).reverse();
    return {
      line,
      label,
      values: Object.fromEntries(values),
      carried: Object.fromEntries(carried),
      ...(error && { error }),
    };
  });
  return { items, ...table };
}
