import type { Store } from '../../store/store.js';
import { ConflictError, StoreError } from '../../vocabulary/errors.js';
import type { WaitOptions } from '../jobs/job.js';
import type { Run, Runner } from '../service.js';
import { resultsFolder, sweepAddress } from '../storage/layout.js';
import { changeIfCurrent, ignoreStoreError, isUnderWay, loadSweep, type StoredSweep } from '../storage/stored-sweep.js';
import { isKnownWhole } from './audit.js';
import { releaseKey } from './create.js';
import { removeSweep } from './deletion.js';

/** How long a queued run may be unknown to its runner: it is stored first, and started a moment later. */
const START_GRACE_MS = 15_000;

/** Moves sweeps from one status to another. Every change is conditional on the attempt, so none can undo a later one. */
export class Lifecycle {
  readonly #store: Store;
  readonly #runner: Runner;

  constructor(store: Store, runner: Runner) {
    this.#store = store;
    this.#runner = runner;
  }

  /** The sweep as it truly stands: one whose run has died is failed, even where the store cannot be told so. */
  async settled(sweep: StoredSweep): Promise<StoredSweep> {
    if (!isUnderWay(sweep) || (await this.#runner.isAlive(runOf(sweep)))) return sweep;
    const known = this.#runner.whyStopped?.(runOf(sweep));
    const isStarting = sweep.status === 'queued' && Date.now() - Date.parse(sweep.attemptedAt) < START_GRACE_MS;
    if (isStarting && known === undefined) return sweep;
    const end = ending('failed', known ?? 'The run was stopped before it finished.');
    const stored = await changeIfCurrent(this.#store, sweep, () => end).catch(ignoreStoreError);
    return stored ?? { ...sweep, ...end };
  }

  /** Hands a queued sweep to the runner. If that fails it stays queued, so that a repeated request can try again. */
  async launch(sweep: StoredSweep): Promise<StoredSweep> {
    if (sweep.status === 'queued') await this.#runner.start(runOf(sweep));
    return sweep;
  }

  async cancel(id: string): Promise<StoredSweep> {
    const sweep = await this.#change(id, (now) => (isUnderWay(now) ? ending('cancelled') : undefined));
    if (sweep.status !== 'cancelled') {
      throw new ConflictError(`Sweep ${id} has already ${sweep.status}, so there is nothing to cancel.`);
    }
    await this.#runner.stop(runOf(sweep));
    return sweep;
  }

  /** Starts a new attempt at whatever is missing. A sweep that has succeeded, and is whole, stays as it is. */
  async resume(id: string): Promise<StoredSweep> {
    const sweep = await this.settled(await loadSweep(this.#store, id));
    const busy = new ConflictError(`Sweep ${id} is still running. Wait for it, or cancel it first.`);
    if (sweep.deleting) throw new ConflictError(`Sweep ${id} is being deleted, so it cannot be resumed.`);
    if (sweep.status === 'running') throw busy;
    if (sweep.status === 'queued' && (await this.#runner.isAlive(runOf(sweep)))) throw busy;
    if (sweep.status === 'succeeded' && (await isKnownWhole(this.#store, sweep))) return sweep;
    const next = await this.#change(id, (now) => {
      if (now.attempt !== sweep.attempt || now.deleting) throw busy;
      const cleared = { error: undefined, finishedAt: undefined, findings: undefined };
      return { ...cleared, status: 'queued', attempt: now.attempt + 1, attemptedAt: new Date().toISOString() };
    });
    return this.launch(next);
  }

  /** Stops a sweep and deletes it. A deletion that was cut short can be repeated. */
  async delete(id: string, options?: WaitOptions): Promise<void> {
    const { files } = this.#store;
    const before = await loadSweep(this.#store, id);
    const end = ending('cancelled', 'It is being deleted. If it stays in the list, delete it again.');
    const mark = (): Promise<StoredSweep> => this.#change(id, () => ({ ...end, deleting: true, findings: undefined }));
    const sweep = await mark().catch(async (error) => {
      if (!(error instanceof StoreError && error.code === 'store-full')) throw error;
      // Deleting is the way out of a full disk, so it makes its own room.
      await files.deleteAll(resultsFolder(id));
      return mark();
    });
    if (isUnderWay(before)) await this.#runner.stop(runOf(sweep));
    await releaseKey(this.#store, sweep);
    await removeSweep(this.#store, this.#runner.jobs, sweep, options);
  }

  async #change(id: string, change: (sweep: StoredSweep) => Partial<StoredSweep> | undefined): Promise<StoredSweep> {
    const stored = await this.#store.records.update<StoredSweep>(sweepAddress(id), (sweep) => {
      const changes = change(sweep);
      return changes && { ...sweep, ...changes };
    });
    return stored ?? loadSweep(this.#store, id);
  }
}

function runOf({ id, attempt }: StoredSweep): Run {
  return { id, attempt };
}

function ending(status: 'failed' | 'cancelled', error?: string): Partial<StoredSweep> {
  return { status, error, finishedAt: new Date().toISOString() };
}
