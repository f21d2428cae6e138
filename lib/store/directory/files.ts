import { mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { readdir, readFile, rm, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { StoreError } from '../../vocabulary/errors.js';
import type { FileStore } from '../store.js';
import { type DirectoryRoot, hasCode, unlessAbsent, writeDurably } from './root.js';

const MOST_TRIES = 5;
/** A file up to this size is read in less time than the trips to the thread pool take. */
const SMALL_BYTES = 2 ** 18;

/** A directory's files. Each is written elsewhere and renamed into place, so a reader sees all of it or none. */
export class DirectoryFiles implements FileStore {
  readonly #root: DirectoryRoot;

  constructor(root: DirectoryRoot) {
    this.#root = root;
  }

  get(key: string): Promise<Uint8Array | undefined> {
    return this.#root.attempt('read', async () => {
      const bytes = await readWhole(this.#pathOf(key)).catch(unlessAbsent);
      return bytes && new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    });
  }

  put(key: string, bytes: Uint8Array): Promise<void> {
    return this.#root.attempt('write to', () => {
      const path = this.#pathOf(key);
      return this.#root.withScratch(async (draft) => {
        await writeDurably(draft, bytes);
        for (let tries = 1; ; tries++) {
          try {
            mkdirSync(dirname(path), { recursive: true });
            return renameSync(draft, path);
          } catch (error) {
            // Another process may delete the folder between the two calls.
            if (!hasCode(error, 'ENOENT') || tries === MOST_TRIES) throw error;
          }
        }
      });
    });
  }

  async *list(prefix: string): AsyncIterable<{ key: string; size: number }> {
    const folder = this.#pathOf(prefix.replace(/\/$/, ''));
    const entries = await this.#root.attempt('read', () =>
      readdir(folder, { withFileTypes: true }).catch(unlessAbsent),
    );
    const names = (entries ?? []).map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
    for (const name of names.sort()) {
      if (name.endsWith('/')) yield* this.list(prefix + name);
      else {
        const stats = await this.#root.attempt('read', () => statSync(join(folder, name), { throwIfNoEntry: false }));
        if (stats) yield { key: prefix + name, size: stats.size };
      }
    }
  }

  delete(key: string): Promise<void> {
    return this.#root.attempt('write to', () => unlink(this.#pathOf(key)).catch(unlessAbsent));
  }

  deleteAll(prefix: string): Promise<void> {
    return this.#root.attempt('write to', () =>
      rm(this.#pathOf(prefix.replace(/\/$/, '')), { recursive: true, force: true, maxRetries: MOST_TRIES }),
    );
  }

  #pathOf(key: string): string {
    const parts = key.split('/');
    if (parts.some((part) => /^\.{0,2}$|[\\\0]/.test(part))) {
      throw new StoreError(`${JSON.stringify(key)} is not a key within the store.`);
    }
    return join(this.#root.path, ...parts);
  }
}

async function readWhole(path: string): Promise<Buffer> {
  return statSync(path).size <= SMALL_BYTES ? readFileSync(path) : readFile(path);
}
