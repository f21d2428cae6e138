// A min or a max of an items table, in single items.
import { packAmong } from '../../input/table/columns/conversions.js';
import { headerCell } from '../../input/table/columns/header-cell.js';
import { unitOf, wordsOf } from '../../input/table/units/unit.js';
import type { Table, TableRow } from '../../input/table.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';

/** The words of a header that count its items or packs, as in `Min cases` and `Max (doz)`. */
function isCount(word: string): boolean {
  const { counts = 'orders', scale } = unitOf([word]);
  return Boolean(scale) || (!/^(orders|lot|batch|kg|g|lb|t|ml)$/.test(counts) && !/^(qty|quantity)$/.test(word));
}

/** A header's words, joined, without those that count. */
export function bareHeader(header: string): string {
  const words = wordsOf(header).filter((word) => !isCount(word) && !/^([()]|in)$/.test(word));
  return words.join('');
}

/**
 * Reads a column's level in single items, by the unit in its cell or else its header. NaN where a cell is no number, or
 * there is no such column. A cell such as 240/480 has both levels, and the max `isSecond`.
 */
export function levelReader(
  columns: Table['columns'],
  at: number,
  isSecond = false,
): (cells: TableRow['cells']) => number {
  if (at < 0) return () => Number.NaN;
  const { header } = columns[at];
  const { time, currency } = unitOf(wordsOf(/[([](?!min\)).*/i.exec(header)?.[0] ?? ''));
  if (time || currency) {
    const message = `${quote(header)} is in ${time ? `${time.period}s` : 'money'}, and today's rule must be in items. Name another column.`;
    throw new InputError({ key: 'column', message });
  }
  const headers = columns.map((column, position) => headerCell(column.header, true, position));
  const { counts: stated = 'items', scale = 1 } = unitOf(
    wordsOf(header).filter((word, place) => isCount(word) || (place > 0 && header.includes(`(${word})`))),
  );
  const packOf = (counts: string): ReturnType<typeof packAmong> | 1 =>
    /^(items|orders)$/.test(counts) ? 1 : packAmong(headers, headers[at], counts, 'the log');
  const [ofHeader, isPair] = [packOf(stated), bareHeader(header) === 'min/max'];
  return (cells) => {
    const text = `${cells[at] ?? ''}`.split(isPair ? /[/–-]/ : '\n').at(isSecond ? 1 : 0) ?? '';
    const [, number = text, word = ''] = /^\s*(\d+) ?(\p{L}+)\.?\s*$/u.exec(text) ?? [];
    const { counts } = unitOf([word.toLowerCase()]);
    const pack = counts ? packOf(counts) : ofHeader;
    const size = typeof pack === 'number' ? pack : Number(cells[pack.position]) || Number.NaN;
    return number.trim() === '' || (word && !counts) ? Number.NaN : scale * Number(number) * size;
  };
}
