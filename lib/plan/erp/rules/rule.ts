import type { Warning } from '../../../vocabulary/errors.js';
import type { Cell } from '../../../vocabulary/keys/cells.js';
import type { PlanItem, Rule } from '../../types.js';
import type { LeftOut } from '../left-out.js';

/** A file of rules, before it is bytes. */
export interface RuleSheet {
  cells: Cell[][];
  leftOut: LeftOut[];
  warnings: Warning[];
}

/** The rules of a plan's items. A failed item has none. */
export function rulesOf({ items }: { items: readonly PlanItem[] }): Rule[] {
  return items.flatMap((item): Rule[] => {
    const { label, location, description, min, max, cost, fillRate, meanStock, notes } = item;
    if (min === null || max === null) return [];
    const { supply, supplier, backorders, minOrder, multiple, meanOrder, odooId } = item;
    const said = notes.map(({ message }) => message).join(' ');
    const terms = Object.entries({ supply, supplier, backorders, meanOrder, odooId }).filter(([, value]) => value);
    const lots = Object.entries({ minOrder, multiple }).filter(([, value]) => value && value !== 1);
    return [
      {
        label,
        ...(location && { location }),
        min,
        max,
        ...(description && { description }),
        cost,
        fillRate,
        meanStock,
        ...(said && { notes: said }),
        ...Object.fromEntries([...terms, ...lots]),
      },
    ];
  });
}

/** The levels are those of making to order, but no demand waits, so nothing is ever ordered. */
export function ordersNothing({ max, backorders }: Rule): boolean {
  return max <= 0 && !backorders;
}

/** An ERP orders by the time that one item is owed. */
export function isTooLow(rule: Rule): boolean {
  return rule.min < -1 && !ordersNothing(rule);
}
