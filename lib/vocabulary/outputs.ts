import { KEYS } from './keys.js';
import { METRIC_KEYS, METRICS, type MetricInfo, type MetricKey } from './metrics.js';

export type CellType = 'integer' | 'number' | 'text';

/** A result column of a sweep's rows: what people call it, and what it holds. */
export interface OutputInfo {
  type: CellType;
  label: string;
  kind: MetricInfo['kind'] | 'cost' | 'words';
}

const METRIC_OUTPUTS = Object.fromEntries(
  METRIC_KEYS.map((key) => [key, { type: 'number', label: METRICS[key].label, kind: METRICS[key].kind }]),
) as Record<MetricKey, OutputInfo>;

/**
 * The result columns that a new sweep can have. A sweep has a group whole or not at all, and its
 * workload computes each. A name that was released keeps its meaning and its type.
 */
export const OUTPUT_GROUPS = {
  optimum: {
    cost: { type: 'number', label: 'Cost', kind: 'cost' },
    ...METRIC_OUTPUTS,
    baseStock: { type: 'integer', label: 'Base stock', kind: 'items' },
  },
  setups: { startBelow: { type: 'integer', label: 'Start below', kind: 'items' } },
  bound: { lowerBound: { type: 'number', label: 'Lower bound', kind: 'cost' } },
  target: { shortagePrice: { type: 'number', label: 'Shortage price', kind: 'cost' } },
  minMax: {
    bestMin: { type: 'integer', label: 'Best min', kind: 'items' },
    bestMax: { type: 'integer', label: 'Best max', kind: 'items' },
    minMaxCost: { type: 'number', label: 'Cost under min/max', kind: 'cost' },
  },
  plan: {
    plannedDemand: { type: 'number', label: 'Planned demand', kind: 'rate' },
    fillTarget: { type: 'number', label: 'Fill-rate target', kind: 'share' },
    planNotes: { type: 'text', label: 'Notes on the rule', kind: 'words' },
  },
  supply: {
    supplyKind: { type: 'text', label: 'Supply', kind: 'words' },
    leastOrder: { type: 'integer', label: 'Least order', kind: 'items' },
    orderMultiple: { type: 'integer', label: 'Order multiple', kind: 'items' },
    stockValue: { type: 'number', label: 'Stock in money', kind: 'cost' },
  },
  line: {
    lineLoad: { type: 'number', label: 'Load on its line', kind: 'share' },
    setupShare: { type: 'number', label: 'Time in set-ups', kind: 'share' },
  },
  backtest: {
    replayedDemand: { type: 'number', label: 'Replayed demand', kind: 'items' },
    achievedFillRate: { type: 'number', label: 'Achieved fill rate', kind: 'share' },
    achievedCost: { type: 'number', label: 'Achieved cost', kind: 'cost' },
    achievedStock: { type: 'number', label: 'Achieved stock', kind: 'items' },
    achievedStockouts: { type: 'integer', label: 'Stock-outs', kind: 'orders' },
    textbookMin: { type: 'integer', label: 'Textbook min', kind: 'items' },
    textbookMax: { type: 'integer', label: 'Textbook max', kind: 'items' },
    textbookFillRate: { type: 'number', label: 'Textbook fill rate', kind: 'share' },
    textbookCost: { type: 'number', label: 'Textbook cost', kind: 'cost' },
    textbookStock: { type: 'number', label: 'Textbook stock', kind: 'items' },
    todaysRuleMin: { type: 'number', label: "Today's min", kind: 'items' },
    todaysRuleMax: { type: 'number', label: "Today's max", kind: 'items' },
    todaysRuleFillRate: { type: 'number', label: "Today's fill rate", kind: 'share' },
    todaysRuleCost: { type: 'number', label: "Today's cost", kind: 'cost' },
    todaysRuleStock: { type: 'number', label: "Today's stock", kind: 'items' },
  },
  totals: {
    overallFillRate: { type: 'number', label: 'Overall fill rate', kind: 'share' },
    stockValue: { type: 'number', label: 'Stock in money', kind: 'cost' },
    costOfHolding: { type: 'number', label: 'Cost of holding', kind: 'cost' },
    costOfSetups: { type: 'number', label: 'Cost of set-ups and orders', kind: 'cost' },
    costOfLostSales: { type: 'number', label: 'Cost of lost sales', kind: 'cost' },
    costOfWaiting: { type: 'number', label: 'Cost of back orders', kind: 'cost' },
    costOfSupply: { type: 'number', label: 'Cost of making and buying', kind: 'cost' },
    fullestLoad: { type: 'number', label: 'Load of the fullest line', kind: 'share' },
    plannedItems: { type: 'integer', label: 'Items with a rule', kind: 'items' },
  },
  kept: {
    keptCost: { type: 'number', label: "Cost under today's rules", kind: 'cost' },
    keptFillRate: { type: 'number', label: "Fill under today's rules", kind: 'share' },
  },
  promises: {
    promisedFillRate: { type: 'number', label: 'Promised fill rate', kind: 'share' },
    promisedCost: { type: 'number', label: 'Promised cost', kind: 'cost' },
    promisedStock: { type: 'number', label: 'Promised stock', kind: 'items' },
  },
  regret: { regret: { type: 'number', label: 'Regret', kind: 'cost' } },
  minMaxRate: { bestRate: { type: 'number', label: 'Rate under min/max', kind: 'rate' } },
  steady: { steadyRate: { type: 'number', label: 'Steady rate', kind: 'rate' } },
} as const satisfies Record<string, Record<string, OutputInfo>>;

export type OutputGroup = keyof typeof OUTPUT_GROUPS;
export type OutputsOf<Group extends OutputGroup> = keyof (typeof OUTPUT_GROUPS)[Group];
export type OutputKey = { [Group in OutputGroup]: OutputsOf<Group> }[OutputGroup];

export const OUTPUT_GROUP_NAMES = Object.keys(OUTPUT_GROUPS) as OutputGroup[];
const INFO = new Map<string, OutputInfo>(Object.values(OUTPUT_GROUPS).flatMap((group) => Object.entries(group)));

export function outputInfo(name: string): OutputInfo | undefined {
  return INFO.get(name);
}

export const IDENTITY_COLUMNS = { index: 'integer', label: 'text', status: 'text', error: 'text' } as const;

/** Beside the row, a sweep's files hold the policy and a gradient for each varied key. */
export const POLICY_COLUMNS = {
  policyThresholds: 'text',
  policyStockLevels: 'integer',
  policyRuns: 'text',
  policyStartBelow: 'text',
  policyStartRuns: 'text',
} as const satisfies Record<string, CellType>;
/** In a plan's files: each rule that was made for the item, and its back-test's costs by period, as JSON. */
export const RULES_COLUMN = 'policyRules';
export const GRADIENT_PREFIX = 'gradient_';

/** `sweep` is the partition of the Parquet files. It and the two versions also stand beside a row in DynamoDB. */
const STAMPS = ['sweep', 'formatVersion', 'solverVersion'];
const RESERVED = [
  ...Object.keys({ ...IDENTITY_COLUMNS, ...KEYS, ...POLICY_COLUMNS }),
  RULES_COLUMN,
  ...INFO.keys(),
  ...STAMPS,
];

/** Whether a new sweep must carry a user's column under another name. Case is ignored, as DuckDB and Athena ignore it. */
export function isReservedName(name: string): boolean {
  const lower = name.toLowerCase();
  return lower.startsWith(GRADIENT_PREFIX) || RESERVED.some((reserved) => reserved.toLowerCase() === lower);
}
