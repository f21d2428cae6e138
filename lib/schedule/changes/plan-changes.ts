// What became of each item between two plans. Items are paired by label and location, and an old rule is priced on the
// new demand.
import { itemKey } from '../../plan/join/labels.js';
import type { Levels, PlanItem } from '../../plan/types.js';
import { nextPointCostOf } from '../../plan/unit/detail.js';
import { type RuledItem, ruledItems } from '../../plan/unit/ruled.js';
import { pricedRules } from '../../plan/unit/stocked.js';
import { itemColumns, rowAt, storedSetting, storedUnits } from '../../runs/plans/stored-units.js';
import { scanColumns } from '../../runs/storage/read-rows.js';
import type { SweepRecord } from '../../runs/storage/records.js';
import { loadStudy } from '../../runs/storage/stored-sweep.js';
import type { Store } from '../../store/store.js';
import { InputError, SolverError } from '../../vocabulary/errors.js';
import { itemName } from '../../wording/labels.js';
import { itemReader } from '../../workloads/plan/row.js';
import { supposingOf } from '../../workloads/plan/stored.js';
import type { Change, PolicyOutline } from '../records.js';

/** Counting in packs moves a fill rate by about this much. */
const SAME_FILL = 0.001;

interface Earlier {
  index: number;
  label: string;
  rule: Levels;
  cost: number;
}

type Keeping = Pick<Change, 'extraCost' | 'missedTarget' | 'reason'>;

/** A change for each item, or undefined where its rule stays. The order is always the same; the first `from` are left out. */
export async function* planChanges(
  store: Store,
  before: SweepRecord,
  after: SweepRecord,
  from: number,
): AsyncIterable<Change | undefined> {
  const earlier = await rulesIn(store, before);
  const study = await loadStudy(store, after.id);
  const setting = await storedSetting(store, after, study);
  let count = 0;
  for await (const units of storedUnits(store, after, study, setting)) {
    for (const unit of units) {
      const olds = unit.items.map((item) => earlier.get(itemKey(item)));
      let keeping: Map<PlanItem, Keeping> | undefined;
      for (const [at, item] of unit.items.entries()) {
        earlier.delete(itemKey(item));
        if (count++ < from) continue;
        const [old, now] = [olds[at], ruleOf(item)];
        const known = { label: now.label, index: now.index, ...(old && { before: outlineOf(old) }) };
        if (item.error !== null) yield { kind: 'failed', ...known, reason: item.error };
        else if (!old) yield { kind: 'added', ...known, after: outlineOf(now) };
        else if (old.rule.min === now.rule.min && old.rule.max === now.rule.max) yield undefined;
        else {
          keeping ??= costsOfKeeping(ruledItems(unit, setting, supposingOf(study)), olds);
          const firstDifference = differenceOf(old.rule, now.rule);
          yield { kind: 'moved', ...known, after: outlineOf(now), firstDifference, ...keeping.get(item) };
        }
      }
    }
  }
  for (const old of earlier.values())
    if (count++ >= from) yield { kind: 'removed', label: old.label, index: old.index, before: outlineOf(old) };
}

function ruleOf(item: PlanItem): Earlier {
  const { index, min, max, cost } = item;
  return { index, label: itemName(item), rule: { min, max } as Levels, cost: cost as number };
}

async function rulesIn(store: Store, sweep: SweepRecord): Promise<Map<string, Earlier>> {
  const [rules, itemOf] = [new Map<string, Earlier>(), itemReader(sweep)];
  for await (const { length, columns } of scanColumns(store, sweep.id, itemColumns(sweep))) {
    for (let at = 0; at < length; at++) {
      const item = itemOf(rowAt(columns, at));
      if (item.status === 'solved') rules.set(itemKey(item), ruleOf(item));
    }
  }
  return rules;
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

/** What each item of a unit would cost more if all kept their old rules. A missed target is charged at what the next point of fill rate costs. */
function costsOfKeeping(ruled: RuledItem[], olds: (Earlier | undefined)[]): Map<PlanItem, Keeping> {
  const [members, planned] = [ruled.map(({ member }) => member), ruled.map(({ rules }) => rules[0])];
  try {
    const kept = pricedRules(
      members,
      ruled.map(({ at }, k) => olds[at]?.rule ?? planned[k]),
      planned,
    );
    const best = pricedRules(members, planned, planned);
    return new Map(
      ruled.map(({ item, member }, at): [PlanItem, Keeping] => {
        const [{ cost, fillRate }, { minFillRate: target = 0 }] = [kept[at], member.item];
        const shortfall = Math.min(target, best[at].fillRate) - fillRate;
        if (shortfall <= SAME_FILL) return [item, { extraCost: Math.max(0, cost - best[at].cost) }];
        const charge = 100 * shortfall * (nextPointCostOf(member, best[at]) ?? 0);
        return [item, { extraCost: Math.max(0, cost + charge - best[at].cost), missedTarget: { fillRate, target } }];
      }),
    );
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SolverError)) throw error;
    return new Map(ruled.map(({ item }) => [item, { extraCost: null, reason: error.message }]));
  }
}
