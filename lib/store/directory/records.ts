import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Inventory, RecordAddress, RecordEntry, RecordQuery, RecordStore } from '../store.js';
import { DamagedRecordError, isDamaged } from '../unreadable.js';
import { withLock } from './lock.js';
import { type DirectoryRoot, hasCode, unlessAbsent, writeDurably } from './root.js';

const SUFFIX = '.json';
const MOST_TRIES = 8;

/** A directory's records: one JSON file each, at `records/PARTITION/KEY.json`. Writers lock; readers need not. */
export class DirectoryRecords implements RecordStore {
  readonly keepsSummaries: boolean = false;
  readonly inventory: Inventory = {
    partitions: () => this.#namesIn(join(this.#root.path, 'records'), ''),
    keys: (partition) => this.#namesIn(this.#folderOf(partition), SUFFIX),
  };
  readonly #root: DirectoryRoot;

  constructor(root: DirectoryRoot) {
    this.#root = root;
  }

  get<T extends object>(address: RecordAddress): Promise<T | undefined> {
    return this.#root.attempt('read', () => readRecord<T>(this.#pathOf(address)));
  }

  put<T extends object>(address: RecordAddress, value: T): Promise<void> {
    return this.#locked(address, (path, token) => commit(path, token, value));
  }

  async putAll<T extends object>(entries: RecordEntry<T>[]): Promise<void> {
    for (const entry of entries) await this.put(entry, entry.value);
  }

  create<T extends object>(address: RecordAddress, value: T): Promise<boolean> {
    return this.#locked(address, async (path, token) => {
      if (existsSync(path)) return false;
      await commit(path, token, value);
      return true;
    });
  }

  async update<T extends object>(address: RecordAddress, change: (value: T) => T | undefined): Promise<T | undefined> {
    // A look without the lock lets an update that changes nothing succeed on a read-only store.
    const seen = await this.get<T>(address);
    if (!seen || !change(structuredClone(seen))) return seen;
    return this.#locked(address, async (path, token) => {
      const current = readRecord<T>(path);
      const changed = current && change(structuredClone(current));
      if (changed) await commit(path, token, changed);
      return changed ?? current;
    });
  }

  async *query<T extends object>(partition: string, query: RecordQuery = {}): AsyncIterable<RecordEntry<T>> {
    const { after, descending, limit = Number.POSITIVE_INFINITY } = query;
    const keys = await this.inventory.keys(partition);
    if (descending) keys.reverse();
    let count = 0;
    for (const key of keys) {
      if (count >= limit) return;
      if (after !== undefined && (descending ? key >= after : key <= after)) continue;
      const value = await this.get<T>({ partition, key }).catch((error) => {
        if (!query.onDamaged || !isDamaged(error)) throw error;
        query.onDamaged(key, error);
      });
      if (!value) continue;
      count++;
      yield { partition, key, value };
    }
  }

  async delete(address: RecordAddress): Promise<void> {
    if (!(await this.#root.attempt('read', () => existsSync(this.#pathOf(address))))) return;
    await this.#locked(address, async (path) => rmSync(path, { force: true }));
  }

  deleteAll(partition: string): Promise<void> {
    return this.#root.attempt('write to', () =>
      rm(this.#folderOf(partition), { recursive: true, force: true, maxRetries: MOST_TRIES }),
    );
  }

  #locked<T>(address: RecordAddress, action: (path: string, token: string) => Promise<T>): Promise<T> {
    const path = this.#pathOf(address);
    return this.#root.attempt('write to', async () => {
      for (let tries = 1; ; tries++) {
        try {
          return await this.#root.withScratch((scratch) => withLock(path, scratch, (token) => action(path, token)));
        } catch (error) {
          // The lock was broken, or deleted with its partition.
          if (!hasCode(error, 'ENOENT') || tries === MOST_TRIES) throw error;
        }
      }
    });
  }

  /** Whatever else lies in the folder, such as a lock or a copy that a sync program made, is passed over. */
  async #namesIn(folder: string, suffix: string): Promise<string[]> {
    const names = await this.#root.attempt('read', () => readdir(folder).catch(unlessAbsent));
    return (names ?? []).flatMap((name) => textOf(name, suffix) ?? []).sort();
  }

  #folderOf(partition: string): string {
    return join(this.#root.path, 'records', fileNameOf(partition));
  }

  #pathOf({ partition, key }: RecordAddress): string {
    return join(this.#folderOf(partition), fileNameOf(key) + SUFFIX);
  }
}

/** Synchronous, because a small file is read in less time than a trip to the thread pool takes. */
function readRecord<T>(path: string): T | undefined {
  let record: unknown;
  try {
    record = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    if (!(error instanceof SyntaxError)) return unlessAbsent(error);
  }
  if (typeof record !== 'object' || record === null || Array.isArray(record)) throw new DamagedRecordError(path);
  return record as T;
}

async function commit(path: string, token: string, value: object): Promise<void> {
  await writeDurably(token, `${JSON.stringify(value)}\n`, 'r+');
  renameSync(token, path);
}

/** Percent-encodes all but lower-case letters, digits, `-` and `_`, so that names differ on every file system. */
function fileNameOf(text: string): string {
  return text.replace(/[^a-z0-9_-]+/g, (run) => Buffer.from(run).toString('hex').replace(/../g, '%$&'));
}

/** The reverse of `fileNameOf`. */
function textOf(fileName: string, suffix: string): string | undefined {
  const stem = fileName.slice(0, fileName.length - suffix.length);
  return fileName.endsWith(suffix) && /^([a-z0-9_-]|%[0-9a-f]{2})+$/.test(stem) ? decodeURIComponent(stem) : undefined;
}
