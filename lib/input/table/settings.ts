// Keys that are given for all the rows of a table at once.
import { InputError, type Warning } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import type { Table } from '../table.js';

/**
 * The table without its own values for the keys of `override`, so that every row takes the base's. Its reading says
 * how many rows take each of the keys in `set`, and one that no row takes is refused.
 */
export function withSettings(table: Table, set: readonly string[] = [], override: object = {}): Table {
  const { columns, reading } = table;
  const emptied = columns.flatMap(({ key }, at) => (key && key in override ? at : []));
  const without = (cells: Cell[]): Cell[] => cells.map((cell, at) => (emptied.includes(at) ? null : cell));
  const rows = emptied.length === 0 ? table.rows : table.rows.map((row) => ({ ...row, cells: without(row.cells) }));
  const notes = set.map((key): Warning => {
    const at = columns.findIndex((column) => column.key === key);
    const { length } = rows.filter(({ cells, badCells }) => at < 0 || (cells[at] === null && !badCells?.includes(at)));
    const used = `--set ${key} is used by ${formatNumber(length)} of ${plural(rows.length, 'row')}.`;
    if (length > 0) return { code: 'set', message: used };
    const message = `--set ${key} would have no effect: it fills what the table leaves out, and every row of ${reading.fileName} gives its own. To replace those, use --override ${key}=VALUE.`;
    throw new InputError({ key: 'set', message });
  });
  for (const { key, header } of emptied.map((at) => columns[at])) {
    notes.push({ code: 'override', message: `--override ${key} replaces the column "${header}".` });
  }
  return { ...table, rows, reading: { ...reading, notes: [...reading.notes, ...notes] } };
}
