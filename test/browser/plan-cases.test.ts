import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { stockrate } from '../support/commands/command.js';
import { eventually, picture, stat, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';
import { button, planShop, region } from './support/shop.js';

const server = useServer();
const open = useChromium();

const CURVE = 'Stock in money against fill';
const OF_ONE_PLANT = /scenario|policy|base stock|robust|one rule|refused|scale\.|NaN|undefined/i;

let id: string;
beforeAll(async () => {
  id = await planShop(server, { base: { minFillRate: 0.9 }, override: { lostSaleCost: 0 } });
}, 120_000);

async function report(sweep) {
  stockrate(server.folder, 'report', sweep, '--output', `${sweep}.html`);
  return open(pathToFileURL(join(server.folder, `${sweep}.html`)).href, { viewport: { width: 375, height: 740 } });
}

test("the curve has the plan and today's rules, in the report too, and a click on it makes that plan", async () => {
  const written = await report(id);
  await picture(written, CURVE).waitFor();
  await written.getByText(/This plan fills 9[\d.]+% with a stock of [\d,]+\. Today’s rules fill/).waitFor();

  const page = await open(`${server.url}/#/sweeps/${id}`);
  const { points } = await server.api.plans.curve(id);
  const at = points.findIndex(({ overallFillRate }) => overallFillRate > 0.95);
  const dot = picture(page, CURVE).locator('[aria-description=goals] circle').nth(at);
  await dot.hover({ force: true });
  await picture(page, CURVE).getByText('One goal for all').waitFor();
  await dot.click({ force: true });
  await page.getByText(/^One goal for all: [\d.]+% of all items ordered/).waitFor();
  const { totals } = await server.api.plans.summary('latest');
  expect(totals.overallFillRate).toBeCloseTo(points[at].overallFillRate, 2);
  expect(totals.stockValue / points[at].stockValue).toBeCloseTo(1, 1);
});

test('a plan starts a what-if, which speaks of cases, and a case opens to its items but is not for today', async () => {
  const page = await open(`${server.url}/#/sweeps/${id}`, { expectedError: /status of 400/ });
  await button(page, 'What if…').click();
  await page.getByLabel('Demand', { exact: true }).fill('1.5');
  await page.getByText('"1.5" is not a change').waitFor();
  await page.getByLabel('Demand', { exact: true }).fill('+50%');
  await page.getByText('Other changes').click();
  await page.getByLabel('Production rates').fill('+10%');
  await page.getByRole('alert').getByText('No item has a full production rate').waitFor();
  await page.getByLabel('Production rates').fill('');
  await page.getByLabel('Fill-rate target').fill('90%, 98');
  await eventually(() => stat(page, 'Cases')).toBe('4');
  await button(page, 'Plan the cases').click();

  await picture(page, 'Cost by cause').waitFor();
  const cases = region(page, 'Cases').locator('tbody tr');
  const cell = async (row, label) => cases.nth(row).locator(`[data-label="${label}"]`).textContent();
  const before = await server.api.plans.summary(id);
  expect(Number((await cell(0, 'Stock in money')).replace(',', ''))).toBeCloseTo(before.totals.stockValue, -0.5);
  expect([await cell(3, 'Demand'), await cell(3, 'Fill-rate target')]).toEqual(['+50%', '98%']);
  expect(Number.parseFloat(await cell(3, 'Overall fill rate'))).toBeGreaterThanOrEqual(98);
  expect(await cell(3, "Fill under today's rules")).toMatch(/%$/);
  expect(await page.locator('main').textContent()).not.toMatch(OF_ONE_PLANT);
  const written = await report((await server.api.sweeps.get('latest')).id);
  expect(await written.locator('[data-label="Stock in money"]').last().textContent()).toBe(
    await cell(3, 'Stock in money'),
  );
  expect(await written.locator('main').textContent()).not.toMatch(OF_ONE_PLANT);
  expect(await written.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

  const stock = Number((await cell(3, 'Stock in money')).replace(',', ''));
  await cases.nth(3).getByRole('button').click();
  await page.getByRole('heading', { name: 'shop: what if demand +50%, fill-rate target 98%' }).waitFor();
  await page.getByText('This plan supposes other figures').waitFor();
  const opened = await server.api.plans.summary('latest');
  expect(opened.totals.stockValue).toBeCloseTo(stock, -0.5);
  await page.getByRole('link', { name: 'Today', exact: true }).click();
  expect(await page.getByLabel('Plan', { exact: true }).inputValue()).not.toBe(opened.id);
});
