import { MAX_TABLE_COLUMNS, MAX_UNPACKED_BYTES, MEGABYTE } from '../limits.js';
import { damagedWorkbook } from '../refusals.js';
import { namedSheet, readContents } from '../table/excel/contents.js';
import { numberFormats } from '../table/excel/number-formats.js';
import { sharedStrings, type WorkbookTables, worksheetRows } from '../table/excel/worksheet.js';
import { textOf } from '../table/sheet.js';
import { gather, withinLimit } from './bytes.js';
import type { RowStream } from './rows.js';
import type { ZipFiles } from './zip.js';

/** A sheet up to this size is read whole, and so with its merged cells, which are listed after its rows. */
const WHOLE_SHEET = 4 * MEGABYTE;
const SLICE = MEGABYTE / 4;
const LONGEST_ROW = 16 * MEGABYTE;
const EXCEL_COLUMNS = 16_384;

/** The sheet that is asked for, or else every sheet that is not hidden. */
export async function sheetRows(files: ZipFiles, mostBytes: number, wanted?: string): Promise<RowStream[]> {
  const open = (name: string): AsyncIterable<Uint8Array> => {
    const file = files.get(name);
    if (!file) throw damagedWorkbook();
    return file();
  };
  const parts = new Map<string, Uint8Array>();
  const load = async (name: string): Promise<Uint8Array> => {
    const used = [...parts.values()].reduce((sum, { length }) => sum + length, 0);
    const part =
      parts.get(name) ?? (await gather(withinLimit(open(name), Math.min(MAX_UNPACKED_BYTES, mostBytes), used)));
    parts.set(name, part);
    return part;
  };
  for (const name of files.keys()) if (/\.rels$|(^|\/)(work)?book[^/]*\.xml$/.test(name)) await load(name);
  const contents = readContents((name) => parts.get(name));
  const shared = async (linked: string | undefined, usual: string): Promise<Uint8Array | undefined> =>
    linked || files.has(usual) ? load(linked ?? usual) : undefined;
  const tables: WorkbookTables = {
    strings: sharedStrings(await shared(contents.strings, 'xl/sharedstrings.xml')),
    formats: numberFormats(await shared(contents.styles, 'xl/styles.xml'), contents.from1904),
    isUncalculated: contents.isUncalculated,
  };
  const visible = contents.sheets.filter(({ isHidden }) => !isHidden);
  const sheets =
    wanted === undefined ? (visible.length > 0 ? visible : contents.sheets) : [namedSheet(contents.sheets, wanted)];
  return sheets.map(({ name, part }) => ({
    sheet: name,
    warnings: () => [],
    whole: async (mostRows) => worksheetRows(await load(part), tables, MAX_TABLE_COLUMNS, mostRows),
    async read(visit) {
      let last = 0;
      for await (const xml of slicesOfSheet(withinLimit(open(part), mostBytes))) {
        for (const { cells, line } of worksheetRows(new TextEncoder().encode(xml), tables, EXCEL_COLUMNS).rows) {
          // Rows that carry no numbers are counted from 1 in each slice.
          last = Math.max(last + 1, line);
          const plain = Array.from(cells, (cell) => (typeof cell === 'number' ? cell : textOf(cell).trim()));
          if (visit(plain, last)) return;
        }
      }
    },
  }));
}

/** A sheet's XML as documents that each hold some whole rows. */
async function* slicesOfSheet(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let text = '';
  let rowTag: string | undefined;
  const cut = (): string => {
    rowTag ??= /<((?:\w+:)?row)[\s>]/.exec(text)?.[1];
    const end = text.lastIndexOf(`</${rowTag}>`);
    if (end < 0 && text.length > LONGEST_ROW) throw damagedWorkbook();
    const rows = end < 0 ? '' : `${text.slice(text.search(`<${rowTag}[\\s>/]`), end)}</${rowTag}>`;
    if (end >= 0) text = text.slice(end + `</${rowTag}>`.length);
    return `<sheetData>${rows}</sheetData>`;
  };
  let enough = WHOLE_SHEET;
  for await (const chunk of chunks) {
    text += decoder.decode(chunk, { stream: true });
    if (text.length < enough) continue;
    yield cut();
    enough = 2 * text.length + SLICE;
  }
  yield rowTag ? cut() : text;
}
