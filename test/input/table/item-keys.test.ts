import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { withNumbers } from '../../../lib/input/numbers.js';
import { withOverrides } from '../../../lib/input/overrides.js';
import { readTable } from '../../../lib/input/table.js';
import { valueOfCell } from '../../../lib/vocabulary/keys/cells.js';

async function read(text, options = {}) {
  const table = await readTable(Buffer.from(text), 'items.csv', {
    isItems: true,
    timeUnit: 'day',
    daysPerWeek: 5,
    ...options,
  });
  const items = table.rows.map(({ cells, ...row }) => {
    const entries = table.columns
      .map(({ key, header }, at) => ({ key, header, cell: cells[at] }))
      .filter(({ cell }) => cell !== null);
    return {
      ...row,
      values: Object.fromEntries(
        entries.filter(({ key }) => key).map(({ key, cell }) => [key, valueOfCell(key, cell)]),
      ),
      carried: Object.fromEntries(entries.filter(({ key }) => !key).map(({ header, cell }) => [header, cell])),
    };
  });
  return { ...table, items };
}
const valuesOf = async (text, options?) =>
  (await read(text, options)).items.map(({ values, error }) => error ?? values);

describe("an item's own keys", () => {
  test.each([
    ['leadTime', '10', { leadTime: 10 }],
    ['Lead time', '10', { leadTime: 10 }],
    ['LT', '10', { leadTime: 10 }],
    ['Delivery lead time', '10', { leadTime: 10 }],
    ['Lead time (days)', '30', { leadTime: 30 }],
    ['Lead time (weeks)', '3', { leadTime: 15 }],
    ['Lead time', '3 weeks', { leadTime: 15 }],
    ['Lead time (calendar days)', '14', { leadTime: 10 }],
    ['Lead Time in days', '14', { leadTime: 10 }],
    ['seller_ids/delay', '14', { leadTime: 10 }],
    ['Vendors/Delivery Lead Time', '14', { leadTime: 10 }],
    ['Lead time std dev (weeks)', '1', { leadTimeSd: 5 }],
    ['Review period (weeks)', '2', { reviewEvery: 10 }],
    ['Lead Time Calculation', '2W', { leadTime: 10 }],
    ['Lead Time Calculation', '14D', { leadTime: 10 }],
    ['PurchasesUnitPrice', '4.8', { unitCost: 4.8 }],
    ['Min Ord Qty', '48', { minOrder: 48 }],
    ['Order frequency', 'Fortnightly', { reviewEvery: 10 }],
    ['Cost', '4.8', { unitCost: 4.8 }],
    ['Last Purchase Price', '4.8', { unitCost: 4.8 }],
    ['Cost per 1000', '4800', { unitCost: 4.8 }],
    ['MOQ', '500', { minOrder: 500 }],
    ['Minimum Order Qty', '500', { minOrder: 500 }],
    ['Order multiple', '12', { multiple: 12 }],
    ['qty_multiple', '12', { multiple: 12 }],
    ['Case pack', '12', { multiple: 12 }],
    ['Pack size', '500 ml', {}],
    ['Ordering cost', '40', { setupCost: 40 }],
    ['Vendor', 'Acme Ltd', { supplier: 'Acme Ltd' }],
    ['Warehouse', '007', { location: '007' }],
    ['Work centre', 'Press 2', { line: 'Press 2' }],
    ['Line speed (per day)', '80', { maxRate: 80 }],
    ['Item Group', 'Hinges', { group: 'Hinges' }],
    ['Forecast (per week)', '50', { forecast: 10 }],
    ['Obsolete', 'x', { discontinued: true }],
    ['Active', 'False', { discontinued: true }],
    ['Status', 'Discontinued', { discontinued: true }],
    ['End of Life', '2099-12-31', {}],
    ['Minimum order value', '250', {}],
  ])('%s with %s', async (header, cell, values) => {
    expect(await valuesOf(`SKU,holdingCost,${header}\nA1,1,${cell}\n`)).toEqual([{ holdingCost: 1, ...values }]);
  });

  test('a table of scenarios carries them along', async () => {
    const { items } = await read('SKU,holdingCost,Lead time,Store\nA1,1,10,North\n', { isItems: false });
    expect(items[0]).toMatchObject({ values: { holdingCost: 1 }, carried: { 'Lead time': 10, Store: 'North' } });
  });

  test('a product has a row for each store', async () => {
    const rows = [0, 1, 2].flatMap((store) => [126, 182].map((product) => `${store},${product},30,10`));
    const { items, warnings } = await read(`Store,Product,group,leadTime\n${rows.join('\n')}`);
    expect(items.map(({ label, values }) => [values.location, label, values.group, values.leadTime].join())).toEqual(
      rows,
    );
    expect(warnings).toEqual([]);
  });

  test('made and bought items share a table, each with its own cost of an order', async () => {
    const text = 'SKU,maxRate,leadTime,Changeover cost,Order cost\nA1,50,,80,\nA2,,10,,15\n';
    expect(await valuesOf(text)).toEqual([
      { maxRate: 50, setupCost: 80 },
      { leadTime: 10, setupCost: 15 },
    ]);
  });

  test("Odoo's Location is a shelf of its Warehouse, and its Forecast a stock", async () => {
    const text = 'Product,Location,Warehouse,On Hand,Forecast,leadTime\nA1,WH/Stock,Main,4,-3,5\n';
    expect(await valuesOf(text)).toEqual([{ location: 'Main', leadTime: 5 }]);
  });

  test('a Line that numbers the rows is no production line', async () => {
    expect((await valuesOf('Line,SKU,maxRate\n10,A,5\n20,B,5\n30,C,5\n40,D,5\n'))[0]).toEqual({ maxRate: 5 });
  });

  test("Shopify's Variant SKU names the items", async () => {
    expect((await read('Handle,Variant SKU,Cost per item\nhinge,A1,4\n')).items[0].label).toBe('A1');
  });

  test('a least order beside a unit of purchase gets a warning', async () => {
    const { warnings } = await read('SKU,MOQ,Purchase UoM\nA1,5,Case\n');
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/"Purchase UoM".*changes minOrder/) }]);
  });

  test('a value out of range fails its row', async () => {
    expect((await valuesOf('SKU,leadTime\nA1,-2\n'))[0]).toMatch(/line 2, column B.*from 0 to 780/);
  });

  test('a setting keeps its kind', () => {
    const given = withOverrides({ minOrder: '12' }, ['location=007', 'line=no', 'leadTime=3', 'discontinued=yes']);
    expect(withNumbers(given)).toEqual({ minOrder: 12, location: '007', line: 'no', leadTime: 3, discontinued: true });
  });
});

describe("an items table's units", () => {
  const fixture = (name) => readFileSync(new URL(`../../fixtures/items/${name}-items.csv`, import.meta.url), 'utf8');
  // The first item of examples/order-items.csv.
  const HINGE = { maxRate: 120, setupTime: 2, setupCv: 0, setupCost: 45, holdingCost: 0.003, lostSaleCost: 1.2 };

  test.each(['per-week', 'cases'])('%s is converted', async (name) => {
    expect((await valuesOf(fixture(name)))[0]).toEqual(HINGE);
  });

  test('cases are refused where no column says how many items they hold', async () => {
    await expect(read(fixture('cases').replace('Units per case', 'Bin'))).rejects.toThrow(
      /Add a column "Units per case"/,
    );
  });

  test.each([
    ['Capacity (doz/day)', '20', { maxRate: 240 }],
    ['Capacity (ctn/day),Units/Ctn', '20,6', { maxRate: 120 }],
    ['Capacity (trays per day),Units per tray', '20,8', { maxRate: 160 }],
    ['Capacity per day,Capacity UOM,Units per case', '5,Cases,12', { maxRate: 60 }],
    ['Lead time,Lead time unit', '2,weeks', { leadTime: 10 }],
    ['Cost per case,Units per case', '60,12', { unitCost: 5 }],
  ])('%s is in single items', async (headers, cells, values) => {
    expect(await valuesOf(`SKU,${headers}\nA1,${cells}\n`)).toEqual([values]);
  });

  test('a column of units that differ from row to row is refused', async () => {
    await expect(read('SKU,Capacity per day,Capacity UOM\nA1,5,Cases\nA2,9,Each\n')).rejects.toThrow('different units');
  });

  test('a least order in cases is converted by the case pack', async () => {
    expect(await valuesOf('SKU,MOQ (cases),Case pack\nA1,5,12\n')).toEqual([{ minOrder: 60, multiple: 12 }]);
  });

  test('hours need the length of a day', async () => {
    await expect(read(fixture('hours'))).rejects.toThrow(/--hours-per-day/);
    expect((await valuesOf(fixture('hours'), { hoursPerDay: 8 }))[0]).toMatchObject({ setupTime: 1, maxRate: 40 });
  });

  test('a stock-out cost comes on top of the unit cost', async () => {
    expect(await valuesOf(fixture('margin'))).toMatchObject([{ lostSaleCost: 14 }, { lostSaleCost: 7 }]);
  });

  test.each([
    ['Margin', undefined, 14],
    ['Stockout penalty', undefined, 14],
    ['lostSaleCost', undefined, 4],
    ['Price', { lostSaleCost: 'Price' }, 4],
  ])('%s beside a unit cost', async (header, column, lostSaleCost) => {
    expect(await valuesOf(`SKU,unitCost,${header}\nA1,10,4\n`, { column })).toEqual([{ unitCost: 10, lostSaleCost }]);
  });

  test('a margin beside a target is only carried along', async () => {
    expect(await valuesOf('SKU,Service level,Margin\nA1,0.9,4\n')).toEqual([{ minFillRate: 0.9 }]);
  });

  test("an ERP's export counts its lead time in calendar days", async () => {
    expect(await valuesOf('Product Template,Delivery Lead Time\nHinge,14\n')).toEqual([{ leadTime: 10 }]);
  });
});

test("a title's unit of time holds for the times that it names, and is refused where it names no column", async () => {
  const rowsUnder = async (title) =>
    (
      await readTable(Buffer.from(`${title}\nSKU,Lead time,Capacity\nA,2,50\n`), 'items.csv', {
        isItems: true,
        timeUnit: 'day',
        daysPerWeek: 5,
      })
    ).rows;
  expect((await rowsUnder('Lead times in weeks'))[0].cells).toEqual([10, 50]);
  await expect(rowsUnder('Period: weekly')).rejects.toThrow('line 1 says "weekly"');
});

describe('what stands beside or above a figure', () => {
  test.each([
    ['SKU,Standard price,Price unit\nA,480,100\nB,5,', [{ unitCost: 4.8 }, { unitCost: 5 }]],
    ['SKU,standard_price,price_unit\nA,4,9', [{ unitCost: 4 }]],
    ['SKU,Unit cost,Price Unit\nA,4,9\nB,5,9.5', [{ unitCost: 4 }, { unitCost: 5 }]],
    ['SKU,Case cost,Units per case\nA,30,6', [{ unitCost: 5 }]],
    ['SKU,UOM,Units per case,MOQ (items)\nA,CS,6,4', [{ minOrder: 4 }]],
    ['SKU,Unit cost,Cost UOM\nA,80,per 100', [{ unitCost: 0.8 }]],
    ['SKU,Lead time,LT UOM\nA,2,Weeks', [{ leadTime: 10 }]],
    ['All quantities in cases\nSKU,Case pack,MOQ\nA,6,4', [{ multiple: 6, minOrder: 24 }]],
    ['SKU,UOM,MOQ\nA,Box,4', [{ minOrder: 4 }]],
    ['Forecast per week\nSKU,Forecast\nA,60', [{ forecast: 12 }]],
    ['Weekly forecast\nSKU,Forecast,MOQ\nA,60,4', [{ forecast: 12, minOrder: 4 }]],
    ['"Note: lead time is in weeks, costs in GBP"\nSKU,Lead time\nA,2', [{ leadTime: 10 }]],
    ['SKU,Lead time*,Review period\nA,2,3\n\n* in weeks', [{ leadTime: 10, reviewEvery: 3 }]],
  ])('%j', async (text, values) => expect(await valuesOf(text)).toEqual(values));

  test('costs in the currency of each row are refused, unless that is one', async () => {
    await expect(read('SKU,Unit cost,Currency\nA,2,USD\nB,300,JPY')).rejects.toThrow('different currencies');
    expect(await valuesOf('SKU,Unit cost,Currency\nA,2,USD\nB,3,USD')).toEqual([{ unitCost: 2 }, { unitCost: 3 }]);
  });

  test('a row in cases, beside the items in a case, is refused', async () => {
    await expect(read('SKU,UOM,Units per case,MOQ\nA,EA,6,4\nB,CS,6,4')).rejects.toThrow('by the case or by the item');
  });
});
