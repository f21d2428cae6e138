// The one file of this folder that needs Node: a log on disk, with its lines waiting in a temporary file.
import { closeSync, createReadStream, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { type ByteSource, damagedGzip, gather, isGzip, slicesOf } from '../input/stream/bytes.js';
import { InputError, LimitError, locating, StockrateError } from '../vocabulary/errors.js';
import { MAX_LOG_BYTES, MAX_PIPED_BYTES } from './limits.js';
import type { ReadOptions } from './options.js';
import { readOrderLog } from './order-log.js';
import type { Scratch } from './orders/line-store.js';
import type { OrderLog } from './types.js';

const READ_BYTES = 512 * 1024;

/** `inStock` may be a path. */
export type FileOptions = Omit<ReadOptions, 'inStock'> & { inStock?: string | ByteSource };

/** A log to fit or replay over several periods. Close it when done. */
export function readLogFile(path: string, { inStock, ...options }: FileOptions = {}): Promise<OrderLog> {
  return locating(path, async () => {
    const flags = typeof inStock === 'string' ? await sourceAt(inStock).catch(unreadable(inStock)) : inStock;
    return readOrderLog(await sourceAt(path), { ...options, inStock: flags }, { newScratch: fileScratch });
  });
}

function unreadable(path: string): (cause: NodeJS.ErrnoException) => never {
  return (cause) => {
    const message = `--in-stock: ${path} ${cause.code === 'ENOENT' ? 'does not exist' : 'cannot be read'}. Check the path.`;
    throw cause.syscall ? new InputError({ key: 'inStock', message }, { cause }) : cause;
  };
}

async function sourceAt(path: string): Promise<ByteSource> {
  const found = await stat(path);
  if (found.size > MAX_LOG_BYTES) {
    const message = `the log is larger than the limit of ${MAX_LOG_BYTES / 1024 ** 3} GB. Export fewer columns or a shorter period.`;
    throw new LimitError({ key: '', message });
  }
  if (found.isFile())
    return isGzip(await gather(createReadStream(path, { end: 1 })))
      ? () => gunzipped(path)
      : () => sliced(createReadStream(path, { highWaterMark: READ_BYTES }));
  // A pipe can be read only once.
  const bytes = await gather(createReadStream(path), MAX_PIPED_BYTES + 1);
  if (bytes.length <= MAX_PIPED_BYTES) return bytes;
  const message = `a log from a pipe may have at most ${MAX_PIPED_BYTES / 1024 ** 2} MB. Save it to a file first.`;
  throw new LimitError({ key: '', message });
}

/** Large reads are quicker, but the text of a small piece stays in the processor's cache. */
async function* sliced(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield* slicesOf(chunk);
}

/** The web's `DecompressionStream` does the same in far smaller steps, and takes twice as long. */
async function* gunzipped(path: string): AsyncGenerator<Uint8Array> {
  try {
    const gunzip = createGunzip({ chunkSize: READ_BYTES });
    yield* sliced(pipeline(createReadStream(path, { highWaterMark: READ_BYTES }), gunzip, () => {}));
  } catch (cause) {
    throw (cause as NodeJS.ErrnoException).code?.startsWith('Z_') ? damagedGzip(cause) : cause;
  }
}

/** Makes its file only when it is needed. */
export function fileScratch(): Scratch {
  let file: number | undefined;
  let folder: string | undefined;
  const remove = (): void => {
    if (folder) rmSync(folder, { recursive: true, force: true });
  };
  return {
    append(numbers) {
      try {
        if (file === undefined) {
          folder = mkdtempSync(join(tmpdir(), 'stockrate-'));
          file = openSync(join(folder, 'lines'), 'w+');
          // An open file outlives its name, so nothing is left behind however the process ends.
          if (process.platform !== 'win32') remove();
        }
        writeFileSync(file, numbers);
      } catch (cause) {
        const message = `Could not write a temporary file in ${tmpdir()} (${(cause as NodeJS.ErrnoException).code}). A large log needs 64 bytes a line there. Free some space, or set TMPDIR to another folder.`;
        throw new StockrateError('output-failed', message, { cause });
      }
    },
    read(position, length) {
      if (file === undefined) throw new StockrateError('closed', 'The log has been closed. Read it again.');
      const numbers = new Float64Array(length);
      readSync(file, numbers, 0, numbers.byteLength, position * numbers.BYTES_PER_ELEMENT);
      return numbers;
    },
    close() {
      if (file !== undefined) closeSync(file);
      file = undefined;
      remove();
    },
  };
}
