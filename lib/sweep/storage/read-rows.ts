import { NotFoundError } from '../../model/errors.js';
import type { Policy } from '../../model/policy.js';
import { modesOf, parseScenario, type Scenario } from '../../model/scenario.js';
import type { Store } from '../../store/store.js';
import { casesOf } from '../../study/designs/cases.js';
import type { Case, Cell, Study } from '../../study/study.js';
import { type BatchFile, openBatch, openBatches } from './batch-file.js';
import { type BatchRecord, readableBatches } from './batch-records.js';
import { fileColumns } from './columns.js';
import { attachmentKey, batchAddress, indicesIn } from './layout.js';
import { decodePolicy } from './policy-cells.js';
import { currentRecord } from './progress.js';
import type { IndexRange, SweepRecord } from './records.js';
import { loadStudy, loadSweep } from './stored-sweep.js';

/** Some columns of one batch. Position k holds the scenario with index `start + k`. */
export interface ColumnBlock {
  start: number;
  length: number;
  columns: Record<string, ArrayLike<Cell>>;
}

export interface SolvedPolicy {
  index: number;
  label: string | null;
  scenario: Scenario;
  cost: number;
  policy: Policy;
}

/** A sweep's record, with its counts as they are now, and its study. Every `id` in this file is a whole ID. */
export async function readSweep(store: Store, id: string): Promise<{ record: SweepRecord; study: Study }> {
  const record = await currentRecord(store, await loadSweep(store, id));
  return { record, study: await loadStudy(store, id) };
}

export function storedCases(store: Store, id: string, study: Study, range: IndexRange): Promise<Case[]> {
  return casesOf(study, range, (name) => store.files.get(attachmentKey(id, name)));
}

/**
 * The finished batches in index order. `names` are columns of a row, or `gradient_KEY` for a varied key. A column
 * that the sweep does not have is all null.
 */
export async function* scanColumns(store: Store, id: string, names: string[]): AsyncIterable<ColumnBlock> {
  const sweep = await loadSweep(store, id);
  const stored = fileColumns(sweep).flatMap(({ name }) => (names.includes(name) ? name : []));
  for await (const { record, length, read } of openBatches(store, readableBatches(store, sweep))) {
    const table = await read(stored);
    const columns = Object.fromEntries(names.map((name) => [name, table[name] ?? new Array(length).fill(null)]));
    yield { start: indicesIn(sweep, record.batch).start, length, columns };
  }
}

/** The policy of each solved scenario, in index order. */
export async function* scanPolicies(store: Store, id: string): AsyncIterable<SolvedPolicy> {
  const sweep = await loadSweep(store, id);
  const study = await loadStudy(store, id);
  for await (const file of openBatches(store, readableBatches(store, sweep))) {
    const range = indicesIn(sweep, file.record.batch);
    for (const item of await storedCases(store, id, study, range)) {
      const found = await policyIn(file, item.index - range.start, item);
      if (typeof found !== 'string') yield found;
    }
  }
}

/** One scenario's policy, or a `NotFoundError` that says why it has none. */
export async function readPolicy(store: Store, sweep: SweepRecord, index: number): Promise<SolvedPolicy> {
  const { id, counts, batches } = sweep;
  const absent = (message: string): NotFoundError => new NotFoundError({ key: 'index', message });
  if (!Number.isInteger(index) || index < 0 || index >= counts.total) {
    throw absent(`Sweep ${id} has no scenario with index ${index}. Give an index from 0 to ${counts.total - 1}.`);
  }
  const record = await store.records.get<BatchRecord>(batchAddress(sweep, Math.floor(index / batches.size)));
  if (!record) throw absent(`Scenario ${index} of sweep ${id} is not solved yet. Wait for the sweep, or resume it.`);
  const [item] = await storedCases(store, id, await loadStudy(store, id), { start: index, end: index + 1 });
  const found = await policyIn(await openBatch(store, record), index % batches.size, item);
  if (typeof found === 'string') throw absent(`Scenario ${index} of sweep ${id} failed, so it has no policy: ${found}`);
  return found;
}

/** The policy in a row of a file, or the reason why that scenario failed. */
async function policyIn(file: BatchFile, offset: number, item: Case): Promise<SolvedPolicy | string> {
  const table = await file.read(['error', 'cost', 'policyThresholds', 'policyStockLevels', 'policyRuns']);
  if (table.cost[offset] === null) return String(table.error[offset]);
  const scenario = parseScenario(item.scenario);
  const cells = {
    policyThresholds: table.policyThresholds[offset] as string,
    policyStockLevels: table.policyStockLevels[offset] as number,
    policyRuns: table.policyRuns[offset] as string | null,
  };
  const { index, label } = item;
  return { index, label, scenario, cost: table.cost[offset] as number, policy: decodePolicy(cells, modesOf(scenario)) };
}
