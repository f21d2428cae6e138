import type { Store } from '../../../store/store.js';
import {
  batchPartition,
  groupOf,
  partitionOf,
  resultsFolder,
  SUMMARY_PARTITIONS,
  type SweepShape,
  summaryAddress,
  sweepFolder,
} from '../layout.js';
import { findSweep, type StoredSweep } from '../stored-sweep.js';

/** As much as one request deletes in a few seconds on AWS. */
const QUICK = { batches: 2000, summaries: 10_000 };

export type Purgeable = SweepShape & Pick<StoredSweep, 'summarised'>;

export function isLarge({ batches, counts, summarised }: Purgeable): boolean {
  return batches.total > QUICK.batches || (summarised && counts.total > QUICK.summaries);
}

/** Deletes a sweep's files, and every record of it but its own. It is safe to repeat. */
export async function purgeSweep({ files, records }: Store, sweep: Purgeable): Promise<void> {
  for (const partitions of partitionsOf(sweep)) await sideBySide(partitions.map((name) => records.deleteAll(name)));
  for (const folder of foldersOf(sweep)) await files.deleteAll(folder);
}

/** The same, a page at a time, going on from the `done` of an earlier step. */
export async function* purgeInSteps(
  { files, records }: Store,
  sweep: Purgeable,
  from: number,
): AsyncIterable<{ done: number; total: number }> {
  const stages = [
    ...partitionsOf(sweep).map((names) => ({ part: records, names })),
    ...foldersOf(sweep).map((folder) => ({ part: files, names: [folder] })),
  ];
  for (let done = from; done < stages.length; ) {
    const { part, names } = stages[done];
    const counts = await sideBySide(names.map((name) => part.deleteSome?.(name) ?? part.deleteAll(name).then(() => 0)));
    stages[done].names = names.filter((_, at) => counts[at] > 0);
    if (stages[done].names.length === 0) done++;
    yield { done, total: stages.length };
  }
}

/** In sets that are emptied side by side, since each partition has its own limit on writes. */
function partitionsOf(sweep: Purgeable): string[][] {
  const { id, summarised, batches } = sweep;
  const groups = groupOf(sweep, batches.total - 1) + 1;
  const all = [
    ...Array.from({ length: summarised ? SUMMARY_PARTITIONS : 0 }, (_, index) => summaryAddress(id, index).partition),
    ...Array.from({ length: groups }, (_, group) => batchPartition(id, group)),
    ...(['groups', 'failures', 'damage', 'leases', 'jobs'] as const).map((kind) => partitionOf(kind, id)),
  ];
  const sets = Math.ceil(all.length / SUMMARY_PARTITIONS);
  return Array.from({ length: sets }, () => all.splice(0, SUMMARY_PARTITIONS));
}

function foldersOf({ id }: Purgeable): string[] {
  return [resultsFolder(id), sweepFolder(id)];
}

/** On a failure the others settle first: a frozen function would otherwise send their requests much later. */
async function sideBySide<T>(deletions: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(deletions);
  return Promise.all(deletions);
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
    // A large sweep's deletion looks once more after the record has gone, so until then it can be left to that.
    if (!now || !isLarge(sweep)) await purgeSweep(store, sweep);
    return undefined;
  }
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}
