// A plan is a table whose rows also carry their items' fitted demand.

import { MAX_SENT_LOG_BYTES } from '../../demand/limits.js';
import { namingSweepKeys, parsePlanPeriod } from '../../demand/options.js';
import { condenseLog } from '../../forecast/condense.js';
import { type FittedLog, isFittedLog, unpackFittedLog } from '../../forecast/fitted-log.js';
import { tableOptionsSchema } from '../../input/table/options.js';
import { join } from '../../plan/join/join.js';
import { tableAttachments, tableColumns } from '../../study/designs/table.js';
import type { SweepSpec } from '../../study/spec.js';
import type { Layout } from '../../study/study.js';
import { InputError, locating } from '../../vocabulary/errors.js';

/** A row with its orders is far larger than a plain one. */
const ROWS_PER_CHUNK = 100;

interface NamedBytes {
  fileName: string;
  bytes: Uint8Array;
}

export async function logLayout(
  spec: SweepSpec,
  given: Record<string, unknown>,
  log: NamedBytes,
  table?: NamedBytes,
): Promise<Layout> {
  const fitted = await locating(log.fileName, () => fittedFrom(spec, log));
  const items = table && { ...table, options: tableOptionsSchema.parse(spec) };
  const {
    base,
    columns: own,
    descriptionAt,
    rows,
    reading,
    source,
    setting,
    warnings,
  } = await join(fitted, given, items);
  const columns = tableColumns({ columns: [...own, { header: 'arrivalRate', key: 'arrivalRate', type: 'number' }] });
  const description = columns[descriptionAt ?? -1]?.name;
  return {
    base,
    axes: [],
    samples: 0,
    table: { fileName: table?.fileName ?? log.fileName, rowsPerChunk: ROWS_PER_CHUNK },
    ...(reading && { reading }),
    plan: { source, setting, ...(description && { description }) },
    outputGroups: source.backtestPeriod ? ['plan', 'backtest'] : ['plan'],
    total: rows.length,
    columns,
    warnings,
    attachments: tableAttachments(
      { rows: rows.map((row) => ({ ...row, cells: [...row.cells, null] })) },
      ROWS_PER_CHUNK,
    ),
  };
}

async function fittedFrom(spec: SweepSpec, { fileName, bytes }: NamedBytes): Promise<FittedLog> {
  const period = parsePlanPeriod(spec);
  if (!isFittedLog(bytes)) {
    const options = { ...spec.logOptions, ...period };
    return namingSweepKeys(() => condenseLog(bytes, fileName, options, { mostBytes: MAX_SENT_LOG_BYTES }));
  }
  const fitted = await unpackFittedLog(bytes);
  const other = (['since', 'before', 'backtest'] as const).find((key) => period[key] !== fitted.period[key]);
  if (!other) return fitted;
  const [was, asked] = [fitted.period, period].map((dates) =>
    dates[other] ? `with ${other} ${dates[other]}` : `without ${other}`,
  );
  const message = `it was fitted ${was} before it was stored, and this plan is ${asked}. Store the export again.`;
  throw new InputError({ key: other, message });
}
