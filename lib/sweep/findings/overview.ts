import type { Store } from '../../store/store.js';
import { sweepFolder } from '../storage/layout.js';
import { readSweep, scanColumns } from '../storage/read-rows.js';
import { FORMAT_VERSION } from '../storage/records.js';
import { ignoreStoreError } from '../storage/stored-sweep.js';
import { emptyOverviewSums, overviewColumns, summariser } from './overview/summarise.js';
import type { Overview } from './overview/types.js';

/** The data for a sweep's pictures, from the rows that it has so far. It is cached once the sweep has succeeded. */
export async function overviewOf(store: Store, id: string): Promise<Overview> {
  const { record, study } = await readSweep(store, id);
  const key = `${sweepFolder(id)}overview.json`;
  const cached = record.status === 'succeeded' ? readCache(await store.files.get(key)) : undefined;
  if (cached) return cached;
  const tally = summariser(study, emptyOverviewSums(study), record.counts.solved + record.counts.failed);
  for await (const block of scanColumns(store, id, overviewColumns(study))) tally.add(block);
  const overview = tally.result(id);
  if (overview.counts.solved + overview.counts.failed === study.total) {
    await store.files.put(key, new TextEncoder().encode(JSON.stringify(overview))).catch(ignoreStoreError);
  }
  return overview;
}

/** A cache that is damaged, or is in another format, is simply made again. */
function readCache(bytes: Uint8Array | undefined): Overview | undefined {
  try {
    const overview: Overview | undefined = bytes && JSON.parse(new TextDecoder().decode(bytes));
    return overview?.formatVersion === FORMAT_VERSION ? overview : undefined;
  } catch {
    return undefined;
  }
}
