// One unit's actions on the day. They come from the policy that the back-test replays.

import { extended } from '../../math/extended.js';
import { sumOf } from '../../math/sums.js';
import type { Order, State } from '../../replay/policy.js';
import type { Item } from '../../supply/item.js';
import { leadTimeOf, orderable, runTime, stepsIn, termsOf } from '../../supply/supply.js';
import { itemKey } from '../join/labels.js';
import type { PlanItem } from '../types.js';
import type { RuledItem } from '../unit/ruled.js';
import { policyFor } from '../unit/stocked.js';
import type { DayCalendar } from './calendar.js';
import type { Holding } from './holdings.js';
import { outlookOf } from './outlook.js';
import { type Position, positionFrom } from './position.js';
import type { Named, OpenOrderAdvice, Today } from './types.js';

export type Advice = Pick<Today, 'actions' | 'late' | 'unneeded' | 'excess' | 'remarks'> & { items: number };

/** Adds to `advice`. */
export function advise(
  advice: Advice,
  ruled: RuledItem[],
  holdings: Map<string, Holding>,
  calendar: DayCalendar,
): void {
  const positions = ruled.map(({ item, member }) => {
    const [holding, { label, location }] = [holdings.get(itemKey(item)), item];
    if (holding?.isUnknown) return undefined;
    if (holding?.stock.length) {
      return positionFrom(member.item, holding, calendar, (code, detail) =>
        advice.remarks.push({ code, label, location, detail }),
      );
    }
    advice.remarks.push({ code: 'not-in-stock-file', label, location });
    return undefined;
  });
  if (!positions.some(Boolean)) return;
  const [members, rules] = [ruled.map(({ member }) => member), ruled.map((one) => one.rules[0])];
  const items = members.map(({ item }) => item);
  // An item whose stock is not known takes none of its line's time.
  const states = positions.map((position, at) => position?.state ?? { onHand: Math.max(0, rules[at].max), open: [] });
  const state: State = { step: 0, lineFree: lineFreeOf(items, positions, calendar), items: states };
  const orders = withDebts(policyFor(members, rules).decide(state, calendar.elapsed), items, positions);

  const runsOut = positions.map((position, at) => {
    if (!position) return null;
    const { item } = ruled[at];
    const { runsOut: days, late, unneeded, excess } = outlookOf(members[at], rules[at], position, calendar);
    const date = Number.isFinite(days) ? calendar.after(Math.floor(days)) : null;
    if (late?.row && date) advice.late.push(extended(openOrderOf(item, late), { runsOut: date }));
    for (const order of unneeded) if (order.row) advice.unneeded.push(openOrderOf(item, order));
    if (excess > 0)
      advice.excess.push(extended(nameOf(item), { freeStock: position.free, excess, value: worthOf(item, excess) }));
    advice.items++;
    return date;
  });

  let busyDays = state.lineFree * calendar.stepDays;
  for (const { item: at, quantity } of orders) {
    const [{ item }, { supply }, position] = [ruled[at], items[at], positions[at]];
    if (!position || (supply.kind === 'lot-line' && busyDays >= calendar.stepDays)) continue;
    if (supply.kind === 'lot-line') busyDays += runTime(supply, quantity);
    const making = supply.kind === 'own-line' ? (supply.plant.setupTime ?? 0) + quantity / rateOf(ruled[at]) : busyDays;
    advice.actions.push(
      extended(nameOf(item), {
        action: supply.kind === 'supplier' ? 'buy' : 'make',
        quantity,
        ...(position.unit && { unit: position.unit }),
        supplier: item.supplier,
        line: item.line,
        due: calendar.after(stepsIn(making + leadTimeOf(supply), 1)),
        runsOut: runsOut[at],
        freeStock: position.free,
        onOrder: sumOf(position.coming.map((order) => order.quantity)),
        ...termsOf(supply),
        unitCost: item.unitCost,
        value: worthOf(item, quantity),
      }),
    );
  }
}

/**
 * When a line has run its open lots, in steps. An export says on which day a lot is due and not at what hour, so the
 * last is taken to end in the middle of its step, unless all of them take less time than that.
 */
function lineFreeOf(items: Item[], positions: (Position | undefined)[], { stepDays }: DayCalendar): number {
  let [work, last] = [0, 0];
  for (const [at, { supply }] of items.entries()) {
    if (supply.kind !== 'lot-line') continue;
    for (const { quantity, due } of positions[at]?.coming ?? []) {
      const ends = due - 0.5 - supply.leadTime / stepDays;
      if (ends > 0) [work, last] = [work + runTime(supply, quantity) / stepDays, Math.max(last, ends)];
    }
  }
  return Math.min(work, last);
}

/** What is promised to customers and not covered comes on top, and first. */
function withDebts(orders: Order[], items: Item[], positions: (Position | undefined)[]): Order[] {
  const debts = positions.flatMap((position, item) => {
    if (!position?.uncovered || items[item].discontinued) return [];
    const ordered = sumOf(orders.map((order) => (order.item === item ? order.quantity : 0)));
    return { item, quantity: orderable(termsOf(items[item].supply), ordered + position.uncovered) };
  });
  return [...debts, ...orders.filter(({ item }) => !debts.some((debt) => debt.item === item))];
}

function rateOf({ member: { item }, rules }: RuledItem): number {
  const { modes = [], maxRate = 0 } = item.supply.kind === 'own-line' ? item.supply.plant : {};
  return rules[0].settings?.rate || Math.max(maxRate, ...modes.map(({ rate }) => rate));
}

function nameOf({ index, label, location, description }: PlanItem): Named {
  return { index, label, location, ...(description && { description }) };
}

function openOrderOf(item: PlanItem, { quantity, row }: Position['coming'][number]): OpenOrderAdvice {
  const { due = null, reference, supplier = item.supplier } = row ?? {};
  return extended(nameOf(item), { quantity, due, ...(reference && { reference }), supplier });
}

function worthOf({ unitCost }: PlanItem, quantity: number): number | null {
  return unitCost === null ? null : quantity * unitCost;
}
