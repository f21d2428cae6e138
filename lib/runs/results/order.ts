import type { Cell } from '../../vocabulary/keys/cells.js';
import type { BatchRecord } from '../storage/batch-records.js';
import type { Column } from '../storage/columns.js';
import { indicesIn, type SweepShape } from '../storage/layout.js';
import { findColumn } from './filter.js';

/** Where a row stands in an order: its index, and its cell in the sorted column. */
export type Place = [index: number, value: Cell];

/** An order of rows by one column. Empty cells come last in either direction, and ties go by index. */
export class Order {
  readonly column: Column;
  readonly #sign: number;

  /** `sort` is a column, with `-` before it for descending order. */
  constructor(sort: string, columns: Column[]) {
    const descending = sort.startsWith('-') && !columns.some(({ name }) => name === sort);
    this.column = findColumn(descending ? sort.slice(1) : sort, columns, 'sort');
    this.#sign = descending ? -1 : 1;
  }

  /** Whether this is the order in which rows are stored. */
  get isNatural(): boolean {
    return this.column.name === 'index' && this.#sign > 0;
  }

  readonly compare = (a: Place, b: Place): number => {
    if (a[1] === b[1]) return a[0] - b[0];
    if (a[1] === null) return 1;
    if (b[1] === null) return -1;
    return a[1] < b[1] ? -this.#sign : this.#sign;
  };

  /** Places that no row of a batch comes before, and after. Undefined where its record does not say. */
  boundsOf(sweep: SweepShape, { batch, ranges }: BatchRecord): { first: Place; last: Place } | undefined {
    if (!Object.hasOwn(ranges, this.column.name)) return undefined;
    const [least, most, empty] = ranges[this.column.name];
    const [first, last] = this.#sign > 0 ? [least, most] : [most, least];
    const { start, end } = indicesIn(sweep, batch);
    return { first: [start, first], last: [end - 1, empty > 0 ? null : last] };
  }
}
