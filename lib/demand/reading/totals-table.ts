import { type Cells, cellText, ReadAgain } from '../../input/stream/rows.js';
import { newLine } from '../orders/line-store.js';
import { isBlank, isFee, isTotal, mayBeTotal } from './cell-words.js';
import type { Column } from './columns.js';
import { withoutNoise } from './notation.js';
import { type Reading, textAt } from './order-lines.js';

/** Returns the function that enters each row of a table of items by dates. */
export function totalsReader(reading: Reading): (cells: Cells, number: number) => void {
  const { layout, notation, ledger, doubts, learned } = reading;
  const { taken, across, headerLine } = layout;
  const [locationOf, descriptionOf] = [textAt(taken.location?.at), textAt(taken.description?.at)];
  const isKept = (label: string): boolean => reading.isItem(label) || !isFee(label, '');
  const line = newLine();
  let hasBlanks = false;

  /** Enters a row's cells, and counts the row by the best fate of any. */
  const enter = (cells: Cells, number: number, columns: Column[], label?: string, day?: number): void => {
    let [isUsed, unreadable] = [false, ''];
    const location = locationOf(cells) || null;
    const ofRow = label === undefined ? undefined : ledger.item(label, location);
    line.description = ledger.describe(descriptionOf(cells));
    for (const column of columns) {
      const time = day ?? times.get(column);
      if (time === undefined) continue;
      const item = ofRow ?? ledger.item(column.header, location);
      const text = cellText(cells[column.at]);
      const read = isBlank(text) ? undefined : notation.number(cells[column.at]);
      if (read === undefined) {
        // A pivot table leaves its zeros out. Beside written zeros, an empty cell is not known.
        if (learned.writesZeros || /[a-z]/i.test(text)) ledger.markUnknown(item, time);
        else hasBlanks = true;
        if (!isBlank(text)) unreadable ||= text;
        ledger.list(item, 0);
        continue;
      }
      line.time = time;
      line.quantity = withoutNoise(read);
      if (line.quantity !== 0) ledger.add(item, line, 0);
      else if (!learned.writesZeros) {
        learned.writesZeros = true;
        if (hasBlanks) throw new ReadAgain();
      }
      if (line.quantity === 0) ledger.addZero(item, time);
      else isUsed = true;
    }
    if (hasBlanks) ledger.hasBlankZeros = true;
    if (unreadable) doubts.add(isUsed ? 'unreadable-cell' : 'unreadable-quantity', number, unreadable);
    ledger.count(
      isUsed ? 'used' : unreadable ? 'unreadable' : 'no quantity',
      isUsed || !hasOnlyDate(cells) ? day : undefined,
    );
  };
  const hasOnlyDate = (cells: Cells): boolean => across.every(({ at }) => cellText(cells[at]) === '');

  const times = new Map(taken.date ? [] : across.map((column) => [column, notation.time(column.header, headerLine)]));
  if (taken.date) {
    const { at, header } = taken.date;
    const items = across.filter((column) => isKept(column.header));
    return (cells, number) => {
      const time = notation.time(cells[at], number);
      const text = cellText(cells[at]);
      if (time !== undefined && cells.length > layout.width && layout.rows.delimiter) {
        doubts.add('extra-cells', number);
        ledger.count('unreadable', time);
      } else if (time !== undefined && !isTotal(locationOf(cells))) enter(cells, number, items, undefined, time);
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
  return (cells, number) => {
    const label = cellText(cells[taken.item?.at ?? 0]);
    if (label === '' || isTotal(label) || isTotal(locationOf(cells))) ledger.count('total');
    else if (!isKept(label)) ledger.count('fee');
    else enter(cells, number, across, label);
  };
}
