import type { PageQuery } from '../runs/service.js';
import type { Page } from '../runs/storage/records.js';
import type { Change, RulesInForce, Schedule, ScheduleOrders, ScheduleRun, ScheduleStatus, Score } from './records.js';

export interface RunOptions {
  /** The time for which a clock asks for the run. One tick makes one run, however often it is delivered. */
  tick?: string;
  /** Likewise makes one run of a repeated request. */
  idempotencyKey?: string;
  /** Solve even if nothing has changed. */
  force?: boolean;
}

/** What can be done with schedules, on a store or over HTTP. A `run` is a run's ID, or `latest`. */
export interface ScheduleService {
  /**
   * `definition` is `{ name, cron, timeZone?, sweep, input?, stock?, open?, minSaving? }`. `input` names a stored input, which becomes the sweep's
   * table or base. Creating the same schedule twice creates it once; a different one needs `replace`.
   */
  create(definition: unknown, options?: { replace?: boolean }): Promise<ScheduleStatus>;
  /** By name. */
  list(query?: PageQuery): Promise<Page<ScheduleStatus>>;
  get(name: string): Promise<ScheduleStatus>;
  /** Deletes the schedule and its history. Its sweeps and inputs stay. */
  delete(name: string): Promise<void>;
  /** Returns once the run is skipped, has failed, or is under way. */
  run(name: string, options?: RunOptions): Promise<ScheduleRun>;
  /** Newest first. */
  history(name: string, query?: PageQuery): Promise<Page<ScheduleRun>>;
  getRun(name: string, run: string): Promise<ScheduleRun>;
  /** Every change that a run found. */
  changes(name: string, run: string, query?: Pick<PageQuery, 'cursor'>): Promise<Page<Change>>;
  /** A plan's rules in force, or those that one run left. */
  rules(name: string, query?: { run?: string }): Promise<RulesInForce>;
  /** The newest run's orders, or one run's. Where it has none, a `ConflictError` says why. */
  orders(name: string, query?: { run?: string }): Promise<ScheduleOrders>;
  /** The scores of a page of the history, newest first. */
  scores(name: string, query?: PageQuery): Promise<Page<Score & { run: string }>>;
}

/** What calls `schedules.run(name, { tick })` on time, where the store alone does not: EventBridge Scheduler. */
export interface ScheduleClock {
  /** Creates the timer, or replaces it. */
  set(schedule: Pick<Schedule, 'name' | 'cron' | 'timeZone'>): Promise<void>;
  /** Does nothing where there is no such timer. */
  remove(name: string): Promise<void>;
}
