// Runs a min/max rule on real orders, from a full store. The line is steady: every set-up takes `setupTime`, and every
// item the same time. Between two orders the stock is a staircase, whose area has a closed form.
import { type Mode, modesOf, type Scenario } from '../../queue/model/scenario.js';
import type { Figures, Levels, StockPath } from '../types.js';

/** Oldest first. Times are in working days from the start, and below `days`. */
export interface Orders {
  days: number;
  time: ArrayLike<number>;
  quantity: ArrayLike<number>;
}

export interface Replayed extends Figures {
  demand: number;
  /** Orders that found too little. */
  stockouts: number;
}

export type Trace = Pick<StockPath, 'time' | 'stock' | 'stockouts'>;

/** The line runs at `rate`, by default its fastest. `trace` is filled with the path of the stock. */
export function replay(scenario: Scenario, rule: Levels & { rate?: number }, orders: Orders, trace?: Trace): Replayed {
  const line = new SteadyLine(scenario, rule, trace);
  const full = line.stock;
  const room = scenario.backorders ? (scenario.maxCustomers ?? Number.POSITIVE_INFINITY) : 0;
  let [demand, missed, lost, stockouts] = [0, 0, 0, 0];
  for (let at = 0; at < orders.time.length; at++) {
    const [time, ordered] = [orders.time[at], orders.quantity[at]];
    line.runUntil(time);
    const short = Math.max(0, ordered - Math.max(0, line.stock));
    const taken = Math.min(ordered, line.stock + room);
    demand += ordered;
    missed += short;
    lost += ordered - taken;
    line.take(taken);
    if (short === 0) continue;
    stockouts++;
    trace?.stockouts.push({ time, ordered, short });
  }
  line.runUntil(orders.days);
  // What the full store supplied is paid for too, or a higher max would get its first items for nothing.
  const cost = line.cost + scenario.lostSaleCost * lost + scenario.unitCost * (full - line.stock);
  return {
    fillRate: demand > 0 ? 1 - missed / demand : null,
    cost: cost / orders.days,
    meanStock: line.held / orders.days,
    demand,
    stockouts,
  };
}

class SteadyLine {
  /** Net of what is owed. */
  stock: number;
  cost = 0;
  /** Items in stock, times days. */
  held = 0;
  readonly #scenario: Scenario;
  readonly #rule: Levels;
  readonly #resting: Mode;
  readonly #running: Mode;
  readonly #trace: Trace | undefined;
  #now = 0;
  /** When the set-up ends, or ended. Undefined while the line rests. */
  #runsFrom: number | undefined;
  /** The share of the next item that is done. */
  #done = 0;

  constructor(scenario: Scenario, { min, max, rate }: Levels & { rate?: number }, trace?: Trace) {
    const modes = modesOf(scenario);
    const top = Math.min(max, scenario.maxStock ?? max);
    this.#scenario = scenario;
    this.#rule = { min: Math.min(min, top - 1), max: top };
    this.#resting = modes[0];
    this.#running = modes.find((mode) => mode.rate === (rate || modes[modes.length - 1].rate)) ?? modes[0];
    this.#trace = trace;
    this.stock = top;
    this.#mark();
  }

  take(items: number): void {
    this.stock -= items;
    this.#mark();
    if (this.#runsFrom !== undefined || this.stock > this.#rule.min) return;
    const { setupTime = 0, setupCost = 0 } = this.#scenario;
    this.#runsFrom = this.#now + setupTime;
    this.cost += setupCost;
  }

  runUntil(end: number): void {
    while (this.#now < end) {
      const from = this.#runsFrom ?? Number.POSITIVE_INFINITY;
      if (from > this.#now) this.#make(this.#resting, Math.min(end, from), this.#scenario.maxStock);
      else if (this.stock < this.#rule.max) this.#make(this.#running, end, this.#rule.max);
      if (from <= this.#now && this.stock >= this.#rule.max) this.#runsFrom = undefined;
      this.#mark();
    }
  }

  /** Goes on until `end`, or until the stock reaches `ceiling` or a level at which a cost changes. */
  #make({ rate, runningCost }: Mode, end: number, ceiling = Number.POSITIVE_INFINITY): void {
    const { holdingCost, waitingCost, stockoutWaitCost, unitCost, overstockCost, overstockLevel } = this.#scenario;
    const stock = this.stock;
    const isOver = stock > overstockLevel;
    const level = Math.min(ceiling, stock < 0 ? 0 : overstockCost > 0 && !isOver ? overstockLevel + 1 : ceiling);
    let [length, made, area] = [end - this.#now, 0, 0];
    this.#now = end;
    if (rate > 0 && level > stock) {
      const needed = Math.ceil(level - stock);
      const work = this.#done + rate * length;
      made = Math.min(needed, Math.floor(work));
      if (made === needed) {
        this.#now -= (work - needed) / rate;
        length = (needed - this.#done) / rate;
      }
      area = made * (length - ((made + 1) / 2 - this.#done) / rate);
      this.#done = made === needed ? 0 : work - made;
    }
    area += stock * length;
    this.stock += made;
    if (stock >= 0) this.held += area;
    this.cost += stock >= 0 ? holdingCost * area : -(waitingCost + stockoutWaitCost) * area;
    this.cost += runningCost * length + made * (unitCost + (isOver ? overstockCost : 0));
  }

  #mark(): void {
    this.#trace?.time.push(this.#now);
    this.#trace?.stock.push(this.stock);
  }
}
