import { KERNEL_BASE64 } from './binary.generated.js';

/** What assembly/index.ts exports. Tables are byte offsets into `memory`. */
export interface Kernel {
  memory: WebAssembly.Memory;
  invert(block: number, exits: number, width: number): void;
  layOut(start: number, levels: number, phases: number, levelStride: number, phaseStride: number): number;
  setRates(up: number, along: number, down: number, discount: number, totalRate: number): void;
  factor(anchorLevel: number, anchorPhase: number): number;
  solveValues(costs: number, values: number): number;
  solveTotals(costs: number, totals: number): void;
  relax(
    values: number,
    costs: number,
    rows: number,
    columns: number,
    itemCosts: number,
    modes: number,
    modeCount: number,
    arrivalRate: number,
    serviceRate: number,
    discount: number,
    constant: number,
    sweeps: number,
    space: number,
  ): void;
  solveShares(shares: number, fromOrigin: boolean): void;
  attach(
    levels: number,
    width: number,
    reach: number,
    spans: number,
    targets: number,
    rates: number,
    start: number,
    end: number,
  ): void;
  eliminate(anchor: number, discount: number, firstLevel: number): number;
  sumUntilExit(pairs: number): void;
  timeUntilExit(pairs: number): void;
  smooth(values: number, costs: number, constant: number, discount: number, times: number): void;
  smoothState(state: number, values: number, costs: number, constant: number, discount: number): void;
}

const PAGE_BYTES = 65_536;
/** WebAssembly memory never shrinks, so an instance with more than this is left to the garbage collector. */
const MOST_KEPT_BYTES = 64 * 2 ** 20;

let compiled: WebAssembly.Module | undefined;
let kept: Kernel | undefined;

/**
 * A kernel with at least this much memory. Small solves share one, which is replaced when it is too small. Memory is
 * never grown: that detaches a buffer, after which V8 checks every typed-array access in the process.
 */
export function loadKernel(bytes: number): Kernel {
  if (bytes > MOST_KEPT_BYTES) return instantiate(bytes);
  if (!kept || kept.memory.buffer.byteLength < bytes) kept = instantiate(Math.min(4 * bytes, MOST_KEPT_BYTES));
  return kept;
}

function instantiate(bytes: number): Kernel {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernel;
}
