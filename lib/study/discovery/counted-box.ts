// A box that keeps count of its rows as its limits move. Each input is sorted once, so moving a limit visits only the
// rows that it passes. Each row knows how many limits it breaks and, if just one, which: so the counts of "the box
// without this limit", which pasting and the quasi-p values need, are always at hand.

import { toDigits } from '../../math/digits.js';
import { sortedIndices } from '../sensitivity/ranks.js';
import type { Cases, Input } from './cases.js';

export const FROM = 0;
export const TO = 1;
/** What no side bars: an empty cell, or text that is not allowed. */
export const OTHER = 2;
export type Side = typeof FROM | typeof TO;
export const SIDES: Side[] = [TO, FROM];
export const OPEN = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY] as const;

export interface Count {
  rows: number;
  marked: number;
}

export interface SortedInput extends Input {
  /** The rows by rising value, then those with an empty cell. */
  order: Uint32Array;
  /** How many cells are not empty. */
  filled: number;
  distinct: number;
  isWhole: boolean;
}

/** The limits on one input: its two ends, or the codes of the text that is left out. */
export interface Span {
  ends: readonly [from: number, to: number];
  barred: readonly number[];
}

export const WHOLE_SPAN: Span = { ends: OPEN, barred: [] };

export function isLimited({ ends, barred }: Span): boolean {
  return ends[FROM] !== OPEN[FROM] || ends[TO] !== OPEN[TO] || barred.length > 0;
}

export function withEnd({ ends, barred }: Span, side: Side, end: number): Span {
  return { ends: side === FROM ? [end, ends[TO]] : [ends[FROM], end], barred };
}

export class CountedBox {
  /** Those that take more than one value. */
  readonly inputs: SortedInput[];
  readonly marks: Uint8Array;
  readonly all: Count;
  readonly spans: Span[];
  /** For each row, how many limits it breaks, and the exclusive or of their numbers. */
  readonly faults: Uint16Array;
  readonly #blame: Uint16Array;
  /** Unmarked, then marked rows: inside the box at 0, and barred by one limit alone at that limit's number. */
  readonly #tallies: Int32Array;

  constructor({ inputs, marks, length }: Cases) {
    const scratch = new BigUint64Array(length);
    this.inputs = inputs.map((input) => sorted(input, length, scratch)).filter(({ distinct }) => distinct > 1);
    this.marks = marks.subarray(0, length);
    this.all = { rows: length, marked: this.marks.reduce((sum, mark) => sum + mark, 0) };
    this.spans = this.inputs.map(() => WHOLE_SPAN);
    this.faults = new Uint16Array(length);
    this.#blame = new Uint16Array(length);
    this.#tallies = new Int32Array(2 * numberOf(this.inputs.length, FROM));
    this.#tallies.set([length - this.all.marked, this.all.marked]);
  }

  get inside(): Count {
    return this.#sum([0]);
  }

  /** The rows of the box with one side of an input opened, or with no limit on that input. */
  without(input: number, side?: Side): Count {
    const isLast = side === undefined || !isLimited(withEnd(this.spans[input], side, OPEN[side]));
    const parts = isLast ? [FROM, TO, OTHER] : [side];
    return this.#sum([0, ...parts.map((part) => numberOf(input, part))]);
  }

  /** The place in an input's order at which a limit with this value cuts it. */
  placeOf(input: number, side: Side, end: number): number {
    const { order, values, filled } = this.inputs[input];
    let [low, high] = [0, filled];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const value = values[order[middle]];
      if (value < end || (side === TO && value === end)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The rows with one value of an input, inside the box or not. */
  rowsWith(input: number, value: number): Uint32Array {
    return this.inputs[input].order.subarray(this.placeOf(input, FROM, value), this.placeOf(input, TO, value));
  }

  set(input: number, span: Span): void {
    const { order, filled } = this.inputs[input];
    const old = this.spans[input];
    for (const side of SIDES) {
      const [was, now] = [old, span].map(({ ends }) => this.placeOf(input, side, ends[side]));
      const passed = order.subarray(Math.min(was, now), Math.max(was, now));
      this.#charge(passed, numberOf(input, side), now > was === (side === FROM) ? 1 : -1);
    }
    const other = numberOf(input, OTHER);
    for (const code of old.barred) if (!span.barred.includes(code)) this.#charge(this.rowsWith(input, code), other, -1);
    for (const code of span.barred) if (!old.barred.includes(code)) this.#charge(this.rowsWith(input, code), other, 1);
    if (isLimited(span) !== isLimited(old)) this.#charge(order.subarray(filled), other, isLimited(span) ? 1 : -1);
    this.spans[input] = span;
  }

  setAll(spans: readonly Span[]): void {
    for (const [input, span] of spans.entries()) this.set(input, span);
  }

  #charge(rows: Uint32Array, limit: number, change: 1 | -1): void {
    const { faults, marks } = this;
    const [blame, tallies] = [this.#blame, this.#tallies];
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (faults[row] < 2) tallies[2 * blame[row] + marks[row]]--;
      faults[row] += change;
      blame[row] ^= limit;
      if (faults[row] < 2) tallies[2 * blame[row] + marks[row]]++;
    }
  }

  #sum(limits: number[]): Count {
    const sumOf = (mark: number): number => limits.reduce((sum, limit) => sum + this.#tallies[2 * limit + mark], 0);
    return { rows: sumOf(0) + sumOf(1), marked: sumOf(1) };
  }
}

function numberOf(input: number, part: number): number {
  return 1 + 3 * input + part;
}

function sorted(input: Input, length: number, scratch: BigUint64Array): SortedInput {
  const values = input.values.subarray(0, length);
  const rising = sortedIndices(values, scratch);
  const filled = rising.length;
  const order = new Uint32Array(length);
  order.set(rising);
  let isWhole = true;
  for (let row = 0, empty = filled; row < length; row++) {
    if (Number.isNaN(values[row])) order[empty++] = row;
    else isWhole &&= Number.isInteger(values[row]);
  }
  let distinct = Math.min(1, filled);
  for (let at = 1; at < filled; at++) if (values[order[at]] !== values[order[at - 1]]) distinct++;
  return { ...input, values, order, filled, distinct, isWhole };
}

/** The limit between a value that is kept and its neighbour that is not: midway, or the kept one if all are whole. */
export function endBetween({ isWhole }: SortedInput, kept: number, barred: number): number {
  // The mean of 0.1 and 0.2 should read 0.15.
  const middle = toDigits((kept + barred) / 2, 14);
  return !isWhole && (middle - kept) * (barred - middle) > 0 ? middle : kept;
}
