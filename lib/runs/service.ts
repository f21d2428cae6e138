import type { Warning } from '../vocabulary/errors.js';
import type { JobRunner, WaitOptions } from './jobs/job.js';
import type { Estimate, Page, ResultFile, Row, StoredPolicy, SweepRecord } from './storage/records.js';

export interface PageQuery {
  limit?: number;
  cursor?: string;
}

export interface RowQuery extends PageQuery {
  /** Conditions that must all hold, such as `fillRate>=0.95`. */
  where?: string[];
  /** A column, with `-` before it for descending order. */
  sort?: string;
  /** Only these columns. An entry may list several, with commas. */
  columns?: string[];
}

/**
 * What can be done with sweeps. One implementation works on a store, and another over HTTP; the command line and the
 * routes see only this. An `id` may be shortened, or be `latest`.
 */
export interface SweepService {
  /** `spec` is a sweep as the user wrote it. Nothing is written. */
  estimate(spec: unknown): Promise<Estimate>;
  /** Returns once the sweep is stored and under way. */
  start(spec: unknown, options?: { idempotencyKey?: string }): Promise<SweepRecord>;
  /** Newest first. */
  list(query?: PageQuery): Promise<Page<SweepRecord>>;
  get(id: string): Promise<SweepRecord>;
  cancel(id: string): Promise<SweepRecord>;
  resume(id: string): Promise<SweepRecord>;
  /** Returns once the sweep is gone. A large one goes on being deleted if the caller stops waiting. */
  delete(id: string, options?: WaitOptions): Promise<void>;
  /** One page, for a bounded amount of reading. */
  results(id: string, query?: RowQuery): Promise<Page<Row>>;
  /** Every matching row, some at a time, in bounded memory. `limit` counts all rows here. */
  rows(id: string, query?: Omit<RowQuery, 'cursor'>): AsyncIterable<Row[]>;
  policy(id: string, index: number): Promise<StoredPolicy>;
  files(id: string, query?: PageQuery): Promise<Page<ResultFile>>;
}

/** Names one attempt at a sweep: its start, or a resume. Attempts count from 1. */
export interface Run {
  id: string;
  attempt: number;
}

/** What a runner adds to the time of solving. */
export interface Overhead {
  /** Once for a sweep. */
  startSeconds: number;
  /** For each batch, in its worker. */
  batchSeconds: number;
  /** How many batches can be started in a second. */
  batchesPerSecond: number;
  /** How many batches truly compute at once. */
  cores: number;
}

/** Carries out the list-batches, solve-batch and finish steps: worker threads, or Step Functions. */
export interface Runner {
  /** How many batches run at once. */
  readonly concurrency: number;
  /** Sets a run going and returns without waiting for it. Starting the same run twice starts it once. */
  start(run: Run): Promise<void>;
  stop(run: Run): Promise<void>;
  /** Whether anything, in any process, is still working on this run. */
  isAlive(run: Run): Promise<boolean>;
  /** Why a run died, where the runner knows and could not store it: a full disk, say. */
  whyStopped?(run: Run): string | undefined;
  /** For estimates. The default is that of Step Functions and Lambda. */
  readonly overhead?: Overhead;
  /** For work on a whole sweep. Without it, whoever asks for such work does it. */
  readonly jobs?: JobRunner;
}

/** The items of a list, from page to page. `warn` hears of those that cannot be read. */
export async function* everyItem<T>(
  pageAt: (cursor?: string) => Promise<Page<T>>,
  warn?: (warnings: Warning[]) => void,
): AsyncIterable<T> {
  let cursor: string | undefined;
  do {
    const page = await pageAt(cursor);
    if (page.warnings) warn?.(page.warnings);
    yield* page.items;
    cursor = page.cursor;
  } while (cursor);
}

export async function allRows(sweeps: Pick<SweepService, 'rows'>, id: string, query?: RowQuery): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const some of sweeps.rows(id, query)) for (const row of some) rows.push(row);
  return rows;
}
