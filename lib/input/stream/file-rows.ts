import { quote } from '../../vocabulary/problems.js';
import { MAX_TABLE_COLUMNS, MEGABYTE } from '../limits.js';
import { notXlsx } from '../refusals.js';
import { collector, type RawRow, type RowStream } from '../rows.js';
import { DELIMITERS, type TableOptions } from '../table/options.js';
import { type ByteSource, gather, inflate, isGzip, type OpenBytes, openerOf, withinLimit } from './bytes.js';
import { SPACES, Splitter } from './splitter.js';
import { TextReader } from './text.js';

/** A zip archive has its directory at the end, so it is held in memory, packed. */
const MAX_ZIP_BYTES = 256 * MEGABYTE;
const ZIP = 'PK\x03\x04';
/** The container of .xls files, and of any workbook with a password. */
const COMPOUND_FILE = '\xd0\xcf\x11\xe0';

/** Each way to see a file as rows. It may be text or a workbook, and gzipped or zipped. `mostBytes` is unpacked. */
export async function fileRows(source: ByteSource, options: TableOptions, mostBytes: number): Promise<RowStream[]> {
  const asText = (open: OpenBytes): RowStream[] => textRows(() => withinLimit(open(), mostBytes), options);
  const saved = openerOf(source);
  // The content decides, since a file's extension is often wrong.
  const open = isGzip(await gather(saved(), 2)) ? () => inflate(saved()) : saved;
  const signature = String.fromCharCode(...(await gather(open(), 4)).subarray(0, 4));
  if (signature === COMPOUND_FILE) throw notXlsx();
  if (signature !== ZIP) return asText(open);
  const archive = await gather(withinLimit(open(), MAX_ZIP_BYTES, 'as an Excel or zip file'));
  const [{ unzip }, { sheetRows }] = await Promise.all([import('./zip.js'), import('./workbook.js')]);
  const files = await unzip(archive);
  const [only, other] = [...files].filter(([name]) => !name.startsWith('__macosx/'));
  const isText = only && !other && /\.(csv|tsv|txt)$/.test(only[0]);
  return isText ? asText(only[1]) : sheetRows(files, mostBytes, options.sheet);
}

/** A text file as rows, once for each separator that it may have. */
function textRows(open: OpenBytes, { delimiter: named, encoding }: TableOptions): RowStream[] {
  /** The first word that was read as Windows-1252. */
  let example: string | undefined;
  const delimiters = named ? [DELIMITERS[named]] : [...Object.values(DELIMITERS), SPACES];
  return delimiters.map<RowStream>((delimiter) => ({
    delimiter,
    async read(visit, wanted) {
      const [reader, splitter] = [new TextReader(encoding), new Splitter(delimiter, visit, wanted)];
      const push = (text: string): boolean => {
        if (reader.decoder?.encoding === 'windows-1252') example ??= /\w{0,20}\P{ASCII}\p{L}{0,20}/u.exec(text)?.[0];
        return splitter.push(text);
      };
      for await (const chunk of open()) if (push(reader.read(chunk))) return;
      if (!push(reader.read(new Uint8Array(), true))) splitter.end();
    },
    async whole(mostRows = Infinity) {
      const rows: RawRow[] = [];
      const add = collector(rows);
      await this.read((cells, line, width = 0) => {
        while (cells.length < Math.min(width, MAX_TABLE_COLUMNS)) cells.push('');
        // A code fence comes along when text is copied from a page.
        if (width > 1 || !/^```\w*$/.test(`${cells[0]}`)) add({ line, cells: cells.slice() });
        return rows.length >= mostRows;
      }).catch((error) => {
        // The wrong separator may leave a quote open. A fault of the file itself comes again when it is read whole.
        if (mostRows === Infinity) throw error;
      });
      return { rows };
    },
    warnings() {
      const message = `the file is not UTF-8, so it was read as Windows-1252. If ${quote(example)} looks wrong, save it as CSV UTF-8, or name its encoding, as in --encoding windows-1251.`;
      return example && !encoding ? [{ code: 'guessed-encoding', message }] : [];
    },
  }));
}
