import { hash, streamKey, toUnit } from '../../math/hashing.js';
import { DAY_SECONDS } from '../days.js';
import type { Ledger } from '../orders/ledger.js';
import { visitOrders } from '../orders/netting.js';
import type { ItemOrders, Replay } from '../types.js';
import type { Timetable } from './timetable.js';
import { cutOf } from './totals.js';

export function replayOf(ledger: Ledger, { calendar, span, positionOf, lengths }: Timetable): Replay {
  let [opens, closes] = [DAY_SECONDS, 0];
  for (const [day, tally] of ledger.days) {
    if (day >= span.first && day < span.end)
      [opens, closes] = [Math.min(opens, tally.opens), Math.max(closes, tally.closes)];
  }
  const ordersOf = (label: string, location: string | null = null): ItemOrders => {
    const [days, times, quantities]: number[][] = [[], [], []];
    const item = ledger.find(label, location);
    if (item) {
      visitOrders(ledger, item, span, {}, ({ day, time, quantity }) => {
        days.push(positionOf(day) ?? 0);
        times.push(Math.max(0, (time % DAY_SECONDS) - opens) / (closes - opens + 1));
        quantities.push(quantity);
      });
    }
    if (calendar.step !== 'day' && days.length > 0) return spread(days, quantities, lengths);
    const orders = ordersFrom(days.reverse(), times.reverse(), quantities.reverse());
    for (let first = 0, end = 0; closes === opens && first < days.length; first = end) {
      while (days[end] === days[first]) end++;
      for (let at = first; at < end; at++) orders.time[at] = (at - first + 0.5) / (end - first);
    }
    return orders;
  };
  return { calendar, ordersOf };
}

/** Given their number, the times of Poisson orders are independent and uniform. The same totals get the same times. */
function spread(steps: number[], amounts: number[], lengths: Uint8Array): ItemOrders {
  const totals = new Float64Array(lengths.length);
  for (const [at, step] of steps.entries()) totals[step] += amounts[at];
  const { size } = cutOf(totals, lengths);
  const [days, times, quantities]: number[][] = [[], [], []];
  for (const [step, total] of totals.entries()) {
    const key = streamKey(Math.round(total), step);
    const drawn = Float64Array.from({ length: Math.ceil(total / size) }, (_, at) => toUnit(hash(key, at))).sort();
    for (const [at, time] of drawn.entries()) {
      days.push(step);
      times.push(time);
      quantities.push(Math.min(size, total - at * size));
    }
  }
  return ordersFrom(days, times, quantities);
}

function ordersFrom(days: number[], times: number[], quantities: number[]): ItemOrders {
  return { day: Uint32Array.from(days), time: Float64Array.from(times), quantity: Float64Array.from(quantities) };
}
