import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { realpath, rename, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError, StockrateError } from '../../lib/vocabulary/errors.js';

type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

const BAD_PATHS: Record<string, string | undefined> = {
  ENOENT: 'its folder does not exist. Make the folder, or choose another path.',
  ENOTDIR: 'its folder does not exist. Make the folder, or choose another path.',
  EISDIR: 'it is a folder. Give the name of a file.',
  ENAMETOOLONG: 'its name is too long. Choose a shorter one.',
};
const FAULTS: Record<string, string | undefined> = {
  ENOSPC: 'the disk is full. Free some space, or choose another path.',
  EACCES: 'permission was denied. Choose another path.',
  EROFS: 'the disk is read-only. Choose another path.',
  EPERM: 'permission was denied. Close any program that has it open, or choose another path.',
};

/** Writes a user's output file whole or not at all: an earlier file of that name survives any failure. */
export async function writeOutputFile(path: string, content: Content): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) await writeFile(path, content);
    else await replace(existing ? await realpath(path) : path, content, existing?.mode);
  } catch (cause) {
    const { syscall, code = '', message } = cause as NodeJS.ErrnoException;
    if (!syscall) throw cause;
    const badPath = BAD_PATHS[code];
    if (badPath) throw new InputError({ key: 'output', message: `Could not write ${path}: ${badPath}` }, { cause });
    throw new StockrateError('output-failed', `Could not write ${path}: ${FAULTS[code] ?? message}`, { cause });
  }
}

async function replace(path: string, content: Content, mode?: number): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 40)}.${randomUUID()}.partial`);
  const onSignal = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', onSignal).once('SIGTERM', onSignal);
  try {
    await writeFile(draft, content, { mode });
    await rename(draft, path);
  } finally {
    process.off('SIGINT', onSignal).off('SIGTERM', onSignal);
    rmSync(draft, { force: true });
  }
}
