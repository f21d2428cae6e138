// Where the tables of a chain lie in the kernel's memory.

import { MODE_PARTS } from '../../iteration/modes.js';
import { Arena, type Kernel, loadKernel, loansMade } from '../../kernel/load.js';
import type { GridLoad } from './load.js';

/** A larger chain takes so long that laying it out afresh is not noticed. */
const MOST_REUSED_BYTES = 2 ** 23;

export interface Tables
  extends Record<
    'stateCosts' | 'values' | 'shares' | 'scratch' | 'spare' | 'itemCosts' | 'results' | 'modeTable',
    Float64Array
  > {
  kernel: Kernel;
  choice: Uint16Array;
  previous: Uint16Array;
  bands: Uint32Array;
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
  const arena = new Arena(kernel);
  const states = rows * columns;
  const numbers = (count: number): Float64Array => arena.take(Float64Array, count);
  const tables = {
    kernel,
    stateCosts: numbers(states),
    values: numbers(states),
    shares: numbers(states),
    scratch: numbers(states),
    spare: numbers(states),
    itemCosts: numbers(columns),
    results: numbers(8 + MODE_PARTS * modes),
    choice: arena.take(Uint16Array, states),
    previous: arena.take(Uint16Array, states),
    bands: arena.take(Uint32Array, rows),
    modeTable: numbers(MODE_PARTS * modes),
    free: 0,
  };
  const [costs, values, items, choices] = [tables.stateCosts, tables.values, tables.itemCosts, tables.choice].map(
    (table) => table.byteOffset,
  );
  kernel.setGrid(rows, columns, costs, values, items, choices, numbers(states).byteOffset);
  tables.free = kernel.layOut(arena.free);
  return tables;
}
