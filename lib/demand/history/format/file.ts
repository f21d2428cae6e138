// A history as a file: one line that names the format, and then gzip. Inside are the length of each part, the header
// as JSON, and the columns of numbers.

import { MEGABYTE } from '../../../input/limits.js';
import { gather, inflate, piped, slicesOf, withinLimit } from '../../../input/stream/bytes.js';
import { InputError } from '../../../vocabulary/errors.js';
import { damagedHistory, NumberReader, NumberWriter } from './numbers.js';

export interface Format {
  name: string;
  version: number;
}

export const HISTORY: Format = { name: 'stockrate demand history', version: 1 };
/** What the first release stored of a large log. */
export const FITTED_LOG: Format = { name: 'stockrate fitted log', version: 1 };
export const MAX_UNPACKED_HISTORY_BYTES = 128 * MEGABYTE;

export function hasFormat(bytes: Uint8Array, { name }: Format): boolean {
  return new TextDecoder().decode(bytes.subarray(0, name.length + 1)) === `${name} `;
}

/** Whether a file holds demand alone, and so is no export. */
export function isHistory(bytes: Uint8Array): boolean {
  return hasFormat(bytes, HISTORY) || hasFormat(bytes, FITTED_LOG);
}

export async function packParts(parts: Uint8Array[]): Promise<Uint8Array> {
  const lengths = new NumberWriter();
  lengths.whole(parts.length);
  for (const part of parts) lengths.whole(part.length);
  // No Blob: Node's detaches buffers, after which V8 checks every typed-array access in the thread.
  const packed = piped(slicesOf(await gather([lengths.bytes, ...parts])), new CompressionStream('gzip'));
  return gather([new TextEncoder().encode(`${HISTORY.name} ${HISTORY.version}\n`), await gather(packed)]);
}

export async function unpackParts(file: Uint8Array): Promise<Uint8Array[]> {
  const bytes = await unpacked(file, HISTORY);
  const reader = new NumberReader(bytes);
  const lengths: number[] = [];
  for (let parts = reader.whole(); parts > 0; parts--) lengths.push(reader.whole());
  let end = bytes.length - lengths.reduce((sum, length) => sum + length, 0);
  if (end < 0) throw damagedHistory();
  return lengths.map((length) => {
    end += length;
    return bytes.subarray(end - length, end);
  });
}

export function unpacked(file: Uint8Array, { name, version }: Format): Promise<Uint8Array> {
  const end = file.subarray(0, name.length + 8).indexOf(0x0a);
  if (end < 0) throw damagedHistory();
  if (Number(new TextDecoder().decode(file.subarray(name.length, end))) > version) {
    const message = 'the demand history was written by a later version. Upgrade stockrate to read it.';
    throw new InputError({ key: 'log', message });
  }
  const chunks = inflate(slicesOf(file.subarray(end + 1)), damagedHistory);
  return gather(withinLimit(chunks, MAX_UNPACKED_HISTORY_BYTES));
}

export function parsedJson<T>(bytes: Uint8Array, schema: { parse(value: unknown): T }): T {
  try {
    return schema.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch (cause) {
    throw damagedHistory(cause);
  }
}
