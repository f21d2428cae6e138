// Turns an item's lines into its orders. Lines of one order and day are added up. A cancellation then undoes, in this
// order of preference: the order that it names; the customer's latest order of just that quantity; or part of the
// customer's latest order that is large enough. In a log without customers, all lines are one customer's. A return that
// finds no such order comes off several: the customer's latest or, where the log calls it a return, anyone's.
import { DAY_SECONDS, type Span } from '../days.js';
import { addTo, type Counts, type Item, type Ledger } from './ledger.js';
import { AS_ITS_ORDER, BATCH_LINES, type Entry, NEVER, NOT_A_SALE } from './line-store.js';

/** A cancellation that has not found its order. Entries are known by their place in the item's stream. */
interface Waiting {
  place: number;
  entry: Entry;
  quantity: number;
}

/** An equal quantity further back than this is chance. */
export const EQUAL_WITHIN = 60 * DAY_SECONDS;
const NOTHING = 1e-9;
/** Of one item's returns at a time, since each order is compared with them all. */
const MOST_WAITING = 200;

/** Visits an item's net orders in a span of days, newest first, and adds the fate of each of its lines to `counts`. */
export function visitOrders(
  ledger: Ledger,
  item: Item,
  span: Span,
  counts: Counts,
  visit: (order: Entry) => void,
): void {
  let changed = new Map<number, number>();
  let batches: Iterable<Entry[]> = entriesOf(ledger, item, span, counts);
  if (item.hasCancellations) {
    const held = ledger.store.sizeOf(item.id) <= BATCH_LINES ? [...batches] : undefined;
    changed = undoAll(() => held ?? entriesOf(ledger, item, span, {}));
    batches = held ?? batches;
  }
  const places = [...changed.keys()].sort((a, b) => b - a);
  let place = 0;
  let used = 0;
  for (const entries of batches) {
    for (let at = 0; at < entries.length; at++, place++) {
      const entry = entries[at];
      const left =
        places.length > 0 && places[places.length - 1] === place ? changed.get(places.pop() ?? 0) : undefined;
      if (entry.quantity < 0) addTo(counts, left === undefined ? 'cancellation without an order' : 'cancellation');
      else if (left !== undefined && left < NOTHING) addTo(counts, 'cancelled', entry.lines);
      else {
        used += entry.lines;
        if (left !== undefined) entry.quantity = Math.round(left * 1e6) / 1e6;
        visit(entry);
      }
    }
  }
  addTo(counts, 'used', used);
}

/** What is left of each entry that cancelling changes, by its place. `batches` gives an item's entries, newest first. */
export function undoAll(batches: () => Iterable<Entry[]>): Map<number, number> {
  const changed = new Map<number, number>();
  undoNamed(batches(), changed);
  const left = undoCustomers(batches(), changed, true).length > 0 ? undoCustomers(batches(), changed, false) : [];
  if (left.some(({ entry }) => entry.comesOff)) undoReturns(batches(), changed);
  return changed;
}

function entriesOf(ledger: Ledger, item: Item, span: Span, counts: Counts): Generator<Entry[]> {
  return ordersAsPlaced(ledger, item, span, () => counts, span.end);
}

/**
 * An item's orders and cancellations, in batches of whole days: newest first, in an order that does not depend on that of
 * the file. Lines that are no sales, or were void before the day `knownUntil`, go to the counts of their day instead.
 */
export function* ordersAsPlaced(
  ledger: Ledger,
  item: Item,
  span: Span,
  countsOn: (day: number) => Counts,
  knownUntil = 0,
): Generator<Entry[]> {
  for (const lines of ledger.store.batches(item.id)) {
    yield addedUp(lines, ledger, span, countsOn, knownUntil);
    if (lines[lines.length - 1].day < span.first) return;
  }
}

function addedUp(
  lines: Entry[],
  ledger: Ledger,
  { first, end }: Span,
  countsOn: (day: number) => Counts,
  knownUntil: number,
): Entry[] {
  const entries: Entry[] = [];
  for (let from = 0, to = 0; from < lines.length; from = to) {
    to = endOfDay(lines, from);
    if (lines[from].day >= end) continue;
    if (lines[from].day < first) break;
    sortPart(lines, from, to, byOrder);
    const before = entries.length;
    let open: Entry | undefined;
    for (let at = from; at < to; at++) {
      const line = lines[at];
      const voidFrom = line.voidFrom === AS_ITS_ORDER ? (ledger.voidOrders.get(line.order) ?? NEVER) : line.voidFrom;
      line.voidFrom = voidFrom < end && line.quantity > 0 ? voidFrom : NEVER;
      // A line that is marked as cancelled and has a negative quantity is the cancellation of another.
      if (voidFrom === NOT_A_SALE) addTo(countsOn(line.day), 'not a sale');
      else if (line.voidFrom < knownUntil) addTo(countsOn(line.day), 'cancelled', line.lines);
      else if (
        open &&
        line.quantity > 0 &&
        line.order !== 0 &&
        line.order === open.order &&
        line.voidFrom === open.voidFrom
      ) {
        open.quantity += line.quantity;
        open.lines += line.lines;
      } else {
        entries.push(line);
        if (line.quantity > 0) open = line;
      }
    }
    sortPart(entries, before, entries.length, newestFirst);
  }
  return entries;
}

function byOrder(a: Entry, b: Entry): number {
  return (
    a.order - b.order || a.time - b.time || b.quantity - a.quantity || a.customer - b.customer || b.price - a.price || 0
  );
}

export function newestFirst(a: Entry, b: Entry): number {
  return b.time - a.time || a.quantity - b.quantity || a.reference - b.reference || a.customer - b.customer;
}

function endOfDay(entries: Entry[], from: number): number {
  let to = from + 1;
  while (to < entries.length && entries[to].day === entries[from].day) to++;
  return to;
}

/** An item has a few lines on most days, and those are sorted far quicker by insertion than by `sort`. */
function sortPart(entries: Entry[], from: number, to: number, compare: (a: Entry, b: Entry) => number): void {
  if (to - from > 24) {
    for (const [at, entry] of entries.slice(from, to).sort(compare).entries()) entries[from + at] = entry;
    return;
  }
  for (let next = from + 1; next < to; next++) {
    const entry = entries[next];
    let at = next;
    for (; at > from && compare(entries[at - 1], entry) > 0; at--) entries[at] = entries[at - 1];
    entries[at] = entry;
  }
}

function undoNamed(batches: Iterable<Entry[]>, changed: Map<number, number>): void {
  const waiting = new Map<number, Waiting[]>();
  const sieve = new Sieve();
  let first = 0;
  for (const entries of batches) {
    for (let from = 0, to = 0; from < entries.length; from = to) {
      to = endOfDay(entries, from);
      for (let at = from; at < to; at++) {
        const entry = entries[at];
        if (entry.quantity > 0) continue;
        const cancellation = { place: first + at, entry, quantity: -entry.quantity };
        for (const order of new Set([entry.order, entry.reference]))
          if (order !== 0) listAt(waiting, sieve.add(order)).push(cancellation);
      }
      for (let at = from; at < to; at++) {
        const { order, quantity, customer } = entries[at];
        if (quantity < 0 || !sieve.mayHave(order)) continue;
        for (const cancellation of waiting.get(order) ?? []) {
          const left = changed.get(first + at) ?? quantity;
          const undone = Math.min(left, cancellation.quantity);
          if (undone === 0 || (customer && cancellation.entry.customer && customer !== cancellation.entry.customer))
            continue;
          cancellation.quantity -= undone;
          changed.set(first + at, left - undone).set(cancellation.place, 0);
        }
      }
    }
    first += entries.length;
  }
}

/** Rules out most of the hashes that were never added, in a fraction of the time that a `Map` takes. */
class Sieve {
  readonly #marks = new Uint8Array(64);

  add(hash: number): number {
    this.#marks[(hash >>> 3) & 63] |= 1 << (hash & 7);
    return hash;
  }

  mayHave(hash: number): boolean {
    return (this.#marks[(hash >>> 3) & 63] & (1 << (hash & 7))) !== 0;
  }
}

/** Gives the cancellations that are left without an order. */
function undoCustomers(batches: Iterable<Entry[]>, changed: Map<number, number>, mustBeEqual: boolean): Waiting[] {
  /** Each customer's, the largest first. */
  const waiting = new Map<number, Waiting[]>();
  const sieve = new Sieve();
  let place = -1;
  for (const entries of batches) {
    for (let position = 0; position < entries.length; position++) {
      const entry = entries[position];
      place++;
      if (entry.quantity < 0) {
        if (changed.has(place)) continue;
        const list = listAt(waiting, sieve.add(entry.customer));
        list.splice(firstAtMost(list, -entry.quantity), 0, { place, entry, quantity: -entry.quantity });
        continue;
      }
      const list = sieve.mayHave(entry.customer) ? waiting.get(entry.customer) : undefined;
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
  return [...waiting.values()].flat();
}

/** A return that the orders of the weeks before it cannot cover is of older business, and takes nothing from them. */
function undoReturns(batches: Iterable<Entry[]>, changed: Map<number, number>): void {
  /** Newest first, each with what it would take from which order. */
  const waiting = new Set<Waiting & { takes: [place: number, ordered: number, taken: number][] }>();
  let place = -1;
  for (const entries of batches) {
    for (const entry of entries) {
      place++;
      if (entry.comesOff && !changed.has(place) && waiting.size < MOST_WAITING)
        waiting.add({ place, entry, quantity: -entry.quantity, takes: [] });
      let left = changed.get(place) ?? entry.quantity;
      for (const own of waiting) {
        if (left < NOTHING) break;
        if (own.entry.time - entry.time > EQUAL_WITHIN) waiting.delete(own);
        else if (own.entry.comesOff === 'any' || own.entry.customer === entry.customer) {
          const taken = Math.min(left, own.quantity);
          own.takes.push([place, entry.quantity, taken]);
          left -= taken;
          own.quantity -= taken;
          if (own.quantity > NOTHING) break;
          for (const [at, ordered, part] of own.takes) changed.set(at, (changed.get(at) ?? ordered) - part);
          changed.set(own.place, 0);
          waiting.delete(own);
        }
      }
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
