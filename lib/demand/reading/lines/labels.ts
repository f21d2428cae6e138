import { detached } from '../../../input/stream/rows.js';
import { groupBy } from '../../../math/group-by.js';
import { MAX_LABEL_CHARACTERS } from '../../limits.js';
import type { Item } from '../../orders/ledger.js';
import { isFee } from '../cell-words.js';
import type { Pass } from '../pass.js';

/** The label of the one item in a log that names none. */
export const ONLY_ITEM = 'all';

/** What the last line of a label was found to say, since the next mostly says the same. */
export interface Label {
  id: number;
  item: Item;
  text?: string;
  description: number;
  isFee: boolean;
  unit?: string;
}

/** A line without a code goes under the code that other lines of its name have, or else under the name. */
export class Labels {
  seen = new Map<string, Label>();
  readonly #codes = new Map<string, string | undefined>();
  #isSettled = false;

  codeOf(name: string): string | undefined {
    if (!this.#isSettled && !this.#codes.has(name) && this.#codes.size < 10_000)
      this.#codes.set(detached(name), undefined);
    return this.#codes.get(name);
  }

  enter({ ledger, isItem }: Pass, label: string, location: string | null, text: string): Label {
    let last = this.seen.get(label);
    if (!last) {
      last = { id: this.seen.size, item: ledger.item(label, location), description: 0, isFee: false };
      this.seen.set(last.item.label, last);
    }
    if (last.item.location !== location) last.item = ledger.item(label, location);
    if (last.text !== text) {
      last.description = ledger.describe(text.slice(0, MAX_LABEL_CHARACTERS));
      last.text = detached(text);
      last.isFee = !isItem(label) && isFee(label, text.slice(0, MAX_LABEL_CHARACTERS));
    }
    return last;
  }

  needsPass(): boolean {
    if (this.#isSettled) return false;
    this.#isSettled = true;
    const coded = [...this.seen].filter(([label, { text = '' }]) => label !== text && this.#codes.has(text));
    for (const [name, [[code], other]] of groupBy(coded, ([, { text = '' }]) => text))
      if (!other) this.#codes.set(name, code);
    return [...this.#codes.values()].some(Boolean);
  }
}
