import { LARGEST_UNFITTED_BYTES } from '../../lib/demand/limits.js';
import type { FittedLog } from '../../lib/forecast/fitted-log.js';
import { api } from '../api.js';
import { runTask, sendWithinLimit } from './tasks.js';

/** Stores an export as a schedule's input: a small one as it is, and a large one as it was fitted. */
export async function storeLog(name: string, file: File, log: FittedLog): Promise<void> {
  if (file.size <= LARGEST_UNFITTED_BYTES) await api.inputs.put(name, new Uint8Array(await file.arrayBuffer()));
  else await sendWithinLimit(async (maxBytes) => api.inputs.put(name, await runTask({ kind: 'pack', log, maxBytes })));
}
