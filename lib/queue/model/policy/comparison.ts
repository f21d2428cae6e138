import { type Policy, rateAt, rowLength, startBelowOf, startsAt, steadyRateOf, thresholdsOf } from '../policy.js';
import { netLevel } from './levels.js';

/** The first state in which two policies act differently. */
export interface Difference {
  /** Orders waiting or, with `shipFromStock`, items owed. */
  customers: number;
  stock: number;
  /** The two thresholds with that many waiting; with `start`, the two start levels. Net stock with `shipFromStock`. */
  before: number;
  after: number;
  /** They differ in whether a resting line starts, and not in the rate of a running one. */
  start?: true;
}

/** Whether two policies have the same cells. Their modes may have other rates. */
export function isSamePolicy(a: Policy, b: Policy): boolean {
  if (a.rows !== b.rows || a.columns !== b.columns || a.owing !== b.owing || !a.starts !== !b.starts) return false;
  if (steadyRateOf(a) !== steadyRateOf(b)) return false;
  return a.choice.every((mode, cell) => mode === b.choice[cell] && a.starts?.[cell] === b.starts?.[cell]);
}

/**
 * Where two policies for one scenario first differ: see `carriedTo`. By default only queue lengths for which both give
 * advice count, since a solver that chose a longer grid has not moved the policy.
 */
export function firstDifference(old: Policy, now: Policy, rows = Math.min(old.rows, now.rows)): Difference | undefined {
  for (let customers = 0; customers < rows; customers++) {
    const length = Math.max(rowLength(old, customers), rowLength(now, customers));
    for (let stock = 0; stock < length; stock++) {
      const isSameRate = rateAt(old, customers, stock) === rateAt(now, customers, stock);
      if (isSameRate && startsAt(old, customers, stock) === startsAt(now, customers, stock)) continue;
      const [before, after] = [old, now].map((policy) => {
        const levels = isSameRate ? startBelowOf(policy) : thresholdsOf(policy);
        return policy.owing ? netLevel(levels) : levels[customers];
      });
      return { customers, stock, before, after, ...(isSameRate && { start: true }) };
    }
  }
  return undefined;
}
