import { parentPort, workerData } from 'node:worker_threads';
import { problemOf } from '../../../lib/api/problem.js';
import { solveForRequest } from '../../../lib/api/solve.js';
import { StockrateError } from '../../../lib/vocabulary/errors.js';

try {
  parentPort?.postMessage(solveForRequest(workerData));
} catch (error) {
  if (!(error instanceof StockrateError)) throw error;
  // An error loses its class between threads.
  parentPort?.postMessage(problemOf(error));
}
