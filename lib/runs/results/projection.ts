import { InputError } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { type Column, type ColumnSource, rowColumns } from '../storage/columns.js';
import type { Row } from '../storage/records.js';
import { findColumn } from './filter.js';

/**
 * The columns that a user asks for, each once and in the order asked; all of them where none is named. An entry may list
 * several, with commas between them. A column whose own name has a comma is found too.
 */
export function chooseColumns(asked: readonly string[] | undefined, columns: Column[], key = 'columns'): Column[] {
  if (!asked?.length) return columns;
  const chosen = new Set<Column>();
  for (const entry of asked) {
    const words = entry.split(',');
    while (words.length > 0) {
      const isName = (count: number): boolean =>
        columns.some(({ name }) => name === words.slice(0, count).join().trim());
      let count = words.length;
      while (count > 1 && !isName(count)) count--;
      const word = words.splice(0, count).join().trim();
      if (word !== '') chosen.add(findColumn(word, columns, key));
    }
  }
  if (chosen.size > 0) return [...chosen];
  throw new InputError({ key, message: `${key} names no column. List some, such as label,cost,fillRate.` });
}

/** A function that cuts a sweep's rows down to the columns asked for. */
export function narrowing(sweep: ColumnSource, { columns }: { columns?: string[] }): (rows: Row[]) => Row[] {
  if (!columns?.length) return (rows) => rows;
  const names = chooseColumns(columns, rowColumns(sweep)).map(({ name }) => name);
  const blank: Record<string, Cell> = Object.fromEntries(names.map((name) => [name, null]));
  return (rows) =>
    rows.map((row) => {
      const narrow = { ...blank };
      for (const name of names) narrow[name] = row[name] ?? null;
      return narrow as Row;
    });
}
