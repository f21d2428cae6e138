import type { Cell } from '../../../vocabulary/keys/cells.js';
import { isEmpty, type RawCell, type RawRow, textOf } from '../../rows.js';
import { type Marks, markShownBy, numberIn, readingsOf } from '../cell-number.js';

/**
 * How to carry a column that is no key. It holds numbers, which can be filtered and sorted, only where that loses
 * nothing: not where a cell has a leading zero, more digits than a number keeps, or a currency that another lacks.
 */
export function carriedColumn(rows: RawRow[], at: number, own: Marks): ['number' | 'text', (row: RawRow) => Cell] {
  const [signs, shown] = [new Set<string>(), new Set<ReturnType<typeof markShownBy>>()];
  const areNumbers = rows.every(({ cells: { [at]: cell } }) => {
    if (isEmpty(cell) || typeof cell === 'number') return isEmpty(cell) || signs.add('');
    const text = textOf(cell);
    const readings = !/^\+|^0\d|\d[eE]|\d \d|-$|\)$|(\d\D*){16}/.test(text.slice(0, 99)) && readingsOf(text);
    return readings && signs.add(readings.sign) && shown.add(markShownBy(readings));
  });
  // Only the file's own mark counts: beside decimal points, 10.000.123 is a part number.
  const marks = (['point', 'comma'] as const).filter((mark) => shown.has(mark) || mark === (own.stated ?? own.likely));
  if (!areNumbers || signs.size !== 1 || marks.length > 1 || (marks.length === 0 && shown.has('either'))) {
    return ['text', ({ cells }) => (isEmpty(cells[at]) ? null : textOf(cells[at]))];
  }
  const stated = marks[0] ?? 'point';
  const shownIn = (cell?: RawCell): Cell => numberIn(typeof cell === 'object' ? cell.shown : cell, { stated }) ?? null;
  return ['number', ({ cells }) => shownIn(cells[at])];
}
