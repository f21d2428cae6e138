import { setTimeout } from 'node:timers/promises';
import type { Run } from '../runs/service.js';
import { tallyOf } from '../runs/storage/progress.js';
import { findSweep, type StoredSweep } from '../runs/storage/stored-sweep.js';
import type { Store } from '../store/store.js';
import { executionName } from './names.js';

/** One answer from Step Functions about an execution. It may be out of date. `busy` means that it was throttled. */
export type Report = 'running' | 'ended' | 'missing' | 'busy';

/** How long a sign of life is trusted. DescribeExecution's quota refills at 10 to 15 calls a second, for the whole account. */
export const TRUST_MS = 30_000;
/** A sweep that is running had an execution, so for this long a report that it has none is out of date. */
export const UNLISTED_MS = 300_000;
/** The waits before each repeat of a question whose answer would fail a sweep. */
const CONFIRMATION_MS = [300, 900];

interface Sign {
  at: number;
  status: StoredSweep['status'];
  finishedBatches: number;
}

/**
 * Decides whether a run is alive. DescribeExecution is eventually consistent and has a small quota, so it is asked
 * only about a run that shows no recent progress, and a run is dead only when every repeat of the question says so.
 */
export class Liveness {
  readonly #ask: (run: Run) => Promise<Report>;
  readonly #store?: Store;
  readonly #signs = new Map<string, Sign>();

  /** Without a store there is no progress to go by, and every question goes to Step Functions. */
  constructor(ask: (run: Run) => Promise<Report>, store?: Store) {
    this.#ask = ask;
    this.#store = store;
  }

  async isAlive(run: Run): Promise<boolean> {
    const store = this.#store;
    const sweep = store && (await findSweep(store, run.id));
    if (!store || sweep?.attempt !== run.attempt) return this.#isReportedAlive(run, false);
    const last = this.#signs.get(executionName(run));
    if (last?.status === sweep.status && Date.now() - last.at < TRUST_MS) return true;

    const finishedBatches = (await tallyOf(store, sweep)).totals.finished;
    const hasMoved = last?.status === sweep.status && finishedBatches > last.finishedBatches && isRecent(last);
    const mustExist = sweep.status === 'running' && Date.now() - Date.parse(sweep.attemptedAt) < UNLISTED_MS;
    if (!hasMoved && !(await this.#isReportedAlive(run, mustExist))) return false;
    for (const [name, sign] of this.#signs) if (!isRecent(sign)) this.#signs.delete(name);
    this.#signs.set(executionName(run), { at: Date.now(), status: sweep.status, finishedBatches });
    return true;
  }

  async #isReportedAlive(run: Run, mustExist: boolean): Promise<boolean> {
    for (let repeats = 0; ; repeats++) {
      const report = await this.#ask(run);
      if (report === 'running' || report === 'busy' || (report === 'missing' && mustExist)) return true;
      if (repeats === CONFIRMATION_MS.length) return false;
      await setTimeout(CONFIRMATION_MS[repeats]);
    }
  }
}

/** Progress since an older sign may have been made long ago. */
function isRecent({ at }: Sign): boolean {
  return Date.now() - at < 2 * TRUST_MS;
}
