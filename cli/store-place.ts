import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Warning } from '../lib/vocabulary/errors.js';
import { DEFAULT_STORE, type GlobalOptions } from './options.js';

/** Where a command looks, as in "No sweeps yet in …". */
export function describePlace({ store, remote }: GlobalOptions): string {
  if (remote !== undefined) return `the store at ${remote}`;
  return isStore(store) ? `the store ${resolve(store)}` : `${resolve(store)}, where there is no store`;
}

export function isStore(path: string): boolean {
  return existsSync(join(path, 'store.json')) || existsSync(join(path, 'records'));
}

/** A warning if the same `--store` would find a store from a folder above this one. */
export function storeAbove(options: GlobalOptions): Warning[] {
  return otherStore(options.store, pathAbove(options));
}

export function pathAbove({ store }: GlobalOptions): string | undefined {
  return isAbsolute(store) ? undefined : nearest(store, dirname(process.cwd()), store);
}

/** The same, but with a `--store` that may be mistyped it also warns of the default store, here or above. */
export function storeNearby(options: GlobalOptions): Warning[] {
  if (options.remote !== undefined) return [];
  const above = storeAbove(options);
  return above.length > 0 ? above : otherStore(options.store, nearest(DEFAULT_STORE, process.cwd(), options.store));
}

function nearest(name: string, from: string, own: string): string | undefined {
  for (let folder = from; ; folder = dirname(folder)) {
    const path = resolve(folder, name);
    if (path !== resolve(own) && isStore(path)) return path;
    if (folder === dirname(folder)) return undefined;
  }
}

function otherStore(own: string, other: string | undefined): Warning[] {
  if (other === undefined) return [];
  const message = `this command uses ${resolve(own)}, but there is a store at ${other}. If you mean that one, add --store "${other}".`;
  return [{ code: 'other-store', message }];
}
