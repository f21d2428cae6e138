// What is taken out of a log before it leaves the machine. Netting needs no order's number and no customer: only which
// of one item's entries go together. So those that a cancellation can reach get ties, numbered afresh for each item.
import type { Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { type Entry, NEVER } from '../../orders/line-store.js';
import type { History } from '../contents.js';
import { STRANGER } from './entries.js';

/** An item with more descriptions than this has a column of remarks, which may speak of customers. */
const MOST_DESCRIPTIONS = 4;
/** Of such remarks, those that so many orders share describe the item. */
const LEAST_SHARED = 3;
/** These warnings quote only headers. */
const ABOUT_HEADERS = ['doubtful-column'];
const QUOTED = /"(?:[^"\\]|\\.)*"/g;

export interface Anonymiser {
  /** The item's commonest. */
  price: number;
  description: number;
  /** The days with a cancellation, on which the time decides which order it undoes. */
  creditDays: Set<number>;
  /** Changes an entry in place. */
  strip(entry: Entry): void;
}

/** From all of one item's entries. `texts` are the log's descriptions. */
export function anonymiserOf(batches: Iterable<Entry[]>, texts: string[]): Anonymiser {
  const [orders, customers] = [new Map<number, number>(), new Map<number, number>()];
  const [descriptions, prices] = [new Counter(), new Counter()];
  const [named, creditDays] = [new Set<number>(), new Set<number>()];
  for (const entries of batches) {
    for (const entry of entries) {
      if (entry.quantity < 0) {
        named.add(entry.order).add(entry.reference);
        creditDays.add(entry.day);
        if (!customers.has(entry.customer))
          customers.set(entry.customer, entry.customer && STRANGER + 1 + customers.size);
        continue;
      }
      // The lines of an order that was cancelled in part must be added up again.
      if (entry.voidFrom !== NEVER) named.add(entry.order);
      if (entry.description > 0) descriptions.add(entry.description);
      if (entry.price > 0) prices.add(entry.price);
    }
  }
  const tieOf = (order: number): number => {
    if (order === 0 || !named.has(order)) return 0;
    return orders.get(order) ?? orders.set(order, orders.size + 1).size;
  };
  const uses = descriptions.counts();
  const description = descriptions.commonest((a, b) => texts[a] < texts[b]) ?? 0;
  const hasRemarks = uses.size > MOST_DESCRIPTIONS;
  return {
    price: prices.commonest((a, b) => a < b) ?? Number.NaN,
    description,
    creditDays,
    strip(entry) {
      entry.order = named.size > 0 ? tieOf(entry.order) : 0;
      entry.customer = customers.size > 0 && entry.customer !== 0 ? (customers.get(entry.customer) ?? STRANGER) : 0;
      if (entry.quantity < 0) Object.assign(entry, { reference: tieOf(entry.reference), description });
      else if (hasRemarks && entry.description !== description && (uses.get(entry.description) ?? 0) < LEAST_SHARED)
        entry.description = 0;
    },
  };
}

/** Counts values that mostly come in runs. */
class Counter {
  readonly #counts = new Map<number, number>();
  #value = 0;
  #run = 0;

  add(value: number): void {
    if (value !== this.#value) this.counts();
    this.#value = value;
    this.#run++;
  }

  counts(): Map<number, number> {
    if (this.#run > 0) this.#counts.set(this.#value, (this.#counts.get(this.#value) ?? 0) + this.#run);
    this.#run = 0;
    return this.#counts;
  }

  commonest(isBefore: (a: number, b: number) => boolean): number | undefined {
    let [best, most]: [number | undefined, number] = [undefined, 0];
    for (const [value, count] of this.counts())
      if (count > most || (count === most && isBefore(value, best as number))) [best, most] = [value, count];
    return best;
  }
}

/** The warnings without their samples of cells. A slipped line can have a customer's name in any column. */
export function withoutSamples({ warnings, reading }: History): Warning[] {
  const headers = new Set(Object.values(reading.columns).map(quote));
  return warnings.map(({ code, message }) => {
    if (ABOUT_HEADERS.includes(code)) return { code, message };
    const blanked = message.replace(/ It has .*/s, '').replace(QUOTED, (text) => (headers.has(text) ? text : '"…"'));
    return { code, message: blanked.replaceAll(': "…")', ')') };
  });
}

/** How the file was read, with only those statuses that are known words, and that several lines share. */
export function withoutFreeText({ reading, options }: History): History['reading'] {
  const statuses = reading.statuses?.map(({ column, values }) => ({
    column,
    values: values.map((one) => {
      // With --count, any value that it does not name is left out, whatever it says.
      const isKnown = one.counts === 'left out' ? options.count === undefined : one.counts !== 'unknown';
      return isKnown && (one.lines >= LEAST_SHARED || !/\s/.test(one.value)) ? one : { ...one, value: '…' };
    }),
  }));
  return { ...reading, ...(statuses && { statuses }) };
}

/** The fees that the log has as items. Any other is named by free text. */
export function feesByLabel({ ledger }: History): [string, number][] {
  const labels = new Set([...ledger.items.values()].map(({ label }) => label));
  return [...ledger.fees].filter(([name]) => labels.has(name) || !/\s/.test(name)).sort();
}
