// Every move of a plant, written once. A state's row holds, in this order:
//
//   its jump, if it has a decision to start or to rest: a move that takes no time;
//   the steps of the item in hand, at a speed of 1, which the mode multiplies;
//   the moves that no action changes, with those to a lower level last.
//
// A state in which a time is still to be drawn takes no time either. Its row holds the chances of the draw.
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

/** Where each part of a state's row begins, at `ROW_PARTS × state`. A row ends where the next begins. */
export const ROW_PARTS = 4;
export const [JUMP_AT, WORK_AT, FREE_AT, FALLS_AT] = [0, 1, 2, 3];

export interface Moves {
  rows: Int32Array;
  targets: Int32Array;
  rates: Float64Array;
  tags: Uint8Array;
}

/** A step with its rate scaled, and its effect on a state's number within a cell. */
interface Shift {
  by: number;
  rate: number;
  tag: number;
  ends: boolean;
}

/**
 * Fills the tables, and returns the moves that restart frozen times. Where a line can rest at (0, 0) for ever, each
 * frozen phase would be a closed class of its own; these moves join them, and their rates are the caller's to set.
 */
export function writeMoves(scenario: Scenario, layout: Layout, cells: Cells, moves: Moves): number[] {
  const { rows, targets, rates, tags } = moves;
  const { lines, phases: phaseCount, remembers, width, grid, sizes } = layout;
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
  let count = 0;
  const add = (target: number, rate: number, tag: number): void => {
    targets[count] = target;
    rates[count] = rate;
    tags[count++] = tag;
  };

  for (let at = 0, state = 0; at < cells.count; at++) {
    const customers = cells.customers[at];
    const stock = cells.stock[at];
    const makes = stock < grid.maxStock;
    const serves = !shipFromStock && customers > 0 && stock > 0;
    const made = (shipFromStock ? 1 : positionOf(layout, customers, stock + 1) - at) * perCell;
    const served = serves ? (positionOf(layout, customers - 1, stock - 1) - at) * perCell : 0;
    let landingCount = 0;
    for (let size = 0; size < sizes.length; size++) {
      const joins = customers < grid.maxCustomers && (stock > 0 || backorders);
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
    const ordersFall = at * perCell + landings[0] < Math.floor((at * perCell) / width) * width;

    for (let line = 0; line < lines; line++) {
      for (let number = 0; number < phaseCount; number++, state++) {
        const phase = phases[number];
        const row = ROW_PARTS * state;
        rows[row + JUMP_AT] = count;
        const drawsSetup = line === SETTING_UP && layout.setup?.draws;
        if (phase.draw || drawsSetup) {
          rows[row + WORK_AT] = rows[row + FREE_AT] = count;
          for (const { by, rate, tag } of phase.draw ? shifts[phase.draw][0] : setups[0]) add(state + by, rate, tag);
          rows[row + FALLS_AT] = count;
          continue;
        }
        if (remembers && line === RUNNING) add(state - phaseCount, 1, UNTIMED);
        else if (remembers && line === RESTING && makes) add(state + (layout.setup ? 2 : 1) * phaseCount, 1, UNTIMED);

        rows[row + WORK_AT] = count;
        if (makes) {
          for (const { by, rate, tag, ends } of shifts.production[phase.production]) {
            add(state + by + (ends ? made : 0), rate, tag);
          }
        }

        rows[row + FREE_AT] = count;
        if (line >= SETTING_UP) {
          for (const { by, rate, tag, ends } of setups[line - SETTING_UP]) {
            add(state + by - (ends ? phaseCount : 0), rate, tag);
          }
        }
        if (line === RESTING && customers === 0 && stock === 0 && !backorders && number % orderStride > 0) {
          restarts.push(count);
          add(state - (number % orderStride), 0, UNTIMED);
        }
        const ordering = shifts.orders[phase.order];
        const serving = shifts.service[phase.service];
        const order = ordering[ordering.length - 1];
        const service = serving[serving.length - 1];
        if (!ordering[0].ends) add(state + ordering[0].by, ordering[0].rate, ordering[0].tag);
        if (serves && !serving[0].ends) add(state + serving[0].by, serving[0].rate, serving[0].tag);
        rows[row + FALLS_AT] = count;
        if (order.ends) {
          for (let landing = 0; landing < landingCount; landing++) {
            const by = order.by + landings[landing];
            if (by !== 0) add(state + by, order.rate * chances[landing], order.tag);
          }
        }
        if (!ordersFall) rows[row + FALLS_AT] = count;
        if (serves && service.ends) add(state + service.by + served, service.rate, service.tag);
      }
    }
  }
  rows[ROW_PARTS * layout.states] = count;
  return restarts;
}

function shiftsOf(name: ClockName, { steps, draws }: Clock, stride: number, speed: number): Shift[][] {
  return steps.map((list, phase) =>
    list.map(({ to, rate }, step) => ({
      by: ((to ?? 0) - phase) * stride,
      rate: draws && phase === 0 ? rate : rate * speed,
      tag: tagOf(name, phase, step),
      ends: to === undefined,
    })),
  );
}
