// Runs a policy on given demand. In each step, in this order:
//   1. What is due arrives.
//   2. On a day of review, orders are placed. A line starts lots for as long as one can begin within the step.
//   3. Demand takes what is in stock. The rest is lost or owed.
//   4. What is left is held for the step's days.
// A line of the item's own has no steps: it works between one order and the next.
import { hash, toUnit } from '../math/hashing.js';
import { normalQuantile } from '../math/normal.js';
import type { Item } from '../supply/item.js';
import { leadTimeAt, reviewSteps, runTime, stepsIn, type Terms } from '../supply/supply.js';
import { type Accounts, emptyAccounts, type Trace } from './accounts.js';
import type { ItemState, Levels, Policy, State } from './policy.js';
import { SteadyLine } from './steady-line.js';

/** An item's orders, oldest first. Times are in steps: 3.5 is the middle of step 3. */
export interface Demand {
  time: ArrayLike<number>;
  quantity: ArrayLike<number>;
}

export interface Course {
  /** Items that depend on each other, as in the policy. */
  items: readonly Item[];
  demand: readonly Demand[];
  /** The working days in a step. */
  stepDays: number;
  /** Draws the lead times that have a spread. Every policy that orders an item in a step gets the same one. */
  seed?: number;
  /** Filled with the path of each item's stock, where there is one for it. */
  traces?: readonly (Trace | undefined)[];
}

/** Each item at its rule's max, with nothing on order. */
export function fullStore(items: readonly Item[], rules: readonly Levels[]): State {
  const states = items.map(({ maxStock }, at) => ({ onHand: Math.min(rules[at].max, maxStock), open: [] }));
  return { step: 0, lineFree: 0, items: states };
}

/** From `from` up to the step `end`, under a policy that was made at the step `origin`. `from` is left as it is. */
export function replay(
  course: Course,
  policy: Policy,
  from: State,
  end: number,
  origin = from.step,
): { state: State; accounts: Accounts[] } {
  const state = { ...from, items: from.items.map((item) => ({ ...item, open: [...item.open] })) };
  const shelves = course.items.map((_, at) => new Shelf(course, at, state, policy.rules[at]));
  for (; state.step < end; state.step++) {
    let isReviewed = false;
    for (const shelf of shelves) {
      shelf.receive();
      isReviewed ||= shelf.isReviewed;
    }
    if (isReviewed) {
      for (const { item, quantity } of policy.decide(state, state.step - origin)) shelves[item].order(quantity);
    }
    for (const shelf of shelves) shelf.serve();
  }
  return { state, accounts: shelves.map(({ accounts }) => accounts) };
}

/** One item's part in a replay. */
class Shelf {
  readonly accounts = emptyAccounts();
  readonly #item: Item;
  readonly #demand: Demand;
  readonly #stepDays: number;
  readonly #seed: number;
  readonly #trace: Trace | undefined;
  readonly #whole: State;
  readonly #state: ItemState;
  readonly #ownLine: SteadyLine | undefined;
  #next = 0;

  constructor({ items, demand, stepDays, seed = 0, traces }: Course, at: number, whole: State, rule: Levels) {
    this.#item = items[at];
    this.#demand = demand[at];
    this.#stepDays = stepDays;
    this.#seed = hash(seed, at);
    this.#trace = traces?.[at];
    this.#whole = whole;
    this.#state = whole.items[at];
    const { time } = this.#demand;
    while (this.#next < time.length && time[this.#next] < whole.step) this.#next++;
    this.#mark(whole.step);
    const { supply } = this.#item;
    if (supply.kind !== 'own-line') return;
    const mark = this.#trace && ((now: number): void => this.#mark(now / stepDays));
    const place = { now: whole.step * stepDays, state: this.#state, accounts: this.accounts, mark };
    this.#ownLine = new SteadyLine(supply, rule, place);
  }

  get isReviewed(): boolean {
    return !this.#ownLine && this.#whole.step % reviewSteps(this.#item.supply, this.#stepDays) === 0;
  }

  receive(): void {
    const [state, { step }] = [this.#state, this.#whole];
    let arrived = 0;
    for (const { quantity, due } of state.open) if (due <= step) arrived += quantity;
    if (arrived === 0) return;
    state.open = state.open.filter(({ due }) => due > step);
    state.onHand += arrived;
    this.#mark(step);
  }

  order(quantity: number): void {
    const [whole, stepDays, { supply }] = [this.#whole, this.#stepDays, this.#item];
    if (supply.kind === 'own-line' || !this.isReviewed) return;
    let ready = whole.step;
    if (supply.kind === 'lot-line') {
      if (whole.lineFree >= whole.step + 1) return;
      ready = whole.lineFree = Math.max(whole.lineFree, whole.step) + runTime(supply, quantity) / stepDays;
    }
    const days = (ready - whole.step) * stepDays + this.#leadTime(supply);
    this.#state.open.push({ quantity, due: whole.step + stepsIn(days, stepDays) });
    this.accounts.setups++;
    this.receive();
  }

  serve(): void {
    const [state, accounts, stepDays, line] = [this.#state, this.accounts, this.#stepDays, this.#ownLine];
    const { time, quantity } = this.#demand;
    const end = this.#whole.step + 1;
    for (; this.#next < time.length && time[this.#next] < end; this.#next++) {
      const [now, ordered] = [time[this.#next], quantity[this.#next]];
      line?.runUntil(now * stepDays);
      const short = Math.max(0, ordered - Math.max(0, state.onHand));
      const taken = Math.min(ordered, Math.max(0, state.onHand + this.#item.maxOwed));
      state.onHand -= taken;
      accounts.demand += ordered;
      accounts.lost += ordered - taken;
      this.#mark(now);
      line?.review();
      if (short === 0) continue;
      accounts.short += short;
      accounts.stockouts++;
      this.#trace?.stockouts.push({ time: now, ordered, short });
    }
    accounts.days += stepDays;
    if (line) line.runUntil(end * stepDays);
    else {
      if (state.onHand > 0) accounts.held += state.onHand * stepDays;
      else accounts.owed -= state.onHand * stepDays;
      this.#mark(end);
    }
  }

  #leadTime(terms: Terms): number {
    return leadTimeAt(terms, terms.leadTimeSd && normalQuantile(toUnit(hash(this.#seed, this.#whole.step))));
  }

  #mark(time: number): void {
    this.#trace?.time.push(time);
    this.#trace?.stock.push(this.#state.onHand);
  }
}
