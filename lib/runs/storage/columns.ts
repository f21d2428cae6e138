import type { Study } from '../../study/study.js';
import { ITEM_KEYS } from '../../vocabulary/item-keys.js';
import { cellTypeOf } from '../../vocabulary/keys/cells.js';
import { isNumericKey, KEYS, keyInfo } from '../../vocabulary/keys.js';
import {
  type CellType,
  GRADIENT_PREFIX,
  IDENTITY_COLUMNS,
  OUTPUT_GROUP_NAMES,
  OUTPUT_GROUPS,
  type OutputGroup,
  type OutputInfo,
  type OutputKey,
  POLICY_COLUMNS,
  RULES_COLUMN,
} from '../../vocabulary/outputs.js';
import type { StoredOutput, SweepRecord } from './records.js';

export interface Column {
  name: string;
  type: CellType;
  /**
   * What the column is in its own sweep. Its name does not say: a table may have carried along a column whose name a
   * later version gave to a key or a result.
   */
  role: 'identity' | 'key' | 'carried' | 'output' | 'policy' | 'gradient';
}

/** As much of a sweep's record as fixes its columns. */
export type ColumnSource = Pick<SweepRecord, 'columns' | 'regret' | 'outputs'>;

/** Format 1 did not list its result columns. They were these, and `regret` where it was asked for. */
const FORMAT_1 = 'cost fillRate meanStock meanCustomers stockoutProbability throughput meanTimeInSystem baseStock';

function columnsOf(role: Column['role'], types: Record<string, CellType>): Column[] {
  return Object.entries(types).map(([name, type]) => ({ name, type, role }));
}

const IDENTITY = columnsOf('identity', IDENTITY_COLUMNS);
const POLICY = columnsOf('policy', POLICY_COLUMNS);
/** Format 1 had no set-ups. */
const RATES = POLICY.filter(({ name }) => ['policyThresholds', 'policyStockLevels', 'policyRuns'].includes(name));

/** The columns of a result row, in order. */
export function rowColumns(sweep: ColumnSource): Column[] {
  return [
    ...IDENTITY,
    ...sweep.columns.map(({ name, type, varied }): Column => ({ name, type, role: varied ? 'key' : 'carried' })),
    ...storedOutputs(sweep).map((output): Column => ({ ...output, role: 'output' })),
  ];
}

export function policyColumns({ outputs }: ColumnSource): Column[] {
  if (!outputs) return RATES;
  return outputs.some(({ name }) => name === 'supplyKind')
    ? [...POLICY, ...columnsOf('policy', { [RULES_COLUMN]: 'text' })]
    : POLICY;
}

/** The varied keys that the cost can be differentiated by. */
export function gradientKeys({ columns }: Pick<ColumnSource, 'columns'>): string[] {
  const isContinuous = (key: string): boolean =>
    isNumericKey(key) ? !keyInfo(key).whole && key !== 'tolerance' : key.startsWith('modes.');
  return columns.flatMap(({ name, type, varied }) => (varied && type === 'number' && isContinuous(name) ? name : []));
}

/** The columns of a batch's file: the row, the policy and the gradient. */
export function fileColumns(sweep: ColumnSource): Column[] {
  const gradient = gradientKeys(sweep).map((key) => [GRADIENT_PREFIX + key, 'number']);
  return [...rowColumns(sweep), ...policyColumns(sweep), ...columnsOf('gradient', Object.fromEntries(gradient))];
}

/** Those of a new sweep that varies every key and has every result. */
export function everyFileColumn(): Column[] {
  const columns = Object.keys({ ...KEYS, ...ITEM_KEYS }).flatMap((name) =>
    name === 'modes' ? [] : { name, type: cellTypeOf(name), varied: true },
  );
  return fileColumns({ columns, regret: true, outputs: outputsIn(OUTPUT_GROUP_NAMES) });
}

function outputsIn(groups: readonly OutputGroup[]): StoredOutput[] {
  const infos = new Map<string, OutputInfo>(groups.flatMap((group) => Object.entries(OUTPUT_GROUPS[group])));
  return [...infos].map(([name, { type }]) => ({ name, type }));
}

/** The result columns of a sweep that starts today. */
export function newOutputs({ outputGroups, regret }: Pick<Study, 'outputGroups' | 'regret'>): StoredOutput[] {
  const outputs = outputsIn(OUTPUT_GROUP_NAMES.filter((group) => outputGroups.includes(group)));
  // Later columns go last, for programs that read an export by position.
  const first = storedOutputs({ regret });
  return [...first, ...outputs.filter(({ name }) => !first.some((output) => output.name === name))];
}

/** The result columns that a stored sweep was written with. */
export function storedOutputs({ outputs, regret }: { outputs?: StoredOutput[]; regret: boolean }): StoredOutput[] {
  if (outputs) return outputs;
  const names = [...FORMAT_1.split(' '), ...(regret ? ['regret'] : [])];
  return names.map((name) => ({ name, type: name === 'baseStock' ? 'integer' : 'number' }));
}

/** Whether a sweep has this result. A column of that name may instead be one that the user's table carried along. */
export function hasOutput(sweep: { outputs?: StoredOutput[]; regret: boolean }, name: OutputKey): boolean {
  return storedOutputs(sweep).some((output) => output.name === name);
}
