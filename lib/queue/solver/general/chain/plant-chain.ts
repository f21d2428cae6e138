// The evaluation of one policy on any plant. With τ = 1 in a state that takes time and 0 in one that does not,
//
//   r + Qu − τ·(c + αu) = 0,  with u = 0 at an anchor state.
//
// The kernel finds the cost C and the time T until the chain next meets the anchor. Then c = C/T at the anchor, and
// u = C − c·T. With α = 0, c is the long-run cost g and u the bias; otherwise V = u + c/α.

import { heightOf, type Layout } from '../../../model/plant/layout.js';
import { FREE_AT, MOVE_BYTES, type Moves, ROW_PARTS, UNTIMED, writeMoves } from '../../../model/plant/moves.js';
import type { Scenario } from '../../../model/scenario.js';
import type { Load, WorkBudget } from '../../grid/work.js';
import { ENDING_DISCOUNT, LEAST_ANCHOR_SHARE, LEAST_PROBABILITY, MOST_ANCHOR_MOVES } from '../../iteration/anchor.js';
import { ROUNDINGS } from '../../iteration/certificate.js';
import { MODE_PARTS, writeModes } from '../../iteration/modes.js';
import { Arena, type Kernel, loadKernel } from '../../kernel/load.js';
import { mostBytes, plantLoad } from './load.js';
import { JUMP, Plant, type Terms } from './plant.js';

/** Every state leads to the anchor at this share of the total rate, so that a policy that never gets there has values. */
const TRACE = 1e-100;
/** An anchor will do if the chain is back within this many moves for each unit of `tolerance`, or it is a busy state. */
const MOVES_PER_TOLERANCE = 1e12;

/** The tables lie in the kernel's memory, which the next chain takes over: copy what is to be kept. */
export class PlantChain {
  readonly plant: Plant;
  /** The policy, with the phases in view. Change it through `act`. */
  readonly actions: Int16Array;
  /** u, after `evaluate`. */
  readonly values: Float64Array;
  /** T, after `evaluate`. The rounding in u grows with it. */
  readonly times: Float64Array;
  /**
   * After `distribute`: the share of time in each state, discounted from (0, 0) where there is a discount. For a state
   * that takes no time, the rate at which it is visited.
   */
  readonly shares: Float64Array;
  /** Scratch tables in the kernel's memory, by state. `solveFor` and `inflows` overwrite the first, `restore` the second. */
  readonly spare: Float64Array;
  readonly spareActions: Int16Array;
  readonly kernel: Kernel;
  /** c, after `evaluate`. */
  constant = 0;
  anchor: number;

  readonly #budget: WorkBudget;
  readonly #load: Load;
  readonly #pairs: Float64Array;
  readonly #moves: Moves;
  readonly #restarts: number[];
  readonly #sums: Float64Array;
  /** The state that takes most time, while `shares` are those of the last evaluation. */
  #busiest?: number;

  constructor(scenario: Scenario, layout: Layout, terms: Terms, budget: WorkBudget) {
    this.#load = plantLoad(layout);
    budget.admit(this.#load);
    this.#budget = budget;
    const bytes = Math.min(mostBytes(layout, terms.modes.length), Math.floor(this.#load.limit.bytes));
    const kernel = loadKernel(bytes);
    const plant = new Plant(scenario, layout, terms);
    const { states, phases, kindsOfCell } = layout;
    const { cells, perCell } = plant;
    const arena = new Arena(kernel);
    const numbers = (count: number): Float64Array => arena.take(Float64Array, count);
    this.kernel = kernel;
    this.plant = plant;
    this.anchor = plant.origin;
    this.values = numbers(states);
    this.times = numbers(states);
    this.shares = numbers(states);
    this.spare = numbers(states);
    this.#pairs = numbers(2 * states);
    this.#sums = numbers(Math.max(UNTIMED + 1 + terms.modes.length, 2 * phases));
    this.actions = arena.take(Int16Array, states);
    this.spareActions = arena.take(Int16Array, states);

    const rates = numbers(2 * kindsOfCell * layout.movesOfCell);
    const wholes = new Int32Array(rates.buffer, rates.byteOffset, 2 * rates.length);
    const rows = arena.take(Int32Array, ROW_PARTS * kindsOfCell * perCell + 1);
    const firstRows = arena.take(Int32Array, cells.count);
    this.#moves = { firstRows, rows, wholes, rates };
    this.#restarts = writeMoves(scenario, layout, cells, this.#moves);
    const modes = numbers(MODE_PARTS * terms.modes.length);
    writeModes(modes, terms.modes);
    const endings = numbers(2 * phases);
    endings.set(plant.orderRates.flatMap((rate, phase) => [rate, plant.itemRates[phase]]));

    const { slowestRunning, discount, setupCost, totalRate, leastModes } = plant;
    kernel.setPlant(modes.byteOffset, terms.modes.length, slowestRunning, discount, setupCost, totalRate);
    const tables = [rates, endings, this.actions, this.values, this.times].map((table) => table.byteOffset);
    const end = kernel.setStates(states, perCell, phases, ...tables, arena.free);
    for (let at = 0, firstRow = rows.byteOffset; at < cells.count; at++) {
      kernel.fillCell(
        at,
        heightOf(layout, cells.customers[at], cells.stock[at]),
        firstRow + 4 * ROW_PARTS * firstRows[at],
        plant.firstDeciding(at),
        plant.endOfDeciding(at),
        leastModes[at],
        cells.carryingCosts[at],
        plant.orderCost(at),
        cells.itemCosts[at],
      );
    }
    kernel.setLevels(layout.levels, layout.cut.step, layout.width, layout.maxFall, plant.origin, end, bytes);
  }

  /** g, or V at (0, 0), after `evaluate`. */
  get cost(): number {
    const { discount, origin } = this.plant;
    return discount > 0 ? this.values[origin] + this.constant / discount : this.constant;
  }

  /** Sets the action of a group, in all its phases. */
  act(group: number, action: number): void {
    this.kernel.actInGroup(group, action);
  }

  /**
   * Finds `values` and `constant` for the policy in `actions`. Where the chain lingers for ages at a cost close to c,
   * an `estimate` of c, taken off the cost first, keeps the digits of u.
   */
  evaluate(estimate = 0): void {
    const { plant, actions, shares } = this;
    const patience = (MOVES_PER_TOLERANCE * plant.scenario.tolerance) / plant.totalRate;
    for (let moves = 0; ; moves++) {
      this.#factor(plant.discount, estimate);
      this.constant = estimate + this.#solve(this.values);
      const longest = Math.max(this.times[this.anchor], plant.discount > 0 ? this.times[plant.origin] : 0);
      if (longest <= patience || moves === MOST_ANCHOR_MOVES) return;
      const busiest = this.distribute();
      if (actions[this.anchor] !== JUMP && shares[this.anchor] >= LEAST_ANCHOR_SHARE * shares[busiest]) return;
      this.anchor = busiest;
    }
  }

  /**
   * For a line that stops for good at the cost `level`: finds `values` for the cost rate r − level − k × a weight for
   * each cell, with the k that makes them 0 both at (0, 0) and where the line lingers on its way there. Returns k.
   */
  evaluateWindDown(level: number, weights: Float64Array): number {
    const { plant, actions, shares } = this;
    const pairs = this.#pairs;
    const ending = ENDING_DISCOUNT * plant.totalRate;
    this.#factor(ending);
    this.#distribute(0);
    const timeIn = (state: number): number =>
      plant.cells.customers[plant.positionOf(state)] > 0 && actions[state] !== JUMP ? shares[state] : 0;
    for (let state = 0; state < shares.length; state++) if (timeIn(state) > timeIn(this.anchor)) this.anchor = state;
    this.#factor(ending, level);
    pairs[2 * plant.origin] = 0;
    for (let state = 0; state < shares.length; state++) pairs[2 * state + 1] *= weights[plant.positionOf(state)];
    this.kernel.eliminate(pairs.byteOffset);
    return this.#solve(this.values);
  }

  /** Replaces a cost rate by its u under the evaluated policy, and returns its c. */
  solveFor(table: Float64Array): number {
    const { spare } = this;
    spare.set(table);
    this.kernel.pairUp(this.#pairs.byteOffset, spare.byteOffset, 0);
    this.kernel.eliminate(this.#pairs.byteOffset);
    const constant = this.#solve(spare);
    table.set(spare);
    return constant;
  }

  /** The best action in a state, given u and c. The state's own stays unless another gains more than `margin`. */
  betterAction(state: number, margin: number, constant = this.constant, values = this.values): number {
    return this.kernel.betterAction(state, values.byteOffset, constant, margin);
  }

  /** The state that the end of the item in hand leads to. */
  afterItem(state: number): number {
    const { firstRows, rows, wholes } = this.#moves;
    const row = firstRows[this.plant.positionOf(state)] + (state % this.plant.perCell);
    return state + wholes[(rows[ROW_PARTS * row + FREE_AT] - MOVE_BYTES) / 4];
  }

  /** For each state, the rate at which the chain comes to it from a state with another label. It lies in `spare`. */
  inflows(labelOf: (group: number) => number): Float64Array {
    const { spare, shares } = this;
    const labels = new Int32Array(spare.buffer, this.#pairs.byteOffset, spare.length);
    const { phases } = this.plant.layout;
    for (let group = 0; group < labels.length; group += phases) {
      for (let state = group, label = labelOf(group); state < group + phases; state++) labels[state] = label;
    }
    this.kernel.sumInflows(shares.byteOffset, labels.byteOffset, spare.fill(0).byteOffset);
    return spare;
  }

  /** For each phase of the group that begins at this state, what it costs over u to keep to `action` until the chain leaves. */
  excessIn(group: number, action: number): Float64Array {
    this.kernel.findExcess(group, action, this.constant, this.#sums.byteOffset);
    return this.#sums;
  }

  /** By tag, the sum over moves of (how often) × (what the move adds to u, and its item's cost); and by mode, ∂/∂rate. */
  slopes(): { sums: Float64Array; rateSlopes: Float64Array; meanValue: number } {
    const sums = this.#sums.fill(0);
    const rateSlopes = sums.subarray(UNTIMED + 1);
    const meanValue = this.kernel.sumSlopes(this.shares.byteOffset, sums.byteOffset, rateSlopes.byteOffset);
    return { sums, rateSlopes, meanValue };
  }

  /** The range of r + Qu − αu, that of the lumps of jumps, and the largest u; or undefined unless u is finite. */
  residuals(ownPolicy: boolean): Float64Array | undefined {
    return this.kernel.findPlantResiduals(ownPolicy, ROUNDINGS, this.#sums.byteOffset) ? this.#sums : undefined;
  }

  /** Fills `shares` for the evaluated policy, and returns the state that takes most time. */
  distribute(): number {
    this.#busiest ??= this.#distribute(this.plant.discount);
    return this.#busiest;
  }

  /** Returns a function that brings the policy and its evaluation back after a trial, with no need of the factors. */
  remember(): () => void {
    const busiest = this.distribute();
    const { constant, anchor } = this;
    const actions = this.actions.slice();
    const tables = [this.values, this.times, this.shares].map((table) => [table, table.slice()]);
    return () => {
      this.restore(actions);
      for (const [table, copy] of tables) table.set(copy);
      [this.constant, this.anchor, this.#busiest] = [constant, anchor, busiest];
    };
  }

  /** Puts back actions that were copied from the chain. */
  restore(actions: Int16Array): void {
    this.spareActions.set(actions);
    this.kernel.takeActions(this.spareActions.byteOffset);
  }

  /** Fills `shares` with the stationary distribution of the policy in `actions`. The factors are then those for α = 0. */
  stationary(): void {
    if (this.stopsForGood) this.anchor = this.plant.origin;
    this.#factor(0);
    this.#distribute(0);
  }

  /** Whether the line rests at (0, 0), where nothing will ever happen. */
  get stopsForGood(): boolean {
    const { origin, speeds, scenario } = this.plant;
    const action = this.actions[origin];
    return !scenario.backorders && action !== JUMP && speeds[action] === 0;
  }

  /** Brings the factors up to date, and makes ready to solve for the policy's costs less `level`. */
  #factor(discount: number, level = 0): void {
    this.#busiest = undefined;
    const { plant, kernel } = this;
    const { rates } = this.#moves;
    const restartRate = discount === 0 && this.stopsForGood ? plant.totalRate : 0;
    if (this.#restarts.some((move) => rates[move] !== restartRate)) {
      for (const move of this.#restarts) rates[move] = restartRate;
      for (let state = plant.origin; state < plant.origin + plant.layout.phases; state++)
        kernel.act(state, this.actions[state]);
    }
    if (!kernel.setExits(this.anchor, discount || TRACE * plant.totalRate)) this.#budget.spend(this.#load);
    kernel.pairUp(this.#pairs.byteOffset, 0, level);
    if (!kernel.eliminate(this.#pairs.byteOffset))
      this.#budget.admit({ ...this.#load, bytes: Number.POSITIVE_INFINITY });
  }

  #solve(values: Float64Array): number {
    return this.kernel.solvePairs(this.#pairs.byteOffset, values.byteOffset);
  }

  #distribute(discount: number): number {
    return this.kernel.distribute(this.shares.byteOffset, discount, LEAST_PROBABILITY);
  }
}
