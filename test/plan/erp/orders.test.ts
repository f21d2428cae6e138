import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { orderSheets, ordersFile } from '../../../lib/plan/erp/orders/file.js';

const order = (label, quantity, supplier, location = null) => ({
  ...{ label, location, quantity, supplier, action: 'buy', line: null, due: '2027-01-11', runsOut: null },
});
const lot = (label, quantity) => ({ ...order(label, quantity, null), action: 'make', line: 'Press' });
const day = (...actions) => ({ date: '2027-01-04', actions });
const DAY = day(
  order('A', 5, 'Acme'),
  order('B', 6, 'Best'),
  order('-C', 7, 'Acme'),
  order('D', 8, null),
  order('E', 0, 'Acme'),
  lot('M', 9),
  lot('M', 1),
);
const linesOf = async (...request) =>
  new TextDecoder()
    .decode(await ordersFile(...request))
    .trimEnd()
    .split('\r\n');

test("Odoo's purchase orders are one for each supplier, without the items that have none", async () => {
  expect(await linesOf(DAY, 'odoo', { only: 'buy' })).toEqual([
    'partner_id,origin,order_line/product_id,order_line/product_qty,order_line/date_planned,order_line/product_uom_id/id',
    'Acme,stockrate 2027-01-04,A,5,2027-01-11 12:00:00,uom.product_uom_unit',
    ',,[-C],7,2027-01-11 12:00:00,uom.product_uom_unit',
    'Best,stockrate 2027-01-04,B,6,2027-01-11 12:00:00,uom.product_uom_unit',
  ]);
  expect(orderSheets(DAY, 'odoo').leftOut).toEqual([{ label: 'D', location: null, reason: 'no-supplier' }]);
  expect((await linesOf(DAY, 'odoo', { only: 'buy', supplier: 'Best' })).at(-1)).toBe(
    ',,D,8,2027-01-11 12:00:00,uom.product_uom_unit',
  );
});

test("Odoo's lines have the stock's unit, and a price where all have one", async () => {
  const priced = day(
    { ...order('A', 5, 'Acme'), unit: 'kg', unitCost: 2.5 },
    { ...order('B', 6, 'Acme'), unitCost: 3 },
  );
  expect((await linesOf(priced, 'odoo')).map((line) => line.split(',').slice(-2).join())).toEqual([
    'order_line/product_uom_id,order_line/price_unit',
    'kg,2.5',
    'Units,3',
  ]);
});

test('a day that both buys and makes is two imports for Odoo', async () => {
  await expect(ordersFile(DAY, 'odoo')).rejects.toThrow(/this day has both/);
  const workbook = unzipSync(await ordersFile(DAY, 'odoo', { workbook: true }));
  expect(strFromU8(workbook['xl/workbook.xml'])).toMatch(/"Purchase orders".*"Manufacturing orders"/);
});

test("Odoo's orders go to a warehouse by its name", async () => {
  const [first, second] = ['WH/Stock', 'LDS/Stock'].map((location) => order('A', 1, 'Acme', location));
  expect((await linesOf(day(first), 'odoo'))[0]).not.toContain('picking_type_id');
  await expect(ordersFile(day(second), 'odoo')).rejects.toThrow('"LDS/Stock=Main Depot"');
  const warehouse = 'WH/Stock=Hull;LDS/Stock=Leeds';
  expect((await linesOf(day(second), 'odoo', { warehouse }))[1]).toContain(',Leeds: Receipts,');
});

test("ERPNext's requests hold an item once, in the unit of its stock", async () => {
  expect(
    await linesOf(day(order('A', 5, 'Acme'), lot('M', 9), lot('M', 1), lot('N', 2)), 'erpnext', {
      warehouse: 'Stores',
      company: 'Us',
    }),
  ).toEqual([
    'naming_series,material_request_type,company,transaction_date,title,items.item_code,items.qty,items.schedule_date,items.warehouse,items.uom,items.stock_uom,items.conversion_factor',
    'MAT-MR-.YYYY.-,Purchase,Us,2027-01-04,Acme,A,5,2027-01-11,Stores,Nos,Nos,1',
    'MAT-MR-.YYYY.-,Manufacture,Us,2027-01-04,Press,M,10,2027-01-11,Stores,Nos,Nos,1',
    ',,,,,N,2,2027-01-11,Stores,Nos,Nos,1',
  ]);
});

test.each(['csv', 'odoo', 'erpnext'])('a day with nothing to order is a header alone, as %s', async (format) => {
  expect(await linesOf(day(), format)).toHaveLength(1);
});
