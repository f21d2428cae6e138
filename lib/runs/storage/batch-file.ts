import { crc32 } from 'node:zlib';
import type { Store } from '../../store/store.js';
import { StoreError } from '../../vocabulary/errors.js';
import type { BatchRecord } from './batch-records.js';
import { batchKey, FORMAT_VERSION, numbered, partitionOf } from './layout.js';
import { openParquet, type Table } from './parquet.js';
import { ignoreStoreError } from './stored-sweep.js';

/** Enough to hide the latency of S3, and little enough to keep memory flat. */
const FILES_AHEAD = 6;

/** A finished batch's file, checked against its record. */
export interface BatchFile {
  record: BatchRecord;
  length: number;
  /** A table with at least these columns. */
  read(names: string[]): Promise<Table>;
}

export function isIntact(bytes: Uint8Array | undefined, record: BatchRecord): boolean {
  return bytes?.length === record.bytes && crc32(bytes) === record.crc32;
}

export async function openBatch(store: Store, record: BatchRecord): Promise<BatchFile> {
  const { sweep, batch } = record;
  const key = batchKey(sweep, batch);
  const bytes = await store.files.get(key);
  if (!bytes || !isIntact(bytes, record)) {
    // The note tells `resume`, which would otherwise have to read every file to find this one.
    const note = numbered(partitionOf('damage', sweep), batch);
    if (bytes) await store.records.put(note, { formatVersion: FORMAT_VERSION }).catch(ignoreStoreError);
    const fault = !bytes ? 'missing' : bytes.length < record.bytes ? 'truncated' : 'damaged';
    throw new StoreError(`${key} in the store is ${fault}. Run "stockrate resume ${sweep}" to solve it again.`, {
      code: 'damaged-file',
    });
  }
  return { record, length: record.solved + record.failed, read: await openParquet(bytes) };
}

/** Opens batches in order, fetching the next few while each is being used. */
export async function* openBatches(
  store: Store,
  records: AsyncIterable<BatchRecord> | Iterable<BatchRecord>,
): AsyncIterable<BatchFile> {
  const ahead: Promise<BatchFile>[] = [];
  let used = 0;
  try {
    for await (const record of records) {
      const file = openBatch(store, record);
      // It is awaited in its turn, or not at all if the reader stops first.
      file.catch(() => {});
      ahead.push(file);
      // Most pages need one file, so the lead builds up only as files are used.
      if (ahead.length > Math.min(used / 2, FILES_AHEAD)) {
        used++;
        yield* ahead.splice(0, 1);
      }
    }
    yield* ahead;
  } finally {
    await Promise.allSettled(ahead);
  }
}
