// What a solver can be asked for.

import type { UnstableError } from '../../vocabulary/errors.js';
import type { Trail } from './paper/iteration/trail.js';
import type { Solution } from './result.js';

export interface OptimiseOptions {
  /** Refuse the scenario once it has taken this many estimated seconds. */
  maxWork?: number;
  /** The caller reads neither `values` nor `distribution`, which may then be left empty. */
  brief?: boolean;
  /** The series that the scenario continues. */
  trail?: Trail;
  /** The general solver tells it of each policy that it evaluates. */
  watch?: Watch;
}

/** Told a policy's cost, its values, and whether it is the first of a new descent. */
export type Watch = (cost: number, valueAt: (customers: number, stock: number) => number, isFirst: boolean) => void;

export interface PriceOptions {
  /** Refuse the policy once it has taken this many estimated seconds. */
  maxWork?: number;
  /** Leave out the metrics, which with a discount can need a far larger grid than the cost does. */
  costOnly?: boolean;
}

/** An optimum, and why it has no long-run metrics if it has none. */
export interface Optimum {
  solution: Solution;
  unstable?: UnstableError;
}
