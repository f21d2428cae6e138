// Where each row needs work on several groups of items, a task is one batch × one group. Each leaves its sums in a
// file, and a task that then finds all the batch's files makes its rows. The last to write always finds them.

import type { Store } from '../../store/store.js';
import type { Case, Study } from '../../study/study.js';
import { jsonBytes, jsonIn } from '../../vocabulary/bytes/json.js';
import type { Workload } from '../../workloads/workload.js';
import { partKey } from '../storage/layout.js';
import { attachmentsOf, type StoredSweep } from '../storage/stored-sweep.js';

interface PartFile {
  sums: unknown[];
  computeSeconds: number;
}

export interface PartTask {
  sweep: StoredSweep;
  study: Study;
  batch: number;
  part: number;
  cases: Case[];
  isStopped(): Promise<boolean>;
}

/** Gives each case its `parts`, and returns the time that they took. Undefined while some are missing. */
export async function solvePart(
  store: Store,
  parts: NonNullable<Workload['parts']>,
  task: PartTask,
): Promise<number | undefined> {
  const { sweep, study, batch, part, cases } = task;
  const read = async (at: number): Promise<PartFile | undefined> =>
    jsonIn(await store.files.get(partKey(sweep.id, batch, at)));
  if (!(await read(part))) {
    const began = performance.now();
    const solve = await parts.solver(study, part, attachmentsOf(store, sweep.id));
    const sums: unknown[] = [];
    for (const item of cases) {
      if (await task.isStopped()) return undefined;
      sums.push(solve(item));
    }
    const file: PartFile = { sums, computeSeconds: (performance.now() - began) / 1000 };
    await store.files.put(partKey(sweep.id, batch, part), jsonBytes(file));
  }
  // The last part is the likeliest to be missing.
  const files: PartFile[] = [];
  for (let at = parts.count(study) - 1; at >= 0; at--) {
    const file = await read(at);
    if (!file) return undefined;
    files.unshift(file);
  }
  for (const [at, item] of cases.entries()) item.parts = files.map(({ sums }) => sums[at]);
  return files.reduce((sum, { computeSeconds }) => sum + computeSeconds, 0);
}

/** Once their batch counts. */
export async function dropParts(store: Store, { id, batches }: StoredSweep, batch: number): Promise<void> {
  for (let part = 0; part < (batches.parts ?? 0); part++) await store.files.delete(partKey(id, batch, part));
}
