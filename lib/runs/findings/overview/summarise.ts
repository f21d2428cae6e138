import type { Axis, ListAxis, StepsAxis, Study } from '../../../study/study.js';
import { FORMAT_VERSION } from '../../storage/layout.js';
import type { ColumnBlock } from '../../storage/read-rows.js';
import { descriptionColumn } from '../names.js';
import { gridKeys } from './axis.js';
import { GridTally, type TableSums } from './grid.js';
import { emptyRowSums, type RowSums, RowTally, widen } from './rows.js';
import { type InputRange, OVERVIEW_OUTPUTS, type Overview, type OverviewOutput } from './types.js';

/** All that an overview has learnt from the rows so far, as plain data that a checkpoint can hold. */
export interface OverviewSums {
  rows: RowSums;
  tables: Record<string, TableSums>;
}

export function emptyOverviewSums(study: Study): OverviewSums {
  return { rows: emptyRowSums(tableInputs(study)), tables: {} };
}

export function overviewColumns(study: Study): string[] {
  return ['label', 'error', ...tableInputs(study), ...outputsOf(study), descriptionColumn(study) ?? []].flat();
}

/** Makes an overview in one pass, going on from `sums`. `expected` is the number of rows that the sweep has. */
export function summariser(
  study: Study,
  sums: OverviewSums,
  expected: number,
): { add(block: ColumnBlock): void; result(id: string): Overview } {
  const outputs = outputsOf(study);
  const keys = study.design === 'grid' && gridKeys(study.axes as (ListAxis | StepsAxis)[]);
  const grid = keys ? new GridTally(keys, outputs, sums.tables) : undefined;
  const rows = new RowTally(sums.rows, { expected, outputs, description: descriptionColumn(study) });
  return {
    add({ start, length, columns }) {
      rows.add(columns, start, length);
      grid?.add(columns, start, length);
    },
    result: (id) => ({
      formatVersion: FORMAT_VERSION,
      id,
      base: study.base,
      ...(study.samples > 0 && { sampling: { samples: study.samples, seed: study.seed } }),
      ...rows.result(),
      ...(study.table ? { tableFile: study.table.fileName } : { inputs: study.axes.map(rangeOf) }),
      ...(grid && { grid: grid.result() }),
    }),
  };
}

function tableInputs({ table, columns }: Study): string[] {
  return table ? columns.filter((column) => column.varied).map((column) => column.name) : [];
}

function outputsOf({ regret }: Study): OverviewOutput[] {
  return OVERVIEW_OUTPUTS.filter((output) => output !== 'regret' || regret);
}

function rangeOf(axis: Axis): InputRange {
  const range: InputRange = { name: axis.key, least: null, most: null };
  widen(range, axis.kind === 'list' ? axis.values : [axis.from, axis.to]);
  if (axis.kind === 'drawn') return { ...range, distribution: axis.distribution };
  if (axis.kind === 'steps') return { ...range, levels: axis.steps, ...(axis.log && { distribution: 'log-uniform' }) };
  return { ...range, levels: axis.values.length, ...(range.least === null && { words: axis.values.map(String) }) };
}
