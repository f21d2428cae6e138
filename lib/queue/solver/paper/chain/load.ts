// The memory and the time that a chain of the paper's model takes, known before any of it is built.

import type { Grid } from '../../../model/plant/layout.js';
import type { Load } from '../../grid/work.js';
import { memoryLimit } from '../../limits.js';

/** A typical core: seconds per level for each width³ of the kernel's work, and per state for everything else in one evaluation. */
const SECONDS_PER_PRODUCT = 1.1e-10;
const SECONDS_PER_STATE = 5e-8;
/** Room for alignment. */
const SPARE_BYTES = 4096;

function shapeOf({ maxCustomers, maxStock }: Grid): { levels: number; width: number } {
  const width = Math.ceil((Math.min(maxCustomers, maxStock) + 1) / 4) * 4;
  return { levels: Math.max(maxCustomers, maxStock) + 1, width };
}

/** The kernel's memory for a grid: the band of a third of the states, the three colours' tables, and the chain's own. */
function bytesFor(grid: Grid, modes: number): number {
  const { levels, width } = shapeOf(grid);
  const rows = grid.maxCustomers + 1;
  const columns = grid.maxStock + 1;
  const band = ((rows * columns) / 3 + 5) * (2 * width + 7);
  const colours = 8.25 * (levels + 5) * (Math.min(rows, columns) + 2);
  return 8 * (band + colours + 8 * rows * columns + 6 * rows + 6 * columns + 8 * modes) + SPARE_BYTES;
}

export interface GridLoad extends Load {
  /** Whether `bytes` includes the sweeps' tables. A grid at the limit of memory does without. */
  sweeps: boolean;
}

export function loadOf(grid: Grid, modes = 2): GridLoad {
  const { levels, width } = shapeOf(grid);
  const seconds = levels * width * (width * width * SECONDS_PER_PRODUCT + SECONDS_PER_STATE);
  const needed = bytesFor(grid, modes);
  const withSweeps = needed + 28 * (grid.maxCustomers + 3) * (grid.maxStock + 4);
  const limit = memoryLimit('paper');
  const sweeps = withSweeps <= limit.bytes;
  const states = (grid.maxCustomers + 1) * (grid.maxStock + 1);
  const highStock = 'holdingCost is tiny or the lowest rate nears arrivalRate';
  return { grid, states, highStock, bytes: sweeps ? withSweeps : needed, limit, seconds, sweeps };
}
