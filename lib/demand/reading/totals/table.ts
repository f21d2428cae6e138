import { type Cells, type RowVisitor, textOf } from '../../../input/rows.js';
import { totalWords } from '../../../input/table/total-words.js';
import { DAY_SECONDS } from '../../days.js';
import { NEVER, newLine } from '../../orders/line-store.js';
import type { Reason } from '../../types.js';
import { isBlank, isFee, isTotal, mayBeTotal, textAt } from '../cell-words.js';
import { isPlainDate } from '../dates.js';
import { findOverlaps } from '../lines/overlaps.js';
import { twoUnits, type Unit, unitOf } from '../lines/units.js';
import { withoutNoise } from '../notation.js';
import type { Pass, Step } from '../pass.js';
import { foundParts } from '../repeated-headers.js';

/** A column is an item's, or a date's. */
type Place = { at: number; header: string; time?: number };

/** Reads a table of items by dates. */
export function readTotals(pass: Pass, startOverlaps = findOverlaps): Step<RowVisitor> {
  const { layout, notation, ledger, doubts, statuses, sums } = pass;
  const { taken, across } = layout;
  const isKept = (label: string): boolean => pass.isItem(label) || !isFee(label, '');
  const [line, units] = [newLine(), new Map<string, Unit>()];
  /** No column could tell two rows of one item apart. */
  const isOneRowEach = !taken.date && across[0].at <= Object.keys(taken).length;
  const overlaps = layout.hasParts ? startOverlaps(pass) : undefined;
  /** The first row of each date. Where exports overlap with no header between them, it comes again. */
  const firstRows = new Map<string, string>();
  const placeOf = ({ at, header }: { at: number; header: string }, line = layout.headerLine): Place[] =>
    !taken.date || isKept(header) ? [{ at, header, time: taken.date ? undefined : notation.time(header, line) }] : [];
  let [places, latest] = [across.flatMap((column) => placeOf(column)), ''];

  /** Enters a row's cells, and counts the row by the best fate of any. */
  const enter = (cells: Cells, number: number, label: string, day?: number): undefined => {
    const [verdict, location] = [statuses.judge(cells, false), textAt(cells, taken.location) || null];
    if (verdict && verdict.voidFrom !== NEVER) return ledger.count('not a sale');
    if (verdict) statuses.use(verdict, label);
    const perPack = taken.perPack && notation.number(cells[taken.perPack.at]);
    const unit = unitOf(textAt(cells, taken.unit), perPack);
    const factor = (verdict?.isReturn ? -1 : 1) * unit.factor;
    const known = units.get(label) ?? unit;
    if (taken.unit) units.set(label, known);
    if (known.name !== unit.name || known.size !== unit.size) throw twoUnits(number, label, unit, known);
    let [fate, unreadable, isFilled]: [Reason | 'used', string, boolean] = ['no quantity', '', false];
    if (isOneRowEach && !layout.hasParts && ledger.find(label, location)) doubts.add('overlap', number);
    const own = day === undefined ? ledger.item(label, location) : undefined;
    line.description = ledger.describe(textAt(cells, taken.description));
    for (const place of places) {
      const time = day ?? place.time;
      if (time === undefined || (!own && sums.has(place.header, location))) continue;
      const item = own ?? ledger.item(place.header, location);
      const text = textOf(cells[place.at]);
      const quantity = text === '0' ? 0 : isBlank(text) ? undefined : notation.number(cells[place.at]);
      if (quantity === undefined && !isBlank(text)) unreadable ||= text;
      isFilled ||= text !== '';
      line.time = time;
      line.quantity = quantity ? withoutNoise(factor * (factor < 0 ? Math.abs(quantity) : quantity)) : 0;
      if (line.quantity === 0) ledger.addEmpty(item, time, text);
      else if (!overlaps?.take(Math.floor(time / DAY_SECONDS), item.id, line)) {
        ledger.add(item, line, 0);
        sums.add(item, time, line.quantity);
        fate = 'used';
      } else if (fate !== 'used') fate = 'repeated';
    }
    if (unreadable) doubts.add(fate === 'used' ? 'unreadable-cell' : 'unreadable-quantity', number, unreadable);
    // A date with nothing beside it has yet to come, and does not lengthen the log.
    ledger.count(fate !== 'used' && unreadable ? 'unreadable' : fate, isFilled ? day : undefined);
  };

  const enterItem = (cells: Cells, number: number): void => {
    const label = textOf(cells[taken.item?.at ?? 0]);
    if (label === taken.item?.header && cells.map(textOf).some(isPlainDate)) {
      const dated = cells.map((cell, at) => ({ at, header: textOf(cell) })).filter((own) => isPlainDate(own.header));
      places = dated.flatMap((column) => placeOf(column, number));
      return void foundParts(pass);
    }
    const words = pass.isItem(label) ? undefined : totalWords(label);
    // "A Total" closes the rows of A.
    const closes = words?.place === 'end' && words.rest === latest.toLowerCase();
    const isSum = label === '' || closes || isTotal(label) || (words?.place === 'alone' && words.kind === 'statistic');
    if (isSum || sums.has(label, textAt(cells, taken.location))) ledger.count('total');
    else if (!isKept(label)) ledger.count('fee');
    else enter(cells, number, label);
    if (!isSum) latest = label;
  };

  const enterDate = (cells: Cells, number: number): undefined => {
    const date = cells[taken.date?.at ?? 0];
    const time = notation.time(date, number);
    if (time === undefined) {
      const texts = cells.map(textOf).filter(Boolean);
      const isHeading = texts.length === 1 || !texts.some((text) => /^\d/.test(text));
      if (texts.some(mayBeTotal) || isPlainDate(textOf(date))) ledger.count('total');
      else if (isHeading) ledger.count('heading');
      else doubts.leaveOut(date ? 'unreadable-date' : 'no-date', undefined, number, textOf(date));
    } else if (cells.length > layout.headers.length && layout.rows.delimiter)
      doubts.leaveOut('extra-cells', time, number);
    else {
      const [key, row] = [`${time} ${textAt(cells, taken.location)}`, cells.join()];
      if (firstRows.get(key) === row) return ledger.count('repeated', time);
      if (!firstRows.has(key)) firstRows.set(key, row);
      else if (layout.marks.length === 0 && !layout.hasParts) doubts.add('overlap', number);
      enter(cells, number, '', time);
    }
  };

  const enterRow = taken.date ? enterDate : enterItem;
  return {
    take: (row, at) => (isTotal(textAt(row, taken.location)) ? ledger.count('total') : enterRow(row, at)),
    next(lines) {
      const start = overlaps?.next?.(lines);
      return start && ((later) => readTotals(later, start));
    },
    needsRows: true,
  };
}
