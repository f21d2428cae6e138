import { planPeriodSchema } from '../demand/options.js';
import { tableOptionsSchema } from '../input/table/options.js';
import { isSampled } from '../study/designs/axes.js';
import { parseSweep, type SweepSpec } from '../study/spec.js';
import type { DesignName, PreparedStudy, Study } from '../study/study.js';
import type { Warning } from '../vocabulary/errors.js';
import { baseOf, type PrepareOptions } from './references.js';
import { workloadOf } from './workloads.js';

/** Up to this many scenarios, each has a DynamoDB item of its own unless the sweep says otherwise. */
const MOST_SUMMARISED = 100_000;

/** Checks a sweep as the user wrote it and resolves its references. Nothing is solved or written. */
export async function prepareStudy(input: unknown, options: PrepareOptions): Promise<PreparedStudy> {
  const written = parseSweep(input);
  const spec = written.from ? await (await import('./derived.js')).derivedSpec(written, options) : written;
  const isWhatIf = spec.log !== undefined && Object.keys(spec.vary ?? {}).length > 0;
  const design = spec.design ?? (isWhatIf || (spec.table ?? spec.log) === undefined ? 'grid' : 'table');
  const given = await baseOf(spec, options.readInput);
  const workload = await workloadOf({ plan: spec.log, whatIf: isWhatIf || undefined });
  const { attachments, precompute, base = given, ...layout } = await workload.layout(spec, design, given, options);

  const study: Study = {
    name: spec.name ?? (layout.table?.fileName.replace(/(?<=.)\.[^.]*$/, '') || design),
    design,
    base,
    seed: spec.seed ?? 1,
    regret: spec.regret ?? false,
    ...(spec.batchSize === undefined ? {} : { batchSize: spec.batchSize }),
    summaries: spec.summaries ?? (layout.total <= MOST_SUMMARISED ? 'scenario' : 'batch'),
    ...layout,
    warnings: [...unusedKeys(spec, design), ...layout.warnings],
  };
  return { study, attachments, precompute };
}

function unusedKeys(spec: SweepSpec, design: DesignName): Warning[] {
  const unused = [
    ...(isSampled(design) ? [] : ['samples']),
    ...(design === 'morris' ? [] : ['levels']),
    ...(design === 'table' || spec.log ? [] : Object.keys(tableOptionsSchema.shape)),
  ];
  const forLogs =
    spec.log === undefined
      ? ['logOptions', 'replanEvery', 'scale', 'overallFill', 'stockBudget', ...Object.keys(planPeriodSchema.shape)]
      : [];
  return [...unused, ...forLogs]
    .filter((key) => key in spec)
    .map((key) => ({
      code: 'unused-key',
      message: `${key} has no effect ${forLogs.includes(key) ? 'without a log' : `with design: ${design}`}.`,
    }));
}
