import { type FileEntry, Uint8ArrayReader, ZipReader } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { LimitError } from '../../vocabulary/errors.js';
import { MAX_ARCHIVE_ENTRIES } from '../limits.js';
import { damagedWorkbook } from '../refusals.js';
import { chunksOf, type OpenBytes } from './bytes.js';

/** The files by their names in lower case. Each is unpacked as it is read, and its checksum is checked at its end. */
export async function unzip(archive: Uint8Array): Promise<Map<string, OpenBytes>> {
  const reader = new ZipReader(new Uint8ArrayReader(archive), { checkCrc32: true, useWebWorkers: false });
  const files = new Map<string, OpenBytes>();
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      if (!entry.directory) files.set(entry.filename.replaceAll('\\', '/').toLowerCase(), () => unpacked(entry));
      if (files.size > MAX_ARCHIVE_ENTRIES) break;
    }
  } catch (cause) {
    throw damagedWorkbook(cause);
  }
  if (files.size <= MAX_ARCHIVE_ENTRIES) return files;
  const message = `the Excel file has more parts than the limit of ${MAX_ARCHIVE_ENTRIES}. Save the one sheet that you need as CSV.`;
  throw new LimitError({ key: 'table', message });
}

function unpacked(entry: FileEntry): ReturnType<OpenBytes> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  // The stream is closed only once the checksum has been found right.
  const written = entry.getData(writable, { preventClose: true }).then(() => writable.close());
  written.catch((error) => writable.abort(error).catch(() => {}));
  return chunksOf(readable, damagedWorkbook);
}
