import type { Span } from '../days.js';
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
const LISTED_VALUES = 24;

/** Undefined for an item that has no order left in the period. The fate of its lines is added to `counts`. */
export function fitItem(ledger: Ledger, item: Item, timetable: Timetable, counts: Counts): ItemFit | undefined {
  const { dates, positions, week } = timetable;
  const all = { orders: new Float64Array(dates.length), quantities: new Float64Array(dates.length) };
  const days: number[] = [];
  const quantities = new Tally();
  const prices = new Tally();
  const descriptions = new Tally();
  // Fields, since a variable that a closure changes is allocated again at each change.
  const sums = { orders: 0, quantity: 0, largest: 0, fractional: 0, day: -1, position: 0 };
  visitOrders(ledger, item, timetable.span, counts, (order) => {
    if (order.day !== sums.day) {
      sums.day = order.day;
      sums.position = positions.get(order.day) ?? 0;
      days.push(sums.position);
    }
    all.orders[sums.position]++;
    all.quantities[sums.position] += order.quantity;
    sums.orders++;
    sums.quantity += order.quantity;
    if (order.quantity > sums.largest) sums.largest = order.quantity;
    const below = Math.floor(order.quantity);
    if (below === order.quantity) quantities.add(below, 1);
    else {
      sums.fractional += Math.min(order.quantity - below, below + 1 - order.quantity);
      quantities.add(below, below + 1 - order.quantity);
      quantities.add(below + 1, order.quantity - below);
    }
    if (order.price > 0 && prices.size < MOST_PRICES) prices.add(order.price, 1);
    if (order.description > 0) descriptions.add(order.description, 1);
  });
  const { orders, quantity, largest, fractional } = sums;
  if (orders === 0) return undefined;
  days.reverse();
  const history = {
    day: new Uint32Array(days),
    orders: new Uint32Array(days.length),
    quantity: new Float64Array(days.length),
  };
  for (let at = 0; at < days.length; at++) {
    history.orders[at] = all.orders[days[at]];
    history.quantity[at] = all.quantities[days[at]];
  }

  const isLaunched = days[0] >= week && isSilenceTelling(days[0], dates.length, days.length, LAUNCH_FLUKE);
  const start = isLaunched ? days[0] : 0;
  const length = dates.length - start;
  const daily = { orders: all.orders.subarray(start), quantities: all.quantities.subarray(start) };
  const ordersBySize = quantities.counts();
  const sizes = wholeSizes(ordersBySize);
  const wholeOrders = orders - (ordersBySize.get(0) ?? 0);
  const code = /^\[([^\]]+)\] /.exec(item.label)?.[1];
  const description = commonest([...descriptions.counts()].map(([id, count]) => [ledger.descriptions[id], count]));
  const unitPrice = commonest([...prices.counts()]);
  const demand = {
    label: item.label,
    location: null,
    ...(code && { code }),
    ...(description && { description }),
    ...(unitPrice && { unitPrice }),
    orders,
    quantity,
    firstSale: dates[days[0]],
    lastSale: dates[days[days.length - 1]],
    days: length,
    arrivalRate: wholeOrders / length,
    demandRate: quantity / length,
    orderSizes: sizes.map(({ size, share }) => ({ size, share: share / wholeOrders })),
    arrivalCv: arrivalCvOf(daily.orders, timetable.weekdays.subarray(start), week),
  };
  const hasFractions = fractional > 0.01 * quantity;
  const notes = notesOn(demand, {
    orders: daily.orders,
    quantities: daily.quantities,
    dates: start ? dates.slice(start) : dates,
    week,
    activeDays: days.length,
    isLaunched,
    largest,
    hasFractions,
  });
  return Object.assign(demand, { notes, history });
}

/** Weights by value. An item has few different values as a rule, and a short list is searched quicker than a `Map`. */
class Tally {
  readonly #values: number[] = [];
  readonly #weights: number[] = [];
  readonly #rest = new Map<number, number>();

  get size(): number {
    return this.#values.length + this.#rest.size;
  }

  add(value: number, weight: number): void {
    const values = this.#values;
    let at = 0;
    while (at < values.length && values[at] !== value) at++;
    if (at < values.length) this.#weights[at] += weight;
    else if (at < LISTED_VALUES) {
      values.push(value);
      this.#weights.push(weight);
    } else this.#rest.set(value, (this.#rest.get(value) ?? 0) + weight);
  }

  counts(): Map<number, number> {
    const counts = new Map(this.#rest);
    for (let at = 0; at < this.#values.length; at++) counts.set(this.#values[at], this.#weights[at]);
    return counts;
  }
}

/** Of equally common values, the least. */
function commonest<T extends string | number>(counts: [T, number][]): T | undefined {
  return counts.sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1))[0]?.[0];
}
