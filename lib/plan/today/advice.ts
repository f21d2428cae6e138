// One unit's actions on the day. They come from the policy that the back-test replays.

import { extended } from '../../math/extended.js';
import { sumOf } from '../../math/sums.js';
import { runningRate } from '../../policy/own-line/method.js';
import type { Order, State } from '../../replay/policy.js';
import type { Item } from '../../supply/item.js';
import { inWholePacks, leadTimeOf, orderable, runTime, type Supply, stepsIn, termsOf } from '../../supply/supply.js';
import { itemKey } from '../join/labels.js';
import type { PlanItem } from '../types.js';
import type { RuledItem } from '../unit/ruled.js';
import { policyFor } from '../unit/stocked.js';
import { bookingsOf } from './bookings.js';
import type { DayCalendar } from './calendar.js';
import type { Holding } from './holdings.js';
import { outlookOf } from './outlook.js';
import { type Position, positionFrom } from './position.js';
import type { Named, OpenOrderAdvice, Today } from './types.js';

export type Advice = Pick<Today, 'actions' | 'late' | 'unneeded' | 'excess' | 'remarks'> & { items: number };

/** An open lot of this share of the one that is wanted may be that lot, cut short for a busy line. */
const SAME_LOT = 0.25;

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
  const { free: lineFree, taken, starting } = bookingsOf(items, positions, calendar.stepDays);
  const state: State = { step: 0, lineFree, items: states };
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

  let busyDays = lineFree * calendar.stepDays;
  for (const { item: at, quantity: wanted } of orders) {
    const [{ item }, { supply }, position] = [ruled[at], items[at], positions[at]];
    if (!position || (supply.kind === 'lot-line' && busyDays >= calendar.stepDays)) continue;
    // An item gets one lot in a week or a month, unless customers are owed more.
    if (!position.uncovered && starting.some((lot) => lot.item === at && lot.quantity >= SAME_LOT * wanted)) continue;
    const quantity = Math.min(wanted, mostIn(supply, taken * calendar.stepDays - busyDays));
    if (quantity < termsOf(supply).minOrder) continue;
    if (supply.kind === 'lot-line') busyDays += runTime(supply, quantity);
    const making =
      supply.kind === 'own-line' ? (supply.plant.setupTime ?? 0) + quantity / runningRate(supply, rules[at]) : busyDays;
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

/** The largest lot that ends within so many working days. Only a line that makes lots sets a limit. */
function mostIn(supply: Supply, days: number): number {
  if (supply.kind !== 'lot-line') return Number.POSITIVE_INFINITY;
  return inWholePacks(supply.multiple, (days - supply.setupTime) * supply.rate, Math.floor);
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
