import { booleanIn } from '../../../input/booleans.js';
import { type Cells, textOf } from '../../../input/rows.js';
import type { ByteSource } from '../../../input/stream/bytes.js';
import { fileRows } from '../../../input/stream/file-rows.js';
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

const [IN, OUT] = [1, 2];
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
  const [items, notation] = [[...ledger.items.values()], new Notation(layout, { dateOrder })];
  const byLabel = groupBy(items, ({ label }) => label);
  await notation.reading(async () => {
    const times = columns.map(({ header }) => (taken.date ? undefined : notation.time(header, headerLine)));
    /** For each date, by the items' ids. Where locations are added up, an item is in stock if it is so in any. */
    const flags = new Map<number, Uint8Array>();
    await layout.rows.read((cells, line) => {
      if (line <= headerLine) return;
      const [location, day] = [textAt(cells, taken.location), taken.date && notation.time(cells[taken.date.at], line)];
      const itemsOf = (label: string): Item[] =>
        byLabel.get(label)?.filter((item) => !location || item.location === null || item.location === location) ?? [];
      const own =
        layout.layout === 'item columns' ? undefined : itemsOf(taken.item ? textAt(cells, taken.item) : ONLY_ITEM);
      for (let at = 0; at < columns.length; at++) {
        const time = day ?? times[at];
        const text = textOf(cells[columns[at].at]);
        if (time === undefined || text === '') continue;
        for (const { id } of own ?? itemsOf(columns[at].header)) {
          const stock = booleanIn(text) ?? notation.number(text);
          if (stock === undefined) refuse(`line ${line}: ${quote(text)} is neither true nor false, nor a number.`);
          if (!flags.has(time)) flags.set(time, new Uint8Array(items.length));
          (flags.get(time) as Uint8Array)[id] |= +stock > 0 ? IN : OUT;
        }
      }
    });
    if (flags.size === 0) refuse("none of its items is in the log. Give it the log's labels and locations.");
    for (const [time, flag] of flags)
      for (const item of items) if (flag[item.id] === OUT) ledger.markUnknown(item, time);
  });
}

function refuse(message: string): never {
  throw new InputError({ key: 'inStock', message });
}

function asQuantity(cell: Cells[number]): Cells[number] {
  if (FLAG_HEADER.test(textOf(cell))) return 'Order quantity';
  return booleanIn(cell) === undefined || textOf(cell).length < 2 ? cell : '1';
}
