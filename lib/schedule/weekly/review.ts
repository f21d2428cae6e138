// What a plan's run makes of its finished sweep: today's orders, the rules in force, and the score of the run before.

import { sumOf } from '../../math/sums.js';
import { someOf } from '../../plan/erp/left-out.js';
import { rulesOf } from '../../plan/erp/rules/rule.js';
import { itemKey } from '../../plan/join/labels.js';
import type { TodayOptions } from '../../plan/today/options.js';
import { ruledItems } from '../../plan/unit/ruled.js';
import type { Source } from '../../runs/findings/finding.js';
import { type NotedItem, warningsOnRules } from '../../runs/plans/rules.js';
import { type StoredUnit, storedSetting, storedUnits } from '../../runs/plans/stored-units.js';
import { storedToday } from '../../runs/plans/today.js';
import { batchOf } from '../../runs/storage/layout.js';
import { attachmentsOf, loadStudy, loadSweep } from '../../runs/storage/stored-sweep.js';
import { InputError, notesFrom, StoreError } from '../../vocabulary/errors.js';
import { plural } from '../../wording/numbers.js';
import { historyOf, planOf, supposingOf } from '../../workloads/plan/stored.js';
import { tallyChanges, unlessLost } from '../changes.js';
import type { MinSaving } from '../kinds.js';
import type { ChangeReport, RuleInForce, ScheduleRun, Score } from '../records.js';
import { keyOfRule, type Move, movesIn, type Review, removalOf } from './moves.js';
import { findRunFile, putRunFile, type RunName } from './run-files.js';
import { type Scored, Scorer, type Standing } from './score.js';
import { addedUp, recentOf, type ScoreSums, scoreOf, trustIn } from './trust.js';

export interface ReviewRequest extends RunName {
  minSaving: MinSaving;
  /** Where only the stock or the open orders are new: the run whose changes may still be waiting to be imported. */
  changedIn?: string;
  /** Absent where the run gives no orders. */
  today?: TodayOptions;
  /** The last run that succeeded. One of an earlier version has no file of rules. `sweepId` is absent once that is gone. */
  before?: { id: string; sweepId?: string; hasRules: boolean };
}

export type Reviewed =
  | { fault: string }
  | (Pick<ScheduleRun, 'rules' | 'score' | 'warnings'> & {
      orders?: { count: number; value: number };
      changes?: Omit<ChangeReport, 'since'>;
    });

export async function review(source: Source, request: ReviewRequest): Promise<Reviewed> {
  const ordered = await ordersOf(source, request);
  if ('fault' in ordered) return ordered;
  const inForce = await rulesBefore(source, request);
  const { score, recent = [] } = inForce ? await scoreRun(source, request, inForce) : {};
  // A run with no new days gives no reason to trust the plan again.
  const { trust, verdict } = recent.length > 0 ? trustIn(recent) : { trust: 'early', verdict: '' };
  const warnings = [...notesFrom({ 'stop-trusting': trust === 'stop' && verdict }), ...(ordered.warnings ?? [])];
  return { ...ordered, ...(await ruleOn(source, request, inForce)), score, warnings };
}

async function ordersOf({ store, sweep, work }: Source, { today: options, ...run }: ReviewRequest): Promise<Reviewed> {
  const { answer } = await work.stage(
    'working out the orders',
    () => ({ answer: undefined as Reviewed | undefined }),
    async function* (state) {
      if (!options || state.answer) return;
      const exports = await findRunFile(store, run, 'exports');
      if (!exports) throw new StoreError("The run's copy of the stock is missing.", { code: 'damaged-file' });
      try {
        const today = await storedToday(store, sweep, { ...options, ...exports });
        await putRunFile(store, run, 'orders', today);
        const unadvised = today.remarks.filter(({ code }) => code === 'unreadable' || code === 'not-in-stock-file');
        const warnings = today.warnings.concat(
          notesFrom({
            'not-looked-at':
              unadvised.length > 0 &&
              `the stock or the open orders of ${plural(unadvised.length, 'item')} are missing or unreadable, so nothing is ordered for ${someOf(unadvised)}.`,
          }),
        );
        state.answer = { orders: { count: today.actions.length, value: today.totals.value }, warnings };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        state.answer = { fault: error.message };
      }
      yield { done: 0, total: sweep.counts.total };
    },
  );
  return answer ?? {};
}

async function rulesBefore(
  { store }: Source,
  { schedule, before }: ReviewRequest,
): Promise<Map<string, RuleInForce> | undefined> {
  if (!before) return undefined;
  let rules = (await findRunFile(store, { schedule, id: before.id }, 'rules'))?.rules;
  if (!before.hasRules && before.sweepId) {
    rules = [];
    for await (const { items } of (await storedPlan(store, before.sweepId)).unitsFrom(0))
      for (const item of items)
        rules.push(...rulesOf({ items: [item] }).map((rule) => ({ ...rule, index: item.index, since: before.id })));
  }
  return rules && new Map(rules.map((rule) => [keyOfRule(rule), rule]));
}

async function storedPlan(store: Source['store'], id: string): Promise<StoredPlan> {
  const [sweep, study] = [await loadSweep(store, id), await loadStudy(store, id)];
  const setting = await storedSetting(store, sweep, study);
  return {
    setting,
    supposing: supposingOf(study),
    async *unitsFrom(next) {
      for await (const units of storedUnits(store, sweep, study, setting, batchOf(sweep, next)))
        yield* units.filter(({ start }) => start >= next);
    },
  };
}

type StoredPlan = Pick<Review, 'setting' | 'supposing'> & {
  /** From the item with this index on. */
  unitsFrom(next: number): AsyncIterable<StoredUnit>;
};

async function ruleOn(
  { store, sweep, work }: Source,
  { minSaving, changedIn, ...run }: ReviewRequest,
  before: Map<string, RuleInForce> | undefined,
): Promise<Reviewed> {
  const [plan, inForce, { total }] = [await storedPlan(store, sweep.id), before ?? new Map(), sweep.counts];
  const list = work.list<Move & { item: NotedItem }>('moves');
  await work.stage(
    'pricing the rules in force',
    () => ({ next: 0 }),
    async function* (state) {
      for await (const unit of plan.unitsFrom(state.next)) {
        for (const [at, move] of movesIn(unit, { ...plan, run: run.id, inForce, minSaving }).entries()) {
          const { label, location, notes, supply } = unit.items[at];
          list.push({ ...move, item: { label, location, notes, supply, hasRule: move.rule !== undefined } });
        }
        state.next = unit.start + unit.items.length;
        yield { done: state.next, total };
      }
    },
  );
  const moves = [];
  for await (const move of list.read()) moves.push(move);
  const rules = moves.flatMap(({ rule }) => rule ?? []);
  const noted = warningsOnRules(
    sweep,
    moves.map(({ item }) => item),
  );
  await putRunFile(store, run, 'rules', { rules, ...noted });
  const kept = moves.flatMap(({ keptAt }) => keptAt ?? []);
  const countOf = (id: string): number => rules.filter(({ since }) => since === id).length;
  const summary = {
    total: rules.length,
    ...(changedIn && countOf(run.id) === 0 ? { changed: countOf(changedIn), changedIn } : { changed: countOf(run.id) }),
    kept: kept.length,
    keptCost: Math.max(0, sumOf(kept)),
  };
  if (!before) return { rules: summary };
  const planned = new Set(moves.map(({ key }) => key));
  const removals = [...before].flatMap(([key, old]) => (planned.has(key) ? [] : removalOf(old)));
  const all = [...moves.map(({ change }) => change), ...removals];
  return { rules: summary, changes: await tallyChanges(store, run, work, total, ({ pairs }) => all.slice(pairs)) };
}

async function scoreRun(
  { store, sweep, study, work }: Source,
  { before, ...run }: ReviewRequest,
  inForce: Map<string, RuleInForce>,
): Promise<{ score?: Score; recent?: ScoreSums[] }> {
  const { id, sweepId } = before as NonNullable<typeof before>;
  const carried = (await findRunFile(store, { ...run, id }, 'scoring')) ?? { recent: [], standings: [] };
  const standings = work.list<[string, Standing]>('standings');
  const { sums, period } = await work.stage(
    'scoring the last run',
    () => ({ next: 0, sums: addedUp([]), period: undefined as Scorer['period'] | undefined }),
    async function* (state) {
      const plan = sweepId === undefined ? undefined : await storedPlan(store, sweepId).catch(unlessLost);
      // A back-test's forecast is from long before, and is scored by the back-test.
      if (!plan || plan.setting.laterDates) return;
      const log = await historyOf(study, attachmentsOf(store, sweep.id));
      try {
        const [scorer, stood] = [Scorer.of(log, planOf(study).period, plan.setting), new Map(carried.standings)];
        if (!scorer) return;
        state.period = scorer.period;
        for await (const unit of plan.unitsFrom(state.next)) {
          const scored = ruledItems(unit, plan.setting, plan.supposing).flatMap((ruled): Scored | [] => {
            const [key, { demandKey }] = [itemKey(ruled.item), unit.rows[ruled.at]];
            const rule = inForce.get(key);
            return rule ? { ...ruled, demandKey: demandKey ?? key, inForce: rule, standing: stood.get(key) } : [];
          });
          for (const [at, standing] of scorer.add(state.sums, scored).entries())
            standings.push([itemKey(scored[at].item), standing]);
          state.next = unit.start + unit.items.length;
          yield { done: 0, total: sweep.counts.total };
        }
      } finally {
        log.close();
      }
    },
  );
  if (!period || sums.items === 0) {
    await putRunFile(store, run, 'scoring', carried);
    return { recent: carried.recent };
  }
  const scoring: typeof carried = {
    recent: recentOf([{ ...sums, weeks: period.weeks }, ...carried.recent]),
    standings: [],
  };
  for await (const standing of standings.read()) scoring.standings.push(standing);
  await putRunFile(store, run, 'scoring', scoring);
  return { score: scoreOf(scoring.recent, period), recent: scoring.recent };
}
