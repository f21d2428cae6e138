import { parentPort, workerData } from 'node:worker_threads';
import { problemOf } from '../../../lib/api/problem.js';
import { solveForRequest } from '../../../lib/api/solve.js';
import { caught, StockrateError } from '../../../lib/vocabulary/errors.js';

const answer = caught(() => solveForRequest(workerData), StockrateError);
// An error loses its class between threads.
parentPort?.postMessage(answer instanceof Error ? problemOf(answer) : answer);
