// ERPNext's Material Requests.
import { groupBy } from '../../../math/group-by.js';
import { sumOf } from '../../../math/sums.js';
import { notesFrom } from '../../../vocabulary/errors.js';
import { sift } from '../left-out.js';
import { changesInCsv, nestedCellsOf } from '../sheets.js';
import type { InWarehouse } from '../warehouses.js';
import type { Order, OrderSheets, UnitOptions } from './order.js';

export interface ErpnextOrderOptions extends UnitOptions {
  /** Default: the company of whoever imports the file. */
  company?: string;
  workbook?: boolean;
}

export function erpnextOrders(
  all: InWarehouse<Order>[],
  date: string,
  { company, unit = 'Nos', workbook }: ErpnextOrderOptions,
): OrderSheets {
  const { kept, leftOut } = sift(
    all,
    ({ label, warehouse }) => !workbook && [label, warehouse].some(changesInCsv) && 'needs-workbook',
  );
  const sourceOf = ({ action, supplier, line }: Order): string | null => (action === 'buy' ? supplier : line);
  // A request may hold an item only once.
  const requests = [
    ...groupBy(kept, (order) => JSON.stringify([order.action, sourceOf(order), order.warehouse])).values(),
  ].map((orders) =>
    [...groupBy(orders, ({ label }) => label).values()].map((lots) => ({
      ...lots[0],
      quantity: sumOf(lots.map(({ quantity }) => quantity)),
    })),
  );
  const cells = nestedCellsOf(
    requests,
    {
      naming_series: () => 'MAT-MR-.YYYY.-',
      material_request_type: ({ action }) => (action === 'buy' ? 'Purchase' : 'Manufacture'),
      company: () => company ?? null,
      transaction_date: () => date,
      title: (order) => sourceOf(order) ?? undefined,
    },
    {
      'items.item_code': ({ label }) => label,
      'items.qty': ({ quantity }) => quantity,
      'items.schedule_date': ({ due }) => due ?? date,
      'items.warehouse': ({ warehouse }) => warehouse ?? null,
      // Without these it would take the quantity to be in the item's purchase unit, such as boxes.
      'items.uom': (order) => order.unit ?? unit,
      'items.stock_uom': (order) => order.unit ?? unit,
      'items.conversion_factor': () => 1,
    },
  );
  const warnings = notesFrom({
    'no-warehouse':
      kept.some(({ warehouse }) => !warehouse) &&
      'ERPNext needs a warehouse for each line. Fill in that column, or give --warehouse NAME.',
  });
  return { sheets: [{ name: 'Material Requests', cells }], leftOut, warnings };
}
