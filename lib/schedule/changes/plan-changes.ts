// What became of each item between two plans. Items are paired by their labels, and an old rule is priced on the new demand.

import { outlooksOf } from '../../plan/item/demand.js';
import { pricedRule } from '../../plan/item/rule.js';
import type { Levels, PlanSetting } from '../../plan/types.js';
import { nextPointCostOf } from '../../plan/unit/detail.js';
import { type ItemFacts, planItem } from '../../plan/unit/unit.js';
import { scanColumns, storedCases } from '../../runs/storage/read-rows.js';
import type { SweepRecord } from '../../runs/storage/records.js';
import { loadStudy } from '../../runs/storage/stored-sweep.js';
import type { Store } from '../../store/store.js';
import type { Case, StudyPlan } from '../../study/study.js';
import { InputError, SolverError } from '../../vocabulary/errors.js';
import type { Change, PolicyOutline } from '../records.js';

const COLUMNS = ['label', 'error', 'cost', 'bestMin', 'bestMax'];
/** Counting in packs moves a fill rate by about this much. */
const SAME_FILL = 0.001;

type Entry = { index: number; label: string | null } & ({ error: string } | { rule: Levels; cost: number });

/** A change for each item, or undefined where its rule stays. The order is always the same; the first `from` are left out. */
export async function* planChanges(
  store: Store,
  before: SweepRecord,
  after: SweepRecord,
  from: number,
): AsyncIterable<Change | undefined> {
  const earlier = new Map<string | null, Entry & { rule: Levels; cost: number }>();
  for await (const entries of entriesOf(store, before))
    for (const entry of entries) if ('rule' in entry) earlier.set(entry.label, entry);
  const study = await loadStudy(store, after.id);
  const { setting } = study.plan as StudyPlan;
  let count = 0;
  for await (const entries of entriesOf(store, after)) {
    const start = entries[0].index;
    const cases =
      count + entries.length > from
        ? await storedCases(store, after.id, study, { start, end: start + entries.length })
        : [];
    for (const now of entries) {
      const { index, label } = now;
      const old = earlier.get(label);
      earlier.delete(label);
      if (count++ < from) continue;
      const item = cases[index - start];
      const known = { label, index, ...(old && { before: outlineOf(old) }) };
      if ('error' in now) yield { kind: 'failed', ...known, reason: now.error };
      else if (!old) yield { kind: 'added', ...known, after: outlineOf(now) };
      else if (old.rule.min === now.rule.min && old.rule.max === now.rule.max) yield undefined;
      else {
        const firstDifference = differenceOf(old.rule, now.rule);
        yield {
          kind: 'moved',
          ...known,
          after: outlineOf(now),
          firstDifference,
          ...costOfKeeping(old.rule, item, setting),
        };
      }
    }
  }
  for (const old of earlier.values())
    if (count++ >= from) yield { kind: 'removed', label: old.label, index: old.index, before: outlineOf(old) };
}

async function* entriesOf(store: Store, { id }: SweepRecord): AsyncIterable<Entry[]> {
  for await (const { start, length, columns } of scanColumns(store, id, COLUMNS)) {
    yield Array.from({ length }, (_, at): Entry => {
      const [label, error, cost, min, max] = COLUMNS.map((name) => columns[name][at]);
      const identity = { index: start + at, label: label as string | null };
      return error === null
        ? { ...identity, rule: { min, max } as Levels, cost: cost as number }
        : { ...identity, error: String(error) };
    });
  }
}

function outlineOf({ rule, cost }: { rule: Levels; cost: number }): PolicyOutline {
  return { cost, thresholds: [rule.max], startBelow: rule.min + 1, shipFromStock: true, minMax: rule };
}

function differenceOf(old: Levels, now: Levels): Change['firstDifference'] {
  const [before, after] = old.min === now.min ? [old.max, now.max] : [old.min + 1, now.min + 1];
  return {
    customers: 0,
    stock: Math.max(0, Math.min(before, after)),
    before,
    after,
    ...(old.min !== now.min && { start: true }),
  };
}

/** A missed target is charged at what the next point of fill rate costs. */
function costOfKeeping(
  old: Levels,
  { scenario: given, facts }: Case,
  setting: PlanSetting,
): Pick<Change, 'extraCost' | 'missedTarget' | 'reason'> {
  const { demand } = facts as ItemFacts;
  try {
    const planned = planItem(given, { demand }, setting);
    const { scenario, rule } = planned;
    const [kept, best] = [old, rule].map((levels) => pricedRule(scenario, outlooksOf(scenario, demand), levels, rule));
    const shortfall = Math.min(scenario.minFillRate ?? 0, best.fillRate) - kept.fillRate;
    if (shortfall <= SAME_FILL) return { extraCost: Math.max(0, kept.cost - best.cost) };
    const charge = 100 * shortfall * (nextPointCostOf(planned, { demand }) ?? 0);
    return {
      extraCost: Math.max(0, kept.cost + charge - best.cost),
      missedTarget: { fillRate: kept.fillRate, target: scenario.minFillRate ?? 0 },
    };
  } catch (error) {
    if (error instanceof InputError || error instanceof SolverError) return { extraCost: null, reason: error.message };
    throw error;
  }
}
