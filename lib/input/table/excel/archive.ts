// Uses nothing of Node's, since a plan's items table is also read in a browser.
import { Inflate } from 'fflate';
import { concatenated } from '../../concatenated.js';
import { MAX_UNPACKED_BYTES, MEGABYTE } from '../../limits.js';
import type { ReadPart } from './contents.js';
import { crc32, damagedWorkbook, entriesOf, pastLimit, STORED } from './zip-directory.js';

const TOO_FAR = `unpacks to more than the limit of ${MAX_UNPACKED_BYTES / MEGABYTE} MB`;
/** Deflate unpacks to at most a thousand times as much, so a step passes the limit by little. */
const STEP_BYTES = 16 * 1024;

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
  const parts: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate((part) => {
    parts.push(part);
    size += part.length;
  });
  for (let at = 0; at < data.length; at += STEP_BYTES) {
    try {
      inflater.push(data.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= data.length);
    } catch (error) {
      throw damagedWorkbook(error);
    }
    if (size > room) throw pastLimit(TOO_FAR);
  }
  return concatenated(parts);
}
