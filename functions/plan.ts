import type { Run } from '../lib/sweep/service.js';
import { planSweep } from '../lib/sweep/steps/list-batches.js';
import { logged, logger } from './log.js';
import { store } from './store.js';

export const handler = logged(
  ({ run }: { run: Run }) => ({ sweepId: run.id, attempt: run.attempt }),
  async ({ run }) => {
    const { batchListKey, batches } = await planSweep(store, run);
    logger.info('Sweep planned', { batches });
    return { batchListKey, batches };
  },
);
