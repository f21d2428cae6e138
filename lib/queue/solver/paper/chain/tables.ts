// Where the tables of a chain lie in the kernel's memory.

import type { GridLoad } from '../../grid/work.js';
import { MODE_PARTS } from '../../iteration/modes.js';
import { type Kernel, loadKernel, loansMade } from '../../kernel/load.js';

/** The kernel keeps nothing below this address. */
const FIRST_BYTE = 64;
/** A larger chain takes so long that laying it out afresh is not noticed. */
const MOST_REUSED_BYTES = 2 ** 23;

export interface Tables {
  kernel: Kernel;
  stateCosts: Float64Array;
  values: Float64Array;
  shares: Float64Array;
  scratch: Float64Array;
  spare: Float64Array;
  itemCosts: Float64Array;
  results: Float64Array;
  choice: Uint16Array;
  previous: Uint16Array;
  bands: Uint32Array;
  modeTable: Float64Array;
  /** The address of the memory that is left. */
  free: number;
}

/** Small policies are cut from a shared slab, since a buffer of its own takes longer to make than a policy to copy. */
const SLAB_CELLS = 16_384;

let slab = new Uint16Array(0);
let slabUsed = 0;
let last: { tables: Tables; loans: number } | undefined;

/**
 * A chain that follows one of the same size takes over its tables, and with `keepFactors` its factors too. The kernel
 * factors again every row that a change of rates reaches, so the answer is the same to the last bit either way.
 */
export function tablesFor({ grid, states, bytes }: GridLoad, modes: number, keepFactors: boolean): Tables {
  const rows = grid.maxCustomers + 1;
  const columns = grid.maxStock + 1;
  if (last?.loans === loansMade()) {
    const { values, itemCosts, modeTable } = last.tables;
    const isSame = values.length === states && itemCosts.length === columns && modeTable.length === MODE_PARTS * modes;
    if (isSame && !keepFactors) last.tables.kernel.forgetFactors();
    if (isSame) return last.tables;
  }
  const tables = layOut(loadKernel(bytes), rows, columns, modes);
  last = bytes <= MOST_REUSED_BYTES ? { tables, loans: loansMade() } : undefined;
  return tables;
}

/** A copy of the first cells of a policy, which outlasts the chain. */
export function copyOfChoices(choice: Uint16Array, cells: number): Uint16Array {
  if (cells > SLAB_CELLS / 8) return choice.slice(0, cells);
  if (slabUsed + cells > slab.length) [slab, slabUsed] = [new Uint16Array(SLAB_CELLS), 0];
  const copy = slab.subarray(slabUsed, slabUsed + cells);
  slabUsed += cells;
  copy.set(choice.subarray(0, cells));
  return copy;
}

function layOut(kernel: Kernel, rows: number, columns: number, modes: number): Tables {
  const { buffer } = kernel.memory;
  const states = rows * columns;
  let free = FIRST_BYTE;
  const take = (bytes: number): number => {
    const start = free;
    free += Math.ceil(bytes / 16) * 16;
    return start;
  };
  const numbers = (count: number): Float64Array => new Float64Array(buffer, take(8 * count), count);
  const tables: Tables = {
    kernel,
    stateCosts: numbers(states),
    values: numbers(states),
    shares: numbers(states),
    scratch: numbers(states),
    spare: numbers(states),
    itemCosts: numbers(columns),
    results: numbers(8 + MODE_PARTS * modes),
    choice: new Uint16Array(buffer, take(2 * states), states),
    previous: new Uint16Array(buffer, take(2 * states), states),
    bands: new Uint32Array(buffer, take(4 * rows), rows),
    modeTable: numbers(MODE_PARTS * modes),
    free: 0,
  };
  const [costs, values, items, choices] = [tables.stateCosts, tables.values, tables.itemCosts, tables.choice];
  kernel.setGrid(
    rows,
    columns,
    costs.byteOffset,
    values.byteOffset,
    items.byteOffset,
    choices.byteOffset,
    take(8 * states),
  );
  tables.free = kernel.layOut(free);
  return tables;
}
