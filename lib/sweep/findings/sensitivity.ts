import type { Sensitivity } from '../../analysis/sensitivity/types.js';
import type { Store } from '../../store/store.js';
import { sweepFolder } from '../storage/layout.js';
import { readSweep, scanColumns } from '../storage/read-rows.js';
import { FORMAT_VERSION } from '../storage/records.js';
import { ignoreStoreError } from '../storage/stored-sweep.js';
import { analyse } from './sensitivity/analyse.js';
import { observedColumns } from './sensitivity/observations.js';

/**
 * Which inputs matter in a sweep, by the method that its design calls for. `id` is a whole ID. A sweep that has
 * succeeded can no longer change, so its analysis is kept; any other is analysed as far as it has got.
 */
export async function sensitivityOf(store: Store, id: string): Promise<Sensitivity> {
  const { record, study } = await readSweep(store, id);
  const key = `${sweepFolder(id)}sensitivity.json`;
  const isFinal = record.status === 'succeeded';
  const kept = isFinal ? readKept(await store.files.get(key)) : undefined;
  if (kept) return kept;
  const sensitivity = await analyse(record, study, scanColumns(store, id, observedColumns(study)));
  if (isFinal && sensitivity.counts.missing === 0) {
    await store.files.put(key, new TextEncoder().encode(JSON.stringify(sensitivity))).catch(ignoreStoreError);
  }
  return sensitivity;
}

/** A copy that is absent, damaged or of another format is worked out again. */
function readKept(bytes: Uint8Array | undefined): Sensitivity | undefined {
  try {
    const kept: Sensitivity = JSON.parse(new TextDecoder().decode(bytes));
    return kept.formatVersion === FORMAT_VERSION ? kept : undefined;
  } catch {
    return undefined;
  }
}
