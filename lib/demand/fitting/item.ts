import { DAY_SECONDS, type Span } from '../days.js';
import type { Counts, Item, Ledger } from '../orders/ledger.js';
import { visitOrders } from '../orders/netting.js';
import type { ItemFit } from '../types.js';
import { arrivalCvOf } from './dispersion.js';
import { isSilenceTelling, notesOn } from './notes.js';
import { wholeSizes } from './sizes.js';

/** A period's working days, in the forms that fitting needs. */
export interface Timetable {
  span: Span;
  dates: string[];
  /** Each working day's position. */
  positions: Map<number, number>;
  weekdays: Uint8Array;
  /** Working days in a week. */
  week: number;
}

/** Taking a launch for a slow start understates the demand by far more than the reverse overstates it. */
const LAUNCH_FLUKE = 0.01;
const MOST_PRICES = 10_000;

/** Undefined for an item that has no order left in the period. The fate of its lines is added to `counts`. */
export function fitItem(ledger: Ledger, item: Item, timetable: Timetable, counts: Counts): ItemFit | undefined {
  const { dates, positions, week } = timetable;
  const [days, dailyOrders, dailyQuantities]: number[][] = [[], [], []];
  const [quantities, prices, descriptions] = [
    new Map<number, number>(),
    new Map<number, number>(),
    new Map<number, number>(),
  ];
  let [orders, quantity, largest, fractional, lastDay, last] = [0, 0, 0, 0, -1, -1];
  visitOrders(ledger, item, timetable.span, counts, (order) => {
    const day = Math.floor(order.time / DAY_SECONDS);
    if (day !== lastDay) {
      lastDay = day;
      last = days.push(positions.get(day) ?? 0) - 1;
      dailyOrders.push(0);
      dailyQuantities.push(0);
    }
    dailyOrders[last]++;
    dailyQuantities[last] += order.quantity;
    orders++;
    quantity += order.quantity;
    if (order.quantity > largest) largest = order.quantity;
    const below = Math.floor(order.quantity);
    if (below === order.quantity) tally(quantities, below);
    else {
      fractional += Math.min(order.quantity - below, below + 1 - order.quantity);
      tally(quantities, below, below + 1 - order.quantity);
      tally(quantities, below + 1, order.quantity - below);
    }
    if (order.price > 0 && (prices.size < MOST_PRICES || prices.has(order.price))) tally(prices, order.price);
    if (order.description > 0) tally(descriptions, order.description);
  });
  if (orders === 0) return undefined;
  const history = {
    day: Uint32Array.from(days.reverse()),
    orders: Uint32Array.from(dailyOrders.reverse()),
    quantity: Float64Array.from(dailyQuantities.reverse()),
  };

  const isLaunched = days[0] >= week && isSilenceTelling(days[0], dates.length, days.length, LAUNCH_FLUKE);
  const start = isLaunched ? days[0] : 0;
  const length = dates.length - start;
  const daily = { orders: new Float64Array(length), quantities: new Float64Array(length) };
  for (let at = 0; at < days.length; at++) {
    daily.orders[days[at] - start] = dailyOrders[at];
    daily.quantities[days[at] - start] = dailyQuantities[at];
  }
  const sizes = wholeSizes(quantities);
  const wholeOrders = orders - (quantities.get(0) ?? 0);
  const code = /^\[([^\]]+)\] /.exec(item.label)?.[1];
  const description = commonest([...descriptions].map(([id, count]) => [ledger.descriptions[id], count]));
  const unitPrice = commonest([...prices]);
  const demand = {
    label: item.label,
    ...(code && { code }),
    ...(description && { description }),
    ...(unitPrice && { unitPrice }),
    orders,
    quantity,
    firstSale: dates[days[0]],
    lastSale: dates[days[last]],
    days: length,
    arrivalRate: wholeOrders / length,
    demandRate: quantity / length,
    orderSizes: sizes.map(({ size, share }) => ({ size, share: share / wholeOrders })),
    arrivalCv: arrivalCvOf(daily.orders, timetable.weekdays.subarray(start), week),
  };
  const hasFractions = fractional > 0.01 * quantity;
  const notes = notesOn(demand, {
    ...daily,
    dates: start ? dates.slice(start) : dates,
    week,
    isLaunched,
    largest,
    hasFractions,
  });
  return { ...demand, notes, history };
}

function tally(counts: Map<number, number>, key: number, weight = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + weight);
}

/** Of equally common values, the least. */
function commonest<T extends string | number>(counts: [T, number][]): T | undefined {
  return counts.sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1))[0]?.[0];
}
