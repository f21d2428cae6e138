import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { isHistory } from '../../lib/demand/history/format/file.js';
import { ROOT, stockrate } from '../support/commands/command.js';
import { workbook } from '../support/inputs/workbook.js';
import { eventually, picture, stat, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';
import { button, csv, region } from './support/shop.js';

const server = useServer();
const open = useChromium();

const [ORDERS, ITEMS] = ['orders.csv', 'order-items.csv'].map((name) => join(ROOT, 'examples', name));
const planOf = (...words) => JSON.parse(stockrate(server.folder, 'plan', ...words, '--json').stdout);

/** Every day of a year, each item is ordered once, ten at a time. `extra` lines follow. */
function steadyLog(labels, { extra = [], note = '' } = {}) {
  const days = Array.from({ length: 365 }, (_, day) => new Date(Date.UTC(2027, 0, day + 1)).toISOString().slice(0, 10));
  const lines = days.flatMap((day) => labels.map((label) => `${day},${label},10,${note}`));
  return ['Date,SKU,Quantity,Remark', ...lines, ...extra].join('\n');
}

async function fillFigures(page, figures) {
  for (const [label, value] of Object.entries(figures)) await page.getByRole('textbox', { name: label }).fill(value);
}

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByText(name, { exact: true }).click()]);
  return readFileSync(await file.path());
}

test("a log and an items table give the command's rules, a back-test, and then the rules to use", async () => {
  const page = await open(`${server.url}/#/plan`, { expectedError: /status of 400/ });
  await page.getByLabel('Drop an order log here').setInputFiles(ORDERS);
  await page.getByLabel('How the log was read').getByText('date "Date", item "SKU", quantity "Quantity"').waitFor();
  await page.getByRole('alert').getByText('• Full production rate: the items that the line makes').waitFor();
  expect(await button(page, 'Make the rules').isDisabled()).toBe(true);
  await page.getByLabel('Drop an items table here').setInputFiles(ITEMS);
  await region(page, 'How the table was read').getByText('column C, "maxRate"').waitFor();
  await page.getByLabel('Back-test on my own history').check();
  await page.getByLabel('Replay from').fill('2026-09-01');
  await button(page, 'Run the back-test').click();

  const tried = planOf(ORDERS, '--items', ITEMS, '--backtest', '2026-09-01');
  await page.getByLabel('How the log was read').getByText('to 2026-08-31').waitFor();
  for (const { message } of tried.backtest.verdict) await region(page, 'Back-test').getByText(message).waitFor();
  expect(await picture(page, 'Promised and achieved').locator('circle').count()).toBe(12);
  await button(page, 'Plan again without a back-test').click();
  await page.getByText('The promise has not been tried on your own orders').waitFor();

  const { id, items } = planOf(ORDERS, '--items', ITEMS);
  const shown = await region(page, 'Items').getByRole('row', { name: items[0].label }).locator('b').allTextContents();
  expect(shown.map((text) => Number(text.replace(',', '')))).toEqual([items[0].min, items[0].max]);
  await page.getByLabel('Warehouse').fill('Stores & Co');
  for (const [name, ...flags] of [['CSV'], ...['Odoo', 'ERPNext'].map((erp) => [erp, '--warehouse', 'Stores & Co'])]) {
    const written = stockrate(server.folder, 'rules', id, '--format', name.toLowerCase(), ...flags).stdout;
    expect(String(await download(page, name)).trim()).toBe(written.trim());
  }
  expect(String((await download(page, 'Excel')).subarray(0, 2))).toBe('PK');
});

test("on a phone, an item's page marks each stock-out, and an item without a rule says why", async () => {
  const label = '007<i id=a>';
  const extra = [`2027-10-05,${label},5000,`, `2027-11-16,${label},5000,`];
  const table = workbook({
    Items: [
      ['SKU', 'Capacity per day'],
      [label.replace('<', '&lt;'), 200],
      ['bolt', 200],
      ['never sold', 200],
    ],
  });
  const page = await open(`${server.url}/#/plan`, {
    expectedError: /status of 400/,
    viewport: { width: 375, height: 740 },
  });
  const fits = async () => expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  await page
    .getByLabel('Drop an order log here')
    .setInputFiles(csv('log.csv', steadyLog([label, 'bolt', 'nut'], { extra })));
  await page
    .getByLabel('Drop an items table here')
    .setInputFiles({ ...csv('items.xlsx', ''), buffer: Buffer.from(table) });
  await fillFigures(page, { 'Holding cost': '0,01', 'Fill-rate target': '95%', 'Set-up cost': '20' });
  await eventually(() => stat(page, 'Items')).toBe('3');
  await page.getByLabel('Back-test on my own history').check();
  // Two thirds of the way through the log.
  expect(await page.getByLabel('Replay from').inputValue()).toBe('2027-09-01');
  await fits();
  await button(page, 'Run the back-test').click();

  await page.getByText('1 item in the log with no row in the table').waitFor();
  await page.getByLabel('Show').selectOption('Without a rule (1)');
  await eventually(() => region(page, 'Items').locator('tbody tr').allTextContents()).toEqual([
    expect.stringMatching(/^never soldNo rule: .*the log has no order for this item/),
  ]);
  await page.getByLabel('Show').selectOption('All items');
  await page.getByLabel('Find an item').fill('007');
  await eventually(() => region(page, 'Items').locator('tbody tr').count()).toBe(1);
  await fits();
  await page.getByRole('link', { name: label }).click();

  await page.getByRole('heading', { name: label }).waitFor();
  const { backtest } = await server.api.plans.item('latest', 0);
  expect(backtest.achieved.stockouts).toBeGreaterThanOrEqual(2);
  const marks = picture(page, 'Replayed stock').locator('[aria-description=stock-outs] path');
  await eventually(() => marks.count()).toBe(backtest.achieved.stockouts);
  await page.getByText('Items in one order: 10 on average, and 10 at most.').waitFor();
  for (const title of ['Demand over time', 'What service costs']) await picture(page, title).waitFor();
  expect(Number(await stat(page, 'One more point of fill'))).toBeGreaterThan(0);
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|Infinity|<i /);
  await fits();
  await page.getByRole('link', { name: 'All items' }).click();
  await eventually(() => page.getByLabel('Find an item').inputValue()).toBe('007');
});

test('a log whose dates could be read either way asks for their order', async () => {
  const page = await open(`${server.url}/#/plan`, { expectedError: /status of 400/ });
  const lines = [1, 2, 3, 4].flatMap((first) => [1, 2, 3, 4].map((second) => `0${first}/0${second}/2027,A,5`));
  await page.getByLabel('Drop an order log here').setInputFiles(csv('log.csv', ['Date,SKU,Qty', ...lines].join('\n')));
  await page.getByRole('alert').getByText('“Order of dates: Day first”').waitFor();
  await page.getByLabel('Order of dates').selectOption('Month first');
  await page.getByLabel('How the log was read').getByText('date "Date" (month first)').waitFor();
});

test("a plan's report holds its back-test and every rule, and the app saves the same one", async () => {
  const { id, items, backtest } = planOf(ORDERS, '--items', ITEMS, '--backtest', '2026-09-01');
  stockrate(server.folder, 'report', id, '--output', 'plan.html');
  const written = await open(pathToFileURL(join(server.folder, 'plan.html')).href, {
    viewport: { width: 375, height: 740 },
  });
  await written.getByText(backtest.verdict[0].message).waitFor();
  expect(await picture(written, 'Replayed stock').count()).toBe(3);
  const mins = await written.locator('[data-label=Min]').allTextContents();
  expect(mins.map(Number)).toEqual(items.toSorted((a, b) => b.cost - a.cost).map(({ min }) => min));
  expect(await written.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

  const app = await open(`${server.url}/#/sweeps/${id}`);
  writeFileSync(join(server.folder, 'saved.html'), await download(app, 'Save report'));
  const saved = await open(pathToFileURL(join(server.folder, 'saved.html')).href);
  expect(await saved.locator('main').textContent()).toBe(await written.locator('main').textContent());
});

test('a schedule plans from each export, and lists the rule that moved', async () => {
  const page = await open(`${server.url}/#/new-schedule`);
  await page.getByLabel('A plan from an order log').check();
  await page.getByLabel('Drop an order log here').setInputFiles(csv('orders.csv', steadyLog(['bolt', 'nut'])));
  await fillFigures(page, {
    'Full production rate': '200',
    'Holding cost': '0.01',
    'Lost-sale cost': '3',
    'Set-up cost': '20',
  });
  await page.getByLabel('Name', { exact: true }).fill('weekly');
  await page.getByLabel('Runs to keep').fill('8');
  await button(page, 'Create the schedule').click();
  await button(page, 'Run now').click();
  await page.getByText('Solved 2 items.').waitFor();
  expect((await server.api.schedules.get('weekly')).keep).toBe(8);

  await page.getByLabel('Drop a newer export here').setInputFiles(csv('wrong.csv', 'Colour,Size\nred,4\n'));
  await page.getByRole('alert').getByText('wrong.csv').waitFor();
  expect((await server.api.inputs.details('orders.csv')).canUndo).toBe(false);

  const large = steadyLog(['bolt', 'nut'], { note: 'x'.repeat(3000) }).replaceAll('bolt,10', 'bolt,40');
  await page.getByLabel('Drop a newer export here').setInputFiles(csv('week 2.csv', large));
  await page.getByText('The next run will use it.').waitFor();
  expect(isHistory(await server.api.inputs.get('orders.csv'))).toBe(true);
  await button(page, 'Run now').click();
  expect(await stat(page, 'Rules changed')).toBe('1');
  await region(page, 'Download the rules').waitFor();
  await region(page, 'Changes').getByRole('button', { name: 'bolt' }).click();
  await page.getByText('Items in one order: 40 on average').waitFor();
});
