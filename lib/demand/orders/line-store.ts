// Lines come in any order, yet an order's lines and its cancellation must meet. So they are sorted by item and day, as
// an external merge sort does it: in runs of a fixed size, which go to scratch space and are merged as they are read.
import { DAY_SECONDS } from '../days.js';

/** Room for the sorted runs. Positions count numbers from the first that was appended. */
export interface Scratch {
  append(numbers: Float64Array): void;
  read(position: number, length: number): Float64Array;
  close(): void;
}

/** Texts are held as hashes, with 0 for none. */
export interface Line {
  /** Seconds since 1970, on the log's own clock. */
  time: number;
  /** Below 0 for a cancellation. */
  quantity: number;
  order: number;
  /** The order that a cancellation names. */
  reference: number;
  customer: number;
  /** NaN for none. */
  price: number;
  /** A position in the log's list of descriptions. */
  description: number;
  /** The day on which the line was cancelled, or one of the values below. */
  voidFrom: number;
}

export const NEVER = Infinity;
/** Cancelled on a day that the log does not give. */
export const CANCELLED = -1;
export const NOT_A_SALE = -2;
/** Whatever the order's first line says. */
export const AS_ITS_ORDER = -3;

const FIELDS = 8;
const RUN_LINES = 2 ** 17;
const BLOCK_LINES = 512;

/** For where there are no files: 64 bytes a line. */
export function memoryScratch(): Scratch {
  const runs: Float64Array[] = [];
  return {
    append: (numbers) => void runs.push(numbers.slice()),
    read: (position, length) =>
      runs[Math.floor(position / runs[0].length)].subarray(position % runs[0].length).subarray(0, length),
    close: () => void runs.splice(0),
  };
}

export class LineStore {
  readonly #scratch: Scratch;
  readonly #runLines: number;
  #lines: Float64Array;
  #items: Uint32Array;
  #sorted?: Float64Array;
  #count = 0;
  #written = 0;
  /** For each run, where each item's lines start, and after them where the run ends. */
  readonly #runs: { base: number; starts: Uint32Array }[] = [];

  constructor(scratch: Scratch, runLines = RUN_LINES) {
    [this.#scratch, this.#runLines] = [scratch, runLines];
    [this.#lines, this.#items] = [new Float64Array(runLines * FIELDS), new Uint32Array(runLines)];
  }

  add(item: number, line: Line): void {
    if (this.#count === this.#runLines) this.#scratch.append(this.#sortRun());
    const lines = this.#lines;
    const at = this.#count * FIELDS;
    lines[at] = line.time;
    lines[at + 1] = line.quantity;
    lines[at + 2] = line.order;
    lines[at + 3] = line.reference;
    lines[at + 4] = line.customer;
    lines[at + 5] = line.price;
    lines[at + 6] = line.description;
    lines[at + 7] = line.voidFrom;
    this.#items[this.#count++] = item;
  }

  /** The last run stays in memory, so that a small log needs no scratch space. */
  finish(): void {
    this.#sortRun();
    [this.#lines, this.#items] = [new Float64Array(), new Uint32Array()];
  }

  close(): void {
    this.#scratch.close();
  }

  sizeOf(item: number): number {
    return this.#runs.reduce(
      (sum, { starts }) => sum + (item + 1 < starts.length ? starts[item + 1] - starts[item] : 0),
      0,
    );
  }

  /** An item's lines, a day at a time, newest day first. Within a day they are in no order. */
  *days(item: number): Generator<Line[]> {
    let cursors = this.#runs.flatMap(({ base, starts }) =>
      item + 1 < starts.length && starts[item + 1] > starts[item]
        ? [
            {
              next: base + starts[item],
              end: base + starts[item + 1],
              block: new Float64Array() as Float64Array,
              at: 0,
              day: 0,
            },
          ]
        : [],
    );
    const look = (cursor: (typeof cursors)[number]): void => {
      if (cursor.at === cursor.block.length && cursor.next < cursor.end) {
        const length = Math.min(BLOCK_LINES, cursor.end - cursor.next);
        cursor.block = this.#read(cursor.next, length);
        cursor.next += length;
        cursor.at = 0;
      }
      cursor.day = cursor.at < cursor.block.length ? Math.floor(cursor.block[cursor.at] / DAY_SECONDS) : -1;
    };
    cursors.forEach(look);
    while (cursors.length > 0) {
      let day = -1;
      for (const cursor of cursors) if (cursor.day > day) day = cursor.day;
      const lines: Line[] = [];
      let isSpent = false;
      for (const cursor of cursors) {
        while (cursor.day === day) {
          const { block, at } = cursor;
          lines.push({
            time: block[at],
            quantity: block[at + 1],
            order: block[at + 2],
            reference: block[at + 3],
            customer: block[at + 4],
            price: block[at + 5],
            description: block[at + 6],
            voidFrom: block[at + 7],
          });
          cursor.at += FIELDS;
          look(cursor);
        }
        isSpent ||= cursor.day < 0;
      }
      if (isSpent) cursors = cursors.filter((cursor) => cursor.day >= 0);
      yield lines;
    }
  }

  #read(line: number, length: number): Float64Array {
    const inLast = (line - this.#runs[this.#runs.length - 1].base) * FIELDS;
    if (inLast >= 0 && this.#sorted) return this.#sorted.subarray(inLast, inLast + length * FIELDS);
    return this.#scratch.read(line * FIELDS, length * FIELDS);
  }

  #sortRun(): Float64Array {
    const [lines, count] = [this.#lines, this.#count];
    const ages = new Uint32Array(count);
    const unsorted = new Uint32Array(count);
    for (let at = 0; at < count; at++) {
      ages[at] = 0xffff - Math.floor(lines[at * FIELDS] / DAY_SECONDS);
      unsorted[at] = at;
    }
    const { order, starts } = countingSort(countingSort(unsorted, ages).order, this.#items);
    this.#sorted ??= new Float64Array(count * FIELDS);
    const sorted = this.#sorted;
    for (let to = 0; to < count; to++) {
      for (let field = 0; field < FIELDS; field++) sorted[to * FIELDS + field] = lines[order[to] * FIELDS + field];
    }
    this.#runs.push({ base: this.#written, starts });
    this.#written += count;
    this.#count = 0;
    return sorted;
  }
}

/** Sorts positions by their keys, keeping the order of equals. `starts` has each key's first place. */
function countingSort(positions: Uint32Array, keys: Uint32Array): { order: Uint32Array; starts: Uint32Array } {
  let largest = 0;
  for (let at = 0; at < positions.length; at++) if (keys[at] > largest) largest = keys[at];
  const starts = new Uint32Array(largest + 2);
  for (let at = 0; at < positions.length; at++) starts[keys[at] + 1]++;
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const [order, next] = [new Uint32Array(positions.length), starts.slice()];
  for (let at = 0; at < positions.length; at++) order[next[keys[positions[at]]]++] = positions[at];
  return { order, starts };
}
