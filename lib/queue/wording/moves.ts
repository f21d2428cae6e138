// A schedule's changes in a planner's words.

import { formatNumber, plural } from '../../wording/numbers.js';
import type { Difference } from '../model/policy/comparison.js';
import { netLevel } from '../model/policy/levels.js';

interface Rule {
  thresholds: number[];
  startBelow?: number;
  steadyRate?: number;
  shipFromStock?: true;
}

/** The first change in a rule: "start at 14 (was 12), stock up to 38". */
export function describeMove(move: { firstDifference?: Difference; before?: Rule; after?: Rule }): string {
  const { firstDifference, before: old, after: now } = move;
  if (!firstDifference) return '';
  if (old && now && (old.steadyRate || now.steadyRate)) return `${describeRule(now)} (was: ${describeRule(old)})`;
  const { customers, stock, before, after, start } = firstDifference;
  const waiting = now?.shipFromStock
    ? ''
    : `with ${customers === 0 ? 'no orders' : plural(customers, 'order')} waiting, `;
  if (before === after) {
    const place =
      now?.shipFromStock && customers > 0 ? `with ${plural(customers, 'item')} owed` : `at ${stock} in stock`;
    return `${waiting}${start ? 'another choice whether to start' : 'another rate'} ${place}`;
  }
  const was = (level: number, earlier: number): string => `${level}${level === earlier ? '' : ` (was ${earlier})`}`;
  if (old && now?.startBelow !== undefined && (customers === 0 || now.shipFromStock)) {
    const starts = was(now.startBelow - 1, (old.startBelow ?? stopLevel(old)) - 1);
    return `${waiting}start at ${starts}, stock up to ${was(stopLevel(now), stopLevel(old))}`;
  }
  return waiting + (start ? `start at ${was(after - 1, before - 1)}` : `stock up to ${was(after, before)}`);
}

export function describeRule(rule: Rule): string {
  if (rule.steadyRate) return `run steadily at rate ${formatNumber(rule.steadyRate)}`;
  const start = rule.startBelow === undefined ? '' : `start at ${rule.startBelow - 1}, `;
  return `${rule.shipFromStock ? '' : 'with no orders waiting, '}${start}stock up to ${stopLevel(rule)}`;
}

function stopLevel({ thresholds, shipFromStock }: Rule): number {
  return shipFromStock ? netLevel(thresholds) : thresholds[0];
}
