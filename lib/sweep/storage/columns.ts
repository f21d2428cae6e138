import { isNumericKey, keyInfo } from '../../model/keys.js';
import type { SweepRecord } from './records.js';

export interface Column {
  name: string;
  type: 'integer' | 'number' | 'text';
}

/** As much of a sweep's record, or of a study, as fixes its columns. */
export type ColumnSource = Pick<SweepRecord, 'columns' | 'regret'>;

export const GRADIENT_PREFIX = 'gradient_';

/** The metrics that a sweep's rows hold. */
export const STORED_METRICS = [
  'fillRate',
  'meanStock',
  'meanCustomers',
  'stockoutProbability',
  'throughput',
  'meanTimeInSystem',
] as const;

const IDENTITY: Column[] = [
  { name: 'index', type: 'integer' },
  { name: 'label', type: 'text' },
  { name: 'status', type: 'text' },
  { name: 'error', type: 'text' },
];
const OUTPUTS: Column[] = [
  { name: 'cost', type: 'number' },
  ...STORED_METRICS.map((name): Column => ({ name, type: 'number' })),
  { name: 'baseStock', type: 'integer' },
];
const REGRET: Column = { name: 'regret', type: 'number' };
/** See `encodePolicy`. */
const POLICY: Column[] = [
  { name: 'policyThresholds', type: 'text' },
  { name: 'policyStockLevels', type: 'integer' },
  { name: 'policyRuns', type: 'text' },
];

/** The columns that have one meaning in every sweep's files. `regret` is there only where it was asked for. */
export const FIXED_COLUMNS: readonly Column[] = [...IDENTITY, ...OUTPUTS, REGRET, ...POLICY];

/** The columns of a result row, in order. */
export function rowColumns({ columns, regret }: ColumnSource): Column[] {
  return [...IDENTITY, ...columns.map(({ name, type }) => ({ name, type })), ...OUTPUTS, ...(regret ? [REGRET] : [])];
}

/** The varied keys that the cost can be differentiated by. */
export function gradientKeys({ columns }: ColumnSource): string[] {
  const isContinuous = (key: string): boolean => !isNumericKey(key) || (!keyInfo(key).whole && key !== 'tolerance');
  return columns.flatMap(({ name, type, varied }) => (varied && type === 'number' && isContinuous(name) ? name : []));
}

/** The columns of a batch's file: the row, the policy and the gradient. */
export function fileColumns(sweep: ColumnSource): Column[] {
  const gradient = gradientKeys(sweep).map((key): Column => ({ name: GRADIENT_PREFIX + key, type: 'number' }));
  return [...rowColumns(sweep), ...POLICY, ...gradient];
}
