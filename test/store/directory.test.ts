import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DirectoryStore } from '../../lib/store/directory.js';
import { scratchFolder } from '../support/commands/command.js';
import { describeStore } from './contract.js';

describeStore('a directory', () => new DirectoryStore(join(scratchFolder(), 'store')));

describe('a directory store', () => {
  const address = { partition: 'p', key: 'k' };

  it('is not made by reading', async () => {
    const path = join(scratchFolder(), 'store');
    const store = new DirectoryStore(path);
    await store.records.get(address);
    await store.records.update(address, () => ({}));
    await store.files.get('a/b');
    expect(existsSync(path)).toBe(false);
  });

  it.each(['../out', 'a/../../out', '/out', 'a\\..\\out'])('refuses the key %s', async (key) => {
    const store = new DirectoryStore(scratchFolder());
    await expect(store.files.put(key, new Uint8Array(1))).rejects.toThrow('not a key within the store');
  });

  it('refuses a newer format by name, and writes nothing to it', async () => {
    const path = scratchFolder({ 'store.json': { formatVersion: 2 } });
    const store = new DirectoryStore(path);
    await expect(store.records.get(address)).rejects.toThrow(/format version 2.*Upgrade/);
    await expect(store.files.put('a/b', new Uint8Array(1))).rejects.toThrow(path);
    expect(readdirSync(path)).toEqual(['store.json']);
  });

  it('says so when its path is a file', async () => {
    const store = new DirectoryStore(join(scratchFolder({ store: 'text' }), 'store'));
    await expect(store.records.put(address, {})).rejects.toThrow('a file stands where a directory should be');
  });

  it('names a damaged record', async () => {
    const path = scratchFolder();
    const store = new DirectoryStore(path);
    await store.records.put(address, { a: 1 });
    writeFileSync(join(path, 'records/p/k.json'), '{"a"');
    await expect(store.records.get(address)).rejects.toThrow(/k\.json is damaged/);
  });

  it('breaks the lock of a writer that was killed', async () => {
    const path = scratchFolder();
    const store = new DirectoryStore(path);
    await store.records.put(address, { count: 1 });
    mkdirSync(join(path, 'records/p/k.json.lock'));
    writeFileSync(join(path, 'records/p/k.json.lock/token'), '{"cou');
    expect(await store.records.update(address, ({ count }) => ({ count: count + 1 }))).toEqual({ count: 2 });
    expect(readdirSync(join(path, 'records/p'))).toEqual(['k.json']);
  });

  it('starts again, rather than overwrite, when its own lock was broken', async () => {
    const path = scratchFolder();
    const store = new DirectoryStore(path);
    await store.records.put(address, { count: 1 });
    let overtaken = false;
    const result = await store.records.update(address, ({ count }) => {
      if (!overtaken && existsSync(join(path, 'records/p/k.json.lock'))) {
        overtaken = true;
        rmSync(join(path, 'records/p/k.json.lock'), { recursive: true });
        writeFileSync(join(path, 'records/p/k.json'), '{"count":10}');
      }
      return { count: count + 1 };
    });
    expect(result).toEqual({ count: 11 });
  });
});
