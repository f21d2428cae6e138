import * as z from 'zod';
import { CRITERIA } from '../queue/model/scenario.js';
import type { Result } from '../queue/solver/result.js';
import { policyTables } from '../runs/storage/records.js';
import { COST_CAUSES, type CostBreakdown } from '../vocabulary/cost-causes.js';
import { METRIC_KEYS, METRICS, type MetricInfo, type Metrics } from '../vocabulary/metrics.js';
import { OUTPUT_GROUPS, type OutputInfo } from '../vocabulary/outputs.js';
import { label, numbers, warnings } from '../vocabulary/schemas.js';

// The answers whose types come from elsewhere, for the OpenAPI document. `satisfies` keeps each in step with its type.

export function pageOf(item: z.ZodType): z.ZodType {
  const cursor = z.string().optional().describe('Absent on the last page. A short or empty page may still have one.');
  const unreadable = warnings.optional().describe('One for each item that is left out because it cannot be read.');
  return z.object({ items: z.array(item), cursor, warnings: unreadable });
}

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

export const resultSchema = z
  .object({
    criterion: z.enum(CRITERIA),
    cost: z.number(),
    iterations: z.int(),
    bounds: numbers('lower', 'upper'),
    grid: numbers('maxCustomers', 'maxStock'),
    policy: z.object(policyTables),
    values: z.array(z.array(z.number())),
    metrics: metrics.nullable(),
    costBreakdown,
    lowerBound: z.number().describe('No rule costs less.'),
    shortagePrice: z.number().optional().describe('With minFillRate: the price on a shortage that meets it.'),
    gradient: z.record(z.string(), z.number()),
    warnings,
  })
  .meta({ id: 'Result' }) satisfies z.ZodType<Result>;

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
