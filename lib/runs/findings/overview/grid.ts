import type { Cell } from '../../../input/key-cells.js';
import { toDigits } from '../../../math/digits.js';
import { type Binning, binningOf, type GridKey } from './axis.js';
import type { GridOverview, OverviewOutput, Table } from './types.js';

export const MOST_CURVE_BINS = 200;
/** Bins along each side of a map: fewer where there are several maps. */
export const MOST_MAP_BINS = 60;
const MOST_SHARED_MAP_BINS = 40;
export const MOST_MAPPED_KEYS = 4;
const KEPT_DIGITS = 6;

type Columns = Record<string, ArrayLike<Cell>>;

/** One table's counts and sums so far, by cell. */
export interface TableSums {
  solved: Uint32Array;
  failed: Uint32Array;
  totals: { output: OverviewOutput; sums: Float64Array; counts: Uint32Array }[];
}

/** Averages a grid's rows by each key and by pairs of keys. `sums` holds all that it has learnt, and starts empty. */
export class GridTally {
  readonly #curves: TableTally[];
  readonly #maps: TableTally[];

  constructor(keys: GridKey[], outputs: OverviewOutput[], sums: Record<string, TableSums>) {
    const tally = (binnings: Binning[]): TableTally => {
      const name = binnings.map(({ axis }) => axis.name).join();
      sums[name] ??= emptySums(binnings, outputs);
      return new TableTally(binnings, sums[name]);
    };
    const varied = keys.filter((key) => key.length > 1).sort((a, b) => b.length - a.length);
    const mapped = varied.slice(0, MOST_MAPPED_KEYS);
    const sides = mapped.map((key) => binningOf(key, mapped.length > 2 ? MOST_SHARED_MAP_BINS : MOST_MAP_BINS));
    this.#curves = varied.map((key) => tally([binningOf(key, MOST_CURVE_BINS)]));
    this.#maps = sides.flatMap((first, at) => sides.slice(at + 1).map((second) => tally([first, second])));
  }

  add(columns: Columns, start: number, length: number): void {
    for (const table of [...this.#curves, ...this.#maps]) table.add(columns, start, length);
  }

  result(): GridOverview {
    return { curves: this.#curves.map((table) => table.result()), maps: this.#maps.map((table) => table.result()) };
  }
}

function emptySums(binnings: Binning[], outputs: OverviewOutput[]): TableSums {
  const size = binnings.reduce((product, { axis }) => product * axis.bins.length, 1);
  const totals = outputs.map((output) => ({ output, sums: new Float64Array(size), counts: new Uint32Array(size) }));
  return { solved: new Uint32Array(size), failed: new Uint32Array(size), totals };
}

class TableTally {
  readonly #binnings: Binning[];
  readonly #solved: Uint32Array;
  readonly #failed: Uint32Array;
  readonly #totals: TableSums['totals'];

  constructor(binnings: Binning[], { solved, failed, totals }: TableSums) {
    this.#binnings = binnings;
    this.#solved = solved;
    this.#failed = failed;
    this.#totals = totals;
  }

  add(columns: Columns, start: number, length: number): void {
    const cells = new Int32Array(length);
    for (const { axis, binOf } of this.#binnings) {
      for (let row = 0; row < length; row++) cells[row] = cells[row] * axis.bins.length + binOf(start + row);
    }
    const { cost } = columns;
    for (let row = 0; row < length; row++) (cost[row] === null ? this.#failed : this.#solved)[cells[row]]++;
    for (const { output, sums, counts } of this.#totals) {
      const values = columns[output];
      for (let row = 0; row < length; row++) {
        const value = values[row];
        if (typeof value !== 'number') continue;
        sums[cells[row]] += value;
        counts[cells[row]]++;
      }
    }
  }

  result(): Table {
    const means: Table['means'] = {};
    for (const { output, sums, counts } of this.#totals) {
      means[output] = Array.from(sums, (sum, at) => (counts[at] > 0 ? toDigits(sum / counts[at], KEPT_DIGITS) : null));
    }
    const axes = this.#binnings.map(({ axis }) => axis);
    const [solved, failed] = [[...this.#solved], [...this.#failed]];
    const shares = solved.map((count, at) => (count > 0 ? failed[at] / (count + failed[at]) : 1));
    const least = Math.min(...shares);
    const refused = solved.map((count, at) => count === 0 && failed[at] > 0);
    const unlike = shares.map((share, at) => solved[at] > 0 && share > least);
    return { axes, solved, failed, refused, unlike, means };
  }
}
