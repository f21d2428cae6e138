// Odoo's reordering rules: stock.warehouse.orderpoint.
import { groupBy } from '../../../math/group-by.js';
import { notesFrom } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { plural } from '../../../wording/numbers.js';
import type { Rule } from '../../types.js';
import { sift, someOf } from '../left-out.js';
import { productName, stableRuleId } from '../odoo-names.js';
import { cellsOf, changesInCsv } from '../sheets.js';
import type { InWarehouse } from '../warehouses.js';
import { isTooLow, ordersNothing, type RuleSheet } from './rule.js';

export const MULTIPLE_FORMS = ['pack', 'number'] as const;

export interface OdooRuleOptions {
  /** How to write an order multiple: as a unit such as "Pack of 12" for Odoo 19, or as a number for earlier ones. */
  multiples?: (typeof MULTIPLE_FORMS)[number];
  workbook?: boolean;
}

/** By their external IDs, which hold in every language. */
const ROUTES = { buy: 'purchase_stock.route_warehouse0_buy', make: 'mrp.route_warehouse0_manufacture' };

export function odooRules(all: InWarehouse<Rule>[], { multiples, workbook }: OdooRuleOptions): RuleSheet {
  const { kept: rules, leftOut } = sift(
    all,
    (rule) => (isTooLow(rule) && 'level-too-low') || (!workbook && changesInCsv(rule.warehouse) && 'needs-workbook'),
  );
  // A row of the items table may hold for several locations, but its rule in Odoo is in one.
  const byId = groupBy(rules, ({ odooId }) => odooId);
  const sharing = rules.filter(({ odooId }) => odooId && byId.get(odooId)?.length !== 1);
  const isLocation = rules.every(({ warehouse }) => warehouse?.includes('/'));
  // Where all are alike, the products' own routes stand: a store may be supplied from another warehouse.
  const isMixed = new Set(rules.map(({ supply }) => supply === 'supplier')).size > 1;
  const inPacks = rules.filter((rule) => rule.multiple && !ordersNothing(rule));
  const packOf = ({ multiple }: Rule): string | null => (multiple ? `Pack of ${multiple}` : null);
  const cells = cellsOf(rules, {
    product_id: ({ label }) => productName(label, workbook),
    // Odoo orders when the forecast is below its minimum, and not at it.
    product_min_qty: (rule) => (ordersNothing(rule) ? 0 : rule.min + 1),
    // It knows no least order, and orders at least the distance between the levels.
    product_max_qty: (rule) => (ordersNothing(rule) ? 0 : Math.max(rule.max, rule.min + (rule.minOrder ?? 1))),
    // An automatic rule of 0 and 0 makes to order. To leave it out would keep last week's rule alive.
    trigger: (rule) => (ordersNothing(rule) ? 'manual' : 'auto'),
    active: () => 'True',
    id: ({ odooId, label, warehouse }) =>
      odooId && byId.get(odooId)?.length === 1 ? odooId : stableRuleId(label, warehouse),
    [isLocation ? 'location_id' : 'warehouse_id']: ({ warehouse }) => warehouse,
    ...(isMixed && { 'route_id/id': ({ supply }) => (supply === 'supplier' ? ROUTES.buy : ROUTES.make) }),
    ...(multiples === 'pack' && { replenishment_uom_id: packOf }),
    ...(multiples === 'number' && { qty_multiple: ({ multiple = 1 }) => multiple }),
  });
  const warnings = notesFrom({
    'shared-rule-id':
      sharing.length > 0 &&
      `one ID of an Odoo rule stands for several items, so they got new ones, and Odoo will refuse the one that has a rule: ${someOf(sharing)}. Give the items table a row for each location.`,
    'odoo-multiple':
      inPacks.length > 0 &&
      (multiples === 'pack'
        ? `Odoo must have these units before the import: ${[...new Set(inPacks.map(packOf))].map(quote).join(', ')}.`
        : !multiples &&
          `${plural(inPacks.length, 'item is', 'items are')} ordered in multiples: ${someOf(inPacks)}. Odoo will round to the Multiple that a rule has, or else to the vendor's unit. To set it, add --multiples pack for Odoo 19, or --multiples number for earlier ones.`),
  });
  return { cells, leftOut, warnings };
}
