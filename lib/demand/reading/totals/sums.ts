// A row of totals may pass for an item: a pivot table's "Doors" above its hinges, or "All stores" below each store. On
// every date it is the sum of its neighbours. A weighted sum of an item's quantities is a fingerprint that adds up alike.

import { totalWords } from '../../../input/table/total-words.js';
import { mix } from '../../../math/hashing.js';
import type { Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import type { Item } from '../../orders/ledger.js';

/** On fewer dates, sums agree by chance. */
const LEAST_DATES = 4;

export class Sums {
  readonly #series: { item: Item; print: number; dates: number; first: number; varies: boolean }[] = [];

  /** `found` are the names of the totals, and outlive the pass. */
  constructor(readonly found: Set<string>) {}

  has(label: string, location: string | null): boolean {
    return this.found.size > 0 && this.found.has(location ? `${label} at ${location}` : label);
  }

  add(item: Item, time: number, quantity: number): void {
    this.#series[item.id] ??= { item, print: 0, dates: 0, first: quantity, varies: false };
    const own = this.#series[item.id];
    // Whole numbers, so that their sums are exact.
    own.print += Math.round(100 * quantity) * (1 + (mix(time) >>> 18));
    own.dates++;
    own.varies ||= quantity !== own.first;
  }

  /** Totals of totals show once the inner ones are gone. */
  needsPass(isItem: (label: string) => boolean, warnings: Warning[]): boolean {
    const series = this.#series.filter(({ print }) => print > 0);
    const [known, before, doubtful] = [this.found.size, [0], [] as string[]];
    for (const { print } of series) before.push(before[before.length - 1] + print);
    const places = new Map(before.map((sum, at) => [sum, at]));
    for (const [at, { item, print, dates, varies }] of series.entries()) {
      const above = at - (places.get(before[at] - print) ?? at);
      const below = (places.get(before[at + 1] + print) ?? at + 1) - at - 1;
      const size = 2 * print === before[series.length] ? series.length - 1 : Math.max(above, below);
      if (size === 0 || isItem(item.label)) continue;
      const name = item.location ? `${item.label} at ${item.location}` : item.label;
      const words = totalWords(item.label) ?? totalWords(item.location ?? '');
      const member = series[below > above || at === 0 ? at + 1 : at - 1].item.label;
      const isUnlike = /\d/.test(member) && !/\d/.test(item.label);
      // Standing orders add up by chance. A group may have one item if it says so, or if there are other groups.
      const isGroup = varies && dates >= LEAST_DATES && (size > 1 || (known > 0 && isUnlike));
      const isWorded = words && dates > 1 && (size > 1 || ['', member.toLowerCase()].includes(words.rest));
      if (isWorded || (isGroup && isUnlike)) this.found.add(name);
      else if (isGroup) doubtful.push(name);
    }
    const warn = ([first, ...more]: string[], done: string): void => {
      const message = `on every date, ${quote(first)}${more.length > 0 ? ` and ${more.length} more` : ''} held the sum of other items, ${done}`;
      if (first) warnings.push({ code: 'doubtful-row', message });
    };
    warn([...this.found], 'and so went for totals. If they are items, give --keep-fees.');
    warn(doubtful, 'and yet went for items. If they are totals, remove them.');
    return this.found.size > known;
  }
}
