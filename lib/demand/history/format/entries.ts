// An item's orders and cancellations as bytes, newest first. Each field has a column of its own, since like packs well
// with like, and an item is decoded only when it is asked for.
import { DAY_SECONDS } from '../../days.js';
import { BATCH_LINES, type Entry, NEVER } from '../../orders/line-store.js';
import { damagedHistory, type NumberReader, type NumberWriter } from './numbers.js';

export const ENTRY_COLUMNS = ['day', 'time', 'quantity', 'variant', 'marks', 'rest'] as const;
export type Columns<T> = Record<(typeof ENTRY_COLUMNS)[number], T>;

/** The `customer` of an order that no cancellation by a customer can undo. */
export const STRANGER = 1;
/** Which of an entry's rarer fields follow in `rest`. */
const MARK = {
  cancellation: 1,
  stranger: 2,
  customer: 4,
  order: 8,
  reference: 16,
  void: 32,
  lines: 64,
  own: 128,
  any: 256,
};
/** Past so many pairs of a price and a description, an item's new ones are written out each time. */
const MOST_VARIANTS = 60;

interface Variant {
  price: number;
  description: number;
}

/** Returns the function that writes each entry of one item. */
export function entryWriter(columns: Columns<NumberWriter>): (entry: Entry) => void {
  const { day, time, quantity, variant, marks, rest } = columns;
  const variants: Variant[] = [];
  let latest = -1;
  return (entry) => {
    day.whole(latest < 0 ? entry.day : latest - entry.day);
    latest = entry.day;
    // Whole minutes have even codes.
    const seconds = Math.round(entry.time - entry.day * DAY_SECONDS);
    time.whole(seconds % 60 === 0 ? seconds / 30 : 2 * Math.min(seconds, DAY_SECONDS - 1) + 1);
    quantity.amount(Math.abs(entry.quantity));

    const price = Math.max(0, entry.price || 0);
    let at = 0;
    while (at < variants.length && (variants[at].price !== price || variants[at].description !== entry.description))
      at++;
    variant.whole(at);
    if (at === variants.length) {
      rest.amount(price);
      rest.whole(entry.description);
      if (at < MOST_VARIANTS) variants.push({ price, description: entry.description });
    }

    const mark =
      (entry.quantity < 0 ? MARK.cancellation : 0) |
      (entry.customer === STRANGER ? MARK.stranger : entry.customer ? MARK.customer : 0) |
      (entry.order ? MARK.order : 0) |
      (entry.quantity < 0 && entry.reference ? MARK.reference : 0) |
      (entry.voidFrom === NEVER ? 0 : MARK.void) |
      (entry.lines === 1 ? 0 : MARK.lines) |
      (entry.comesOff ? MARK[entry.comesOff] : 0);
    marks.whole(mark);
    if (mark & MARK.customer) rest.whole(entry.customer);
    if (mark & MARK.order) rest.whole(entry.order);
    if (mark & MARK.reference) rest.whole(entry.reference);
    if (mark & MARK.void) rest.whole(entry.voidFrom);
    if (mark & MARK.lines) rest.whole(entry.lines);
  };
}

/** One item's entries, in batches of whole days. An order's `reference` is its place, so that equals keep their turn. */
export function* entriesIn(columns: Columns<NumberReader>): Generator<Entry[]> {
  const { time, quantity, variant, marks, rest } = columns;
  const variants: Variant[] = [];
  let batch: Entry[] = [];
  for (let place = 0, day = 0; !marks.isDone; place++) {
    const gap = columns.day.whole();
    day = place === 0 ? gap : day - gap;
    if (gap > 0 && batch.length >= BATCH_LINES) {
      yield batch;
      batch = [];
    }
    const at = variant.whole();
    const { price, description } = variants[at] ?? { price: rest.amount() || Number.NaN, description: rest.whole() };
    if (at === variants.length && at < MOST_VARIANTS) variants.push({ price, description });
    const [code, amount, mark] = [time.whole(), quantity.amount(), marks.whole()];
    if (day < 0 || !(amount > 0 && amount < Infinity)) throw damagedHistory();
    const customer = mark & MARK.customer ? rest.whole() : mark & MARK.stranger ? STRANGER : 0;
    batch.push({
      day,
      time: day * DAY_SECONDS + (code % 2 === 0 ? 30 * code : (code - 1) / 2),
      quantity: mark & MARK.cancellation ? -amount : amount,
      order: mark & MARK.order ? rest.whole() : 0,
      reference: mark & MARK.reference ? rest.whole() : mark & MARK.cancellation ? 0 : place,
      customer,
      price,
      description,
      voidFrom: mark & MARK.void ? rest.whole() : NEVER,
      lines: mark & MARK.lines ? rest.whole() : 1,
      comesOff: mark & MARK.own ? 'own' : mark & MARK.any ? 'any' : undefined,
    });
  }
  if (batch.length > 0) yield batch;
}
