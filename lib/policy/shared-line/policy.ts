// What `today` and the back-test run on a line: the planned lots, moved with the season, in the order in which to make them.

import { sumOf } from '../../math/sums.js';
import { type Levels, type Order, type Policy, positionOf } from '../../replay/policy.js';
import { inWholePacks, runTime } from '../../supply/supply.js';
import type { StoredRule } from '../method.js';
import { roomFor, timely } from '../open-orders.js';
import { LeastCover } from './least-cover.js';
import { Lookahead, type Urgency } from './lookahead.js';
import type { Lots } from './model/item-model.js';
import { lotNear, type Product } from './model/line.js';
import { rationingOf } from './model/rationing.js';
import { expected, isPassingPeak, stockAhead, weekOf } from './model/season.js';
import type { Dispatcher } from './simulation.js';

/** What a plan stores of each item. */
export interface Settings extends Urgency {
  /** The demand of a step that these are for, and the mean steps from falling due to the arrival. */
  demand: number;
  lead: number;
  /** The item's share of the line's time. */
  setupShare: number;
  /** 1, or 0 on a line on which the plain min and max did as well. */
  looksAhead: number;
}

/** Safety stock grows as this power of the demand: between chance alone, at 0.5, and an error in the level, at 1. */
const SAFETY_POWER = 0.75;
/** Demand further ahead does not move today's lot. */
const LONGEST_WEEKS = 26;
/** In a season that overloads the line, its time is rationed unless at least this share of the stock for it is there. */
const ENOUGH_AHEAD = 0.5;

/** An order is rounded up to a multiple, so `max` lies that much below the top of the lot. */
export function levelsOf({ multiple }: Product, { min, gap }: Lots): Levels {
  return gap === 0 ? { min: -1, max: 0 } : { min, max: min + gap - multiple + 1 };
}

export function linePolicy(products: readonly Product[], rules: readonly StoredRule[]): Policy {
  const settings = rules.map((rule) => rule.settings as unknown as Settings);
  const week = weekOf(products);
  const patience = products.map((product, at) => patienceOf(product, settings[at]));
  let latest: Week | undefined;
  return {
    rules: rules.map(({ min, max }) => ({ min, max })),
    decide({ items, step, lineFree }, elapsed) {
      if (lineFree >= step + 1) return [];
      const from = week * Math.floor(Math.max(0, elapsed) / week);
      if (latest?.from !== from) latest = new Week(products, rules, settings, from);
      const positions = Float64Array.from(items, (item, at) => positionOf(timely(item, step, patience[at])));
      const rooms = products.map(({ member, multiple }, at) => {
        const times = { step, elapsed: Math.max(0, elapsed), lead: settings[at].lead, patience: patience[at] };
        return inWholePacks(multiple, roomFor(member, items[at], times), Math.floor);
      });
      return latest.lots(positions, rooms, step, Math.max(0, lineFree - step));
    },
  };
}

/** The line's rules in one week of the season. */
class Week {
  readonly from: number;
  readonly #products: readonly Product[];
  readonly #inForce: Settings[];
  /** The stock that each item should have above its usual levels. */
  readonly #ahead: number[];
  readonly #usual: Dispatcher;
  readonly #rationed: Dispatcher | undefined;

  constructor(given: readonly Product[], rules: readonly Levels[], settings: Settings[], from: number) {
    const inForce = given.map((product, at) => inSeason(product, settings[at], from, weekOf(given)));
    const products = given.map((product, at) => ({ ...product, demand: inForce[at].demand }));
    const levels = inForce.map((own, at) => levelsOf(products[at], own));
    const ranks = rationingOf(given)?.ranks;
    const isPassing = ranks && isPassingPeak(given);
    this.from = from;
    this.#products = products;
    this.#inForce = inForce;
    this.#ahead = stockAhead(given, settings, sumOf(settings.map(({ setupShare }) => setupShare)), from);
    this.#usual = settings[0].looksAhead
      ? new Lookahead(products, inForce)
      : new LeastCover(products, levels, isPassing ? undefined : ranks, from);
    this.#rationed = isPassing ? new LeastCover(products, rules, ranks, from) : undefined;
  }

  /** The lots that start in a step, of which the share `gone` is taken. */
  lots(positions: Float64Array, rooms: number[], step: number, gone: number): Order[] {
    const products = this.#products;
    const workIn = (stocks: ArrayLike<number>): number => sumOf(products.map(({ rate }, at) => stocks[at] / rate));
    const dispatcher = (workIn(positions) < ENOUGH_AHEAD * workIn(this.#ahead) && this.#rationed) || this.#usual;
    // An item with no room for a lot is passed over, as one that has had its turn.
    const started = Int32Array.from(products, ({ minOrder }, at) => (rooms[at] < minOrder ? step : -1));
    const orders: Order[] = [];
    for (let begin = gone; begin < 1; ) {
      const item = dispatcher.next(positions, started, step, begin);
      const isOpen = (at: number): boolean => started[at] !== step && step % products[at].review === 0;
      const order = item < 0 ? this.#lotAhead(positions, isOpen) : { item, quantity: dispatcher.quantity };
      if (!order) break;
      order.quantity = Math.min(order.quantity, rooms[order.item]);
      orders.push(order);
      started[order.item] = step;
      positions[order.item] += order.quantity;
      begin += runTime(products[order.item], order.quantity);
    }
    return orders;
  }

  /**
   * A line with nothing due makes the item that is furthest behind with its stock for the season. If another would fall due
   * during that run, that one is made first.
   */
  #lotAhead(positions: Float64Array, isOpen: (item: number) => boolean): Order | undefined {
    const [products, inForce, ahead] = [this.#products, this.#inForce, this.#ahead];
    const open = [...products.keys()].filter(isOpen);
    const behind = (at: number): number => (inForce[at].min + ahead[at] - positions[at]) / products[at].rate;
    const [item] = open.filter((at) => ahead[at] > 0 && behind(at) > 0).sort((a, b) => behind(b) - behind(a));
    if (item === undefined) return undefined;
    // Out of season the usual lot may be tiny, so it is at least the work of a step.
    const lot = Math.max(inForce[item].gap, Math.min(behind(item), 1) * products[item].rate);
    const slack = (at: number): number => (positions[at] - inForce[at].min) / products[at].demand;
    const [first = item] = open
      .filter((at) => at !== item && inForce[at].gap > 0 && slack(at) < runTime(products[item], lot) - 1)
      .sort((a, b) => slack(a) - slack(b));
    const quantity = lotNear(products[first], first === item ? lot : inForce[first].gap, positions[first]);
    return quantity > 0 ? { item: first, quantity } : undefined;
  }
}

/** The steps for which an open order is waited for. */
function patienceOf({ demand, review }: Product, { lead, gap }: Settings): number {
  return 2 * lead + review + gap / demand / 2;
}

/** The reorder point follows the demand until the lot arrives, and the lot the square root of the demand that it serves. */
function inSeason(product: Product, own: Settings, from: number, week: number): Settings {
  const { review, minOrder, maxStock, maxOwed, leadTime } = product;
  const { demand, lead } = own;
  if (own.gap === 0) return own;
  const ratioOver = (start: number, steps: number): number => {
    const whole = week * Math.ceil(Math.min(steps / week, LONGEST_WEEKS));
    return expected(product, Math.round(start), whole) / (whole * demand);
  };
  const soon = Math.max(1e-6, ratioOver(from, lead + review + week));
  const larger = Math.sqrt(ratioOver(from + lead, own.gap / demand + week));
  if (larger * own.gap < 0.5) return { ...own, min: -1, gap: maxOwed > 0 ? minOrder : 0 };
  const gap = Math.max(minOrder, Math.min(Math.round(larger * own.gap), maxStock));
  const [usual, safety] = [Math.min(own.min, demand * (lead + review)), soon ** SAFETY_POWER];
  // Larger lots take longer to run, and to wait for.
  const longer = 1 + (Math.max(0, lead - leadTime - 1) / (lead + review)) * Math.max(0, larger - 1);
  const min = own.min < 0 ? own.min : Math.round((usual * soon + (own.min - usual) * safety) * longer);
  return {
    ...own,
    ...{ demand: soon * demand, min: Math.min(min, maxStock - gap), gap, safe: larger * own.safe },
    ...{ span: Math.max(0.5, own.span * safety * longer), depth: larger * own.depth },
    ...{ far: soon * own.far, half: soon * own.half, quarter: soon * own.quarter, eighth: soon * own.eighth },
  };
}
