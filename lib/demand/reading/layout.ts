import { type Cells, cellText, type RowStream } from '../../input/stream/rows.js';
import { SPACES } from '../../input/stream/splitter.js';
import { MOST_ROWS_ABOVE_HEADER } from '../../input/table/sheet.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import type { LogOptions } from '../options.js';
import { type Column, columnsOf, holdsDates, holdsNumbers, isPlainDate } from './column.js';
import { type Columns, chooseColumns } from './columns.js';

export interface Layout extends Columns {
  rows: RowStream;
  /** 0 in a file without headers. */
  headerLine: number;
  headers: string[];
  width: number;
  /** The header has been found again further down. */
  hasParts?: boolean;
}

interface Table {
  rows: RowStream;
  headerLine: number;
  columns: Column[];
  sample: Cells[];
  /** How many of the date, the item, the quantity and the order its headers name. */
  named: number;
  score: number;
}

const SAMPLED_ROWS = 300;

/** Finds the sheet or the separator, the header and the columns, from the first rows. */
export async function findLayout(streams: RowStream[], options: LogOptions): Promise<Layout> {
  const tables: Table[] = [];
  let [failure, isEmpty]: [unknown, boolean] = [undefined, true];
  for (const rows of streams) {
    if (rows.delimiter === SPACES && tables.length > 0) break;
    try {
      const head = await firstRows(rows, options.headerRow);
      isEmpty &&= head.length < 2;
      if (tables.length > 0 && rows.delimiter && head.every(({ cells }) => cells.length === 1)) continue;
      const table = bestTable(rows, head, options);
      if (table) tables.push(table);
    } catch (error) {
      // Under the wrong separator, a quote may seem never to close.
      if (!(error instanceof InputError) || rows.sheet !== undefined) throw error;
      failure ??= error;
    }
  }
  const [best] = tables.sort((a, b) => b.score - a.score);
  if (!best) throw failure ?? noTable(isEmpty);
  const rivals = tables.filter(({ rows, named }) => rows.sheet !== undefined && named >= Math.min(3, best.named));
  if (rivals.length > 1) {
    const names = rivals.slice(0, 20).map(({ rows }) => quote(rows.sheet));
    const message = `the sheets ${names.join(', ')} all look like order logs. Choose one with --sheet, or join them in one CSV file.`;
    throw new InputError({ key: 'sheet', message });
  }
  const { rows, headerLine, columns, sample } = best;
  if (headerLine === 0 && options.dateColumn === undefined) {
    const message =
      'the log has no headers. Add them, or name the columns by letter, as in --date-column A --item-column B --quantity-column C.';
    throw new InputError({ key: 'dateColumn', message });
  }
  return {
    ...chooseColumns(columns, sample, options),
    rows,
    headerLine,
    headers: columns.map(({ header }) => header),
    width: columns.length,
  };
}

async function firstRows(rows: RowStream, headerRow = 0): Promise<{ cells: Cells; line: number }[]> {
  const head: { cells: Cells; line: number }[] = [];
  await rows.read((cells, line) => line >= headerRow && head.push({ cells: cells.slice(), line }) >= SAMPLED_ROWS);
  return head;
}

/** The header is the row near the top that names the most, and then is the widest, with dates below or in it. */
function bestTable(rows: RowStream, head: { cells: Cells; line: number }[], options: LogOptions): Table | undefined {
  const body = head.map(({ cells }) => cells);
  let best: Table | undefined;
  let firstDated: number | undefined;
  for (const [at, { cells, line }] of head.slice(0, options.headerRow ? 1 : MOST_ROWS_ABOVE_HEADER + 1).entries()) {
    const texts = cells.map(cellText).filter(Boolean);
    const dates = texts.filter(isPlainDate).length;
    const isAcross = dates >= 3 && dates >= texts.length / 2;
    if (dates > 0 && !isAcross && !texts.some((text) => /^(date|day)$/i.test(text)) && !options.headerRow) {
      firstDated ??= at;
      if (best?.named && texts.length > 2) break;
      continue;
    }
    // Under a repeated header, the columns may stand in another order.
    const names = new Set<Cells[number]>(texts.filter((text) => /\p{L}/u.test(text)));
    const again = body.findIndex(
      (row, other) => other > at + 1 && row.filter((cell) => names.has(cell)).length > Math.max(1, texts.length / 2),
    );
    const sample = body.slice(at + 1, again < 0 ? undefined : again);
    const columns = columnsOf(cells, sample);
    const isTable = isAcross
      ? columns.some((column) => isPlainDate(column.header) && holdsNumbers(column))
      : columns.some((column) => holdsDates(column) || column.header === options.dateColumn);
    const named = (['date', 'item', 'quantity', 'order'] as const).filter((role) =>
      columns.some(({ meanings }) => meanings[role] !== undefined),
    ).length;
    // Below a dated row, one that names nothing is a total or a later line of an order.
    if (!isTable || (named === 0 && firstDated === 0 && body[0].length >= cells.length)) continue;
    // A title may mention an order or a date, but it does not span the table.
    const spans = cells.length >= Math.max(...sample.slice(0, 20).map((row) => row.length)) / 2;
    const score = (spans ? 1e6 : 0) + 1e5 * named + texts.length;
    if (!best || score > best.score) best = { rows, headerLine: line, columns, sample, named, score };
  }
  if (best || firstDated !== 0) return best;
  const columns = columnsOf(Array(Math.max(...body.map((row) => row.length))).fill(''), body);
  return { rows, headerLine: 0, columns, sample: body, named: 0, score: columns.length };
}

function noTable(isEmpty: boolean): InputError {
  const message = isEmpty
    ? 'the file has no order lines. Export the orders again, with a line for each item ordered.'
    : "no column of dates was found. An order log has a header and a line for each item ordered, with the order's day. If this is one, name the column with --date-column.";
  return new InputError({ key: isEmpty ? '' : 'dateColumn', message });
}
