import type { JobProgress, WaitOptions } from '../../lib/runs/jobs/job.js';
import { progressBar, redraw } from './output.js';

/** Runs a call that may have to wait for a job, with its progress on standard error. */
export async function withProgress<T>(call: (options: WaitOptions) => Promise<T>): Promise<T> {
  let shown: string | undefined;
  const onProgress = ({ kind, stage, done, total }: JobProgress): void => {
    const share = total > 0 ? Math.min(1, done / total) : 0;
    const line = `${progressBar(done, total)}  ${kind}: ${stage}`;
    // In a log, a line for each tenth of a stage.
    const place = `${kind} ${stage} ${Math.floor(10 * share)}`;
    if (process.stderr.isTTY) redraw(line);
    else if (place !== shown) process.stderr.write(`${line}\n`);
    shown = place;
  };
  try {
    return await call({ onProgress });
  } finally {
    if (shown && process.stderr.isTTY) redraw('');
  }
}
