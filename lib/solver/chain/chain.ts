// The controlled chain on a finite grid, and the evaluation of one policy (Step 2 of Algorithms 4.1 and 5.1):
//
//   (αI − Q)u = r − c,  with u = 0 at an anchor state.
//
// With α = 0, c is the long-run cost g and u is the bias. Otherwise V = u + c/α; keeping the large constant apart from
// u keeps the differences of V exact when α is tiny. An anchor that is seldom visited would lose the digits of u, so
// the anchor moves to wherever the chain spends its time.
import type { Policy } from '../../model/policy.js';
import { discountOf, type Mode, type Scenario } from '../../model/scenario.js';
import type { Grid, State } from '../result.js';
import { type Kernel, loadKernel } from './kernel/load.js';
import { MODE_PARTS, writeModes } from './modes.js';
import { type GridLoad, loadOf, type WorkBudget } from './work.js';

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
  /** Room for the policy of the step before. */
  readonly previous: Uint16Array;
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
  /** Where the kernel's passes leave their results: 8 numbers, and 4 for each mode. */
  readonly results: Float64Array;
  /** Its passes over the grid read this chain's tables. */
  readonly kernel: Kernel;
  /** Where the kernel's unused memory starts. It has room for 4 numbers a row and a column. */
  readonly free: number;
  /** c, after `evaluate`. */
  constant = 0;
  anchor: State;

  readonly #budget: WorkBudget;
  readonly #load: GridLoad;
  /** The addresses of the rates of two moves, by state. */
  readonly #arrivals: number;
  readonly #production: number;
  #busiestShare = 0.05;

  constructor(scenario: Scenario, policy: Policy, grid: Grid, anchor: State, budget: WorkBudget) {
    this.#load = loadOf(grid, policy.modes.length);
    budget.admit(this.#load);
    this.scenario = scenario;
    this.modes = policy.modes;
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
    this.kernel = loadKernel(this.#load.bytes);

    const { kernel, rows, columns, modes } = this;
    const states = rows * columns;
    const { buffer } = kernel.memory;
    let free = FIRST_BYTE;
    const take = (bytes: number): number => {
      const start = free;
      free += Math.ceil(bytes / 16) * 16;
      return start;
    };
    const numbers = (count: number): Float64Array => new Float64Array(buffer, take(8 * count), count);
    this.stateCosts = numbers(states);
    this.values = numbers(states);
    this.shares = numbers(states);
    this.scratch = numbers(states);
    this.#arrivals = take(8 * states);
    this.#production = take(8 * states);
    this.itemCosts = numbers(columns);
    this.results = numbers(8 + MODE_PARTS * modes.length);
    const modeTable = numbers(MODE_PARTS * modes.length);
    this.choice = new Uint16Array(buffer, take(2 * states), states);
    this.previous = new Uint16Array(buffer, take(2 * states), states);
    this.free = this.#levelsAreCustomers
      ? kernel.layOut(free, rows, columns, columns, 1)
      : kernel.layOut(free, columns, rows, 1, columns);

    const { unitCost, overstockCost, overstockLevel, holdingCost, waitingCost, stockoutWaitCost } = scenario;
    const { stateCosts, values, itemCosts, choice } = this;
    itemCosts.fill(unitCost).fill(unitCost + overstockCost, Math.min(overstockLevel + 1, columns));
    writeModes(modeTable, modes);
    kernel.setGrid(rows, columns, stateCosts.byteOffset, values.byteOffset, itemCosts.byteOffset, choice.byteOffset);
    kernel.setModes(modeTable.byteOffset, modes.length, this.slowestProducing);
    kernel.setMoves(scenario.arrivalRate, scenario.serviceRate, this.discount);
    kernel.fillStates(this.#arrivals, holdingCost, waitingCost, stockoutWaitCost, scenario.lostSaleCost);
    this.#follow(policy);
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
    this.kernel.solveTotals(table.byteOffset, table.byteOffset);
  }

  /** Replaces a cost rate by its u under the evaluated policy, and returns its c. The table must be this chain's own. */
  solveFor(table: Float64Array): number {
    return this.kernel.solveValues(table.byteOffset, table.byteOffset);
  }

  /** Changes each mode that another beats by more than the share `tie` of the values, and returns how many. */
  improve(tie: number, holdOrigin = false): number {
    return this.kernel.improve(tie, this.constant, holdOrigin);
  }

  get hasRoomToSweep(): boolean {
    return this.#load.sweeps;
  }

  /** Fills `shares` for the evaluated policy. */
  distribute(): void {
    this.#distribute(this.shares, this.discount);
  }

  /** The stationary distribution, after `distribute`. With a discount it takes over `scratch` and the factors. */
  stationary(): Float64Array {
    if (this.discount === 0) return this.shares;
    this.#budget.spend(this.#load);
    this.#factor(0);
    this.#distribute(this.scratch, 0);
    return this.scratch;
  }

  /** The first rows of the policy. */
  policy(rows = this.rows): Policy {
    return { modes: this.modes, rows, columns: this.columns, choice: this.choice.slice(0, rows * this.columns) };
  }

  /** Levels run along the longer side, since the work is cubic in the other. */
  get #levelsAreCustomers(): boolean {
    return this.rows >= this.columns;
  }

  /** The model's two rules on actions override the policy. */
  #follow(policy: Policy): void {
    const { rows, columns, choice, modes } = this;
    const given = Math.min(policy.columns, columns - 1);
    for (let customers = 0, row = 0; customers < rows; customers++, row += columns) {
      const from = Math.min(customers, policy.rows - 1) * policy.columns;
      for (let stock = 0; stock < given; stock++) choice[row + stock] = policy.choice[from + stock];
      const beyond = policy.choice[from + policy.columns - 1];
      for (let stock = given; stock < columns - 1; stock++) choice[row + stock] = beyond;
      choice[row + columns - 1] = 0;
      if (customers > 0 && modes[choice[row]].rate === 0) choice[row] = this.slowestProducing;
    }
  }

  #takePolicy(level: number): void {
    this.#budget.spend(this.#load);
    this.kernel.applyPolicy(this.#production, level);
  }

  #factor(discount: number, mostMoves = MOST_ANCHOR_MOVES): void {
    const { kernel, scratch } = this;
    const byCustomers = this.#levelsAreCustomers;
    const up = byCustomers ? this.#arrivals : this.#production;
    const along = byCustomers ? this.#production : this.#arrivals;
    kernel.setRates(up, along, this.scenario.serviceRate, discount, this.totalRate);
    for (let moves = 0; ; moves++) {
      const { customers, stock } = this.anchor;
      const share = byCustomers ? kernel.factor(customers, stock) : kernel.factor(stock, customers);
      if (share >= LEAST_ANCHOR_SHARE * this.#busiestShare || moves === mostMoves) return;
      this.#distribute(scratch, discount);
      let busiest = 0;
      for (let state = 1; state < scratch.length; state++) if (scratch[state] > scratch[busiest]) busiest = state;
      this.#busiestShare = scratch[busiest];
      if (share >= LEAST_ANCHOR_SHARE * this.#busiestShare) return;
      this.anchor = { customers: Math.floor(busiest / this.columns), stock: busiest % this.columns };
    }
  }

  /** Writes shares that add up to 1. */
  #distribute(shares: Float64Array, discount: number): void {
    this.kernel.solveShares(shares.byteOffset, discount > 0);
    this.kernel.normalise(shares.byteOffset, LEAST_PROBABILITY);
  }
}
