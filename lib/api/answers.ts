import * as z from 'zod';
import { CRITERIA } from '../model/scenario.js';
import { CHANGE_KINDS, type Change, RUN_STATUSES, type ScheduleRun, type ScheduleStatus } from '../schedule/records.js';
import type { Result } from '../solver/result.js';
import { DESIGNS } from '../study/study.js';
import type { StoredInput } from '../sweep/inputs.js';
import {
  type Estimate,
  type ResultFile,
  type StoredPolicy,
  SWEEP_STATUSES,
  type SweepRecord,
} from '../sweep/storage/records.js';
import type { ProblemDocument } from './problem.js';

// The answers as the OpenAPI document describes them. `satisfies` keeps each in step with the type that is sent.

function numbers<const Key extends string>(...keys: Key[]): z.ZodObject<Record<Key, z.ZodNumber>> {
  return z.object(Object.fromEntries(keys.map((key) => [key, z.number()])) as Record<Key, z.ZodNumber>);
}

export function pageOf(item: z.ZodType): z.ZodType {
  const cursor = z.string().optional().describe('Absent on the last page. A short or empty page may still have one.');
  return z.object({ items: z.array(item), cursor });
}

const time = z.iso.datetime();
const label = z.string().nullable();
const table = z.array(z.array(z.number()));
const keys = z.record(z.string(), z.unknown());
const warnings = z.array(z.object({ code: z.string(), message: z.string() }));
const counts = numbers('total', 'solved', 'failed');
const versions = { formatVersion: z.int(), solverVersion: z.string() };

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
    policy: z.object({ rates: table.describe('By orders waiting, then stock.'), thresholds: z.array(z.int()) }),
    values: table,
    metrics: numbers('fillRate', 'meanStock', 'meanCustomers', 'stockoutProbability', 'throughput', 'setupRate')
      .extend({ meanTimeInSystem: z.number().nullable(), meanRunLength: z.number().nullable() })
      .nullable(),
    costBreakdown: numbers(
      'holding',
      'waiting',
      'stockoutWait',
      'lostSales',
      'production',
      'overstock',
      'running',
      'setups',
    ),
    lowerBound: z.number(),
    gradient: z.record(z.string(), z.number()),
    warnings,
  })
  .meta({ id: 'Result' }) satisfies z.ZodType<Result>;

const cells = z.record(z.string(), z.union([z.number(), z.string(), z.null()]));
const extreme = z.object({ value: z.number(), index: z.int(), label, inputs: cells });
const extremes = z.object({ least: extreme, most: extreme });
const step = z.object({ value: z.union([z.number(), z.string()]), baseStock: z.number() });

const findings = z.object({
  cost: extremes,
  fillRate: extremes.optional(),
  baseStock: extremes,
  heldAt: cells.optional(),
  policyChanges: z.array(z.object({ key: z.string(), steps: z.array(step), changes: z.int() })),
});

export const sweepRecordSchema = z
  .object({
    ...versions,
    id: z.string(),
    name: z.string(),
    design: z.enum(DESIGNS),
    status: z.enum(SWEEP_STATUSES),
    counts,
    batches: numbers('size', 'total', 'finished'),
    columns: z.array(z.object({ name: z.string(), type: z.enum(['number', 'text']), varied: z.boolean() })),
    regret: z.boolean(),
    createdAt: time,
    finishedAt: time.optional(),
    computeSeconds: z.number(),
    error: z.string().optional(),
    missing: z.array(numbers('start', 'end')).optional(),
    warnings,
    findings: findings.optional(),
    schedule: z.object({ name: z.string(), run: z.string() }).optional(),
  })
  .meta({ id: 'SweepRecord' }) satisfies z.ZodType<SweepRecord>;

export const estimateSchema = numbers('scenarios', 'batches', 'batchSize', 'computeSeconds', 'seconds')
  .extend({ dollars: numbers('lambda', 'stepFunctions', 's3', 'dynamoDb', 'total'), warnings })
  .meta({ id: 'Estimate' }) satisfies z.ZodType<Estimate>;

export const rowSchema = z
  .object({
    index: z.int(),
    label,
    status: z.enum(['solved', 'failed']),
    error: z.string().nullable(),
    cost: z.number().nullable(),
    baseStock: z.number().nullable(),
  })
  .catchall(z.union([z.number(), z.string(), z.null()]))
  .meta({ id: 'Row', description: "With the sweep's columns, the metrics, and regret where asked for." });

export const policySchema = z
  .object({ index: z.int(), label, scenario: keys, cost: z.number(), rates: table, thresholds: z.array(z.int()) })
  .meta({ id: 'Policy' }) satisfies z.ZodType<StoredPolicy>;

export const fileSchema = z
  .object({ name: z.string(), size: z.int(), url: z.string() })
  .meta({ id: 'File' }) satisfies z.ZodType<ResultFile>;

export const inputSchema = z
  .object({ name: z.string(), size: z.int() })
  .meta({ id: 'Input' }) satisfies z.ZodType<StoredInput>;

const outline = z.object({ cost: z.number(), thresholds: z.array(z.int()) }).optional();

export const changeSchema = z
  .object({
    kind: z.enum(CHANGE_KINDS),
    label,
    index: z.int(),
    before: outline,
    after: outline,
    firstDifference: numbers('customers', 'stock', 'before', 'after').optional(),
    extraCost: z.number().nullable().optional().describe("The old policy's cost now, less the new optimum."),
    unstable: z.literal(true).optional(),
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
    changes: numbers('extraCost', 'unstable', 'unpriced')
      .extend({
        since: z.object({ run: z.string(), sweepId: z.string() }),
        counts: numbers('unchanged', 'moved', 'added', 'removed', 'failed'),
        items: z.array(changeSchema),
        truncated: z.boolean(),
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
    createdAt: time,
    nextRunAt: time,
    lastRun: runSchema.optional(),
  })
  .meta({ id: 'ScheduleStatus' }) satisfies z.ZodType<ScheduleStatus>;
