import { type Axis, variedKeys } from '../../study/study.js';
import { FORMAT_VERSION } from '../storage/layout.js';
import type { Finding } from './finding.js';
import { descriptionColumn } from './names.js';
import { addToTable, emptyTableSums, gridViews, type TableSums, tableOf } from './overview/grid.js';
import { addRows, MOST_POINTS, type RowSums, widen } from './overview/rows.js';
import { type InputRange, OVERVIEW_OUTPUTS, type Overview } from './overview/types.js';

const REFUSALS_SHOWN = 5;

/** All that an overview has learnt from the rows so far, as plain data that a checkpoint can hold. */
interface OverviewSums {
  rows: RowSums;
  tables: TableSums[];
}

/** The data for a sweep's pictures, made in one pass. */
export const OVERVIEW: Finding<null, Overview> = {
  name: 'overview',
  edition: 2,
  async make({ sweep, study, rows: expected, scan }) {
    const [views, described] = [gridViews(study), descriptionColumn(study)];
    const inputs = study.table ? variedKeys(study) : [];
    const outputs = OVERVIEW_OUTPUTS.filter((output) => output !== 'regret' || study.regret);
    const empty = (): OverviewSums => ({
      rows: {
        counts: { solved: 0, failed: 0 },
        inputs: inputs.map((name) => ({ name, least: null, most: null })),
        outputs: {},
        sample: { stride: Math.max(1, Math.ceil(expected / MOST_POINTS)), points: [] },
        costliest: [],
        refusals: new Map(),
      },
      tables: views.map((view) => emptyTableSums(view, outputs)),
    });
    const columns = ['label', 'error', ...inputs, ...outputs, described ?? []].flat();
    const sums = await scan('reading the rows', columns, empty, ({ rows, tables }, block) => {
      addRows(rows, block, described);
      for (const [at, view] of views.entries()) addToTable(tables[at], view, block);
    });
    const tables = views.map((view, at) => tableOf(sums.tables[at], view));
    const [curves, maps] = [1, 2].map((keys) => tables.filter(({ axes }) => axes.length === keys));
    return {
      formatVersion: FORMAT_VERSION,
      id: sweep.id,
      base: study.base,
      ...(study.samples > 0 && { sampling: { samples: study.samples, seed: study.seed } }),
      ...sums.rows,
      refusals: [...sums.rows.refusals.values()].sort((a, b) => b.count - a.count).slice(0, REFUSALS_SHOWN),
      ...(study.table ? { tableFile: study.table.fileName } : { inputs: study.axes.map(rangeOf) }),
      ...(study.design === 'grid' && { grid: { curves, maps } }),
    };
  },
};

function rangeOf(axis: Axis): InputRange {
  const range: InputRange = { name: axis.key, least: null, most: null };
  widen(range, axis.kind === 'list' ? axis.values : [axis.from, axis.to]);
  if (axis.kind === 'drawn') return { ...range, distribution: axis.distribution };
  if (axis.kind === 'steps') return { ...range, levels: axis.steps, ...(axis.log && { distribution: 'log-uniform' }) };
  return { ...range, levels: axis.values.length, ...(range.least === null && { words: axis.values.map(String) }) };
}
