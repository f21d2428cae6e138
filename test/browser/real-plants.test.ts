import { expect, test } from 'vitest';
import { eventually, picture, stat, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const box = (page, label) => page.getByRole('textbox', { name: label });
/** M/M/1 make-to-stock with back orders, which has a closed form. */
const OWING = 'shipFromStock=true&backorders=true&arrivalRate=0.8&maxRate=1&holdingCost=1&waitingCost=9';
const costAt = (level) => level - (0.8 * (1 - 0.8 ** level)) / 0.2 + (9 * 0.8 ** (level + 1)) / 0.2;

test('the further keys stay shut for a newcomer, and a set-up cost turns the rule into a start and a stop', async () => {
  const page = await open(server.url);
  await page.getByText('The line starts at once, at no cost').waitFor();
  expect(await box(page, 'Set-up cost').count()).toBe(0);
  await page.locator('summary', { hasText: 'Set-ups' }).click();
  await box(page, 'Set-up cost').fill('50');
  await page.getByText(/With no orders waiting, start the line when stock falls to \d+\. Run until \d+\./).waitFor();
  await page.getByText(/Expect [\d.]+ set-ups per unit time/).waitFor();
  const map = picture(page, 'Policy map');
  const top = async (line) => (await map.locator(`[aria-description="${line} line"]`).boundingBox()).y;
  expect(await top('stop')).toBeLessThan(await top('start'));
});

test('the shop has its levels in words and on the map, and its link opens the same plant', async () => {
  const first = await open(server.url);
  await first.getByRole('button', { name: 'A shop with set-ups' }).click();
  await eventually(() => first.url()).toContain('orderSizes=');
  const page = await open(first.url(), { viewport: { width: 375, height: 740 } });
  // As the reference solver has it.
  await page.getByText('Start the line when stock falls to 73. Run until 177.').waitFor();
  expect(await stat(page, 'Least cost')).toBe('9.142');
  expect(await picture(page, 'Policy map').textContent()).toMatch(/Start at 73.*Stop at 177/);
  await page.getByRole('region', { name: 'Simpler rules' }).getByText('min 73, max 177').waitFor();
  await page.getByText('These come to 6.5 items an order.').waitFor();
  expect(await box(page, 'Service rate').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

  await page.getByLabel('Ship from stock').uncheck();
  await box(page, 'Service rate').fill('9');
  await box(page, /^Waiting cost/).fill('1');
  await page.getByRole('alert').getByText('Turn on “Ship from stock”, or remove order sizes.').waitFor();
});

test('a rule that is not proved optimal says how far from the bound it may be', async () => {
  const page = await open(`${server.url}/#/what-if?${OWING}`);
  expect(Number(await stat(page, 'Least cost'))).toBeCloseTo(costAt(10), 2);
  await page.locator('summary', { hasText: 'Uneven times' }).click();
  await box(page, 'Unevenness of production').fill('0.5');
  await page.getByText(/not proved optimal\. No rule costs less than [\d.]+, so at most [\d.]+% is left/).waitFor();
  await page.getByText('Least cost found').waitFor();
});

test("a planner's own min and max are priced exactly, and simulated", async () => {
  const page = await open(`${server.url}/#/what-if?${OWING}`);
  await page.getByText('Try a rule').click();
  await page.getByLabel('Min', { exact: true }).fill('3');
  await page.getByLabel('Max', { exact: true }).fill('4');
  const [cost, extra] = [costAt(4).toPrecision(4), (costAt(4) - costAt(10)).toPrecision(3)];
  await page.getByText(`That costs ${cost}, which is ${extra}`).waitFor();
  await picture(page, 'Simulated stock').waitFor();
  const interval = await page.locator('.trial tbody tr').first().locator('td').last().textContent();
  for (const end of interval.split(' to ')) expect(Math.abs(Number(end) / costAt(4) - 1)).toBeLessThan(0.08);
  await page.getByLabel('Max', { exact: true }).fill('lots');
  await page.getByRole('alert').getByText('"lots"').waitFor();
});

test('a sweep over a set-up cost shows both levels, in its steps and in a stored policy', async () => {
  const first = await open(server.url);
  await first.getByRole('button', { name: 'A shop with set-ups' }).click();
  await first.getByRole('link', { name: 'Sweep this scenario' }).click();
  await first.getByRole('button', { name: 'Remove holding cost' }).click();
  await first.getByLabel('Input', { exact: true }).selectOption('setupCost');
  await first.getByLabel('Values').fill('3');
  await eventually(() => stat(first, 'Scenarios')).toBe('3');
  await first.getByRole('button', { name: 'Start the sweep' }).click();
  await first.getByRole('region', { name: 'Where the policy changes' }).getByText('73 → 177 from 30').waitFor();
  await first.getByRole('row', { name: 'Order sizes' }).getByText('1:50 6:30 12:15 48:5').waitFor();
  await first.getByRole('button', { name: 'Policy of scenario 1' }).click();
  await first.getByRole('dialog').getByText('Start the line when stock falls to 73. Run until 177.').waitFor();
  await first.getByRole('link', { name: 'Open in What if' }).click();
  expect(await stat(first, 'Least cost')).toBe('9.142');
});
