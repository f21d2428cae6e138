import { randomInt } from 'node:crypto';
import { InputError, NotFoundError } from '../../model/errors.js';
import { quote } from '../../model/problems.js';
import type { Store } from '../../store/store.js';
import { PARTITION_PREFIXES } from './layout.js';
import { findSweep, noSuchSweep, type StoredSweep } from './stored-sweep.js';

/** No vowels and no look-alikes, so an ID spells no word, `latest` least of all. */
const LETTERS = 'bcdfghjkmnpqrstvwxz';
const CHARACTERS = `${LETTERS}23456789`;
const ID_LENGTH = 12;

/** Points from the timeline to a sweep. */
export interface TimelineEntry {
  formatVersion: number;
  id: string;
}

/** Random from its first character, so that a few are enough to name it. It starts with a letter, so it is no number. */
export function newSweepId(): string {
  const pick = (from: string): string => from[randomInt(from.length)];
  return Array.from({ length: ID_LENGTH }, (_, at) => pick(at === 0 ? LETTERS : CHARACTERS)).join('');
}

/** Sweeps, newest first, each with its key on the timeline. */
export async function* newestSweeps(store: Store, after?: string): AsyncIterable<{ key: string; sweep: StoredSweep }> {
  const entries = store.records.query<TimelineEntry>(PARTITION_PREFIXES.timeline, { after, descending: true });
  for await (const { key, value } of entries) {
    const sweep = await findSweep(store, value.id);
    if (sweep) yield { key, sweep };
  }
}

/** The whole ID for `latest`, for an ID, or for the start of one. */
export async function resolveSweepId(store: Store, given: string): Promise<string> {
  const id = given.toLowerCase();
  if (id === 'latest') {
    for await (const { sweep } of newestSweeps(store)) return sweep.id;
    const message = 'There are no sweeps in this store yet. Start one with "stockrate sweep FILE".';
    throw new NotFoundError({ key: 'id', message });
  }
  if (!/^[a-z0-9-]{1,64}$/.test(id)) throw noSuchSweep(given);
  if (await findSweep(store, id)) return id;
  const matches: string[] = [];
  for await (const { key } of store.records.query(PARTITION_PREFIXES.sweeps, { after: id, limit: 2 })) {
    if (key.startsWith(id)) matches.push(key);
  }
  if (matches.length === 0) throw noSuchSweep(given);
  if (matches.length === 1) return matches[0];
  const message = `More than one sweep starts with ${quote(given)}, such as ${matches.join(' and ')}. Give more of the ID.`;
  throw new InputError({ key: 'id', message });
}
