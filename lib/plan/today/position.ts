// Where one item stands on the day, from its rows.
import { dayOfIso } from '../../demand/days.js';
import { sumOf } from '../../math/sums.js';
import type { ItemState, OpenOrder } from '../../replay/policy.js';
import type { Item } from '../../supply/item.js';
import { leadTimeOf, stepsIn } from '../../supply/supply.js';
import { formatNumber } from '../../wording/numbers.js';
import type { OpenRow } from '../erp/exports/types.js';
import { type Arrival, type DayCalendar, FRESH_DAYS } from './calendar.js';
import type { Holding } from './holdings.js';
import type { Remark } from './types.js';

export interface Position {
  /** On hand, less what is promised to customers. */
  free: number;
  unit?: string;
  /** Soonest first. One that only the stock file knows of has no row. */
  coming: (OpenOrder & Arrival & { row?: OpenRow })[];
  /** As the policy sees it. */
  state: ItemState;
  /** With lost sales, a policy knows no debts. This much is promised beyond the stock and all that is on order. */
  uncovered: number;
}

const NOW: Arrival = { due: 0, days: 0 };

type Say = (code: Remark['code'], detail?: string) => void;

export function positionFrom(item: Item, { stock, open }: Holding, calendar: DayCalendar, say: Say): Position {
  let onHand = sumOf(stock.map((row) => row.onHand));
  if (onHand < 0 && item.maxOwed === 0) {
    say('negative-stock', formatNumber(onHand));
    onHand = 0;
  }
  const free = onHand - sumOf(stock.map(({ promised }) => promised));
  const unlisted = sumOf(stock.map(({ incoming = 0 }) => incoming)) - sumOf(open.map(({ quantity }) => quantity));
  const coming: Position['coming'] = open.flatMap((row) => {
    const arrival = row.quantity > 0 && arrivalOf(item, row, calendar, say);
    return arrival ? { quantity: row.quantity, ...inTurn(item, arrival, calendar), row } : [];
  });
  if (unlisted > 0) {
    say('undated', `${formatNumber(unlisted)} on order, says the stock file`);
    coming.push({ quantity: unlisted, ...inTurn(item, afterLeadTime(item, NOW, calendar), calendar) });
  }
  coming.sort((a, b) => a.due - b.due || a.days - b.days);

  const arrived = free + sumOf(coming.map(({ quantity, due }) => (due === 0 ? quantity : 0)));
  let owed = item.maxOwed > 0 ? 0 : Math.max(0, -arrived);
  const state: ItemState = { onHand: arrived + owed, open: [] };
  for (const { quantity, due, days } of coming) {
    if (due === 0) continue;
    // A line of the item's own knows no steps.
    const time = item.supply.kind === 'own-line' ? days / calendar.stepDays : due;
    if (quantity > owed) state.open.push({ quantity: quantity - owed, due: time });
    owed = Math.max(0, owed - quantity);
  }
  return { free, unit: stock[0]?.unit, coming, state, uncovered: owed };
}

function afterLeadTime(item: Item, start: Arrival, { stepDays }: DayCalendar): Arrival {
  const stepsOf = (days: number): number => Math.max(soonest(item), stepsIn(leadTimeOf(item.supply), days));
  return { due: start.due + stepsOf(stepDays), days: start.days + stepsOf(1) };
}

/** What is still to come is there after today, unless a new order would be there at once. */
function soonest({ supply }: Item): number {
  return supply.kind === 'supplier' && supply.leadTime === 0 ? 0 : 1;
}

/** Months differ in length. Whatever the calendar says, an order that comes no later than a new one would is in its step. */
function inTurn({ supply }: Item, { due, days }: Arrival, { stepDays }: DayCalendar): Arrival {
  const lead = leadTimeOf(supply);
  return { due: days <= stepsIn(lead, 1) ? Math.min(due, stepsIn(lead, stepDays)) : due, days };
}

/** When an order is taken to arrive, unless it is taken for lost. */
function arrivalOf(
  item: Item,
  { due, start, reference, line }: OpenRow,
  calendar: DayCalendar,
  say: Say,
): Arrival | undefined {
  const name = reference ?? `line ${line}`;
  const day = dayOfIso(due ?? '');
  if (day === undefined) {
    const begins = dayOfIso(start ?? '');
    if (begins === undefined) say('undated', name);
    return afterLeadTime(item, begins === undefined ? NOW : calendar.until(begins), calendar);
  }
  if (day >= calendar.day) return calendar.until(day);
  const isLost = calendar.day - day > FRESH_DAYS + calendar.calendarDays(leadTimeOf(item.supply));
  say(isLost ? 'long-overdue' : 'overdue', `${name}, due ${due}`);
  return isLost ? undefined : { due: soonest(item), days: soonest(item) };
}
