import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fitLog } from '../../../lib/demand/order-log.js';
import { quantitiesIn } from '../../support/inputs/order-logs.js';

const fitFile = (name, options) => fitLog(readFileSync(`test/fixtures/logs/${name}.csv`), options);

it.each([
  ['odoo-sent', [10]],
  ['erpnext-docstatus', [10]],
  ['status-words', [10]],
  ['quickbooks-order-and-invoice', [10]],
  ['sap-returns', [8]],
  ['credit-memo', [8]],
  ['pasted-twice', [10]],
  ['pasted-other-order', [10]],
  ['qty-with-unit', [10]],
  ['uom', [10]],
  ['ds-y', [4, 1.18]],
  ['two-stores', [10, 1]],
  ['monthly-totals', [10.3]],
  ['monthly-6', [10.2]],
  ['weekly-totals', [10.1]],
  ['zero-tail', [1.67]],
  ['weekly-blank', [5, 10]],
])('gives %s its demand a working day', async (name, rates) => {
  const { items, warnings } = await fitFile(name);
  expect(items.map(({ demandRate }) => Number(demandRate.toPrecision(3)))).toEqual(rates);
  expect(warnings).toEqual([]);
});

it.each([
  ['stock-ledger', { 'BRK-20 at Stores': 178 }],
  ['mixed-units', { '[CUP-1] Clay cup': 492 }],
  ['product-key', { 311: 27, 312: 32, 405: 32 }],
  ['square-blank-sku', { 'Rye loaf at Stall': 84 }],
  ['two-stores', { 'A at North': 1200, 'A at South': 120 }],
])('gives %s its quantities', async (name, quantities) => {
  expect(quantitiesIn(await fitFile(name))).toMatchObject(quantities);
});

it('adds the locations up when told that there are none', async () => {
  expect((await fitFile('two-stores', { locationColumn: 'none' })).items).toMatchObject([
    { location: null, demandRate: 11 },
  ]);
});

it('takes a known item for an item, however much it looks like a fee', async () => {
  expect(quantitiesIn(await fitFile('sizes-sml'))).not.toHaveProperty('POST');
  expect(quantitiesIn(await fitFile('sizes-sml', { knownItems: ['POST'] }))).toHaveProperty('POST', 90);
});

it('says that an item has stopped selling where the log writes zeros for it', async () => {
  expect((await fitFile('zero-tail')).items[0].notes).toContainEqual(
    expect.objectContaining({ code: 'no-recent-sales' }),
  );
});

it('refuses dates whose day and month a spreadsheet has swapped', async () => {
  await expect(fitFile('excel-swapped')).rejects.toThrow('swapped');
});
