// A quick seeded stream of draws for simulation. Nothing that is stored depends on its values.
import { hash } from './hashing.js';
import { normalQuantile } from './normal.js';

/** From this mean on, a Poisson count is drawn from its Cornish-Fisher expansion. */
const LARGE_MEAN = 30;

export class Random {
  #counter = 0;
  readonly #key: number;

  constructor(seed: number) {
    this.#key = hash(seed, 1);
  }

  /** Strictly between 0 and 1. */
  unit(): number {
    return (hash(this.#key, this.#counter++) + 0.5) / 2 ** 32;
  }

  normal(): number {
    return normalQuantile(this.unit());
  }

  /** With a scale of 1 (Marsaglia and Tsang, 2000). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.unit() ** (1 / shape);
    const base = shape - 1 / 3;
    const width = 1 / Math.sqrt(9 * base);
    for (;;) {
      const deviate = this.normal();
      const root = 1 + width * deviate;
      if (root <= 0) continue;
      const cube = root * root * root;
      const square = deviate * deviate;
      const unit = this.unit();
      if (unit < 1 - 0.0331 * square * square) return base * cube;
      if (Math.log(unit) < square / 2 + base * (1 - cube + Math.log(cube))) return base * cube;
    }
  }

  poisson(mean: number): number {
    if (mean >= LARGE_MEAN) {
      const deviate = this.normal();
      return Math.max(0, Math.round(mean + Math.sqrt(mean) * deviate + (deviate * deviate - 1) / 6));
    }
    let count = 0;
    let chance = Math.exp(-mean);
    for (let left = this.unit() - chance; left > 0 && chance > 0; left -= chance) chance *= mean / ++count;
    return count;
  }

  /** Up or down to a whole number, so that the mean is kept. */
  round(value: number): number {
    return Math.floor(value + this.unit());
  }
}
