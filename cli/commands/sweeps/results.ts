import { extname } from 'node:path';
import { sortRows } from '../../../lib/runs/results/disk-sort.js';
import { type ExportFormat, exportRows } from '../../../lib/runs/results/export.js';
import { parseConditions } from '../../../lib/runs/results/filter.js';
import { Order } from '../../../lib/runs/results/order.js';
import { chooseColumns, narrowing } from '../../../lib/runs/results/projection.js';
import { firstRows } from '../../../lib/runs/results/stream.js';
import type { SweepService } from '../../../lib/runs/service.js';
import { rowColumns } from '../../../lib/runs/storage/columns.js';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { withServices } from '../../connect.js';
import { writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { printJson, printNotes } from '../../terminal/output.js';
import { rowTable } from './row-table.js';

export interface ResultsFlags {
  format?: 'table' | ExportFormat;
  where?: string[];
  sort?: string;
  columns?: string[];
  limit?: number;
  output?: string;
}

type Options = ResultsFlags & GlobalOptions;
type Format = 'table' | 'json' | ExportFormat;

const ENDINGS: Record<string, Format | undefined> = {
  '.csv': 'csv',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
  '.json': 'json',
  '.parquet': 'parquet',
  '.txt': 'table',
};
/** A table on a terminal stops here unless a limit is given. */
const SCREENFUL = 40;
/** Each sorted page from a server may read the whole sweep, so more rows than this are sorted here instead. */
const MOST_SORTED_REMOTELY = 500;

export async function runResults(id: string, options: Options): Promise<void> {
  const format = formatOf(options);
  const onScreen = options.output === undefined && process.stdout.isTTY;
  if (format === 'parquet' && onScreen) {
    throw new InputError({ key: 'output', message: 'Parquet is not for a terminal. Add --output FILE.parquet.' });
  }
  const isCutShort = format === 'table' && onScreen && options.limit === undefined;
  // A table chooses among all the columns itself.
  const asked =
    format === 'table' ? { ...options, columns: undefined, ...(isCutShort && { limit: SCREENFUL }) } : options;
  await withServices(options, async ({ sweeps }) => {
    const sweep = await sweeps.get(id);
    const notes = shortfallOf(sweep);
    let count = 0;
    async function* counted(): AsyncIterable<Row[]> {
      for await (const rows of select(sweeps, sweep, asked)) {
        count += rows.length;
        yield rows;
      }
    }
    const pieces = render(sweep, counted(), format, options, notes);
    if (options.output === undefined) {
      for await (const piece of pieces) {
        // A closed pipe ends the process, so there is no error to wait for.
        if (!process.stdout.write(piece)) await new Promise((resolve) => process.stdout.once('drain', resolve));
      }
      if (count === 0 && format === 'table') notes.push('No row matches.');
      if (count === SCREENFUL && isCutShort && sweep.counts.total > SCREENFUL) {
        notes.push(`These are the first ${SCREENFUL} rows. For more, add --limit COUNT or --output FILE.csv.`);
      }
    } else {
      await writeOutputFile(options.output, pieces);
      if (options.json) printJson({ output: options.output, format, rows: count });
      else notes.push(`Wrote ${plural(count, 'row')} to ${options.output}.`);
    }
    printNotes(...notes);
  });
}

function formatOf({ format, output, json }: Options): Format {
  if (format !== undefined && json && output === undefined) {
    const message = `--json prints one JSON document, and --format ${format} something else. Give one of them, or add --output FILE.`;
    throw new InputError({ key: 'format', message });
  }
  const chosen = format ?? (output === undefined ? undefined : ENDINGS[extname(output).toLowerCase()]);
  if (chosen) return chosen;
  if (output === undefined) return json ? 'json' : 'table';
  const message = `${output} does not say which format to write. End it in .csv (which Excel opens), .jsonl or .parquet, or add --format.`;
  throw new InputError({ key: 'output', message });
}

function shortfallOf({ id, status, counts }: SweepRecord): string[] {
  const absent = counts.total - counts.solved - counts.failed;
  if (absent === 0) return [];
  const share = `${formatNumber(absent)} of its ${plural(counts.total, 'scenario')}`;
  return [`Warning: sweep ${id} is incomplete (${status}): rows are missing for ${share}.`];
}

function select(sweeps: SweepService, sweep: SweepRecord, options: Options): AsyncIterable<Row[]> {
  const { where, sort, limit, columns, remote } = options;
  const most = limit ?? Number.POSITIVE_INFINITY;
  if (remote === undefined || !sort || most <= MOST_SORTED_REMOTELY) {
    return sweeps.rows(sweep.id, { where, sort, limit, columns });
  }
  const sorted = sortRows(sweeps.rows(sweep.id, { where }), new Order(sort, rowColumns(sweep)));
  return mapped(firstRows(sorted, most), narrowing(sweep, { columns }));
}

function render(
  sweep: SweepRecord,
  rows: AsyncIterable<Row[]>,
  format: Format,
  { output, where = [], sort, columns }: Options,
  notes: string[],
): AsyncIterable<string | Uint8Array> {
  const all = rowColumns(sweep);
  if (format === 'table') {
    return rowTable(sweep, rows, {
      width: output === undefined ? process.stdout.columns || undefined : undefined,
      columns: columns && chooseColumns(columns, all),
      named: [
        ...parseConditions(where, all).map(({ column }) => column),
        ...(sort ? [new Order(sort, all).column.name] : []),
      ],
      onHidden: (names) => notes.push(`No room for ${names.join(', ')}. Choose with --columns, or use --format csv.`),
    });
  }
  if (format === 'json') return jsonArray(rows);
  // Excel needs the mark to read a user's own text as UTF-8. Programs at the end of a pipe do better without it.
  return exportRows(sweep, rows, format, {
    columns,
    byteOrderMark: output !== undefined || sweep.design === 'table',
  });
}

async function* mapped(rows: AsyncIterable<Row[]>, change: (some: Row[]) => Row[]): AsyncIterable<Row[]> {
  for await (const some of rows) yield change(some);
}

async function* jsonArray(rows: AsyncIterable<Row[]>): AsyncIterable<string> {
  let opening = '[\n';
  for await (const some of rows) {
    yield opening + some.map((row) => JSON.stringify(row)).join(',\n');
    opening = ',\n';
  }
  yield opening === '[\n' ? '[]\n' : '\n]\n';
}
