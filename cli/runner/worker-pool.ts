import { Worker } from 'node:worker_threads';
import type { Job } from '../../lib/runs/jobs/job.js';
import type { JobStatus } from '../../lib/runs/jobs/step.js';
import type { Run } from '../../lib/runs/service.js';
import type { BatchOutcome } from '../../lib/runs/steps/solve-batch.js';
import type { workloadOf } from '../../lib/workloads/workloads.js';
import { builtFile } from '../package-files.js';

export type Task = { run: Run; batch: number } | { job: Job };

export interface WorkerData {
  storePath: string;
  /** The kind of run whose code the thread loads while it waits. */
  expects?: Parameters<typeof workloadOf>[0];
}

export type BatchReply = { outcome: BatchOutcome | JobStatus } | { failure: { code: string; message: string } };

/** Two, so that a long job does not hold up a short one; no more, since each may hold a whole sweep's figures. */
export const JOB_THREADS = 2;

const STOPPED: BatchReply = { outcome: 'stopped' };
/** A batch's garbage dies young. Left alone, V8 grows this space for as long as a sweep runs. */
const YOUNG_GENERATION_MB = 12;

/** Threads that solve batches or carry out jobs, first come, first served. A thread that fails is replaced; idle ones keep nothing alive. */
export class WorkerPool {
  readonly #file: string;
  readonly #storePath: string;
  readonly #idle = new Set<Worker>();
  readonly #waiting: (() => void)[] = [];
  #free: number;

  constructor(options: { file?: string; storePath: string; size: number }) {
    this.#file = options.file ?? builtFile('worker.cjs');
    this.#storePath = options.storePath;
    this.#free = options.size;
  }

  /** Starts a thread ahead of its first task, to load its code while the caller does. A run of one batch needs no more. */
  warmUp(expects?: WorkerData['expects']): this {
    const worker = this.#spawn(expects);
    worker.unref();
    this.#idle.add(worker);
    return this;
  }

  /** A crash is a failure like any other. An abort ends the thread at once, even in the middle of a solve. */
  async run(task: Task, signal: AbortSignal): Promise<BatchReply> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      if (signal.aborted) return STOPPED;
      const [worker = this.#spawn()] = this.#idle;
      this.#idle.delete(worker);
      worker.ref();
      const reply = await ask(worker, task, signal);
      if (signal.aborted || 'failure' in reply) await worker.terminate();
      else {
        worker.unref();
        this.#idle.add(worker);
      }
      return reply;
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#free++;
    }
  }

  /** Ends the idle threads. */
  async close(): Promise<void> {
    await Promise.all([...this.#idle].map((worker) => worker.terminate()));
  }

  #spawn(expects?: WorkerData['expects']): Worker {
    const worker = new Worker(this.#file, {
      workerData: { storePath: this.#storePath, expects } satisfies WorkerData,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    const forget = (): boolean => this.#idle.delete(worker);
    return worker.on('error', forget).on('exit', forget);
  }
}

function ask(worker: Worker, task: Task, signal: AbortSignal): Promise<BatchReply> {
  return new Promise((resolve) => {
    const settle = (reply: BatchReply): void => {
      worker.off('message', settle).off('error', onError).off('exit', onExit);
      signal.removeEventListener('abort', onAbort);
      resolve(reply);
    };
    const onError = ({ message }: { message: string }): void =>
      settle({ failure: { code: 'worker-crashed', message: `a worker crashed (${message}).` } });
    const onExit = (status: number): void => onError({ message: `exit status ${status}` });
    const onAbort = (): void => settle(STOPPED);
    worker.on('message', settle).on('error', onError).on('exit', onExit);
    signal.addEventListener('abort', onAbort);
    worker.postMessage(task);
  });
}
