// How far to believe what other years say: the slope, through 0, of each period's surprise on the departure that they
// foretold for it.

/** Two years must overlap by so many weeks for one to be tried on the other. */
export const LEAST_OVERLAP_WEEKS = 8;
/** However many orders a period has, it counts for no more than so many. */
const MOST_ORDERS = 128;
const STEEPEST = 1.2;

export class Trial {
  #xx = 0;
  #xy = 0;
  #yy = 0;
  /** The terms of `#xy` for peaks that were foretold and came, and their squares. */
  #peaks = 0;
  #squares = 0;
  #weight = 0;
  #count = 0;

  /** `departures` are shares of `expected`, and are 0 where no other year was seen. */
  add(departures: Float64Array, sold: Float64Array, expected: Float64Array): this {
    let [xx, xy, yy, peaks, squares, all, count] = [0, 0, 0, 0, 0, 0, 0];
    for (let at = 0; at < sold.length; at++) {
      const x = departures[at];
      if (x === 0 || !(expected[at] > 1e-9)) continue;
      const y = sold[at] / expected[at] - 1;
      const weight = expected[at] / (1 + expected[at] / MOST_ORDERS);
      xx += weight * x * x;
      xy += weight * x * y;
      yy += weight * y * y;
      const peak = x > 0 && y > 0 ? weight * x * y : 0;
      peaks += peak;
      squares += peak * peak;
      all += weight;
      count++;
    }
    this.#xx += xx;
    this.#xy += xy;
    this.#yy += yy;
    this.#peaks += peaks;
    this.#squares += squares;
    this.#weight += all;
    this.#count += count;
    return this;
  }

  /** In effect, how many periods bear the peaks out. Two large orders that fell a year apart by luck make 2. */
  get witnesses(): number {
    return this.#peaks ** 2 / this.#squares || 0;
  }

  /** The share of the surprises' squares that the departures foretold, as they stand. */
  get explained(): number {
    return (2 * this.#xy - this.#xx) / this.#yy || 0;
  }

  /** The variance of the surprises that the other years did not foretell. */
  get noise(): number {
    return this.#unexplained / this.#weight;
  }

  /**
   * The slope, which is 0 unless its square is `proof` times its variance, and is then shrunk (James and Stein, 1961).
   * The departures were averaged over `width` periods to each side, each of so many `weeks`.
   */
  trust(proof: number, width: number, weeks: number): number {
    if (this.#count < LEAST_OVERLAP_WEEKS / weeks || !(this.#xy > 0)) return 0;
    const slope = this.#xy / this.#xx;
    // Each pair of years is met from both sides, and neighbours share their errors.
    const doubt = ((2 + width) * this.#unexplained) / this.#count / this.#xx / slope ** 2;
    return doubt * proof < 1 ? Math.min(STEEPEST, slope * (1 - doubt)) : 0;
  }

  get #unexplained(): number {
    return Math.max(0, this.#yy - this.#xy ** 2 / this.#xx);
  }
}
