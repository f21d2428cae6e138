import { crc32 } from 'node:zlib';
import { SOLVER_VERSION } from '../../queue/solver/version.js';
import type { Store } from '../../store/store.js';
import type { Case } from '../../study/study.js';
import { jsonBytes, jsonIn } from '../../vocabulary/bytes/json.js';
import { StockrateError } from '../../vocabulary/errors.js';
import { MAX_SCENARIO_SECONDS } from '../../workloads/workload.js';
import { workloadOf } from '../../workloads/workloads.js';
import { expectedSeconds } from '../estimate/sizing.js';
import { OutOfTimeError } from '../jobs/work.js';
import { type BatchContent, BatchRows } from '../rows/batch-rows.js';
import type { Run } from '../service.js';
import { type BatchRecord, commitBatch } from '../storage/batch-records.js';
import { fileColumns, rowColumns } from '../storage/columns.js';
import {
  batchAddress,
  batchesIn,
  batchKey,
  batchOfTask,
  groupOf,
  indicesIn,
  summaryAddress,
  taskCount,
  unfinishedBatchKey,
} from '../storage/layout.js';
import { ParquetEncoder } from '../storage/parquet.js';
import { tallyOf } from '../storage/progress.js';
import { storedCases } from '../storage/read-rows.js';
import { findSweep, isCurrent, loadStudy, type StoredSweep } from '../storage/stored-sweep.js';
import { unlessDeleted } from '../storage/upkeep/purge.js';
import { dropParts, solvePart } from './parts.js';

/** How often a batch looks whether its run has been stopped. */
const CHECK_EVERY_MS = 1000;
/** Kept back from a function's time for the writes. */
const RESERVE_MS = 10_000;
/** With this much time left, not even the heaviest scenario is a risk. */
const AMPLE_MS = RESERVE_MS + 3000 * MAX_SCENARIO_SECONDS;

export interface BatchOptions {
  /** The time that the function has left. */
  millisecondsLeft?: () => number;
  /** The most work for one scenario, in estimated seconds. */
  maxWork?: number;
}

/** `repeated`: the batch was finished already. `stopped`: its run was cancelled, deleted or overtaken by a resume. */
export type BatchOutcome = 'solved' | 'repeated' | 'stopped';

interface Unfinished extends BatchContent {
  formatVersion: number;
  solverVersion: string;
  computeSeconds: number;
}

/**
 * The second step. It writes the file, then the summaries, then the record that makes the batch count. The first two
 * are the same bytes every time, so the step may die at any point, or run twice at once.
 */
export async function solveBatch(
  store: Store,
  run: Run,
  task: number,
  options: BatchOptions = {},
): Promise<BatchOutcome> {
  const sweep = await findSweep(store, run.id);
  if (!sweep || !isCurrent(sweep, run)) return 'stopped';
  if (!Number.isInteger(task) || task < 0 || task >= taskCount(sweep)) {
    throw new StockrateError('no-such-batch', `Sweep ${run.id} has no batch ${task}.`);
  }
  return (await unlessDeleted(store, sweep, () => solveAndStore(store, sweep, task, options))) ?? 'stopped';
}

async function solveAndStore(
  store: Store,
  sweep: StoredSweep,
  task: number,
  { millisecondsLeft, maxWork }: BatchOptions,
): Promise<BatchOutcome> {
  const batch = batchOfTask(sweep, task);
  const finished = await store.records.get<BatchRecord>(batchAddress(sweep, batch));
  if (finished) {
    // This changes nothing, unless the record of the batch's group has been lost.
    await commitBatch(store, sweep, finished);
    return 'repeated';
  }
  const began = performance.now();
  // A sweep keeps the format and the columns that it was started with.
  const stamp = { formatVersion: sweep.formatVersion, solverVersion: SOLVER_VERSION };
  const isStopped = async (): Promise<boolean> => !isCurrent(await findSweep(store, sweep.id), sweep);
  const study = await loadStudy(store, sweep.id);
  const cases = await storedCases(store, sweep.id, study, indicesIn(sweep, batch));
  const workload = await workloadOf(study);
  const { parts } = workload;
  const inParts =
    parts &&
    (await solvePart(store, parts, { sweep, study, batch, part: task % parts.count(study), cases, isStopped }));
  if (parts && inParts === undefined) return (await isStopped()) ? 'stopped' : 'solved';
  const unfinishedKey = unfinishedBatchKey(sweep.id, batch);
  const saved = millisecondsLeft && cases.length > 1 ? await store.files.get(unfinishedKey) : undefined;
  const earlier: Unfinished | undefined = jsonIn(saved);
  const seconds = (): number => inParts ?? (earlier?.computeSeconds ?? 0) + (performance.now() - began) / 1000;
  const next = cases[0].index + (earlier?.table.index.length ?? 0);
  const start = workload.series?.start(study, next) ?? next;
  const before = start < next ? await storedCases(store, sweep.id, study, { start, end: next }) : [];
  const rows = new BatchRows(workload, study, { sweep, maxWork, earlier, before });

  const expected = (item: Case): number => expectedSeconds(workload, study, item) * (item.among ?? 1);
  let checked = began;
  for (const [at, item] of cases.slice(rows.length).entries()) {
    if (millisecondsLeft && !parts && !hasTimeFor(() => (at === 0 ? 0 : expected(item)), millisecondsLeft())) {
      const unfinished: Unfinished = { ...rows.content, ...stamp, computeSeconds: seconds() };
      if (at > 0) await store.files.put(unfinishedKey, jsonBytes(unfinished));
      throw new OutOfTimeError(`it ran out of time after ${rows.length} of its ${cases.length} scenarios.`);
    }
    if (performance.now() - checked > CHECK_EVERY_MS) {
      if (await isStopped()) return 'stopped';
      checked = performance.now();
    }
    rows.add(item);
  }
  if (await isStopped()) return 'stopped';

  const { table, warnings } = rows.content;
  const bytes = new ParquetEncoder(fileColumns(sweep), { ...stamp, id: sweep.id }).add(table).finish();
  await store.files.put(batchKey(sweep.id, batch), bytes);
  if (sweep.summarised) {
    const columns = rowColumns(sweep);
    const summaries = cases.map(({ index }, at) => ({
      ...summaryAddress(sweep.id, index),
      value: { ...Object.fromEntries(columns.map(({ name }) => [name, table[name][at]])), ...stamp, sweep: sweep.id },
    }));
    await store.records.putAll(summaries);
  }
  const solved = table.status.filter((status) => status === 'solved').length;
  await commitBatch(store, sweep, {
    ...stamp,
    sweep: sweep.id,
    batch,
    solved,
    failed: cases.length - solved,
    computeSeconds: seconds(),
    bytes: bytes.length,
    crc32: crc32(bytes),
    ranges: rows.ranges(),
    warnings,
  });
  if (saved) await store.files.delete(unfinishedKey);
  await dropParts(store, sweep, batch);
  // Totalling the groups as they fill keeps a first `status` cheap, however late it comes.
  if (batch === batchesIn(sweep, groupOf(sweep, batch)).end - 1) await tallyOf(store, sweep);
  return 'solved';
}

/** A call's first scenario is always tried, so that every try makes headway. */
function hasTimeFor(seconds: () => number, millisecondsLeft: number): boolean {
  if (millisecondsLeft > AMPLE_MS) return true;
  return millisecondsLeft > RESERVE_MS + 3000 * seconds();
}
