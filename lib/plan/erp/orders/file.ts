import { InputError } from '../../../vocabulary/errors.js';
import type { RuleFormat } from '../../types.js';
import { leftOutWarnings } from '../left-out.js';
import { bytesOfSheets, cellsOf } from '../sheets.js';
import { inWarehouses, type WarehouseOptions } from '../warehouses.js';
import { type ErpnextOrderOptions, erpnextOrders } from './erpnext.js';
import { type OdooOrderOptions, odooOrders } from './odoo.js';
import type { Order, OrderSheets } from './order.js';

export interface OrderFileOptions extends WarehouseOptions, OdooOrderOptions, ErpnextOrderOptions {
  /** Only what is bought, or only what is made. */
  only?: Order['action'];
}

type Day = { date: string; actions: readonly Order[] };

const OUR_COLUMNS = [
  'label',
  'location',
  'description',
  'action',
  'quantity',
  'supplier',
  'line',
  'due',
  'runsOut',
  'unitCost',
  'value',
] as const;

/** What `ordersFile` writes, with the items that it leaves out and what to know before an import. */
export function orderSheets(
  { date, actions }: Day,
  format: RuleFormat = 'csv',
  options: OrderFileOptions = {},
): OrderSheets {
  const orders = actions.filter(({ action, quantity }) => quantity > 0 && action === (options.only ?? action));
  if (format === 'csv' || format === 'xlsx') {
    const columns = OUR_COLUMNS.map((name) => [name, (order: Order) => order[name] ?? null]);
    const cells = cellsOf(orders, Object.fromEntries(columns));
    return { sheets: [{ name: 'Orders', cells }], leftOut: [], warnings: [] };
  }
  const written = (format === 'odoo' ? odooOrders : erpnextOrders)(inWarehouses(orders, options, true), date, options);
  return { ...written, warnings: [...leftOutWarnings(written.leftOut), ...written.warnings] };
}

/**
 * Today's actions as a file. It is CSV, unless the format is `xlsx` or `workbook` is set. Odoo imports purchase and
 * manufacturing orders apart, so a day with both needs `only`, or a workbook, which has a sheet for each.
 *
 * @example await writeFile('buy.csv', await ordersFile(result, 'odoo', { only: 'buy' }));
 */
export async function ordersFile(
  today: Day,
  format: RuleFormat = 'csv',
  options: OrderFileOptions = {},
): Promise<Uint8Array> {
  const { sheets } = orderSheets(today, format, options);
  const workbook = options.workbook ?? format === 'xlsx';
  if (workbook || sheets.length === 1) return bytesOfSheets(sheets, workbook);
  const message =
    'Odoo imports purchase and manufacturing orders apart, and this day has both. Ask for only buy or only make, or for a workbook with a sheet for each.';
  throw new InputError({ key: 'only', message });
}
