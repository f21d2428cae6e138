// What `today` and the back-test run on a line: the planned lots, moved with the season, in the order in which to make them.
import type { ItemState, Levels, Order, Policy } from '../../replay/policy.js';
import type { StoredRule } from '../method.js';
import { LeastCover } from './least-cover.js';
import { Lookahead, type Pace } from './lookahead.js';
import type { Lots } from './model/item-model.js';
import { lotNear, type Product, runOf } from './model/line.js';
import { rationingOf } from './model/rationing.js';
import { expected, stockAhead, weekOf } from './model/season.js';
import type { Dispatcher } from './simulation.js';

/** What a plan stores of each item. `lead` is in steps, and `setupShare` is the item's share of the line's time. */
export interface Settings extends Pace {
  lead: number;
  setupShare: number;
}

/** Safety stock grows as this power of the demand: between chance alone, at 0.5, and an error in the level, at 1. */
const SAFETY_POWER = 0.75;
/** Demand further ahead does not move today's lot. */
const LONGEST_WEEKS = 26;

/** An order is rounded up to a multiple, so `max` lies that much below the top of the lot. */
export function levelsOf({ multiple }: Product, { min, gap }: Lots): Levels {
  return gap === 0 ? { min: -1, max: 0 } : { min, max: min + gap - multiple + 1 };
}

export function linePolicy(products: readonly Product[], rules: readonly StoredRule[]): Policy {
  const settings = rules.map((rule) => rule.settings as unknown as Settings);
  const ranks = rationingOf(products)?.ranks;
  const setupShare = settings.reduce((sum, own) => sum + own.setupShare, 0);
  const week = weekOf(products);
  const weeks = new Map<number, { paces: Pace[]; dispatcher: Dispatcher; ahead: number[] }>();
  const weekFrom = (from: number) => {
    const known = weeks.get(from);
    if (known) return known;
    const paces = products.map((product, at) => inSeason(product, settings[at], from, week));
    const levels = paces.map((pace, at) => levelsOf(products[at], pace));
    const rooms = paces.map(({ min, gap }, at) => (settings[at].gap > 0 ? products[at].maxStock - min - gap : 0));
    const made = {
      paces,
      dispatcher: ranks ? new LeastCover(products, levels, ranks) : new Lookahead(products, paces),
      ahead: stockAhead(products, rooms, setupShare, from),
    };
    weeks.set(from, made);
    return made;
  };

  return {
    rules: rules.map(({ min, max }) => ({ min, max })),
    decide({ items, step, lineFree }, elapsed) {
      const orders: Order[] = [];
      let begin = Math.max(0, lineFree - step);
      if (begin >= 1) return orders;
      const { paces, dispatcher, ahead } = weekFrom(week * Math.floor(Math.max(0, elapsed) / week));
      const positions = Float64Array.from(items, (item, at) => timelyPosition(products[at], settings[at], item, step));
      while (begin < 1) {
        const item = dispatcher.next(positions, step, begin);
        const order =
          item < 0 ? lotAhead(products, paces, ahead, positions, step) : { item, quantity: dispatcher.quantity };
        if (!order) break;
        // A lot that was cut short is made longer before it is set up again.
        const earlier = orders.find((other) => other.item === order.item);
        if (earlier) earlier.quantity += order.quantity;
        else orders.push(order);
        positions[order.item] += order.quantity;
        begin += earlier ? order.quantity / products[order.item].rate : runOf(products[order.item], order.quantity);
      }
      return orders;
    },
  };
}

/** An open order that is due long after a new lot would be is no help in the time between. It still takes up room. */
function timelyPosition(
  { demand, review, maxStock }: Product,
  { lead, gap }: Settings,
  { onHand, open }: ItemState,
  step: number,
): number {
  const patience = Number.isFinite(maxStock) ? Number.POSITIVE_INFINITY : 2 * lead + review + gap / demand / 2;
  let position = onHand;
  for (const { quantity, due } of open) if (due - step <= patience) position += quantity;
  return position;
}

/** The reorder point follows the demand until the lot arrives, and the lot the square root of the demand that it serves. */
function inSeason(product: Product, pace: Settings, from: number, week: number): Pace {
  const { demand, review, minOrder, maxStock, maxOwed } = product;
  if (pace.gap === 0) return pace;
  const ratioOver = (start: number, steps: number): number => {
    const whole = week * Math.ceil(Math.min(steps / week, LONGEST_WEEKS));
    return expected(product, Math.round(start), whole) / (whole * demand);
  };
  const [soon, later] = [
    ratioOver(from, pace.lead + review + week),
    ratioOver(from + pace.lead, pace.gap / demand + week),
  ];
  const [usual, safety] = [Math.max(0, Math.min(pace.min, demand * (pace.lead + review))), soon ** SAFETY_POWER];
  const lot = pace.gap * Math.sqrt(later);
  if (lot < 0.5) return { ...pace, min: -1, gap: maxOwed > 0 ? minOrder : 0 };
  const gap = Math.max(minOrder, Math.min(Math.round(lot), maxStock));
  const min = pace.min < 0 ? pace.min : Math.round(usual * soon + (pace.min - usual) * safety);
  return { ...pace, min: Math.min(min, maxStock - gap), gap, span: Math.max(0.5, pace.span * safety) };
}

/** A line with nothing due makes a lot of the item that is furthest behind with its stock for the season. */
function lotAhead(
  products: readonly Product[],
  paces: Pace[],
  ahead: number[],
  positions: Float64Array,
  step: number,
): Order | undefined {
  let [order, most] = [undefined as Order | undefined, 0];
  for (const [item, product] of products.entries()) {
    if (ahead[item] === 0 || step % product.review !== 0) continue;
    const behind = paces[item].min + ahead[item] - positions[item];
    // Out of season the usual lot may be tiny, so it is at least the work of a step.
    const quantity = lotNear(product, Math.max(paces[item].gap, Math.min(behind, product.rate)), positions[item]);
    if (behind / product.rate > most && quantity > 0) [order, most] = [{ item, quantity }, behind / product.rate];
  }
  return order;
}
