import { type Cells, MOST_ROWS_ABOVE_HEADER, type RowStream, textOf } from '../../input/rows.js';
import { SPACES } from '../../input/stream/splitter.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import type { LogOptions } from '../options.js';
import { type Column, columnsOf } from './column.js';
import { type Columns, chooseColumns } from './columns.js';
import { isPlainDate, monthNamed } from './dates.js';
import { meaningsOf } from './header-names.js';
import { joinedDates, repeatedLabels, reshaped, withPeriods } from './reshape.js';

export interface Layout extends Columns {
  rows: RowStream;
  /** 0 in a file without headers. */
  headerLine: number;
  headers: string[];
  /** The header has been found again further down. */
  hasParts?: boolean;
}

type Row = { cells: Cells; line: number };
type Rows = Record<'titles' | 'sample', Cells[]>;
/** `named` is how many of the date, the item, the quantity and the order its headers name. */
type Table = Pick<Layout, 'rows' | 'headerLine'> & Rows & { columns: Column[]; named: number; score: number };

const SAMPLED_ROWS = 300;
const SCALE = /(?<=in |\()dozens\b|(?<=(units|qty|quantit\w+|volumes?|demand) (in |\())(thousands|'?000)/i;
const QUARTER = /^(quarter|qtr|quartal|trimestre)$|^((fy)?\d+[- ]?)?q(tr)? ?[1-4]([- /]*(fy)?\d+)?$/;

/** Finds the sheet or the separator, the header and the columns, from the first rows. */
export async function findLayout(streams: RowStream[], options: LogOptions): Promise<Layout> {
  const [tables, heads, { headerRow = 0 }]: [Table[], Cells[][], LogOptions] = [[], [], options];
  let failure: unknown;
  for (const rows of streams) {
    if (rows.delimiter && tables.some(({ named }) => named >= 3 || rows.delimiter === SPACES)) break;
    try {
      const head: Row[] = [];
      await rows.read((cells, line) => line >= headerRow && head.push({ cells: cells.slice(), line }) >= SAMPLED_ROWS);
      heads.push(head.map(({ cells }) => cells));
      // Every separator that the file lacks shows the same one column.
      const unsplit = heads.filter((own) => own.every(({ length }) => length === 1));
      if (rows.delimiter && unsplit.at(-1) === heads.at(-1) && tables.length + unsplit.length > 1) continue;
      const table = bestTable(rows, head, options);
      if (table) tables.push(table);
    } catch (error) {
      // Under the wrong separator, a quote may seem never to close.
      if (!(error instanceof InputError) || rows.sheet !== undefined) throw error;
      failure ??= error;
    }
  }
  const [best] = tables.sort((a, b) => b.score - a.score);
  if (!best) throw failure ?? noTable(heads);
  const rivals = tables.filter(({ rows, named }) => rows.sheet !== undefined && named >= Math.min(3, best.named));
  if (rivals.length > 1) {
    const names = rivals.slice(0, 20).map(({ rows }) => quote(rows.sheet));
    const message = `the sheets ${names.join(', ')} all look like order logs. Choose one with --sheet, or join them in one CSV file.`;
    throw new InputError({ key: 'sheet', message });
  }
  const { rows, headerLine, columns, sample, titles } = best;
  const [scale] = SCALE.exec(titles.flat().join(' ')) ?? [];
  const scaled = `a title says ${quote(scale)}. Export the quantities in single items or, if they are, give --header-row ${headerLine}.`;
  if (scale) throw new InputError({ key: 'headerRow', message: scaled });
  const unheaded = `the log has no headers. Add them, or name the columns by letter, as in --date-column A --item-column B --quantity-column C.`;
  if (headerLine === 0 && !options.dateColumn) throw new InputError({ key: 'dateColumn', message: unheaded });
  const [chosen, headers] = [chooseColumns(columns, sample, options), columns.map(({ header }) => header)];
  // A row above the dates may say which of them have yet to happen. A merged cell stands over its first alone.
  const above = (at: number): unknown => titles.at(-1)?.findLast((cell, place) => cell && place > 0 && place <= at);
  const across = chosen.across.filter(({ at }) => !/^(forecast|fcst|budget|plan\b|project)/i.test(`${above(at)}`));
  if (chosen.layout === 'date columns' && across.length > 0) chosen.across = across;
  return { ...chosen, rows: reshaped(rows, repeatedLabels(chosen, sample)), headerLine, headers };
}

/** The header is the row near the top that names the most, and then is the widest, with dates below or in it. */
function bestTable(rows: RowStream, head: Row[], options: LogOptions): Table | undefined {
  const body = head.map(({ cells }) => withPeriods(cells));
  let best: Table | undefined;
  let firstDated: number | undefined;
  for (const [at, cells] of body.slice(0, options.headerRow ? 1 : MOST_ROWS_ABOVE_HEADER + 1).entries()) {
    const [texts, headerLine] = [cells.map(textOf).filter(Boolean), head[at].line];
    const dates = texts.filter(isPlainDate).length;
    const isAcross = dates >= 3 && dates >= texts.length / 2;
    if (dates > 0 && !isAcross && !texts.some((text) => /^(date|day)$/i.test(text)) && !options.headerRow) {
      firstDated ??= at;
      if (best?.named && texts.length > 2) break;
      continue;
    }
    if (cells.length === 1 && !/\p{L}/u.test(texts[0])) continue;
    // Numbers head a column only as the codes of items, beside the dates.
    const isDated = isAcross || texts.slice(0, 3).some((text) => meaningsOf(text).date !== undefined);
    if (best && !isDated && texts.filter((text) => /^[\d.,]+$/.test(text)).length > texts.length / 2) break;
    // Under a repeated header, the columns may stand in another order.
    const names = new Set<Cells[number]>(texts.filter((text) => /\p{L}/u.test(text)));
    const shares = (row: Cells): number => row.filter((cell) => names.has(cell)).length;
    const again = body.findIndex((row, other) => other > at + 1 && shares(row) > Math.max(1, texts.length / 2));
    const below = body.slice(at, again < 0 ? undefined : again);
    const join = isAcross ? undefined : joinedDates(cells, below.slice(1));
    const [header, ...sample] = join ? below.map(join) : below;
    const columns = columnsOf(header, sample);
    const isTable = isAcross
      ? columns.some((column) => isPlainDate(column.header) && column.holdsNumbers())
      : columns.some((column) => column.holdsDates() || column.header === options.dateColumn);
    const has = (role: string): boolean => columns.some(({ meanings }) => role in meanings);
    const named = ['date', 'item', 'quantity', 'order'].filter(has).length;
    // Below a dated row, one that names nothing is a total or a later line of an order.
    if (!isTable || (named === 0 && firstDated === 0 && body[0].length >= cells.length)) continue;
    // A title may mention an order or a date, but it does not span the table.
    const spans = cells.length >= Math.max(...sample.slice(0, 20).map((row) => row.length)) / 2;
    const score = (spans ? 1e6 : 0) + 1e5 * named + texts.length;
    if (score <= (best?.score ?? 0)) continue;
    best = { rows: reshaped(rows, join), headerLine, columns, sample, titles: body.slice(0, at), named, score };
  }
  if (best || firstDated !== 0) return best;
  const columns = columnsOf(Array(Math.max(...body.map((row) => row.length))).fill(''), body);
  return { rows, headerLine: 0, columns, sample: body, titles: [], named: 0, score: columns.length };
}

function noTable(heads: Cells[][]): InputError {
  const empty = 'the file has no order lines. Export the orders again, with a line for each item ordered.';
  if (heads.every(({ length }) => length < 2)) return new InputError({ key: '', message: empty });
  const texts = heads.flatMap((head) => head.slice(0, 20).flat()).map((cell) => textOf(cell).toLowerCase());
  const months = new Set(texts.map((text) => (/^\p{L}{3,9}$/u.test(text) ? monthNamed(text) : 0)));
  const message =
    months.size > 3
      ? 'the months have no year of the calendar. Write each with its year, as in "Jan 2027", or export a line for each item and month, with the columns Year and Month.'
      : texts.some((text) => QUARTER.test(text))
        ? 'the log holds totals by quarter, which are too coarse to show how demand varies. Export it by day, week or month.'
        : 'no column of dates was found. An order log has a header and a line for each item ordered, with its day. If this is one, name the column with --date-column. A week or a month needs its year of the calendar, as in "2027-W01" or "Jan 2027".';
  return new InputError({ key: 'dateColumn', message });
}
