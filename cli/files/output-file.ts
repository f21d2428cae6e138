import { rmSync } from 'node:fs';
import { realpath, rename, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join, sep } from 'node:path';
import type { Command } from 'commander';
import { InputError, StockrateError } from '../../lib/vocabulary/errors.js';
import { withServices } from '../connect.js';
import { optionsOf } from '../options.js';
import { isStore } from '../store-place.js';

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

/**
 * Refuses an `--output` that the command reads, or that the run which it reads was made from. The program calls this
 * before every command that has one. A command names its run in an argument called `id`.
 */
export async function checkOutputFile(command: Command): Promise<void> {
  const { output, ...options } = optionsOf<{ output: string }>(command);
  const target = await stat(output, { bigint: true }).catch(() => undefined);
  if (!target?.isFile()) return;
  const refusal = (reason: string): InputError =>
    new InputError({
      key: 'output',
      message: `--output ${output} ${reason}, so it was not overwritten. Choose another name.`,
    });

  const idAt = command.registeredArguments.findIndex((argument) => argument.name() === 'id');
  const given: unknown[] = [...command.args.filter((_, at) => at !== idAt), ...Object.values(options)].flat();
  for (const path of given) {
    const other = typeof path === 'string' && (await stat(path, { bigint: true }).catch(() => undefined));
    if (other && other.dev === target.dev && other.ino === target.ino)
      throw refusal(`is ${path === output ? 'a file' : `${path}, a file`} that this command reads`);
  }
  if (isStore(options.store) && isStored(await realpath(output), await realpath(options.store)))
    throw refusal('is a file of the store');
  if (idAt < 0) return;
  const { roleInRun } = await import('./sources.js');
  await withServices(options, async (services) => {
    const sweep = await services.sweeps.get(command.args[idAt]);
    const role = await roleInRun(output, sweep, services);
    if (role) throw refusal(`is the ${role} that ${sweep.id} was made from, or one like it`);
  });
}

/** Refuses a name that promises another kind of file. One with no ending promises nothing. */
export function checkEnding(output: string | undefined, endings: string[], fix: string): void {
  if (output === undefined || ['', ...endings].includes(extname(output).toLowerCase())) return;
  throw new InputError({ key: 'output', message: `--output ${output}: ${fix}` });
}

/** A store may be a folder that the user keeps other files in too. */
function isStored(path: string, store: string): boolean {
  const own = ['inputs', 'records', 'results', 'schedules', 'sweeps'];
  return path === join(store, 'store.json') || own.some((folder) => path.startsWith(join(store, folder) + sep));
}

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
  const draft = join(dirname(path), `.${basename(path).slice(0, 40)}.${crypto.randomUUID()}.partial`);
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
