// What to buy or make on one day, from a finished plan, the stock and the open orders.
import { groupBy } from '../../math/group-by.js';
import { sumOf } from '../../math/sums.js';
import { checkedBy } from '../../vocabulary/problems.js';
import { readOpenOrders } from '../erp/exports/open-orders.js';
import { readStock } from '../erp/exports/stock.js';
import type { PlanSetting } from '../facts.js';
import { itemKey } from '../join/labels.js';
import type { PlanItem } from '../types.js';
import { type RuledUnit, ruledItems } from '../unit/ruled.js';
import type { Supposing } from '../unit/stocked.js';
import { type Advice, advise } from './advice.js';
import { DayCalendar } from './calendar.js';
import { holdingsOf } from './holdings.js';
import { sourceOf } from './in-words.js';
import { localDate, type TodayRequest, todayOptionsSchema } from './options.js';
import type { Action, Today } from './types.js';

/** A finished plan, in memory or in a store. */
export interface FinishedPlan {
  setting: PlanSetting;
  supposing: Supposing;
  names: Pick<PlanItem, 'label' | 'location'>[];
  /** Some at a time. */
  units: Iterable<RuledUnit[]> | AsyncIterable<RuledUnit[]>;
}

export async function todayOf(
  plan: FinishedPlan,
  { stock: stockFile, open: openFile, ...given }: TodayRequest,
): Promise<Today> {
  const options = checkedBy(todayOptionsSchema, given);
  const { date = localDate(), stockColumns, openColumns, countDrafts, ...notation } = options;
  const calendar = new DayCalendar(date, plan.setting);
  const stock = await readStock(stockFile.bytes, stockFile.fileName, { ...notation, columns: stockColumns });
  const open =
    openFile &&
    (await readOpenOrders(openFile.bytes, openFile.fileName, { ...notation, columns: openColumns, countDrafts }));
  const names = [...new Map(plan.names.map((name) => [itemKey(name), name])).values()];
  const { holdings, remarks, warnings } = holdingsOf(names, { stock, open });
  const advice: Advice = { items: 0, actions: [], late: [], unneeded: [], excess: [], remarks };
  const seen = new Set<string>();
  for await (const units of plan.units) {
    for (const unit of units) {
      advise(advice, ruledItems(unit, plan.setting, plan.supposing), holdings, calendar);
      for (const { label, location, error } of unit.items) {
        const key = itemKey({ label, location });
        if (error !== null && holdings.has(key) && !seen.has(key))
          remarks.push({ code: 'no-rule', label, location, detail: error });
        seen.add(key);
      }
    }
  }
  const { items, actions, late, unneeded, excess } = advice;
  const values = actions.flatMap(({ value }) => value ?? []);
  return {
    date,
    actions: byUrgency(actions),
    totals: { items, actions: actions.length, value: sumOf(values), unvalued: actions.length - values.length },
    late: late.sort(soonerOut),
    unneeded,
    excess: excess.sort((a, b) => (b.value ?? 0) - (a.value ?? 0) || b.excess - a.excess),
    remarks,
    readings: [stock.reading, ...(open ? [open.reading] : [])],
    warnings: [...calendar.warnings, ...stock.warnings, ...(open?.warnings ?? []), ...warnings],
  };
}

function soonerOut(a: Pick<Action, 'runsOut'>, b: Pick<Action, 'runsOut'>): number {
  const [first, second] = [a.runsOut ?? '9', b.runsOut ?? '9'];
  return first < second ? -1 : Number(first > second);
}

function byUrgency(actions: Action[]): Action[] {
  const groups = [...groupBy(actions, sourceOf).values()].map((group) => {
    const sorted = group.toSorted(soonerOut);
    return { first: sorted[0], actions: group[0].line === null ? sorted : group };
  });
  return groups.sort((a, b) => soonerOut(a.first, b.first)).flatMap((group) => group.actions);
}
