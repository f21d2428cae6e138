import { finishSweep } from '../../../lib/runs/steps/finish.js';
import { listBatches } from '../../../lib/runs/steps/list-batches.js';
import { solveBatch } from '../../../lib/runs/steps/solve-batch.js';
import { StoreSweeps } from '../../../lib/runs/store-sweeps.js';
import { plant } from '../plants/plant.js';
import { memoryStore } from './memory-store.js';

/** The plant on a grid so small that it solves in microseconds. */
export const smallPlant = { ...plant, maxCustomers: 5, maxStock: 7 };

/** Twelve scenarios in four batches. */
export const smallSweep = {
  base: smallPlant,
  vary: { arrivalRate: [1, 2, 3], holdingCost: [1, 2, 4, 8] },
  batchSize: 3,
};

/** A table's text as a sweep. */
export function tableSweep(text, more = {}) {
  return { base: smallPlant, table: { fileName: 'items.csv', base64: Buffer.from(text).toString('base64') }, ...more };
}

export async function collect(pieces) {
  const all = [];
  for await (const piece of pieces) all.push(piece);
  return all.flat();
}

/** Sweeps whose runner does nothing by itself, so that a test takes each step, in any order. */
export function steppedSweeps({ store = memoryStore(), jobs, ...options } = {}) {
  const alive = new Map();
  const nameOf = (run) => `${run.id}/${run.attempt}`;
  const runner = {
    concurrency: 2,
    jobs,
    started: [],
    async start(run) {
      if (alive.has(nameOf(run))) return;
      alive.set(nameOf(run), true);
      runner.started.push(run);
    },
    stop: async (run) => void alive.set(nameOf(run), false),
    isAlive: async (run) => alive.get(nameOf(run)) === true,
  };
  const sweeps = new StoreSweeps({ store, runner, ...options });
  const plan = async (run) => {
    const { batchListKey } = await listBatches(store, run);
    return JSON.parse(Buffer.from(await store.files.get(batchListKey)).toString());
  };
  /** Carries the newest run through to its end. */
  const complete = async () => {
    const run = runner.started.at(-1);
    for (const batch of await plan(run)) await solveBatch(store, run, batch);
    return finishSweep(store, run);
  };
  return {
    store,
    runner,
    sweeps,
    plan,
    complete,
    /** Starts and plans a sweep, solves these batches, and returns the run. */
    async begin(spec = smallSweep, batches = []) {
      await sweeps.start(spec);
      const run = runner.started.at(-1);
      await plan(run);
      for (const batch of batches) await solveBatch(store, run, batch);
      return run;
    },
    async sweep(spec = smallSweep) {
      await sweeps.start(spec);
      return complete();
    },
    rows: (id, query) => collect(sweeps.rows(id, query)),
  };
}
