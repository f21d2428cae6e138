// The controlled chain on a finite grid, and the evaluation of one policy (Step 2 of Algorithms 4.1 and 5.1):
//
//   (αI − Q)u = r − c,  with u = 0 at an anchor state.
//
// With α = 0, c is the long-run cost g and u is the bias. Otherwise V = u + c/α; keeping the large constant apart from
// u keeps the differences of V exact when α is tiny. An anchor that is seldom visited would lose the digits of u, so
// the anchor moves to wherever the chain spends its time.
import { choiceAt, type Policy } from '../../model/policy.js';
import { discountOf, type Mode, type Scenario } from '../../model/scenario.js';
import type { Grid, State } from '../result.js';
import { type Kernel, loadKernel } from './kernel/load.js';
import { type Load, loadOf, type WorkBudget } from './work.js';

/** An anchor will do while it is visited this often, relative to the busiest state. */
const LEAST_ANCHOR_SHARE = 0.02;
const MOST_ANCHOR_MOVES = 3;
/** Below this a probability is the kernel's own trace of every move, and not the model's. */
const LEAST_PROBABILITY = 1e-80;
/** Relative to the total rate. It ends a stay in a state that is never left, long before the kernel's trace would. */
const ENDING_DISCOUNT = 1e-20;
/** The kernel keeps nothing below this address. */
const FIRST_BYTE = 64;

/**
 * State (n, i) is at n·columns + i in every table. The tables lie in the kernel's memory, which the next chain takes
 * over: copy what is to be kept.
 */
export class Chain {
  readonly scenario: Scenario;
  readonly modes: Mode[];
  /** `modes` again, as the hot loops read them. */
  readonly rates: Float64Array;
  readonly runningCosts: Float64Array;
  readonly grid: Grid;
  readonly rows: number;
  readonly columns: number;
  readonly discount: number;
  /** No state is left faster than this. */
  readonly totalRate: number;
  /** The slowest mode that may be used with orders waiting and no stock. */
  readonly slowestProducing: number;
  /** The policy, as indices into `modes`. */
  readonly choice: Uint16Array;
  /** The cost per unit time that no action changes. */
  readonly stateCosts: Float64Array;
  /** What one more item costs to make, by stock. */
  readonly itemCosts: Float64Array;
  /** u, after `evaluate`. */
  readonly values: Float64Array;
  /** After `distribute`, the share of time in each state: discounted from (0, 0) where there is a discount. */
  readonly shares: Float64Array;
  /** Free for `solveFor`. */
  readonly scratch: Float64Array;
  /** c, after `evaluate`. */
  constant = 0;
  anchor: State;

  readonly #kernel: Kernel;
  readonly #budget: WorkBudget;
  readonly #load: Load;
  readonly #arrivals: Float64Array;
  readonly #production: Float64Array;
  /** Where the kernel's unused memory starts. */
  readonly #free: number;
  #busiestShare = 0.05;

  constructor(scenario: Scenario, policy: Policy, grid: Grid, anchor: State, budget: WorkBudget) {
    this.#load = loadOf(grid);
    budget.admit(this.#load);
    this.scenario = scenario;
    this.modes = policy.modes;
    this.rates = new Float64Array(this.modes.map((mode) => mode.rate));
    this.runningCosts = new Float64Array(this.modes.map((mode) => mode.runningCost));
    this.grid = grid;
    this.rows = grid.maxCustomers + 1;
    this.columns = grid.maxStock + 1;
    this.discount = discountOf(scenario);
    this.totalRate =
      scenario.arrivalRate + scenario.serviceRate + this.modes.reduce((most, { rate }) => Math.max(most, rate), 0);
    this.slowestProducing = this.modes.findIndex((mode) => mode.rate > 0);
    this.anchor = {
      customers: Math.min(anchor.customers, grid.maxCustomers),
      stock: Math.min(anchor.stock, grid.maxStock),
    };
    this.#budget = budget;
    this.#kernel = loadKernel(this.#load.bytes);

    const states = this.rows * this.columns;
    const { buffer } = this.#kernel.memory;
    const table = (slot: number): Float64Array => new Float64Array(buffer, FIRST_BYTE + 8 * states * slot, states);
    this.stateCosts = table(0);
    this.values = table(1);
    this.shares = table(2);
    this.scratch = table(3);
    this.#arrivals = table(4);
    this.#production = table(5);
    this.itemCosts = new Float64Array(buffer, FIRST_BYTE + 8 * states * 6, this.columns);
    const start = this.itemCosts.byteOffset + 8 * this.columns;
    this.#free = this.#levelsAreCustomers
      ? this.#kernel.layOut(start, this.rows, this.columns, this.columns, 1)
      : this.#kernel.layOut(start, this.columns, this.rows, 1, this.columns);
    this.choice = new Uint16Array(states);
    this.#fillStates(policy);
  }

  /** g, or V(0, 0), after `evaluate`. */
  get cost(): number {
    return this.discount > 0 ? this.values[0] + this.constant / this.discount : this.constant;
  }

  /**
   * Finds `values` and `constant` for the policy in `choice`. Only the levels that a change reaches are inverted again.
   * Where the chain lingers for ages at a cost close to c, u is the difference of two huge sums; an `estimate` of c,
   * taken off the cost first, keeps its digits.
   */
  evaluate(estimate = 0): void {
    this.#takePolicy(estimate);
    this.#factor(this.discount);
    this.constant = estimate + this.solveFor(this.values);
  }

  /** Factors the policy in `choice` without moving the anchor, and leaves its cost rate, less `level`, in `values`. */
  factorAtAnchor(level: number): void {
    this.#takePolicy(level);
    this.#factor(Math.max(this.discount, ENDING_DISCOUNT * this.totalRate), 0);
  }

  /** Replaces a cost rate by what builds up from each state until the chain meets the anchor. */
  sumUntilAnchor(table: Float64Array): void {
    this.#kernel.solveTotals(table.byteOffset, table.byteOffset);
  }

  /** Replaces a cost rate by its u under the evaluated policy, and returns its c. The table must be this chain's own. */
  solveFor(table: Float64Array): number {
    return this.#kernel.solveValues(table.byteOffset, table.byteOffset);
  }

  /** Moves `values` towards those of the optimum, by sweeps of the optimality equation. */
  relax(sweeps: number): void {
    const { arrivalRate, serviceRate } = this.scenario;
    const modes = this.modes.filter((mode, at) => at === 0 || mode.rate > 0);
    const table = new Float64Array(this.#kernel.memory.buffer, this.#free, 2 * modes.length);
    for (const [at, { rate, runningCost }] of modes.entries()) {
      table[2 * at] = rate;
      table[2 * at + 1] = runningCost;
    }
    this.#kernel.relax(
      this.values.byteOffset,
      this.stateCosts.byteOffset,
      this.rows,
      this.columns,
      this.itemCosts.byteOffset,
      this.#free,
      modes.length,
      arrivalRate,
      serviceRate,
      this.discount,
      this.constant,
      sweeps,
      this.#free + table.byteLength,
    );
  }

  /** Fills `shares` for the evaluated policy. */
  distribute(): void {
    this.#distribute(this.shares, this.discount);
  }

  /** A copy of the stationary distribution, after `distribute`. With a discount, `solveFor` must come before this. */
  stationary(): Float64Array {
    if (this.discount === 0) return this.shares.slice();
    this.#budget.spend(this.#load);
    this.#factor(0);
    this.#distribute(this.scratch, 0);
    return this.scratch.slice();
  }

  /** The first rows of the policy. */
  policy(rows = this.rows): Policy {
    return { modes: this.modes, rows, columns: this.columns, choice: this.choice.slice(0, rows * this.columns) };
  }

  /** Levels run along the longer side, since the work is cubic in the other. */
  get #levelsAreCustomers(): boolean {
    return this.rows >= this.columns;
  }

  #fillStates(policy: Policy): void {
    const { arrivalRate, holdingCost, waitingCost, stockoutWaitCost, lostSaleCost } = this.scenario;
    const { rows, columns, choice, stateCosts } = this;
    const arrivals = this.#arrivals;
    const { unitCost, overstockCost, overstockLevel } = this.scenario;
    this.itemCosts.fill(unitCost).fill(unitCost + overstockCost, Math.min(overstockLevel + 1, columns));
    for (let customers = 0, row = 0; customers < rows; customers++, row += columns) {
      for (let stock = 0; stock < columns; stock++) {
        const admits = stock > 0 && customers < rows - 1;
        arrivals[row + stock] = admits ? arrivalRate : 0;
        stateCosts[row + stock] =
          holdingCost * stock + waitingCost * customers + (admits ? 0 : arrivalRate * lostSaleCost);
        choice[row + stock] = stock < columns - 1 ? choiceAt(policy, customers, stock) : 0;
      }
      stateCosts[row] += stockoutWaitCost * customers;
      if (customers > 0 && this.modes[choice[row]].rate === 0) choice[row] = this.slowestProducing;
    }
  }

  #takePolicy(level: number): void {
    const { rows, columns, choice, stateCosts, itemCosts, values, rates, runningCosts } = this;
    const production = this.#production;
    this.#budget.spend(this.#load);
    for (let row = 0; row < rows * columns; row += columns) {
      for (let stock = 0; stock < columns; stock++) {
        const state = row + stock;
        const rate = stock < columns - 1 ? rates[choice[state]] : 0;
        production[state] = rate;
        values[state] = stateCosts[state] + rate * itemCosts[stock] + runningCosts[choice[state]] - level;
      }
    }
  }

  #factor(discount: number, mostMoves = MOST_ANCHOR_MOVES): void {
    const kernel = this.#kernel;
    const byCustomers = this.#levelsAreCustomers;
    const up = byCustomers ? this.#arrivals : this.#production;
    const along = byCustomers ? this.#production : this.#arrivals;
    kernel.setRates(up.byteOffset, along.byteOffset, this.scenario.serviceRate, discount, this.totalRate);
    for (let moves = 0; ; moves++) {
      const { customers, stock } = this.anchor;
      const share = byCustomers ? kernel.factor(customers, stock) : kernel.factor(stock, customers);
      if (share >= LEAST_ANCHOR_SHARE * this.#busiestShare || moves === mostMoves) return;
      const busiest = this.#distribute(this.scratch, discount);
      this.#busiestShare = this.scratch[busiest];
      if (share >= LEAST_ANCHOR_SHARE * this.#busiestShare) return;
      this.anchor = { customers: Math.floor(busiest / this.columns), stock: busiest % this.columns };
    }
  }

  /** Writes shares that add up to 1, and returns the state with the greatest. */
  #distribute(shares: Float64Array, discount: number): number {
    this.#kernel.solveShares(shares.byteOffset, discount > 0);
    let sum = 0;
    let busiest = 0;
    for (let state = 0; state < shares.length; state++) {
      sum += shares[state];
      if (shares[state] > shares[busiest]) busiest = state;
    }
    for (let state = 0; state < shares.length; state++) {
      const share = shares[state] / sum;
      shares[state] = share < LEAST_PROBABILITY ? 0 : share;
    }
    return busiest;
  }
}
