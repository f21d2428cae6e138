import type { Store } from '../../store/store.js';
import { isUnreadable } from '../../store/unreadable.js';
import { FORMAT_VERSION, PARTITION_PREFIXES, timelineAddress } from './layout.js';
import type { SweepRecord } from './records.js';
import { findSweep, ignoreStoreError } from './stored-sweep.js';

/** Points from the timeline to a sweep. Its key holds the ID too, so a damaged one does no harm. */
export interface TimelineEntry {
  formatVersion: number;
  id: string;
}

export function addToTimeline(store: Store, sweep: Pick<SweepRecord, 'id' | 'createdAt'>): Promise<void> {
  return store.records.put<TimelineEntry>(timelineAddress(sweep), { formatVersion: FORMAT_VERSION, id: sweep.id });
}

/** The IDs on the timeline, newest first, each with its key there. An ID's sweep may have been deleted. */
export async function* newestIds(store: Store, after?: string): AsyncIterable<{ key: string; id: string }> {
  if (store.records.inventory) {
    const keys = (await mendedKeys(store)).filter((key) => after === undefined || key < after);
    for (const key of keys.sort().reverse()) yield { key, id: idIn(key) };
    return;
  }
  for await (const { key } of store.records.query(PARTITION_PREFIXES.timeline, { after, descending: true })) {
    yield { key, id: idIn(key) };
  }
}

export function idIn(timelineKey: string): string {
  return timelineKey.slice(timelineKey.indexOf('-') + 1);
}

/** The timeline's keys, after writing again those that were lost. A sweep whose time cannot be read counts as oldest. */
async function mendedKeys(store: Store): Promise<string[]> {
  // A new sweep is put on the timeline before it gets its record, so in this order it is never taken for a lost one.
  const ids = (await store.records.inventory?.keys(PARTITION_PREFIXES.sweeps)) ?? [];
  const keys = (await store.records.inventory?.keys(PARTITION_PREFIXES.timeline)) ?? [];
  const listed = new Set(keys.map(idIn));
  for (const id of ids.filter((id) => !listed.has(id))) {
    const sweep = await findSweep(store, id).catch((error) => {
      if (!isUnreadable(error)) throw error;
      keys.push(`0-${id}`);
    });
    if (!sweep) continue;
    keys.push(timelineAddress(sweep).key);
    await addToTimeline(store, sweep).catch(ignoreStoreError);
  }
  return keys;
}
