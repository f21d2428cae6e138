import { detached, isSame } from '../../../input/rows.js';
import { groupBy } from '../../../math/group-by.js';
import { MAX_LABEL_CHARACTERS } from '../../limits.js';
import type { Item } from '../../orders/ledger.js';
import { hashOf } from '../../orders/line-store.js';
import { isFee, isTotal } from '../cell-words.js';
import type { Pass } from '../pass.js';
import type { Unit } from './units.js';

/** The label of the one item in a log that names none. */
export const ONLY_ITEM = 'all';

/** A description that stands on so many lines without a code names an item. */
const LEAST_LINES = 3;
const SLOTS = 2 ** 15;

/** What the last line of a label was found to say, since the next mostly says the same. */
export interface Label {
  item: Item;
  text?: string;
  description: number;
  isFee: boolean;
  unit?: Unit;
  /** A hash of its order, time and quantity, and of its number in that order. */
  print: number;
}

/** A line without a code goes under the code that other lines of its name have, or else under the name. */
export class Labels {
  readonly seen = new Map<string, Label>();
  /** The same by their hashes, which is quicker for a text that a `Map` has not met. */
  readonly #recent: (Label | undefined)[] = Array(SLOTS).fill(undefined);
  /** The names that stand without a code, and their lines. */
  readonly #bare = new Map<string, number>();

  /** `known` has the label for each such name, once a pass has shown them. */
  constructor(readonly known?: Map<string, string>) {}

  /** A text that may be a remark has no label until it is known to come again. */
  labelOf(name: string, mayBeRemark: boolean): string {
    if (!this.known && this.#bare.size < 100_000) this.#bare.set(detached(name), (this.#bare.get(name) ?? 0) + 1);
    return this.known?.get(name) ?? (mayBeRemark ? '' : name);
  }

  /** Undefined for a row of totals. */
  enter({ ledger, isItem, sums }: Pass, label: string, location: string | null, text: string): Label | undefined {
    const slot = hashOf(label) & (SLOTS - 1);
    let last: Label | undefined = this.#recent[slot];
    if (last?.item.label !== label) last = this.#recent[slot] = this.seen.get(label);
    if (sums.has(label, location) || (!last && isTotal(label))) return undefined;
    if (location !== null && location !== last?.item.location && isTotal(location)) return undefined;
    if (!last) {
      const item = ledger.item(label, location);
      last = { item, text: undefined, unit: undefined, description: 0, isFee: false, print: 0 };
      this.seen.set(item.label, last);
    }
    if (last.item.location !== location) last.item = ledger.item(label, location);
    if (!isSame(text, last.text)) {
      last.description = ledger.describe(text.slice(0, MAX_LABEL_CHARACTERS));
      const kept = ledger.descriptions[last.description];
      last.text = kept.length === text.length ? kept : detached(text);
      last.isFee = !isItem(label) && isFee(label, text.slice(0, MAX_LABEL_CHARACTERS));
    }
    return last;
  }

  /** What another pass should know, if anything. */
  learned(): Map<string, string> | undefined {
    const common = [...this.#bare].filter(([name, lines]) => lines >= LEAST_LINES && !this.seen.has(name));
    const labels = new Map(common.map(([name]) => [name, name]));
    const coded = [...this.seen].filter(([label, { text = '' }]) => label !== text && this.#bare.has(text));
    for (const [name, [[code], other]] of groupBy(coded, ([, { text = '' }]) => text))
      if (!other) labels.set(name, code);
    return labels.size > 0 ? labels : undefined;
  }
}
