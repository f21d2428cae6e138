import { type Cells, detached } from '../../../input/rows.js';
import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { BLANK_VALUE, countOption, sharesInWords } from '../../in-words.js';
import { CANCELLED, NEVER, NOT_A_SALE } from '../../orders/line-store.js';
import type { StatusColumn } from '../../types.js';
import { asListed, type Mark } from './marks.js';
import { type Sense, senseOf, stageOf } from './words.js';

/** What a line's statuses and types say together. */
export interface Verdict {
  voidFrom: number;
  isReturn: boolean;
  /** A type says that it is a sale, whatever the sign of its quantity. */
  isSale: boolean;
  /** See `stageOf`. */
  stage: number;
  /** Its values that are unknown, or whose column may only describe the item. */
  watched?: Value[];
}

interface Value {
  value: string;
  sense: Sense;
  stage: number;
  lines: number;
  /** It is unknown, and stands on a line that is otherwise demand. */
  matters: boolean;
  tally: Tally;
}

interface Tally {
  mark: Mark;
  values: Map<string, Value>;
  /** Each item's value, until one item has two. */
  ofItems?: Map<string, Value>;
}

/** A column of free text must not fill the memory, or the screen. */
const MOST_VALUES = 1000;
const SHOWN_VALUES = 50;
/** Known values that may as well describe an item as a sale. */
const OF_ITEMS = /^(\(blank\)|active|new|items?|products?|standard|regular|normal)$/i;

/** Judges the lines of one pass, and tallies the values that it meets. */
export class Statuses {
  readonly #tallies: Tally[];

  constructor(marks: Mark[]) {
    this.#tallies = marks.map((mark) => ({ mark, values: new Map(), ofItems: new Map() }));
    for (const tally of this.#tallies) if (tally.mark.asks !== 'if it varies') tally.ofItems = undefined;
  }

  /** Undefined where the line `mayFollow` its order's first line, and says nothing itself. */
  judge(cells: Cells, mayFollow: boolean): Verdict | undefined {
    const isSilent = mayFollow ? this.#tallies.every(({ mark }) => mark.read(cells) === '') : !this.#tallies[0];
    if (isSilent) return undefined;
    const verdict: Verdict = { voidFrom: NEVER, isReturn: false, isSale: false, stage: -1 };
    let isRefunded = false;
    for (const tally of this.#tallies) {
      const text = tally.mark.read(cells);
      const value = tally.values.get(text) ?? newValue(tally, text);
      value.lines++;
      if (value.sense === 'unknown' || tally.ofItems) verdict.watched = [...(verdict.watched ?? []), value];
      verdict.stage = Math.max(verdict.stage, value.stage);
      if (value.sense === 'demand') verdict.isSale ||= tally.mark.isType && text !== '';
      else if (value.sense === 'return') verdict.isReturn = true;
      else if (value.sense === 'refunded') isRefunded = true;
      else if (value.sense !== 'unknown' && verdict.voidFrom === NEVER)
        verdict.voidFrom = value.sense === 'cancelled' ? CANCELLED : NOT_A_SALE;
    }
    if (isRefunded && !verdict.isReturn && verdict.voidFrom === NEVER) verdict.voidFrom = CANCELLED;
    return verdict;
  }

  /** Notes that a line with this verdict has been entered for an item. */
  use({ watched }: Verdict, label: string): void {
    for (const value of watched ?? []) {
      const { ofItems } = value.tally;
      value.matters = value.sense === 'unknown';
      if (!ofItems?.has(label)) ofItems?.set(detached(label), value);
      else if (ofItems.get(label) !== value) value.tally.ofItems = undefined;
    }
  }

  /** Refuses where an unknown value stands beside others and would change the result. */
  settle(warnings: Warning[]): StatusColumn[] {
    const used = this.#tallies.filter(({ values }) => [...values.keys()].some(Boolean));
    const statuses = used.map(summaryOf);
    const refusal = (message: string): Error => new InputError(Object.assign({ key: 'count', message }, { statuses }));
    for (const [at, { mark, values, ofItems }] of used.entries()) {
      const [all, column] = [[...values.values()], quote(statuses[at].column)];
      const has = `It has ${sharesInWords(statuses[at].values)}.`;
      const unknown = all.filter(({ matters }) => matters).map(({ value }) => quote(value));
      const isOfItems = ofItems && all.every(({ sense, value }) => sense === 'unknown' || OF_ITEMS.test(value));
      const option = (kinds: RegExp): string => {
        const named = statuses[at].values.filter(({ counts }) => kinds.test(counts)).map(({ value }) => value);
        return `--count ${JSON.stringify(countOption(statuses[at].column, named.length > 0 ? named : [statuses[at].values[0].value]))}`;
      };
      const ask = `it is not known whether ${unknown.slice(0, 5).join(' or ')} in the column ${column} is demand. ${has} If so, give ${option(/demand|return|unknown/)}. If not, name only those that are, as in ${option(/demand|return/)}. Write a minus before a return.`;
      if (unknown.length > 0 && all.length > 1 && mark.asks !== 'never' && !isOfItems) throw refusal(ask);
      const present = all.map(({ value }) => asListed(`${value},-${value}`)).join('');
      const absent = mark.counted?.split(',').filter((name) => name && !present.includes(`,${name},`)) ?? [];
      if (mark.counted && all.every(({ sense }) => sense === 'not a sale'))
        throw refusal(`--count names no value of the column ${column}. ${has}`);
      const message = `--count names ${absent.map((name) => quote(name)).join(' and ')}, which no line has. Check the spelling. ${has}`;
      if (absent.length > 0) warnings.push({ code: 'absent-value', message });
    }
    return statuses;
  }
}

function newValue(tally: Tally, text: string): Value {
  const { mark, values } = tally;
  const words = mark.wordsOf(text.slice(0, 100));
  const value = text === '' ? BLANK_VALUE : detached(text.slice(0, 100));
  const own = text === '' ? 'demand' : senseOf(words, mark.isType);
  const named = mark.counted?.includes(asListed(value));
  const asNamed = named === false ? 'not a sale' : named && own !== 'return' ? 'demand' : own;
  const sense: Sense = !named && mark.counted?.includes(asListed(`-${value}`)) ? 'return' : asNamed;
  // The type of an order may be Delivery, as against Collection.
  const stage = mark.isType && !/^order.?type$/i.test(mark.column.header) ? stageOf(words) : -1;
  const found = { value, sense, stage, lines: 0, matters: false, tally };
  if (values.size < MOST_VALUES) values.set(detached(text), found);
  return found;
}

function summaryOf({ mark, values }: Tally): StatusColumn {
  const all = [...values.values()].sort((a, b) => b.lines - a.lines || (a.value < b.value ? -1 : 1));
  const total = all.reduce((sum, { lines }) => sum + lines, 0);
  const shown = all.slice(0, SHOWN_VALUES).map(({ value, lines, sense }) => {
    const counts = sense === 'demand' || sense === 'return' || sense === 'unknown' ? sense : 'left out';
    return { value, lines, share: lines / total, counts } as const;
  });
  return { column: mark.column.name, values: shown };
}
