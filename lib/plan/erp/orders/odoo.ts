// Odoo's draft orders: purchase.order and mrp.production. They have no ID: under one, a second import would add its
// lines to the first's orders unseen, where without one it makes drafts that are plain to see and to delete.
import { groupBy } from '../../../math/group-by.js';
import { InputError, notesFrom } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { sift } from '../left-out.js';
import { productName } from '../odoo-names.js';
import { type Columns, cellsOf, changesInCsv, nestedCellsOf } from '../sheets.js';
import type { InWarehouse } from '../warehouses.js';
import type { Order, OrderSheets, UnitOptions } from './order.js';

export interface OdooOrderOptions extends UnitOptions {
  /** For the bought items that have none. */
  supplier?: string;
  workbook?: boolean;
}

/** Where the first warehouse keeps its stock, and where an order goes that names no other. */
const FIRST_WAREHOUSE = 'WH/Stock';

export function odooOrders(
  all: InWarehouse<Order>[],
  date: string,
  { supplier, unit, workbook }: OdooOrderOptions,
): OrderSheets {
  const supplierOf = (order: Order): string | undefined =>
    (order.action === 'buy' && (order.supplier || supplier)) || undefined;
  const { kept, leftOut } = sift(
    all,
    (order) =>
      (order.action === 'buy' && !supplierOf(order) && 'no-supplier') ||
      (!workbook && [supplierOf(order), order.warehouse].some(changesInCsv) && 'needs-workbook'),
  );
  const [bought, made] = ['buy', 'make'].map((kind) => kept.filter(({ action }) => action === kind));
  const isFirst = kept.every(({ warehouse }) => warehouse === FIRST_WAREHOUSE);
  const operation = (name: string) => (order: InWarehouse<Order>) =>
    order.warehouse === undefined || isFirst ? undefined : `${warehouseName(order)}: ${name}`;
  const product = ({ label }: Order): string => productName(label, workbook);
  const origin = (): string => `stockrate ${date}`;
  // With no unit, Odoo takes a quantity to be in the vendor's packs, or in those of the bill of materials.
  const unitIn = (field: string): Columns<Order> =>
    unit || kept.some((order) => order.unit)
      ? { [field]: (order) => order.unit ?? unit ?? 'Units' }
      : { [`${field}/id`]: () => 'uom.product_uom_unit' };
  // An empty price would be 0, so it is given for all lines or for none.
  const isPriced = bought.every(({ unitCost }) => unitCost);
  const purchases = nestedCellsOf(
    [...groupBy(bought, (order) => JSON.stringify([supplierOf(order), order.warehouse])).values()],
    { partner_id: supplierOf, origin, ...(bought.length > 0 && { picking_type_id: operation('Receipts') }) },
    {
      'order_line/product_id': product,
      'order_line/product_qty': ({ quantity }) => quantity,
      'order_line/date_planned': ({ due }) => atNoon(due ?? date),
      ...unitIn('order_line/product_uom_id'),
      ...(isPriced && { 'order_line/price_unit': ({ unitCost }) => unitCost }),
    },
  );
  const runs = cellsOf(made, {
    product_id: product,
    product_qty: ({ quantity }) => quantity,
    date_start: () => atNoon(date),
    origin,
    picking_type_id: operation('Manufacturing'),
    ...unitIn('product_uom_id'),
  });
  const sheets = [
    ...(bought.length > 0 || made.length === 0 ? [{ name: 'Purchase orders', cells: purchases }] : []),
    ...(made.length > 0 ? [{ name: 'Manufacturing orders', cells: runs }] : []),
  ];
  const warnings = notesFrom({
    'odoo-prices':
      !isPriced &&
      "not every bought item has a unitCost, so Odoo prices the drafts. Check them: it takes the vendor's price for the least quantity, even if that is for a pack.",
  });
  return { sheets, leftOut, warnings };
}

/** Odoo wants a time, and at noon it is the same day in most time zones. */
function atNoon(date: string): string {
  return `${date} 12:00:00`;
}

function warehouseName({ warehouse = '', location }: InWarehouse<Order>): string {
  if (!/\/Stock$/.test(warehouse)) return warehouse;
  const message = `warehouse: Odoo's orders need a warehouse's name, and ${quote(warehouse)} is a location in one. Give the name, as in ${quote(`${location ? `${location}=` : ''}Main Depot`)}.`;
  throw new InputError({ key: 'warehouse', message });
}
