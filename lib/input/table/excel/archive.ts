import { crc32, inflateRawSync } from 'node:zlib';
import { MAX_UNPACKED_BYTES, MEGABYTE } from '../../limits.js';
import type { ReadPart } from './contents.js';
import { damagedWorkbook, entriesOf, pastLimit, STORED } from './zip-directory.js';

const TOO_FAR = `unpacks to more than the limit of ${MAX_UNPACKED_BYTES / MEGABYTE} MB`;

/** Unpacks a zip archive's files as they are asked for. It stops at the limit, whatever sizes are declared. */
export function partReader(bytes: Uint8Array): ReadPart {
  const entries = new Map(entriesOf(bytes).map((entry) => [entry.name, entry]));
  const files = new Map<string, Uint8Array>();
  let room = MAX_UNPACKED_BYTES;
  return (name) => {
    const entry = entries.get(name);
    if (!entry || files.has(name)) return files.get(name);
    const file = entry.method === STORED ? entry.data : inflate(entry.data, room);
    room -= file.length;
    if (room < 0) throw pastLimit(TOO_FAR);
    if (crc32(file) !== entry.checksum) throw damagedWorkbook();
    files.set(name, file);
    return file;
  };
}

function inflate(data: Uint8Array, room: number): Uint8Array {
  try {
    return inflateRawSync(data, { maxOutputLength: room + 1 });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
      ? pastLimit(TOO_FAR)
      : damagedWorkbook(error);
  }
}
