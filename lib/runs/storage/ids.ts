import { randomInt } from 'node:crypto';
import type { Store } from '../../store/store.js';
import { isUnreadable } from '../../store/unreadable.js';
import { InputError, NotFoundError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { FORMAT_VERSION, PARTITION_PREFIXES, studyKey, timelineAddress } from './layout.js';
import type { SweepRecord } from './records.js';
import { findSweep, ignoreStoreError, noSuchSweep, type StoredSweep } from './stored-sweep.js';

/** No vowels and no look-alikes, so an ID spells no word, `latest` least of all. */
const LETTERS = 'bcdfghjkmnpqrstvwxz';
const CHARACTERS = `${LETTERS}23456789`;
const ID_LENGTH = 12;

/** Points from the timeline to a sweep. Its key holds the ID too, so a damaged one does no harm. */
interface TimelineEntry {
  formatVersion: number;
  id: string;
}

/** Random from its first character, so that a few are enough to name it. It starts with a letter, so it is no number. */
export function newSweepId(): string {
  const pick = (from: string): string => from[randomInt(from.length)];
  return Array.from({ length: ID_LENGTH }, (_, at) => pick(at === 0 ? LETTERS : CHARACTERS)).join('');
}

/** Sweeps, newest first. One that cannot be read ends them with its error. */
export async function* newestSweeps(store: Store): AsyncIterable<StoredSweep> {
  for await (const { id } of newestIds(store)) {
    const sweep = await findSweep(store, id);
    if (sweep) yield sweep;
  }
}

/** Whether a sweep has a record, even one that cannot be read. */
async function exists(store: Store, id: string): Promise<boolean> {
  try {
    return (await findSweep(store, id)) !== undefined;
  } catch (error) {
    if (isUnreadable(error)) return true;
    throw error;
  }
}

/** The whole ID for `latest`, for an ID, or for the start of one. */
export async function resolveSweepId(store: Store, given: string): Promise<string> {
  const id = given.toLowerCase();
  if (id === 'latest') {
    for await (const newest of newestIds(store)) if (await exists(store, newest.id)) return newest.id;
    const message = 'There are no sweeps in this store yet. Start one with "stockrate sweep FILE".';
    throw new NotFoundError({ key: 'id', message });
  }
  if (!/^[a-z0-9-]{1,64}$/.test(id)) throw noSuchSweep(given);
  if (await exists(store, id)) return id;
  const next: string[] = [];
  const query = { after: id, limit: 2, onDamaged: (key: string) => void next.push(key) };
  for await (const { key } of store.records.query(PARTITION_PREFIXES.sweeps, query)) next.push(key);
  const matches = next.filter((key) => key.startsWith(id));
  if (matches.length === 0) throw noSuchSweep(given);
  if (matches.length === 1) return matches[0];
  const message = `More than one sweep starts with ${quote(given)}, such as ${matches.join(' and ')}. Give more of the ID.`;
  throw new InputError({ key: 'id', message });
}

/** The same, but the whole ID of a sweep that has lost its record is found too, as long as its files are left. */
export function resolveForDeletion(store: Store, given: string): Promise<string> {
  return resolveSweepId(store, given).catch(async (error) => {
    const mayBeLost = error instanceof NotFoundError && store.records.inventory && /^[a-z0-9]+$/.test(given);
    if (mayBeLost && (await store.files.get(studyKey(given)))) return given;
    throw error;
  });
}

export function addToTimeline(store: Store, sweep: Pick<SweepRecord, 'id' | 'createdAt'>): Promise<void> {
  return store.records.put<TimelineEntry>(timelineAddress(sweep), { formatVersion: FORMAT_VERSION, id: sweep.id });
}

/** The IDs on the timeline, newest first, each with its key there. An ID's sweep may have been deleted. */
export async function* newestIds(store: Store, after?: string): AsyncIterable<{ key: string; id: string }> {
  if (store.records.inventory) {
    const keys = (await mendedKeys(store)).filter((key) => after === undefined || key < after);
    for (const key of keys.sort().reverse()) yield { key, id: idIn(key) };
    return;
  }
  for await (const { key } of store.records.query(PARTITION_PREFIXES.timeline, { after, descending: true })) {
    yield { key, id: idIn(key) };
  }
}

export function idIn(timelineKey: string): string {
  return timelineKey.slice(timelineKey.indexOf('-') + 1);
}

/** The timeline's keys, after writing again those that were lost. A sweep whose time cannot be read counts as oldest. */
async function mendedKeys(store: Store): Promise<string[]> {
  // A new sweep is put on the timeline before it gets its record, so in this order it is never taken for a lost one.
  const ids = (await store.records.inventory?.keys(PARTITION_PREFIXES.sweeps)) ?? [];
  const keys = (await store.records.inventory?.keys(PARTITION_PREFIXES.timeline)) ?? [];
  const listed = new Set(keys.map(idIn));
  for (const id of ids.filter((id) => !listed.has(id))) {
    const sweep = await findSweep(store, id).catch((error) => {
      if (!isUnreadable(error)) throw error;
      keys.push(`0-${id}`);
    });
    if (!sweep) continue;
    keys.push(timelineAddress(sweep).key);
    await addToTimeline(store, sweep).catch(ignoreStoreError);
  }
  return keys;
}
