// Turns an item's lines into its orders. Lines of one order and day are added up. A cancellation then undoes, in this
// order of preference: the order that it names; the customer's latest order of just that quantity; or part of the
// customer's latest order that is large enough. In a log without customers, all lines are one customer's.
import { DAY_SECONDS, type Span } from '../days.js';
import { addTo, type Counts, type Item, type Ledger } from './ledger.js';
import { AS_ITS_ORDER, type Line, NEVER, NOT_A_SALE } from './line-store.js';

/** An order or, with a quantity below 0, a cancellation. */
export interface Entry extends Line {
  lines: number;
}

/** A cancellation that has not found its order. Entries are known by their place in the item's stream. */
interface Waiting {
  place: number;
  entry: Entry;
  quantity: number;
}

/** An equal quantity further back than this is chance. */
const EQUAL_WITHIN = 60 * DAY_SECONDS;
/** An item with more lines is read from the store again for each step, and not held in memory. */
const MOST_HELD_LINES = 20_000;
const NOTHING = 1e-9;

/** Visits an item's net orders in a span of days, newest first, and adds the fate of each of its lines to `counts`. */
export function visitOrders(
  ledger: Ledger,
  item: Item,
  span: Span,
  counts: Counts,
  visit: (order: Entry) => void,
): void {
  const changed = new Map<number, number>();
  let days: Iterable<Entry[]> = entriesByDay(ledger, item, span, counts);
  if (item.hasCancellations) {
    const held = ledger.store.sizeOf(item.id) <= MOST_HELD_LINES ? [...days] : undefined;
    const again = (): Iterable<Entry[]> => held ?? entriesByDay(ledger, item, span, {});
    undoNamed(again(), changed);
    undoCustomers(again(), changed, true);
    undoCustomers(again(), changed, false);
    days = held ?? days;
  }
  let [place, used] = [0, 0];
  for (const entries of days) {
    for (const entry of entries) {
      const left = changed.size > 0 ? changed.get(place) : undefined;
      place++;
      if (entry.quantity < 0) addTo(counts, left === undefined ? 'cancellation without an order' : 'cancellation');
      else if (left !== undefined && left < NOTHING) addTo(counts, 'cancelled', entry.lines);
      else {
        used += entry.lines;
        visit(left === undefined ? entry : { ...entry, quantity: Math.round(left * 1e6) / 1e6 });
      }
    }
  }
  addTo(counts, 'used', used);
}

/** Newest first, in an order that does not depend on that of the file. */
function* entriesByDay(ledger: Ledger, item: Item, { first, end }: Span, counts: Counts): Generator<Entry[]> {
  for (const lines of ledger.store.days(item.id)) {
    const day = Math.floor(lines[0].time / DAY_SECONDS);
    if (day >= end) continue;
    if (day < first) return;
    if (lines.length > 1)
      lines.sort(
        (a, b) =>
          a.order - b.order ||
          a.time - b.time ||
          b.quantity - a.quantity ||
          a.customer - b.customer ||
          b.price - a.price ||
          0,
      );
    const entries: Entry[] = [];
    let open: Entry | undefined;
    for (const line of lines) {
      const voidFrom = line.voidFrom === AS_ITS_ORDER ? (ledger.voidOrders.get(line.order) ?? NEVER) : line.voidFrom;
      // A line that is marked as cancelled and has a negative quantity is the cancellation of another.
      if (voidFrom === NOT_A_SALE) addTo(counts, 'not a sale');
      else if (voidFrom < end && line.quantity > 0) addTo(counts, 'cancelled');
      else if (line.quantity > 0 && line.order !== 0 && line.order === open?.order) {
        open.quantity += line.quantity;
        open.lines++;
      } else {
        const { time, quantity, order, reference, customer, price, description } = line;
        const entry = { time, quantity, order, reference, customer, price, description, voidFrom, lines: 1 };
        entries.push(entry);
        if (quantity > 0) open = entry;
      }
    }
    if (entries.length > 1)
      entries.sort(
        (a, b) => b.time - a.time || a.quantity - b.quantity || a.customer - b.customer || a.reference - b.reference,
      );
    yield entries;
  }
}

function undoNamed(days: Iterable<Entry[]>, changed: Map<number, number>): void {
  const waiting = new Map<number, Waiting[]>();
  let first = 0;
  for (const entries of days) {
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      if (entry.quantity > 0) continue;
      const cancellation = { place: first + at, entry, quantity: -entry.quantity };
      for (const order of new Set([entry.order, entry.reference]))
        if (order !== 0) listAt(waiting, order).push(cancellation);
    }
    for (let at = 0; at < entries.length && waiting.size > 0; at++) {
      const { order, quantity, customer } = entries[at];
      for (const cancellation of (quantity > 0 && waiting.get(order)) || []) {
        const left = changed.get(first + at) ?? quantity;
        const undone = Math.min(left, cancellation.quantity);
        if (undone === 0 || (customer && cancellation.entry.customer && customer !== cancellation.entry.customer))
          continue;
        cancellation.quantity -= undone;
        changed.set(first + at, left - undone).set(cancellation.place, 0);
      }
    }
    first += entries.length;
  }
}

function undoCustomers(days: Iterable<Entry[]>, changed: Map<number, number>, mustBeEqual: boolean): void {
  /** Each customer's, the largest first. */
  const waiting = new Map<number, Waiting[]>();
  let place = -1;
  for (const entries of days) {
    for (const entry of entries) {
      place++;
      if (entry.quantity < 0) {
        if (changed.has(place)) continue;
        const list = listAt(waiting, entry.customer);
        list.splice(firstAtMost(list, -entry.quantity), 0, { place, entry, quantity: -entry.quantity });
        continue;
      }
      const list = waiting.size > 0 ? waiting.get(entry.customer) : undefined;
      if (!list) continue;
      let left = changed.get(place) ?? entry.quantity;
      for (let at = firstAtMost(list, left); at < list.length; at = firstAtMost(list, left)) {
        const cancellation = list[at];
        if (
          mustBeEqual &&
          (left - cancellation.quantity > NOTHING || cancellation.entry.time - entry.time > EQUAL_WITHIN)
        )
          break;
        left -= cancellation.quantity;
        changed.set(place, left).set(cancellation.place, 0);
        list.splice(at, 1);
      }
      if (list.length === 0) waiting.delete(entry.customer);
    }
  }
}

function firstAtMost(list: Waiting[], quantity: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle].quantity > quantity + NOTHING) low = middle + 1;
    else high = middle;
  }
  return low;
}

function listAt(lists: Map<number, Waiting[]>, key: number): Waiting[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}
