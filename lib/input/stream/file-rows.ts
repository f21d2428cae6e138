import { LimitError } from '../../vocabulary/errors.js';
import { MEGABYTE } from '../limits.js';
import { isWorkbook, isZip, notXlsx } from '../table/excel/contents.js';
import { entriesOf } from '../table/excel/zip-directory.js';
import type { TableOptions } from '../table/options.js';
import { type ByteSource, gather, type OpenBytes, openerOf, withinLimit, withoutGzip } from './bytes.js';
import type { RowStream } from './rows.js';
import { sheetRows, unpacked } from './sheet-rows.js';
import { textRows } from './text-rows.js';

/** A zip archive has its directory at the end, so it is held in memory, packed. */
export const MAX_ZIP_BYTES = 256 * MEGABYTE;

/** Each way to see a file as rows. It may be text or a workbook, and gzipped or zipped. `mostBytes` is unpacked. */
export async function fileRows(source: ByteSource, options: TableOptions, mostBytes: number): Promise<RowStream[]> {
  const asText = async (open: OpenBytes): Promise<RowStream[]> =>
    textRows(() => withinLimit(open(), mostBytes), await gather(open(), 1024), options);
  const open = await withoutGzip(openerOf(source));
  const head = await gather(open(), 4);
  if (!isWorkbook(head)) return asText(open);
  if (!isZip(head)) throw notXlsx();
  const archive = await gather(open(), MAX_ZIP_BYTES + 1);
  if (archive.length > MAX_ZIP_BYTES) {
    const message = `the Excel or zip file is larger than the limit of ${MAX_ZIP_BYTES / MEGABYTE} MB. Save it as CSV, which may be gzipped.`;
    throw new LimitError({ key: '', message });
  }
  const entries = entriesOf(archive);
  const [only, other] = entries.filter(({ name }) => !/^__macosx\/|\/$/.test(name));
  return only && !other && /\.(csv|tsv|txt)$/.test(only.name)
    ? asText(() => unpacked(only))
    : sheetRows(entries, options.sheet, mostBytes);
}
