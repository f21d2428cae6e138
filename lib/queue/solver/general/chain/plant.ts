// A plant on one grid as a decision process: what each action costs, and which actions a state allows.
import { type Cells, cellsOf } from '../../../model/plant/cells.js';
import { type Layout, type Phase, phasesOf, positionOf } from '../../../model/plant/layout.js';
import { demandRateOf, discountOf, type Mode, type Scenario } from '../../../model/scenario.js';

/** The action of a resting line that starts, and of a running one that rests. Any other action is a mode's index. */
export const JUMP = -1;

/** What is being solved, besides the scenario. */
export interface Terms {
  modes: Mode[];
  /** On each unit of demand that finds no stock. */
  price?: number;
  /** Holds a line that could give up for good to working, or to resting at (0, 0). */
  hold?: 'working' | 'resting';
}

export class Plant {
  readonly scenario: Scenario;
  readonly layout: Layout;
  readonly terms: Terms;
  readonly cells: Cells;
  readonly phases: Phase[];
  readonly discount: number;
  readonly setupCost: number;
  readonly speeds: number[];
  readonly runningCosts: number[];
  /** The slowest mode of a running line: 0 without set-ups. */
  readonly slowestRunning: number;
  /** By position: the slowest mode allowed. Above 0, the line must start and may not rest. */
  readonly leastModes: Uint8Array;
  /** By phase: the rate at which an order arrives, and at which an item is finished at a speed of 1. */
  readonly orderRates: number[];
  readonly itemRates: number[];
  /** What an artificial edge charges for each item that it turns away. */
  readonly edgeCharge: number;
  /** No state that takes time is left faster than this. */
  readonly totalRate: number;
  /** The states of a cell, and the first state of (0, 0): resting, with every time fresh. */
  readonly perCell: number;
  readonly origin: number;
  /** A group is the states of one cell and line, which differ only in their phases. The first of each that holds a decision. */
  readonly groups: Int32Array;

  constructor(scenario: Scenario, layout: Layout, terms: Terms) {
    const { modes } = terms;
    this.scenario = scenario;
    this.layout = layout;
    this.terms = terms;
    this.cells = cellsOf(scenario, layout);
    this.phases = phasesOf(layout);
    this.discount = discountOf(scenario);
    this.setupCost = scenario.setupCost ?? 0;
    this.speeds = modes.map((mode) => mode.rate);
    this.runningCosts = modes.map((mode) => mode.runningCost);
    this.slowestRunning = layout.remembers ? modes.findIndex((mode) => mode.rate > modes[0].rate) : 0;
    this.perCell = layout.lines * layout.phases;
    this.origin = positionOf(layout, 0, 0) * this.perCell;
    const ending = (steps: { to?: number; rate: number }[]): number =>
      steps.find(({ to }) => to === undefined)?.rate ?? 0;
    this.orderRates = this.phases.map(({ order }) => scenario.arrivalRate * ending(layout.orders.steps[order]));
    this.itemRates = this.phases.map(({ production }) => ending(layout.production.steps[production]));
    const top = this.speeds[modes.length - 1];
    this.edgeCharge = edgeChargeOf(scenario, layout, modes[modes.length - 1]);
    this.totalRate = totalRateOf(scenario, layout, top);
    this.leastModes = this.#findLeastModes();
    this.groups = this.#listGroups();
  }

  /** Whether a state is one of a resting line, which has no choice of mode. */
  isResting(state: number): boolean {
    return this.layout.remembers && state % this.perCell < this.layout.phases;
  }

  positionOf(state: number): number {
    return (state / this.perCell) | 0;
  }

  /** What the mean order costs on arrival. */
  orderCost(position: number): number {
    const { lost, short, overflow } = this.cells;
    const price = this.terms.price ?? 0;
    return this.scenario.lostSaleCost * lost[position] + price * short[position] + this.edgeCharge * overflow[position];
  }

  /** The first of a cell's states that may hold a decision, and the end of them. */
  firstDeciding(position: number): number {
    return this.terms.hold === 'resting' && position * this.perCell === this.origin ? this.layout.phases : 0;
  }

  endOfDeciding(position: number): number {
    const { grid, remembers, phases } = this.layout;
    return this.cells.stock[position] === grid.maxStock ? 0 : remembers ? 2 * phases : phases;
  }

  #findLeastModes(): Uint8Array {
    const { scenario, speeds, cells, layout } = this;
    const least = new Uint8Array(cells.count);
    const above = (rate: number): number => speeds.findIndex((speed) => speed > rate);
    const working = this.terms.hold === 'working';
    const producing = Math.max(0, above(0));
    if (working && !scenario.backorders) least[positionOf(layout, 0, 0)] = producing;
    for (let customers = 1; customers <= layout.grid.maxCustomers; customers++) {
      const isFull = customers === layout.grid.maxCustomers && (scenario.maxCustomers !== undefined || !this.discount);
      const at = positionOf(layout, customers, 0);
      if (!scenario.backorders || isFull) least[at] = producing;
      if (scenario.backorders && working) least[at] = Math.max(0, above(demandRateOf(scenario)));
    }
    return least;
  }

  #listGroups(): Int32Array {
    const { cells, layout, perCell } = this;
    const groups = new Int32Array(2 * cells.count);
    let count = 0;
    for (let at = 0; at < cells.count; at++) {
      for (let offset = this.firstDeciding(at), end = this.endOfDeciding(at); offset < end; offset += layout.phases) {
        groups[count++] = at * perCell + offset;
      }
    }
    return groups.subarray(0, count);
  }
}

/**
 * About what one more item owed would cost at the edge of the grid. An edge that turned orders away for nothing would
 * be a place to linger wherever making an item costs more than waiting.
 */
function edgeChargeOf(scenario: Scenario, { grid }: Layout, fastest: Mode): number {
  const { backorders, shipFromStock, serviceRate, waitingCost, stockoutWaitCost, unitCost } = scenario;
  if (scenario.maxCustomers !== undefined) return 0;
  const supply = Math.min(backorders ? fastest.rate : serviceRate, shipFromStock ? fastest.rate : serviceRate);
  const waiting = waitingCost + (backorders && supply === fastest.rate ? stockoutWaitCost : 0);
  const making = unitCost + fastest.runningCost / fastest.rate;
  const wait = (grid.maxCustomers + 1) / Math.max(0, supply - demandRateOf(scenario));
  const discount = discountOf(scenario);
  if (discount === 0) return Number.isFinite(wait) ? waiting * wait + making : 0;
  const forEver = waiting / discount;
  return Math.min(forEver, -Math.expm1(-discount * wait) * forEver + Math.exp(-discount * wait) * making);
}

function totalRateOf(scenario: Scenario, { orders, service, production, setup }: Layout, top: number): number {
  const fastest = ({ steps }: Layout['orders']): number =>
    Math.max(...steps.map((list) => list.reduce((sum, { rate }) => sum + rate, 0)));
  return (
    scenario.arrivalRate * fastest(orders) +
    (scenario.shipFromStock ? 0 : scenario.serviceRate * fastest(service)) +
    top * fastest(production) +
    (setup ? fastest(setup) / (scenario.setupTime ?? 1) : 0)
  );
}
