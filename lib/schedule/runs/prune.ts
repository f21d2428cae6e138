import type { Store } from '../../store/store.js';
import { folderOf, partitionsOf, requestKey } from '../layout.js';
import type { ScheduleRun } from '../records.js';

/** A long history that is given a limit shrinks over several runs, so that no request takes long. */
export const MOST_PRUNED_AT_ONCE = 100;

type Pruned = ScheduleRun & { request?: string };

/**
 * Deletes the runs before the newest `keep`, with their lists of changes. Their sweeps stay. So does a run that is still
 * running, and the last one that succeeded, which the next is compared with.
 */
export async function pruneRuns({ records, files }: Store, schedule: string, keep: number): Promise<void> {
  const { runs, solves, requests } = partitionsOf(schedule);
  const old: Pruned[] = [];
  let [seen, hasBaseline] = [0, false];
  for await (const { value } of records.query<Pruned>(runs, { descending: true, onDamaged: () => {} })) {
    const isNeeded = value.status === 'running' || (value.status === 'succeeded' && !hasBaseline);
    if (isNeeded) hasBaseline = value.status === 'succeeded';
    if (++seen > keep && !isNeeded && old.push(value) === MOST_PRUNED_AT_ONCE) break;
  }
  for (const { id: key, tick, request = requestKey({ tick }) } of old) {
    if (request) await records.delete({ partition: requests, key: request });
    await files.deleteAll(`${folderOf(schedule)}${key}/`);
    await records.delete({ partition: solves, key });
    await records.delete({ partition: runs, key });
  }
}
