// An open order that is due long after a new one would be is no help in the time between. It still needs its room, and
// its line, when its time comes.
import { type ItemState, positionOf } from '../replay/policy.js';
import type { Member } from './method.js';

/** The chance that demand is so low that a distant order does not fit under `maxStock` when it comes. */
const OVERFLOW_CHANCE = 0.01;

/** The state at `step`, without the orders that are due more than `patience` steps later. */
export function timely({ onHand, open }: ItemState, step: number, patience: number): ItemState {
  return { onHand, open: open.filter(({ due }) => due - step <= patience) };
}

/**
 * The most that may be ordered at `step`, which is the forecast's step `elapsed`, to arrive `lead` steps later. It must fit
 * beside the stock and the timely orders, and at a low demand either fit beside the distant ones or be sold before them.
 */
export function roomFor(
  { item: { maxStock, maxOwed }, forecast }: Member,
  state: ItemState,
  { step, elapsed, lead, patience }: { step: number; elapsed: number; lead: number; patience: number },
): number {
  if (!Number.isFinite(maxStock)) return maxStock;
  const least = (from: number, to: number): number =>
    to > from ? forecast.total(elapsed + from, to - from).quantile(OVERFLOW_CHANCE) : 0;
  const position = positionOf(timely(state, step, patience));
  let [beside, soldFirst] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (const { due } of state.open) {
    const steps = due - step;
    if (steps <= patience) continue;
    // Sales that are lost before the new order comes make no room.
    const sold = Math.min(least(0, steps), maxOwed + state.onHand + least(lead, steps));
    beside = Math.min(beside, maxStock - positionOf(timely(state, step, steps)) + sold);
    soldFirst = Math.min(soldFirst, sold - position);
  }
  return Math.min(maxStock - position, Math.max(beside, soldFirst));
}

/** An open order on a line. Its times are from now. */
export interface Run {
  /** The latest at which it may end. */
  end: number;
  length: number;
  /** It counts as begun unless the line could stand idle for this long before it. */
  slack: number;
}

/**
 * The runs that hold a line now, soonest first: those that cannot wait, and all that are due before them. `idle` is the
 * time that is then left before the others must start.
 */
export function underWay<One extends Run>(all: readonly One[]): { runs: One[]; idle: number } {
  const runs = all.toSorted((a, b) => a.end - b.end);
  let [count, busy, idle] = [0, 0, Number.POSITIVE_INFINITY];
  for (const [at, { end, length, slack }] of runs.entries()) {
    const spare = end - busy - length;
    busy = Math.min(end, busy + length);
    if (spare < slack) [count, idle] = [at + 1, Number.POSITIVE_INFINITY];
    else idle = Math.min(idle, spare);
  }
  return { runs: runs.slice(0, count), idle };
}
