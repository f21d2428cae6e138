import { detached } from '../../input/rows.js';
import { LimitError } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { DAY_SECONDS, type Span } from '../days.js';
import { MAX_LOG_ITEMS } from '../limits.js';
import type { Reason } from '../types.js';
import type { Line, LineStore } from './line-store.js';

export type Counts = Partial<Record<Reason | 'used', number>>;

export interface DayTally {
  /** Every line of the day. */
  lines: number;
  /** The lines whose fate was known as they were read. The others are counted as their items are netted. */
  counts: Counts;
  /** Orders placed, cancelled or not, up to `BUSY_DAY`. */
  orders: number;
  numbers: Set<number> | undefined;
  /** A log of totals writes a 0 for it. */
  hasZero: boolean;
  /** The times of its first and last order, in seconds. */
  opens: number;
  closes: number;
}

export interface Item {
  id: number;
  label: string;
  location: string | null;
  hasCancellations: boolean;
  /** The first day from which a log of totals lists it, sold or not. */
  listedFrom: number;
  /** The dates on which its demand is not known. */
  unknown: number[];
}

/** The calendar needs to know only whether a day is busy. */
export const BUSY_DAY = 30;
/** A column of free remarks must not fill the memory. */
const MOST_DESCRIPTIONS = 200_000;

export function addTo(counts: Counts, key: keyof Counts, lines = 1): void {
  counts[key] = (counts[key] ?? 0) + lines;
}

/** The lines whose fate does not depend on netting. */
export function countsIn(ledger: Ledger, { first, end }: Span): Counts {
  const counts = { ...ledger.undated };
  for (const [day, tally] of ledger.days) {
    if (day < first || day >= end) addTo(counts, 'outside the period', tally.lines);
    else for (const [fate, count] of Object.entries(tally.counts)) addTo(counts, fate as keyof Counts, count);
  }
  return counts;
}

function keyOf(label: string, location: string | null): string {
  return location === null ? label : `${label}\0${location}`;
}

/** All that is kept of a log: a tally for each day, the items, and their lines in the store. */
export class Ledger {
  readonly days = new Map<number, DayTally>();
  readonly undated: Counts = {};
  readonly items = new Map<string, Item>();
  readonly descriptions = [''];
  /** The `voidFrom` of each order that does not stand, for its later lines. */
  readonly voidOrders = new Map<number, number>();
  /** Each name that was taken for a fee, with its first day. */
  readonly fees = new Map<string, number>();
  /** Whether any total is written as 0, and whether any is left empty. */
  hasZeros = false;
  hasBlanks = false;
  /** The dates of those that are left empty. They show the log's step, but do not lengthen it. */
  readonly blankDays = new Set<number>();
  /** A table that writes its zeros has every working day among its dates. */
  listsEveryDay = false;
  /** The order of the line before, which the next mostly has too. */
  readonly #latest: { day?: DayTally; order: number } = { day: undefined, order: Number.NaN };
  readonly #descriptionIds = new Map([['', 0]]);
  /** The same as `days`, and quicker to look up. */
  readonly #byDay: (DayTally | undefined)[] = Array(2 ** 16);

  constructor(
    readonly store: LineStore,
    readonly blanksAreUnknown = false,
  ) {}

  find(label: string, location: string | null): Item | undefined {
    return this.items.get(keyOf(label, location));
  }

  item(label: string, location: string | null): Item {
    const known = this.find(label, location);
    if (known) return known;
    if (this.items.size === MAX_LOG_ITEMS) {
      const message = `the log has more than the limit of ${formatNumber(MAX_LOG_ITEMS)} items, counting each location's apart. Check --item-column and --location-column, or split the log.`;
      throw new LimitError({ key: 'itemColumn', message });
    }
    const item = {
      id: this.items.size,
      label: detached(label),
      location: location && detached(location),
      hasCancellations: false,
      listedFrom: Infinity,
      unknown: [],
    };
    this.items.set(keyOf(item.label, item.location), item);
    return item;
  }

  describe(text: string): number {
    const known = this.#descriptionIds.get(text);
    if (known !== undefined || this.descriptions.length >= MOST_DESCRIPTIONS) return known ?? 0;
    const copy = detached(text);
    this.#descriptionIds.set(copy, this.descriptions.length);
    return this.descriptions.push(copy) - 1;
  }

  /** Counts a line whose fate is known. */
  count(fate: keyof Counts, time?: number): undefined {
    if (time !== undefined) this.dayAt(time).lines++;
    addTo(time === undefined ? this.undated : this.dayAt(time).counts, fate);
  }

  /** `lines` is 0 for one cell of a row that is counted as a whole. */
  add(item: Item, line: Line, lines = 1): void {
    this.store.add(item.id, line);
    const day = this.dayAt(line.time);
    day.lines += lines;
    if (line.quantity < 0) {
      item.hasCancellations = true;
      return;
    }
    const seconds = line.time - DAY_SECONDS * Math.floor(line.time / DAY_SECONDS);
    if (seconds < day.opens) day.opens = seconds;
    if (seconds > day.closes) day.closes = seconds;
    const latest = this.#latest;
    if (!day.numbers || (line.order === latest.order && day === latest.day && line.order !== 0)) return;
    latest.day = day;
    latest.order = line.order;
    if (day.numbers.has(line.order)) return;
    if (line.order !== 0) day.numbers.add(line.order);
    if (++day.orders === BUSY_DAY) day.numbers = undefined;
  }

  /**
   * Enters the `text` of a total that holds no sale. A written 0 says that the log covers the day. A word such as NaN
   * says that the demand is not known.
   */
  addEmpty(item: Item, time: number, text: string): void {
    item.listedFrom = Math.min(item.listedFrom, Math.floor(time / DAY_SECONDS));
    if (text[0] === '0' || (/\d/.test(text) && !/^\p{L}/u.test(text))) {
      this.hasZeros = true;
      this.dayAt(time).hasZero = true;
    } else if (/\p{L}/u.test(text)) this.markUnknown(item, time);
    else {
      this.hasBlanks = true;
      this.blankDays.add(Math.floor(time / DAY_SECONDS));
      if (this.blanksAreUnknown) this.markUnknown(item, time);
    }
  }

  countFee(name: string, time: number): undefined {
    this.count('fee', time);
    const [day, first] = [Math.floor(time / DAY_SECONDS), this.fees.get(name)];
    if (first === undefined ? this.fees.size < 1000 : day < first) this.fees.set(detached(name), day);
  }

  markUnknown(item: Item, time: number): void {
    item.unknown.push(Math.floor(time / DAY_SECONDS));
  }

  /** Rising. A late credit note or fee does not lengthen the log, but a day on which it records no sales does. */
  coveredDays(): number[] {
    const covered = [...this.days].filter(
      ([, { orders, lines, counts, hasZero }]) => orders > 0 || hasZero || lines === 0 || counts['no quantity'],
    );
    return covered.map(([day]) => day).sort((a, b) => a - b);
  }

  dayAt(time: number): DayTally {
    const day = Math.floor(time / DAY_SECONDS) | 0;
    let tally = this.#byDay[day] ?? this.days.get(day);
    if (!tally) {
      tally = { lines: 0, counts: {}, orders: 0, numbers: new Set(), hasZero: false, opens: DAY_SECONDS, closes: 0 };
      this.days.set(day, tally);
    }
    this.#byDay[day] = tally;
    return tally;
  }
}
