import type { Store } from '../../store/store.js';
import { StockrateError } from '../../vocabulary/errors.js';
import { jobAddress } from '../storage/layout.js';
import { failJob, type JobRecord } from './claims.js';
import type { Job } from './job.js';
import { OutOfTimeError, type WorkOptions } from './work.js';

/** These may pass, so they are left to the runner's retries. */
const PASSING_CODES = ['store-failed', 'runner-failed'];

/** Does a kind of job, for as long as `options` allow. It is safe to repeat. */
export type JobAction = (store: Store, job: JobRecord, options: WorkOptions) => Promise<void>;

/** `paused`: call again. `stopped`: the job has ended already, or a later start has taken over. */
export type JobStatus = 'done' | 'paused' | 'stopped' | 'failed';

class Overtaken extends Error {}

/** One call's worth of a job. A runner that gives up on what this throws must say so with `failJob`. */
export async function stepJob(
  store: Store,
  actions: Record<string, JobAction>,
  job: Job,
  { millisecondsLeft }: Pick<WorkOptions, 'millisecondsLeft'> = {},
): Promise<JobStatus> {
  const address = jobAddress(job);
  const isMine = (record?: JobRecord): record is JobRecord => record?.token === job.token && !record.failure;
  const record = await store.records.get<JobRecord>(address);
  if (!isMine(record)) return 'stopped';
  const report: WorkOptions['report'] = async (stage, { done, total }, hasSaved) => {
    const news = { stage, done, total, heardAt: Date.now(), ...(hasSaved && { stalls: 0 }) };
    const now = await store.records.update<JobRecord>(address, (held) =>
      isMine(held) ? { ...held, ...news } : undefined,
    );
    if (!isMine(now)) throw new Overtaken();
  };
  try {
    if (!Object.hasOwn(actions, job.kind)) {
      throw new StockrateError('no-such-job', `This version of stockrate has no ${job.kind} step.`);
    }
    await actions[job.kind](store, record, { millisecondsLeft, report });
  } catch (error) {
    if (error instanceof OutOfTimeError) return 'paused';
    if (error instanceof Overtaken) return 'stopped';
    if (!(error instanceof StockrateError) || PASSING_CODES.includes(error.code)) throw error;
    await failJob(store, job, error);
    return 'failed';
  }
  if (isMine(await store.records.get<JobRecord>(address))) await store.records.delete(address);
  return 'done';
}
