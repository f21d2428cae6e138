import { planPeriodSchema } from '../demand/options.js';
import { parseDocument } from '../input/document.js';
import { cellTypeOf } from '../input/key-cells.js';
import { MAX_FILE_BYTES } from '../input/limits.js';
import { withNumbers } from '../input/numbers.js';
import { fileTooLarge } from '../input/refusals.js';
import { missingKeys } from '../input/required-keys.js';
import { tableOptionsSchema } from '../input/table/options.js';
import type { Table } from '../input/table/table.js';
import { parseScenario, type Scenario } from '../queue/model/scenario.js';
import { checkStable } from '../queue/model/stability.js';
import { checkBase } from '../study/base.js';
import { axesOf, isSampled } from '../study/designs/axes.js';
import { DEFAULT_LEVELS } from '../study/designs/morris.js';
import { countScenarios } from '../study/designs/points.js';
import { ROWS_PER_CHUNK, tableAttachments, tableColumns } from '../study/designs/table.js';
import { parseSweep, type SweepSpec } from '../study/spec.js';
import type { Axis, DesignName, Layout, PreparedStudy, ReadBytes, Study } from '../study/study.js';
import { InputError, LimitError, locating, NotFoundError, type Warning } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { formatNumber } from '../wording/numbers.js';

/** Up to this many scenarios, each has a DynamoDB item of its own unless the sweep says otherwise. */
const MOST_SUMMARISED = 100_000;
/** Whatever a deployment allows, an index must fit the 32 bits that the designs and the result files give it. */
const MOST_SCENARIOS = 2 ** 31 - 1;
const DEFAULT_SAMPLES: Partial<Record<DesignName, number>> = { 'latin-hypercube': 1000, sobol: 1024, morris: 50 };

/** Values of an axis under which the base needs more keys. */
const DEMANDING_VALUES = [
  ['criterion', 'discounted'],
  ['shipFromStock', false],
  ['backorders', true],
] as const;

export interface PrepareOptions {
  /** Reads the stored input that a string for `base` or `table` names. */
  readInput: ReadBytes;
  maxScenarios: number;
}

/** Checks a sweep as the user wrote it and resolves its references. Nothing is solved or written. */
export async function prepareStudy(input: unknown, options: PrepareOptions): Promise<PreparedStudy> {
  const spec = parseSweep(input);
  const design = spec.design ?? ((spec.table ?? spec.log) === undefined ? 'grid' : 'table');
  const given = await baseOf(spec, options.readInput);
  const { attachments, base = given, ...layout } = await layoutOf(spec, design, given, options);

  const varied = layout.columns.filter((column) => column.varied).map((column) => column.name);
  await inBase(spec, () => {
    checkBase(base, varied);
    for (const [key, value] of DEMANDING_VALUES) {
      if (!layout.axes.some((axis) => axis.key === key && lists(axis, String(value)))) continue;
      // Order sizes and a target fail only the scenarios that they do not go with.
      const { orderSizes, minFillRate, ...rest } = base;
      checkBase(
        { ...rest, [key]: value },
        varied.filter((other) => other !== key && !/^(orderSizes|minFillRate)/.test(other)),
      );
    }
    if (spec.regret) checkStable(wholeScenario(base, "regret prices the base scenario's policy"));
    if (design === 'one-at-a-time') wholeScenario(base, 'one-at-a-time moves each key away from the base scenario');
  });
  if (varied.includes('discountRate') && !varied.includes('criterion') && base.criterion !== 'discounted') {
    const message = 'discountRate varies but has no effect. Set criterion: discounted in the base to use it.';
    layout.warnings.push({ code: 'unused-key', message });
  }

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
  return { study, attachments };
}

async function layoutOf(
  spec: SweepSpec,
  design: DesignName,
  base: Record<string, unknown>,
  options: PrepareOptions,
): Promise<Layout> {
  if (spec.log === undefined)
    return design === 'table' ? tableLayout(spec, base, options) : plannedLayout(spec, design, options);
  const other =
    design === 'table' ? (spec.regret ? 'regret' : Object.keys(spec.vary ?? {}).length > 0 && 'vary') : 'design';
  if (other)
    throw new InputError({
      key: other,
      message: `${other} does not go with a log, whose items are the scenarios. Remove one.`,
    });
  const { logLayout } = await import('./plan/layout.js');
  const table = spec.table === undefined ? undefined : await fileOf('table', spec.table, options);
  const layout = await logLayout(spec, base, await fileOf('log', spec.log, options), table);
  checkCount(layout.total, options.maxScenarios, 'log', 'Plan fewer items, with a table.');
  return layout;
}

async function fileOf(
  key: string,
  file: NonNullable<SweepSpec['table']>,
  { readInput }: PrepareOptions,
): Promise<{ fileName: string; bytes: Uint8Array }> {
  if (typeof file === 'string') return { fileName: file, bytes: await storedInput(key, file, readInput) };
  return { fileName: file.fileName, bytes: await locating(file.fileName, () => fromBase64(key, file.base64)) };
}

function lists(axis: Axis, value: string): boolean {
  return axis.kind === 'list' && axis.values.includes(value);
}

async function storedInput(key: string, name: string, readInput: ReadBytes): Promise<Uint8Array> {
  const bytes = await readInput(name);
  if (bytes) return bytes;
  const message = `${key}: there is no stored input ${quote(name)}. Store it first (stockrate input put), or give ${key} inline.`;
  throw new NotFoundError({ key, message });
}

async function baseOf(spec: SweepSpec, readInput: ReadBytes): Promise<Record<string, unknown>> {
  if (typeof spec.base !== 'string') return spec.base ?? {};
  const bytes = await storedInput('base', spec.base, readInput);
  return inBase(spec, () => {
    const base = withNumbers(parseDocument(bytes));
    if (typeof base !== 'object' || Array.isArray(base)) parseScenario(base);
    return base as Record<string, unknown>;
  });
}

/** Puts a fault down to the base: by its name in the message, and by its path in the key. */
async function inBase<T>({ base }: SweepSpec, check: () => T): Promise<T> {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.problems) problem.key = problem.key ? `base.${problem.key}` : 'base';
    throw error.locate(typeof base === 'string' ? base : 'base');
  }
}

function wholeScenario(base: Record<string, unknown>, reason: string): Scenario {
  const missing = missingKeys(base);
  if (missing.length === 0) return parseScenario(base);
  const message = `${reason}, so the base must be a whole scenario. Add ${missing.join(', ')} to it.`;
  throw new InputError({ key: missing[0], message });
}

function checkCount(total: number, maxScenarios: number, key: string, fix: string): void {
  const limit = Math.min(maxScenarios, MOST_SCENARIOS);
  if (total <= limit) return;
  const count = Number.isFinite(total) ? formatNumber(total) : 'countless';
  throw new LimitError({
    key,
    message: `${key} gives ${count} scenarios, past the limit of ${formatNumber(limit)} for one sweep. ${fix}`,
  });
}

function plannedLayout(spec: SweepSpec, design: Exclude<DesignName, 'table'>, options: PrepareOptions): Layout {
  if (spec.table !== undefined) {
    throw new InputError({ key: 'table', message: `table does not go with design: ${design}. Remove one of them.` });
  }
  const warnings: Warning[] = [];
  const axes = axesOf(spec.vary, design, warnings);
  const samples = isSampled(design) ? (spec.samples ?? DEFAULT_SAMPLES[design] ?? 0) : 0;
  const total = countScenarios(design, axes, samples);
  if (samples > 0) checkCount(total, options.maxScenarios, 'samples', 'Use fewer samples.');
  else checkCount(total, options.maxScenarios, 'vary', 'Use fewer steps or keys, or design: latin-hypercube.');
  if (design === 'sobol' && !Number.isInteger(Math.log2(samples))) {
    const power = 2 ** Math.round(Math.log2(samples));
    const message = `samples is ${samples}. Sobol points are most evenly spread at a power of 2, such as ${power}.`;
    warnings.push({ code: 'uneven-samples', message });
  }
  return {
    axes,
    samples,
    ...(design === 'morris' ? { levels: spec.levels ?? DEFAULT_LEVELS, strata: true as const } : {}),
    total,
    columns: axes.map(({ key }) => ({ name: key, type: cellTypeOf(key), varied: true })),
    warnings,
    attachments: new Map(),
  };
}

async function tableLayout(spec: SweepSpec, base: Record<string, unknown>, options: PrepareOptions): Promise<Layout> {
  if (spec.table === undefined) {
    throw new InputError({
      key: 'table',
      message: 'table is missing. Add the CSV or Excel file, as in table: items.csv.',
    });
  }
  if (Object.keys(spec.vary ?? {}).length > 0) {
    throw new InputError({
      key: 'vary',
      message: 'vary does not go with a table, whose rows are the scenarios. Remove one.',
    });
  }
  const { fileName, bytes } = await fileOf('table', spec.table, options);
  const { readTable } = await import('../input/table/table.js');
  const table = await locating(fileName, () =>
    readTable(bytes, fileName, { ...spec, base, required: missingKeys(base) }),
  );
  checkCount(table.rows.length, options.maxScenarios, 'table', 'Split it.');
  const columns = tableColumns(table);
  return {
    axes: [],
    samples: 0,
    table: { fileName, rowsPerChunk: ROWS_PER_CHUNK },
    reading: table.reading,
    total: table.rows.length,
    columns,
    warnings: [...table.warnings, ...renamedColumns(table, columns), ...noDemand(table, base)].map(
      ({ code, message }) => ({
        code,
        message: `${fileName}: ${message}`,
      }),
    ),
    attachments: tableAttachments(table),
  };
}

function fromBase64(key: string, text: string): Uint8Array {
  if (text.length > (MAX_FILE_BYTES * 4) / 3 + 4) throw fileTooLarge();
  if (!/[^\w+/=\s-]/.test(text)) return Buffer.from(text, 'base64');
  throw new InputError({ key: `${key}.base64`, message: `${key}.base64 is not base64. Encode the file's bytes.` });
}

function noDemand({ columns }: Table, base: Record<string, unknown>): Warning[] {
  if (columns.some(({ key }) => key === 'arrivalRate')) return [];
  const message = `NO COLUMN SETS THE DEMAND, so every item is solved with the base's arrivalRate of ${base.arrivalRate}. If a column holds it, name it with --column arrivalRate=HEADER (in a sweep file, column: { arrivalRate: HEADER }).`;
  return [{ code: 'no-demand', message }];
}

function renamedColumns(table: Table, columns: Study['columns']): Warning[] {
  return table.columns.flatMap(({ key, header }, at) => {
    if (key || header === columns[at].name) return [];
    const message = `the column ${quote(header)} is carried along as ${quote(columns[at].name)}, because its name is taken.`;
    return [{ code: 'renamed-column', message }];
  });
}

function unusedKeys(spec: SweepSpec, design: DesignName): Warning[] {
  const unused = [
    ...(isSampled(design) ? [] : ['samples']),
    ...(design === 'morris' ? [] : ['levels']),
    ...(design === 'table' ? [] : Object.keys(tableOptionsSchema.shape)),
  ];
  const forLogs = spec.log === undefined ? ['logOptions', ...Object.keys(planPeriodSchema.shape)] : [];
  return [...unused, ...forLogs]
    .filter((key) => key in spec)
    .map((key) => ({
      code: 'unused-key',
      message: `${key} has no effect ${forLogs.includes(key) ? 'without a log' : `with design: ${design}`}.`,
    }));
}
