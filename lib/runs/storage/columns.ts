import { cellTypeOf } from '../../input/key-cells.js';
import { ITEM_KEYS } from '../../vocabulary/item-keys.js';
import { isNumericKey, KEYS, keyInfo } from '../../vocabulary/keys.js';
import {
  type CellType,
  GRADIENT_PREFIX,
  IDENTITY_COLUMNS,
  OUTPUT_GROUP_NAMES,
  POLICY_COLUMNS,
  RULES_COLUMN,
} from '../../vocabulary/outputs.js';
import { outputsIn, storedOutputs } from './outputs.js';
import type { SweepRecord } from './records.js';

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
