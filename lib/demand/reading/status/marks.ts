// The columns that say whether a line is demand.
import type { Cells } from '../../../input/stream/rows.js';
import { InputError } from '../../../vocabulary/errors.js';
import type { LogOptions } from '../../options.js';
import { textAt } from '../cell-words.js';
import { type Column, namedColumn, shareOf } from '../column.js';
import { isOfLines, type Meaning } from '../header-names.js';
import { senseOf, spelledOut } from './words.js';

export interface Mark {
  column: Column;
  /** It gives the type of the document, and not its status. */
  isType: boolean;
  /**
   * When a value that is not known stops the reading: always; only if it differs between an item's lines, since the
   * column may describe the item; or never, since another column has the last word.
   */
  asks: 'always' | 'if it varies' | 'never';
  read(cells: Cells): string;
  wordsOf(value: string): string;
  /** The values that `--count` names, in lower case and between commas. */
  counted?: string;
}

const CUSTOMERS = /(^|\/)customers$/i;
const NUMBER_PREFIX = /^[A-Z]{2,4}(?=[-/ _]?\d)/;

/** `free` are the columns that have no other role. */
export function marksOf(
  all: Column[],
  free: Column[],
  taken: Partial<Record<Meaning, Column>>,
  options: LogOptions,
): Mark[] {
  const marks: Mark[] = [];
  const add = (column: Column, isType: boolean, asks: Mark['asks'], own: Partial<Mark> = {}): Mark => {
    const wordsOf = (value: string): string => spelledOut(value, column.header, isType, column.values);
    return marks[marks.push({ column, isType, asks, read: textAt(column), wordsOf, ...own }) - 1];
  };
  const share = (column: Column, senses: RegExp): number =>
    shareOf(column, (value) => senses.test(senseOf(spelledOut(value, column.header, false, column.values), false)));
  const isMostlyKnown = (column: Column): boolean => column.values.length > 0 && share(column, /unknown/) < 0.5;

  if (options.statusColumn !== 'none') {
    const statuses = taken.status ? [taken.status] : free.filter(({ meanings }) => (meanings.status ?? 9) < 2);
    // A State may be Oregon. A column under any other header gives itself away by its cancellations.
    for (const column of taken.status ? [] : free) {
      const hasTellTale = column.values.some((value) => /cancel|return|quot|credit (n|m)/i.test(value));
      const isUnnamed = Object.keys(column.meanings).length === 0;
      if (
        column.meanings.status === 3
          ? hasTellTale || isMostlyKnown(column)
          : isUnnamed && hasTellTale && isMostlyKnown(column)
      )
        statuses.push(column);
    }
    for (const column of statuses)
      add(
        column,
        column.meanings.status === undefined && column.values.some((value) => /^(sales )?invoice$/i.test(value)),
        'always',
      );
    for (const column of free) {
      const { status, kind } = column.meanings;
      if (status === 2 && !taken.status && !isOfLines(column.header))
        add(column, false, statuses.length > 0 ? 'never' : 'if it varies');
      if (kind !== undefined) add(column, true, kind === 0 || isMostlyKnown(column) ? 'always' : 'if it varies');
    }
    const { from, to, order } = taken;
    if (from && to && [...from.values, ...to.values].some((value) => CUSTOMERS.test(value))) {
      // Odoo's stock moves say only where the goods went.
      const [source, target] = [textAt(from), textAt(to)];
      add(to, true, 'never', {
        read: (cells) => (CUSTOMERS.test(source(cells)) ? 'back from customers' : target(cells)),
        wordsOf: (value) => (CUSTOMERS.test(value) ? 'sale' : value === 'back from customers' ? 'return' : 'transfer'),
      });
    } else if (
      order &&
      !marks.some(({ isType }) => isType) &&
      shareOf(order, (value) => /^(SO|ORD|S?INV|SI)[-/ _]?\d/.test(value)) > 0.3
    ) {
      // Documents that are numbered as INV-1 have their type in the number, and so a CN-1 among them is a credit note.
      const numberOf = textAt(order);
      add(order, true, 'never', { read: (cells) => NUMBER_PREFIX.exec(numberOf(cells))?.[0] ?? '' });
    }
  }
  for (const given of [options.count ?? []].flat()) {
    const [header, values] = [given.slice(0, given.indexOf('=')), given.slice(given.indexOf('=') + 1)];
    const column = namedColumn(all, 'count', header);
    if (!column)
      throw new InputError({ key: 'count', message: '--count must name a column, as in "Status=Open,Shipped".' });
    const mark = marks.find((other) => other.column === column) ?? add(column, true, 'never');
    mark.counted = (mark.counted ?? '') + asListed(values);
  }
  return marks;
}

/** So that one list is found in another, even where a value has a comma of its own. */
export function asListed(values: string): string {
  return `,${values
    .toLowerCase()
    .trim()
    .replace(/\s*,\s*/g, ',')},`;
}
