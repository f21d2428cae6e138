// An item's stock as it will go if demand is what is expected, and nothing more is ordered.
import type { Member } from '../../policy/method.js';
import type { Levels } from '../../replay/policy.js';
import type { DayCalendar } from './calendar.js';
import type { Position } from './position.js';

type Coming = Position['coming'][number];

export interface Outlook {
  /** In working days from the date. Infinite if not within a year. */
  runsOut: number;
  /** The first order to arrive after that. */
  late?: Coming;
  unneeded: Coming[];
  /** The free stock beyond the rule's max and half a year's demand, if it is twice the max too. */
  excess: number;
}

export function outlookOf(
  { item, forecast }: Member,
  { max }: Levels,
  { free, coming }: Position,
  calendar: DayCalendar,
): Outlook {
  const { elapsed, stepDays, year } = calendar;
  const outlook: Outlook = { runsOut: Number.POSITIVE_INFINITY, unneeded: [], excess: 0 };
  const mayBeExcess = free > 2 * Math.max(0, max);
  let [stock, halfYear, next] = [free, 0, 0];
  for (let step = 0; step < year; step++) {
    for (; coming[next]?.due <= step; next++) {
      const order = coming[next];
      const isWanted = stock < 0 || (stock <= max && max > 0);
      if (isWanted && outlook.runsOut < order.days - 0.5) outlook.late ??= order;
      if (!isWanted && step > 0) outlook.unneeded.push(order);
      stock += order.quantity;
    }
    const demand = forecast.mean(elapsed + step);
    if (step < year / 2) halfYear += demand;
    if (demand > stock)
      outlook.runsOut = Math.min(outlook.runsOut, (step + (stock > 0 ? stock / demand : 0)) * stepDays);
    // What is lost does not come out of a later order.
    stock = item.maxOwed > 0 && !item.discontinued ? stock - demand : Math.max(Math.min(0, stock), stock - demand);
    const isKnown = next === coming.length && Number.isFinite(outlook.runsOut);
    if (isKnown && (!mayBeExcess || step >= year / 2)) break;
  }
  if (mayBeExcess) outlook.excess = Math.max(0, Math.floor(free - Math.max(0, max) - halfYear));
  return outlook;
}
