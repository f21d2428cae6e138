import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Store } from '../../store/store.js';
import { StoreError } from '../../vocabulary/errors.js';
import { FORMAT_VERSION, jobAddress } from '../storage/layout.js';
import { ignoreStoreError } from '../storage/stored-sweep.js';
import { JOB_FAILED, type Job, type JobProgress, type JobRunner, type WaitOptions } from './job.js';

/** A job that has been silent this long is started again, from its checkpoint. If it was only slow, it gives way. */
export const SILENCE_MS = 5 * 60_000;
/** So many starts in a row may die before a checkpoint. */
export const MOST_STALLS = 3;
/** A job this young may well be about to end, so nobody is told to wait for it yet. */
export const PATIENCE_MS = 3000;
const PAUSE_MS = { least: 25, most: 500 };
const LONGEST_REASON = 1000;

export interface JobRequest extends Omit<Job, 'token'> {
  /** Small JSON. */
  parameters: unknown;
  /** What the job starts from. A request with another basis replaces the job, or its failure. */
  basis: string;
}

/** Exists while a job is under way, and after it has failed. Making it is the claim that equal requests share. */
export interface JobRecord extends JobRequest, JobProgress {
  formatVersion: number;
  token: string;
  holder?: object;
  heardAt: number;
  stalls: number;
  failure?: { code: string; message: string };
}

/** A job's recorded failure. `reason` is the error that it met. */
export class JobFailedError extends StoreError {
  readonly reason: { code: string; message: string };

  constructor({ id, kind }: JobRequest, reason: JobFailedError['reason']) {
    const fix = 'To try again, repeat the command; in the API, add retry=true.';
    super(`The ${kind} step of sweep ${id} failed: ${reason.message} ${fix}`, { code: JOB_FAILED });
    this.reason = reason;
  }
}

/** What there is to say now of something that a job makes. */
export type Outcome<Answer> = { answer: Answer } | { progress: JobProgress };

/** Sees to it that a job is under way, and says how far it is. Throws its failure, unless it is to be tried again. */
export async function ensureJob(
  { records }: Store,
  runner: JobRunner,
  request: JobRequest,
  retry: boolean,
): Promise<JobProgress> {
  const address = jobAddress(request);
  const found = await records.get<JobRecord>(address);
  const next = successorOf(found, runner, request, retry);
  let record = next ?? found;
  if (next && found) {
    record = await records.update<JobRecord>(address, ({ token }) => (token === found.token ? next : undefined));
  } else if (next && !(await records.create(address, next))) record = await records.get<JobRecord>(address);
  // It has ended this very moment; the next look finds what it made.
  if (!record) return progressOf(fresh(runner, request));
  if (record.failure) throw new JobFailedError(request, record.failure);
  if (record.token === next?.token) {
    await runner.start(jobOf(record)).catch(async (error) => {
      await records.delete(address).catch(ignoreStoreError);
      throw error;
    });
  }
  return progressOf(record);
}

/** Records why a job gave up, for every reader to see. */
export async function failJob(
  { records }: Store,
  job: Job,
  { code, message }: JobFailedError['reason'],
): Promise<void> {
  const failure = { code, message: message.slice(0, LONGEST_REASON).replace(/(?<![.!?])$/, '.') };
  await records.update<JobRecord>(jobAddress(job), (record) =>
    record.token === job.token ? { ...record, failure } : undefined,
  );
}

/** Looks until there is an answer. Only the first look may try a failed job again. */
export async function waitFor<Answer>(
  look: (retry: boolean) => Promise<Outcome<Answer>>,
  { onProgress, retry = true, signal }: WaitOptions = {},
): Promise<Answer> {
  for (let looks = 0; ; looks++) {
    const outcome = await look(retry && looks === 0);
    if ('answer' in outcome) return outcome.answer;
    if (Math.abs(Date.now() - Date.parse(outcome.progress.startedAt)) >= PATIENCE_MS) onProgress?.(outcome.progress);
    await sleep(Math.min(PAUSE_MS.most, PAUSE_MS.least * 1.04 ** looks), undefined, { signal });
  }
}

/** The record that should take the place of the one found, if any should. */
function successorOf(
  found: JobRecord | undefined,
  runner: JobRunner,
  request: JobRequest,
  retry: boolean,
): JobRecord | undefined {
  if (found?.basis !== request.basis || (found.failure && retry)) return fresh(runner, request);
  if (found.failure) return undefined;
  const isAlive = found.holder && runner.isAlive?.(jobOf(found), found.holder);
  if (isAlive ?? Date.now() - found.heardAt < SILENCE_MS) return undefined;
  const stalls = found.stalls + 1;
  if (stalls < MOST_STALLS || retry) return { ...fresh(runner, request), stalls };
  return { ...found, failure: { code: 'stalled', message: `It was stopped ${stalls} times without making headway.` } };
}

function fresh(runner: JobRunner, request: JobRequest): JobRecord {
  return {
    formatVersion: FORMAT_VERSION,
    ...request,
    token: randomBytes(8).toString('hex'),
    ...(runner.holder && { holder: runner.holder() }),
    ...{ stage: 'starting', done: 0, total: 1, stalls: 0, heardAt: Date.now(), startedAt: new Date().toISOString() },
  };
}

function jobOf({ kind, id, key, token }: JobRecord): Job {
  return { kind, id, key, token };
}

function progressOf({ id, kind, stage, done, total, startedAt }: JobRecord): JobProgress {
  return { id, kind, stage, done, total, startedAt };
}
