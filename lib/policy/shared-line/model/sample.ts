// One long stretch of an item's demand: sample paths of the coming weeks, laid end to end. Every rule that is tried meets
// the same stretch (common random numbers).
import type { ItemForecast } from '../../../forecast/types.js';

/** The knots of a table. They lie closer together at its low end, since lumpy demand has a long tail. */
export const KNOTS = 96;

/** A function of the stock that is straight between its knots, and goes on at a given slope on either side. */
export class Table {
  readonly values = new Float64Array(KNOTS + 1);
  readonly low: number;
  readonly high: number;
  below = 0;
  above = 0;
  readonly #unit: number;
  #areas: Float64Array | undefined;

  constructor(low: number, high: number) {
    this.low = low;
    this.high = Math.max(high, low + 1);
    this.#unit = (this.high - low) / KNOTS ** 2;
  }

  knot(at: number): number {
    return this.low + at * at * this.#unit;
  }

  /** The last knot that is not above `level`, which lies within the table. */
  knotBefore(level: number): number {
    return Math.min(KNOTS - 1, Math.floor(Math.sqrt((level - this.low) / this.#unit)));
  }

  at(level: number): number {
    const { values } = this;
    if (level <= this.low) return values[0] + this.below * (level - this.low);
    if (level >= this.high) return values[KNOTS] + this.above * (level - this.high);
    const at = this.knotBefore(level);
    return values[at] + ((values[at + 1] - values[at]) * (level - this.knot(at))) / ((2 * at + 1) * this.#unit);
  }

  /** The integral from the first knot to `level`. */
  areaTo(level: number): number {
    const { values } = this;
    if (!this.#areas) {
      const areas = new Float64Array(KNOTS + 1);
      for (let at = 0; at < KNOTS; at++) {
        areas[at + 1] = areas[at] + ((values[at] + values[at + 1]) / 2) * (2 * at + 1) * this.#unit;
      }
      this.#areas = areas;
    }
    const at = level <= this.low ? 0 : level >= this.high ? KNOTS : this.knotBefore(level);
    return this.#areas[at] + ((values[at] + this.at(level)) / 2) * (level - this.knot(at));
  }
}

export class Sample {
  /** The demand before each step. */
  readonly sums: Float64Array;
  readonly steps: number;
  /** Of a step. */
  readonly mean: number;
  readonly #squares = new Map<number, number>();
  readonly #losses = new Map<number, Table>();

  constructor(forecast: ItemForecast, paths: number, pathSteps: number, seed: number) {
    const demand = forecast.paths(paths, pathSteps, seed);
    const sums = new Float64Array(demand.length + 1);
    for (let step = 0; step < demand.length; step++) sums[step + 1] = sums[step] + demand[step];
    // An item so slow that the stretch has no sale of it is given one.
    if (sums[demand.length] === 0) sums.fill(1, Math.ceil(demand.length / 2));
    this.sums = sums;
    this.steps = demand.length;
    this.mean = sums[demand.length] / demand.length;
  }

  /** The mean of the square of the demand in `span` steps. */
  meanSquare(span: number): number {
    const { sums, steps } = this;
    let squares = this.#squares.get(span) ?? 0;
    if (squares === 0) for (let step = 0; step < steps; step++) squares += totalFrom(sums, step, span) ** 2;
    this.#squares.set(span, squares);
    return squares / steps;
  }

  /** The loss function E(D − y)⁺ of the demand D in a whole number of steps. */
  loss(span: number): Table {
    const known = this.#losses.get(span);
    if (known) return known;
    const { sums, steps } = this;
    let [least, most] = [Number.POSITIVE_INFINITY, 0];
    for (let step = 0; step < steps; step++) {
      const total = totalFrom(sums, step, span);
      if (total < least) least = total;
      if (total > most) most = total;
    }
    const table = new Table(least, most);
    const [counts, totals] = [new Float64Array(KNOTS), new Float64Array(KNOTS)];
    for (let step = 0; step < steps; step++) {
      const total = totalFrom(sums, step, span);
      if (total === least) continue;
      const at = table.knotBefore(total);
      counts[at]++;
      totals[at] += total;
    }
    for (let at = KNOTS - 1, count = 0, total = 0; at >= 0; at--) {
      count += counts[at];
      total += totals[at];
      table.values[at] = Math.max(0, total - count * table.knot(at)) / steps;
    }
    table.below = -1;
    this.#losses.set(span, table);
    return table;
  }
}

/** The stretch is a ring, so that every step counts as often in spans of any length. */
function totalFrom(sums: Float64Array, step: number, span: number): number {
  const [steps, end] = [sums.length - 1, step + span];
  return (end <= steps ? sums[end] : Math.floor(end / steps) * sums[steps] + sums[end % steps]) - sums[step];
}
