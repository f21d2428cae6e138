// Chooses the sheet of a workbook, or the separator of a text, under which a file is a table.
import { InputError, type Warning } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { MAX_TABLE_COLUMNS, MAX_UNPACKED_BYTES } from './limits.js';
import { fileRows } from './stream/file-rows.js';
import type { RowStream } from './stream/rows.js';
import { SPACES } from './stream/splitter.js';
import { findHeader } from './table/columns/header.js';
import { optionHint, type ReadOptions } from './table/options.js';
import { type Setting, settingsIn } from './table/rows/remarks.js';
import { type Grid, MOST_ROWS_ABOVE_HEADER, type RawRow, RowCollector } from './table/sheet.js';

const ASSUMPTIONS = /assum|param|setting|input|config|constant|annahm|hypoth/i;

export interface RawTable extends Grid {
  sheet?: string;
  /** Commas separate the cells, or nothing does. Such files have decimal points, unless they show otherwise. */
  isPlain?: boolean;
  warnings?: Warning[];
  settings?: Setting[];
}

interface View {
  stream: RowStream;
  head: RawRow[];
  keys: number;
  exactKeys: number;
  width: number;
}

export async function rawTable(bytes: Uint8Array, options: ReadOptions): Promise<RawTable> {
  const streams = (await fileRows(bytes, options, MAX_UNPACKED_BYTES)).filter(({ delimiter }) => delimiter !== SPACES);
  const views: View[] = [];
  for (const stream of streams) {
    const head = streams.length > 1 ? await headOf(stream, options.headerRow ?? MOST_ROWS_ABOVE_HEADER + 1) : [];
    const { at = 0, keys = 0, exactKeys = 0 } = findHeader(head, options) ?? { keys: -1 };
    views.push({ stream, head, keys, exactKeys, width: head[at]?.cells.length ?? 0 });
  }
  if (streams[0].whole) {
    const { stream } = likelySheet(views, options);
    const settings = views
      .filter((view) => view.stream !== stream && ASSUMPTIONS.test(view.stream.sheet ?? ''))
      .flatMap((view) => settingsIn(view.head, `on the sheet ${quote(view.stream.sheet)}`, options.isItems));
    return { rows: [], ...(await stream.whole?.()), sheet: stream.sheet?.slice(0, 100), settings };
  }
  const [best] = views.toSorted((a, b) => b.keys - a.keys || b.width - a.width);
  // With one column there is no separator to find, and a comma is part of its number.
  const isOneColumn = best.width === 1 && best.head.length > 1 && !best.head.some(({ cells }) => cells.at(-1) === '');
  const stream = isOneColumn ? streams[streams.length - 1] : best.stream;
  const collector = new RowCollector();
  await collect(stream, collector);
  return { rows: collector.rows, isPlain: best.stream.delimiter === ',', warnings: stream.warnings() };
}

function collect(stream: RowStream, collector: RowCollector, mostRows = Infinity): Promise<void> {
  return stream.read((cells, line, width = cells.length) => {
    while (cells.length < Math.min(width, MAX_TABLE_COLUMNS)) cells.push('');
    // A code fence comes along when text is copied from a page.
    if (width > 1 || !/^```\w*$/.test(`${cells[0]}`)) collector.add(line, cells);
    return collector.rows.length >= mostRows;
  });
}

async function headOf(stream: RowStream, mostRows: number): Promise<RawRow[]> {
  if (stream.whole) return (await stream.whole(mostRows)).rows;
  const collector = new RowCollector();
  // The wrong separator may leave a quote open. A fault of the file itself comes again when it is read whole.
  await collect(stream, collector, mostRows).catch(() => {});
  return collector.rows;
}

function likelySheet(views: View[], { column }: ReadOptions): View {
  // A sheet with the keys' own names comes before one with planners' words, which a summary may use too.
  const count = !column && views.some(({ exactKeys }) => exactKeys > 1) ? 'exactKeys' : 'keys';
  const score = (view: View): number => (view.keys < 0 ? 0 : Math.max(view[count], 0.5));
  // Notes may mention one key in a cell of its own; a rival table has several.
  const enough = Math.min(2, Math.max(...views.map(score)));
  const tabular = views.filter((view) => score(view) >= enough);
  if (enough === 0 || tabular.length === 1) return tabular[0];
  const names = tabular.slice(0, 20).map(({ stream }) => quote(stream.sheet));
  const message = `the sheets ${names.join(', ')} all have scenario keys for headers. Choose one, as in ${optionHint('sheet', names[0])}.`;
  throw new InputError({ key: 'sheet', message });
}
