import { failJob } from '../../lib/runs/jobs/claims.js';
import type { Job, JobRunner } from '../../lib/runs/jobs/job.js';
import type { Store } from '../../lib/store/store.js';
import { reportFailure } from '../terminal/failure.js';
import { identityOf, isRunning, type ProcessIdentity } from './process-identity.js';
import { JOB_THREADS, WorkerPool } from './worker-pool.js';

const TRIES = 2;
/** Nobody may be left to ask for these again, so a process that has started one sees it to its end. */
const SEEN_THROUGH = ['changes', 'delete'];

export interface LocalJobsOptions {
  store: Store;
  storePath: string;
  workerFile?: string;
  pool?: WorkerPool;
  /** Called when a job is done or has failed. */
  onEnded(job: Job): Promise<void>;
}

/** Runs jobs on threads of their own, which end with them and so give their memory back. */
export class LocalJobs implements JobRunner {
  readonly #options: LocalJobsOptions;
  readonly #pool: WorkerPool;
  readonly #active = new Map<string, { job: Job; stop: AbortController; done: Promise<void> }>();
  /** The jobs that this runner has let go of, which its being alive says nothing about. */
  readonly #dropped = new Set<string>();
  /** Why jobs failed without being able to say so in the store. */
  readonly #unrecorded = new Map<string, Error>();

  constructor(options: LocalJobsOptions) {
    this.#options = options;
    this.#pool =
      options.pool ?? new WorkerPool({ file: options.workerFile, storePath: options.storePath, size: JOB_THREADS });
  }

  holder(): ProcessIdentity {
    return identityOf(process.pid);
  }

  isAlive({ token }: Job, holder: object): boolean | undefined {
    const failure = this.#unrecorded.get(token);
    if (this.#unrecorded.delete(token)) throw failure;
    return !this.#dropped.has(token) && (this.#active.has(token) || isRunning(holder as ProcessIdentity));
  }

  async start(job: Job): Promise<void> {
    const stop = new AbortController();
    const done = this.#carryOut(job, stop.signal)
      .catch((error) => void reportFailure(error))
      .finally(() => this.#active.delete(job.token));
    this.#active.set(job.token, { job, stop, done });
  }

  /** Stops the analyses, which go on from their checkpoints when they are next asked for, and waits for the rest. */
  async close(): Promise<void> {
    while (this.#active.size > 0) {
      const jobs = [...this.#active.values()];
      for (const { job, stop } of jobs) if (!SEEN_THROUGH.includes(job.kind)) stop.abort();
      await Promise.all(jobs.map(({ done }) => done));
    }
    await this.#pool.close();
  }

  async #carryOut(job: Job, signal: AbortSignal): Promise<void> {
    for (let tries = 1; ; tries++) {
      const reply = await this.#pool.run({ job }, signal);
      await this.#pool.close();
      if ('outcome' in reply) break;
      if (tries < TRIES) continue;
      await failJob(this.#options.store, job, reply.failure).catch((error) => {
        this.#dropped.add(job.token);
        this.#unrecorded.set(job.token, error);
      });
      break;
    }
    if (signal.aborted) this.#dropped.add(job.token);
    else await this.#options.onEnded(job);
  }
}
