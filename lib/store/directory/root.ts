import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fdatasync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { StoreError } from '../../vocabulary/errors.js';

/** The version of the directory's own layout. What is stored in it carries its version too. */
const LAYOUT_VERSION = 1;
const MARKER = 'store.json';
const SCRATCH = '.partial';
/** No write takes this long, so older scratch files were left by a process that was killed. */
const ABANDONED_AFTER_MS = 3_600_000;

const FULL = { code: 'store-full', reason: 'the disk is full. Free some space, or delete old sweeps.' };
const READ_ONLY = {
  code: 'store-read-only',
  reason: 'it is read-only or permission was denied. Change its permissions, or choose another with --store.',
};
const NOT_A_DIRECTORY = {
  code: 'store-failed',
  reason: 'a file stands where a directory should be. Choose another with --store.',
};
const FAULTS: Record<string, { code: string; reason: string } | undefined> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: { code: 'store-full', reason: 'a file is larger than the system allows. Raise the limit on file size.' },
  EROFS: READ_ONLY,
  EACCES: READ_ONLY,
  EPERM: READ_ONLY,
  ENOTDIR: NOT_A_DIRECTORY,
  EEXIST: NOT_A_DIRECTORY,
};

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/** For `catch`: an absent file is no failure. */
export function unlessAbsent(error: unknown): undefined {
  if (hasCode(error, 'ENOENT')) return undefined;
  throw error;
}

/**
 * Writes a file and waits until the disk has it, so that a rename never publishes less than the whole. Only
 * that wait goes to the thread pool: on busy cores a trip there takes longer than the other calls do.
 */
export async function writeDurably(path: string, content: Uint8Array | string, flags = 'w'): Promise<void> {
  const file = openSync(path, flags);
  try {
    writeFileSync(file, content);
    await promisify(fdatasync)(file);
  } finally {
    closeSync(file);
  }
}

/** A store's directory: its version, its scratch space, and the words for what goes wrong in it. */
export class DirectoryRoot {
  readonly path: string;
  readonly #name: string;
  #checked = false;
  #prepared = false;

  constructor(path: string) {
    this.#name = path;
    this.path = resolve(path);
  }

  /** Runs an action on the directory, and turns the file system's errors into a `StoreError`. */
  async attempt<T>(verb: 'read' | 'write to', action: () => T | Promise<T>): Promise<T> {
    try {
      this.#checkVersion();
      return await action();
    } catch (error) {
      const { syscall, code = '', message } = error as NodeJS.ErrnoException;
      if (!syscall) throw error;
      const fault = FAULTS[code];
      throw new StoreError(`Could not ${verb} the store ${this.#name}: ${fault?.reason ?? message}`, {
        code: fault?.code,
        cause: error,
      });
    }
  }

  /** Lends an unused path on the store's own file system, and removes whatever is left there afterwards. */
  async withScratch<T>(action: (path: string) => Promise<T>): Promise<T> {
    await this.#prepare();
    const path = join(this.path, SCRATCH, randomUUID());
    try {
      return await action(path);
    } finally {
      if (existsSync(path)) rmSync(path, { recursive: true, force: true });
    }
  }

  #checkVersion(): void {
    if (this.#checked) return;
    let version: unknown;
    try {
      version = JSON.parse(readFileSync(join(this.path, MARKER), 'utf8'))?.formatVersion;
    } catch (error) {
      if (!(error instanceof SyntaxError)) unlessAbsent(error);
    }
    if (typeof version === 'number' && version > LAYOUT_VERSION) {
      throw new StoreError(
        `The store ${this.#name} has format version ${version}, and this stockrate reads up to version ${LAYOUT_VERSION}. Upgrade stockrate to open it.`,
        { code: 'newer-format' },
      );
    }
    this.#checked = true;
  }

  async #prepare(): Promise<void> {
    const scratch = join(this.path, SCRATCH);
    if (this.#prepared && existsSync(scratch)) return;
    mkdirSync(scratch, { recursive: true });
    for (const name of readdirSync(scratch)) {
      const changed = statSync(join(scratch, name), { throwIfNoEntry: false })?.ctimeMs ?? Date.now();
      if (Date.now() - changed > ABANDONED_AFTER_MS) rmSync(join(scratch, name), { recursive: true, force: true });
    }
    if (!existsSync(join(this.path, MARKER))) {
      const draft = join(scratch, randomUUID());
      await writeDurably(draft, `${JSON.stringify({ formatVersion: LAYOUT_VERSION })}\n`);
      renameSync(draft, join(this.path, MARKER));
    }
    this.#prepared = true;
  }
}
