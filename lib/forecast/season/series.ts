// A quantity by period, and its sums over neighbouring periods and over other years.
import type { Timeline } from '../past/panel.js';

/** Each further year between two periods leaves this share of what one says about the other. */
const YEARLY_DECAY = 0.7;

export class Series {
  readonly values: Float64Array;
  readonly #periodsInYear: number;
  /** The running sum of the running sum, from which a triangular window takes three terms. */
  readonly #twice: Float64Array;
  readonly #margin: number;
  readonly #near: Float64Array;

  /** No window reaches further than `widest` periods to each side. */
  constructor({ periods, periodsInYear }: Timeline, widest: number) {
    this.values = new Float64Array(periods);
    this.#periodsInYear = periodsInYear;
    this.#margin = widest + 1;
    this.#twice = new Float64Array(periods + 2 * this.#margin);
    this.#near = new Float64Array(periods);
  }

  /** To be called once the values have changed. */
  settle(): void {
    const [values, twice, margin] = [this.values, this.#twice, this.#margin];
    for (let at = 0, once = 0, sum = 0; margin + at < twice.length; at++) {
      twice[margin + at] = sum;
      if (at < values.length) once += values[at];
      sum += once;
    }
  }

  /** Each period in full, and so many on each side less and less. The result holds until the next call. */
  near(width: number): Float64Array {
    if (width === 0) return this.values;
    const [twice, near, margin] = [this.#twice, this.#near, this.#margin];
    const [radius, share] = [width + 1, 1 / (width + 1)];
    for (let at = 0, middle = margin; at < near.length; at++, middle++) {
      near[at] = share * (twice[middle + radius] - 2 * twice[middle] + twice[middle - radius]);
    }
    return near;
  }

  /** The same window at the same time of other years, for each period of `sums`, which may reach past the log. */
  otherYears(width: number, sums: Float64Array): Float64Array {
    const near = this.near(width);
    sums.fill(0);
    for (let years = 1, share = 1; ; years++, share *= YEARLY_DECAY) {
      const lag = Math.round(years * this.#periodsInYear);
      if (lag >= sums.length) return sums;
      for (let at = lag; at < sums.length; at++) sums[at] += share * near[at - lag];
      for (let at = lag; at < near.length; at++) sums[at - lag] += share * near[at];
    }
  }
}
