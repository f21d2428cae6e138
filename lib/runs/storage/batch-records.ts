import type { RecordQuery, Store } from '../../store/store.js';
import { StoreError } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import {
  batchAddress,
  batchPartition,
  FORMAT_VERSION,
  groupOf,
  numbered,
  numberKey,
  partitionOf,
  type SweepShape,
} from './layout.js';
import type { SweepRecord } from './records.js';
import { checkFormat, damageWithin } from './stored-sweep.js';

/** A column's least and greatest value (null if it has none), and how many of its cells are empty. */
export type ColumnRange = [least: Cell, most: Cell, empty: number];

/** How many scenarios gave one kind of warning, and the first of them. */
export interface WarningCount {
  count: number;
  index: number;
  label?: string;
  message: string;
}

/** A batch is finished when this exists. It is written last, and once. */
export interface BatchRecord {
  formatVersion: number;
  solverVersion: string;
  sweep: string;
  batch: number;
  solved: number;
  failed: number;
  computeSeconds: number;
  /** Of the Parquet file. */
  bytes: number;
  crc32: number;
  /** A column of long text has none. */
  ranges: Record<string, ColumnRange>;
  /** By code. */
  warnings: Record<string, WarningCount>;
}

export interface Totals {
  finished: number;
  solved: number;
  failed: number;
  computeSeconds: number;
}

/** Exists for each group that has a finished batch. `totals` is added once all of its batches are. */
export interface GroupRecord {
  formatVersion: number;
  totals?: Totals;
}

/** Marks a batch as finished. Of two deliveries of one batch, the first one's record stays. */
export async function commitBatch(store: Store, sweep: SweepShape, record: BatchRecord): Promise<void> {
  const group = numbered(partitionOf('groups', sweep.id), groupOf(sweep, record.batch));
  if (!(await store.records.get(group))) {
    await store.records.create<GroupRecord>(group, { formatVersion: FORMAT_VERSION });
  }
  await store.records.create(batchAddress(sweep, record.batch), record);
}

/** Makes a finished batch missing again. */
export async function revokeBatch(store: Store, sweep: SweepShape, batch: number): Promise<void> {
  const group = numbered(partitionOf('groups', sweep.id), groupOf(sweep, batch));
  await store.records.delete(batchAddress(sweep, batch));
  await store.records.put<GroupRecord>(group, { formatVersion: FORMAT_VERSION });
}

/** A query for a sweep's numbered records, from one number on. */
export function recordsFrom(id: string, from: number): RecordQuery {
  return { after: from > 0 ? numberKey(from - 1) : undefined, onDamaged: (_, error) => damageWithin(id)(error) };
}

/** The finished batches of one group, in order, from the batch `from` on. */
export async function* batchesOfGroup(store: Store, id: string, group: number, from = 0): AsyncIterable<BatchRecord> {
  const query = recordsFrom(id, from);
  for await (const { value } of store.records.query<BatchRecord>(batchPartition(id, group), query)) {
    checkFormat(id, value);
    yield value;
  }
}

/** A sweep's finished batches, in order, from the batch `from` on. */
export async function* finishedBatches(store: Store, sweep: SweepShape, from = 0): AsyncIterable<BatchRecord> {
  const query = recordsFrom(sweep.id, groupOf(sweep, from));
  for await (const { key } of store.records.query(partitionOf('groups', sweep.id), query)) {
    yield* batchesOfGroup(store, sweep.id, Number(key), from);
  }
}

/** The same, for readers: a sweep that has succeeded must have every batch, so a gap is an error and not fewer rows. */
export async function* readableBatches(store: Store, sweep: SweepRecord, from = 0): AsyncIterable<BatchRecord> {
  const mustBeWhole = sweep.status === 'succeeded';
  let next = from;
  for await (const record of finishedBatches(store, sweep, from)) {
    if (mustBeWhole && record.batch > next) break;
    next++;
    yield record;
  }
  if (!mustBeWhole || next >= sweep.batches.total) return;
  const fix = `Run "stockrate resume ${sweep.id}" to solve it again.`;
  throw new StoreError(`The record of batch ${next} of sweep ${sweep.id} is missing. ${fix}`, {
    code: 'damaged-record',
  });
}
