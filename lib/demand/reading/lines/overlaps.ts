// Two exports that were pasted together may overlap. Where a repeated header parts them, an item's lines of one order
// and day that stand in both are taken from the fuller or else the later one. Where nothing parts them, the overlap
// shows as a stretch of days on which every line stands twice.
import type { Warning } from '../../../vocabulary/errors.js';
import { DAY_SECONDS } from '../../days.js';
import type { Line } from '../../orders/line-store.js';

interface Day {
  part: number;
  isShared: boolean;
  /** Of the lines' hashes, in which equal pairs cancel out. */
  xor: number;
  quantity: number;
  /** The first few. */
  orders: number[];
}

/** An item's lines of one order and day, in one part. */
interface Group {
  part: number;
  lines: number;
  quantity: number;
}

/** The share of the groups in two parts that must agree, with order numbers and without. The rest were changed since. */
const LEAST_AGREEING = { numbered: 0.5, bare: 0.8 };
/** What a stretch of doubled days must hold: so many orders or, without their numbers, days with different totals. */
const LEAST_DOUBLED = { numbered: 3, bare: 4 };

export class Overlaps {
  readonly warnings: Warning[] = [];
  #state: 'looking' | 'comparing' | 'dropping parts' | 'dropping twins' | 'settled' = 'looking';
  #days = new Map<number, Day>();
  #latest?: Day & { day: number };
  #suspects = new Set<number>();
  #groups = new Map<string, Group[]>();
  #unpaired = new Set<string>();

  constructor(readonly kind: 'numbered' | 'bare') {}

  start(): void {
    this.#unpaired = new Set();
    if (this.#state === 'looking') [this.#days, this.#latest] = [new Map(), undefined];
    if (this.#state === 'comparing') this.#groups = new Map();
  }

  /** `rowOf` gives the row's whole text. It is undefined for a line that does not stand. */
  isRepeat(item: number, line: Line, part: number, rowOf?: () => string): boolean {
    const day = Math.floor(line.time / DAY_SECONDS);
    if (this.#state === 'looking') this.#tally(day, item, line, part);
    if (this.#state === 'looking' || !this.#suspects.has(day)) return false;
    if (this.#state === 'dropping twins') {
      const row = rowOf && `${day} ${line.order} ${rowOf()}`;
      return row !== undefined && (this.#unpaired.delete(row) || !this.#unpaired.add(row));
    }
    const key = `${day} ${item} ${line.order} ${line.quantity < 0}`;
    const groups = this.#groups.get(key) ?? [];
    if (this.#state === 'dropping parts') return groups.length > 1 && groups[0].part !== part;
    if (groups.at(-1)?.part !== part) this.#groups.set(key, groups).get(key)?.push({ part, lines: 0, quantity: 0 });
    groups[groups.length - 1].lines++;
    groups[groups.length - 1].quantity += line.quantity;
    return false;
  }

  /** Whether the next pass needs every cell of a row. */
  get needsRows(): boolean {
    return this.#state === 'dropping twins';
  }

  needsPass(hasQuantities: boolean): boolean {
    if (this.#state === 'comparing') return this.#compare();
    if (this.#state !== 'looking') return false;
    const days = [...this.#days].sort(([a], [b]) => a - b);
    this.#suspects = new Set(days.filter(([, { isShared }]) => isShared).map(([day]) => day));
    this.#state = this.#suspects.size > 0 ? 'comparing' : 'settled';
    for (let first = 0, end = 0; hasQuantities && this.#state !== 'comparing' && first < days.length; first = ++end) {
      while (days[end]?.[1].xor === 0) end++;
      const shown = days.slice(first, end).flatMap(([, day]) => (this.kind === 'bare' ? day.quantity : day.orders));
      if (new Set(shown).size < LEAST_DOUBLED[this.kind]) continue;
      // An export may begin or end in the middle of a day.
      const edge = this.kind === 'numbered' ? 1 : 0;
      for (const [day] of days.slice(Math.max(0, first - edge), end + edge)) this.#suspects.add(day);
      this.#state = 'dropping twins';
    }
    return this.#state !== 'settled';
  }

  #tally(day: number, item: number, line: Line, part: number): void {
    if (this.#latest?.day !== day) {
      this.#latest = Object.assign(this.#days.get(day) ?? { part, isShared: false, xor: 0, quantity: 0, orders: [] }, {
        day,
      });
      this.#days.set(day, this.#latest);
    }
    const tally = this.#latest;
    const hash =
      Math.imul(Math.imul(item + 1, 0x9e3779b1) ^ line.order ^ line.customer ^ line.time, 0x85ebca6b) +
      Math.imul(line.quantity * 1000, 0x27d4eb2f);
    tally.xor ^= Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35) || 1;
    tally.quantity += line.quantity;
    if (tally.orders.length < LEAST_DOUBLED.numbered && !tally.orders.includes(line.order))
      tally.orders.push(line.order);
    if (tally.part !== part) tally.isShared = true;
  }

  #compare(): boolean {
    const shared = [...this.#groups.values()].filter((groups) => groups.length > 1);
    for (const groups of shared) groups.sort((a, b) => (this.kind === 'bare' && b.lines - a.lines) || b.part - a.part);
    const agreeing = shared.filter(([a, b]) => a.lines === b.lines && a.quantity === b.quantity).length;
    if (agreeing > 0 && agreeing >= LEAST_AGREEING[this.kind] * shared.length) {
      this.#state = 'dropping parts';
      return true;
    }
    if (shared.length > 0) {
      const message =
        'the header is repeated, and an item has different lines for one day above and below it. They were added up. If two exports overlap, delete the older lines.';
      this.warnings.push({ code: 'overlap', message });
    }
    [this.#state, this.#suspects] = ['settled', new Set()];
    return false;
  }
}
