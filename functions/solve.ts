import type { Run } from '../lib/runs/service.js';
import { recordBatchFailure } from '../lib/runs/steps/batch-failure.js';
import { solveBatch } from '../lib/runs/steps/solve-batch.js';
import { type Caught, reasonOf } from './events/caught.js';
import { logged, logger } from './wiring/log.js';
import { fitSolverToFunction } from './wiring/solver-memory.js';
import { store } from './wiring/store.js';

fitSolverToFunction();

/** With `failure`, the batch's retries are used up, and the call only records why. */
interface BatchEvent {
  run: Run;
  batch: number;
  failure?: Caught;
}

export const handler = logged(
  ({ run, batch }: BatchEvent) => ({ sweepId: run.id, attempt: run.attempt, batch }),
  async ({ run, batch, failure }, context): Promise<void> => {
    if (failure) {
      logger.error('Batch given up', { reason: reasonOf(failure) });
      await recordBatchFailure(store, run, batch, reasonOf(failure));
    } else {
      const outcome = await solveBatch(store, run, batch, {
        millisecondsLeft: () => context.getRemainingTimeInMillis(),
      });
      logger.info('Batch done', { outcome });
    }
  },
);
