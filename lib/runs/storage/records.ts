import * as z from 'zod';
import { DESIGNS } from '../../study/study.js';
import type { Warning } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import type { Metrics } from '../../vocabulary/metrics.js';
import { readingSchema } from '../../vocabulary/reading.js';
import { counts, label, minMax, numbers, time, versions, warnings } from '../../vocabulary/schemas.js';

// What is said of a sweep. Each schema is the source of its type and of its part of the OpenAPI document.

const cells = z.record(z.string(), z.union([z.number(), z.string(), z.null()]));
const value = z.union([z.number(), z.string()]);
const reading = readingSchema.optional().describe('How a table was read.');

const extreme = z.object({ value: z.number(), index: z.int(), label, inputs: cells.describe('Its varied keys.') });
const extremes = z.object({ least: extreme, most: extreme });
/** The scenario in which an output is least, or greatest. */
export type Extreme = z.output<typeof extreme>;

const policyChange = z.object({
  key: z.string(),
  steps: z
    .array(numbers('startBelow', 'refusedShare').partial().extend({ value, baseStock: z.number() }))
    .describe(
      'In a grid or a one-at-a-time design: the first value solved, then each value at which the base stock changes. In a sampled design: the means of the lowest and the highest quarter.',
    ),
  refused: z
    .array(z.object({ from: value, to: value }))
    .optional()
    .describe('The stretches of values that were refused. The first value solved after one is always a step.'),
  changes: z.int().describe('How many there are, which may be more than are listed.'),
});
/** How the base stock moves as one key goes through its values. */
export type PolicyChange = z.output<typeof policyChange>;

const findings = z.object({
  cost: extremes,
  fillRate: extremes.optional().describe('Absent where no scenario has a steady state.'),
  baseStock: extremes,
  heldAt: cells.optional().describe('The values at which the other keys are held in policyChanges.'),
  policyChanges: z.array(policyChange).describe('Empty for a table.'),
});
export type Findings = z.output<typeof findings>;

const plan = z.object({
  fileName: z.string().describe('Of its log.'),
  backtest: z.string().optional().describe('The date of its back-test.'),
  description: z.string().optional().describe('The column that describes its items.'),
  step: z.enum(['week', 'month']).optional().describe('Where its log has such totals.'),
  isSupposed: z.boolean().optional().describe('True where it is scaled, or a case of a what-if.'),
});
const output = z.object({ name: z.string(), type: z.enum(['integer', 'number', 'text']) });
/** A result column as a sweep's record lists it. */
export type StoredOutput = z.output<typeof output>;

export const sweepRecordSchema = z
  .object({
    ...versions,
    id: z.string().describe('Lower-case letters, digits and hyphens.'),
    name: z.string(),
    design: z.enum(DESIGNS),
    status: z.enum(['queued', 'running', 'succeeded', 'failed', 'cancelled']),
    counts: counts.describe('Scenarios, counted from the records of finished batches.'),
    batches: numbers('size', 'total', 'finished').extend({
      starts: z.array(z.int()).optional().describe('The first index of each, where some hold more than size.'),
      parts: z.int().optional().describe('In a what-if: the pieces of work that each batch takes.'),
    }),
    columns: z.array(z.object({ name: z.string(), type: z.enum(['number', 'text']), varied: z.boolean() })),
    outputs: z.array(output).optional().describe('The result columns of its rows. Absent in format 1.'),
    regret: z.boolean(),
    createdAt: time,
    finishedAt: time.optional(),
    computeSeconds: z.number().describe('Time spent in batches, over all workers.'),
    error: z.string().optional().describe('Why it failed.'),
    missing: z.array(numbers('start', 'end')).optional().describe('The first few ranges that it left without rows.'),
    warnings,
    reading,
    plan: plan.optional().describe('Present where the sweep is a plan: see /plan.'),
    whatIf: z.object({ fileName: z.string(), items: z.int() }).optional().describe('Where each row is a whole plan.'),
    findings: findings.optional().describe('Once the sweep has succeeded, if any scenario was solved.'),
    schedule: z.object({ name: z.string(), run: z.string() }).optional().describe('The run that started it.'),
  })
  .meta({ id: 'SweepRecord' });
/** A sweep, as `status` and `GET /v1/sweeps/{id}` show it. */
export type SweepRecord = z.output<typeof sweepRecordSchema>;
export type SweepStatus = SweepRecord['status'];

/**
 * One scenario's result. It is flat: the study's input columns and the sweep's other `outputs` stand beside these. Ask
 * `hasOutput` before reading one of those, since an older sweep may carry a user's column of the same name.
 */
export type Row = {
  index: number;
  label: string | null;
  status: 'solved' | 'failed';
  error: string | null;
  cost: number | null;
  baseStock: number | null;
  /** Only where the sweep asks for it. Null in a solved row means that the base policy is unstable there. */
  regret?: number | null;
} & { [Key in keyof Metrics]?: number | null } & Record<string, Cell | undefined>;

export interface Page<T> {
  items: T[];
  /** Absent on the last page. A page may be short, or empty, and still have one. */
  cursor?: string;
  /** One for each thing that belongs on the page but cannot be read. */
  warnings?: Warning[];
}

export const policyTables = {
  rates: z
    .array(z.array(z.number()))
    .describe('By orders waiting, then stock. With shipFromStock, by items owed, and only row 0 has stock.'),
  thresholds: z.array(z.int()),
  starts: z.array(z.array(z.boolean())).optional().describe('With set-ups: whether a resting line starts.'),
  startBelow: z.array(z.int()).optional().describe('With set-ups: the first stock at which it does not.'),
  steadyRate: z.number().optional().describe('Only where the line keeps to one rate inside its range.'),
};

export const policySchema = z
  .object({
    index: z.int(),
    label,
    scenario: z.record(z.string(), z.unknown()).describe('The whole scenario that was solved.'),
    cost: z.number(),
    ...numbers('lowerBound', 'shortagePrice').partial().shape,
    minMax,
    ...policyTables,
    warnings: warnings.optional(),
  })
  .meta({ id: 'Policy' });
/** A scenario's stored policy: the rows that are advice. */
export type StoredPolicy = z.output<typeof policySchema>;

export const estimateSchema = numbers('scenarios', 'batches', 'batchSize')
  .extend({
    computeSeconds: z.number().describe('Over all workers.'),
    seconds: z.number().describe('On the clock, where the request was made.'),
    dollars: numbers('lambda', 'stepFunctions', 's3', 'dynamoDb', 'total').describe('On AWS, in US dollars.'),
    warnings,
    reading,
  })
  .meta({ id: 'Estimate' });
/** What `sweep --dry-run` reports. */
export type Estimate = z.output<typeof estimateSchema>;

export const resultFileSchema = z.object({ name: z.string(), size: z.int(), url: z.string() }).meta({ id: 'File' });
/** One of a sweep's Parquet files. Only some stores can make a link, and the API adds its own where there is none. */
export type ResultFile = Omit<z.output<typeof resultFileSchema>, 'url'> & { url?: string };
