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
  /** The order that a cancellation names. In a history, an order has its place among the item's here. */
  reference: number;
  customer: number;
  /** NaN for none. */
  price: number;
  /** A position in the log's list of descriptions. */
  description: number;
  /** The day on which the line was cancelled, or one of the values below. */
  voidFrom: number;
  /** Whose latest orders a return comes off, if no one order matches it. A cancellation has none. */
  comesOff: 'own' | 'any' | undefined;
}

/** A line as it comes back, and then an order or, with a quantity below 0, a cancellation. */
export interface Entry extends Line {
  day: number;
  /** The lines that were added up in it. */
  lines: number;
}

export const NEVER = Infinity;
/** Cancelled on a day that the log does not give. */
export const CANCELLED = -1;
export const NOT_A_SALE = -2;
/** Whatever the order's first line says. */
export const AS_ITS_ORDER = -3;
/** A return stands, so the store holds its `comesOff` in the place of `voidFrom`. */
const [OFF_ANY, OFF_OWN] = [-4, -5];

/** 52 bits from two multiplicative hashes, or 0 for no text. Only those of one item's lines are ever compared. */
export function hashOf(text: string): number {
  if (text === '') return 0;
  let low = 0x811c9dc5 | 0;
  let high = 0x9e3779b9 | 0;
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(at), 0x5bd1e995);
    high ^= high >>> 15;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
}

export function newLine(): Line {
  return {
    time: 0,
    quantity: 0,
    order: 0,
    reference: 0,
    customer: 0,
    price: Number.NaN,
    description: 0,
    voidFrom: NEVER,
    comesOff: undefined,
  };
}

/** The numbers that a line takes. A total has only a time, a quantity and a description. */
export const FIELDS = { line: 8, total: 3 };
const RUN_LINES = 2 ** 17;
const LEAST_READ_LINES = 256;
/** An item with more lines is not held in memory at once. */
export const BATCH_LINES = 20_000;

interface Run {
  /** The lines in the runs before it. */
  base: number;
  /** Where each item's lines start, and after them where the run ends. */
  starts: Uint32Array;
  /** The lines from `first` up to `end`. */
  held: Float64Array;
  first: number;
  end: number;
}

/** What is left of one item in one run, and the day of its next line, or -1. */
interface Cursor {
  run: Run;
  next: number;
  end: number;
  day: number;
}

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
  /** For each line, how many days it lies before the last that can be held. */
  #ages: Uint32Array;
  #sorted?: Float64Array;
  #count = 0;
  #written = 0;
  readonly #runs: Run[] = [];

  constructor(
    scratch: Scratch,
    runLines = RUN_LINES,
    readonly fields = FIELDS.line,
  ) {
    [this.#scratch, this.#runLines] = [scratch, runLines];
    [this.#lines, this.#items] = [new Float64Array(runLines * fields), new Uint32Array(runLines)];
    this.#ages = new Uint32Array(runLines);
  }

  add(item: number, line: Line): void {
    if (this.#count === this.#runLines) this.#scratch.append(this.#sortRun());
    const lines = this.#lines;
    const at = this.#count * this.fields;
    lines[at] = line.time;
    lines[at + 1] = line.quantity;
    lines[at + 2] = line.description;
    if (this.fields === FIELDS.line) {
      lines[at + 3] = line.order;
      lines[at + 4] = line.reference;
      lines[at + 5] = line.customer;
      lines[at + 6] = line.price;
      lines[at + 7] = line.comesOff === undefined ? line.voidFrom : line.comesOff === 'any' ? OFF_ANY : OFF_OWN;
    }
    this.#ages[this.#count] = 0xffff - Math.floor(line.time / DAY_SECONDS);
    this.#items[this.#count++] = item;
  }

  /** The last run stays in memory, so that a small log needs no scratch space. */
  finish(): void {
    const held = this.#sortRun();
    Object.assign(this.#runs[this.#runs.length - 1], { held, end: this.#runLines });
    [this.#lines, this.#items, this.#ages] = [new Float64Array(), new Uint32Array(), new Uint32Array()];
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

  /** An item's lines, newest day first, in batches of whole days. Within a day they are in no order. */
  *batches(item: number, batchLines = BATCH_LINES): Generator<Entry[]> {
    const cursors: Cursor[] = [];
    for (const run of this.#runs) {
      if (item + 1 >= run.starts.length || run.starts[item + 1] === run.starts[item]) continue;
      const cursor = { run, next: run.starts[item], end: run.starts[item + 1], day: 0 };
      cursors.push(cursor);
      this.#look(cursor);
    }
    while (cursors.length > 0) yield this.#merge(cursors, batchLines);
  }

  /** Takes days from the cursors until it has `enough` lines, and drops the cursors that it has emptied. */
  #merge(cursors: Cursor[], enough: number): Entry[] {
    const lines: Entry[] = [];
    const isTotal = this.fields === FIELDS.total;
    while (cursors.length > 0 && lines.length < enough) {
      let day = -1;
      for (let at = 0; at < cursors.length; at++) if (cursors[at].day > day) day = cursors[at].day;
      for (let position = cursors.length - 1; position >= 0; position--) {
        const cursor = cursors[position];
        while (cursor.day === day) {
          this.#hold(cursor.run, cursor.next);
          const { held, first } = cursor.run;
          const at = (cursor.next++ - first) * this.fields;
          const mark = isTotal ? (held[at + 1] > 0 ? NEVER : OFF_OWN) : held[at + 7];
          lines.push({
            day,
            time: held[at],
            quantity: held[at + 1],
            order: isTotal ? 0 : held[at + 3],
            reference: isTotal ? 0 : held[at + 4],
            customer: isTotal ? 0 : held[at + 5],
            price: isTotal ? Number.NaN : held[at + 6],
            description: held[at + 2] | 0,
            voidFrom: mark <= OFF_ANY ? NEVER : mark,
            lines: 1,
            comesOff: mark > OFF_ANY ? undefined : mark === OFF_ANY ? 'any' : 'own',
          });
          this.#look(cursor);
        }
        if (cursor.day < 0) cursors.splice(position, 1);
      }
    }
    return lines;
  }

  #look(cursor: Cursor): void {
    const { run, next, end } = cursor;
    if (next < end) this.#hold(run, next);
    cursor.day = next < end ? Math.floor(run.held[(next - run.first) * this.fields] / DAY_SECONDS) | 0 : -1;
  }

  /** Reads ahead, into the items that follow: they are mostly asked for next. */
  #hold(run: Run, line: number): void {
    if (line >= run.first && line < run.end) return;
    const ahead = Math.max(LEAST_READ_LINES, Math.floor(this.#runLines / this.#runs.length));
    run.first = line;
    run.end = Math.min(line + ahead, this.#runLines);
    run.held = this.#scratch.read((run.base + line) * this.fields, (run.end - line) * this.fields);
  }

  #sortRun(): Float64Array {
    const count = this.#count;
    const starts = startsOf(this.#items.subarray(0, count));
    this.#sorted ??= new Float64Array(count * this.fields);
    const [sorted, ages] = [this.#sorted, this.#ages.subarray(0, count)];
    dealLines(this.#lines, risingOrder(ages, startsOf(ages)), this.#items, starts.slice(), sorted, this.fields);
    this.#runs.push({ base: this.#written, starts, held: new Float64Array(), first: 0, end: 0 });
    this.#written += count;
    this.#count = 0;
    return sorted;
  }
}

// A counting sort by day, and then one by item. Each long loop is a function of its own, which V8 optimises only once.

/** The first place of each key once they are sorted, and after them their count. */
function startsOf(keys: Uint32Array): Uint32Array {
  const starts = countsOf(keys, new Uint32Array(largestOf(keys) + 2));
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  return starts;
}

function largestOf(keys: Uint32Array): number {
  let largest = 0;
  for (let at = 0; at < keys.length; at++) if (keys[at] > largest) largest = keys[at];
  return largest;
}

/** Each key's count goes one place after it. */
function countsOf(keys: Uint32Array, counts: Uint32Array): Uint32Array {
  for (let at = 0; at < keys.length; at++) counts[keys[at] + 1]++;
  return counts;
}

/** The positions by their keys, equals in their own order. `next` has each key's first place, and is used up. */
function risingOrder(keys: Uint32Array, next: Uint32Array): Uint32Array {
  const order = new Uint32Array(keys.length);
  for (let at = 0; at < keys.length; at++) order[next[keys[at]]++] = at;
  return order;
}

/** Copies the lines, in `order`, each to its item's `next` place. A log in order of date is read day by day. */
function dealLines(
  lines: Float64Array,
  order: Uint32Array,
  items: Uint32Array,
  next: Uint32Array,
  sorted: Float64Array,
  fields: number,
): void {
  for (let at = 0; at < order.length; at++) {
    const from = order[at] * fields;
    const to = next[items[order[at]]]++ * fields;
    for (let field = 0; field < fields; field++) sorted[to + field] = lines[from + field];
  }
}
