import { type Cells, columnLetters, textOf } from '../../input/rows.js';
import { readingsOf } from '../../input/table/cell-number.js';
import { flagOf } from '../../input/table/options.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { isBlank, mayBeTotal } from './cell-words.js';
import { dateReadings, isPlainDate } from './dates.js';
import { type Meaning, meaningsOf } from './header-names.js';

export interface Column {
  at: number;
  header: string;
  meanings: Partial<Record<Meaning, number>>;
  /** Its first cells that are not blank. */
  values: string[];
}

/** The column that was taken for each meaning. */
export type Taken = Partial<Record<Meaning, Column>>;

export function columnsOf(header: Cells, rows: Cells[]): Column[] {
  return Array.from(header, (cell, at) => ({
    at,
    header: textOf(cell),
    meanings: meaningsOf(textOf(cell)),
    values: rows.map((row) => textOf(row[at])).filter((text) => !isBlank(text) && text !== cell),
  }));
}

export function shareOf({ values }: Column, test: (text: string) => unknown): number {
  const some = values.slice(0, 100).filter((text) => !mayBeTotal(text));
  return some.filter(test).length / Math.max(1, some.length);
}

export function holdsDates(column: Column): boolean {
  const isHeaded = column.meanings.date !== undefined;
  return shareOf(column, isHeaded ? dateReadings : isPlainDate) >= (isHeaded ? 0.3 : 0.8);
}

export const holdsNumbers = (column: Column): boolean => shareOf(column, readingsOf) >= 0.6;

/** Whether it has one value on all of an item's lines. */
export function isOfItem({ at }: Column, item: Column, rows: Cells[]): boolean {
  const values = new Map(rows.map((row) => [row[item.at], row[at]]));
  return rows.every((row) => !row[item.at] || values.get(row[item.at]) === row[at]);
}

export const nameOf = ({ header, at }: Column): string => header || columnLetters(at);

export function listOf(columns: Column[]): string {
  const names = columns.slice(0, 30).map((column) => quote(nameOf(column)));
  return names.join(', ');
}

/** The column that the option `key` names. */
export function namedColumn(all: Column[], key: string, name: string | undefined): Column | undefined {
  if (name === undefined) return undefined;
  const found =
    all.find(({ header }) => header === name.trim()) ??
    all.find(({ header }) => header.toLowerCase() === name.trim().toLowerCase()) ??
    all.find(({ at }) => [columnLetters(at), String(at + 1)].includes(name));
  if (found || (name === 'none' && key !== 'dateColumn' && key !== 'count')) return found;
  const message = `${flagOf(key)}: there is no column ${quote(name)}. Use one of: ${listOf(all)}.`;
  throw new InputError({ key, message });
}
