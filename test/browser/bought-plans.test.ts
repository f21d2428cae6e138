import { expect, test } from 'vitest';
import { eventually, picture, stat, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';
import { button, csv, planShop, region, shopFiles } from './support/shop.js';

const server = useServer();
const open = useChromium();

const PROGRAMS_WORDS = /scenario|refused|\bbase\b|--\w|NaN|undefined|Infinity/i;
const rows = (page) => region(page, 'Items').locator('tbody tr');

test('the form plans bought items under one goal, and a weekly back-test is drawn in weeks', async () => {
  const page = await open(`${server.url}/#/plan`, { expectedError: /status of 400/ });
  await page.getByLabel('Drop an order log here').setInputFiles(shopFiles().log);
  await page.getByLabel('How the log was read').waitFor();
  const figures = {
    'Holding cost': '0.01',
    'Unit cost': '2',
    'Lead time': '10',
    'Least order': '24',
    'Order multiple': '12',
  };
  for (const [name, text] of Object.entries(figures))
    await page.getByRole('textbox', { name: new RegExp(`^${name}`) }).fill(text);
  expect(await page.getByRole('textbox', { name: 'Unevenness of set-ups' }).getAttribute('placeholder')).toBe('0');
  await page.getByLabel('Goal', { exact: true }).selectOption('overallFill');
  await page.getByLabel('Overall fill', { exact: true }).fill('97');
  await page.getByLabel('Back-test on my own history').check();
  await page.getByLabel('Replay from').fill('2027-07-19');
  await page.getByLabel('Plan again every').fill('30');
  await button(page, 'Run the back-test').click();

  await page.getByText('One goal for all: 97% of all items ordered').waitFor();
  // Twelve weeks are replayed, and 30 working days are six.
  await region(page, 'Back-test').getByText('The rules were made 2 times').waitFor();
  await region(page, 'Back-test')
    .getByText(/^95% interval: .+% to .+%$/)
    .waitFor();
  const { totals } = await server.api.plans.summary('latest');
  expect(Number((await stat(page, 'Stock in money')).replace(',', '')) / totals.meanStock).toBeCloseTo(2, 1);
  await rows(page).first().getByRole('link').click();

  await page.getByText(/order up to [\d,]+\. Buy it at least 24 at a time and in multiples of 12\./).waitFor();
  await picture(page, 'Replayed stock').getByText('Weeks', { exact: true }).waitFor();
  await picture(page, 'Forecast').waitFor();
  const { demandRate, forecast } = await server.api.plans.item('latest', Number(/items\/(\d+)/.exec(page.url())[1]));
  expect(forecast.mean[0] / demandRate).toBeCloseTo(5, 0);
  expect(await picture(page, 'Order sizes').count()).toBe(0);
  expect(await page.locator('main').textContent()).not.toMatch(PROGRAMS_WORDS);
});

test('one search finds codes, descriptions and places, the way back keeps the page, and no min is -1', async () => {
  const id = await planShop(server, {}, { 15: 'A15,Gold leaf,Zenith,10,1,1,50,0.01,1,10,,' });
  const page = await open(`${server.url}/#/sweeps/${id}`);
  const search = page.getByLabel('Find an item');
  for (const [text, count] of [
    ['a0', 20],
    ['HINGE', 6],
    ['york hinge', 3],
    ['gold', 2],
  ]) {
    await search.fill(String(text));
    await page.getByText(`${count} of 32 items match`).waitFor();
  }
  await eventually(() => rows(page).allTextContents()).toEqual([
    expect.stringMatching(/^A15 at \w+Gold leaf · from ZenithBuy nothing/),
    expect.stringContaining('Buy nothing'),
  ]);
  await rows(page).first().getByRole('link').click();
  await region(page, 'Rule').getByText('Buy nothing.').waitFor();
  expect(await page.locator('main').textContent()).not.toMatch(/min [-−]1/i);
  await page.goBack();

  await search.fill('e');
  await button(page, 'Item').click();
  await page.getByText('32 of 32 items match').waitFor();
  await eventually(() => rows(page).first().textContent()).toMatch(/^A00/);
  await button(page, 'Next').click();
  await eventually(() => rows(page).first().textContent()).toMatch(/^A10/);
  for (const goBack of [() => page.goBack(), () => page.getByRole('link', { name: 'All items' }).click()]) {
    await rows(page).first().getByRole('link').click();
    await page.getByRole('heading', { name: /^A10 at/ }).waitFor();
    await goBack();
    await eventually(() => rows(page).first().textContent()).toMatch(/^A10/);
    expect(await search.inputValue()).toBe('e');
  }
  await button(page, 'Find where').click();
  await region(page, 'When does it go wrong?').locator('.finding').waitFor();
  expect(await page.locator('main').textContent()).not.toMatch(PROGRAMS_WORDS);
});

test('a back-test is planned again from its own files, in a tab that never saw them', async () => {
  const id = await planShop(server, { backtest: '2027-09-06' });
  const page = await open(`${server.url}/#/sweeps/${id}`);
  await button(page, 'Plan again without a back-test').click();
  await page.getByRole('link', { name: 'What to order today' }).waitFor();
  await page.getByText('from 2027-01-04 to 2027-10-08').waitFor();
  expect(await stat(page, 'Rules')).toBe('32');
});

test("a till's many small orders are replayed one by one, and not as one order a day", async () => {
  // One cup every 12 minutes for 8 hours. The line makes ten times that, so a few cups in stock serve nearly all.
  const lines = Array.from({ length: 70 * 40 }, (_, at) => {
    const moment = new Date(Date.UTC(2027, 0, 1 + Math.floor(at / 40), 8, 12 * (at % 40))).toISOString();
    return `${moment.slice(0, 10)},${moment.slice(11, 19)},${at + 1},Coffee`;
  });
  const base64 = csv('', 'Date,Time,Transaction,Item', lines).buffer.toString('base64');
  const base = { maxRate: 400, holdingCost: 0.3, minFillRate: 0.98, setupCost: 1, setupTime: 0.05 };
  const id = await server.sweep({ log: { fileName: 'till.csv', base64 }, base });
  expect((await server.api.plans.item(id, 0)).max).toBeLessThan(40);
  const page = await open(`${server.url}/#/sweeps/${id}/items/0`);
  await picture(page, 'Replayed stock').waitFor();
  await page.getByText('No order found too little.').waitFor();
});
