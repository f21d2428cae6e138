import { api } from '../api.js';
import { type FittedLog, runTask, sendWithinLimit } from './tasks.js';

/** Stores an export's demand history as a schedule's input. */
export async function storeLog(name: string, log: FittedLog): Promise<void> {
  await sendWithinLimit(async (maxBytes) => api.inputs.put(name, await runTask({ kind: 'pack', log, maxBytes })));
}
