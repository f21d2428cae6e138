import { SOLVER_VERSION } from '../queue/solver/version.js';
import { lookFor } from '../runs/findings/cache.js';
import { JobFailedError } from '../runs/jobs/claims.js';
import type { JobProgress, JobRunner } from '../runs/jobs/job.js';
import { FORMAT_VERSION } from '../runs/storage/layout.js';
import type { SweepRecord } from '../runs/storage/records.js';
import { isUnderWay, loadStudy } from '../runs/storage/stored-sweep.js';
import type { StoreSweeps } from '../runs/store-sweeps.js';
import type { RecordAddress, Store } from '../store/store.js';
import { InputError, NotFoundError } from '../vocabulary/errors.js';
import { CHANGES, isQuicklyCompared, LOST_CODES, shortened, unlessLost } from './changes.js';
import { dateIn } from './cron.js';
import { DEFAULT_MIN_SAVING, isPlanSweep } from './kinds.js';
import { newRunId, partitionsOf, readable, requestKey } from './layout.js';
import type { Schedule, ScheduleEvent, ScheduleRun, ScheduleStatus } from './records.js';
import { MOST_WARNINGS, rereadTable, tableWarnings } from './rereading.js';
import { withClaim } from './runs/claim.js';
import { designHashOf, fingerprintOf } from './runs/fingerprint.js';
import { pruneRuns } from './runs/prune.js';
import type { RunOptions } from './service.js';
import { areRenewed, openingOf, type SeenExports } from './weekly/exports.js';
import { REVIEW } from './weekly/finding.js';
import { writeLatest } from './weekly/latest.js';

export interface StoredRun extends ScheduleRun {
  /** A run that would have the same one is skipped. */
  fingerprint?: string;
  /** Only runs that share this hash are compared. */
  design?: string;
  /** The outcome for which an event has gone out. */
  published?: ScheduleRun['status'];
  /** The key of the tick or the request that made it. */
  request?: string;
  /** The schedule's, when the run began. */
  keep?: number;
  /** Its comparison failed for a reason that may pass, so a run that finds nothing new tries it again. */
  uncompared?: true;
  /** In a plan: the schedule's settings when the run began, and the stock and the open orders that it found. */
  weekly?: Pick<Schedule, 'minSaving' | 'todayOptions'>;
  exports?: SeenExports;
}

export interface RunsOptions {
  store: Store;
  sweeps: StoreSweeps;
  jobs?: JobRunner;
  publish?: (event: ScheduleEvent) => Promise<void>;
  claimWaitMs?: number;
}

type Outcome = Partial<StoredRun> & Pick<StoredRun, 'status'>;

const LONGEST_REASON = 2000;
const NO_EARLIER_RUN = 'There is no earlier run to compare with.';

/** How long the process that finished a sweep has for a quick report, before a reader takes that process for dead. */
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
  readonly #options: RunsOptions;

  constructor(options: RunsOptions) {
    this.#store = options.store;
    this.#sweeps = options.sweeps;
    this.#options = options;
  }

  async start(schedule: Schedule, options: RunOptions): Promise<StoredRun> {
    // Deciding to solve and recording the run are one step.
    const busyWith = `Another run of ${schedule.name} is still being started`;
    const run = await this.#holding(schedule.name, 'claim', busyWith, () => this.#record(schedule, options));
    if (schedule.keep) await pruneRuns(this.#store, schedule.name, schedule.keep);
    // A short sweep can end before its run is recorded, and then nobody else will end the run.
    return this.#announce(await this.#settle(run, 'now'));
  }

  async read(schedule: string, id: string): Promise<StoredRun | undefined> {
    const run = await this.#store.records.get<StoredRun>(addressOf({ schedule, id }));
    return run && readable(run, `Run ${id} of ${schedule}`);
  }

  /** Whether or not its record can be read. */
  async newestId(schedule: string): Promise<string | undefined> {
    let newest: string | undefined;
    const onDamaged = (key: string): void => {
      newest ??= key;
    };
    const runs = this.#store.records.query(partitionsOf(schedule).runs, { descending: true, limit: 1, onDamaged });
    for await (const { key } of runs) newest ??= key;
    return newest;
  }

  async lastSuccess(schedule: string): Promise<ScheduleStatus['lastSuccess']> {
    const run = await this.#lastSolve(schedule, undefined, ({ status }) => status === 'succeeded', 'if-abandoned');
    return run && { run: run.id, hasResults: (await this.#sweepOf(run))?.status === 'succeeded' };
  }

  /** The run as it really stands: one whose sweep has ended, or died, is no longer `running`. */
  current(run: StoredRun): Promise<StoredRun> {
    return this.#settle(readable(run, `Run ${run.id} of ${run.schedule}`), 'if-abandoned');
  }

  /**
   * Ends the run that started a sweep, if one did. A failed run succeeds after all if its sweep is resumed.
   * Where the comparison takes a job, this starts it, and must be called again when that ends.
   */
  async sweepFinished(sweep: SweepRecord): Promise<void> {
    const run = sweep.schedule && (await this.read(sweep.schedule.name, sweep.schedule.run));
    if (run?.sweepId !== sweep.id || isUnderWay(sweep)) return;
    await (run.status === 'succeeded' ? this.#announce(run) : this.#end(run, sweep));
  }

  #holding<T>(schedule: string, key: string, busyWith: string, work: () => Promise<T>): Promise<T> {
    const address = { partition: partitionsOf(schedule).requests, key };
    return withClaim(this.#store, { address, busyWith, waitMs: this.#options.claimWaitMs }, work);
  }

  async #record(schedule: Schedule, options: RunOptions): Promise<StoredRun> {
    const startedAt = new Date().toISOString();
    const request = requestKey(options);
    const id = await this.#idFor(schedule.name, request);
    if (!(await this.read(schedule.name, id))) {
      const { minSaving, todayOptions, timeZone } = schedule;
      const date = dateIn(timeZone, new Date(options.tick ?? startedAt));
      const noted: Partial<StoredRun> = isPlanSweep(schedule.sweep) ? { weekly: { minSaving, todayOptions } } : {};
      const outcome = await this.#attempt(schedule, { id, date, noted }, options.force).catch((error): Outcome => {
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
        ...(request && { request }),
        ...(schedule.keep && { keep: schedule.keep }),
        startedAt,
        ...(outcome.status === 'running' ? {} : { finishedAt: new Date().toISOString() }),
        ...noted,
        ...outcome,
      };
      await this.#store.records.create(addressOf(run), JSON.parse(JSON.stringify(run)));
    }
    const run = await this.read(schedule.name, id);
    if (!run) throw new NotFoundError({ key: 'name', message: `The schedule ${schedule.name} has just been deleted.` });
    return run;
  }

  async #idFor(schedule: string, request: string | undefined): Promise<string> {
    const id = newRunId(await this.newestId(schedule));
    if (!request) return id;
    const address = { partition: partitionsOf(schedule).requests, key: request };
    if (await this.#store.records.create(address, { formatVersion: FORMAT_VERSION, run: id })) return id;
    return (await this.#store.records.get<{ run: string }>(address))?.run ?? id;
  }

  /** It adds to `noted` what the run keeps even if it fails. */
  async #attempt(
    schedule: Schedule,
    { id, date, noted }: { id: string; date: string; noted: Partial<StoredRun> },
    force = false,
  ): Promise<Outcome> {
    const fingerprint = await fingerprintOf(this.#store, schedule);
    const last = await this.#lastSolve(schedule.name, undefined, ({ status }) => status !== 'failed');
    const previousId = schedule.stock && (await this.newestId(schedule.name));
    const previous = previousId ? await this.read(schedule.name, previousId).catch(unlessLost) : undefined;
    const opening = await openingOf(this.#store, schedule, date, { previous, last });
    Object.assign(noted, { exports: opening?.exports, orders: opening?.orders });
    const before = last && (await this.#sweepOf(last));
    const reread = await rereadTable(this.#store, schedule, before);
    const lacksRules = noted.weekly && last?.status === 'succeeded' && !last.rules;
    if (!force && before && last?.fingerprint === fingerprint && reread.length === 0 && !lacksRules) {
      if (last.uncompared) await this.#compareAgain(last);
      const still = last.status === 'running' ? ', which is still running' : '';
      const reason = `Neither the input nor the solver has changed since run ${last.id}${still}.`;
      return { status: 'skipped', reason, sweepId: last.sweepId, ...(last.period && { period: last.period }) };
    }
    await opening?.keep(id);
    const sweep = await this.#sweeps.start(schedule.sweep, {
      idempotencyKey: `schedule ${schedule.name} ${id}`,
      schedule: { name: schedule.name, run: id },
    });
    const solve = { partition: partitionsOf(schedule.name).solves, key: id };
    await this.#store.records.put(solve, { formatVersion: FORMAT_VERSION });
    // If the input was replaced meanwhile, there is no telling which one the sweep read: the next run must not skip.
    const steady = fingerprint === (await fingerprintOf(this.#store, schedule).catch(() => undefined));
    const warnings = [...(opening?.warnings ?? []), ...tableWarnings(sweep, before, reread)];
    return {
      status: 'running',
      sweepId: sweep.id,
      design: designHashOf(schedule, sweep),
      ...(steady ? { fingerprint } : {}),
      ...(await this.#periodOf(sweep)),
      ...(warnings.length > 0 && { warnings }),
    };
  }

  async #periodOf({ id, plan, whatIf }: SweepRecord): Promise<Pick<ScheduleRun, 'period'>> {
    const study = (plan || whatIf) && (await loadStudy(this.#store, id));
    const log = (study?.whatIf?.plan ?? study)?.plan?.source.log;
    return log ? { period: { from: log.from, to: log.to, days: log.days } } : {};
  }

  /** The newest run that started a sweep and `counts`; with `id`, the newest before that one. */
  async #lastSolve(
    schedule: string,
    id: string | undefined,
    counts: (run: StoredRun) => boolean,
    report: 'now' | 'if-abandoned' = 'now',
  ): Promise<StoredRun | undefined> {
    const query = { after: id, descending: true, onDamaged: () => {} };
    for await (const { key } of this.#store.records.query(partitionsOf(schedule).solves, query)) {
      const stored = await this.read(schedule, key).catch(unlessLost);
      const run = stored && (await this.#settle(stored, report));
      if (run && counts(run)) return run;
    }
    return undefined;
  }

  async #compareAgain(run: StoredRun): Promise<void> {
    const sweep = await this.#sweepOf(run);
    const reopened = await this.#store.records.update<StoredRun>(
      addressOf(run),
      ({ uncompared, reason, published, finishedAt, ...stored }) => ({ ...stored, status: 'running' }),
    );
    if (reopened) await this.#end(reopened, sweep, true);
  }

  async #sweepOf({ sweepId }: StoredRun): Promise<SweepRecord | undefined> {
    return sweepId ? this.#sweeps.get(sweepId).catch(unlessLost) : undefined;
  }

  async #settle(run: StoredRun, report: 'now' | 'if-abandoned'): Promise<StoredRun> {
    if (run.status !== 'running') return run;
    const sweep = await this.#sweepOf(run);
    if (sweep?.status === 'queued' || sweep?.status === 'running') return { ...run, counts: sweep.counts };
    if (
      sweep?.status === 'succeeded' &&
      report === 'if-abandoned' &&
      (!this.#options.jobs || isQuicklyCompared(sweep))
    ) {
      const waited = Date.now() - Date.parse(sweep.finishedAt ?? sweep.createdAt);
      if (waited < reportingMilliseconds(sweep)) return { ...run, counts: sweep.counts };
    }
    return this.#end(run, sweep);
  }

  async #end(run: StoredRun, sweep: SweepRecord | undefined, retry = false): Promise<StoredRun> {
    const outcome = sweep
      ? { ...(await this.#outcomeOf(run, sweep, retry)), counts: sweep.counts }
      : failure('sweep', `Its sweep, ${run.sweepId}, was deleted before the run ended.`);
    if (outcome.status === 'running') return { ...run, ...outcome };
    const ended = await this.#store.records.update<StoredRun>(addressOf(run), ({ reason, fault, ...stored }) =>
      stored.status === 'succeeded' || stored.status === outcome.status
        ? undefined
        : { ...stored, ...outcome, finishedAt: new Date().toISOString() },
    );
    if (!ended) return { ...run, ...outcome };
    const announced = await this.#announce(ended);
    if (run.keep) await pruneRuns(this.#store, run.schedule, run.keep);
    return announced;
  }

  async #outcomeOf(run: StoredRun, sweep: SweepRecord, retry: boolean): Promise<Outcome> {
    if (sweep.status === 'cancelled') return failure('sweep', `Its sweep, ${sweep.id}, was cancelled.`);
    if (sweep.status !== 'succeeded')
      return failure('sweep', `Its sweep, ${sweep.id}, failed. ${sweep.error ?? ''}`.trim());
    // Results that cannot be read must still end the run: every later run, and the history, would trip over it.
    return this.#reportOn(run, sweep, retry).catch((error): Outcome => {
      const { code, message } = error instanceof JobFailedError ? error.reason : error;
      const reason = shortened(`It could not be compared. ${message}`, LONGEST_REASON);
      if (sweep.plan && (LOST_CODES.includes(code) || error instanceof JobFailedError))
        return failure('sweep', `Its rules and orders could not be made. ${message}`);
      if (LOST_CODES.includes(code)) return { status: 'succeeded', reason };
      if (!(error instanceof JobFailedError)) throw error;
      return { status: 'succeeded', reason: `${reason} Running the schedule again tries once more.`, uncompared: true };
    });
  }

  async #reportOn(run: StoredRun, sweep: SweepRecord, retry: boolean): Promise<Outcome> {
    if (sweep.counts.solved === 0) {
      const { items } = await this.#sweeps.results(sweep.id, { limit: 1 });
      return failure('input', `No scenario could be solved. The first: ${items[0]?.error}`);
    }
    if (sweep.plan) return this.#review(run, sweep, retry);
    // A run that is still being compared has its results, so nothing waits for it.
    const last = await this.#lastSolve(
      run.schedule,
      run.id,
      ({ status, comparing }) => status === 'succeeded' || !!comparing,
    );
    if (!last) return { status: 'succeeded', reason: NO_EARLIER_RUN };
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
    const parameters = { schedule: run.schedule, id: run.id, before: before.id };
    const found = await lookFor(this.#options, CHANGES, sweep.id, parameters, retry);
    if ('progress' in found) return comparing(found.progress, sweep);
    return { status: 'succeeded', changes: { since: { run: last.id, sweepId: before.id }, ...found.answer } };
  }

  /** A plan is judged against the rules in force, which are those of the last run that succeeded. */
  async #review(run: StoredRun, sweep: SweepRecord, retry: boolean): Promise<Outcome> {
    const { schedule, id, weekly: { minSaving = DEFAULT_MIN_SAVING, todayOptions } = {}, orders } = run;
    const last = await this.#lastSolve(schedule, id, ({ status }) => status === 'succeeded');
    const earlier = last && (await this.#sweepOf(last));
    const sweepId = earlier?.status === 'succeeded' && earlier.plan ? earlier.id : undefined;
    const isRestock = last?.rules && last.period?.to === run.period?.to && areRenewed(last.exports, run.exports);
    const request = {
      ...(isRestock && { changedIn: last.rules?.changedIn ?? last.id }),
      ...{ schedule, id, minSaving },
      ...(orders && !orders.withheld && { today: { ...todayOptions, date: orders.date } }),
      ...(last && { before: { id: last.id, sweepId, hasRules: last.rules !== undefined } }),
    };
    const found = await lookFor(this.#options, REVIEW, sweep.id, request, retry);
    if ('progress' in found) return comparing(found.progress, sweep);
    if ('fault' in found.answer) return failure('input', found.answer.fault);
    const { changes, orders: given, warnings: ofOrders = [], rules, score } = found.answer;
    const warnings = [
      ...ofOrders
        .slice(0, MOST_WARNINGS)
        .map(({ code, message }) => ({ code, message: shortened(message, LONGEST_REASON) })),
      ...(run.warnings ?? []),
    ];
    const lack = last ? `Run ${last.id} left no rules, so all count as new.` : NO_EARLIER_RUN;
    return {
      status: 'succeeded',
      rules,
      ...(last && changes
        ? { changes: { since: { run: last.id, sweepId: last.sweepId as string }, ...changes } }
        : { reason: lack }),
      ...(orders && { orders: { ...orders, ...given } }),
      ...(score && { score }),
      ...(warnings.length > 0 && { warnings }),
    };
  }

  /** Brings a plan's latest files up to date, and then publishes an outcome once. If that fails, the claim is given back, so that a repeat of the step publishes it. */
  async #announce(run: StoredRun): Promise<StoredRun> {
    const { status, schedule } = run;
    if (run.weekly) {
      const busyWith = `The files of ${schedule} are being written`;
      await this.#holding(schedule, 'latest', busyWith, () => writeLatest(this.#store, schedule));
    }
    if (!this.#options.publish || (status !== 'succeeded' && status !== 'failed') || run.published === status)
      return run;
    let claimed = false;
    await this.#store.records.update<StoredRun>(addressOf(run), (stored) => {
      claimed = stored.status === status && stored.published !== status;
      return claimed ? { ...stored, published: status } : undefined;
    });
    if (!claimed) return run;
    try {
      await this.#options.publish({ detailType: `Schedule run ${status}`, detail: shown(run) });
    } catch (error) {
      await this.#store.records.update<StoredRun>(addressOf(run), ({ published: _, ...stored }) => stored);
      throw error;
    }
    return { ...run, published: status };
  }
}

/** A run without what is stored only for the runs that follow. */
export function shown(stored: StoredRun): ScheduleRun {
  const { fingerprint, design, published, request, keep, uncompared, weekly, exports, ...run } = stored;
  return run;
}

function failure(fault: ScheduleRun['fault'], reason: string): Outcome {
  return { status: 'failed', fault, reason: shortened(reason, LONGEST_REASON) };
}

function addressOf({ schedule, id }: Pick<ScheduleRun, 'schedule' | 'id'>): RecordAddress {
  return { partition: partitionsOf(schedule).runs, key: id };
}

function comparing({ done }: JobProgress, { counts: { total } }: SweepRecord): Outcome {
  return { status: 'running', comparing: { done, total } };
}
