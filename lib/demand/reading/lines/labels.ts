import { detached } from '../../../input/stream/rows.js';
import { groupBy } from '../../../math/group-by.js';
import { MAX_LABEL_CHARACTERS } from '../../limits.js';
import type { Item } from '../../orders/ledger.js';
import { isFee, isTotal } from '../cell-words.js';
import type { Pass } from '../pass.js';

/** The label of the one item in a log that names none. */
export const ONLY_ITEM = 'all';

/** A description that stands on so many lines without a code names an item. */
const LEAST_LINES = 3;
const SLOTS = 2 ** 14;

/** What the last line of a label was found to say, since the next mostly says the same. */
export interface Label {
  id: number;
  label: string;
  location: string | null;
  item: Item;
  text?: string;
  description: number;
  isFee: boolean;
  unit?: string;
}

/** A line without a code goes under the code that other lines of its name have, or else under the name. */
export class Labels {
  seen = new Map<string, Label>();
  /** A `Map` is slow to hash a text that it has not met as such, and every cell is one. */
  readonly #recent: (Label | undefined)[] = Array(SLOTS);
  /** The names that stand without a code: their lines, and in a later pass their labels. */
  readonly #bare = new Map<string, number>();
  #labels?: Map<string, string>;

  /** A text that may be a remark has no label until it is known to come again. */
  labelOf(name: string, mayBeRemark: boolean): string {
    if (!this.#labels && this.#bare.size < 100_000) this.#bare.set(detached(name), (this.#bare.get(name) ?? 0) + 1);
    return this.#labels?.get(name) ?? (mayBeRemark ? '' : name);
  }

  start(): void {
    this.seen = new Map();
    this.#recent.fill(undefined);
    this.#bare.clear();
  }

  /** Undefined for a row of totals. */
  enter({ ledger, isItem }: Pass, label: string, location: string | null, text: string): Label | undefined {
    if (location !== null && isTotal(location)) return undefined;
    let slot = 0;
    for (let at = 0; at < label.length; at++) slot = (slot * 31 + label.charCodeAt(at)) & (SLOTS - 1);
    let last = this.#recent[slot];
    if (last?.label !== label) last = this.seen.get(label);
    if (!last) {
      if (isTotal(label)) return undefined;
      last = {
        id: this.seen.size,
        label: detached(label),
        location: location && detached(location),
        item: ledger.item(label, location),
        text: undefined,
        unit: undefined,
        description: 0,
        isFee: false,
      };
      this.seen.set(last.label, last);
    }
    this.#recent[slot] = last;
    if (last.location !== location) {
      last.item = ledger.item(label, location);
      last.location = last.item.location;
    }
    if (last.text !== text) {
      last.description = ledger.describe(text.slice(0, MAX_LABEL_CHARACTERS));
      last.text = detached(text);
      last.isFee = !isItem(label) && isFee(label, text.slice(0, MAX_LABEL_CHARACTERS));
    }
    return last;
  }

  needsPass(): boolean {
    if (this.#labels) return false;
    const common = [...this.#bare].filter(([name, lines]) => lines >= LEAST_LINES && !this.seen.has(name));
    this.#labels = new Map(common.map(([name]) => [name, name]));
    const coded = [...this.seen].filter(([label, { text = '' }]) => label !== text && this.#bare.has(text));
    for (const [name, [[code], other]] of groupBy(coded, ([, { text = '' }]) => text))
      if (!other) this.#labels.set(name, code);
    return this.#labels.size > 0;
  }
}
