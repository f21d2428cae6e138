import { type Cells, cellText } from '../../../input/stream/rows.js';
import type { Item } from '../../orders/ledger.js';
import { NEVER, newLine } from '../../orders/line-store.js';
import { isBlank, isFee, isTotal, mayBeTotal, textAt } from '../cell-words.js';
import { isPlainDate } from '../column.js';
import { withoutNoise } from '../notation.js';
import type { Pass, RowReader } from '../pass.js';
import { foundParts } from '../repeated-headers.js';

/** A column of the table: an item's, or a date's. */
interface Place {
  at: number;
  label?: string;
  time?: number;
}

/** Reads a table of items by dates. */
export const TOTALS_READER: RowReader = { start, needsPass: () => false, needsRows: () => true };

function start(pass: Pass): (cells: Cells, number: number) => void {
  const { layout, notation, ledger, doubts, statuses } = pass;
  const { taken, across } = layout;
  const [locationOf, descriptionOf] = [textAt(taken.location), textAt(taken.description)];
  const isKept = (label: string): boolean => pass.isItem(label) || !isFee(label, '');
  const line = newLine();
  /** The dates that each item had under earlier headers, and has under this one. */
  const [earlier, current] = [new Map<Item, Set<number>>(), new Map<Item, number[][]>()];
  let part = 0;
  let places: Place[] = across.flatMap(({ at, header }): Place[] =>
    taken.date
      ? isKept(header)
        ? [{ at, label: header }]
        : []
      : [{ at, time: notation.time(header, layout.headerLine) }],
  );
  let times = places.map(({ time }) => time ?? 0);

  /** Enters a row's cells, and counts the row by the best fate of any. */
  const enter = (cells: Cells, number: number, label = '', day?: number): void => {
    const verdict = statuses.judge(cells, false);
    if (verdict && verdict.voidFrom !== NEVER) {
      ledger.count('not a sale');
      return;
    }
    if (verdict) statuses.use(verdict, label);
    if (part !== pass.part) {
      for (const [item, lists] of current) earlier.set(item, new Set([...(earlier.get(item) ?? []), ...lists.flat()]));
      current.clear();
      part = pass.part;
    }
    let [fate, unreadable]: ['used' | 'repeated' | 'no quantity', string] = ['no quantity', ''];
    const [location, dates] = [locationOf(cells) || null, day === undefined ? times : [day]];
    let item: Item | undefined;
    line.description = ledger.describe(descriptionOf(cells));
    for (const place of places) {
      const time = day ?? place.time;
      if (time === undefined) continue;
      if (!item || place.label !== undefined) {
        item = ledger.item(place.label ?? label, location);
        if (layout.hasParts)
          current
            .set(item, current.get(item) ?? [])
            .get(item)
            ?.push(dates);
      }
      const text = cellText(cells[place.at]);
      const quantity = isBlank(text) ? undefined : notation.number(cells[place.at]);
      if (quantity === undefined && !isBlank(text)) unreadable ||= text;
      line.time = time;
      line.quantity = withoutNoise(verdict?.isReturn ? -Math.abs(quantity ?? 0) : (quantity ?? 0));
      if (part > 0 && earlier.get(item)?.has(time)) fate = fate === 'used' ? fate : 'repeated';
      else if (line.quantity === 0) ledger.addEmpty(item, time, text);
      else {
        ledger.add(item, line, 0);
        fate = 'used';
      }
    }
    if (unreadable) doubts.add(fate === 'used' ? 'unreadable-cell' : 'unreadable-quantity', number, unreadable);
    // A date with nothing beside it has yet to come, and does not lengthen the log.
    const isFilled = fate === 'used' || places.some(({ at }) => cellText(cells[at]) !== '');
    ledger.count(fate !== 'used' && unreadable ? 'unreadable' : fate, isFilled ? day : undefined);
  };

  return (cells, number) => {
    const text = cellText(cells[(taken.date ?? taken.item)?.at ?? 0]);
    const time = taken.date && notation.time(cells[taken.date.at], number);
    if (isTotal(locationOf(cells))) ledger.count('total');
    else if (!taken.date) {
      if (text === taken.item?.header && cells.some((cell) => isPlainDate(cellText(cell)))) {
        places = cells.flatMap((cell, at) =>
          isPlainDate(cellText(cell)) ? [{ at, time: notation.time(cell, number) }] : [],
        );
        times = places.map(({ time }) => time ?? 0);
        foundParts(layout);
        pass.part++;
        ledger.count('heading');
      } else if (text === '' || isTotal(text)) ledger.count('total');
      else if (!isKept(text)) ledger.count('fee');
      else enter(cells, number, text);
    } else if (time !== undefined && cells.length > layout.width && layout.rows.delimiter) {
      doubts.add('extra-cells', number);
      ledger.count('unreadable', time);
    } else if (time !== undefined) enter(cells, number, '', time);
    else if (cells.map(cellText).some(mayBeTotal)) ledger.count('total');
    else if (cells.filter(Boolean).length === 1 || !cells.some((cell) => /^\d/.test(cellText(cell))))
      ledger.count('heading');
    else {
      doubts.add(text ? 'unreadable-date' : 'no-date', number, text);
      ledger.count(text ? 'unreadable' : 'no date');
    }
  };
}
