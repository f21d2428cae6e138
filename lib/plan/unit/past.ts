// One item's past, as its page shows it.
import type { PlanPeriod } from '../../demand/options.js';
import { daysPerStep } from '../../demand/steps.js';
import type { OrderLog } from '../../demand/types.js';
import type { Demand } from '../../replay/replay.js';
import { demandOf, inTicks } from '../facts.js';
import { itemKey, itemOfKey } from '../join/labels.js';
import type { PlanItemDetail } from '../types.js';

/** A rule for the coming weeks says little of the years before. */
const REPLAYED_WEEKS = 52;

export interface Past extends Pick<PlanItemDetail, 'history' | 'orderSizes'> {
  /** The last steps before the plan, since the item's launch, with the real orders of each item of its unit. */
  recent?: { dates: string[]; ordersOf(demandKey: string): Demand };
}

export function pastOf(log: OrderLog, demandKey: string, { since, before, backtest }: PlanPeriod): Past {
  const { label, location } = itemOfKey(demandKey);
  const fitted = { since, before: backtest ?? before };
  const { calendar, items } = log.fit(fitted, [label]);
  const item = items.find((other) => itemKey(other) === demandKey);
  const later = backtest === undefined ? undefined : log.replay({ since: backtest, before });
  const dates = [...calendar.dates, ...(later?.calendar.dates ?? [])];
  const quantity = dates.map(() => 0);
  for (const [at, step] of item?.history.day.entries() ?? []) quantity[step] = item?.history.quantity[at] ?? 0;
  const orders = later?.ordersOf(label, location);
  for (const [at, step] of orders?.day.entries() ?? [])
    quantity[calendar.dates.length + step] += orders?.quantity[at] ?? 0;
  const seen = { history: { dates, quantity }, orderSizes: item?.orderSizes ?? [] };
  if (!item) return seen;
  const days = Math.min(item.days, REPLAYED_WEEKS * calendar.weekdays.length);
  const first = Math.max(0, calendar.dates.length - Math.round(days / daysPerStep(calendar)));
  const ordersOf = (key: string): Demand => {
    const other = itemOfKey(key);
    const { time, quantity } = demandOf(inTicks(log.replay(fitted).ordersOf(other.label, other.location)));
    return { time: Array.from(time, (step) => step - first), quantity };
  };
  return { ...seen, recent: { dates: calendar.dates.slice(first), ordersOf } };
}
