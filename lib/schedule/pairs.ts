import { createHash } from 'node:crypto';
import type { Policy } from '../model/policy.js';
import type { Store } from '../store/store.js';
import { type SolvedPolicy, scanColumns, scanPolicies } from '../sweep/storage/read-rows.js';
import type { SweepRecord } from '../sweep/storage/records.js';

/** How much of the earlier sweep's policies is held at once. A larger table takes more passes. */
export const MAX_HELD_BYTES = 64 * 2 ** 20;
const BYTES_PER_ITEM = 400;

export interface FailedItem {
  index: number;
  label: string | null;
  error: string;
}

/** What is kept of a scenario that the earlier sweep solved. */
export interface EarlierItem extends Omit<SolvedPolicy, 'scenario'> {
  scenarioDigest: string;
}

export interface Pair {
  before?: EarlierItem;
  after?: SolvedPolicy | FailedItem;
}

export function digestOf({ scenario }: SolvedPolicy): string {
  return createHash('sha256').update(JSON.stringify(scenario)).digest('base64');
}

/** Each scenario of two sweeps beside its counterpart: a table's rows by label, and any other design's by index. */
export function pairsOf(
  store: Store,
  before: SweepRecord,
  after: SweepRecord,
  maxHeldBytes = MAX_HELD_BYTES,
): AsyncIterable<Pair> {
  return after.design === 'table' ? byLabel(store, before, after, maxHeldBytes) : byIndex(store, before, after);
}

async function* byIndex(store: Store, before: SweepRecord, after: SweepRecord): AsyncIterable<Pair> {
  const earlier = itemsOf(store, before.id);
  for await (const item of itemsOf(store, after.id)) {
    const { value } = await earlier.next();
    yield { before: value && 'policy' in value ? kept(value) : undefined, after: item };
  }
  for await (const item of earlier) if ('policy' in item) yield { before: kept(item) };
}

async function* byLabel(store: Store, before: SweepRecord, after: SweepRecord, most: number): AsyncIterable<Pair> {
  const paired = new Uint8Array(after.counts.total);
  for await (const { held, isLast } of blocksOf(store, before.id, most)) {
    const keyOf = numbering();
    for await (const item of itemsOf(store, after.id)) {
      const key = keyOf(item.label);
      if (paired[item.index] || !(held.has(key) || isLast)) continue;
      paired[item.index] = 1;
      yield { before: held.get(key), after: item };
      held.delete(key);
    }
    for (const item of held.values()) yield { before: item };
  }
}

/** A sweep's solved items by key, as many at a time as fit. Items with the same policy share it. */
async function* blocksOf(
  store: Store,
  id: string,
  most: number,
): AsyncIterable<{ held: Map<string, EarlierItem>; isLast: boolean }> {
  const keyOf = numbering();
  const held = new Map<string, EarlierItem>();
  const choices = new Map<string, Policy['choice']>();
  let bytes = 0;
  for await (const item of itemsOf(store, id)) {
    const key = keyOf(item.label);
    if (!('policy' in item)) continue;
    if (bytes > most) {
      yield { held, isLast: false };
      held.clear();
      choices.clear();
      bytes = 0;
    }
    const digest = createHash('sha256').update(item.policy.choice).digest('base64');
    if (!choices.has(digest)) bytes += BYTES_PER_ITEM + item.policy.choice.byteLength;
    const choice = choices.get(digest) ?? item.policy.choice;
    choices.set(digest, choice);
    held.set(key, { ...kept(item), policy: { ...item.policy, choice } });
    bytes += BYTES_PER_ITEM + 2 * key.length + 32 * item.policy.modes.length + (item.policy.starts?.byteLength ?? 0);
  }
  yield { held, isLast: true };
}

/** Gives rows their keys. Rows with the same label, or with none, are told apart by their order. */
function numbering(): (label: string | null) => string {
  const seen = new Map<string | null, number>();
  return (label) => {
    const count = seen.get(label) ?? 0;
    seen.set(label, count + 1);
    return `${count} ${label ?? ''}`;
  };
}

function kept(item: SolvedPolicy): EarlierItem {
  const { index, label, cost, policy, minMax } = item;
  return { index, label, cost, policy, minMax, scenarioDigest: digestOf(item) };
}

/** Every row of a sweep that has succeeded, in index order. */
async function* itemsOf(store: Store, id: string): AsyncGenerator<SolvedPolicy | FailedItem, undefined> {
  const policies = scanPolicies(store, id)[Symbol.asyncIterator]();
  for await (const { start, length, columns } of scanColumns(store, id, ['label', 'error'])) {
    for (let at = 0; at < length; at++) {
      const error = columns.error[at] as string | null;
      const label = columns.label[at] as string | null;
      yield error === null ? (await policies.next()).value : { index: start + at, label, error };
    }
  }
}
