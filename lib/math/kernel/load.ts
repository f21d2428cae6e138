// The WebAssembly SIMD that plans use. The queueing solver has a kernel of its own.
import { KERNEL_BASE64 } from './binary.generated.js';

/** What assembly/index.ts exports. Lists are byte offsets into `memory`. */
export interface Kernel {
  memory: WebAssembly.Memory;
  convolve(weights: number, last: number, values: number, length: number, out: number): void;
  recur(weights: number, last: number, values: number, length: number, a: number, b: number, room: number): void;
  forward(values: number, weights: number): void;
  backward(values: number, weights: number, slopes: number): void;
  update(weights: number, stride: number, decay: number, firstGain: number, secondGain: number): void;
}

const PAGE_BYTES = 65_536;

export function compile(base64: string): WebAssembly.Module {
  return new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
}

/** Memory is never grown: that detaches a buffer, after which V8 checks every typed-array access in the process. */
export function instantiate<Exports>(module: WebAssembly.Module, bytes: number): Exports {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}

let compiled: WebAssembly.Module | undefined;

/** With memory of its own. */
export function newKernel(bytes: number): Kernel {
  compiled ??= compile(KERNEL_BASE64);
  return instantiate(compiled, bytes);
}
