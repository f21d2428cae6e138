import type { Store } from '../../store/store.js';
import type { Run } from '../service.js';
import {
  batchAddress,
  batchOfTask,
  FORMAT_VERSION,
  numbered,
  partitionOf,
  type SweepShape,
} from '../storage/layout.js';
import { findSweep, isCurrent } from '../storage/stored-sweep.js';
import { unlessDeleted } from '../storage/upkeep/purge.js';

const LONGEST_REASON = 1000;

interface BatchFailure {
  formatVersion: number;
  batch: number;
  reason: string;
}

/** Notes why a batch failed for good, for the last step to report. The batch stays missing, so a resume runs it. */
export async function recordBatchFailure(store: Store, run: Run, task: number, reason: string): Promise<void> {
  const sweep = await findSweep(store, run.id);
  if (!sweep || !isCurrent(sweep, run)) return;
  const batch = batchOfTask(sweep, task);
  const failure: BatchFailure = { formatVersion: FORMAT_VERSION, batch, reason: reason.slice(0, LONGEST_REASON) };
  await unlessDeleted(store, sweep, () => store.records.put(numbered(partitionOf('failures', run.id), batch), failure));
}

/** The first failure of a batch that is still missing, as a sentence. */
export async function firstFailure(store: Store, sweep: SweepShape): Promise<string | undefined> {
  for await (const { value } of store.records.query<BatchFailure>(partitionOf('failures', sweep.id))) {
    if (!(await store.records.get(batchAddress(sweep, value.batch)))) {
      return `Batch ${value.batch} failed: ${value.reason}`;
    }
  }
  return undefined;
}
