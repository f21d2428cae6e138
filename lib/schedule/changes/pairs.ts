import { createHash } from 'node:crypto';
import type { Policy } from '../../queue/model/policy.js';
import { openBatches } from '../../runs/storage/batch-file.js';
import { readableBatches } from '../../runs/storage/batch-records.js';
import { batchOf, indicesIn } from '../../runs/storage/layout.js';
import { policyIn, type SolvedPolicy, storedCases } from '../../runs/storage/read-rows.js';
import type { SweepRecord } from '../../runs/storage/records.js';
import { loadStudy } from '../../runs/storage/stored-sweep.js';
import type { Store } from '../../store/store.js';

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

/**
 * Each scenario of two sweeps beside its counterpart: a table's rows by label, and any other design's by index. The order
 * is always the same, and the first `from` pairs are left out.
 */
export async function* pairsOf(
  store: Store,
  before: SweepRecord,
  after: SweepRecord,
  { from = 0, maxHeldBytes = MAX_HELD_BYTES } = {},
): AsyncIterable<Pair> {
  if (after.design !== 'table') return yield* byIndex(store, before, after, from);
  // A table has few enough rows to read again.
  let count = 0;
  for await (const pair of byLabel(store, before, after, maxHeldBytes)) if (count++ >= from) yield pair;
}

async function* byIndex(store: Store, before: SweepRecord, after: SweepRecord, from: number): AsyncIterable<Pair> {
  const earlier = itemsOf(store, before, from);
  for await (const item of itemsOf(store, after, from)) {
    const { value } = await earlier.next();
    yield { before: value && 'policy' in value ? kept(value) : undefined, after: item };
  }
}

async function* byLabel(store: Store, before: SweepRecord, after: SweepRecord, most: number): AsyncIterable<Pair> {
  const paired = new Uint8Array(after.counts.total);
  for await (const { held, isLast } of blocksOf(store, before, most, after.reading?.label)) {
    const keyOf = numbering();
    for await (const item of itemsOf(store, after)) {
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
  sweep: SweepRecord,
  most: number,
  namedBy?: string | null,
): AsyncIterable<{ held: Map<string, EarlierItem>; isLast: boolean }> {
  const keyOf = numbering();
  const held = new Map<string, EarlierItem>();
  const choices = new Map<string, Policy['choice']>();
  let bytes = 0;
  for await (const item of itemsOf(store, sweep, 0, namedBy)) {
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

/**
 * The rows of a sweep that has succeeded, in index order from the index `from` on. If it carried along the column that
 * names the items now, `namedBy`, that gives its labels.
 */
async function* itemsOf(
  store: Store,
  sweep: SweepRecord,
  from = 0,
  namedBy?: string | null,
): AsyncGenerator<SolvedPolicy | FailedItem, undefined> {
  const study = await loadStudy(store, sweep.id);
  const names = study.columns.find(({ name, varied }) => !varied && name === namedBy)?.name;
  for await (const file of openBatches(store, readableBatches(store, sweep, batchOf(sweep, from)))) {
    const { start, end } = indicesIn(sweep, file.record.batch);
    for (const item of await storedCases(store, sweep.id, study, { start: Math.max(start, from), end })) {
      if (names) item.label = item.inputs[names] === null ? null : String(item.inputs[names]);
      const found = await policyIn(sweep, file, item.index - start, item);
      yield typeof found === 'string' ? { index: item.index, label: item.label, error: found } : found;
    }
  }
}
