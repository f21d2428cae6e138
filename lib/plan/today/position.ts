// Where one item stands on the day, from its rows.
import { dayOfIso } from '../../demand/days.js';
import { sumOf } from '../../math/sums.js';
import type { ItemState, OpenOrder } from '../../replay/policy.js';
import type { Item } from '../../supply/item.js';
import { leadTimeOf, stepsIn } from '../../supply/supply.js';
import { formatNumber } from '../../wording/numbers.js';
import type { OpenRow } from '../erp/exports/types.js';
import { type DayCalendar, FRESH_DAYS } from './calendar.js';
import type { Holding } from './holdings.js';
import type { Remark } from './types.js';

export interface Position {
  /** On hand, less what is promised to customers. */
  free: number;
  unit?: string;
  /** Soonest first. One that only the stock file knows of has no row. */
  coming: (OpenOrder & { row?: OpenRow })[];
  /** As the policy sees it. */
  state: ItemState;
  /** With lost sales, a policy knows no debts. This much is promised beyond the stock and all that is on order. */
  uncovered: number;
}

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
    const due = row.quantity > 0 ? arrivalOf(item, row, calendar, say) : undefined;
    return due === undefined ? [] : { quantity: row.quantity, due, row };
  });
  if (unlisted > 0) {
    say('undated', `${formatNumber(unlisted)} on order, says the stock file`);
    coming.push({ quantity: unlisted, due: afterLeadTime(item, 0, calendar) });
  }
  coming.sort((a, b) => a.due - b.due);

  const arrived = free + sumOf(coming.map(({ quantity, due }) => (due === 0 ? quantity : 0)));
  let owed = item.maxOwed > 0 ? 0 : Math.max(0, -arrived);
  const state: ItemState = { onHand: arrived + owed, open: [] };
  for (const { quantity, due } of coming) {
    if (due === 0) continue;
    if (quantity > owed) state.open.push({ quantity: quantity - owed, due });
    owed = Math.max(0, owed - quantity);
  }
  return { free, unit: stock[0]?.unit, coming, state, uncovered: owed };
}

function afterLeadTime({ supply }: Item, start: number, { stepDays }: DayCalendar): number {
  return start + Math.max(1, stepsIn(leadTimeOf(supply), stepDays));
}

/** The step in which an order is taken to arrive, unless it is taken for lost. */
function arrivalOf(
  item: Item,
  { due, start, reference, line }: OpenRow,
  calendar: DayCalendar,
  say: Say,
): number | undefined {
  const name = reference ?? `line ${line}`;
  const day = dayOfIso(due ?? '');
  if (day === undefined) {
    const begins = dayOfIso(start ?? '');
    if (begins === undefined) say('undated', name);
    return afterLeadTime(item, begins === undefined ? 0 : calendar.stepOn(begins), calendar);
  }
  if (day >= calendar.day) return calendar.stepOn(day);
  const isLost = calendar.day - day > FRESH_DAYS + calendar.calendarDays(leadTimeOf(item.supply));
  say(isLost ? 'long-overdue' : 'overdue', `${name}, due ${due}`);
  return isLost ? undefined : 1;
}
