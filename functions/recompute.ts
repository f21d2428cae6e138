import type { Tick } from '../lib/aws/scheduler-clock.js';
import { LONG_WAIT_MS } from '../lib/schedule/runs/claim.js';
import { NotFoundError } from '../lib/vocabulary/errors.js';
import { logged, logger } from './wiring/log.js';
import { stackServices } from './wiring/services.js';
import { fitSolverToFunction } from './wiring/solver-memory.js';

fitSolverToFunction();

const { schedules } = stackServices(undefined, LONG_WAIT_MS);

export const handler = logged(
  ({ schedule, tick }: Tick) => ({ schedule, tick }),
  async ({ schedule, tick }): Promise<void> => {
    try {
      const { id, status, sweepId } = await schedules.run(schedule, { tick });
      logger.info('Tick handled', { run: id, status, sweepId });
    } catch (error) {
      if (!(error instanceof NotFoundError)) throw error;
      logger.warn('Tick dropped: its schedule has been deleted');
    }
  },
);
