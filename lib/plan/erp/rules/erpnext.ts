// ERPNext's reorder levels: the rows of an Item's `reorder_levels`. An import replaces all the rows of each item.
import { groupBy } from '../../../math/group-by.js';
import { inWholePacks, orderable } from '../../../supply/supply.js';
import { notesFrom } from '../../../vocabulary/errors.js';
import type { Rule } from '../../types.js';
import type { ReorderLevel } from '../exports/reorder-levels.js';
import { sift } from '../left-out.js';
import { changesInCsv, nestedCellsOf } from '../sheets.js';
import type { InWarehouse } from '../warehouses.js';
import { isTooLow, ordersNothing, type RuleSheet } from './rule.js';

export interface ErpnextRuleOptions {
  /** The levels that ERPNext has now, from `readReorderLevels`. Those that no rule replaces are written again. */
  keep?: readonly ReorderLevel[];
  workbook?: boolean;
}

export function erpnextRules(all: InWarehouse<Rule>[], { keep, workbook }: ErpnextRuleOptions): RuleSheet {
  const present = groupBy(keep ?? [], ({ label }) => label);
  const byItem = groupBy(all, ({ label }) => label);
  const isChanged = (label: string): boolean =>
    [label, ...[byItem, present].flatMap((rows) => rows.get(label)?.map(({ warehouse }) => warehouse) ?? [])].some(
      changesInCsv,
    );
  const { kept: rules, leftOut } = sift(
    all,
    (rule) => (isTooLow(rule) && 'level-too-low') || (!workbook && isChanged(rule.label) && 'needs-workbook'),
  );
  const items = [...groupBy(rules, ({ label }) => label)].map(([label, own]) => {
    const others = present.get(label) ?? [];
    const inWarehouse = ({ warehouse }: { warehouse?: string }): ReorderLevel | undefined =>
      others.find((level) => level.warehouse === warehouse);
    return [
      ...own.map((rule) => levelOf(rule, inWarehouse(rule))),
      ...others.filter((level) => !own.some(({ warehouse }) => warehouse === level.warehouse)),
    ];
  });
  const cells = nestedCellsOf<ReorderLevel>(
    items,
    { ID: ({ label }) => label },
    {
      'reorder_levels.warehouse_reorder_level': ({ level }) => level,
      'reorder_levels.warehouse_reorder_qty': ({ quantity }) => quantity,
      'reorder_levels.warehouse': ({ warehouse }) => warehouse || null,
      'reorder_levels.material_request_type': ({ type }) => type,
      ...(keep && { 'reorder_levels.warehouse_group': ({ group }) => group }),
    },
  );
  const warnings = notesFrom({
    'no-warehouse':
      rules.some(({ warehouse }) => !warehouse) &&
      'ERPNext needs a warehouse for each level. Fill in that column, or give --warehouse NAME.',
    'replaces-levels':
      !keep &&
      "ERPNext's import deletes an item's levels in every warehouse that this file does not name. If there are any, export the Items with their reorder levels, and give that file with --keep.",
  });
  return { cells, leftOut, warnings };
}

function levelOf(rule: InWarehouse<Rule>, present?: ReorderLevel): ReorderLevel {
  const { label, warehouse = '', supply } = rule;
  // What a store gets from another warehouse is planned as bought, with the transfer's lead time.
  const type = supply !== 'supplier' ? 'Manufacture' : present?.type === 'Transfer' ? 'Transfer' : 'Purchase';
  // It passes over a row whose level and quantity are both 0.
  const [level, quantity] = ordersNothing(rule) ? [0, 0] : [rule.min, orderQuantity(rule)];
  return { label, warehouse, level, quantity, type };
}

/** ERPNext orders a fixed quantity, and not up to a max. The rule's mean order has the undershoot of its min too. */
function orderQuantity({ min, max, meanOrder = 0, minOrder = 1, multiple = 1 }: Rule): number {
  // To order, the least will do: ERPNext raises it to the shortage.
  const mean = max > 0 ? inWholePacks(multiple, meanOrder) : 0;
  return orderable({ minOrder, multiple }, Math.max(mean, max - min));
}
