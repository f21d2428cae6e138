import { JOB_ACTIONS, prepareAnalyses } from '../lib/api/jobs.js';
import { failJob } from '../lib/runs/jobs/claims.js';
import type { Job } from '../lib/runs/jobs/job.js';
import { type JobStatus, stepJob } from '../lib/runs/jobs/step.js';
import { finishSweep } from '../lib/runs/steps/finish.js';
import { currentRecord } from '../lib/runs/storage/progress.js';
import type { SweepRecord } from '../lib/runs/storage/records.js';
import { findSweep } from '../lib/runs/storage/stored-sweep.js';
import { NotFoundError } from '../lib/vocabulary/errors.js';
import { type Caught, reasonOf } from './events/caught.js';
import { type Ending, readEnding } from './events/ending.js';
import { logged, logger } from './wiring/log.js';
import { SWEEP_FAILED } from './wiring/log-messages.js';
import { stackRunner, stackServices } from './wiring/services.js';
import { fitSolverToFunction } from './wiring/solver-memory.js';
import { store } from './wiring/store.js';

fitSolverToFunction();

/** With `failure`, the job's retries are used up, and the call only records why. */
interface JobEvent {
  job: Job;
  failure?: Caught;
}

type Time = { millisecondsLeft: () => number };

const { schedules } = stackServices();
const { jobs } = stackRunner();

/** Ends a sweep's run, or does one call's worth of a job. */
export const handler = logged(
  (event: Ending | JobEvent) =>
    'job' in event
      ? { sweepId: event.job.id, job: event.job.kind }
      : { sweepId: readEnding(event)?.run.id, attempt: readEnding(event)?.run.attempt },
  async (event, context): Promise<{ status: string }> => {
    const time = { millisecondsLeft: () => context.getRemainingTimeInMillis() };
    try {
      return { status: await ('job' in event ? carryOn(event, time) : endRun(event, time)) };
    } catch (error) {
      if (error instanceof NotFoundError) return { status: 'deleted' };
      throw error;
    }
  },
);

async function endRun(event: Ending, time: Time): Promise<string> {
  const ending = readEnding(event);
  if (!ending) return 'unknown';
  const record = await finishSweep(store, ending.run, { error: ending.error, ...time });
  const { status, counts, computeSeconds, error: reason } = record;
  if (status === 'failed') logger.error(SWEEP_FAILED, { status, counts, reason });
  else logger.info('Run ended', { status, counts, computeSeconds });
  await followUp(record);
  return status;
}

async function carryOn({ job, failure }: JobEvent, time: Time): Promise<JobStatus> {
  if (failure) await failJob(store, job, { code: failure.Error ?? 'failed', message: reasonOf(failure) });
  const status = failure ? 'failed' : await stepJob(store, JOB_ACTIONS, job, time);
  if (status === 'failed') logger.error('Job failed', { reason: failure && reasonOf(failure) });
  else logger.info('Job stepped', { status });
  // Also when it has `stopped`: this may be the retry of a call that failed in what follows.
  const sweep = status === 'paused' ? undefined : await findSweep(store, job.id);
  if (sweep?.status === 'succeeded') await followUp(await currentRecord(store, sweep));
  return status;
}

async function followUp(sweep: SweepRecord): Promise<void> {
  await schedules.sweepFinished(sweep);
  if (sweep.status !== 'succeeded') return;
  await prepareAnalyses({ store, jobs }, sweep.id, (error) => logger.error('Analysis failed', { error }));
}
