// Any plant: set-ups, order sizes, back orders and uneven times. Each activity has a clock of its own, and the earliest
// one strikes. Lost sales, items and set-ups are paid for as they happen, so `costRate` holds only what accrues in time.
import { choiceAt, type Policy, startsAt } from '../../model/policy.js';
import { hasSetups, type Mode, type Scenario } from '../../model/scenario.js';
import { type Draw, sizesWith, timesWith } from './draws.js';
import { type Move, Walk } from './walk.js';

const NEVER = Number.POSITIVE_INFINITY;

/** What the walks of one scenario draw from. */
export type Draws = Record<'gap' | 'service' | 'work' | 'setup' | 'size', Draw>;

export function drawsOf({ arrivalCv, serviceCv, productionCv, setupCv, orderSizes }: Scenario): Draws {
  const [gap, service, work, setup] = [arrivalCv, serviceCv, productionCv, setupCv].map(timesWith);
  return { gap, service, work, setup, size: sizesWith(orderSizes) };
}

export class PlantWalk extends Walk {
  readonly #scenario: Scenario;
  readonly #policy: Policy;
  readonly #draws: Draws;
  /** The slowest mode that makes anything. */
  readonly #restart: Mode;
  #arrivalAt: number;
  #servedAt = NEVER;
  #readyAt = NEVER;
  #madeAt = NEVER;
  /** The work left on the item in hand, as of the last event. */
  #work: number;
  #making = 0;
  #lastEventAt = 0;

  constructor(scenario: Scenario, policy: Policy, draws: Draws, seed: number, stream: number) {
    super(scenario, seed, stream);
    this.#scenario = scenario;
    this.#policy = policy;
    this.#draws = draws;
    this.#restart = policy.modes.find((mode) => mode.rate > 0) as Mode;
    if (hasSetups(scenario) || policy.starts) this.line = 'resting';
    this.#arrivalAt = draws.gap(this) / scenario.arrivalRate;
    this.#work = draws.work(this);
    this.#enterState();
  }

  step(until: number): Move | undefined {
    const nextAt = Math.min(this.#arrivalAt, this.#servedAt, this.#madeAt, this.#readyAt);
    this.wait(Math.min(nextAt, until));
    if (nextAt > until) return undefined;
    this.#work = Math.max(0, this.#work - this.#making * (nextAt - this.#lastEventAt));
    this.#lastEventAt = nextAt;
    let move: Move;
    if (nextAt === this.#madeAt) move = this.#finishItem();
    else if (nextAt === this.#servedAt) move = this.#finishService();
    else if (nextAt === this.#readyAt) move = this.#finishSetup();
    else move = this.#takeOrder();
    this.#enterState();
    return move;
  }

  #takeOrder(): Move {
    const { arrivalRate, shipFromStock, backorders, maxCustomers = NEVER, lostSaleCost } = this.#scenario;
    const { tally } = this;
    const size = this.#draws.size(this);
    const room = maxCustomers - this.customers;
    let lost: number;
    if (shipFromStock) {
      const shipped = Math.min(size, this.stock);
      const owed = backorders ? Math.min(size - shipped, room) : 0;
      this.stock -= shipped;
      this.customers += owed;
      tally.filled += shipped;
      tally.served += shipped;
      lost = size - shipped - owed;
    } else {
      const joins = room > 0 && (this.stock > 0 || backorders);
      if (joins) this.customers++;
      if (joins && this.stock > 0) tally.filled++;
      lost = joins ? 0 : 1;
    }
    tally.asked += size;
    if (lost > 0) this.pay(lost * lostSaleCost);
    this.#arrivalAt = this.time + this.#draws.gap(this) / arrivalRate;
    return 'arrival';
  }

  #finishService(): Move {
    this.customers--;
    this.stock--;
    this.tally.served++;
    this.#servedAt = NEVER;
    return 'service';
  }

  #finishItem(): Move {
    const { unitCost, overstockCost, overstockLevel, shipFromStock } = this.#scenario;
    this.pay(unitCost + (this.stock > overstockLevel ? overstockCost : 0));
    if (this.line === 'running') this.tally.madeInRuns++;
    if (shipFromStock && this.customers > 0) {
      this.customers--;
      this.tally.served++;
    } else this.stock++;
    this.#work = this.#draws.work(this);
    return 'production';
  }

  #finishSetup(): Move {
    this.line = 'running';
    this.#readyAt = NEVER;
    return 'setup';
  }

  #enterState(): void {
    const { customers, stock } = this;
    const scenario = this.#scenario;
    const mode = this.#decide();
    this.rate = mode.rate;
    this.#making = stock === scenario.maxStock ? 0 : mode.rate;
    this.#madeAt = this.#making > 0 ? this.time + this.#work / this.#making : NEVER;
    if (this.#servedAt === NEVER && customers > 0 && stock > 0) {
      this.#servedAt = this.time + this.#draws.service(this) / scenario.serviceRate;
    }
    this.costRate =
      scenario.holdingCost * stock +
      (scenario.waitingCost + (stock === 0 ? scenario.stockoutWaitCost : 0)) * customers +
      mode.runningCost;
  }

  /** Stops or starts the line as the policy says, and returns the mode in use. */
  #decide(): Mode {
    const { customers, stock } = this;
    const { maxStock, maxCustomers, backorders, setupCost = 0, setupTime = 0 } = this.#scenario;
    const policy = this.#policy;
    const lowest = policy.modes[0];
    const isFull = stock === maxStock;
    // Orders that wait for stock must be served in the end, and here no further order can come to prompt that.
    const mustRun = lowest.rate === 0 && stock === 0 && (backorders ? customers === maxCustomers : customers > 0);
    let wanted = isFull ? lowest : policy.modes[choiceAt(policy, customers, stock)];
    if (mustRun && wanted.rate === 0) wanted = this.#restart;
    if (!this.line) return wanted;

    const wouldRun = wanted.rate > lowest.rate;
    if (this.line === 'running' && !wouldRun) this.line = 'resting';
    const starts = this.line === 'resting' && !isFull && (mustRun || startsAt(policy, customers, stock));
    if (starts && (wouldRun || setupTime > 0)) {
      this.pay(setupCost);
      this.tally.setups++;
      this.line = setupTime > 0 ? 'setting-up' : 'running';
      if (setupTime > 0) this.#readyAt = this.time + setupTime * this.#draws.setup(this);
    }
    return this.line === 'running' ? wanted : lowest;
  }
}
