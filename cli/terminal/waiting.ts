import type { JobProgress, WaitOptions } from '../../lib/runs/jobs/job.js';
import { bar } from './output.js';

const BAR_WIDTH = 24;

/** Runs a call that may have to wait for a job, with its progress on standard error. */
export async function withProgress<T>(call: (options: WaitOptions) => Promise<T>): Promise<T> {
  let shown: string | undefined;
  const onProgress = ({ kind, stage, done, total }: JobProgress): void => {
    const share = total > 0 ? Math.min(1, done / total) : 0;
    const line = `${bar(share, BAR_WIDTH).padEnd(BAR_WIDTH, '·')} ${String(Math.floor(100 * share)).padStart(3)}%  ${kind}: ${stage}`;
    // In a log, a line for each tenth of a stage.
    const place = `${kind} ${stage} ${Math.floor(10 * share)}`;
    if (process.stderr.isTTY) process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    else if (place !== shown) process.stderr.write(`${line}\n`);
    shown = place;
  };
  try {
    return await call({ onProgress });
  } finally {
    if (shown && process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
