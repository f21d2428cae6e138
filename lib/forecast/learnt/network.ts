// A small neural network: one hidden layer of rectified units, in the kernel. It is trained by Adam (Kingma and Ba, 2015)
// with weight decay, and its outputs start at their biases.
import { type Kernel, newKernel } from '../../math/kernel/load.js';
import { Random } from '../../math/random.js';

/** Of each layer. The first input and the first unit are always 1. */
export const WIDTH = 32;
const MOMENTUM = { first: 0.9, second: 0.99 };
/** In bytes. lib/math/kernel/assembly/network.ts has the layout. */
const TABLE = 4 * 2 * WIDTH * WIDTH;
const WEIGHTS = 4 * 5 * WIDTH;

let shared: Kernel | undefined;

/** There is one at a time: a new one takes over the memory of the last. */
export class Network {
  /** To be filled, but for the first. */
  readonly inputs: Float32Array;
  /** The exponential of each output, as of the last `forward`. */
  readonly outputs: Float32Array;
  /** To be filled with the loss's slope by each output, for `backward`. */
  readonly slopes: Float32Array;
  readonly #kernel: Kernel;
  #updates = 0;

  constructor(biases: readonly number[], seed: number) {
    shared ??= newKernel(WEIGHTS + 5 * TABLE);
    this.#kernel = shared;
    const cells = new Float32Array(shared.memory.buffer).fill(0);
    [this.inputs, this.outputs, this.slopes] = [0, 2, 3].map((at) => cells.subarray(at * WIDTH, (at + 1) * WIDTH));
    this.inputs[0] = 1;
    const random = new Random(seed);
    const [first, second] = [WEIGHTS / 4, WEIGHTS / 4 + WIDTH * WIDTH];
    for (let at = first; at < second; at++) cells[at] = random.normal() / Math.sqrt(WIDTH);
    cells.set(biases, second);
    cells.set(biases, second + TABLE);
  }

  forward(): void {
    this.#kernel.forward(0, WEIGHTS);
  }

  /** Adds up the loss's slopes by the weights. */
  backward(): void {
    this.#kernel.backward(0, WEIGHTS, WEIGHTS + TABLE);
  }

  /** One step down the slopes that were added up. `decay` draws the weights to 0, and the biases to where they started. */
  update(learningRate: number, decay: number): void {
    const updates = ++this.#updates;
    const stride = (learningRate * Math.sqrt(1 - MOMENTUM.second ** updates)) / (1 - MOMENTUM.first ** updates);
    this.#kernel.update(WEIGHTS, stride, decay, 1 - MOMENTUM.first, 1 - MOMENTUM.second);
  }
}
