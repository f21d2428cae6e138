import { csvCell } from '../../wording/csv.js';
import { type Column, rowColumns } from '../storage/columns.js';
import { emptyTable, ParquetEncoder } from '../storage/parquet.js';
import type { Row, SweepRecord } from '../storage/records.js';
import { chooseColumns } from './projection.js';

export const EXPORT_FORMATS = ['csv', 'jsonl', 'parquet'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const ROW_GROUP_CELLS = 500_000;

/**
 * A sweep's rows as a file, piece by piece. CSV is for Excel: UTF-8 with a byte-order mark, CRLF, and an apostrophe
 * before any text that looks like a formula. JSON lines and Parquet hold every cell exactly.
 */
export async function* exportRows(
  sweep: SweepRecord,
  rows: AsyncIterable<Row[]>,
  format: ExportFormat,
  { byteOrderMark = true, columns: asked }: { byteOrderMark?: boolean; columns?: string[] } = {},
): AsyncIterable<Uint8Array> {
  const columns = chooseColumns(asked, rowColumns(sweep));
  if (format === 'parquet') return yield* asParquet(sweep, columns, rows);
  const encoder = new TextEncoder();
  const names = columns.map(({ name }) => name);
  const line = (row: Row): string =>
    format === 'csv' ? `${names.map((name) => csvCell(row[name])).join(',')}\r\n` : `${JSON.stringify(row)}\n`;
  // The header waits for the first rows, so that a query that is refused writes nothing.
  let header = format === 'csv' ? `${byteOrderMark ? '\ufeff' : ''}${names.map(csvCell).join(',')}\r\n` : '';
  for await (const some of rows) {
    yield encoder.encode(header + some.map(line).join(''));
    header = '';
  }
  if (header) yield encoder.encode(header);
}

async function* asParquet(
  sweep: SweepRecord,
  columns: Column[],
  rows: AsyncIterable<Row[]>,
): AsyncIterable<Uint8Array> {
  const encoder = new ParquetEncoder(columns, sweep);
  let table = emptyTable(columns);
  for await (const some of rows) {
    for (const { name } of columns) for (const row of some) table[name].push(row[name] ?? null);
    if (table[columns[0].name].length * columns.length < ROW_GROUP_CELLS) continue;
    yield encoder.add(table).take();
    table = emptyTable(columns);
  }
  yield encoder.add(table).finish();
}
