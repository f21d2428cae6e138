import type { Store } from '../../store/store.js';
import { Work, type WorkOptions } from '../jobs/work.js';
import type { Run } from '../service.js';
import { isIntact } from '../storage/batch-file.js';
import { type BatchRecord, finishedBatches, revokeBatch } from '../storage/batch-records.js';
import { batchKey, numbered, partitionOf, resultsFolder, type SweepShape, workFolder } from '../storage/layout.js';

/** Beyond this many batches, listing their files takes too long for one request to the API. */
const MOST_LISTED_AT_ONCE = 10_000;

export interface AuditOptions<Tally> extends Pick<WorkOptions, 'millisecondsLeft'> {
  /** Keeps the checkpoints of the first and the last step apart. */
  step: 'first' | 'last';
  initial(): Tally;
  /** Hears of each finished batch whose file is whole, in order. It changes the tally in place. */
  add(tally: Tally, record: BatchRecord): void;
}

/**
 * Goes through a sweep's finished batches. One whose file is lost or damaged becomes missing again. Where the time runs
 * out it throws a `OutOfTimeError`, and the next call goes on from there.
 */
export async function audit<Tally>(
  store: Store,
  sweep: SweepShape & Run,
  { step, initial, add, millisecondsLeft }: AuditOptions<Tally>,
): Promise<Tally> {
  const place = {
    files: store.files,
    folder: workFolder(sweep.id, `audit-${step}`),
    stamp: `attempt ${sweep.attempt}`,
  };
  const work = millisecondsLeft ? await Work.open(place, { millisecondsLeft }) : new Work();
  const sizes = await fileSizes(store, sweep, work);
  const { tally } = await work.stage(
    'checking the batches',
    () => ({ tally: initial(), next: 0 }),
    async function* (state) {
      for await (const record of finishedBatches(store, sweep, state.next)) {
        if (await isWhole(store, record, sizes)) add(state.tally, record);
        else {
          await revokeBatch(store, sweep, record.batch);
          await store.records.delete(numbered(partitionOf('damage', sweep.id), record.batch));
        }
        state.next = record.batch + 1;
        yield { done: state.next, total: sweep.batches.total };
      }
    },
  );
  await work.discard();
  return tally;
}

/** Whether a sweep that has succeeded is known to have every one of its files still. */
export async function isKnownWhole(store: Store, sweep: SweepShape): Promise<boolean> {
  if (sweep.batches.total > MOST_LISTED_AT_ONCE) return false;
  const sizes = await fileSizes(store, sweep, new Work());
  let whole = 0;
  for await (const record of finishedBatches(store, sweep)) whole += Number(await isWhole(store, record, sizes));
  return whole === sweep.batches.total;
}

/** By batch; 0 for a file that is absent, or that a reader has reported. */
async function fileSizes(store: Store, { id, batches }: SweepShape, work: Work): Promise<Uint32Array> {
  const { sizes } = await work.stage(
    'listing the files',
    () => ({ sizes: new Uint32Array(batches.total), after: '' }),
    async function* (state) {
      for await (const { key, size } of store.files.list(resultsFolder(id), state.after || undefined)) {
        if (key <= state.after) continue;
        const batch = Number(/(\d+)\.parquet$/.exec(key)?.[1]);
        state.after = key;
        if (key !== batchKey(id, batch)) continue;
        state.sizes[batch] = size;
        yield { done: batch, total: batches.total };
      }
      for await (const { key } of store.records.query(partitionOf('damage', id))) state.sizes[Number(key)] = 0;
    },
  );
  return sizes;
}

/** Only a file of the wrong size, or a reported one, is read. */
async function isWhole(store: Store, record: BatchRecord, sizes: Uint32Array): Promise<boolean> {
  if (sizes[record.batch] === record.bytes) return true;
  return isIntact(await store.files.get(batchKey(record.sweep, record.batch)), record);
}
