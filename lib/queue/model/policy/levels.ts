import { cellOf, type Policy, rowLength, startBelowOf, thresholdsOf } from '../policy.js';

/** The two levels by which a planner knows a policy, with no order waiting. Where items can be owed they are net of them. */
export interface Levels {
  /** The stock at which a running line drops to its lowest rate. */
  baseStock: number;
  /** A resting line starts below this stock: -2 means "once 3 are owed". Without set-ups it is `baseStock`. */
  startBelow: number;
}

export function levelsOf(policy: Policy): Levels {
  if (policy.owing) return { baseStock: netLevel(thresholdsOf(policy)), startBelow: netLevel(startBelowOf(policy)) };
  const { modes, columns, choice, starts } = policy;
  const firstRow = { modes, rows: 1, columns, choice, starts };
  return { baseStock: thresholdsOf(firstRow)[0], startBelow: startBelowOf(firstRow)[0] };
}

/**
 * `thresholds` or `startBelow` of a plant that ships from stock, as one level of net stock. A row from n = 1 on has one
 * cell, so its entry is 1 where the line runs with n items owed, and else 0.
 */
export function netLevel(byItemsOwed: readonly number[]): number {
  if (byItemsOwed[0] > 0) return byItemsOwed[0];
  const owed = byItemsOwed.findIndex((level) => level > 0);
  return 1 - (owed < 0 ? byItemsOwed.length : owed);
}

/** The stock from which every row keeps to one action, and for what is owed, the queue from which the rows do. */
export function settledAt(policy: Policy): { customers: number; stock: number } {
  const { rows, choice, starts } = policy;
  const isAlike = (cell: number, other: number): boolean =>
    choice[cell] === choice[other] && starts?.[cell] === starts?.[other];
  let stock = 0;
  for (let customers = 0; customers < rows; customers++) {
    const first = cellOf(policy, customers, 0);
    let from = rowLength(policy, customers) - 1;
    for (const last = first + from; from > stock && isAlike(first + from - 1, last); ) from--;
    stock = Math.max(stock, from);
  }
  let customers = rows - 1;
  while (customers > 0 && isAlike(cellOf(policy, customers - 1, 0), cellOf(policy, rows, 0))) customers--;
  return { customers, stock };
}
