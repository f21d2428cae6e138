import type { Store } from '../../store/store.js';
import { ensureJob, waitFor } from '../jobs/claims.js';
import type { JobRunner, WaitOptions } from '../jobs/job.js';
import type { JobAction } from '../jobs/step.js';
import { Work } from '../jobs/work.js';
import { DELETION_JOB, jobAddress, sweepAddress, timelineAddress } from '../storage/layout.js';
import { tallyOf } from '../storage/progress.js';
import { findSweep, ignoreStoreError, type StoredSweep } from '../storage/stored-sweep.js';
import { isLarge, purgeInSteps, purgeSweep } from '../storage/upkeep/purge.js';

/** Removes a sweep that is marked as `deleting`: a small one at once, and a large one by a job that outlasts the caller. */
export async function removeSweep(
  store: Store,
  jobs: JobRunner | undefined,
  sweep: StoredSweep,
  options?: WaitOptions,
): Promise<void> {
  const { id, createdAt, summarised, batches, counts } = sweep;
  const parameters = { id, createdAt, summarised, batches, counts };
  const request = { kind: DELETION_JOB, id, key: id, basis: createdAt, parameters };
  const needsJob =
    isLarge(sweep) && ((await store.records.get(jobAddress(request))) || (await holdsMuch(store, sweep)));
  if (!jobs || !needsJob) {
    await purgeSweep(store, sweep);
    return removeRecords(store, sweep);
  }
  await waitFor(
    async (retry) =>
      (await findSweep(store, id)) ? { progress: await ensureJob(store, jobs, request, retry) } : { answer: undefined },
    options,
  );
}

/** The job. Its progress is all the checkpoint that it needs, since what is gone stays gone. */
export const deleteInSteps: JobAction = async (store, job, options) => {
  const sweep = job.parameters as StoredSweep;
  await new Work(undefined, options).stage(
    'deleting',
    () => null,
    () => purgeInSteps(store, sweep, job.done),
  );
  await removeRecords(store, sweep);
};

/** The sweep's own record goes last, so that a deletion which was cut short can be repeated. */
async function removeRecords(store: Store, sweep: StoredSweep): Promise<void> {
  await store.records.delete(sweepAddress(sweep.id));
  await store.records.delete(timelineAddress(sweep));
  // While a large sweep's record stood, steps that were under way left their late writes to its deletion.
  if (isLarge(sweep)) await purgeSweep(store, sweep);
}

/** A damaged record must not stand in the way of deleting it. */
async function holdsMuch(store: Store, sweep: StoredSweep): Promise<boolean> {
  const tally = await tallyOf(store, sweep).catch(ignoreStoreError);
  if (!tally) return true;
  const { finished, solved, failed } = tally.totals;
  return isLarge({
    ...sweep,
    batches: { ...sweep.batches, total: finished },
    counts: { ...sweep.counts, total: solved + failed },
  });
}
