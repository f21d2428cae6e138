// The quantities that a planner changes in the day's list.
import type { Action } from '../../lib/plan/today/types.js';
import { orderable } from '../../lib/supply/supply.js';
import { LARGEST_LOT } from '../../lib/vocabulary/item-keys.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { readNumber } from '../scenario/draft.js';

/** By the action's place in the list, since a line may run two lots of one item. */
export type Edits = Record<number, number>;

export interface EditedAction extends Action {
  place: number;
  advised: number;
}

export function withEdits(actions: Action[], edits: Edits): EditedAction[] {
  return actions.map((action, place) => {
    const { quantity: advised, unitCost } = action;
    const quantity = edits[place] ?? advised;
    return { ...action, place, advised, quantity, value: unitCost === null ? null : quantity * unitCost };
  });
}

/** What can be ordered of a typed quantity, and why that is not what was typed. 0 leaves the order out. */
export function readQuantity(
  typed: string,
  terms: Pick<Action, 'minOrder' | 'multiple'>,
): { quantity?: number; note?: string } {
  const wanted = readNumber(typed);
  if (typeof wanted !== 'number' || wanted < 0 || wanted > LARGEST_LOT)
    return { note: `Not changed: give a number from 0 to ${formatNumber(LARGEST_LOT, 12)}.` };
  const quantity = wanted === 0 ? 0 : orderable(terms, wanted);
  if (quantity === wanted) return { quantity };
  const reason =
    wanted < terms.minOrder
      ? `the least order is ${formatNumber(terms.minOrder, 12)}`
      : `it comes in ${terms.multiple === 1 ? 'whole items' : `multiples of ${formatNumber(terms.multiple, 12)}`}`;
  return { quantity, note: `Raised from ${formatNumber(wanted, 12)}: ${reason}.` };
}

export function runsOutFirst({ runsOut, due }: Action): boolean {
  return runsOut !== null && runsOut < due;
}
