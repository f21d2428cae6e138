import type { Finding } from '../runs/findings/finding.js';
import { Work } from '../runs/jobs/work.js';
import { badCursor } from '../runs/results/cursor.js';
import { FORMAT_VERSION } from '../runs/storage/layout.js';
import type { Page, SweepRecord } from '../runs/storage/records.js';
import { loadSweep } from '../runs/storage/stored-sweep.js';
import type { Store } from '../store/store.js';
import { jsonBytes } from '../vocabulary/bytes/json.js';
import { StockrateError } from '../vocabulary/errors.js';
import { caseChanges } from './changes/cases.js';
import { costOfKeeping, moveFrom, outlineOf } from './changes/moves.js';
import { digestOf, type Pair, pairsOf } from './changes/pairs.js';
import { byImportance } from './changes/wording.js';
import { CHANGE_KINDS } from './kinds.js';
import { changesKey, readable } from './layout.js';
import type { Change, ChangeReport, ScheduleRun } from './records.js';

/** With the lengths below, a report stays under 200 KB whatever its labels hold, and so fits a record and an event. */
export const MAX_LISTED = { moved: 50, failed: 15, added: 15, removed: 15 } as const;
const LONGEST_LABEL = 80;
const LONGEST_REASON = 300;
const CHANGES_PER_PAGE = 1000;
/** For pricing all of a run's moves. */
export const MAX_PRICING_SECONDS = 120;
/** Pricing a move takes about as long as solving it did. */
const QUICK = { scenarios: 2000, computeSeconds: 2 };

/** The codes of errors that say that results are gone for good. */
export const LOST_CODES = ['not-found', 'damaged-file', 'damaged-record'];

export function unlessLost(error: unknown): undefined {
  if (error instanceof StockrateError && LOST_CODES.includes(error.code)) return undefined;
  throw error;
}

type Report = Omit<ChangeReport, 'since'>;

/** The comparison of a run's sweep with that of an earlier run, which has the ID `before`. */
export const CHANGES: Finding<{ schedule: string; id: string; before: string }, Report> = {
  name: 'changes',
  edition: 1,
  isQuick: isQuicklyCompared,
  make: async ({ store, sweep, work }, { before, ...run }) =>
    reportChanges(store, run, { before: await loadSweep(store, before), after: sweep }, { work }),
};

export function isQuicklyCompared({ counts, computeSeconds }: SweepRecord): boolean {
  return counts.total <= QUICK.scenarios && computeSeconds <= QUICK.computeSeconds;
}

export async function reportChanges(
  store: Store,
  run: Pick<ScheduleRun, 'schedule' | 'id'>,
  { before, after }: { before: SweepRecord; after: SweepRecord },
  { work = new Work(), pricingSeconds = MAX_PRICING_SECONDS } = {},
): Promise<Report> {
  const { total } = after.counts;
  if (after.whatIf) {
    const report = await tallyChanges(store, run, work, total, ({ pairs }) => caseChanges(store, before, after, pairs));
    return { ...report, ofCases: true };
  }
  const judged = async function* (state: Tally): AsyncIterable<Change | undefined> {
    const judge = createJudge(before.solverVersion === after.solverVersion, state);
    for await (const pair of pairsOf(store, before, after, { from: state.pairs })) yield judge(pair);
  };
  return tallyChanges(store, run, work, total, judged, pricingSeconds);
}

/** How many changes have been counted, and the time that is left for pricing. */
interface Tally {
  pairs: number;
  secondsLeft: number;
}

/** Stores every change in pages, and returns the totals with those that matter most. Undefined stands for no change. */
export async function tallyChanges(
  store: Store,
  run: Pick<ScheduleRun, 'schedule' | 'id'>,
  work: Work,
  total: number,
  changesFrom: (state: Tally) => AsyncIterable<Change | undefined> | Iterable<Change | undefined>,
  pricingSeconds = MAX_PRICING_SECONDS,
): Promise<Report> {
  const start = {
    counts: { unchanged: 0, moved: 0, added: 0, removed: 0, failed: 0 },
    totals: { extraCost: 0, unstable: 0, unpriced: 0 },
    listed: { moved: [], failed: [], added: [], removed: [] } as Record<Change['kind'], Change[]>,
    page: [] as Change[],
    pages: 0,
    pairs: 0,
    secondsLeft: pricingSeconds,
  };
  const { counts, totals, listed } = await work.stage(
    'comparing with the last run',
    () => start,
    async function* (state) {
      const { counts, totals, listed, page } = state;
      const storePage = (): Promise<void> =>
        store.files.put(
          changesKey(run.schedule, run.id, state.pages++),
          jsonBytes({ formatVersion: FORMAT_VERSION, items: page.splice(0) }),
        );
      for await (const change of changesFrom(state)) {
        if (change?.reason) change.reason = shortened(change.reason, LONGEST_REASON);
        counts[change?.kind ?? 'unchanged']++;
        if (change) {
          totals.extraCost += change.extraCost ?? 0;
          if (change.extraCost === null) totals[change.unstable ? 'unstable' : 'unpriced']++;
          listIfWorthIt(listed[change.kind], change);
          if (page.push(change) === CHANGES_PER_PAGE) await storePage();
        }
        yield { done: ++state.pairs - counts.removed, total };
      }
      if (page.length > 0) await storePage();
    },
  );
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
function createJudge(sameSolver: boolean, pricing: { secondsLeft: number }): (pair: Pair) => Change | undefined {
  return ({ before, after }) => {
    const { label, index } = (after ?? before) as NonNullable<Pair['after']>;
    const was = before ? { before: outlineOf(before) } : {};
    if (!after) return { kind: 'removed', label, index, ...was };
    if ('error' in after) return { kind: 'failed', label, index, ...was, reason: after.error };
    if (!before) return { kind: 'added', label, index, after: outlineOf(after) };
    // A warm start from another neighbour can break a tie the other way. That is no news.
    if (sameSolver && before.scenarioDigest === digestOf(after)) return undefined;
    const difference = moveFrom(before.policy, after);
    if (!difference) return undefined;
    const move = { kind: 'moved', label, index, ...was, after: outlineOf(after), firstDifference: difference } as const;
    if (pricing.secondsLeft <= 0)
      return { ...move, extraCost: null, reason: "The run's time for pricing was used up." };
    const started = performance.now();
    const price = costOfKeeping(before.policy, after);
    pricing.secondsLeft -= (performance.now() - started) / 1000;
    return { ...move, ...price };
  };
}

/** Keeps a short list in order of what is at stake; among equals, the first found. */
function listIfWorthIt(list: Change[], change: Change): void {
  const place = list.findLastIndex((other) => byImportance(other, change) <= 0) + 1;
  list.splice(place, 0, change);
  list.length = Math.min(list.length, MAX_LISTED[change.kind]);
}
