import { NotFoundError } from '../lib/model/errors.js';
import { finishSweep } from '../lib/sweep/steps/finish.js';
import { type Ending, readEnding } from './ending.js';
import { logged, logger } from './log.js';
import { SWEEP_FAILED } from './log-messages.js';
import { stackServices } from './services.js';
import { store } from './store.js';

const { schedules } = stackServices();

export const handler = logged(
  (event: Ending) => ({ sweepId: readEnding(event)?.run.id, attempt: readEnding(event)?.run.attempt }),
  async (event): Promise<{ status: string }> => {
    const ending = readEnding(event);
    if (!ending) return { status: 'unknown' };
    try {
      const record = await finishSweep(store, ending.run, { error: ending.error });
      const { status, counts, computeSeconds, error: reason } = record;
      if (status === 'failed') logger.error(SWEEP_FAILED, { status, counts, reason });
      else logger.info('Run ended', { status, counts, computeSeconds });
      await schedules.sweepFinished(record);
      return { status };
    } catch (error) {
      if (error instanceof NotFoundError) return { status: 'deleted' };
      throw error;
    }
  },
);
