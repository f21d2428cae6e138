// What `compare` returns: the optimum beside the simple rules.
import type { Warning } from '../../vocabulary/errors.js';
import type { Criterion } from './scenario.js';

/** A simple rule's cost, and what the optimum saves over it. */
export interface Baseline {
  cost: number;
  /** This rule's cost minus the optimum's. */
  saving: number;
  /** The saving as a percentage of this rule's cost. */
  savingPercent: number;
  /** Only with `minFillRate`: this rule's fill rate. */
  fillRate?: number;
  /** Only with `minFillRate`. False where no rule of the kind reaches it: this one then comes nearest, and is no rival. */
  meetsTarget?: boolean;
}

export interface Comparison {
  criterion: Criterion;
  /** `lowerBound` is there where the best rule found is not proved optimal, and `steadyRate` where it is a constant rate. */
  optimal: { cost: number; lowerBound?: number; steadyRate?: number };
  /** Start at `min` in stock or less, run at `rate`, and stop at `max`. Null only past the limits. */
  minMax: (Baseline & { min: number; max: number; rate: number }) | null;
  /** Run at `rate` below `level` in stock, and at the lowest rate from there up. Null only past the limits. */
  baseStock: (Baseline & { level: number; rate: number }) | null;
  /** Null where no constant rate is stable; a warning then gives the reason. */
  constantRate: (Baseline & { rate: number }) | null;
  warnings: Warning[];
}
