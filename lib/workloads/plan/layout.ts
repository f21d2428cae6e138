// A plan is stored as a table with a row for each item, beside the demand history that it is forecast from.

import { isHistory } from '../../demand/history/format/file.js';
import { openLog } from '../../demand/history/open.js';
import { packHistory } from '../../demand/history/pack.js';
import { MAX_SENT_LOG_BYTES } from '../../demand/limits.js';
import { namingSweepKeys, parsePlanPeriod } from '../../demand/options.js';
import { tableOptionsSchema } from '../../input/table/options.js';
import type { TableColumn } from '../../input/table.js';
import { originsOf } from '../../plan/facts.js';
import { parseGoal } from '../../plan/goal.js';
import { labelsIn } from '../../plan/join/items-table.js';
import { type Joined, join } from '../../plan/join/join.js';
import { checkScale } from '../../plan/join/keys.js';
import { checkItemBase } from '../../study/base.js';
import { chunksOf, tableColumns } from '../../study/designs/table.js';
import type { SweepSpec } from '../../study/spec.js';
import type { DesignName, Layout } from '../../study/study.js';
import { InputError } from '../../vocabulary/errors.js';
import { cellTypeOf } from '../../vocabulary/keys/cells.js';
import type { OutputGroup } from '../../vocabulary/outputs.js';
import { checkCount, fileOf, inBase, type PrepareOptions } from '../references.js';
import { factFiles, HISTORY_FILE, TABLE_FILE } from './stored.js';

/** A row with its forecasts is far larger than a plain one. */
const ROWS_PER_CHUNK = 100;
/** A row says these of its item, even where they come from the base. */
const IN_EVERY_ROW = ['supplier', 'line', 'backorders', 'unitCost'];

export async function planLayout(
  spec: SweepSpec,
  design: DesignName,
  given: Record<string, unknown>,
  options: PrepareOptions,
  fallback?: Record<string, unknown>,
): Promise<Layout> {
  if (design !== 'table' || spec.regret) {
    const key = spec.regret ? 'regret' : 'design';
    throw new InputError({
      key,
      message: `${key} goes with a log only beside vary. Add the keys to vary, or remove ${key}.`,
    });
  }
  const { set, override, scale, replanEvery } = spec;
  await inBase(spec, () => checkItemBase({ ...given, ...override }));
  const [period, goal] = [parsePlanPeriod(spec), parseGoal(spec)];
  const table = spec.table === undefined ? undefined : await fileOf('table', spec.table, options);
  const items = table && { ...table, options: tableOptionsSchema.parse(spec) };
  const { fileName, bytes } = await fileOf('log', spec.log as string, options);
  const logOptions = { knownItems: items && !isHistory(bytes) ? await labelsIn(items) : undefined, ...spec.logOptions };
  const log = await namingSweepKeys(() => openLog(bytes, fileName, logOptions, { mostBytes: MAX_SENT_LOG_BYTES }));
  const joined = await join(log, { fileName, period, items, base: given, set, override, goal, fallback });
  const { base, fit, later, rows, reading } = joined;
  checkCount(rows.length, options.maxScenarios, 'log', 'Plan fewer items, with a table.');
  const own = ownColumns(joined);
  const keys = [...joined.columns.map(({ key }) => key), ...Object.keys(base)];
  checkScale(scale ?? {}, keys, later !== undefined);
  const columns = tableColumns({ columns: own });
  const description = columns[joined.descriptionAt ?? -1]?.name;
  const plans = later ? originsOf(later, replanEvery).length : 1;
  const has = (...some: string[]): boolean => some.some((key) => keys.includes(key));
  const groups: (OutputGroup | false)[] = [
    ...(['optimum', 'minMax', 'plan', 'supply'] as const),
    has('setupCost', 'setupTime') && 'setups',
    has('maxRate') && has('line', 'leadTime', 'reviewEvery', 'minOrder', 'multiple') && 'line',
    later !== undefined && 'backtest',
    plans > 1 && 'promises',
  ];
  const study = {
    base,
    columns,
    table: { fileName: table?.fileName ?? fileName, rowsPerChunk: ROWS_PER_CHUNK },
    total: rows.length,
    ...(joined.lines.length > 0 && { together: joined.lines }),
    plan: {
      source: joined.source,
      period,
      replanEvery,
      scale,
      goal,
      description,
      spec: { ...spec, base: given, log: undefined, table: undefined },
    },
  };
  const attachments = chunksOf('table', rows, ROWS_PER_CHUNK);
  attachments.set(HISTORY_FILE, isHistory(bytes) ? bytes : await packHistory(log, { fileName }));
  if (table) attachments.set(TABLE_FILE, table.bytes);
  // Only a back-test fits it again.
  if (!later) log.close();
  return {
    ...study,
    axes: [],
    samples: 0,
    ...(reading && { reading }),
    outputGroups: groups.filter((group) => group !== false),
    ...(plans > 1 && { passes: plans }),
    warnings: joined.warnings,
    attachments,
    precompute: ({ isRough } = {}) => factFiles(study, log, rows, { fit, isRough }),
  };
}

/** The table's columns, and after them those that the log and the base fill. */
function ownColumns({ columns, rows, base }: Joined): TableColumn[] {
  const added = [
    ...(rows.some(({ location }) => location !== undefined) ? ['location'] : []),
    ...IN_EVERY_ROW.filter((key) => base[key] !== undefined),
    'arrivalRate',
  ].filter((name) => !columns.some(({ key }) => key === name));
  return [...columns, ...added.map((key) => ({ header: key, key, type: cellTypeOf(key) }) as TableColumn)];
}
