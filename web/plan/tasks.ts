// What the page asks of the worker that reads order logs. The export itself never leaves the browser.

import { FITTED_LOG_ROOM } from '../../lib/api/limits.js';
import type { Fit } from '../../lib/demand/types.js';
import type { PlanRequestOptions } from '../../lib/plan/request.js';
import type { JobProgress } from '../../lib/runs/jobs/job.js';
import { LimitError } from '../../lib/vocabulary/errors.js';
import { askWorker } from '../background/worker-task.js';

/** Packed or unpacked. A browser has no temporary disk, so the lines wait in memory. */
export const MAX_BROWSER_LOG_BYTES = 1024 ** 3;

export type ReadingProgress = Pick<JobProgress, 'stage' | 'done' | 'total'>;

/** A log that has been read: how, and its demand history. */
export interface FittedLog extends Pick<Fit, 'log' | 'reading' | 'calendar'> {
  fileName: string;
  items: number;
  history: Uint8Array;
}

export type PlanTask =
  | { kind: 'fit'; file: File; options: object; table?: File }
  | {
      kind: 'request';
      log: FittedLog;
      /** The plan's own keys, such as its base and its dates. */
      keys: Omit<PlanRequestOptions, 'items'>;
      table?: { file: File; options: object };
      maxBytes?: number;
    };

interface Answers {
  fit: FittedLog;
  request: Record<string, unknown>;
}

export function runTask<Task extends PlanTask>(
  task: Task,
  wait: { signal?: AbortSignal; onProgress?(progress: ReadingProgress): void } = {},
): Promise<Answers[Task['kind']]> {
  return askWorker('plan-worker.js', task, wait);
}

/** The page cannot tell whether a gateway stands before the API, so it sends all, and less only if that is refused. */
export function sendWithinLimit<T>(send: (maxBytes?: number) => Promise<T>): Promise<T> {
  return send().catch((error) => {
    if (error instanceof LimitError) return send(FITTED_LOG_ROOM);
    throw error;
  });
}
