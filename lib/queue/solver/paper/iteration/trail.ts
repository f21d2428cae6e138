import type { Grid } from '../../../model/plant/layout.js';
import type { Chain } from '../chain/chain.js';

/** A larger grid is always solved from scratch, so that going over a trail again never takes long. */
const MOST_STATES = 2500;
/** A step may be this many times as long as the one before. */
const LONGEST_STEP = 2;

interface Mark {
  position: number;
  states: number;
  columns: number;
  constant: number;
  values: Float64Array;
}

/**
 * The optimal values of the last two in a series of scenarios that differ in one number. Carried on in a straight line,
 * they are a far better start for the next than the closed form is. They only shorten the way to the optimum.
 */
export class Trail {
  #position = 0;
  #older = blankMark();
  #newer = blankMark();
  #isMarked = false;

  static suits({ maxCustomers, maxStock }: Grid): boolean {
    return (maxCustomers + 1) * (maxStock + 1) <= MOST_STATES;
  }

  /** Goes on to the scenario in which the number is `position`. One that left no mark breaks the trail. */
  moveTo(position: number): void {
    if (!this.#isMarked) this.clear();
    this.#isMarked = false;
    this.#position = position;
  }

  clear(): void {
    this.#older.states = this.#newer.states = 0;
  }

  /** Writes the values that the trail points to, and returns their c. Undefined where it says nothing of this grid. */
  predict({ values, columns }: Chain): number | undefined {
    const older = this.#older;
    const newer = this.#newer;
    const isAlike = (mark: Mark): boolean => mark.states === values.length && mark.columns === columns;
    const step = (this.#position - newer.position) / (newer.position - older.position);
    const constant = newer.constant + step * (newer.constant - older.constant);
    if (!(isAlike(older) && isAlike(newer) && step > 0 && step <= LONGEST_STEP && constant > 0)) return undefined;
    const from = older.values;
    const to = newer.values;
    for (let state = 0; state < values.length; state++) values[state] = to[state] + step * (to[state] - from[state]);
    return constant;
  }

  /** Keeps the values of a chain that is optimal. A line that hardly runs leaves no mark. */
  mark({ grid, values, columns, constant, choice }: Chain): void {
    if (!Trail.suits(grid) || choice[0] === 0) return;
    const mark = this.#older;
    this.#older = this.#newer;
    this.#newer = mark;
    mark.position = this.#position;
    mark.states = values.length;
    mark.columns = columns;
    mark.constant = constant;
    mark.values.set(values);
    this.#isMarked = true;
  }
}

function blankMark(): Mark {
  return { position: 0, states: 0, columns: 0, constant: 0, values: new Float64Array(MOST_STATES) };
}
