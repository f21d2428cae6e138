import { daysPerStep } from '../../demand/steps.js';
import { bandOf } from '../../plan/outlook/band.js';
import type { PlanItemDetail, StockPath } from '../../plan/types.js';
import { canReplay, traceOf } from '../../plan/unit/backtest.js';
import { frontierOf, nextPointCostOf, pastTrace, thinned } from '../../plan/unit/detail.js';
import { pastOf } from '../../plan/unit/past.js';
import { ruledItems } from '../../plan/unit/ruled.js';
import { isStocked } from '../../plan/unit/stocked.js';
import type { Member } from '../../policy/method.js';
import { scenarioOf } from '../../policy/own-line/scenario.js';
import type { Store } from '../../store/store.js';
import type { OwnLine } from '../../supply/supply.js';
import { NotFoundError } from '../../vocabulary/errors.js';
import { pastOfFormat2 } from '../../workloads/plan/format-2.js';
import { historyOf, planOf, supposingOf } from '../../workloads/plan/stored.js';
import { batchOf } from '../storage/layout.js';
import type { SweepRecord } from '../storage/records.js';
import { attachmentsOf, loadStudy } from '../storage/stored-sweep.js';
import { type StoredUnit, storedSetting, storedUnits } from './stored-units.js';

export async function itemDetail(store: Store, sweep: SweepRecord, index: number): Promise<PlanItemDetail> {
  const { id, counts } = sweep;
  const study = await loadStudy(store, id);
  const [setting, supposing] = [await storedSetting(store, sweep, study), supposingOf(study)];
  let unit: StoredUnit | undefined;
  for await (const units of storedUnits(store, sweep, study, setting, batchOf(sweep, Math.max(0, index)))) {
    unit = units.find(({ start, rows }) => index >= start && index < start + rows.length);
    break;
  }
  if (!unit) {
    const fix =
      index >= 0 && index < counts.total
        ? 'Wait for the plan, or resume it.'
        : `Give an index from 0 to ${counts.total - 1}.`;
    throw new NotFoundError({ key: 'index', message: `Plan ${id} has no item with index ${index}. ${fix}` });
  }
  const { rows, entries, items, start } = unit;
  const [row, item] = [rows[index - start], items[index - start]];
  const past =
    pastOfFormat2(study, row) ??
    (row.demandKey === undefined
      ? undefined
      : pastOf(await historyOf(study, attachmentsOf(store, id)), row.demandKey, planOf(study).period));
  const { history = { dates: [], quantity: [] }, orderSizes = [], recent } = past ?? {};
  const seen = { ...item, scenario: entries[index - start].keys, history, stepDays: daysPerStep(setting), orderSizes };
  const ruled = ruledItems(unit, setting, supposing);
  const at = ruled.findIndex((other) => other.item === item);
  if (at < 0) return { ...seen, path: null, nextPointCost: null, frontier: [] };

  const { member } = ruled[at];
  let path: StockPath | null = null;
  if (canReplay(member.item) && setting.laterDates) {
    const trace = traceOf(
      ruled,
      ruled.map(({ rules }) => rules),
      setting,
      at,
      supposing,
    );
    path = { dates: setting.laterDates, isBacktest: true, ...thinned(trace) };
  } else if (canReplay(member.item) && recent) {
    const demand = ruled.map((other) => recent.ordersOf(rows[other.at].demandKey as string));
    const [members, rules] = [ruled.map((other) => other.member), ruled.map((other) => other.rules[0])];
    path = {
      dates: recent.dates,
      isBacktest: false,
      ...thinned(pastTrace(members, rules, demand, recent.dates.length, setting, at)),
    };
  }
  const own = { ...item, fillRate: item.fillRate ?? 0 } as PlanItemDetail['frontier'][number];
  // On a shared line, one item's service cannot be priced apart from the others'.
  const isAlone = ruled.length === 1 && isStocked(member);
  return {
    ...seen,
    ...(isAlone && item.supply === 'own-line' && { scenario: scenarioOf(member as Member<OwnLine>) }),
    forecast: bandOf(member.forecast, setting),
    path,
    nextPointCost: isAlone ? nextPointCostOf(member, own) : null,
    frontier: isAlone ? frontierOf(member, own) : [],
  };
}
