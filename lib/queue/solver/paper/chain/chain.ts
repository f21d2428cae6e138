// The controlled chain on a finite grid, and the evaluation of one policy (Step 2 of Algorithms 4.1 and 5.1):
//
//   (αI − Q)u = r − c,  with u = 0 at an anchor state.
//
// With α = 0, c is the long-run cost g and u is the bias. Otherwise V = u + c/α; keeping the large constant apart from
// u keeps the differences of V exact when α is tiny.

import type { Grid } from '../../../model/plant/layout.js';
import type { Policy } from '../../../model/policy.js';
import { discountOf, type Mode, type Scenario } from '../../../model/scenario.js';
import type { WorkBudget } from '../../grid/work.js';
import { ENDING_DISCOUNT, LEAST_ANCHOR_SHARE, LEAST_PROBABILITY, MOST_ANCHOR_MOVES } from '../../iteration/anchor.js';
import { writeModes } from '../../iteration/modes.js';
import type { Kernel } from '../../kernel/load.js';
import type { State } from '../../result.js';
import { type GridLoad, loadOf } from './load.js';
import { copyOfChoices, tablesFor } from './tables.js';

/** Two items are worth the same if they differ by this share of the cost of the time between two moves. */
const NEAR = 1e-10;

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
  /** Room for a number for each row. */
  readonly bands: Uint32Array;
  /** The cost per unit time that no action changes. */
  readonly stateCosts: Float64Array;
  /** What one more item costs to make, by stock. */
  readonly itemCosts: Float64Array;
  /** u, after `evaluate`. */
  readonly values: Float64Array;
  /** After `distribute`, the share of time in each state: discounted from (0, 0) where there is a discount. */
  readonly shares: Float64Array;
  /** Both are free for `solveFor`. */
  readonly scratch: Float64Array;
  readonly spare: Float64Array;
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
  #busiestShare = 0.05;

  constructor(scenario: Scenario, policy: Policy, grid: Grid, anchor: State, budget: WorkBudget, keepFactors = false) {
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

    const { modes, columns } = this;
    const tables = tablesFor(this.#load, modes.length, keepFactors);
    const { kernel } = tables;
    this.kernel = kernel;
    this.stateCosts = tables.stateCosts;
    this.values = tables.values;
    this.shares = tables.shares;
    this.scratch = tables.scratch;
    this.spare = tables.spare;
    this.itemCosts = tables.itemCosts;
    this.results = tables.results;
    this.choice = tables.choice;
    this.previous = tables.previous;
    this.bands = tables.bands;
    this.free = tables.free;

    const { unitCost, overstockCost, overstockLevel, holdingCost, waitingCost, stockoutWaitCost } = scenario;
    for (let stock = 0; stock < columns; stock++) {
      this.itemCosts[stock] = stock > overstockLevel ? unitCost + overstockCost : unitCost;
    }
    writeModes(tables.modeTable, modes);
    kernel.setModes(tables.modeTable.byteOffset, modes.length, this.slowestProducing);
    kernel.setMoves(scenario.arrivalRate, scenario.serviceRate, this.discount);
    kernel.fillStates(holdingCost, waitingCost, stockoutWaitCost, scenario.lostSaleCost);
    this.follow(policy);
  }

  /** g, or V(0, 0), after `evaluate`. */
  get cost(): number {
    return this.discount > 0 ? this.values[0] + this.constant / this.discount : this.constant;
  }

  /**
   * Finds `values` and `constant` for the policy in `choice`. Only the rows that a change reaches are factored again.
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
    this.#factor(this.endingRate, 0);
  }

  /** Replaces two cost rates by what builds up from each state until the chain meets the anchor. */
  sumUntilAnchor(first: Float64Array, second: Float64Array): void {
    this.kernel.solveTotals(first.byteOffset, second.byteOffset);
  }

  /**
   * Replaces a cost rate by its u under the evaluated policy, and returns its c. A second one takes no more time. The
   * tables must be this chain's own.
   */
  solveFor(table: Float64Array, second = table): number {
    return this.kernel.solveValues(table.byteOffset, second.byteOffset);
  }

  /** Changes each mode that another beats by more than the share `tie` of the values, and returns how many. */
  improve(tie: number, holdOrigin = false): number {
    return this.kernel.improve(tie, this.constant, holdOrigin, (NEAR * Math.abs(this.constant)) / this.totalRate);
  }

  /** Whether the last `improve` found a state in which two rates are equally good. */
  get hasTies(): boolean {
    return Boolean(this.kernel.foundTie());
  }

  /** Whether the policy stops the line at (0, 0), which is then never left. */
  get stopsForGood(): boolean {
    return this.modes[this.choice[0]].rate === 0;
  }

  /** The discount rate of `factorAtAnchor`. */
  get endingRate(): number {
    return Math.max(this.discount, ENDING_DISCOUNT * this.totalRate);
  }

  get hasRoomToSweep(): boolean {
    return this.#load.sweeps;
  }

  /** Fills `shares` for the evaluated policy. */
  distribute(): void {
    // The kernel's trace would lead out of a final rest, to values so large that even a trace of them would show.
    if (this.stopsForGood) this.shares.fill(0)[0] = 1;
    else this.#distribute(this.shares, this.discount);
  }

  /** The stationary distribution, after `distribute`. With a discount it takes over `scratch` and the factors. */
  stationary(): Float64Array {
    if (this.discount === 0 || this.stopsForGood) return this.shares;
    this.#budget.spend(this.#load);
    this.#factor(0);
    this.#distribute(this.scratch, 0);
    return this.scratch;
  }

  /** Takes up a policy. The model's two rules on actions override it. */
  follow(policy: Policy): void {
    const { rows, columns, choice, modes } = this;
    const given = Math.min(policy.columns, columns - 1);
    // Row 0 alone may rest with no stock, so the rows that repeat start from row 1.
    const written = Math.min(rows, Math.max(2, policy.rows));
    for (let customers = 0, row = 0; customers < written; customers++, row += columns) {
      const from = Math.min(customers, policy.rows - 1) * policy.columns;
      for (let stock = 0; stock < given; stock++) choice[row + stock] = policy.choice[from + stock];
      const beyond = policy.choice[from + policy.columns - 1];
      for (let stock = given; stock < columns - 1; stock++) choice[row + stock] = beyond;
      choice[row + columns - 1] = 0;
      if (customers > 0 && modes[choice[row]].rate === 0) choice[row] = this.slowestProducing;
    }
    const last = (written - 1) * columns;
    for (let end = last + columns; end < choice.length; end += end - last) choice.copyWithin(end, last, end);
  }

  /** The first rows of the policy. */
  policy(rows = this.rows): Policy {
    return {
      modes: this.modes,
      rows,
      columns: this.columns,
      choice: copyOfChoices(this.choice, Math.min(rows, this.rows) * this.columns),
    };
  }

  #takePolicy(level: number): void {
    this.#budget.spend(this.#load);
    this.kernel.applyPolicy(level);
  }

  #factor(discount: number, mostMoves = MOST_ANCHOR_MOVES): void {
    const { kernel, scratch } = this;
    for (let moves = 0; ; moves++) {
      const { customers, stock } = this.anchor;
      const share = kernel.factor(customers * this.columns + stock, discount, this.totalRate);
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
