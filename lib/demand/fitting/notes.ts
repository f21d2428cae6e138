import { formatNumber, formatPercent, plural } from '../../wording/numbers.js';
import type { ItemDemand, NoteCode } from '../types.js';
import { changeOf } from './change.js';

/** An item over the steps that its rates cover. */
export interface Evidence {
  dates: string[];
  orders: Float64Array;
  quantities: Float64Array;
  /** Working days in a week. */
  week: number;
  /** Working days in a step, on average. */
  stepDays: number;
  /** The steps with an order. */
  activeSteps: number;
  isLaunched: boolean;
  largest: number;
  hasFractions: boolean;
}

export const MEAN_RATE_REMARK = ' The rate is the mean of the whole period.';

/** With 30 orders, the rate is known to about a third either way. */
const FEW_ORDERS = 30;
/** Too few to show a change. */
const LEAST_FOR_CHANGE = 15;
const DOMINANT_SHARE = 0.25;
/** Times the mean of the other orders. */
const DOMINANT_SIZE = 5;
const FLUKE = 0.002;

/**
 * Whether chance cannot explain that an item sold on none of `quiet` days at one end of `days`. Each of the other
 * days on which it sold would have to miss them.
 */
export function isSilenceTelling(quiet: number, days: number, activeDays: number, level = FLUKE): boolean {
  let chance = 1;
  for (let at = 1; at < activeDays && chance >= level; at++) chance *= (days - quiet - at) / (days - at);
  return chance < level;
}

export function notesOn(item: Omit<ItemDemand, 'notes'>, evidence: Evidence): ItemDemand['notes'] {
  const { dates, orders, quantities, stepDays, activeSteps, largest } = evidence;
  /** Steps in a week, and 1 for longer ones. */
  const week = stepDays > 1 ? 1 : evidence.week;
  const notes: ItemDemand['notes'] = [];
  const note = (code: NoteCode, message: string): void => void notes.push({ code, message });
  if (item.orders < FEW_ORDERS) {
    const error =
      item.orders < 5 ? 'several times over' : `by ${Math.round(20 / Math.sqrt(item.orders)) * 10}% or more`;
    note('few-orders', `Few orders: with only ${formatNumber(item.orders)}, the rate may be out ${error}.`);
  }
  const others = (item.quantity - largest) / (item.orders - 1);
  if (largest >= DOMINANT_SHARE * item.quantity && largest >= DOMINANT_SIZE * others) {
    const share = formatPercent(largest / item.quantity);
    note(
      'dominant-order',
      `One order dominates: the largest, of ${formatNumber(largest)}, is ${share} of all the demand.`,
    );
  }
  const quiet = orders.length - 1 - orders.findLastIndex(Boolean);
  const isLong = quiet * stepDays >= 13 * evidence.week && quiet >= orders.length / 2;
  if (isLong || (quiet >= week && isSilenceTelling(quiet, orders.length, activeSteps))) {
    note(
      'no-recent-sales',
      `No recent sales: none since ${item.lastSale}, ${plural(Math.round(quiet * stepDays), 'working day')} before the log ends. It may be discontinued or out of stock.`,
    );
  }
  if (item.orders >= LEAST_FOR_CHANGE) {
    const changes = [
      { unit: 'items', change: changeOf(quantities, week) },
      { unit: 'orders', change: item.orders === item.quantity || stepDays > 1 ? undefined : changeOf(orders, week) },
    ];
    const { unit, change } =
      changes.find((found) => found.change?.kind === 'trend') ?? changes.find((found) => found.change) ?? {};
    if (change?.kind === 'trend') {
      const [early, late] = [change.early, change.late].map((rate) => formatNumber(rate / stepDays, 2));
      note(
        'trend',
        `A trend: demand ${change.late > change.early ? 'rose' : 'fell'} from ${early} ${unit} a day in the first third to ${late} in the last.${MEAN_RATE_REMARK}`,
      );
    } else if (change) {
      const [peak, trough] = [change.peak, change.trough].map((rate) => formatNumber(rate, 2));
      note(
        'season',
        `A season or a surge: ${peak} ${unit} a day from ${dates[change.peakDay]} to ${dates[change.peakDay + change.peakDays - 1]}, against ${trough} in the quietest four weeks.`,
      );
    }
  }
  if (evidence.isLaunched)
    note(
      'launched',
      `Launched: first sold on ${item.firstSale}, so the rates cover the ${plural(item.days, 'working day')} from then on.`,
    );
  if (evidence.hasFractions)
    note(
      'fractions',
      'Fractions: some quantities are not whole, and were shared between the whole sizes round them. If they are weights or lengths, export a smaller unit.',
    );
  return notes;
}
