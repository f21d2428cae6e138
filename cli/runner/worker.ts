import { parentPort, workerData } from 'node:worker_threads';
import { solveBatch } from '../../lib/runs/steps/solve-batch.js';
import { DirectoryStore } from '../../lib/store/directory.js';
import { StockrateError } from '../../lib/vocabulary/errors.js';
import { workloadOf } from '../../lib/workloads/workloads.js';
import type { BatchReply, Task, WorkerData } from './worker-pool.js';

const { storePath, expects }: WorkerData = workerData;
const store = new DirectoryStore(storePath);
if (expects) void workloadOf(expects);

async function carryOut(task: Task): Promise<BatchReply> {
  try {
    if ('batch' in task) return { outcome: await solveBatch(store, task.run, task.batch) };
    const [{ stepJob }, { JOB_ACTIONS }] = await Promise.all([
      import('../../lib/runs/jobs/step.js'),
      import('../../lib/api/jobs.js'),
    ]);
    return { outcome: await stepJob(store, JOB_ACTIONS, task.job) };
  } catch (error) {
    const code = error instanceof StockrateError ? error.code : 'worker-failed';
    return { failure: { code, message: error instanceof Error ? error.message : String(error) } };
  }
}

parentPort?.on('message', async (task: Task) => parentPort?.postMessage(await carryOut(task)));
