// The evaluation of one policy on any plant. With τ = 1 in a state that takes time and 0 in one that does not,
//
//   r + Qu − τ·(c + αu) = 0,  with u = 0 at an anchor state.
//
// The kernel finds the cost C and the time T until the chain next meets the anchor. Then c = C/T at the anchor, and
// u = C − c·T. With α = 0, c is the long-run cost g and u the bias; otherwise V = u + c/α.

import { type Layout, RESTING, RUNNING } from '../../../model/plant/layout.js';
import { FALLS_AT, FREE_AT, JUMP_AT, ROW_PARTS, WORK_AT } from '../../../model/plant/moves.js';
import type { Scenario } from '../../../model/scenario.js';
import type { Load, WorkBudget } from '../../grid/work.js';
import { ENDING_DISCOUNT, LEAST_ANCHOR_SHARE, LEAST_PROBABILITY, MOST_ANCHOR_MOVES } from '../../iteration/anchor.js';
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
  /** For each state: its first move, its first move to a lower level, its end, and τ. */
  readonly spans: Int32Array;
  /** The rates of the moves under the policy. */
  readonly rates: Float64Array;
  /** r under the policy: a rate, or a lump where the state takes no time. */
  readonly costs: Float64Array;
  /** c, after `evaluate`. */
  constant = 0;
  anchor: number;

  readonly #kernel: Kernel;
  readonly #budget: WorkBudget;
  readonly #load: Load;
  readonly #pairs: Float64Array;
  /** What the factors at hand were made for, and the lowest state whose action has changed since. */
  #factored = { anchor: -1, discount: -1 };
  #firstChange = 0;
  /** The state that takes most time, while `shares` are those of the last evaluation. */
  #busiest?: number;

  constructor(scenario: Scenario, layout: Layout, terms: Terms, budget: WorkBudget) {
    this.#load = plantLoad(layout);
    budget.admit(this.#load);
    this.#budget = budget;
    const bytes = Math.min(mostBytes(layout), Math.floor(this.#load.limit.bytes));
    this.#kernel = loadKernel(bytes);
    const { states, moves } = layout;
    const arena = new Arena(this.#kernel);
    const numbers = (count: number): Float64Array => arena.take(Float64Array, count);
    const wholes = (count: number): Int32Array => arena.take(Int32Array, count);
    this.values = numbers(states);
    this.times = numbers(states);
    this.shares = numbers(states);
    this.costs = numbers(states);
    this.#pairs = numbers(2 * states);
    this.rates = numbers(moves);
    this.spans = wholes(4 * states);
    this.actions = arena.take(Int16Array, states);
    const targets = wholes(moves);
    this.plant = new Plant(scenario, layout, terms, {
      rows: wholes(ROW_PARTS * states + 1),
      targets,
      rates: numbers(moves),
      tags: arena.take(Uint8Array, moves),
    });
    const [spansAt, targetsAt, ratesAt] = [this.spans, targets, this.rates].map((table) => table.byteOffset);
    this.#kernel.attach(layout.levels, layout.width, layout.maxFall, spansAt, targetsAt, ratesAt, arena.free, bytes);
    this.anchor = this.plant.origin;
    this.rates.set(this.plant.moves.rates.subarray(0, this.plant.moves.rows[ROW_PARTS * states]));
    this.#restEverywhere();
  }

  /** g, or V at (0, 0), after `evaluate`. */
  get cost(): number {
    const { discount, origin } = this.plant;
    return discount > 0 ? this.values[origin] + this.constant / discount : this.constant;
  }

  /** Sets the action of a state that is no draw. */
  act(state: number, action: number): void {
    const { plant, spans, rates } = this;
    const { rows, rates: unitRates } = plant.moves;
    const row = ROW_PARTS * state;
    this.actions[state] = action;
    if (state < this.#firstChange) this.#firstChange = state;
    if (action === JUMP) {
      spans[4 * state] = rows[row + JUMP_AT];
      spans[4 * state + 1] = spans[4 * state + 2] = rows[row + WORK_AT];
      spans[4 * state + 3] = 0;
      this.costs[state] = plant.isResting(state) ? plant.setupCost : 0;
      return;
    }
    const position = plant.positionOf(state);
    const phase = state % plant.layout.phases;
    const speed = plant.speeds[action];
    const work = rows[row + WORK_AT];
    const free = rows[row + FREE_AT];
    for (let move = work; move < free; move++) rates[move] = speed * unitRates[move];
    spans[4 * state] = speed > 0 ? work : free;
    spans[4 * state + 1] = rows[row + FALLS_AT];
    spans[4 * state + 2] = rows[row + ROW_PARTS];
    spans[4 * state + 3] = 1;
    const making = work < free ? speed * plant.itemRates[phase] * plant.cells.itemCosts[position] : 0;
    this.costs[state] = plant.stateCost(position, phase) + plant.runningCosts[action] + making;
  }

  /**
   * Finds `values` and `constant` for the policy in `actions`. Where the chain lingers for ages at a cost close to c,
   * an `estimate` of c, taken off the cost first, keeps the digits of u.
   */
  evaluate(estimate = 0): void {
    const { plant, costs, spans, shares } = this;
    const patience = (MOVES_PER_TOLERANCE * plant.scenario.tolerance) / plant.totalRate;
    for (let moves = 0; ; moves++) {
      this.#factor(plant.discount);
      this.#loadPairs(costs, estimate);
      this.constant = estimate + this.#solve(this.values);
      const longest = Math.max(this.times[this.anchor], plant.discount > 0 ? this.times[plant.origin] : 0);
      if (longest <= patience || moves === MOST_ANCHOR_MOVES) return;
      const busiest = this.distribute();
      if (shares[this.anchor] * spans[4 * this.anchor + 3] >= LEAST_ANCHOR_SHARE * shares[busiest]) return;
      this.anchor = busiest;
    }
  }

  /**
   * For a line that stops for good at the cost `level`: finds `values` for the cost rate r − level − k × a weight for
   * each cell, with the k that makes them 0 both at (0, 0) and where the line lingers on its way there. Returns k.
   */
  evaluateWindDown(level: number, weights: Float64Array): number {
    const { plant, costs, spans, shares } = this;
    const pairs = this.#pairs;
    const ending = ENDING_DISCOUNT * plant.totalRate;
    this.#factor(ending);
    this.#distribute(shares, 0);
    const timeIn = (state: number): number =>
      plant.cells.customers[plant.positionOf(state)] > 0 ? shares[state] * spans[4 * state + 3] : 0;
    for (let state = 0; state < shares.length; state++) if (timeIn(state) > timeIn(this.anchor)) this.anchor = state;
    this.#factor(ending);
    for (let state = 0; state < costs.length; state++) {
      pairs[2 * state] = state === plant.origin ? 0 : costs[state] - level * spans[4 * state + 3];
      pairs[2 * state + 1] = weights[plant.positionOf(state)] * spans[4 * state + 3];
    }
    return this.#solve(this.values);
  }

  /** Moves `values` towards those of the policy in `actions`, by so many sweeps down the states and up again. */
  smooth(times: number): void {
    this.#kernel.smooth(this.values.byteOffset, this.costs.byteOffset, this.constant, this.plant.discount, times);
  }

  /** The same, for one state. */
  smoothState(state: number): void {
    this.#kernel.smoothState(state, this.values.byteOffset, this.costs.byteOffset, this.constant, this.plant.discount);
  }

  /** Replaces a cost rate by its u under the evaluated policy, and returns its c. */
  solveFor(table: Float64Array): number {
    this.#loadPairs(table, 0);
    return this.#solve(table);
  }

  /** Fills `shares` for the evaluated policy, and returns the state that takes most time. */
  distribute(): number {
    this.#busiest ??= this.#distribute(this.shares, this.plant.discount);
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
    for (const state of this.plant.decisions)
      if (this.actions[state] !== actions[state]) this.act(state, actions[state]);
  }

  /** The stationary distribution of the policy in `actions`, as `shares` has it. The factors are then those for α = 0. */
  stationary(): Float64Array {
    const shares = new Float64Array(this.shares.length);
    if (this.stopsForGood) this.anchor = this.plant.origin;
    this.#factor(0);
    this.#distribute(shares, 0);
    return shares;
  }

  /** Whether the line rests at (0, 0), where nothing will ever happen. */
  get stopsForGood(): boolean {
    const { origin, speeds, scenario, phases } = this.plant;
    const action = this.actions[origin + phases.findIndex(({ draw }) => !draw)];
    return !scenario.backorders && action !== JUMP && speeds[action] === 0;
  }

  #restEverywhere(): void {
    const { plant, spans } = this;
    const { rows } = plant.moves;
    const { lines, remembers, setup } = plant.layout;
    for (let position = 0, state = 0; position < plant.cells.count; position++) {
      for (let line = RESTING; line < lines; line++) {
        const drawsSetup = line === RUNNING + 1 && setup?.draws;
        for (const { draw } of plant.phases) {
          if (draw || drawsSetup) {
            spans[4 * state] = rows[ROW_PARTS * state];
            spans[4 * state + 1] = spans[4 * state + 2] = rows[ROW_PARTS * (state + 1)];
            spans[4 * state + 3] = 0;
            this.costs[state] = 0;
            this.actions[state] = JUMP;
          } else this.act(state, remembers && line === RUNNING ? JUMP : 0);
          state++;
        }
      }
    }
  }

  #factor(discount: number): void {
    this.#busiest = undefined;
    const { plant, anchor } = this;
    const restartRate = discount === 0 && this.stopsForGood ? plant.totalRate : 0;
    for (const move of plant.restarts) {
      if (this.rates[move] !== restartRate) this.#firstChange = 0;
      this.rates[move] = plant.moves.rates[move] = restartRate;
    }
    const isSameChain = this.#factored.anchor === anchor && this.#factored.discount === discount;
    const firstLevel = isSameChain ? Math.floor(this.#firstChange / plant.layout.width) : 0;
    if (firstLevel === plant.layout.levels) return;
    this.#budget.spend(this.#load);
    if (!this.#kernel.eliminate(anchor, discount || TRACE * plant.totalRate, firstLevel)) {
      this.#budget.admit({ ...this.#load, bytes: Number.POSITIVE_INFINITY });
    }
    this.#factored = { anchor, discount };
    this.#firstChange = plant.layout.states;
  }

  /** Sets the two cost rates to sum: `costs` less `level`, and time itself. */
  #loadPairs(costs: Float64Array, level: number): void {
    const [pairs, spans] = [this.#pairs, this.spans];
    for (let state = 0; state < costs.length; state++) {
      pairs[2 * state] = costs[state] - level * spans[4 * state + 3];
      pairs[2 * state + 1] = spans[4 * state + 3];
    }
  }

  #solve(values: Float64Array): number {
    const { anchor, times } = this;
    const pairs = this.#pairs;
    this.#kernel.sumUntilExit(pairs.byteOffset);
    const constant = pairs[2 * anchor] / pairs[2 * anchor + 1];
    for (let state = 0; state < values.length; state++) {
      times[state] = pairs[2 * state + 1];
      values[state] = pairs[2 * state] - constant * times[state];
    }
    values[anchor] = 0;
    return constant;
  }

  /** The way from (0, 0) to the anchor counts only with a discount. From then on the chain goes round the anchor's cycle. */
  #distribute(shares: Float64Array, discount: number): number {
    const { anchor, spans } = this;
    const { origin } = this.plant;
    const pairs = this.#pairs.fill(0);
    pairs[2 * anchor] = 1;
    if (origin !== anchor) pairs[2 * origin + 1] = discount;
    this.#kernel.timeUntilExit(pairs.byteOffset);
    let cycle = 0;
    let before = 0;
    for (let state = 0; state < shares.length; state++) {
      cycle += pairs[2 * state] * spans[4 * state + 3];
      before += pairs[2 * state + 1] * spans[4 * state + 3];
    }
    const scale = Math.max(0, 1 - before) / cycle;
    let busiest = anchor;
    let most = 0;
    for (let state = 0; state < shares.length; state++) {
      const share = scale * pairs[2 * state] + pairs[2 * state + 1];
      shares[state] = share < LEAST_PROBABILITY ? 0 : share;
      if (share > most && spans[4 * state + 3] > 0) {
        most = share;
        busiest = state;
      }
    }
    return busiest;
  }
}
