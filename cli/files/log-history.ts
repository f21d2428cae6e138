// A log on disk as its demand history, which is all of it that is ever sent or stored.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { isHistory } from '../../lib/demand/history/format/file.js';
import { type FileOptions, readLogFile } from '../../lib/demand/log-on-disk.js';
import { namingSweepKeys, periodSchema } from '../../lib/demand/options.js';
import { MAX_FILE_BYTES } from '../../lib/input/limits.js';
import { gather } from '../../lib/input/stream/bytes.js';
import { inputNameFor } from '../../lib/runs/inputs.js';
import { packAndClose, readingOf } from '../../lib/schedule/inputs/demand.js';
import { keepHeapSmall } from './heap.js';
import { readInputFile } from './input-files.js';
import { onLogFile } from './log-file.js';

export function historyOfFile(path: string, options: FileOptions): Promise<Uint8Array> {
  keepHeapSmall();
  return onLogFile(path, async () => {
    if ((await stat(path)).isFile() && isHistory(await gather(createReadStream(path, { end: 64 }))))
      return readInputFile(path);
    return packAndClose(await readLogFile(path, options), inputNameFor(basename(path)));
  });
}

/** As a sweep reads it, whose table is inline by now. */
export async function historyOfSweep(path: string, sweep: Record<string, unknown>): Promise<Uint8Array> {
  const options = { ...(await readingOf(sweep, { get: readInputFile })), ...periodSchema.parse(sweep) };
  return namingSweepKeys(() => historyOfFile(path, options));
}

/** A file that is too large for a table can only be a log. */
export async function isLargeLog(path: string): Promise<boolean> {
  return ((await stat(path).catch(() => undefined))?.size ?? 0) > MAX_FILE_BYTES;
}
