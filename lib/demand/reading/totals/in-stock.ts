import { booleanIn } from '../../../input/booleans.js';
import type { ByteSource } from '../../../input/stream/bytes.js';
import { fileRows } from '../../../input/stream/file-rows.js';
import { type Cells, cellText } from '../../../input/stream/rows.js';
import { groupBy } from '../../../math/group-by.js';
import { InputError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import type { LogOptions } from '../../options.js';
import type { Item, Ledger } from '../../orders/ledger.js';
import { textAt } from '../cell-words.js';
import { findLayout } from '../layout.js';
import { ONLY_ITEM } from '../lines/labels.js';
import { Notation } from '../notation.js';
import { reshaped } from '../reshape.js';

const FLAG_HEADER = /^(is[ _]?)?(in[ _-]?stock|availab(le|ility)|on[ _]?hand|stock)\??$/i;

/** Marks the dates on which a file in the shape of a log, with true and false for its quantities, has items out of stock. */
export async function readInStock(source: ByteSource, ledger: Ledger, given: LogOptions, most: number): Promise<void> {
  const streams = await fileRows(source, { encoding: given.encoding }, most);
  const { dateColumn, itemColumn, locationColumn, dateOrder } = given;
  /** While the layout is sought, the flags are shown as a log's quantities. */
  let isFound = false;
  const flagged = streams.map((rows) => reshaped(rows, (cells) => (isFound ? cells : cells.map(asQuantity))));
  // The log's columns may have been named. This file need not have the same headers.
  const layout = await findLayout(flagged, { dateColumn, itemColumn, locationColumn })
    .catch(() => findLayout(flagged, {}))
    .catch((error) => {
      if (!(error instanceof InputError) || !error.key.endsWith('Column')) throw error;
      const fix = "Give it the log's shape, with true or false in place of each quantity.";
      return refuse(`its dates and items were not found. ${fix}`);
    });
  isFound = true;
  const { taken, across, headerLine } = layout;
  const unheaded = 'no column says whether the item was in stock. Head it "In stock".';
  const columns = layout.layout === 'lines' ? [taken.quantity ?? refuse(unheaded)] : across;
  const [labelOf, locationOf] = [textAt(taken.item), textAt(taken.location)];
  const byLabel = groupBy(ledger.items.values(), ({ label }) => label);
  const notation = new Notation(layout, { dateOrder });
  await notation.reading(async () => {
    const times = columns.map(({ header }) => (taken.date ? undefined : notation.time(header, headerLine)));
    const flags = new Map<Item, Map<number, boolean>>();
    await layout.rows.read((cells, line) => {
      if (line <= headerLine) return;
      for (const [position, { at, header }] of columns.entries()) {
        const time = taken.date ? notation.time(cells[taken.date.at], line) : times[position];
        const label = layout.layout === 'item columns' ? header : taken.item ? labelOf(cells) : ONLY_ITEM;
        const [location, text] = [locationOf(cells), cellText(cells[at])];
        for (const item of time === undefined || text === '' ? [] : (byLabel.get(label) ?? [])) {
          if (location && item.location !== null && item.location !== location) continue;
          const stock = booleanIn(text) ?? notation.number(text);
          if (stock === undefined) refuse(`line ${line}: ${quote(text)} is neither true nor false, nor a number.`);
          const ofItem = flags.get(item) ?? new Map<number, boolean>();
          // Where locations are added up, an item is out of stock only when it is so in all of them.
          flags.set(item, ofItem.set(time as number, +stock > 0 || ofItem.get(time as number) === true));
        }
      }
    });
    if (flags.size === 0) refuse("none of its items is in the log. Give it the log's labels and locations.");
    for (const [item, ofItem] of flags) for (const [time, isIn] of ofItem) if (!isIn) ledger.markUnknown(item, time);
  });
}

function refuse(message: string): never {
  throw new InputError({ key: 'inStock', message });
}

function asQuantity(cell: Cells[number]): Cells[number] {
  if (FLAG_HEADER.test(cellText(cell))) return 'Order quantity';
  return booleanIn(cell) === undefined || cellText(cell).length < 2 ? cell : '1';
}
