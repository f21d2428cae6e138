import { isDeepStrictEqual } from 'node:util';
import { readInput } from '../runs/inputs.js';
import { badCursor } from '../runs/results/cursor.js';
import type { PageQuery } from '../runs/service.js';
import { FORMAT_VERSION } from '../runs/storage/layout.js';
import type { Page, SweepRecord } from '../runs/storage/records.js';
import type { StoreSweeps } from '../runs/store-sweeps.js';
import type { RecordEntry, Store } from '../store/store.js';
import { type Damage, DamagedRecordError, explained, refusing, unlessDamaged, warningOf } from '../store/unreadable.js';
import { ConflictError, InputError, NotFoundError, notesFrom, type Warning } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { readChanges } from './changes.js';
import { dateIn, nextTick } from './cron.js';
import { type Definition, nameTaken, parseSchedule, SCHEDULE_NAME, withinSweep } from './definition.js';
import { folderOf, partitionsOf, RUN_ID, readable, SCHEDULES } from './layout.js';
import type { Change, RulesInForce, Schedule, ScheduleOrders, ScheduleRun, ScheduleStatus, Score } from './records.js';
import { Runs, type RunsOptions, type StoredRun, shown } from './runs.js';
import type { RunOptions, ScheduleClock, ScheduleService } from './service.js';
import { digestOfExport, exportRoleOf } from './weekly/exports.js';
import { type LatestRuns, latestRuns, orderingRun, ordersOfRun, rulesOfRun } from './weekly/latest.js';

const PAGE_SIZE = 20;
const LONGEST_PAGE = 100;

/** Schedules on a store. Without a `clock`, it is for the caller to call `run` on time. */
export class StoreSchedules implements ScheduleService {
  readonly #store: Store;
  readonly #sweeps: StoreSweeps;
  readonly #runs: Runs;
  readonly #clock: ScheduleClock | undefined;

  constructor(options: RunsOptions & { sweeps: StoreSweeps; clock?: ScheduleClock }) {
    this.#store = options.store;
    this.#sweeps = options.sweeps;
    this.#runs = new Runs(options);
    this.#clock = options.clock;
  }

  async create(written: unknown, { replace = false } = {}): Promise<ScheduleStatus> {
    const definition = parseSchedule(written);
    await this.#checkRunnable(definition, (written as { input?: string }).input);
    const { records } = this.#store;
    const address = { partition: SCHEDULES, key: definition.name };
    const schedule = { formatVersion: FORMAT_VERSION, ...definition, createdAt: new Date().toISOString() };
    if (await records.create(address, schedule)) {
      await this.#clock?.set(schedule).catch(async (error) => {
        await records.delete(address);
        throw error;
      });
      return this.#statusOf(schedule);
    }
    const existing = await this.#read(definition.name).catch(replace ? unlessDamaged : undefined);
    const replacement = { ...schedule, createdAt: existing?.createdAt ?? schedule.createdAt };
    const isRepeat = isDeepStrictEqual({ ...existing, formatVersion: FORMAT_VERSION }, replacement);
    if (!replace && !isRepeat) throw nameTaken(definition.name);
    await this.#clock?.set(replacement);
    await records.put(address, replacement);
    return this.#statusOf(replacement);
  }

  async list(query?: PageQuery): Promise<Page<ScheduleStatus>> {
    const page = await this.#page<Schedule>(SCHEDULES, SCHEDULE_NAME, query, { explain: damageToSchedule });
    return mapReadable(page, ({ key, value }) => this.#statusOf(checked(key, value)));
  }

  async get(name: string): Promise<ScheduleStatus> {
    const status = await this.#statusOf(await this.#read(name));
    // A run of a later version is no reason not to show the schedule.
    const lastSuccess = await this.#runs
      .lastSuccess(name)
      .catch((error) => (error.code === 'newer-format' ? undefined : Promise.reject(error)));
    return { ...status, ...(lastSuccess && { lastSuccess }) };
  }

  /** The schedule's own record goes last, so that a delete which fails part of the way can be repeated. */
  async delete(name: string): Promise<void> {
    await this.#read(name).catch(unlessDamaged);
    await this.#clock?.remove(name);
    for (const partition of Object.values(partitionsOf(name))) await this.#store.records.deleteAll(partition);
    await this.#store.files.deleteAll(folderOf(name));
    await this.#store.records.delete({ partition: SCHEDULES, key: name });
  }

  async run(name: string, options: RunOptions = {}): Promise<ScheduleRun> {
    const tick = options.tick === undefined ? undefined : parseTick(options.tick);
    return shown(await this.#runs.start(await this.#read(name), { ...options, tick }));
  }

  /** Call this after every sweep's last step. It ends the run that started the sweep, if one did. */
  sweepFinished(sweep: SweepRecord): Promise<void> {
    return this.#runs.sweepFinished(sweep);
  }

  async history(name: string, query?: PageQuery): Promise<Page<ScheduleRun>> {
    await this.#read(name);
    return this.#history(name, query);
  }

  async getRun(name: string, id: string): Promise<ScheduleRun> {
    await this.#read(name);
    // A damaged run counts as the newest too: an earlier one must not pass for the latest.
    const key = id === 'latest' ? ((await this.#runs.newestId(name)) ?? id) : id;
    const stored = RUN_ID.test(key)
      ? await this.#runs.read(name, key).catch(refusing(damageToRun(name, key)))
      : undefined;
    if (stored) return shown(await this.#runs.current(stored));
    const message = `The schedule ${name} has no run ${quote(id)}. See its runs with: stockrate schedule history ${name}`;
    throw new NotFoundError({ key: 'run', message });
  }

  async changes(name: string, id: string, { cursor }: PageQuery = {}): Promise<Page<Change>> {
    return readChanges(this.#store, await this.getRun(name, id), cursor);
  }

  async rules(name: string, { run }: { run?: string } = {}): Promise<RulesInForce> {
    if (run !== undefined && run !== 'latest') return rulesOfRun(this.#store, await this.getRun(name, run));
    const { newest, ruling } = await this.#latest(name);
    if (ruling) return rulesOfRun(this.#store, ruling, newest);
    const fix = `A plan's schedule has them once a run has succeeded: stockrate schedule run ${name}`;
    throw new ConflictError(`${name} has no rules in force. ${fix}`);
  }

  async orders(name: string, { run }: { run?: string } = {}): Promise<ScheduleOrders> {
    const { timeZone } = await this.#read(name);
    const latest = await this.#latest(name);
    const newest = run === undefined ? latest.newest : await this.getRun(name, run);
    const ordering = orderingRun({ ...latest, newest });
    if (typeof ordering === 'string') throw new ConflictError(`${name} has no orders. ${ordering}`);
    const orders = await ordersOfRun(this.#store, ordering);
    const isPast = orders.date < dateIn(timeZone, new Date());
    const warnings = notesFrom({
      'old-orders': isPast && `these orders were for ${orders.date}. Check that they have not been placed already.`,
    });
    return { ...orders, warnings: [...warnings, ...orders.warnings] };
  }

  async scores(name: string, query?: PageQuery): Promise<Page<Score & { run: string }>> {
    const page = await this.history(name, { limit: LONGEST_PAGE, ...query });
    return { ...page, items: page.items.flatMap(({ id, score }) => (score ? { run: id, ...score } : [])) };
  }

  /** Reading the schedule first ends a run whose process has died. */
  async #latest(name: string): Promise<LatestRuns> {
    await this.get(name);
    return latestRuns(this.#store, name);
  }

  /** A schedule that cannot run today is refused now, rather than at six on Monday morning. */
  async #checkRunnable(definition: Definition, input: string | undefined): Promise<void> {
    const { inputs, sweep } = definition;
    for (const name of inputs) {
      const [bytes, role] = [await readInput(this.#store, name), exportRoleOf(name, definition)];
      if (bytes && role) await digestOfExport(role, bytes, definition);
      if (bytes) continue;
      const key = role ?? (name === input ? 'input' : name === sweep.table ? 'sweep.table' : 'sweep.base');
      const message = `${key}: there is no stored input named ${name}. Store it with: stockrate input put ${name} FILE`;
      throw new InputError({ key, message });
    }
    await this.#sweeps.check(sweep).catch((error) => {
      throw withinSweep(error);
    });
  }

  async #read(name: string): Promise<Schedule> {
    const address = { partition: SCHEDULES, key: name };
    const schedule =
      SCHEDULE_NAME.test(name) &&
      (await this.#store.records.get<Schedule>(address).catch(refusing(damageToSchedule(name))));
    if (schedule) return checked(name, schedule);
    const message = `There is no schedule named ${quote(name)}. See them with: stockrate schedule list`;
    throw new NotFoundError({ key: 'name', message });
  }

  async #statusOf(schedule: Schedule): Promise<ScheduleStatus> {
    const nextRunAt = nextTick(schedule.cron, schedule.timeZone, new Date()).toISOString();
    const [lastRun] = (await this.#history(schedule.name, { limit: 1 })).items;
    if (lastRun?.changes?.items.length) lastRun.changes = { ...lastRun.changes, items: [], truncated: true };
    return { ...schedule, nextRunAt, ...(lastRun ? { lastRun } : {}) };
  }

  async #history(name: string, query?: PageQuery): Promise<Page<ScheduleRun>> {
    const explain = (run: string): Damage => damageToRun(name, run);
    const page = await this.#page<StoredRun>(partitionsOf(name).runs, RUN_ID, query, { descending: true, explain });
    return mapReadable(page, async ({ value }) => shown(await this.#runs.current(value)));
  }

  /** The cursor is the last key of the page before. A damaged record becomes a warning. */
  async #page<T extends object>(
    partition: string,
    keyPattern: RegExp,
    { limit = PAGE_SIZE, cursor }: PageQuery = {},
    { descending, explain }: { descending?: boolean; explain: (key: string) => Damage },
  ): Promise<Page<RecordEntry<T>>> {
    if (cursor && !keyPattern.test(cursor)) throw badCursor();
    const size = Math.min(limit, LONGEST_PAGE);
    const items: RecordEntry<T>[] = [];
    const damaged: { place: number; warning: Warning }[] = [];
    const onDamaged = (key: string, error: Error): void => {
      damaged.push({ place: items.length, warning: warningOf(explained(error, explain(key))) });
    };
    const query = { descending, after: cursor, limit: size + 1, onDamaged };
    for await (const entry of this.#store.records.query<T>(partition, query)) items.push(entry);
    const isLast = items.length <= size;
    const warnings = damaged.flatMap(({ place, warning }) => (isLast || place < size ? warning : []));
    return { items: items.slice(0, size), warnings, ...(!isLast && { cursor: items[size - 1].key }) };
  }
}

function damageToSchedule(name: string): Damage {
  const ways = `create it again with --replace, which keeps its history, or remove it with: stockrate schedule delete ${name}`;
  return { of: `the schedule ${name}`, fix: `It does not run. Restore it from a backup, ${ways}` };
}

function damageToRun(name: string, run: string): Damage {
  return {
    of: `run ${run} of ${name}`,
    fix: 'Later runs do without it. Restore it from a backup, or delete that file.',
  };
}

function checked(name: string, stored: Schedule): Schedule {
  if (stored.formatVersion > FORMAT_VERSION) readable(stored, `The schedule ${name}`);
  const isWhole = stored.name === name && stored.cron && stored.timeZone && stored.inputs && stored.sweep;
  if (isWhole) return stored;
  throw new DamagedRecordError(`${SCHEDULES}/${name}`, damageToSchedule(name));
}

/** A page with each item changed. One that turns out to be unreadable becomes a warning. */
async function mapReadable<From, To>(page: Page<From>, change: (item: From) => Promise<To>): Promise<Page<To>> {
  const { items: given, warnings = [], ...rest } = page;
  const items: To[] = [];
  for (const outcome of await Promise.allSettled(given.map(async (item) => change(item)))) {
    if (outcome.status === 'fulfilled') items.push(outcome.value);
    else warnings.push(warningOf(outcome.reason));
  }
  return { items, ...rest, ...(warnings.length > 0 && { warnings }) };
}

/** One instant is one tick, however it is written. */
function parseTick(tick: string): string {
  const time = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(tick) ? Date.parse(tick) : Number.NaN;
  if (!Number.isNaN(time)) return new Date(time).toISOString();
  const message = `tick must be a time such as 2027-01-04T06:00:00Z, but is ${quote(tick)}.`;
  throw new InputError({ key: 'tick', message });
}
