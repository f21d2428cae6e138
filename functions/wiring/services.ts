import { createServices, type StoreServices } from '../../lib/api/services.js';
import { eventPublisher } from '../../lib/aws/event-publisher.js';
import { StepFunctionsRunner } from '../../lib/aws/step-functions-runner.js';
import type { ScheduleClock } from '../../lib/schedule/service.js';
import { logger } from './log.js';
import { SCHEDULE_RUN_FAILED } from './log-messages.js';
import { setting } from './settings.js';
import { store } from './store.js';

export function stackRunner(): StepFunctionsRunner {
  return new StepFunctionsRunner({
    stateMachineArn: setting('STOCKRATE_STATE_MACHINE'),
    concurrency: Number(setting('STOCKRATE_CONCURRENCY')),
    store,
  });
}

/** The services on the stack's own resources. Only a function that creates or deletes schedules needs a clock. */
export function stackServices(clock?: ScheduleClock, claimWaitMs?: number): StoreServices {
  const publish = eventPublisher(setting('STOCKRATE_EVENT_BUS'));
  return createServices({
    store,
    clock,
    claimWaitMs,
    runner: stackRunner(),
    maxScenarios: Number(setting('STOCKRATE_MAX_SCENARIOS')),
    publish: async (event) => {
      const { schedule, id, sweepId, status, reason } = event.detail;
      if (status === 'failed') logger.error(SCHEDULE_RUN_FAILED, { schedule, run: id, sweepId, reason });
      await publish(event);
    },
  });
}
