import { type Cells, columnLetters, textOf } from '../../input/rows.js';
import { readingsOf } from '../../input/table/cell-number.js';
import { flagOf } from '../../input/table/options.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { isBlank, mayBeTotal } from './cell-words.js';
import { dateReadings, isPlainDate } from './dates.js';
import { type Meaning, meaningsOf, plainHeader } from './header-names.js';

/** One column of a file, as its header and its first rows show it. */
export class Column {
  readonly meanings: Partial<Record<Meaning, number>>;
  /** The `cells` that are not blank. */
  readonly values: string[];
  /** Its header, or else its letter. */
  readonly name: string;
  /** The header's plain words. */
  readonly plain: string;
  #some?: string[];

  constructor(
    readonly at: number,
    readonly header: string,
    readonly cells: string[],
  ) {
    [this.meanings, this.name, this.plain] = [meaningsOf(header), header || columnLetters(at), plainHeader(header)];
    this.values = cells.filter((text) => !isBlank(text) && text !== header);
  }

  /** Of its first values, without totals. */
  share(test: RegExp | ((text: string) => unknown)): number {
    this.#some ??= this.values.slice(0, 100).filter((text) => !mayBeTotal(text));
    const passed = this.#some.filter((text) => (test instanceof RegExp ? test.test(text) : test(text)));
    return passed.length / (this.#some.length || 1);
  }

  holdsDates = (): boolean =>
    'date' in this.meanings ? this.share(dateReadings) >= 0.3 : this.share(isPlainDate) >= 0.8;
  holdsNumbers = (): boolean => this.share(readingsOf) >= 0.6;
  hasNoMeaning = (): boolean => Object.keys(this.meanings).length === 0;
  countDistinct = (): number => new Set(this.values).size;

  /** Whether it has one value on all of an item's lines. */
  isOfItem(item: Column): boolean {
    const values = new Map(item.cells.map((label, row) => [label, this.cells[row]]));
    return item.cells.every((label, row) => !label || values.get(label) === this.cells[row]);
  }
}

/** The column that was taken for each meaning. */
export type Taken = Partial<Record<Meaning, Column>>;

export function columnsOf(header: Cells, rows: Cells[]): Column[] {
  const cellsAt = (at: number): string[] => rows.map((row) => textOf(row[at]));
  return Array.from(header, (cell, at) => new Column(at, textOf(cell), cellsAt(at)));
}

export const listOf = (columns: Column[]): string =>
  Array.from(columns.slice(0, 30), ({ name }) => quote(name)).join(', ');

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
