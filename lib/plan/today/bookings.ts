// What the open orders leave of the time of a line that makes lots.
import { sumOf } from '../../math/sums.js';
import { underWay } from '../../policy/open-orders.js';
import type { Order } from '../../replay/policy.js';
import type { Item } from '../../supply/item.js';
import { runTime } from '../../supply/supply.js';
import type { Position } from './position.js';

/** Times are in steps from the date. */
export interface Bookings {
  /** When the line has run the lots that hold it now. */
  free: number;
  /** When it must start the others. Infinite if there are none. */
  taken: number;
  /** The lots that start in this week or month. A date cannot tell a short lot of today from one of yesterday. */
  starting: Order[];
}

/**
 * An export says on which day a lot is due and not at what hour, so the last that holds the line is taken to end in the
 * middle of its step, unless all of them take less time than that.
 */
export function bookingsOf(items: Item[], positions: (Position | undefined)[], stepDays: number): Bookings {
  const lots = items.flatMap(({ supply }, item) => {
    if (supply.kind !== 'lot-line') return [];
    return (positions[item]?.coming ?? []).map(({ quantity, due, days }) => ({
      item,
      quantity,
      middle: due - 0.5 - supply.leadTime / stepDays,
      end: (days - supply.leadTime) / stepDays,
      length: runTime(supply, quantity) / stepDays,
      // Its date may be rounded up to a step, and its set-up may be done.
      slack: 1 + supply.setupTime / stepDays,
    }));
  });
  const { runs, idle } = underWay(lots.filter(({ end }) => end > 0));
  const last = runs.reduce((latest, { middle }) => Math.max(latest, middle), 0);
  const free = Math.min(sumOf(runs.map(({ length }) => length)), last);
  return { free, taken: free + idle, starting: runs.filter(({ end, length }) => stepDays > 1 && end >= length) };
}
