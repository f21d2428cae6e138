import type { Store } from '../../store/store.js';
import {
  batchPartition,
  groupOf,
  partitionOf,
  resultsFolder,
  SUMMARY_PARTITIONS,
  summaryAddress,
  sweepFolder,
} from './layout.js';
import { findSweep, type StoredSweep } from './stored-sweep.js';

/** Deletes a sweep's files, and every record of it but its own. It is safe to repeat. */
export async function purgeSweep(store: Store, sweep: StoredSweep): Promise<void> {
  const { id, summarised, batches } = sweep;
  const groups = groupOf(sweep, batches.total - 1) + 1;
  const partitions = [
    ...Array.from({ length: summarised ? SUMMARY_PARTITIONS : 0 }, (_, index) => summaryAddress(id, index).partition),
    ...Array.from({ length: groups }, (_, group) => batchPartition(id, group)),
    ...(['groups', 'failures', 'damage', 'leases'] as const).map((kind) => partitionOf(kind, id)),
  ];
  // Each partition has its own limit on writes, so they are emptied side by side.
  while (partitions.length > 0) {
    const deletions = partitions.splice(0, SUMMARY_PARTITIONS).map((partition) => store.records.deleteAll(partition));
    for (const outcome of await Promise.allSettled(deletions)) if (outcome.status === 'rejected') throw outcome.reason;
  }
  await store.files.deleteAll(resultsFolder(id));
  await store.files.deleteAll(sweepFolder(id));
}

/**
 * Runs a step's work on a sweep that may be deleted meanwhile. In that case whatever the step wrote is deleted too,
 * whatever it failed to read is no fault, and the result is undefined.
 */
export async function unlessDeleted<T>(
  store: Store,
  sweep: StoredSweep,
  work: () => Promise<T>,
): Promise<T | undefined> {
  const [outcome] = await Promise.allSettled([work()]);
  const now = await findSweep(store, sweep.id);
  if (!now || now.deleting) {
    await purgeSweep(store, sweep);
    return undefined;
  }
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}
