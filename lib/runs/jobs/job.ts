import * as z from 'zod';

/**
 * Work on a whole sweep that may outlast a request and a function call: a finding, or a deletion. Its record holds the
 * rest. `token` names one start of it, and only the newest start goes on.
 */
export interface Job {
  kind: string;
  /** The sweep's ID. */
  id: string;
  /** Equal requests have the same key. */
  key: string;
  token: string;
}

/** Carries out jobs away from the request that asked for them: on a thread, or in Step Functions. */
export interface JobRunner {
  /** Returns without waiting for the job. */
  start(job: Job): Promise<void>;
  /** Names the process that this runner works in. It is stored with each job that it starts. */
  holder?(): object;
  /** Whether a job's holder is still at it. Undefined where only the job's silence can tell. */
  isAlive?(job: Job, holder: object): boolean | undefined;
}

export const jobProgressSchema = z.object({
  id: z.string().describe("The sweep's whole ID."),
  kind: z.string(),
  stage: z.string().describe('What it is doing now, in words. done and total count within this stage.'),
  done: z.number(),
  total: z.number(),
  startedAt: z.string(),
});
/** How far a job has come. */
export type JobProgress = z.output<typeof jobProgressSchema>;

export interface WaitOptions {
  /** Called now and then, once the work has taken more than a moment. Throwing ends the wait, and not the work. */
  onProgress?: (progress: JobProgress) => void;
  /** Whether work that failed before this call is tried again. Default true. */
  retry?: boolean;
  /** Ends the wait, and not the work. */
  signal?: AbortSignal;
}

/** The code of the error that reports a job's recorded failure. */
export const JOB_FAILED = 'job-failed';
