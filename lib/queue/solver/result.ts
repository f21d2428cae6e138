import type { CostBreakdown } from '../../vocabulary/cost-causes.js';
import type { Warning } from '../../vocabulary/errors.js';
import type { Metrics } from '../../vocabulary/metrics.js';
import type { Grid } from '../model/plant/layout.js';
import type { Policy, PolicyTables } from '../model/policy.js';
import type { Criterion, Scenario } from '../model/scenario.js';

export interface State {
  customers: number;
  stock: number;
}

export interface Bounds {
  lower: number;
  upper: number;
}

/**
 * ∂cost/∂key for every continuous key that the scenario uses, with the policy held fixed. A list of modes has the
 * keys `modes.0.rate`, `modes.0.runningCost` and so on, in the scenario's order, in place of `minRate` and `maxRate`.
 */
export type Gradient = Record<string, number>;

/** What one policy costs, and how it behaves, on one grid. Tables are flat, by `cellOf(shapeOf(scenario, grid), n, i)`. */
export interface Evaluation {
  /** The long-run cost per unit time g, or V(0, 0) when discounted. */
  cost: number;
  grid: Grid;
  /** V, or the bias with 0 at (0, 0): for a resting line, with every time fresh. */
  values: Float64Array;
  /** The stationary distribution; null, like `metrics`, when a discounted model has none. */
  distribution: Float64Array | null;
  metrics: Metrics | null;
  costBreakdown: CostBreakdown;
}

/** A certified optimum in the solver's own compact form, which sweeps and analyses use. */
export interface Solution extends Evaluation {
  scenario: Scenario;
  iterations: number;
  /** The rule's cost on `grid` provably lies between these. */
  bounds: Bounds;
  /** No rule costs less. Where the rule is proved optimal this is `bounds.lower`. */
  lowerBound: number;
  /** With `minFillRate`: the least price on a unit of demand that finds no stock at which the best rule meets the target. */
  shortagePrice?: number;
  /** The rows that are advice: all of them under a real `maxCustomers`, else those clear of the artificial edge. */
  policy: Policy;
  gradient: Gradient;
  /** How often the line leaves its lowest mode. It may be left out where that is too seldom to warn of. */
  startRate?: number;
  warnings: Warning[];
  /** Where a simple rule proved cheaper than what policy iteration found: the latter. */
  replaces?: Solution;
}

/** What `solve` returns. It is plain JSON. */
export interface Result
  extends Omit<Solution, 'scenario' | 'policy' | 'values' | 'distribution' | 'startRate' | 'replaces'> {
  criterion: Criterion;
  /** On the whole grid. Rows past the last threshold repeat the last row that is advice. */
  policy: PolicyTables;
  /** `values[n][i]`: V, or the bias with 0 at (0, 0). */
  values: number[][];
  /** With the option `trace`: the cost of each step's policy, and of each traced state's value. */
  trace?: TraceStep[];
}

export interface TraceStep {
  iteration: number;
  cost: number;
  /** Value iteration: the bounds on the optimal cost at this step. */
  bounds?: Bounds;
  /** The values of the traced states, in the order asked for. */
  values?: number[];
}
