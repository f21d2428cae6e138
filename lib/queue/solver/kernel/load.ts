import { instancesOf } from '../../../math/kernel/wasm.js';
import { memoryLimit } from '../limits.js';
import { KERNEL_BASE64 } from './binary.generated.js';

/** What assembly/index.ts exports. Tables are byte offsets into `memory`. */
export interface Kernel {
  memory: WebAssembly.Memory;
  invert(block: number, exits: number, width: number): void;
  layOut(start: number): number;
  forgetFactors(): void;
  factor(anchor: number, discount: number, totalRate: number): number;
  solveValues(first: number, second: number): number;
  solveTotals(first: number, second: number): void;
  solveShares(shares: number, fromOrigin: boolean): void;
  setGrid(
    rows: number,
    columns: number,
    costs: number,
    values: number,
    itemCosts: number,
    choices: number,
    production: number,
  ): void;
  setModes(modes: number, count: number, slowestProducing: number): void;
  setMoves(arrivalRate: number, serviceRate: number, discount: number): void;
  fillStates(holding: number, waiting: number, stockoutWait: number, lostSale: number): void;
  applyPolicy(level: number): void;
  guessValues(
    draw: number,
    queue: number,
    slope: number,
    waiting: number,
    stockoutWait: number,
    space: number,
    out: number,
  ): void;
  sweep(
    constant: number,
    mostSweeps: number,
    patience: number,
    space: number,
    overshoot: number,
    throughput: number,
    anchor: number,
  ): void;
  improve(tie: number, constant: number, holdOrigin: boolean, near: number): number;
  foundTie(): boolean;
  rowsUnmoved(change: number, safety: number, rows: number, bands: number, byQueue: boolean, near: number): number;
  findResiduals(values: number, ownPolicy: boolean, roundings: number, out: number): boolean;
  normalise(shares: number, least: number): void;
  meanSize(table: number, shares: number): number;
  sumOccupancy(shares: number, out: number): void;
  sumFlows(shares: number, firstOver: number, out: number): void;
  setPlant(modes: number, count: number, slowestRunning: number, discount: number, setup: number, total: number): void;
  setStates(states: number, perCell: number, phases: number, ...tables: number[]): number;
  setLevels(
    levels: number,
    step: number,
    width: number,
    maxFall: number,
    origin: number,
    start: number,
    end: number,
  ): void;
  fillCell(
    position: number,
    height: number,
    rows: number,
    firstDeciding: number,
    endOfDeciding: number,
    leastMode: number,
    carrying: number,
    order: number,
    item: number,
  ): void;
  actInGroup(group: number, action: number): void;
  takeActions(actions: number): void;
  act(state: number, action: number): void;
  setExits(anchor: number, rate: number): boolean;
  eliminate(pairs: number): boolean;
  pairUp(pairs: number, costs: number, level: number): void;
  solvePairs(pairs: number, out: number): number;
  distribute(shares: number, discount: number, least: number): number;
  betterAction(state: number, values: number, constant: number, margin: number): number;
  findWanted(wanted: number, constant: number, tie: number): number;
  excessOf(state: number, action: number, constant: number): number;
  findExcess(group: number, action: number, constant: number, excess: number): void;
  sweepPlant(constant: number, tie: number, rounds: number, times: number): void;
  findPlantResiduals(ownPolicy: boolean, roundings: number, out: number): boolean;
  sumSlopes(shares: number, byTag: number, byMode: number): number;
  sumInflows(shares: number, labels: number, inflows: number): void;
}

/** WebAssembly memory never shrinks, so an instance with more than this is held only until the garbage collector runs. */
const MOST_KEPT_BYTES = 64 * 2 ** 20;
/** Memory costs nothing until it is touched, whereas a new instance undoes the compiler's work on all that calls it. */
const LEAST_KEPT_BYTES = 16 * 2 ** 20;

const instantiate = instancesOf<Kernel>(KERNEL_BASE64);
let kept: Kernel | undefined;
let large: WeakRef<Kernel> | undefined;
let loans = 0;

/** While this stays the same, nobody else has been given the kernel's memory. */
export function loansMade(): number {
  return loans;
}

/**
 * A kernel with at least this much memory. Small solves share one, which is replaced when it is too small. Large
 * ones share another, with room for the largest, so that no solve's memory waits for the collector beside the next
 * one's.
 */
export function loadKernel(bytes: number): Kernel {
  loans++;
  if (bytes > MOST_KEPT_BYTES) {
    const last = large?.deref();
    if (last && last.memory.buffer.byteLength >= bytes) return last;
    const kernel = instantiate(Math.max(bytes, memoryLimit('paper').bytes));
    large = new WeakRef(kernel);
    return kernel;
  }
  if (!kept || kept.memory.buffer.byteLength < bytes) {
    kept = instantiate(Math.min(Math.max(4 * bytes, LEAST_KEPT_BYTES), MOST_KEPT_BYTES));
  }
  return kept;
}

/** Hands out the kernel's memory, table after table. The kernel keeps nothing below the first. */
export class Arena {
  free = 64;
  readonly #buffer: ArrayBuffer;

  constructor(kernel: Kernel) {
    this.#buffer = kernel.memory.buffer;
  }

  take<Table>(
    Kind: { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer, at: number, length: number): Table },
    length: number,
  ): Table {
    const table = new Kind(this.#buffer, this.free, length);
    this.free += Math.ceil((length * Kind.BYTES_PER_ELEMENT) / 16) * 16;
    return table;
  }
}
