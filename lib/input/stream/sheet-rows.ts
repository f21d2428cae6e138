import { MAX_UNPACKED_BYTES, MEGABYTE } from '../limits.js';
import { namedSheet, readContents } from '../table/excel/contents.js';
import { numberFormats } from '../table/excel/number-formats.js';
import { sharedStrings, type WorkbookTables, worksheetRows } from '../table/excel/worksheet.js';
import { crc32, damagedWorkbook, type Entry, STORED } from '../table/excel/zip-directory.js';
import { textOf } from '../table/sheet.js';
import { gather, inflate, slicesOf, withinLimit } from './bytes.js';
import type { RowStream } from './rows.js';

/** A sheet up to this size is read whole, and so with its merged cells, which are listed after its rows. */
const WHOLE_SHEET = 4 * MEGABYTE;
const SLICE = MEGABYTE / 4;
const LONGEST_ROW = 16 * MEGABYTE;

/** A file of a zip archive. If it is read to the end, its checksum is checked. */
export async function* unpacked({ method, data, checksum }: Entry): AsyncGenerator<Uint8Array> {
  let crc = 0;
  for await (const chunk of method === STORED
    ? slicesOf(data)
    : inflate(slicesOf(data), 'deflate-raw', damagedWorkbook)) {
    crc = crc32(chunk, crc);
    yield chunk;
  }
  if (crc !== checksum) throw damagedWorkbook();
}

/** The sheet that is asked for, or else every sheet that is not hidden. */
export async function sheetRows(entries: Entry[], wanted: string | undefined, mostBytes: number): Promise<RowStream[]> {
  const entryOf = (name: string): Entry => {
    const entry = entries.find((other) => other.name === name);
    if (!entry) throw damagedWorkbook();
    return entry;
  };
  let room = Math.min(MAX_UNPACKED_BYTES, mostBytes);
  const whole = async (name: string | undefined): Promise<Uint8Array | undefined> => {
    const part = name === undefined ? undefined : await gather(withinLimit(unpacked(entryOf(name)), room));
    room -= part?.length ?? 0;
    return part;
  };
  const lists = new Map<string, Uint8Array | undefined>();
  for (const { name } of entries)
    if (/\.rels$|(^|\/)(work)?book[^/]*\.xml$/.test(name)) lists.set(name, await whole(name));
  const contents = readContents((name) => lists.get(name));
  const usual = (name: string): string | undefined => entries.find((entry) => entry.name === name)?.name;
  const tables: WorkbookTables = {
    strings: sharedStrings(await whole(contents.strings ?? usual('xl/sharedstrings.xml'))),
    formats: numberFormats(await whole(contents.styles ?? usual('xl/styles.xml')), contents.from1904),
    characters: 0,
    isUncalculated: contents.isUncalculated,
  };
  const visible = contents.sheets.filter(({ isHidden }) => !isHidden);
  const sheets =
    wanted === undefined ? (visible.length > 0 ? visible : contents.sheets) : [namedSheet(contents.sheets, wanted)];
  return sheets.map(({ name, part }) => ({
    sheet: name,
    warnings: () => [],
    async read(visit) {
      let last = 0;
      for await (const xml of slicesOfSheet(withinLimit(unpacked(entryOf(part)), mostBytes))) {
        for (const { cells, line } of worksheetRows(new TextEncoder().encode(xml), { ...tables })) {
          // Rows that carry no numbers are counted from 1 in each slice.
          last = Math.max(last + 1, line);
          if (
            visit(
              Array.from(cells, (cell) => (typeof cell === 'number' ? cell : textOf(cell).trim())),
              last,
            )
          )
            return;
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
