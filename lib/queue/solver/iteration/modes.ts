// Which mode is best at a given marginal cost.
import { MAX_MODES, type Mode } from '../../model/scenario.js';

/** The numbers in the kernel's record of a mode. */
export const MODE_PARTS = 4;

/** The part of r + Qu that depends on the mode. `marginal` is what making one more item costs, all told. */
export function modeCost({ rate, runningCost }: Mode, marginal: number): number {
  return rate * marginal + runningCost;
}

/** For each mode: its rate, its running cost, and the least and the greatest marginal cost at which no other beats it. */
export function writeModes(table: Float64Array, modes: Mode[]): void {
  for (let fast = 0; fast < modes.length; fast++) {
    const { rate, runningCost } = modes[fast];
    const record = MODE_PARTS * fast;
    table[record] = rate;
    table[record + 1] = runningCost;
    table[record + 2] = Number.NEGATIVE_INFINITY;
    table[record + 3] = Number.POSITIVE_INFINITY;
    // A policy that is only priced may have thousands of rates, and is never improved.
    for (let slow = 0; slow < fast && modes.length <= MAX_MODES; slow++) {
      const extraRate = rate - modes[slow].rate;
      const crossing = extraRate > 0 ? (modes[slow].runningCost - runningCost) / extraRate : Number.NEGATIVE_INFINITY;
      table[MODE_PARTS * slow + 2] = Math.max(table[MODE_PARTS * slow + 2], crossing);
      table[record + 3] = Math.min(table[record + 3], crossing);
    }
  }
}
