import { type Cells, cellText } from '../../input/stream/rows.js';
import { NEVER } from '../orders/line-store.js';
import { isBlank, isFee, isTotal, mayBeTotal } from './cell-words.js';
import type { Column } from './columns.js';
import { type Reading, withoutNoise } from './order-lines.js';

/** Returns the function that enters each row of a table of items by days. Each cell is one order. */
export function totalsReader({
  layout,
  notation,
  ledger,
  doubts,
  keepFees,
}: Reading): (cells: Cells, number: number) => void {
  const { taken, across, headerLine } = layout;
  const isKept = (label: string): boolean => keepFees || !isFee(label, '');

  /** Enters a row's cells, and counts the row by the best fate of any. */
  const enter = (
    cells: Cells,
    number: number,
    columns: Column[],
    place: (column: Column) => [string, number | undefined],
    day?: number,
  ): void => {
    let [isUsed, unreadable] = [false, ''];
    for (const column of columns) {
      const [label, time] = place(column);
      if (time === undefined) continue;
      // A day with nothing but zeros is still a day of the log.
      ledger.dayAt(time);
      if (isBlank(cellText(cells[column.at]))) continue;
      const quantity = notation.number(cells[column.at]);
      if (quantity === undefined) unreadable ||= cellText(cells[column.at]);
      if (!quantity || withoutNoise(quantity) === 0) continue;
      const line = {
        time,
        quantity: withoutNoise(quantity),
        order: 0,
        reference: 0,
        customer: 0,
        price: Number.NaN,
        description: 0,
        voidFrom: NEVER,
      };
      ledger.add(ledger.item(label), line, 0);
      isUsed = true;
    }
    if (unreadable) doubts.add(isUsed ? 'unreadable-cell' : 'unreadable-quantity', number, unreadable);
    ledger.count(isUsed ? 'used' : unreadable ? 'unreadable' : 'no quantity', day);
  };

  if (taken.date) {
    const { at, header } = taken.date;
    const items = across.filter((column) => isKept(column.header));
    return (cells, number) => {
      const time = notation.time(cells[at], number);
      const text = cellText(cells[at]);
      if (time !== undefined && cells.length > layout.width && layout.rows.delimiter) {
        doubts.add('extra-cells', number);
        ledger.count('unreadable', time);
      } else if (time !== undefined) enter(cells, number, items, (column) => [column.header, time], time);
      else if (cells.map(cellText).some(mayBeTotal)) ledger.count('total');
      else if (
        text === header ||
        cells.filter(Boolean).length === 1 ||
        !cells.some((cell) => /^\d/.test(cellText(cell)))
      )
        ledger.count('heading');
      else {
        doubts.add(text ? 'unreadable-date' : 'no-date', number, text);
        ledger.count(text ? 'unreadable' : 'no date');
      }
    };
  }
  const times = new Map(across.map((column) => [column, notation.time(column.header, headerLine)]));
  return (cells, number) => {
    const label = cellText(cells[taken.item?.at ?? 0]);
    if (label === '' || isTotal(label)) ledger.count('total');
    else if (!isKept(label)) ledger.count('fee');
    else enter(cells, number, across, (column) => [label, times.get(column)]);
  };
}
