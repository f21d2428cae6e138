import { withSettings } from '../../input/table/settings.js';
import type { Table } from '../../input/table.js';
import { parseScenario, type Scenario } from '../../queue/model/scenario.js';
import { checkStable } from '../../queue/model/stability.js';
import { checkBase } from '../../study/base.js';
import { idleKeys } from '../../study/designs/idle-keys.js';
import { chunksOf, ROWS_PER_CHUNK, tableColumns } from '../../study/designs/table.js';
import type { SweepSpec } from '../../study/spec.js';
import { type Axis, type DesignName, type Layout, type Study, variedKeys } from '../../study/study.js';
import { InputError, locating, type Warning } from '../../vocabulary/errors.js';
import { missingKeys } from '../../vocabulary/keys/required.js';
import { quote } from '../../vocabulary/problems.js';
import { designLayout } from '../design.js';
import { checkCount, fileOf, inBase, type PrepareOptions } from '../references.js';
import { outputGroupsOf } from './row-outputs.js';

/** Values of an axis under which the base needs more keys. */
const DEMANDING_VALUES = [
  ['criterion', 'discounted'],
  ['shipFromStock', false],
  ['backorders', true],
] as const;

type Design = Omit<Layout, 'outputGroups'>;

export async function scenarioLayout(
  spec: SweepSpec,
  design: DesignName,
  given: Record<string, unknown>,
  options: PrepareOptions,
): Promise<Layout> {
  if (design !== 'table' && spec.table !== undefined) {
    throw new InputError({ key: 'table', message: `table does not go with design: ${design}. Remove one of them.` });
  }
  const base = { ...given, ...spec.override };
  const layout =
    design === 'table' ? await tableLayout(spec, base, options) : designLayout(spec, design, options.maxScenarios);
  const varied = variedKeys(layout);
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
  layout.warnings.push(...idleKeys(base, varied));

  return {
    ...layout,
    base,
    outputGroups: outputGroupsOf({ design, base, columns: layout.columns, regret: spec.regret ?? false }),
  };
}

async function tableLayout(spec: SweepSpec, base: Record<string, unknown>, options: PrepareOptions): Promise<Design> {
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
  const { readTable } = await import('../../input/table.js');
  const read = await locating(fileName, () =>
    readTable(bytes, fileName, { ...spec, base, required: missingKeys(base) }),
  );
  const table = withSettings(read, spec.set, spec.override);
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
    attachments: chunksOf('table', table.rows),
  };
}

function lists(axis: Axis, value: string): boolean {
  return axis.kind === 'list' && axis.values.includes(value);
}

function wholeScenario(base: Record<string, unknown>, reason: string): Scenario {
  const missing = missingKeys(base);
  if (missing.length === 0) return parseScenario(base);
  const message = `${reason}, so the base must be a whole scenario. Add ${missing.join(', ')} to it.`;
  throw new InputError({ key: missing[0], message });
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
