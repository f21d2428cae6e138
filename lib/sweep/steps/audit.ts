import type { Store } from '../../store/store.js';
import { isIntact } from '../storage/batch-file.js';
import { type BatchRecord, finishedBatches, revokeBatch } from '../storage/batch-records.js';
import { batchKey, numbered, partitionOf, resultsFolder, type SweepShape } from '../storage/layout.js';

/** Beyond this many batches, listing their files takes too long for one request to the API. */
const MOST_LISTED_AT_ONCE = 10_000;

/** Each finished batch, and whether its file is whole. Only a file of the wrong size, or a reported one, is read. */
async function* inspect(store: Store, sweep: SweepShape): AsyncIterable<{ record: BatchRecord; intact: boolean }> {
  const sizes = new Map<string, number>();
  for await (const { key, size } of store.files.list(resultsFolder(sweep.id))) sizes.set(key, size);
  for await (const { key } of store.records.query(partitionOf('damage', sweep.id))) {
    sizes.delete(batchKey(sweep.id, Number(key)));
  }
  for await (const record of finishedBatches(store, sweep)) {
    const key = batchKey(sweep.id, record.batch);
    yield { record, intact: sizes.get(key) === record.bytes || isIntact(await store.files.get(key), record) };
  }
}

/** The finished batches, in order. One whose file is lost or damaged becomes missing again. */
export async function* auditedBatches(store: Store, sweep: SweepShape): AsyncIterable<BatchRecord> {
  for await (const { record, intact } of inspect(store, sweep)) {
    if (intact) yield record;
    else {
      await revokeBatch(store, sweep, record.batch);
      await store.records.delete(numbered(partitionOf('damage', sweep.id), record.batch));
    }
  }
}

/** Whether a sweep that has succeeded is known to have every one of its files still. */
export async function isKnownWhole(store: Store, sweep: SweepShape): Promise<boolean> {
  if (sweep.batches.total > MOST_LISTED_AT_ONCE) return false;
  let whole = 0;
  for await (const { intact } of inspect(store, sweep)) whole += Number(intact);
  return whole === sweep.batches.total;
}
