// The paper's model, in which every time is exponential, so that the next event is a race between three rates.
//
// An order that is turned away changes no state, so it is not drawn: as in the model's cost rate, lost sales are
// charged for the time during which an order would be lost.
import { choiceAt, type Policy } from '../../model/policy.js';
import type { Mode, Scenario } from '../../model/scenario.js';
import { type Move, Walk } from './walk.js';

export class PaperWalk extends Walk {
  readonly #scenario: Scenario;
  readonly #policy: Policy;
  readonly #restart: Mode;
  #arriving = 0;
  #serving = 0;
  #making = 0;
  #nextAt = 0;

  constructor(scenario: Scenario, policy: Policy, seed: number, stream: number) {
    super(scenario, seed, stream);
    this.#scenario = scenario;
    this.#policy = policy;
    this.#restart = policy.modes.find((mode) => mode.rate > 0) as Mode;
    this.#enterState();
  }

  step(until: number): Move | undefined {
    const reached = this.#nextAt <= until;
    const span = this.wait(reached ? this.#nextAt : until);
    if (this.#arriving > 0) this.tally.filled += span;
    if (!reached) return undefined;
    const pick = this.random() * (this.#arriving + this.#serving + this.#making);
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
    this.#nextAt = this.time - Math.log(this.random()) / (this.#arriving + this.#serving + this.#making);
  }
}
