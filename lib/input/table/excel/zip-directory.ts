// Reads a zip archive by its central directory (PKWARE's APPNOTE, 4.3). The libraries at hand either trust the sizes
// that an archive declares, or skip its checksums, so that a damaged file would give other numbers without a word.
import { InputError, LimitError } from '../../../vocabulary/errors.js';
import { MAX_ARCHIVE_ENTRIES } from '../../limits.js';

const END_OF_DIRECTORY = 0x06054b50;
const ZIP64_END_OF_DIRECTORY = 0x06064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
/** In a 32-bit field: the value is in the Zip64 record. Programs that stream their output use it for small files too. */
const SEE_ZIP64 = 0xffffffff;
export const STORED = 0;

export interface Entry {
  /** In lower case, with forward slashes. */
  name: string;
  method: number;
  checksum: number;
  /** Still packed. */
  data: Uint8Array;
}

export function damagedWorkbook(cause?: unknown): InputError {
  const message = 'the Excel file is damaged or cut short. Open it in Excel and save it again, as .xlsx or CSV.';
  return new InputError({ key: 'table', message }, { cause });
}

export function pastLimit(fault: string): LimitError {
  return new LimitError({ key: 'table', message: `the Excel file ${fault}. Save the one sheet that you need as CSV.` });
}

export function entriesOf(bytes: Uint8Array): Entry[] {
  try {
    return readDirectory(bytes);
  } catch (error) {
    throw error instanceof InputError ? error : damagedWorkbook(error);
  }
}

function readDirectory(bytes: Uint8Array): Entry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  const wide = (at: number): number => Number(view.getBigUint64(at, true));
  const last = (signature: number): number => {
    for (let at = bytes.length - 4; at >= 0; at--) if (long(at) === signature) return at;
    throw damagedWorkbook();
  };
  /** The extra field with the tag 1 holds, in order, each value that its 32-bit field does not. */
  const widened = (fields: number[], extra: number): number[] => {
    if (!fields.includes(SEE_ZIP64)) return fields;
    let at = extra;
    while (short(at) !== 1) at += 4 + short(at + 2);
    let taken = 0;
    return fields.map((value) => (value === SEE_ZIP64 ? wide(at + 4 + 8 * taken++) : value));
  };

  const end = last(END_OF_DIRECTORY);
  let at = long(end + 16) === SEE_ZIP64 ? wide(last(ZIP64_END_OF_DIRECTORY) + 48) : long(end + 16);
  const entries: Entry[] = [];
  let packed = 0;
  while (long(at) === DIRECTORY_ENTRY) {
    if (entries.length >= MAX_ARCHIVE_ENTRIES)
      throw pastLimit(`has more parts than the limit of ${MAX_ARCHIVE_ENTRIES}`);
    const extra = at + 46 + short(at + 28);
    const [, size, offset] = widened(
      [24, 20, 42].map((field) => long(at + field)),
      extra,
    );
    packed += size;
    // Entries that overlap would have the same bytes unpacked again and again.
    if (packed > bytes.length || long(offset) !== LOCAL_HEADER) throw damagedWorkbook();
    const start = offset + 30 + short(offset + 26) + short(offset + 28);
    const name = new TextDecoder()
      .decode(bytes.subarray(at + 46, extra))
      .replaceAll('\\', '/')
      .toLowerCase();
    entries.push({ name, method: short(at + 10), checksum: long(at + 16), data: bytes.subarray(start, start + size) });
    at = extra + short(at + 30) + short(at + 32);
  }
  if (short(end + 10) !== 0xffff && short(end + 10) !== entries.length) throw damagedWorkbook();
  return entries;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** An entry's checksum. `before` is that of the bytes that came earlier. */
export function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
