import { parentPort, workerData } from 'node:worker_threads';
import { StockrateError } from '../../lib/model/errors.js';
import { DirectoryStore } from '../../lib/store/directory.js';
import { solveBatch } from '../../lib/sweep/steps/solve-batch.js';
import type { BatchReply, BatchTask } from './worker-pool.js';

const store = new DirectoryStore(workerData.storePath);

async function carryOut({ run, batch }: BatchTask): Promise<BatchReply> {
  try {
    return { outcome: await solveBatch(store, run, batch) };
  } catch (error) {
    const code = error instanceof StockrateError ? error.code : 'worker-failed';
    return { failure: { code, message: error instanceof Error ? error.message : String(error) } };
  }
}

parentPort?.on('message', async (task: BatchTask) => parentPort?.postMessage(await carryOut(task)));
