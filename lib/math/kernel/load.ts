// The WebAssembly SIMD that plans use. The queueing solver has a kernel of its own.
import { KERNEL_BASE64 } from './binary.generated.js';
import { instancesOf } from './wasm.js';

/** What assembly/index.ts exports. Lists are byte offsets into `memory`. */
export interface Kernel {
  memory: WebAssembly.Memory;
  convolve(weights: number, last: number, values: number, length: number, out: number): void;
  recur(weights: number, last: number, values: number, length: number, a: number, b: number, room: number): void;
  forward(values: number, weights: number): void;
  backward(values: number, weights: number, slopes: number): void;
  update(weights: number, stride: number, decay: number, firstGain: number, secondGain: number): void;
}

export const newKernel = instancesOf<Kernel>(KERNEL_BASE64);
