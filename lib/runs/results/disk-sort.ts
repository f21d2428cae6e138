import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { StoreError } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import type { Row } from '../storage/records.js';
import type { Order, Place } from './order.js';

/** How many cells are sorted in memory at a time. */
const RUN_CELLS = 500_000;
/** The merge holds one block of each run. */
const BLOCKS_PER_RUN = 128;
const OUTPUT_ROWS = 1000;

interface Entry {
  place: Place;
  row: Row;
}

/** Sorts any number of rows in bounded memory: sorted runs go to a temporary file, and are merged from there. */
export async function* sortRows(rows: AsyncIterable<Row[]>, order: Order, runCells = RUN_CELLS): AsyncIterable<Row[]> {
  const entryOf = (row: Row): Entry => ({ place: [row.index, row[order.column.name] ?? null], row });
  const compare = (a: Entry, b: Entry): number => order.compare(a.place, b.place);
  const spill = new SpillFile();
  try {
    const runs: Iterator<Entry>[] = [];
    let pending: Entry[] = [];
    for await (const some of rows) {
      for (const row of some) pending.push(entryOf(row));
      if (pending.length === 0 || pending.length * Object.keys(pending[0].row).length < runCells) continue;
      runs.push(spill.write(pending.sort(compare), entryOf));
      pending = [];
    }
    let output: Row[] = [];
    for (const { row } of merge([...runs, pending.sort(compare).values()], compare)) {
      if (output.push(row) < OUTPUT_ROWS) continue;
      yield output;
      output = [];
    }
    if (output.length > 0) yield output;
  } finally {
    spill.close();
  }
}

function* merge<T>(runs: Iterator<T>[], compare: (a: T, b: T) => number): Iterable<T> {
  // Each run's next item, with the least at the end.
  const heads: { item: T; run: Iterator<T> }[] = [];
  const refill = (run: Iterator<T>): void => {
    const next = run.next();
    if (next.done) return;
    let [low, high] = [0, heads.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(heads[middle].item, next.value) > 0) low = middle + 1;
      else high = middle;
    }
    heads.splice(low, 0, { item: next.value, run });
  };
  runs.forEach(refill);
  for (let head = heads.pop(); head; head = heads.pop()) {
    yield head.item;
    refill(head.run);
  }
}

/** A temporary file that is unlinked as soon as it is open, so that nothing is left however the process ends. */
class SpillFile {
  #descriptor?: number;
  #size = 0;

  /** Stores a run, and returns an iterator that reads it back a block at a time. */
  write(run: Entry[], entryOf: (row: Row) => Entry): Iterator<Entry> {
    const names = Object.keys(run[0].row);
    const blockRows = Math.ceil(run.length / BLOCKS_PER_RUN);
    const offsets = [this.#size];
    for (let start = 0; start < run.length; start += blockRows) {
      const block = run.slice(start, start + blockRows).map(({ row }) => names.map((name) => row[name]));
      offsets.push(this.#append(serialize(block)));
    }
    return this.#read(offsets, names, entryOf);
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }

  #append(bytes: Buffer): number {
    try {
      if (this.#descriptor === undefined) {
        const path = join(tmpdir(), `stockrate-sort-${randomUUID()}`);
        this.#descriptor = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.#descriptor, bytes);
    } catch (cause) {
      const fix = 'Free some space there, set TMPDIR to another folder, or give a limit.';
      throw new StoreError(`Could not sort the rows in ${tmpdir()}: ${(cause as Error).message}. ${fix}`, { cause });
    }
    this.#size += bytes.length;
    return this.#size;
  }

  *#read(offsets: number[], names: string[], entryOf: (row: Row) => Entry): Generator<Entry> {
    const blank: Record<string, Cell> = Object.fromEntries(names.map((name) => [name, null]));
    for (let block = 1; block < offsets.length; block++) {
      const bytes = Buffer.allocUnsafe(offsets[block] - offsets[block - 1]);
      readSync(this.#descriptor as number, bytes, 0, bytes.length, offsets[block - 1]);
      for (const cells of deserialize(bytes) as Cell[][]) {
        const row = { ...blank };
        for (let at = 0; at < names.length; at++) row[names[at]] = cells[at];
        yield entryOf(row as Row);
      }
    }
  }
}
