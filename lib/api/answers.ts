import * as z from 'zod';
import { CRITERIA } from '../queue/model/scenario.js';
import type { Result } from '../queue/solver/result.js';
import type { InputDetails, PutResult, StoredInput } from '../runs/inputs.js';
import {
  type Estimate,
  type ResultFile,
  type StoredPolicy,
  SWEEP_STATUSES,
  type SweepRecord,
} from '../runs/storage/records.js';
import {
  CHANGE_KINDS,
  type Change,
  MOVE_CAUSES,
  RUN_STATUSES,
  type ScheduleRun,
  type ScheduleStatus,
  type Score,
  TRUSTS,
} from '../schedule/records.js';
import { DESIGNS } from '../study/study.js';
import { COST_CAUSES, type CostBreakdown } from '../vocabulary/cost-causes.js';
import { METRIC_KEYS, METRICS, type MetricInfo, type Metrics } from '../vocabulary/metrics.js';
import { OUTPUT_GROUPS, type OutputInfo } from '../vocabulary/outputs.js';
import { readingSchema } from '../vocabulary/reading.js';
import type { ProblemDocument } from './problem.js';

// The answers as the OpenAPI document describes them. `satisfies` keeps each in step with the type that is sent.

function numbers<const Key extends string>(...keys: Key[]): z.ZodObject<Record<Key, z.ZodNumber>> {
  return z.object(Object.fromEntries(keys.map((key) => [key, z.number()])) as Record<Key, z.ZodNumber>);
}

const warnings = z.array(z.object({ code: z.string(), message: z.string() }));

export function pageOf(item: z.ZodType): z.ZodType {
  const cursor = z.string().optional().describe('Absent on the last page. A short or empty page may still have one.');
  const unreadable = warnings.optional().describe('One for each item that is left out because it cannot be read.');
  return z.object({ items: z.array(item), cursor, warnings: unreadable });
}

const time = z.iso.datetime();
const label = z.string().nullable();
const table = z.array(z.array(z.number()));
const keys = z.record(z.string(), z.unknown());
const counts = numbers('total', 'solved', 'failed');
const versions = { formatVersion: z.int(), solverVersion: z.string() };

const policyTables = {
  rates: table.describe('By orders waiting, then stock. With shipFromStock, by items owed, and only row 0 has stock.'),
  thresholds: z.array(z.int()),
  starts: z.array(z.array(z.boolean())).optional().describe('With set-ups: whether a resting line starts.'),
  startBelow: z.array(z.int()).optional().describe('With set-ups: the first stock at which it does not.'),
  steadyRate: z.number().optional().describe('Only where the line keeps to one rate inside its range.'),
};
const minMax = z.object({ min: z.int(), max: z.int() }).optional().describe('In a table: the best min/max rule.');

const metrics = z.object(
  Object.fromEntries(
    METRIC_KEYS.map((key) => {
      const { label, nullable }: MetricInfo = METRICS[key];
      return [key, (nullable ? z.number().nullable() : z.number()).describe(label)];
    }),
  ),
) as z.ZodType as z.ZodType<Metrics>;

const costBreakdown = z.object(
  Object.fromEntries(Object.entries(COST_CAUSES).map(([cause, label]) => [cause, z.number().describe(label)])),
) as z.ZodType as z.ZodType<CostBreakdown>;

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: z.string().describe('Stable, unlike detail.'),
    field: z.string().optional().describe('The first field at fault.'),
    errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
  })
  .meta({ id: 'Problem' }) satisfies z.ZodType<ProblemDocument>;

export const resultSchema = z
  .object({
    criterion: z.enum(CRITERIA),
    cost: z.number(),
    iterations: z.int(),
    bounds: numbers('lower', 'upper'),
    grid: numbers('maxCustomers', 'maxStock'),
    policy: z.object(policyTables),
    values: table,
    metrics: metrics.nullable(),
    costBreakdown,
    lowerBound: z.number().describe('No rule costs less.'),
    shortagePrice: z.number().optional().describe('With minFillRate: the price on a shortage that meets it.'),
    gradient: z.record(z.string(), z.number()),
    warnings,
  })
  .meta({ id: 'Result' }) satisfies z.ZodType<Result>;

const cells = z.record(z.string(), z.union([z.number(), z.string(), z.null()]));
const extreme = z.object({ value: z.number(), index: z.int(), label, inputs: cells });
const extremes = z.object({ least: extreme, most: extreme });
const value = z.union([z.number(), z.string()]);
const step = numbers('startBelow', 'refusedShare').partial().extend({ value, baseStock: z.number() });
const refused = z.array(z.object({ from: value, to: value })).optional();

const findings = z.object({
  cost: extremes,
  fillRate: extremes.optional(),
  baseStock: extremes,
  heldAt: cells.optional(),
  policyChanges: z.array(z.object({ key: z.string(), steps: z.array(step), refused, changes: z.int() })),
});

export const sweepRecordSchema = z
  .object({
    ...versions,
    id: z.string(),
    name: z.string(),
    design: z.enum(DESIGNS),
    status: z.enum(SWEEP_STATUSES),
    counts,
    batches: numbers('size', 'total', 'finished').extend({
      starts: z.array(z.int()).optional(),
      parts: z.int().optional(),
    }),
    columns: z.array(z.object({ name: z.string(), type: z.enum(['number', 'text']), varied: z.boolean() })),
    outputs: z
      .array(z.object({ name: z.string(), type: z.enum(['integer', 'number', 'text']) }))
      .optional()
      .describe('The result columns of its rows. Absent in format 1.'),
    regret: z.boolean(),
    createdAt: time,
    finishedAt: time.optional(),
    computeSeconds: z.number(),
    error: z.string().optional(),
    missing: z.array(numbers('start', 'end')).optional(),
    warnings,
    reading: readingSchema.optional(),
    plan: z
      .object({
        fileName: z.string(),
        backtest: z.string().optional(),
        description: z.string().optional(),
        isSupposed: z.boolean().optional().describe('True where it is scaled, or a case of a what-if.'),
      })
      .optional()
      .describe('Present where the sweep is a plan: see /plan.'),
    whatIf: z
      .object({ fileName: z.string(), items: z.int() })
      .optional()
      .describe('Present where each row is a whole plan.'),
    findings: findings.optional(),
    schedule: z.object({ name: z.string(), run: z.string() }).optional(),
  })
  .meta({ id: 'SweepRecord' }) satisfies z.ZodType<SweepRecord>;

export const estimateSchema = numbers('scenarios', 'batches', 'batchSize', 'computeSeconds', 'seconds')
  .extend({
    dollars: numbers('lambda', 'stepFunctions', 's3', 'dynamoDb', 'total'),
    warnings,
    reading: readingSchema.optional(),
  })
  .meta({ id: 'Estimate' }) satisfies z.ZodType<Estimate>;

const CELLS = { integer: z.int(), number: z.number(), text: z.string() };
const outputCells = Object.values(OUTPUT_GROUPS)
  .flatMap((group) => Object.entries<OutputInfo>(group))
  .map(([name, { type, label }]) => [name, CELLS[type].nullable().describe(label)]);

export const rowSchema = z
  .object({
    index: z.int(),
    label,
    status: z.enum(['solved', 'failed']),
    error: z.string().nullable(),
    ...Object.fromEntries(outputCells),
  })
  .partial()
  .catchall(z.union([z.number(), z.string(), z.null()]))
  .meta({
    id: 'Row',
    description:
      "The sweep's columns and outputs, or those of them that were asked for. A column that a table of format 1 carried along keeps its name and type, even if that is now a result's name.",
  });

export const policySchema = z
  .object({
    index: z.int(),
    label,
    scenario: keys,
    cost: z.number(),
    lowerBound: z.number().optional(),
    shortagePrice: z.number().optional(),
    minMax,
    ...policyTables,
    warnings: warnings.optional(),
  })
  .meta({ id: 'Policy' }) satisfies z.ZodType<StoredPolicy>;

export const fileSchema = z
  .object({ name: z.string(), size: z.int(), url: z.string() })
  .meta({ id: 'File' }) satisfies z.ZodType<ResultFile>;

export const inputSchema = z
  .object({ name: z.string(), size: z.int() })
  .meta({ id: 'Input' }) satisfies z.ZodType<StoredInput>;

const dates = z.object({ from: z.string(), to: z.string() });

export const putResultSchema = inputSchema.extend({
  period: dates.optional().describe('Of a log: the days that the stored history now runs over.'),
  added: z.array(dates).optional().describe('Of a log that was added: the days that it took the place of.'),
  warnings: warnings.optional(),
}) satisfies z.ZodType<PutResult>;

export const inputDetailsSchema = z
  .object({
    name: z.string(),
    size: z.int().optional().describe('Absent where nothing is stored.'),
    version: z.string().optional(),
    canUndo: z.boolean(),
    readers: z.array(z.string()).describe('The schedules that read it.'),
    kind: z.enum(['log', 'file']).optional(),
    period: dates.optional(),
    lastReading: z.looseObject({}).optional().describe("The options of a log's last export, which hold for the next."),
    plan: z.looseObject({}).optional().describe('The sweep of a schedule that plans from it.'),
  })
  .meta({ id: 'InputDetails' }) satisfies z.ZodType<InputDetails>;

const outline = z
  .object({
    cost: z.number(),
    thresholds: z.array(z.int()),
    startBelow: z.int().optional(),
    steadyRate: policyTables.steadyRate,
    shipFromStock: z.literal(true).optional(),
    minMax,
  })
  .optional();

const share = z.number().nullable();
const caseTotals = z.object({ cost: share, overallFillRate: share, stockValue: share, fullestLoad: share }).optional();
const errors = z.object({ error: share, bias: share });
const service = z.object({ fillRate: share, cost: z.number() });

export const scoreSchema = dates
  .extend({
    ...numbers('days', 'items', 'demand').shape,
    forecast: errors.describe('As shares of the demand.'),
    naive: errors.describe('The same for repeating the period before.'),
    withinBand: share.describe("The share of the items whose demand fell within the forecast's 80% band."),
    promised: service,
    achieved: service.describe('In a replay of the rules that were in force.'),
    trust: z.enum(TRUSTS),
    verdict: z.string(),
  })
  .meta({ id: 'Score' }) satisfies z.ZodType<Score>;

export const changeSchema = z
  .object({
    kind: z.enum(CHANGE_KINDS),
    label,
    index: z.int(),
    before: outline,
    after: outline,
    firstDifference: numbers('customers', 'stock', 'before', 'after')
      .extend({ start: z.literal(true).optional().describe('The start level moved, and not the rate.') })
      .optional(),
    extraCost: z.number().nullable().optional().describe("The old policy's cost now, less the new optimum."),
    unstable: z.literal(true).optional(),
    missedTarget: numbers('fillRate', 'target').optional().describe('The old policy misses minFillRate.'),
    why: z.enum(MOVE_CAUSES).optional().describe('In a plan: why the rule in force gave way.'),
    totals: z.object({ before: caseTotals, after: caseTotals }).optional().describe('In a what-if.'),
    reason: z.string().optional(),
  })
  .meta({ id: 'Change' }) satisfies z.ZodType<Change>;

export const runSchema = z
  .object({
    ...versions,
    schedule: z.string(),
    id: z.string(),
    status: z.enum(RUN_STATUSES),
    tick: time.optional(),
    startedAt: time,
    finishedAt: time.optional(),
    reason: z.string().optional(),
    fault: z.enum(['input', 'sweep']).optional(),
    sweepId: z.string().optional(),
    counts: counts.optional(),
    period: dates.extend({ days: z.int() }).optional(),
    comparing: numbers('done', 'total').optional(),
    warnings: warnings.optional(),
    rules: numbers('total', 'changed', 'kept', 'keptCost').extend({ changedIn: z.string().optional() }).optional(),
    orders: numbers('count', 'value')
      .partial()
      .extend({ date: z.string(), withheld: z.string().optional() })
      .optional(),
    score: scoreSchema.optional(),
    changes: numbers('extraCost', 'unstable', 'unpriced')
      .extend({
        since: z.object({ run: z.string(), sweepId: z.string() }),
        counts: numbers('unchanged', 'moved', 'added', 'removed', 'failed'),
        items: z.array(changeSchema),
        truncated: z.boolean(),
        ofCases: z.literal(true).optional(),
      })
      .optional(),
  })
  .meta({ id: 'Run' }) satisfies z.ZodType<ScheduleRun>;

export const scheduleStatusSchema = z
  .object({
    formatVersion: z.int(),
    name: z.string(),
    cron: z.string(),
    timeZone: z.string(),
    inputs: z.array(z.string()),
    sweep: keys,
    stock: z.string().optional(),
    open: z.string().optional(),
    todayOptions: keys.optional(),
    minSaving: z.union([z.number(), z.string()]).optional(),
    keep: z.int().optional(),
    createdAt: time,
    nextRunAt: time,
    lastRun: runSchema.optional(),
    lastSuccess: z.object({ run: z.string(), hasResults: z.boolean() }).optional(),
  })
  .meta({ id: 'ScheduleStatus' }) satisfies z.ZodType<ScheduleStatus>;
