// Every `id` in this file is a whole ID.

import { decodePolicy, type EncodedPolicy } from '../../queue/model/policy/encoding.js';
import type { Policy } from '../../queue/model/policy.js';
import { parseScenario, type Scenario } from '../../queue/model/scenario.js';
import type { Store } from '../../store/store.js';
import type { Case, IndexRange, Study } from '../../study/study.js';
import { NotFoundError } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { type OutputKey, outputInfo } from '../../vocabulary/outputs.js';
import { workloadOf } from '../../workloads/workloads.js';
import { type BatchFile, openBatch, openBatches } from './batch-file.js';
import { type BatchRecord, readableBatches } from './batch-records.js';
import { fileColumns, hasOutput, policyColumns } from './columns.js';
import { batchAddress, batchOf, indicesIn } from './layout.js';
import type { StoredPolicy, SweepRecord } from './records.js';
import { attachmentsOf, damageWithin, loadStudy, loadSweep } from './stored-sweep.js';

const BESIDE_POLICY: OutputKey[] = ['lowerBound', 'shortagePrice', 'bestMin', 'bestMax'];

/** Some columns of one batch. Position k holds the scenario with index `start + k`. */
export interface ColumnBlock {
  start: number;
  length: number;
  columns: Record<string, ArrayLike<Cell>>;
}

export interface SolvedPolicy
  extends Pick<StoredPolicy, 'index' | 'label' | 'cost' | 'lowerBound' | 'shortagePrice' | 'minMax'> {
  scenario: Scenario;
  policy: Policy;
}

export async function storedCases(store: Store, id: string, study: Study, range: IndexRange): Promise<Case[]> {
  return (await workloadOf(study)).cases(study, range, attachmentsOf(store, id));
}

/**
 * The finished batches in index order. `names` are columns of a row, or `gradient_KEY` for a varied key. A column
 * that the sweep does not have is all null. So is a result that it lacks, even if its table carried a column of that name.
 */
export async function* scanColumns(
  store: Store,
  id: string,
  names: string[],
  fromBatch = 0,
): AsyncIterable<ColumnBlock> {
  const sweep = await loadSweep(store, id);
  const stored = fileColumns(sweep).flatMap(({ name, role }) =>
    names.includes(name) && !(role === 'carried' && outputInfo(name)) ? name : [],
  );
  for await (const { record, length, read } of openBatches(store, readableBatches(store, sweep, fromBatch))) {
    const table = await read(stored);
    const columns = Object.fromEntries(names.map((name) => [name, table[name] ?? new Array(length).fill(null)]));
    yield { start: indicesIn(sweep, record.batch).start, length, columns };
  }
}

/** One scenario's policy, or a `NotFoundError` that says why it has none. */
export async function readPolicy(store: Store, sweep: SweepRecord, index: number): Promise<SolvedPolicy> {
  const { id, counts } = sweep;
  const absent = (message: string): NotFoundError => new NotFoundError({ key: 'index', message });
  if (!Number.isInteger(index) || index < 0 || index >= counts.total) {
    throw absent(`Sweep ${id} has no scenario with index ${index}. Give an index from 0 to ${counts.total - 1}.`);
  }
  const record = await store.records
    .get<BatchRecord>(batchAddress(sweep, batchOf(sweep, index)))
    .catch(damageWithin(id));
  if (!record) throw absent(`Scenario ${index} of sweep ${id} is not solved yet. Wait for the sweep, or resume it.`);
  const [item] = await storedCases(store, id, await loadStudy(store, id), { start: index, end: index + 1 });
  const found = await policyIn(
    sweep,
    await openBatch(store, record),
    index - indicesIn(sweep, record.batch).start,
    item,
  );
  if (typeof found !== 'string') return found;
  const named = item.label ? ` (${item.label})` : '';
  throw absent(`Scenario ${index}${named} of sweep ${id} failed, so it has no policy: ${found}`);
}

/** The policy in a row of a file, or the reason why that scenario failed. */
export async function policyIn(
  sweep: SweepRecord,
  file: BatchFile,
  offset: number,
  item: Case,
): Promise<SolvedPolicy | string> {
  const optional = BESIDE_POLICY.filter((name) => hasOutput(sweep, name));
  const names = ['error', 'cost', ...optional, ...policyColumns(sweep).map(({ name }) => name)];
  const table = await file.read(names);
  const cells = Object.fromEntries(names.map((name) => [name, table[name][offset]]));
  if (cells.cost === null) return String(cells.error);
  const { index, label, scenario: given } = item;
  if (cells.policyThresholds === null)
    return `its rule has too many levels to list. Its min is ${cells.bestMin}, and its max ${cells.bestMax}.`;
  const { cost, lowerBound, shortagePrice, bestMin: min, bestMax: max } = cells;
  const scenario = parseScenario(given);
  return {
    index,
    label,
    scenario,
    cost: cost as number,
    policy: decodePolicy(cells as unknown as EncodedPolicy, scenario),
    ...(typeof lowerBound === 'number' && { lowerBound }),
    ...(typeof shortagePrice === 'number' && { shortagePrice }),
    ...(typeof min === 'number' && typeof max === 'number' && { minMax: { min, max } }),
  };
}
