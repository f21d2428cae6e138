import { LimitError } from '../../vocabulary/errors.js';
import { MEGABYTE } from '../limits.js';
import { notXlsx } from '../refusals.js';
import type { TableOptions } from '../table/options.js';
import { type ByteSource, gather, type OpenBytes, openerOf, withinLimit, withoutGzip } from './bytes.js';
import type { RowStream } from './rows.js';
import { textRows } from './text-rows.js';

/** A zip archive has its directory at the end, so it is held in memory, packed. */
export const MAX_ZIP_BYTES = 256 * MEGABYTE;
const ZIP = 'PK\x03\x04';
/** The container of .xls files, and of any workbook with a password. */
const COMPOUND_FILE = '\xd0\xcf\x11\xe0';

/** Each way to see a file as rows. It may be text or a workbook, and gzipped or zipped. `mostBytes` is unpacked. */
export async function fileRows(source: ByteSource, options: TableOptions, mostBytes: number): Promise<RowStream[]> {
  const asText = (open: OpenBytes): RowStream[] => textRows(() => withinLimit(open(), mostBytes), options);
  const open = await withoutGzip(openerOf(source));
  // The content decides, since a file's extension is often wrong.
  const signature = String.fromCharCode(...(await gather(open(), 4)).subarray(0, 4));
  if (signature === COMPOUND_FILE) throw notXlsx();
  if (signature !== ZIP) return asText(open);
  const archive = await gather(open(), MAX_ZIP_BYTES + 1);
  if (archive.length > MAX_ZIP_BYTES) {
    const message = `the Excel or zip file is larger than the limit of ${MAX_ZIP_BYTES / MEGABYTE} MB. Save it as CSV, which may be gzipped.`;
    throw new LimitError({ key: '', message });
  }
  const [{ unzip }, { sheetRows }] = await Promise.all([import('./zip.js'), import('./sheet-rows.js')]);
  const files = await unzip(archive);
  const [only, other] = [...files].filter(([name]) => !name.startsWith('__macosx/'));
  const isText = only && !other && /\.(csv|tsv|txt)$/.test(only[0]);
  return isText ? asText(only[1]) : sheetRows(files, mostBytes, options.sheet);
}
