import type { RecordAddress, Store } from '../../../store/store.js';
import { isDamaged, unlessDamaged } from '../../../store/unreadable.js';
import { idIn } from '../ids.js';
import { FORMAT_VERSION, PARTITION_PREFIXES, requestAddress, sweepAddress } from '../layout.js';
import { findSweep, type StoredSweep } from '../stored-sweep.js';

/**
 * Removes those of a sweep's records that are damaged, apart from its own. Each can be made again: a batch without a
 * record is solved again by a resume.
 */
export async function dropDamagedRecords(store: Store, id: string): Promise<void> {
  for (const partition of await partitionsOf(store, id)) {
    for (const key of (await store.records.inventory?.keys(partition)) ?? []) {
      await readOrDrop(store, { partition, key });
    }
  }
}

/**
 * Makes a damaged sweep fit to be deleted like any other. Where its own record is damaged or lost, a stand-in takes its
 * place, and what only that record could have found is removed here.
 */
export async function prepareDeletion(store: Store, id: string): Promise<void> {
  const { records } = store;
  if (!records.inventory) return;
  await dropDamagedRecords(store, id);
  const sweep = await findSweep(store, id).catch(unlessDamaged);
  if (sweep?.request) await readOrDrop(store, requestAddress(sweep.request));
  if (sweep) return;
  // The damaged record goes on marking the sweep until the stand-in does, so this too can be cut short and repeated.
  for (const partition of await partitionsOf(store, id)) await records.deleteAll(partition);
  for (const key of await records.inventory.keys(PARTITION_PREFIXES.requests)) {
    const claim = await records.get<{ sweep?: { id: string } }>(requestAddress(key)).catch(unlessDamaged);
    if (claim?.sweep?.id === id) await records.delete(requestAddress(key));
  }
  for (const key of await records.inventory.keys(PARTITION_PREFIXES.timeline)) {
    if (idIn(key) === id) await records.delete({ partition: PARTITION_PREFIXES.timeline, key });
  }
  await records.put(sweepAddress(id), standIn(id));
}

/** The partitions that hold one sweep's records only. */
async function partitionsOf({ records }: Store, id: string): Promise<string[]> {
  const prefixes: string[] = Object.values(PARTITION_PREFIXES);
  return ((await records.inventory?.partitions()) ?? []).filter((partition) => {
    const [kind, owner] = partition.split('/');
    return owner === id && prefixes.includes(`${kind}/`);
  });
}

function readOrDrop({ records }: Store, address: RecordAddress): Promise<unknown> {
  return records.get(address).catch((error) => {
    if (!isDamaged(error)) throw error;
    return records.delete(address);
  });
}

function standIn(id: string): StoredSweep {
  const now = new Date().toISOString();
  return {
    formatVersion: FORMAT_VERSION,
    solverVersion: '',
    id,
    name: 'damaged',
    design: 'grid',
    status: 'cancelled',
    error: 'Its record was damaged, and it is being deleted.',
    counts: { total: 1, solved: 0, failed: 0 },
    batches: { size: 1, total: 1, finished: 0 },
    columns: [],
    regret: false,
    createdAt: now,
    computeSeconds: 0,
    warnings: [],
    attempt: 0,
    attemptedAt: now,
    summarised: false,
  };
}
