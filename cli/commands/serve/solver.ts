import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { errorFrom } from '../../../lib/api/problem.js';
import { type SolveRequest, solveForRequest } from '../../../lib/api/solve.js';
import { LimitError, SolverError } from '../../../lib/vocabulary/errors.js';
import { builtFile } from '../../package-files.js';

/** About what it costs to start a thread. */
const LONGEST_INLINE_SECONDS = 0.05;

/** Solves light scenarios at once, and heavy ones in turn on another thread, so that the server goes on answering. */
export function createSolver(): (request: SolveRequest) => Promise<string> {
  let queue: Promise<unknown> = Promise.resolve();
  return async (request) => {
    try {
      return solveForRequest(request, LONGEST_INLINE_SECONDS);
    } catch (error) {
      const ranOut = error instanceof LimitError || (error instanceof SolverError && error.code === 'not-converged');
      if (!ranOut) throw error;
    }
    const turn = queue.then(() => solveOnThread(request));
    queue = turn.catch(() => {});
    return turn;
  };
}

async function solveOnThread(request: SolveRequest): Promise<string> {
  const worker = new Worker(builtFile('solve-worker.cjs'), { workerData: request });
  const answered = once(worker, 'message');
  // The request's connection keeps the process alive; once the server has closed, this thread must not.
  worker.unref();
  const [answer] = await answered;
  if (typeof answer === 'string') return answer;
  throw errorFrom(answer);
}
