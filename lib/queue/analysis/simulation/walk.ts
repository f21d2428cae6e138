// One run of a plant, event by event, from no orders and no stock: its clock, its accounts and its random numbers. The
// moves and the costs are written out in paper-walk.ts and plant-walk.ts from the model's definition. Nothing is taken
// from the solver, so that each checks the other.

import { hash, streamKey, toUnit } from '../../../math/hashing.js';
import { discountOf, type Scenario } from '../../model/scenario.js';

/** `setup` is the end of a set-up. A line starts and stops at the moment of some other event. */
export type Move = 'arrival' | 'service' | 'production' | 'setup';
export type Line = 'resting' | 'setting-up' | 'running';

/** Integrals over the time since the tally began, and counts of what happened in it. */
export class Tally {
  time = 0;
  cost = 0;
  stock = 0;
  customers = 0;
  empty = 0;
  /** Demand, and the part of it that found stock. The paper's walk counts only the time during which it would. */
  asked = 0;
  filled = 0;
  served = 0;
  setups = 0;
  madeInRuns = 0;
}

export abstract class Walk {
  time = 0;
  customers = 0;
  stock = 0;
  /** Only for a line that starts and stops. */
  line?: Line;
  /** The production rate that is set, even while a full store makes nothing. */
  rate = 0;
  costRate = 0;
  /** The cost since time 0, discounted if the scenario is. */
  cost = 0;
  tally = new Tally();

  readonly #discount: number;
  readonly #key: number;
  #draws = 0;

  /** Each `stream` of a seed is an independent run. */
  constructor(scenario: Scenario, seed: number, stream: number) {
    this.#discount = discountOf(scenario);
    this.#key = streamKey(seed, stream);
  }

  /** Goes on to the next event, or to `until` if that comes first. Where a run is paused does not change it. */
  abstract step(until: number): Move | undefined;

  /** Goes on to `until`, and returns the tally of that stretch alone. */
  run(until: number): Tally {
    this.tally = new Tally();
    while (this.step(until));
    return this.tally;
  }

  /** Lets time pass in the present state, and returns how much. */
  protected wait(until: number): number {
    const { tally, costRate } = this;
    const discount = this.#discount;
    const span = until - this.time;
    const worth = discount > 0 ? (-Math.exp(-discount * this.time) * Math.expm1(-discount * span)) / discount : span;
    this.cost += costRate * worth;
    tally.time += span;
    tally.cost += costRate * span;
    tally.stock += this.stock * span;
    tally.customers += this.customers * span;
    if (this.stock === 0) tally.empty += span;
    this.time = until;
    return span;
  }

  /** Pays a sum now. */
  protected pay(sum: number): void {
    this.cost += this.#discount > 0 ? sum * Math.exp(-this.#discount * this.time) : sum;
    this.tally.cost += sum;
  }

  /** A number strictly between 0 and 1. */
  random(): number {
    return toUnit(hash(this.#key, this.#draws++));
  }
}
