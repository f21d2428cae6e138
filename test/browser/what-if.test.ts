import { expect, test } from 'vitest';
import { eventually, picture, stat, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const PAPER =
  'arrivalRate=3&serviceRate=5&minRate=0.001&maxRate=2&holdingCost=100&waitingCost=20&overstockCost=30&stockoutWaitCost=40&overstockLevel=2&maxCustomers=4&maxStock=4';

const box = (page, label) => page.getByRole('textbox', { name: label });

test('opens on the plant, solved in the browser under a strict Content-Security-Policy', async () => {
  const page = await open(server.url);
  const asked = [];
  page.on('request', (request) => asked.push(request.url()));
  const response = await page.reload();
  expect(response.headers()['content-security-policy']).toContain("default-src 'none'");
  expect(response.headers()['content-security-policy']).not.toMatch(/'unsafe-(inline|eval)'/);

  // The reference solver's optimum is 46.675182, and its best base-stock rule costs 47.636325 at level 7.
  expect(await stat(page, 'Least cost')).toBe('46.68');
  await page.getByText('0.96 less than the best (level 7)').waitFor();
  expect(await stat(page, 'Saving over a base-stock rule')).toBe('2%');
  await page.getByText('With 2 or 3 orders waiting, run at full rate below 8 in stock.').waitFor();
  await picture(page, 'Policy map').waitFor();
  await picture(page, 'Cost by cause').waitFor();
  // ∂g/∂λ = 22.0185, and 22.0185 × 3 / 46.675 = 1.415.
  expect(await picture(page, 'If an input rises by 1%').textContent()).toContain('+1.42%');
  expect(asked.filter((url) => url.includes('/v1/'))).toEqual([]);
});

test('follows a slider moved by the keyboard, and keeps the scenario in the URL', async () => {
  const page = await open(server.url);
  await page.getByRole('slider', { name: 'Holding cost' }).focus();
  for (let presses = 0; presses < 10; presses++) await page.keyboard.press('ArrowRight');
  expect(await box(page, 'Holding cost').inputValue()).toBe('2.2');
  await eventually(() => page.url()).toContain('holdingCost=2.2&');

  const { cost } = await server.api.solve(
    Object.fromEntries([...new URLSearchParams(page.url().split('?')[1])].map(([key, text]) => [key, Number(text)])),
  );
  await eventually(async () => Number(await stat(page, 'Least cost'))).toBeCloseTo(cost, 2);
  expect(Number(await stat(await open(page.url()), 'Least cost'))).toBeCloseTo(cost, 2);
});

test("a link to the paper's example gives the thresholds of its Figures 5 and 3", async () => {
  const page = await open(`${server.url}/#/what-if?${PAPER}`);
  await page.getByText('With 3 or 4 orders waiting, run at full rate below 3 in stock.').waitFor();
  await page.getByText(/The optimum serves only .* raise lost-sale cost/).waitFor();
  await page.getByText('What is minimised').first().click();
  await page.getByLabel('Minimise').selectOption('discounted');
  await box(page, 'Discount rate').fill('0,7');
  await page.getByText('With 3 or 4 orders waiting, run at full rate below 2 in stock.').waitFor();
});

test('shows a refusal beside its field, in place of advice that no longer holds', async () => {
  const page = await open(server.url);
  const field = box(page, 'Arrival rate');
  const note = page.locator(`[id="${await field.getAttribute('aria-describedby')}"]`);
  await field.fill('6');
  expect(await note.textContent()).toContain('Arrival rate (6) must be below service rate (5)');
  expect(await field.getAttribute('aria-invalid')).toBe('true');
  expect(await picture(page, 'Policy map').count()).toBe(0);
  await field.fill('three');
  await eventually(() => note.textContent()).toContain('must be a number above 0, but is "three"');
  await field.fill('3');
  expect(await stat(page, 'Least cost')).toBe('46.68');
});

test('a list of the two extreme modes costs the same as the range, and a running cost adds to it', async () => {
  const page = await open(server.url);
  await page.getByLabel('List of modes').check();
  await box(page, 'Running cost of mode 1').fill('10');
  await box(page, 'Running cost of mode 2').fill('10');
  await eventually(() => stat(page, 'Least cost')).toBe('56.68');
});

test.each([
  ['a 2 × 2 grid', 'arrivalRate=3&holdingCost=2&waitingCost=5&lostSaleCost=60&maxCustomers=1&maxStock=1'],
  ['no cost at all', 'arrivalRate=3&holdingCost=0&waitingCost=0&maxStock=3'],
  ['a line that is best shut down', 'arrivalRate=3&holdingCost=2&waitingCost=5&lostSaleCost=1&setupCost=500'],
  ['a line that never rests', 'arrivalRate=2&holdingCost=0.1&lostSaleCost=60&setupTime=9&shipFromStock=true'],
  ['one rate', 'arrivalRate=3&holdingCost=2&waitingCost=5&minRate=4&maxStock=5'],
  ['no steady state', 'arrivalRate=6&holdingCost=2&waitingCost=5&lostSaleCost=60&criterion=discounted&discountRate=1'],
])('draws a scenario with %s', async (_, query) => {
  const page = await open(`${server.url}/#/what-if?serviceRate=5&maxRate=4&${query}`);
  await picture(page, 'Policy map').waitFor();
  await page.getByText('comparing…').waitFor({ state: 'detached' });
  expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
});

test('a solve that does not end does not hold up the next one', async () => {
  const page = await open(`${server.url}/#/sweeps`);
  // The first worker never answers, as in the middle of a very heavy scenario.
  await page.route('**/solver-worker.js', (route) => route.fulfill({ contentType: 'text/javascript', body: ';' }), {
    times: 1,
  });
  await Promise.all([page.waitForEvent('worker'), page.goto(`${server.url}/#/what-if?${PAPER}`)]);
  await page.locator('.spinner').waitFor();
  await page.getByRole('button', { name: 'Reset to the example' }).click();
  expect(await stat(page, 'Least cost')).toBe('46.68');
});

test('follows the system theme until the other one is chosen, and remembers that', async () => {
  const page = await open(server.url, { colorScheme: 'dark' });
  const lightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
  expect(await lightness()).toBeLessThan(50);
  await page.getByRole('button', { name: 'Switch between light and dark' }).click();
  await page.reload();
  await eventually(lightness).toBeGreaterThan(200);
});

test('shows a steady rate as the rule where that costs least', async () => {
  const shop = 'shipFromStock=true&arrivalRate=2&maxRate=8&holdingCost=1&lostSaleCost=8&setupCost=200';
  const page = await open(`${server.url}/#/what-if?${shop}`);
  // An M/M/1 stock of load q costs q/(1 − q) + 16(1 − q), which is least at q = 3/4.
  await page.getByText('Run the line steadily at rate 1.5.').waitFor();
  expect(await stat(page, 'Steady rate')).toBe('1.5');
  expect(await picture(page, 'Policy map').textContent()).toContain('Steady rate (1.5)');
  await page.getByText(/^A steady rate saves/).waitFor();
});
