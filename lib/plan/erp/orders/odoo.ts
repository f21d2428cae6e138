// Odoo's draft orders: purchase.order and mrp.production. They have no ID: under one, a second import would add its
// lines to the first's orders unseen, where without one it makes drafts that are plain to see and to delete.
import { groupBy } from '../../../math/group-by.js';
import { InputError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { sift } from '../left-out.js';
import { productName } from '../odoo-names.js';
import { cellsOf, changesInCsv, nestedCellsOf } from '../sheets.js';
import type { InWarehouse } from '../warehouses.js';
import type { Order, OrderSheets } from './order.js';

export interface OdooOrderOptions {
  /** For the bought items that have none. */
  supplier?: string;
  workbook?: boolean;
}

/** Where the first warehouse keeps its stock, and where an order goes that names no other. */
const FIRST_WAREHOUSE = 'WH/Stock';

export function odooOrders(
  all: InWarehouse<Order>[],
  date: string,
  { supplier, workbook }: OdooOrderOptions,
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
  const purchases = nestedCellsOf(
    [...groupBy(bought, (order) => JSON.stringify([supplierOf(order), order.warehouse])).values()],
    { partner_id: supplierOf, origin, ...(bought.length > 0 && { picking_type_id: operation('Receipts') }) },
    {
      'order_line/product_id': product,
      'order_line/product_qty': ({ quantity }) => quantity,
      'order_line/date_planned': ({ due }) => atNoon(due ?? date),
    },
  );
  const runs = cellsOf(made, {
    product_id: product,
    product_qty: ({ quantity }) => quantity,
    date_start: () => atNoon(date),
    origin,
    picking_type_id: operation('Manufacturing'),
  });
  const sheets = [
    ...(bought.length > 0 || made.length === 0 ? [{ name: 'Purchase orders', cells: purchases }] : []),
    ...(made.length > 0 ? [{ name: 'Manufacturing orders', cells: runs }] : []),
  ];
  return { sheets, leftOut, warnings: [] };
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
