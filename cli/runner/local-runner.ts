import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Overhead, Run, Runner } from '../../lib/runs/service.js';
import { recordBatchFailure } from '../../lib/runs/steps/batch-failure.js';
import { finishSweep } from '../../lib/runs/steps/finish.js';
import { listBatches } from '../../lib/runs/steps/list-batches.js';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { findSweep, publicRecord } from '../../lib/runs/storage/stored-sweep.js';
import { DirectoryStore } from '../../lib/store/directory.js';
import { jsonIn } from '../../lib/vocabulary/bytes/json.js';
import { NotFoundError } from '../../lib/vocabulary/errors.js';
import { reportFailure } from '../terminal/failure.js';
import { isLeased, takeLease } from './lease.js';
import { LocalJobs } from './local-jobs.js';
import { type BatchReply, WorkerPool } from './worker-pool.js';

const TRIES_PER_BATCH = 3;
/** When this many batches in a row fail for good, the rest would too. */
const MOST_FAILURES_IN_A_ROW = 4;
/** No other batch would fare better after one of these. */
const FATAL_CODES = ['store-full', 'store-read-only', 'newer-format', 'damaged-file'];
const INTERRUPTED = 'The run was stopped before it finished.';

export interface LocalRunnerOptions {
  storePath: string;
  /** Default: one for each core. */
  workers?: number;
  /** Called when a run ends, however it ends, unless its sweep was deleted; and again after each job on a sweep that succeeded. */
  onFinished?: (record: SweepRecord) => Promise<void>;
  /** The script of a worker thread. */
  workerFile?: string;
  /** Threads that were started ahead, to use in place of new ones. */
  pool?: WorkerPool;
  /** The same, for jobs. */
  jobPool?: WorkerPool;
}

/** Runs sweeps on this machine's threads, through the same three steps as the cloud. All its runs share one pool. */
export class LocalRunner implements Runner {
  readonly concurrency: number;
  readonly overhead: Overhead = {
    startSeconds: 0.4,
    batchSeconds: 0.008,
    batchesPerSecond: Number.POSITIVE_INFINITY,
    cores: availableParallelism(),
  };
  readonly jobs: LocalJobs;
  readonly #store: DirectoryStore;
  readonly #pool: WorkerPool;
  readonly #onFinished: LocalRunnerOptions['onFinished'];
  readonly #active = new Map<string, { stop: AbortController; done: Promise<void> }>();
  /** Why runs died without being able to say so in the store. */
  readonly #lastWords = new Map<string, string>();

  constructor({
    storePath,
    workers = availableParallelism(),
    onFinished,
    workerFile,
    pool,
    jobPool,
  }: LocalRunnerOptions) {
    this.concurrency = workers;
    this.#store = new DirectoryStore(storePath);
    this.#pool = pool ?? new WorkerPool({ file: workerFile, storePath, size: workers });
    this.#onFinished = onFinished;
    this.jobs = new LocalJobs({
      store: this.#store,
      storePath,
      workerFile,
      pool: jobPool,
      onEnded: async ({ id }) => {
        const sweep = await findSweep(this.#store, id);
        if (sweep?.status === 'succeeded') await onFinished?.(publicRecord(sweep));
      },
    });
  }

  async start(run: Run): Promise<void> {
    const release = await takeLease(this.#store, run);
    if (!release) return;
    const stop = new AbortController();
    setMaxListeners(this.concurrency + 1, stop.signal);
    const done = this.#carryOut(run, stop)
      .finally(release)
      .catch((error) => void reportFailure(error))
      .finally(() => this.#active.delete(nameOf(run)));
    this.#active.set(nameOf(run), { stop, done });
  }

  /** A run in another process stops by itself, when its workers next look at the sweep's record. */
  async stop(run: Run): Promise<void> {
    const active = this.#active.get(nameOf(run));
    active?.stop.abort(INTERRUPTED);
    await active?.done;
  }

  async isAlive(run: Run): Promise<boolean> {
    if (this.#lastWords.has(nameOf(run))) return false;
    return this.#active.has(nameOf(run)) || isLeased(this.#store, run);
  }

  whyStopped(run: Run): string | undefined {
    return this.#lastWords.get(nameOf(run));
  }

  /** Waits until every run has ended and `onFinished` has returned. */
  async idle(): Promise<void> {
    while (this.#active.size > 0) await Promise.all([...this.#active.values()].map(({ done }) => done));
  }

  /** Ends the threads. A run that is cut short fails, and can be resumed. */
  async close(): Promise<void> {
    for (const { stop } of this.#active.values()) stop.abort(INTERRUPTED);
    await this.idle();
    await this.#pool.close();
    await this.jobs.close();
  }

  async #carryOut(run: Run, stop: AbortController): Promise<void> {
    const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
    await this.#solveMissing(run, stop).catch((error) => stop.abort(messageOf(error)));
    const error: string | undefined = stop.signal.reason;
    const record = await finishSweep(this.#store, run, { error }).catch((failure) => {
      if (!(failure instanceof NotFoundError)) this.#lastWords.set(nameOf(run), error ?? messageOf(failure));
    });
    if (record) await this.#onFinished?.(record);
  }

  async #solveMissing(run: Run, stop: AbortController): Promise<void> {
    const { batchListKey } = await listBatches(this.#store, run);
    const batches = (jsonIn<number[]>(await this.#store.files.get(batchListKey)) ?? []).values();
    let failuresInARow = 0;
    const lane = async (): Promise<void> => {
      for (const batch of batches) {
        const reply = await this.#solve(run, batch, stop.signal);
        if ('outcome' in reply) {
          if (reply.outcome === 'stopped') return stop.abort(INTERRUPTED);
          failuresInARow = 0;
        } else if (FATAL_CODES.includes(reply.failure.code)) return stop.abort(reply.failure.message);
        else {
          await recordBatchFailure(this.#store, run, batch, reply.failure.message);
          if (++failuresInARow >= MOST_FAILURES_IN_A_ROW) {
            return stop.abort(`One batch after another failed: ${reply.failure.message}`);
          }
        }
      }
    };
    await Promise.all(Array.from({ length: this.concurrency }, lane));
  }

  async #solve(run: Run, batch: number, signal: AbortSignal): Promise<BatchReply> {
    for (let tries = 1; ; tries++) {
      const reply = await this.#pool.run({ run, batch }, signal);
      if ('outcome' in reply || FATAL_CODES.includes(reply.failure.code) || tries === TRIES_PER_BATCH) return reply;
    }
  }
}

function nameOf({ id, attempt }: Run): string {
  return `${id}/${attempt}`;
}
