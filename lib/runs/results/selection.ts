import { groupBy } from '../../math/group-by.js';
import type { Store } from '../../store/store.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import type { RowQuery } from '../service.js';
import { type BatchFile, openBatches } from '../storage/batch-file.js';
import type { BatchRecord } from '../storage/batch-records.js';
import { rowColumns } from '../storage/columns.js';
import { batchAddress, batchOf, indicesIn } from '../storage/layout.js';
import type { Row, SweepRecord } from '../storage/records.js';
import { type Condition, columnsIn, holds, parseConditions } from './filter.js';
import { Order } from './order.js';
import { chooseColumns } from './projection.js';

/** The most that one page may read: batch records, files, and rows in those files. */
export interface Budget {
  records: number;
  files: number;
  rows: number;
}

export const PAGE_BUDGET: Budget = { records: 4096, files: 256, rows: 200_000 };

/** A checked query on one sweep's rows. */
export class Selection {
  readonly store: Store;
  readonly sweep: SweepRecord;
  readonly conditions: Condition[];
  /** Undefined for index order. */
  readonly order: Order | undefined;
  readonly #names: string[];

  /** With `columns`, rows have just those, the index and the sorted one. The others are never decoded. */
  constructor(store: Store, sweep: SweepRecord, { where = [], sort, columns }: RowQuery = {}) {
    const all = rowColumns(sweep);
    this.store = store;
    this.sweep = sweep;
    const asked = chooseColumns(columns, all);
    this.conditions = parseConditions(where, all);
    const order = sort ? new Order(sort, all) : undefined;
    this.order = order?.isNatural ? undefined : order;
    this.#names = all.flatMap((column) =>
      asked.includes(column) || column === order?.column || column.name === 'index' ? column.name : [],
    );
  }

  /** How many files fit in a budget. */
  filesWithin({ files, rows }: Budget): number {
    return Math.max(1, Math.min(files, Math.floor(rows / this.sweep.batches.size)));
  }

  /** The indices of a file's rows that meet the conditions. Only the columns that they name are decoded. */
  async matchesIn(file: BatchFile): Promise<number[]> {
    const { start } = indicesIn(this.sweep, file.record.batch);
    let indices = Array.from({ length: file.length }, (_, offset) => start + offset);
    for (const condition of this.conditions) {
      if (indices.length === 0) break;
      const names = columnsIn(condition);
      const table = await file.read(names);
      indices = indices.filter((index) => names.some((name) => holds(condition, table[name][index - start])));
    }
    return indices;
  }

  async rowsIn(file: BatchFile, indices: number[]): Promise<Row[]> {
    if (indices.length === 0) return [];
    const { start } = indicesIn(this.sweep, file.record.batch);
    const names = this.#names;
    const table = await file.read(names);
    const cells = names.map((name) => table[name]);
    // Copies of one object share a shape, which keeps wide rows small and quick.
    const blank: Record<string, Cell> = Object.fromEntries(names.map((name) => [name, null]));
    return indices.map((index) => {
      const row = { ...blank };
      for (let at = 0; at < names.length; at++) row[names[at]] = cells[at][index - start];
      return row as Row;
    });
  }

  /** The rows with these indices, in the order given, whatever the conditions. Those not stored are left out. */
  async rowsAt(indices: number[]): Promise<Row[]> {
    const byBatch = groupBy(indices, (index) => batchOf(this.sweep, index));
    const addresses = [...byBatch.keys()].map((batch) => batchAddress(this.sweep, batch));
    const records = await Promise.all(addresses.map((address) => this.store.records.get<BatchRecord>(address)));
    const rows = new Map<number, Row>();
    const stored = records.filter((record) => record !== undefined);
    for await (const file of openBatches(this.store, stored)) {
      for (const row of await this.rowsIn(file, byBatch.get(file.record.batch) ?? [])) rows.set(row.index, row);
    }
    return indices.flatMap((index) => rows.get(index) ?? []);
  }
}
