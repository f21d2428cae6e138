// A small neural network: one hidden layer of rectified units beside a linear path. It is trained by Adam (Kingma and Ba,
// 2015) with weight decay, and its outputs start at their biases.
import { Random } from '../../math/random.js';

const HIDDEN = 16;
const MOMENTUM = { first: 0.9, second: 0.99 };

export class Network {
  readonly outputs: Float64Array;
  readonly #inputs: number;
  /** The inputs, a 1, and the hidden units. */
  readonly #values: Float64Array;
  /** The hidden units' rows, and then the outputs'. */
  readonly #weights: Float64Array;
  readonly #start: Float64Array;
  readonly #slopes: Float64Array;
  readonly #first: Float64Array;
  readonly #second: Float64Array;
  readonly #back = new Float64Array(HIDDEN);
  #updates = 0;

  constructor(inputs: number, biases: readonly number[], seed: number) {
    const random = new Random(seed);
    const hidden = HIDDEN * (inputs + 1);
    this.#inputs = inputs;
    this.outputs = new Float64Array(biases.length);
    this.#values = new Float64Array(inputs + 1 + HIDDEN);
    this.#weights = new Float64Array(hidden + biases.length * (HIDDEN + 1));
    for (let at = 0; at < hidden; at++) this.#weights[at] = random.normal() / Math.sqrt(inputs);
    for (const [at, bias] of biases.entries()) this.#weights[hidden + at * (HIDDEN + 1)] = bias;
    this.#start = this.#weights.map((weight, at) => (at < hidden ? 0 : weight));
    [this.#slopes, this.#first, this.#second] = [0, 1, 2].map(() => new Float64Array(this.#weights.length));
  }

  /** Sets `outputs`. */
  forward(features: Float32Array): Float64Array {
    const [inputs, values, weights, outputs] = [this.#inputs, this.#values, this.#weights, this.outputs];
    for (let at = 0; at < inputs; at++) values[at] = features[at];
    values[inputs] = 1;
    let next = 0;
    for (let unit = 0; unit < HIDDEN; unit++) {
      let sum = 0;
      for (let at = 0; at <= inputs; at++) sum += weights[next++] * values[at];
      values[inputs + 1 + unit] = Math.max(0, sum);
    }
    for (let output = 0; output < outputs.length; output++) {
      let sum = 0;
      for (let at = inputs; at < values.length; at++) sum += weights[next++] * values[at];
      outputs[output] = sum;
    }
    return outputs;
  }

  /** Adds up the loss's slopes, from those by each output of the last `forward`. */
  backward(byOutput: Float64Array): void {
    const [inputs, values, weights, slopes] = [this.#inputs, this.#values, this.#weights, this.#slopes];
    const back = this.#back.fill(0);
    let next = HIDDEN * (inputs + 1);
    for (let output = 0; output < byOutput.length; output++) {
      const slope = byOutput[output];
      slopes[next++] += slope;
      for (let unit = 0; unit < HIDDEN; unit++, next++) {
        slopes[next] += slope * values[inputs + 1 + unit];
        back[unit] += slope * weights[next];
      }
    }
    for (let unit = 0; unit < HIDDEN; unit++) {
      if (values[inputs + 1 + unit] === 0) continue;
      const [slope, row] = [back[unit], unit * (inputs + 1)];
      for (let at = 0; at <= inputs; at++) slopes[row + at] += slope * values[at];
    }
  }

  /** One step down the slopes that were added up. `decay` draws the weights to 0, and the biases to where they started. */
  update(pace: number, decay: number): void {
    const [weights, slopes, first, second, start] = [
      this.#weights,
      this.#slopes,
      this.#first,
      this.#second,
      this.#start,
    ];
    const updates = ++this.#updates;
    const stride = (pace * Math.sqrt(1 - MOMENTUM.second ** updates)) / (1 - MOMENTUM.first ** updates);
    for (let at = 0; at < weights.length; at++) {
      const slope = slopes[at] + decay * (weights[at] - start[at]);
      first[at] += (1 - MOMENTUM.first) * (slope - first[at]);
      second[at] += (1 - MOMENTUM.second) * (slope * slope - second[at]);
      weights[at] -= (stride * first[at]) / (Math.sqrt(second[at]) + 1e-6);
      slopes[at] = 0;
    }
  }
}
