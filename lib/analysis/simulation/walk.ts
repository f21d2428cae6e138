// One run of the plant, event by event, from no orders and no stock. The moves and the costs are written out here from
// the model's definition, and nothing is taken from the solver, so that each checks the other.
//
// An order that is turned away changes no state, so it is not drawn: as in the model's cost rate, lost sales are
// charged for the time during which an order would be lost.
import { choiceAt, type Policy } from '../../model/policy.js';
import { discountOf, type Mode, type Scenario } from '../../model/scenario.js';
import { hash, streamKey, toUnit } from '../hashing.js';

export type Move = 'arrival' | 'service' | 'production';

/** Integrals over the time since the tally began, and the orders served in it. */
export class Tally {
  time = 0;
  cost = 0;
  stock = 0;
  customers = 0;
  empty = 0;
  admitting = 0;
  served = 0;
}

export class Walk {
  time = 0;
  customers = 0;
  stock = 0;
  /** The production rate that is set, even while a full store makes nothing. */
  rate = 0;
  costRate = 0;
  /** The cost since time 0, discounted if the scenario is. */
  cost = 0;
  tally = new Tally();

  readonly #scenario: Scenario;
  readonly #policy: Policy;
  readonly #restart: Mode;
  readonly #discount: number;
  readonly #key: number;
  #draws = 0;
  #arriving = 0;
  #serving = 0;
  #making = 0;
  #nextAt = 0;

  /** Each `stream` of a seed is an independent run. */
  constructor(scenario: Scenario, policy: Policy, seed: number, stream: number) {
    this.#scenario = scenario;
    this.#policy = policy;
    this.#restart = policy.modes.find((mode) => mode.rate > 0) as Mode;
    this.#discount = discountOf(scenario);
    this.#key = streamKey(seed, stream);
    this.#enterState();
  }

  /** Goes on to the next event, or to `until` if that comes first. Where a run is paused does not change it. */
  step(until: number): Move | undefined {
    const reached = this.#nextAt <= until;
    this.#wait(reached ? this.#nextAt : until);
    if (!reached) return undefined;
    const pick = this.#random() * (this.#arriving + this.#serving + this.#making);
    let move: Move;
    if (pick < this.#arriving) {
      move = 'arrival';
      this.customers++;
    } else if (pick < this.#arriving + this.#serving) {
      move = 'service';
      this.customers--;
      this.stock--;
      this.tally.served++;
    } else {
      move = 'production';
      this.stock++;
    }
    this.#enterState();
    return move;
  }

  /** Goes on to `until`, and returns the tally of that stretch alone. */
  run(until: number): Tally {
    this.tally = new Tally();
    while (this.step(until));
    return this.tally;
  }

  #enterState(): void {
    const { customers, stock } = this;
    const scenario = this.#scenario;
    const full = stock === scenario.maxStock;
    let mode = this.#policy.modes[full ? 0 : choiceAt(this.#policy, customers, stock)];
    if (mode.rate === 0 && stock === 0 && customers > 0) mode = this.#restart;
    const open = stock > 0 && customers !== scenario.maxCustomers;

    this.rate = mode.rate;
    this.#arriving = open ? scenario.arrivalRate : 0;
    this.#serving = stock > 0 && customers > 0 ? scenario.serviceRate : 0;
    this.#making = full ? 0 : mode.rate;
    this.costRate =
      scenario.holdingCost * stock +
      (scenario.waitingCost + (stock === 0 ? scenario.stockoutWaitCost : 0)) * customers +
      (open ? 0 : scenario.arrivalRate * scenario.lostSaleCost) +
      this.#making * (scenario.unitCost + (stock > scenario.overstockLevel ? scenario.overstockCost : 0)) +
      mode.runningCost;
    this.#nextAt = this.time - Math.log(this.#random()) / (this.#arriving + this.#serving + this.#making);
  }

  #wait(until: number): void {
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
    if (this.#arriving > 0) tally.admitting += span;
    this.time = until;
  }

  #random(): number {
    return toUnit(hash(this.#key, this.#draws++));
  }
}
