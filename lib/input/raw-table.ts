// Chooses the sheet of a workbook, or the separator of a text, under which a file is a table.
import { InputError, type Warning } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { MAX_FILE_BYTES, MAX_UNPACKED_BYTES } from './limits.js';
import { fileTooLarge } from './refusals.js';
import { type Grid, MOST_ROWS_ABOVE_HEADER } from './rows.js';
import { fileRows } from './stream/file-rows.js';
import { SPACES } from './stream/splitter.js';
import { findHeader } from './table/columns/header.js';
import { optionHint, type ReadOptions } from './table/options.js';
import { type Setting, settingsIn } from './table/rows/remarks.js';

const ASSUMPTIONS = /assum|param|setting|input|config|constant|annahm|hypoth/i;

interface RawTable extends Grid {
  sheet?: string;
  /** Commas separate the cells, or nothing does. Such files have decimal points, unless they show otherwise. */
  isPlain?: boolean;
  warnings: Warning[];
  settings: Setting[];
}

export async function rawTable(bytes: Uint8Array, options: ReadOptions): Promise<RawTable> {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge();
  const streams = (await fileRows(bytes, options, MAX_UNPACKED_BYTES)).filter(({ delimiter }) => delimiter !== SPACES);
  const views = [];
  for (const stream of streams) {
    const head = streams.length > 1 ? (await stream.whole(options.headerRow ?? MOST_ROWS_ABOVE_HEADER + 1)).rows : [];
    const { at = 0, keys = -1, exactKeys = -1 } = findHeader(head, options) ?? {};
    views.push({ stream, head, keys, exactKeys, width: head[at]?.cells.length ?? 0 });
  }
  if (streams[0].sheet === undefined) {
    const [{ stream: best, head, width }] = views.sort((a, b) => b.keys - a.keys || b.width - a.width);
    // With one column there is no separator to find, and a comma is part of its number.
    const isOneColumn = width === 1 && head.length > 1 && !head.some(({ cells }) => cells.at(-1) === '');
    const stream = isOneColumn ? streams[streams.length - 1] : best;
    return { ...(await stream.whole()), isPlain: best.delimiter === ',', warnings: stream.warnings(), settings: [] };
  }
  // A sheet with the keys' own names comes before one with planners' words, which a summary may use too.
  const count = !options.column && views.some(({ exactKeys }) => exactKeys > 1) ? 'exactKeys' : 'keys';
  const scores = views.map((view) => (view.keys < 0 ? 0 : Math.max(view[count], 0.5)));
  // Notes may mention one key in a cell of its own; a rival table has several.
  const enough = Math.min(2, Math.max(...scores));
  const [stream, ...rivals] = streams.filter((_, at) => scores[at] >= enough);
  if (enough > 0 && rivals.length > 0) {
    const names = [stream, ...rivals].slice(0, 20).map(({ sheet }) => quote(sheet));
    const message = `the sheets ${names.join(', ')} all have scenario keys for headers. Choose one, as in ${optionHint('sheet', names[0])}.`;
    throw new InputError({ key: 'sheet', message });
  }
  const settings = views
    .filter((view) => view.stream !== stream && ASSUMPTIONS.test(view.stream.sheet ?? ''))
    .flatMap((view) => settingsIn(view.head, `on the sheet ${quote(view.stream.sheet)}`, options.isItems));
  return { ...(await stream.whole()), sheet: stream.sheet?.slice(0, 100), warnings: [], settings };
}
