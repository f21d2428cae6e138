// Every move of a plant, written once. A state's row holds, in this order:
//
//   its jump, which takes no time: the start or the rest that it may decide on;
//   the steps of the item in hand, at a speed of 1, which the mode multiplies;
//   the moves that no action changes.
//
// A move says what it adds to the state's number, so all cells that are clear of the same edges share their rows.
import type { Scenario } from '../scenario.js';
import type { Cells } from './cells.js';
import type { Clock } from './clock.js';
import { type Layout, phasesOf, positionOf, RESTING, RUNNING, SETTING_UP } from './layout.js';

export const CLOCKS = ['orders', 'service', 'production', 'setup'] as const;
export type ClockName = (typeof CLOCKS)[number];

/** Room for two steps out of each of 16 phases. */
const TAGS_OF_CLOCK = 32;
/** The tag of a move that belongs to no time. */
export const UNTIMED = CLOCKS.length * TAGS_OF_CLOCK;

/** Names one step of one time, so that sums over moves can be told apart. */
export function tagOf(clock: ClockName, phase: number, step: number): number {
  return CLOCKS.indexOf(clock) * TAGS_OF_CLOCK + 2 * phase + step;
}

/** A row is where each of its parts begins, in bytes from the first move. It ends where the next row begins. */
export const ROW_PARTS = 3;
export const FREE_AT = 2;
/** A move is what it adds to the state's number and its tag, as whole numbers, and then its rate. */
export const MOVE_BYTES = 16;

export interface Moves {
  /** By position: the first of the cell's rows. */
  firstRows: Int32Array;
  rows: Int32Array;
  /** Two views of the moves. */
  wholes: Int32Array;
  rates: Float64Array;
}

/** A step with its rate scaled, and its effect on a state's number within a cell. */
interface Shift {
  by: number;
  rate: number;
  tag: number;
  ends: boolean;
}

/**
 * Fills the tables, and returns the places in `rates` of the moves that restart frozen times. Where a line can rest at (0, 0) for ever, each
 * frozen phase would be a closed class of its own; these moves join them, and their rates are the caller's to set.
 */
export function writeMoves(scenario: Scenario, layout: Layout, cells: Cells, moves: Moves): number[] {
  const { firstRows, rows, wholes, rates } = moves;
  const { lines, phases: phaseCount, remembers, grid, sizes } = layout;
  const { shipFromStock, backorders } = scenario;
  const phases = phasesOf(layout);
  const serviceStride = layout.production.steps.length;
  const orderStride = serviceStride * layout.service.steps.length;
  const shifts = {
    orders: shiftsOf('orders', layout.orders, orderStride, scenario.arrivalRate),
    service: shiftsOf('service', layout.service, serviceStride, scenario.serviceRate),
    production: shiftsOf('production', layout.production, 1, 1),
  };
  const setups = layout.setup ? shiftsOf('setup', layout.setup, phaseCount, 1 / (scenario.setupTime ?? 1)) : [];
  const perCell = lines * phaseCount;
  const restarts: number[] = [];
  // Where an order leads from the present cell, as differences of states' numbers, and with what chance.
  const landings = new Int32Array(sizes.length);
  const chances = new Float64Array(sizes.length);
  const rowsByKind: number[] = [];
  let count = 0;
  let parts = 0;
  const beginPart = (): void => {
    rows[parts++] = MOVE_BYTES * count;
  };
  const add = (by: number, rate: number, tag: number): void => {
    wholes[4 * count] = by;
    wholes[4 * count + 1] = tag;
    rates[2 * count++ + 1] = rate;
  };

  for (let at = 0; at < cells.count; at++) {
    const customers = cells.customers[at];
    const stock = cells.stock[at];
    const makes = stock < grid.maxStock;
    const serves = !shipFromStock && customers > 0 && stock > 0;
    const joins = customers < grid.maxCustomers && (stock > 0 || backorders);
    const freezes = customers === 0 && stock === 0 && !backorders;
    const orderMoves = shipFromStock ? Math.min(at, layout.maxFall) : (serves ? 2 : 0) + (joins ? 1 : 0);
    const kind = freezes ? 0 : 1 + 2 * orderMoves + (makes ? 1 : 0);
    rowsByKind[kind] ??= parts / ROW_PARTS;
    firstRows[at] = rowsByKind[kind];
    if (firstRows[at] < parts / ROW_PARTS) continue;

    const served = serves ? (positionOf(layout, customers - 1, stock - 1) - at) * perCell : 0;
    let landingCount = 0;
    for (let size = 0; size < sizes.length; size++) {
      const cellsOn = shipFromStock
        ? -Math.min(sizes[size].size, at)
        : joins
          ? positionOf(layout, customers + 1, stock) - at
          : 0;
      if (landingCount === 0 || landings[landingCount - 1] !== cellsOn * perCell) {
        landings[landingCount] = cellsOn * perCell;
        chances[landingCount++] = 0;
      }
      chances[landingCount - 1] += sizes[size].share;
    }

    for (let line = 0; line < lines; line++) {
      for (let number = 0; number < phaseCount; number++) {
        const phase = phases[number];
        beginPart();
        if (remembers && line === RUNNING) add(-phaseCount, 1, UNTIMED);
        else if (remembers && line === RESTING && makes) add((layout.setup ? 2 : 1) * phaseCount, 1, UNTIMED);

        beginPart();
        if (makes) {
          for (const { by, rate, tag, ends } of shifts.production[phase.production]) {
            add(by + (ends ? perCell : 0), rate, tag);
          }
        }

        beginPart();
        if (line >= SETTING_UP) {
          for (const { by, rate, tag, ends } of setups[line - SETTING_UP]) {
            add(by - (ends ? phaseCount : 0), rate, tag);
          }
        }
        if (line === RESTING && freezes && number % orderStride > 0) {
          restarts.push(2 * count + 1);
          add(-(number % orderStride), 0, UNTIMED);
        }
        const ordering = shifts.orders[phase.order];
        const serving = shifts.service[phase.service];
        const order = ordering[ordering.length - 1];
        const service = serving[serving.length - 1];
        if (!ordering[0].ends) add(ordering[0].by, ordering[0].rate, ordering[0].tag);
        if (serves && !serving[0].ends) add(serving[0].by, serving[0].rate, serving[0].tag);
        if (order.ends) {
          for (let landing = 0; landing < landingCount; landing++) {
            const by = order.by + landings[landing];
            if (by !== 0) add(by, order.rate * chances[landing], order.tag);
          }
        }
        if (serves && service.ends) add(service.by + served, service.rate, service.tag);
      }
    }
  }
  beginPart();
  return restarts;
}

function shiftsOf(name: ClockName, { steps }: Clock, stride: number, speed: number): Shift[][] {
  return steps.map((list, phase) =>
    list.map(({ to, rate }, step) => ({
      by: ((to ?? 0) - phase) * stride,
      rate: rate * speed,
      tag: tagOf(name, phase, step),
      ends: to === undefined,
    })),
  );
}
