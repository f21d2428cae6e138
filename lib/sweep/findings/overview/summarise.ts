import type { Axis, Cell, ListAxis, StepsAxis, Study } from '../../../study/study.js';
import { FORMAT_VERSION } from '../../storage/records.js';
import { gridKeys } from './axis.js';
import { GridTally } from './grid.js';
import { RowTally, widen } from './rows.js';
import { type InputRange, OVERVIEW_OUTPUTS, type Overview } from './types.js';

/** Reads the named columns of a sweep, a batch at a time. */
export type Scan = (
  names: string[],
) => AsyncIterable<{ start: number; length: number; columns: Record<string, ArrayLike<Cell>> }>;

/** Streams a sweep's rows into its overview, in one pass. */
export async function summarise(id: string, study: Study, scan: Scan): Promise<Overview> {
  const inputs = study.table ? study.columns.filter((column) => column.varied).map((column) => column.name) : [];
  const outputs = OVERVIEW_OUTPUTS.filter((output) => output !== 'regret' || study.regret);
  const grid =
    study.design === 'grid' ? new GridTally(gridKeys(study.axes as (ListAxis | StepsAxis)[]), outputs) : undefined;
  const rows = new RowTally(study.total, inputs, outputs);
  for await (const { start, length, columns } of scan(['label', 'error', ...inputs, ...outputs])) {
    rows.add(columns, start, length);
    grid?.add(columns, start, length);
  }
  return {
    formatVersion: FORMAT_VERSION,
    id,
    base: study.base,
    ...(study.samples > 0 && { sampling: { samples: study.samples, seed: study.seed } }),
    ...rows.result(),
    ...(study.table ? { tableFile: study.table.fileName } : { inputs: study.axes.map(rangeOf) }),
    ...(grid && { grid: grid.result() }),
  };
}

function rangeOf(axis: Axis): InputRange {
  const range: InputRange = { name: axis.key, least: null, most: null };
  widen(range, axis.kind === 'list' ? axis.values : [axis.from, axis.to]);
  if (axis.kind === 'drawn') return { ...range, distribution: axis.distribution };
  if (axis.kind === 'steps') return { ...range, levels: axis.steps, ...(axis.log && { distribution: 'log-uniform' }) };
  return { ...range, levels: axis.values.length, ...(range.least === null && { words: axis.values.map(String) }) };
}
