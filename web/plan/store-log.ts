import type { WaitOptions } from '../../lib/runs/jobs/job.js';
import { readingFor } from '../../lib/schedule/inputs/demand.js';
import type { PutOptions, PutResult } from '../../lib/schedule/inputs/service.js';
import { locating } from '../../lib/vocabulary/errors.js';
import { api } from '../api.js';
import { runTask } from './tasks.js';

/** Reads an export in the browser, as its schedule does, and adds its demand to a stored history. */
export async function storeLog(name: string, file: File, put: PutOptions, wait: WaitOptions): Promise<PutResult> {
  const options = await readingFor(await api.inputs.details(name), put, api.inputs);
  const { history } = await runTask({ kind: 'fit', file, options }, wait);
  return locating(file.name, () => api.inputs.put(name, history, put));
}
