import { createServices } from '../../../lib/api/services.js';
import { finishSweep } from '../../../lib/runs/steps/finish.js';
import { listBatches } from '../../../lib/runs/steps/list-batches.js';
import { solveBatch } from '../../../lib/runs/steps/solve-batch.js';
import { DirectoryStore } from '../../../lib/store/directory.js';
import { scratchFolder } from '../commands/command.js';

/**
 * Real services on a fresh directory, whose sweeps wait in `pending` until `work()` carries them out on this thread.
 * Emptying `pending` is the death of the process that ran them.
 */
export function steppedServices({ jobs, ...options } = {}) {
  const folder = scratchFolder();
  const store = options.store ?? new DirectoryStore(folder);
  const pending = new Map();
  const runner = {
    concurrency: 1,
    jobs,
    start: async (run) => void pending.set(run.id, run),
    stop: async (run) => void pending.delete(run.id),
    isAlive: async (run) => pending.has(run.id),
  };
  const events = [];
  const services = createServices({ store, runner, publish: async (event) => void events.push(event), ...options });
  async function work({ report = true } = {}) {
    const finished = [];
    for (const run of pending.values()) {
      const { batchListKey } = await listBatches(store, run);
      const batches = JSON.parse(new TextDecoder().decode(await store.files.get(batchListKey)));
      for (const batch of batches) await solveBatch(store, run, batch);
      finished.push(await finishSweep(store, run));
      pending.delete(run.id);
      if (report) await services.schedules.sweepFinished(finished.at(-1));
    }
    return finished;
  }
  return { ...services, services, store, folder, pending, events, work };
}

export function bytesOf(text) {
  return new TextEncoder().encode(text);
}
