import { handle, type LambdaEvent } from 'hono/aws-lambda';
import { createApi } from '../lib/api/app.js';
import type { StackServices } from '../lib/api/routes/deployment.js';
import { SchedulerClock } from '../lib/aws/scheduler-clock.js';
import { logged, logger } from './wiring/log.js';
import { stackServices } from './wiring/services.js';
import { setting } from './wiring/settings.js';
import { fitSolverToFunction } from './wiring/solver-memory.js';
import { describeStack } from './wiring/stack-facts.js';

fitSolverToFunction();

type HttpApiEvent = Extract<LambdaEvent, { rawPath: string }>;

const clock = new SchedulerClock({
  group: setting('STOCKRATE_SCHEDULE_GROUP'),
  targetArn: setting('STOCKRATE_SCHEDULE_TARGET'),
  roleArn: setting('STOCKRATE_SCHEDULE_ROLE'),
  deadLetterArn: setting('STOCKRATE_SCHEDULE_DEAD_LETTERS'),
});
const services: StackServices = { ...stackServices(clock), describeStack };
const app = createApi(services, { onError: (error) => logger.error('Request failed', { error }) });
const answer = handle(app);

export const handler = logged(
  ({ requestContext: { http, requestId } }: HttpApiEvent) => ({
    method: http.method,
    path: http.path,
    requestId,
    sweepId: /^\/v1\/sweeps\/([^/]+)/.exec(http.path)?.[1],
  }),
  async (event) => {
    const reply = await answer(event);
    logger.info('Request answered', { status: reply.statusCode });
    return reply;
  },
);
