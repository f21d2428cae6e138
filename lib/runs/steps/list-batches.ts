import type { Store } from '../../store/store.js';
import { jsonBytes } from '../../vocabulary/bytes/json.js';
import { workloadOf } from '../../workloads/workloads.js';
import type { WorkOptions } from '../jobs/work.js';
import type { Run } from '../service.js';
import { batchListKey, batchOfTask, partitionOf, taskCount } from '../storage/layout.js';
import { attachmentsOf, changeIfCurrent, isCurrent, loadStudy, putAttachments } from '../storage/stored-sweep.js';
import { unlessDeleted } from '../storage/upkeep/purge.js';
import { audit } from './audit.js';

/** A list for runs that have nothing to do. It belongs to no sweep, so writing it leaves nothing of a deleted one. */
const NO_BATCHES_KEY = batchListKey('none', 0);

/**
 * The first step: marks the sweep as running, works out what needs all its rows, and writes a JSON array of the
 * numbers of the tasks still missing.
 */
export async function listBatches(
  store: Store,
  run: Run,
  { millisecondsLeft }: Pick<WorkOptions, 'millisecondsLeft'> = {},
): Promise<{ batchListKey: string; batches: number }> {
  const write = async (key: string, batches: number[]): Promise<{ batchListKey: string; batches: number }> => {
    await store.files.put(key, jsonBytes(batches));
    return { batchListKey: key, batches: batches.length };
  };
  const sweep = await changeIfCurrent(store, run, () => ({ status: 'running' }));
  if (!sweep || !isCurrent(sweep, run)) return write(NO_BATCHES_KEY, []);
  const list = await unlessDeleted(store, sweep, async () => {
    const finished = await audit(store, sweep, {
      step: 'first',
      millisecondsLeft,
      initial: () => new Uint8Array(sweep.batches.total),
      add(marks, { batch }) {
        marks[batch] = 1;
      },
    });
    await store.records.deleteAll(partitionOf('failures', run.id));
    const missing = [...new Array(taskCount(sweep)).keys()].filter((task) => !finished[batchOfTask(sweep, task)]);
    const study = await loadStudy(store, run.id);
    const more = await (await workloadOf(study)).precompute?.(study, attachmentsOf(store, run.id));
    if (more) await putAttachments(store, run.id, more);
    return write(batchListKey(run.id, run.attempt), missing);
  });
  return list ?? write(NO_BATCHES_KEY, []);
}
