import { createHash } from 'node:crypto';
import { InputError, NotFoundError, StoreError } from '../model/errors.js';
import { SOLVER_VERSION } from '../solver/version.js';
import type { RecordAddress, Store } from '../store/store.js';
import { readInput } from '../sweep/inputs.js';
import { FORMAT_VERSION, type SweepRecord } from '../sweep/storage/records.js';
import type { StoreSweeps } from '../sweep/store-sweeps.js';
import { reportChanges, shortened } from './changes.js';
import { partitionsOf, readable } from './layout.js';
import type { Schedule, ScheduleEvent, ScheduleRun } from './records.js';
import { newRunId } from './run-id.js';
import type { RunOptions } from './service.js';

export interface StoredRun extends ScheduleRun {
  /** A hash of the solver's version, the sweep and its inputs. */
  fingerprint?: string;
  /** A hash of what fixes the scenario at each index, apart from the inputs. Only runs that share it are compared. */
  design?: string;
  /** The outcome for which an event has gone out. */
  published?: ScheduleRun['status'];
}

export interface RunsOptions {
  store: Store;
  sweeps: StoreSweeps;
  publish?: (event: ScheduleEvent) => Promise<void>;
}

type Outcome = Partial<StoredRun> & Pick<StoredRun, 'status'>;

const LONGEST_REASON = 2000;

/** How long the process that finished a sweep has for its report, before a reader takes that process for dead. */
function reportingMilliseconds(sweep: SweepRecord): number {
  return Math.min(15 * 60_000, 5000 + 5 * sweep.counts.total);
}

/**
 * Starts and ends the runs of schedules. A run is recorded only once its sweep exists, so a `running` run always has a
 * sweep to say whether it is still alive. Every step is safe to repeat, and to race with itself.
 */
export class Runs {
  readonly #store: Store;
  readonly #sweeps: StoreSweeps;
  readonly #publish: RunsOptions['publish'];

  constructor({ store, sweeps, publish }: RunsOptions) {
    this.#store = store;
    this.#sweeps = sweeps;
    this.#publish = publish;
  }

  async start(schedule: Schedule, options: RunOptions): Promise<StoredRun> {
    const startedAt = new Date().toISOString();
    const id = await this.#idFor(schedule.name, options);
    if (!(await this.read(schedule.name, id))) {
      const outcome = await this.#attempt(schedule, id, options.force).catch((error): Outcome => {
        // Any other fault may pass, and is left for the caller to retry under the same tick.
        if (error instanceof InputError) return failure('input', error.message);
        throw error;
      });
      const run: StoredRun = {
        formatVersion: FORMAT_VERSION,
        solverVersion: SOLVER_VERSION,
        schedule: schedule.name,
        id,
        ...(options.tick ? { tick: options.tick } : {}),
        startedAt,
        ...(outcome.status === 'running' ? {} : { finishedAt: new Date().toISOString() }),
        ...outcome,
      };
      await this.#store.records.create(addressOf(run), run);
    }
    const run = await this.read(schedule.name, id);
    if (!run) throw new NotFoundError({ key: 'name', message: `The schedule ${schedule.name} has just been deleted.` });
    // A short sweep can end before its run is recorded, and then nobody else will end the run.
    return this.#announce(await this.#settle(run, 'now'));
  }

  async read(schedule: string, id: string): Promise<StoredRun | undefined> {
    const run = await this.#store.records.get<StoredRun>(addressOf({ schedule, id }));
    return run && readable(run, `Run ${id} of ${schedule}`);
  }

  /** The run as it really stands: one whose sweep has ended, or died, is no longer `running`. */
  current(run: StoredRun): Promise<StoredRun> {
    return this.#settle(readable(run, `Run ${run.id} of ${run.schedule}`), 'if-abandoned');
  }

  /** Ends the run that started a sweep, if one did. A failed run succeeds after all if its sweep is resumed. */
  async sweepFinished(sweep: SweepRecord): Promise<void> {
    const run = sweep.schedule && (await this.read(sweep.schedule.name, sweep.schedule.run));
    if (run?.sweepId !== sweep.id || sweep.status === 'queued' || sweep.status === 'running') return;
    await (run.status === 'succeeded' ? this.#announce(run) : this.#end(run, sweep));
  }

  async #idFor(schedule: string, { tick, idempotencyKey }: RunOptions): Promise<string> {
    let newest: string | undefined;
    const runs = this.#store.records.query(partitionsOf(schedule).runs, { descending: true, limit: 1 });
    for await (const { key } of runs) newest = key;
    const id = newRunId(newest);
    if (!tick && !idempotencyKey) return id;
    const key = digest(tick ? `tick ${tick}` : `key ${idempotencyKey}`);
    const address = { partition: partitionsOf(schedule).requests, key };
    if (await this.#store.records.create(address, { formatVersion: FORMAT_VERSION, run: id })) return id;
    return (await this.#store.records.get<{ run: string }>(address))?.run ?? id;
  }

  async #attempt(schedule: Schedule, id: string, force = false): Promise<Outcome> {
    const fingerprint = await this.#fingerprint(schedule);
    const last = await this.#lastSolve(schedule.name, id, ['running', 'succeeded']);
    if (!force && last?.fingerprint === fingerprint && (await this.#sweepOf(last))) {
      const still = last.status === 'running' ? ', which is still running' : '';
      const reason = `Neither the input nor the solver has changed since run ${last.id}${still}.`;
      return { status: 'skipped', reason, sweepId: last.sweepId };
    }
    const sweep = await this.#sweeps.start(schedule.sweep, {
      idempotencyKey: `schedule ${schedule.name} ${id}`,
      schedule: { name: schedule.name, run: id },
    });
    const solve = { partition: partitionsOf(schedule.name).solves, key: id };
    await this.#store.records.put(solve, { formatVersion: FORMAT_VERSION });
    // If the input was replaced meanwhile, there is no telling which one the sweep read: the next run must not skip.
    const steady = fingerprint === (await this.#fingerprint(schedule).catch(() => undefined));
    const { vary, samples, seed, levels } = schedule.sweep;
    const design = digest(JSON.stringify([sweep.design, vary, samples, seed, levels]));
    return { status: 'running', sweepId: sweep.id, design, ...(steady ? { fingerprint } : {}) };
  }

  async #fingerprint({ sweep, inputs }: Schedule): Promise<string> {
    const hash = createHash('sha256').update(JSON.stringify([SOLVER_VERSION, sweep]));
    for (const name of inputs) {
      const bytes = await readInput(this.#store, name);
      const message = `There is no stored input named ${name}. Store it with: stockrate input put ${name} FILE`;
      if (!bytes) throw new NotFoundError({ key: 'input', message });
      hash.update(`${bytes.length}\n`).update(bytes);
    }
    return hash.digest('hex');
  }

  /** The newest run before `id` that started a sweep and stands in one of these ways. */
  async #lastSolve(schedule: string, id: string, statuses: StoredRun['status'][]): Promise<StoredRun | undefined> {
    const earlier = this.#store.records.query(partitionsOf(schedule).solves, { after: id, descending: true });
    for await (const { key } of earlier) {
      const stored = await this.read(schedule, key);
      const run = stored && (await this.#settle(stored, 'now'));
      if (run && statuses.includes(run.status)) return run;
    }
    return undefined;
  }

  async #sweepOf({ sweepId }: StoredRun): Promise<SweepRecord | undefined> {
    try {
      return sweepId ? await this.#sweeps.get(sweepId) : undefined;
    } catch (error) {
      if (error instanceof NotFoundError) return undefined;
      throw error;
    }
  }

  async #settle(run: StoredRun, report: 'now' | 'if-abandoned'): Promise<StoredRun> {
    if (run.status !== 'running') return run;
    const sweep = await this.#sweepOf(run);
    if (sweep?.status === 'queued' || sweep?.status === 'running') return { ...run, counts: sweep.counts };
    if (sweep?.status === 'succeeded' && report === 'if-abandoned') {
      const waited = Date.now() - Date.parse(sweep.finishedAt ?? sweep.createdAt);
      if (waited < reportingMilliseconds(sweep)) return { ...run, counts: sweep.counts };
    }
    return this.#end(run, sweep);
  }

  async #end(run: StoredRun, sweep: SweepRecord | undefined): Promise<StoredRun> {
    const outcome = sweep
      ? { ...(await this.#outcomeOf(run, sweep)), counts: sweep.counts }
      : failure('sweep', `Its sweep, ${run.sweepId}, was deleted before the run ended.`);
    const ended = await this.#store.records.update<StoredRun>(addressOf(run), ({ reason, fault, ...stored }) =>
      stored.status === 'succeeded' || stored.status === outcome.status
        ? undefined
        : { ...stored, ...outcome, finishedAt: new Date().toISOString() },
    );
    return ended ? this.#announce(ended) : { ...run, ...outcome };
  }

  async #outcomeOf(run: StoredRun, sweep: SweepRecord): Promise<Outcome> {
    if (sweep.status === 'cancelled') return failure('sweep', `Its sweep, ${sweep.id}, was cancelled.`);
    if (sweep.status !== 'succeeded')
      return failure('sweep', `Its sweep, ${sweep.id}, failed. ${sweep.error ?? ''}`.trim());
    // Results that cannot be read must still end the run: every later run, and the history, would trip over it.
    return this.#reportOn(run, sweep).catch((error): Outcome => {
      const isLost = error instanceof NotFoundError || (error instanceof StoreError && error.code === 'damaged-file');
      if (!isLost) throw error;
      return { status: 'succeeded', reason: shortened(`It could not be compared. ${error.message}`, LONGEST_REASON) };
    });
  }

  async #reportOn(run: StoredRun, sweep: SweepRecord): Promise<Outcome> {
    if (sweep.counts.solved === 0) {
      const { items } = await this.#sweeps.results(sweep.id, { limit: 1 });
      return failure('input', `No scenario could be solved. The first: ${items[0]?.error}`);
    }
    const last = await this.#lastSolve(run.schedule, run.id, ['succeeded']);
    if (!last) return { status: 'succeeded', reason: 'There is no earlier run to compare with.' };
    if (last.design !== run.design) {
      return { status: 'succeeded', reason: `Run ${last.id} cannot be compared: it varied other values.` };
    }
    const before = await this.#sweepOf(last);
    if (before?.status !== 'succeeded') {
      return {
        status: 'succeeded',
        reason: `Run ${last.id} cannot be compared: its sweep ${before ? 'is not whole' : 'was deleted'}.`,
      };
    }
    const changes = await reportChanges(this.#store, run, { before, after: sweep });
    return { status: 'succeeded', changes: { since: { run: last.id, sweepId: before.id }, ...changes } };
  }

  /** Publishes an outcome once. If that fails, the claim is given back, so that a repeat of the step publishes it. */
  async #announce(run: StoredRun): Promise<StoredRun> {
    const { status } = run;
    if (!this.#publish || (status !== 'succeeded' && status !== 'failed') || run.published === status) return run;
    let claimed = false;
    await this.#store.records.update<StoredRun>(addressOf(run), (stored) => {
      claimed = stored.status === status && stored.published !== status;
      return claimed ? { ...stored, published: status } : undefined;
    });
    if (!claimed) return run;
    try {
      await this.#publish({ detailType: `Schedule run ${status}`, detail: shown(run) });
    } catch (error) {
      await this.#store.records.update<StoredRun>(addressOf(run), ({ published: _, ...stored }) => stored);
      throw error;
    }
    return { ...run, published: status };
  }
}

/** A run without what is stored only for the runs that follow. */
export function shown({ fingerprint, design, published, ...run }: StoredRun): ScheduleRun {
  return run;
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function failure(fault: ScheduleRun['fault'], reason: string): Outcome {
  return { status: 'failed', fault, reason: shortened(reason, LONGEST_REASON) };
}

function addressOf({ schedule, id }: Pick<ScheduleRun, 'schedule' | 'id'>): RecordAddress {
  return { partition: partitionsOf(schedule).runs, key: id };
}
