// What the page asks of the worker that reads order logs. The export itself never leaves the browser.

import type { Fit } from '../../lib/demand/types.js';
import type { JobProgress, WaitOptions } from '../../lib/runs/jobs/job.js';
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

export interface LogToFit {
  file: File;
  options: object;
  /** What it lists is an item, however much it looks like a fee. */
  table?: File;
}

export function fitInWorker(log: LogToFit, wait: WaitOptions): Promise<FittedLog> {
  return askWorker('plan-worker.js', log, wait);
}
