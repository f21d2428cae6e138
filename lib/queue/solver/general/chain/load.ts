// The memory and the time that a plant's chain takes, known before any of it is built.

import type { Problem } from '../../../../vocabulary/errors.js';
import type { Layout } from '../../../model/plant/layout.js';
import { MOVE_BYTES, ROW_PARTS } from '../../../model/plant/moves.js';
import type { Load } from '../../grid/work.js';
import { MODE_PARTS } from '../../iteration/modes.js';
import { memoryLimit } from '../../limits.js';

/** A typical core, for one evaluation and the step of policy iteration that follows it. */
const SECONDS_PER_PRODUCT = 2e-10;
const SECONDS_PER_MOVE = 1e-8;
const SECONDS_PER_STATE = 1e-7;
/** The chain's tables and the kernel's records. */
const BYTES_PER_STATE = 170;
const SPARE_BYTES = 16_384;

export function plantLoad(layout: Layout): Load {
  const { grid, states, levels, maxFall, entries, width, cells } = layout;
  const moves = cells * layout.movesOfCell;
  const block = entries + 2;
  // A level's dense states are its entries, and one cell's loops of orders that are lost.
  const loops = Math.min(width, entries + states / layout.orders.steps.length / cells);
  const falls = maxFall > 1 ? (moves + 4 * levels * maxFall) * entries * block : 0;
  const products = states * layout.cut.fullShare * entries * block + falls + loops ** 3;
  return {
    grid,
    states,
    bytes:
      tableBytes(layout) + 8 * (states * 2 * (block + 2) + 2 * width * loops + 2 * maxFall * entries * (block + 2)),
    limit: memoryLimit('plant'),
    seconds:
      products * SECONDS_PER_PRODUCT + (moves + levels * maxFall) * SECONDS_PER_MOVE + states * SECONDS_PER_STATE,
    highStock: 'holdingCost is tiny beside the other costs, orders are large, or a rate nears demand',
    phases: phaseProblem(layout),
  };
}

/** Memory that is enough under any policy. Most of it is never touched, and so never taken from the system. */
export function mostBytes(layout: Layout, modes: number): number {
  const { levels, states, width, entries, maxFall } = layout;
  const climbs = maxFall > 1 ? 2 * maxFall * entries * (entries + 4) : 0;
  return (
    tableBytes(layout) +
    8 * ((states + 4 * levels + 2 * width + 8) * (2 * width + 8) + climbs + (MODE_PARTS + 1) * modes)
  );
}

function tableBytes({ states, movesOfCell, kindsOfCell, lines, phases, levels, maxFall, width }: Layout): number {
  const rowBytes = kindsOfCell * (movesOfCell * MOVE_BYTES + lines * phases * 4 * ROW_PARTS);
  return states * BYTES_PER_STATE + rowBytes + 64 * levels + 16 * (maxFall + 6) * (width + 8) + SPARE_BYTES;
}

function phaseProblem({ orders, service, production, setup, lines, phases }: Layout): Problem | undefined {
  const clocks = { arrivalCv: orders, serviceCv: service, productionCv: production, setupCv: setup };
  const counts = Object.entries(clocks).map(([key, clock]) => ({ key, count: clock?.steps.length ?? 1 }));
  const uneven = counts.filter(({ count }) => count > 1).sort((a, b) => b.count - a.count);
  if (uneven.length === 0) return undefined;
  const keys = uneven.map(({ key }) => key).join(', ');
  const states = lines * phases;
  const fix = 'a value nearer 1 needs fewer, and exactly 1 needs none.';
  return { key: uneven[0].key, message: `The phases of ${keys} make ${states} states of each of its cells: ${fix}` };
}
