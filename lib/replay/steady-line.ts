// A line of one item's own, under a min/max rule. It is steady: every set-up takes `setupTime`, and every item the same
// time. Between two orders the stock is a staircase, whose area has a closed form. Times are in working days.
import { type Mode, modesOf } from '../queue/model/scenario.js';
import type { OwnLine } from '../supply/supply.js';
import type { Accounts } from './accounts.js';
import type { ItemState, Levels } from './policy.js';

export class SteadyLine {
  readonly #plant: OwnLine['plant'];
  readonly #rule: Levels;
  readonly #resting: Mode;
  readonly #running: Mode;
  readonly #state: ItemState;
  readonly #accounts: Accounts;
  readonly #mark: ((now: number) => void) | undefined;
  #now: number;

  /** It runs at the rule's `rate`, by default its fastest. It changes `state` and `accounts`, and calls `mark` at each bend of the stock. */
  constructor(
    { plant }: OwnLine,
    { min, max, rate }: Levels & { rate?: number },
    place: { now: number; state: ItemState; accounts: Accounts; mark?: (now: number) => void },
  ) {
    const modes = modesOf(plant);
    const top = Math.min(max, plant.maxStock ?? max);
    this.#plant = plant;
    this.#rule = { min: Math.min(min, top - 1), max: top };
    this.#resting = modes[0];
    this.#running = modes.find((mode) => mode.rate === (rate || modes[modes.length - 1].rate)) ?? modes[0];
    this.#now = place.now;
    this.#state = place.state;
    this.#accounts = place.accounts;
    this.#mark = place.mark;
    this.review();
  }

  /** Begins a set-up if the line rests and the stock has fallen to `min`. */
  review(): void {
    const state = this.#state;
    if (state.runsFrom !== undefined || state.onHand > this.#rule.min) return;
    state.runsFrom = this.#now + (this.#plant.setupTime ?? 0);
    this.#accounts.setups++;
  }

  runUntil(end: number): void {
    const state = this.#state;
    while (this.#now < end) {
      const from = state.runsFrom ?? Number.POSITIVE_INFINITY;
      if (from > this.#now) this.#make(this.#resting, Math.min(end, from), this.#plant.maxStock);
      else if (state.onHand < this.#rule.max) this.#make(this.#running, end, this.#rule.max);
      if (from <= this.#now && state.onHand >= this.#rule.max) state.runsFrom = undefined;
      this.#mark?.(this.#now);
    }
  }

  /** Goes on until `end`, or until the stock reaches `ceiling` or a level at which a cost changes. */
  #make({ rate, runningCost }: Mode, end: number, ceiling = Number.POSITIVE_INFINITY): void {
    const { overstockCost, overstockLevel } = this.#plant;
    const [state, accounts] = [this.#state, this.#accounts];
    const { onHand: stock, done = 0 } = state;
    const isOver = stock > overstockLevel;
    const level = Math.min(ceiling, stock < 0 ? 0 : overstockCost > 0 && !isOver ? overstockLevel + 1 : ceiling);
    let [length, made, area] = [end - this.#now, 0, 0];
    this.#now = end;
    if (rate > 0 && level > stock) {
      const needed = Math.ceil(level - stock);
      const work = done + rate * length;
      made = Math.min(needed, Math.floor(work));
      if (made === needed) {
        this.#now -= (work - needed) / rate;
        length = (needed - done) / rate;
      }
      area = made * (length - ((made + 1) / 2 - done) / rate);
      state.done = made === needed ? 0 : work - made;
    }
    area += stock * length;
    state.onHand += made;
    if (stock >= 0) accounts.held += area;
    else accounts.owed -= area;
    accounts.lineCost += runningCost * length + (isOver ? made * overstockCost : 0);
  }
}
