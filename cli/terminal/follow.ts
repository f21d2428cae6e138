import { setTimeout as sleep } from 'node:timers/promises';
import type { SweepService } from '../../lib/runs/service.js';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { isUnderWay } from '../../lib/runs/storage/stored-sweep.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { formatDuration } from '../../lib/wording/time.js';
import { progressBar, redraw } from './output.js';

const PAUSE_MS = { least: 50, most: 1000 };
/** The dearer it is to ask, the longer the pause, so that asking takes little from the workers. */
const PAUSE_PER_ASK = 100;
/** In a log, a line for each tenth of the sweep, but not more often than this. */
const LINE_EVERY_MS = 1000;

/**
 * Shows a sweep's progress on standard error until it ends or `signal` aborts, and returns its last record. It looks at
 * once when `likelyEnded` settles.
 */
export async function followSweep(
  sweeps: SweepService,
  id: string,
  signal?: AbortSignal,
  likelyEnded?: Promise<void>,
): Promise<SweepRecord> {
  const progress = new Progress();
  const began = performance.now();
  let wake = new AbortController();
  const onWake = (): void => wake.abort();
  signal?.addEventListener('abort', onWake);
  void likelyEnded?.then(onWake);
  try {
    for (;;) {
      const asked = performance.now();
      const record = await sweeps.get(id);
      progress.show(record);
      if (!isUnderWay(record) || signal?.aborted) return record;
      const now = performance.now();
      // Near the start and the end it looks sooner, so as not to keep the user waiting for a sweep that has finished.
      const soon = Math.min((now - began) / 8, 500 * (progress.secondsLeft ?? Number.POSITIVE_INFINITY));
      const pause = PAUSE_MS.least + Math.min(PAUSE_MS.most, PAUSE_PER_ASK * (now - asked), soon);
      await sleep(pause, null, { signal: wake.signal }).catch(() => {});
      wake = new AbortController();
    }
  } finally {
    signal?.removeEventListener('abort', onWake);
    progress.end();
  }
}

/** One line that is redrawn on a terminal, and now and then a new line elsewhere. */
class Progress {
  secondsLeft?: number;
  /** The rate is measured from the first batch seen to finish, so that neither start-up nor earlier runs count. */
  #origin?: { done: number; at: number; moving: boolean };
  #logged = { tenth: -1, at: Number.NEGATIVE_INFINITY };
  #drawn = false;

  show(record: SweepRecord): void {
    const { total, solved, failed } = record.counts;
    const [done, at] = [solved + failed, performance.now()];
    if (!this.#origin || (!this.#origin.moving && done > this.#origin.done)) {
      this.#origin = { done, at, moving: this.#origin !== undefined };
    }
    const perSecond = (1000 * (done - this.#origin.done)) / (at - this.#origin.at);
    this.secondsLeft = perSecond > 0 ? (total - done) / perSecond : undefined;
    const line = [
      progressBar(done, total),
      `${formatNumber(done)} of ${formatNumber(total)}`,
      ...(failed > 0 ? [`${formatNumber(failed)} failed`] : []),
      ...(this.secondsLeft && isUnderWay(record) ? [`${formatDuration(Math.ceil(this.secondsLeft))} left`] : []),
    ].join('  ');
    const tenth = Math.floor((10 * done) / total);
    if (process.stderr.isTTY) {
      redraw(line);
      this.#drawn = true;
    } else if (tenth > this.#logged.tenth && (at - this.#logged.at > LINE_EVERY_MS || done === total)) {
      process.stderr.write(`${line}\n`);
      this.#logged = { tenth, at };
    }
  }

  end(): void {
    if (this.#drawn) process.stderr.write('\n');
  }
}
