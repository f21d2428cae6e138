import { setImmediate } from 'node:timers/promises';
import type { Store } from '../store/store.js';
import { badCursor } from '../sweep/results/cursor.js';
import { FORMAT_VERSION, type Page, type SweepRecord } from '../sweep/storage/records.js';
import { changesKey, readable } from './layout.js';
import { costOfKeeping, moveFrom, outlineOf } from './moves.js';
import { digestOf, type Pair, pairsOf } from './pairs.js';
import { byImportance, CHANGE_KINDS, type Change, type ChangeReport, type ScheduleRun } from './records.js';

/** With the lengths below, a report stays under 200 KB whatever its labels hold, and so fits a record and an event. */
export const MAX_LISTED = { moved: 50, failed: 15, added: 15, removed: 15 } as const;
const LONGEST_LABEL = 80;
const LONGEST_REASON = 300;
const CHANGES_PER_PAGE = 1000;
/** For pricing all of a run's moves, which is done within one function call. */
export const MAX_PRICING_SECONDS = 120;
const LONGEST_TURN_MS = 25;

/** Compares two sweeps, stores every change in pages, and returns the totals with the changes that matter most. */
export async function reportChanges(
  store: Store,
  run: Pick<ScheduleRun, 'schedule' | 'id'>,
  sweeps: { before: SweepRecord; after: SweepRecord },
  pricingSeconds = MAX_PRICING_SECONDS,
): Promise<Omit<ChangeReport, 'since'>> {
  const counts = { unchanged: 0, moved: 0, added: 0, removed: 0, failed: 0 };
  const totals = { extraCost: 0, unstable: 0, unpriced: 0 };
  const listed: Record<Change['kind'], Change[]> = { moved: [], failed: [], added: [], removed: [] };
  const judge = createJudge(sweeps.before.solverVersion === sweeps.after.solverVersion, pricingSeconds);
  const page: Change[] = [];
  let pages = 0;
  const storePage = (): Promise<void> => {
    const json = JSON.stringify({ formatVersion: FORMAT_VERSION, items: page.splice(0) });
    return store.files.put(changesKey(run.schedule, run.id, pages++), new TextEncoder().encode(json));
  };
  let turnEnds = performance.now() + LONGEST_TURN_MS;
  for await (const pair of pairsOf(store, sweeps.before, sweeps.after)) {
    // Under `serve`, this thread also answers requests.
    if (performance.now() > turnEnds) turnEnds = await setImmediate().then(() => performance.now() + LONGEST_TURN_MS);
    const change = judge(pair);
    counts[change?.kind ?? 'unchanged']++;
    if (!change) continue;
    totals.extraCost += change.extraCost ?? 0;
    if (change.extraCost === null) totals[change.unstable ? 'unstable' : 'unpriced']++;
    listIfWorthIt(listed[change.kind], change);
    if (page.push(change) === CHANGES_PER_PAGE) await storePage();
  }
  if (page.length > 0) await storePage();
  const items = CHANGE_KINDS.flatMap((kind) => listed[kind]).map((change) => ({
    ...change,
    label: change.label && shortened(change.label, LONGEST_LABEL),
  }));
  return { counts, ...totals, items, truncated: items.length < countChanges(counts) };
}

/** One of the pages that `reportChanges` stored. The cursor is its number. */
export async function readChanges(store: Store, run: ScheduleRun, cursor = '0'): Promise<Page<Change>> {
  const pages = run.changes ? Math.ceil(countChanges(run.changes.counts) / CHANGES_PER_PAGE) : 0;
  if (pages === 0 && cursor === '0') return { items: [] };
  const page = /^\d{1,8}$/.test(cursor) ? Number(cursor) : pages;
  const bytes = page < pages && (await store.files.get(changesKey(run.schedule, run.id, page)));
  if (!bytes) throw badCursor();
  const { items } = readable(JSON.parse(new TextDecoder().decode(bytes)), `Run ${run.id} of ${run.schedule}`);
  return page + 1 < pages ? { items, cursor: String(page + 1) } : { items };
}

/** Text of at most `most` characters, none of which takes more than three bytes in JSON. */
export function shortened(text: string, most: number): string {
  const plain = text.slice(0, most + 1).replace(/(?!\n)[\p{Cc}\p{Cs}]/gu, '\ufffd');
  return plain.length > most ? `${plain.slice(0, most - 1).replace(/\p{Cs}$/u, '')}…` : plain;
}

function countChanges(counts: ChangeReport['counts']): number {
  return CHANGE_KINDS.reduce((sum, kind) => sum + counts[kind], 0);
}

/** Says what became of each pair: undefined if its policy is the same. */
function createJudge(sameSolver: boolean, pricingSeconds: number): (pair: Pair) => Change | undefined {
  let secondsLeft = pricingSeconds;
  return ({ before, after }) => {
    const { label, index } = (after ?? before) as NonNullable<Pair['after']>;
    const was = before ? { before: outlineOf(before) } : {};
    if (!after) return { kind: 'removed', label, index, ...was };
    if ('error' in after)
      return { kind: 'failed', label, index, ...was, reason: shortened(after.error, LONGEST_REASON) };
    if (!before) return { kind: 'added', label, index, after: outlineOf(after) };
    // A warm start from another neighbour can break a tie the other way. That is no news.
    if (sameSolver && before.scenarioDigest === digestOf(after)) return undefined;
    const difference = moveFrom(before.policy, after);
    if (!difference) return undefined;
    const move = { kind: 'moved', label, index, ...was, after: outlineOf(after), firstDifference: difference } as const;
    if (secondsLeft <= 0) return { ...move, extraCost: null, reason: "The run's time for pricing was used up." };
    const started = performance.now();
    const { reason, ...price } = costOfKeeping(before.policy, after);
    secondsLeft -= (performance.now() - started) / 1000;
    return { ...move, ...price, ...(reason ? { reason: shortened(reason, LONGEST_REASON) } : {}) };
  };
}

/** Keeps a short list in order of what is at stake; among equals, the first found. */
function listIfWorthIt(list: Change[], change: Change): void {
  const place = list.findLastIndex((other) => byImportance(other, change) <= 0) + 1;
  list.splice(place, 0, change);
  list.length = Math.min(list.length, MAX_LISTED[change.kind]);
}
