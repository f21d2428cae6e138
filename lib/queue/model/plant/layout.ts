// How a plant's states are numbered. A state is a cell (n, i), what the line is doing, and the phases of the order,
// service and production times. One more item always leads to the next cell.
import type { OrderSize } from '../../../vocabulary/order-sizes.js';
import { hasSetups, type Mode, orderSizesOf, type Scenario } from '../scenario.js';
import { type Clock, clockOf } from './clock.js';
import { CUTS, type Cut, cellsOnCut, NET_STOCK } from './cuts.js';

/** What the line is doing. The phases of a set-up follow. Without set-ups there is only one such state. */
export const RESTING = 0;
export const RUNNING = 1;
export const SETTING_UP = 2;

/** The largest queue and stock of a finite grid. */
export interface Grid {
  maxCustomers: number;
  maxStock: number;
}

export interface Layout {
  grid: Grid;
  orders: Clock;
  service: Clock;
  production: Clock;
  /** Undefined where a set-up takes no time. */
  setup?: Clock;
  sizes: OrderSize[];
  /** Whether the line rests or runs. Otherwise it changes its mode freely. */
  remembers: boolean;
  lines: number;
  /** The combinations of the order, service and production phases. */
  phases: number;
  /** With `shipFromStock`, n·i = 0, and a cell is a net stock. */
  isNet: boolean;
  cells: number;
  states: number;
  cut: Cut;
  levels: number;
  /** The most states of a level. */
  width: number;
  /** The most levels that one move falls. */
  maxFall: number;
  /** About this many of a level's states are entered from the level below. */
  entries: number;
  /** No fewer than there are: the moves of a cell, and the cells whose moves differ. */
  movesOfCell: number;
  kindsOfCell: number;
}

/** Takes no time or memory to speak of, so a plant can be refused by its layout. */
export function layoutOf(scenario: Scenario, grid: Grid, lowest: Mode, remembers = hasSetups(scenario)): Layout {
  const { shipFromStock, setupTime } = scenario;
  const orders = clockOf(scenario.arrivalCv);
  const service = clockOf(shipFromStock ? 1 : scenario.serviceCv);
  const production = clockOf(scenario.productionCv);
  const setup = setupTime ? clockOf(scenario.setupCv) : undefined;
  const sizes = orderSizesOf(scenario);
  const lines = remembers ? SETTING_UP + (setup?.steps.length ?? 0) : 1;
  const phases = orders.steps.length * service.steps.length * production.steps.length;
  const [rows, columns] = [grid.maxCustomers + 1, grid.maxStock + 1];

  const cellsOn = (cut: Cut): number => (shipFromStock ? 1 : cellsOnCut(cut, rows, columns));
  const clocks = { orders, service, production };
  const entriesOf = (cut: Cut): number => {
    const entered = cut.crossedBy === 'production' && lowest.rate === 0 ? 1 : lines;
    const spared = cut.crossedBy ? clocks[cut.crossedBy].steps.length : 1;
    return (cellsOn(cut) * entered * phases) / spared;
  };
  const workOf = (cut: Cut): number => entriesOf(cut) ** 2 * cut.fullShare;
  const cut = shipFromStock ? NET_STOCK : CUTS.reduce((best, cut) => (workOf(cut) < workOf(best) ? cut : best));
  const levels =
    1 + Math.floor((Math.abs(cut.perCustomer) * (rows - 1) + Math.abs(cut.perItem) * (columns - 1)) / cut.step);
  const cells = shipFromStock ? levels : rows * columns;
  const maxFall = shipFromStock ? Math.max(1, Math.min(sizes[sizes.length - 1].size, levels - 1)) : 1;
  const landings = sizes.filter(({ size }) => size < levels).length + 1;
  const ends = orders.steps.filter((steps) => steps[steps.length - 1].to === undefined).length / orders.steps.length;
  const others = [orders, service, production, setup].reduce((sum, clock) => sum + (clock ? widest(clock) : 0), 1);
  return {
    grid,
    orders,
    service,
    production,
    setup,
    sizes,
    remembers,
    lines,
    phases,
    isNet: shipFromStock === true,
    cells,
    states: cells * lines * phases,
    cut,
    levels,
    width: cut.step * cellsOn(cut) * lines * phases,
    maxFall,
    entries: entriesOf(cut),
    movesOfCell: Math.ceil(lines * phases * (others + ends * landings)),
    kindsOfCell: Math.min(cells, shipFromStock ? maxFall + 3 : 9),
  };
}

function widest({ steps }: Clock): number {
  return steps.length > 1 ? 2 : 1;
}

/** The number of the cell (n, i). Its states are numbered from `position × lines × phases`. */
export function positionOf({ isNet, grid }: Layout, customers: number, stock: number): number {
  return isNet ? grid.maxCustomers - customers + stock : customers * (grid.maxStock + 1) + stock;
}

/** How far a cell lies above the lowest, across the cut. */
export function heightOf({ cut: { perCustomer, perItem }, grid }: Layout, customers: number, stock: number): number {
  const lowest = Math.min(0, perCustomer) * grid.maxCustomers + Math.min(0, perItem) * grid.maxStock;
  return perCustomer * customers + perItem * stock - lowest;
}

/** One combination of the order, service and production phases. */
export interface Phase {
  order: number;
  service: number;
  production: number;
}

/** In the order of their numbers. The first has every time fresh. */
export function phasesOf({ orders, service: serving, production: making }: Layout): Phase[] {
  const phases: Phase[] = [];
  for (let order = 0; order < orders.steps.length; order++) {
    for (let service = 0; service < serving.steps.length; service++) {
      for (let production = 0; production < making.steps.length; production++) {
        phases.push({ order, service, production });
      }
    }
  }
  return phases;
}
