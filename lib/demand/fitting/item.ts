import { sumOf } from '../../math/sums.js';
import { zeros } from '../../math/zeros.js';
import type { Counts, Item, Ledger } from '../orders/ledger.js';
import { visitOrders } from '../orders/netting.js';
import type { History, ItemFit } from '../types.js';
import { arrivalCvOf } from './dispersion.js';
import { isSilenceTelling, notesOn } from './notes.js';
import { wholeSizes } from './sizes.js';
import type { Timetable } from './timetable.js';
import { cutOf } from './totals.js';

/** Taking a launch for a slow start understates the demand by far more than the reverse overstates it. */
const LAUNCH_FLUKE = 0.01;
const MOST_PRICES = 10_000;
const LISTED_VALUES = 24;

/** Undefined for an item that has no order left in the period. The fate of its lines is added to `counts`. */
export function fitItem(ledger: Ledger, item: Item, timetable: Timetable, counts: Counts): ItemFit | undefined {
  const { calendar, positionOf } = timetable;
  const isDaily = calendar.step === 'day';
  const missing = new Set(item.unknown.flatMap((day) => positionOf(day) ?? []));
  const { all, sold, sizes, prices, descriptions, hasOrders } = tallyOrders(ledger, item, timetable, missing, counts);
  // An item that sold only while it was said to be out of stock has nothing better to go by.
  if (sold.length === 0) return hasOrders ? fitItem(ledger, { ...item, unknown: [] }, timetable, {}) : undefined;

  const week = isDaily ? calendar.weekdays.length : 1;
  const quiet = sold[0] - [...missing].filter((at) => at < sold[0]).length;
  const isLaunched =
    quiet >= week && isSilenceTelling(quiet, all.orders.length - missing.size, sold.length, LAUNCH_FLUKE);
  const start = isLaunched ? sold[0] : 0;
  /** The steps that the rates cover. */
  const covered = <T extends Float64Array | Uint8Array | string[]>(values: T): T =>
    (missing.size > 0
      ? (values as string[]).filter((_, at) => at >= start && !missing.has(at))
      : start > 0
        ? values.slice(start)
        : values) as T;
  const [quantities, lengths] = [covered(all.quantities), covered(timetable.lengths)];
  const cut = isDaily ? undefined : cutOf(quantities, lengths);
  if (cut) for (const at of sold) all.orders[at] = sizes.addCut(all.quantities[at], cut.size);

  const { orders, quantity, largest, fractional } = sizes;
  const days = isDaily ? lengths.length : sumOf(lengths);
  const counted = covered(all.orders);
  const ordersBySize = sizes.whole.counts();
  const wholeOrders = orders - (ordersBySize.get(0) ?? 0);
  const code = /^\[([^\]]+)\] /.exec(item.label)?.[1];
  const names = [...descriptions.counts()].map(([id, count]): [string, number] => [ledger.descriptions[id], count]);
  const description = commonest(names);
  const otherDescription = rivalName(names);
  const unitPrice = commonest([...prices.counts()]);
  const demand = {
    label: item.label,
    location: item.location,
    ...(code && { code }),
    ...(description && { description }),
    ...(otherDescription && { otherDescription }),
    ...(unitPrice && { unitPrice }),
    orders,
    quantity,
    firstSale: calendar.dates[sold[0]],
    lastSale: calendar.dates[sold[sold.length - 1]],
    days,
    arrivalRate: wholeOrders / days,
    demandRate: quantity / days,
    orderSizes: wholeSizes(ordersBySize).map(({ size, share }) => ({ size, share: share / wholeOrders })),
    arrivalCv: cut?.arrivalCv ?? arrivalCvOf(counted, covered(timetable.weekdays), week),
  };
  const notes = notesOn(demand, {
    orders: counted,
    quantities,
    dates: covered(calendar.dates),
    week: calendar.weekdays.length,
    stepDays: days / lengths.length,
    activeSteps: sold.length,
    isLaunched,
    largest,
    hasFractions: fractional > 0.01 * quantity,
  });
  return Object.assign(demand, { notes, history: historyOf({ all, sold }, missing) });
}

interface Tallies {
  /** For each step. */
  all: { orders: Float64Array; quantities: Float64Array };
  /** The steps with an order, rising. */
  sold: number[];
  /** Empty for weekly or monthly totals, which are no orders. */
  sizes: Sizes;
  prices: Tally;
  descriptions: Tally;
  /** Whether it has any, in the `missing` steps too. */
  hasOrders: boolean;
}

function tallyOrders(ledger: Ledger, item: Item, timetable: Timetable, missing: Set<number>, counts: Counts): Tallies {
  const { calendar, span, positionOf } = timetable;
  const isDaily = calendar.step === 'day';
  const all = { orders: zeros(calendar.dates.length), quantities: zeros(calendar.dates.length) };
  const sold: number[] = [];
  const sizes = new Sizes();
  const prices = new Tally();
  const descriptions = new Tally();
  // Fields, since a variable that a closure changes is allocated again at each change.
  const last = { day: -1, position: 0, isKnown: true };
  visitOrders(ledger, item, span, counts, (order) => {
    if (order.day !== last.day) {
      last.day = order.day;
      last.position = positionOf(order.day) ?? 0;
      last.isKnown = missing.size === 0 || !missing.has(last.position);
      if (last.isKnown && sold[sold.length - 1] !== last.position) sold.push(last.position);
    }
    if (!last.isKnown) return;
    all.orders[last.position]++;
    all.quantities[last.position] += order.quantity;
    if (isDaily) sizes.add(order.quantity, 1);
    if (order.price > 0 && prices.size < MOST_PRICES) prices.add(order.price, 1);
    if (order.description > 0) descriptions.add(order.description, 1);
  });
  return { all, sold: sold.reverse(), sizes, prices, descriptions, hasOrders: last.day >= 0 };
}

function historyOf({ all, sold }: Pick<Tallies, 'all' | 'sold'>, missing: Set<number>): History {
  const { length } = sold;
  const cells = new ArrayBuffer(16 * length);
  const history: History = {
    day: new Uint32Array(cells, 8 * length, length),
    orders: new Uint32Array(cells, 12 * length, length),
    quantity: new Float64Array(cells, 0, length),
    ...(missing.size > 0 && { missing: Uint32Array.from(missing).sort() }),
  };
  for (let at = 0; at < sold.length; at++) {
    history.day[at] = sold[at];
    history.orders[at] = all.orders[sold[at]];
    history.quantity[at] = all.quantities[sold[at]];
  }
  return history;
}

/** An item's orders by size. A quantity between two whole sizes is shared between them. */
class Sizes {
  readonly whole = new Tally();
  orders = 0;
  quantity = 0;
  largest = 0;
  /** How far the quantities lie from whole numbers, in all. */
  fractional = 0;

  add(quantity: number, orders: number): void {
    this.orders += orders;
    this.quantity += orders * quantity;
    if (quantity > this.largest) this.largest = quantity;
    const below = Math.floor(quantity);
    this.whole.add(below, orders * (below + 1 - quantity));
    if (below === quantity) return;
    this.whole.add(below + 1, orders * (quantity - below));
    this.fractional += orders * Math.min(quantity - below, below + 1 - quantity);
  }

  /** Adds a total as orders of `size` and a remainder, and gives their number. */
  addCut(total: number, size: number): number {
    const whole = Math.floor(total / size);
    if (whole > 0) this.add(size, whole);
    const rest = total - whole * size;
    if (rest > 0) this.add(rest, 1);
    return Math.ceil(total / size);
  }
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

/** Of names with their orders, commonest first: a second that is also common, and shares no word with the first. */
function rivalName(names: [string, number][]): string | undefined {
  if (names.length < 2) return undefined;
  const [[first, most], [second, next]] = names;
  const orders = sumOf(names.map(([, count]) => count));
  // A column of remarks has many texts, and none of them common.
  if (next < Math.max(2, 0.1 * orders) || most + next < 0.6 * orders) return undefined;
  const stemsOf = (name: string): string[] =>
    (name.toLowerCase().match(/\p{L}{3,}/gu) ?? []).map((word) => word.slice(0, 4));
  return stemsOf(second).some((stem) => stemsOf(first).includes(stem)) ? undefined : second;
}

/** Of equally common values, the least. It sorts `counts`, commonest first. */
function commonest<T extends string | number>(counts: [T, number][]): T | undefined {
  return counts.sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1))[0]?.[0];
}
