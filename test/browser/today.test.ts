import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { eventually, stat, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';
import { button, csv, planShop, region, SKUS, STORES } from './support/shop.js';

const server = useServer();
const open = useChromium();

const MONDAY = '2027-10-11';
const REFUSED = /status of 4\d\d/;
const stockRows = (onHand = {}) =>
  SKUS.flatMap((sku) => STORES.map((store) => `${sku},${store},${onHand[`${sku} ${store}`] ?? 90}`));
const quantity = (page, name) => page.getByLabel(`Quantity of ${name}`);
const money = async (page) => Number((await stat(page, 'Value')).replaceAll(',', ''));

let id: string;
beforeAll(async () => {
  id = await planShop(server);
  await planShop(server, { backtest: '2027-08-02' });
  await server.sweep({ from: { id }, scale: { demand: 3 } });
}, 180_000);

async function openDay(stock, options = {}, date = MONDAY) {
  const page = await open(`${server.url}/#/today`, options);
  await page.getByLabel('Date', { exact: true }).fill(date);
  await page.getByLabel('Drop the stock here').setInputFiles(stock);
  return page;
}

async function type(page, name, text) {
  await quantity(page, name).fill(text);
  await quantity(page, name).press('Enter');
}

async function download(page, format) {
  await page.getByRole('radiogroup', { name: 'File' }).getByText(format, { exact: true }).click();
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: /^Download/ }).click(),
  ]);
  return String(readFileSync(await file.path()));
}

test('changed quantities keep to the terms, outlast paging, searching and a reload, and are what is downloaded', async () => {
  const page = await openDay(csv('stock.csv', 'SKU,Store,On hand', stockRows({ 'A03 York': 0 })));
  await eventually(() => stat(page, 'Orders')).toBe('32');
  // Neither the later back-test nor the later plan for three times the demand.
  expect(await page.getByLabel('Plan', { exact: true }).inputValue()).toBe(id);
  await region(page, 'Stock').getByText('"On hand" as on hand').waitFor();
  await page.getByText('Nothing counts as on order').waitFor();
  const rows = await region(page, 'Orders').locator('tbody tr').allTextContents();
  expect(rows.slice(0, 2)).toEqual([
    expect.stringMatching(/^Buy from Zenith 16 orders/),
    expect.stringMatching(/^A03 at York/),
  ]);

  const [advised, total] = [Number(await quantity(page, 'A03 at York').inputValue()), await money(page)];
  await type(page, 'A03 at York', '5');
  await page.getByText('Raised from 5: the least order is 24.').waitFor();
  await type(page, 'A03 at York', '1,000');
  await eventually(() => quantity(page, 'A03 at York').inputValue()).toBe('1008');
  await type(page, 'A03 at York', 'lots');
  await page.getByText('Not changed').waitFor();
  expect(await money(page)).toBe(total + 2 * (1008 - advised));

  await button(page, 'Next').click();
  await page.getByText('Page 2 of 2').waitFor();
  await page.getByLabel('Find an order').fill('hinge leeds');
  await page.getByText('3 of 32 orders match').waitFor();
  await type(page, 'A02 at Leeds', '0');
  await eventually(() => stat(page, 'Orders')).toBe('31');
  await page.reload();
  await page.getByLabel('Find an order').fill('');
  expect(await quantity(page, 'A03 at York').inputValue()).toBe('1008');

  const lines = (await download(page, 'CSV')).trim().split(/\r?\n/);
  expect(lines).toHaveLength(1 + 31);
  expect(lines[1]).toMatch(/^A03,York,Wood screw,buy,1008,Zenith,,2027-10-25,2027-10-11,2,2016$/);
  expect(lines.join()).not.toContain('A02,Leeds');
  expect(await download(page, 'Odoo')).toMatch(/Zenith.*A03.*,1008,/);
  await page.getByLabel('Warehouse').fill('York=Depot Y');
  expect(await download(page, 'ERPNext')).toContain('A03,1008,2027-10-25,Depot Y');
  expect(await download(page, 'Excel')).toMatch(/^PK/);
});

test('on a phone, a column is named, and late orders, excess stock and unreadable rows are listed', async () => {
  const stock = stockRows({ 'A00 Leeds': 90_000, 'A01 Leeds': 'lost' });
  const page = await openDay(csv('stock.csv', 'SKU,Store,Zork', stock), {
    viewport: { width: 375, height: 740 },
    expectedError: REFUSED,
  });
  await page.getByRole('alert').getByText('“Columns of the stock: On hand”').waitFor();
  await region(page, 'Stock').getByLabel('On hand').fill('Zork');
  const orders = ['P1,A00,Leeds,48,2027-10-18', 'P2,A04,York,48,2027-12-06'];
  await page
    .getByLabel('Drop the open orders here')
    .setInputFiles(csv('open.csv', 'Order,SKU,Store,Quantity,Due', orders));
  await region(page, 'Open orders that are no longer needed').getByText('P1').waitFor();
  await region(page, 'Open orders that come too late').getByText('P2').waitFor();
  await region(page, 'Stock far above its need').getByText('90,000').waitFor();
  await region(page, 'Remarks')
    .getByText(/^A01 at Leeds: .*line 4/)
    .waitFor();
  await page.getByText('1 item or row was not looked at').waitFor();
  expect(await stat(page, 'Orders')).toBe('30');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  await page.setViewportSize({ width: 320, height: 640 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  expect(await page.locator('main').textContent()).not.toMatch(/--\w|NaN|undefined/);
});

test('a plan leads to its orders, says when it is too old, and a file says what it leaves out', async () => {
  const own = await planShop(server, {}, { 0: 'A00,Hinge,,10,24,12,2,0.01,6,10,200,600' });
  const page = await open(`${server.url}/#/sweeps/${own}`);
  await page.getByRole('link', { name: 'What to order today' }).click();
  await page.getByLabel('Date', { exact: true }).fill('2028-01-10');
  await page.getByLabel('Drop the stock here').setInputFiles(csv('stock.csv', 'SKU,Store,On hand', stockRows()));
  await page.getByRole('alert').getByText('Its log ends 13 weeks earlier').waitFor();
  expect(await download(page, 'Odoo')).not.toContain('A00');
  await page.getByText('2 items have no supplier, and are left out: "A00" at').waitFor();
  await page.getByLabel('Supplier', { exact: true }).fill('Corner shop');
  await button(page, 'Download 32 orders').waitFor();
  expect(await download(page, 'Odoo')).toMatch(/Corner shop.*A00/);
});
