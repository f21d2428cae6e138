import { takeTurn } from '../lib/aws/turns.js';
import type { Run } from '../lib/runs/service.js';
import { listBatches } from '../lib/runs/steps/list-batches.js';
import { logged, logger } from './wiring/log.js';
import { stackRunner } from './wiring/services.js';
import { totalConcurrency } from './wiring/stack-facts.js';
import { store } from './wiring/store.js';

const total = totalConcurrency();
const turns = total === undefined ? undefined : { total, runner: stackRunner() };

export const handler = logged(
  ({ run }: { run: Run }) => ({ sweepId: run.id, attempt: run.attempt }),
  async ({ run }, context) => {
    if (turns) await takeTurn(store, turns.runner, run, turns.total);
    const { batchListKey, batches } = await listBatches(store, run, {
      millisecondsLeft: () => context.getRemainingTimeInMillis(),
    });
    logger.info('Batches listed', { batches });
    return { batchListKey, batches };
  },
);
