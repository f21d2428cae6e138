import { expect, test } from 'vitest';
import { BOUGHT, logOf, MONDAYS, varying } from '../schedule/weekly/plans.js';
import { bytesOf } from '../support/sweeps/services.js';
import { useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const csv = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
const daily = (week, day) => ({ A: varying(day, week < 22 ? 1 : 4), B: varying(day) });

test("a plan's schedule shows its scores, takes a stock, and offers its orders and its changes", async () => {
  const { inputs, schedules } = server.api;
  await inputs.put('orders.csv', bytesOf(logOf(0, 20, daily)));
  await schedules.create({ name: 'w', cron: '@weekly', sweep: { log: 'orders.csv', base: BOUGHT } });
  for (const week of [0, 1, 2, 3]) {
    if (week > 0) await inputs.put('orders.csv', bytesOf(logOf(19 + week, 20 + week, daily)));
    await schedules.run('w', { tick: `${MONDAYS[week]}T06:00:00Z` });
    await expect.poll(async () => (await schedules.get('w')).lastRun.status, { timeout: 60_000 }).toBe('succeeded');
  }
  const page = await open(`${server.url}/#/schedules/w`);
  await page.getByRole('alert').getByText('Stop trusting this plan').waitFor();
  await page.getByRole('img', { name: 'Fill against the promise' }).waitFor();
  await page.getByLabel('Only the 1 rule that changed').check();
  const link = await page.getByRole('link', { name: 'CSV' }).getAttribute('href');
  expect((await (await fetch(server.url + link)).text()).trim().split('\n')).toHaveLength(2);

  await page.getByRole('button', { name: 'Edit' }).click();
  await page.getByLabel('Drop the stock on hand here').setInputFiles(csv('stock.csv', 'SKU,onHand\nA,0\nB,900\n'));
  await page.getByLabel('Keep a rule until').fill('2%');
  await page.getByRole('button', { name: 'Save the changes' }).click();
  await page.getByRole('button', { name: 'Run now' }).click();
  await page.getByRole('button', { name: 'Download 1 order' }).waitFor();
  await page.getByRole('img', { name: 'Fill against the promise' }).waitFor();
  expect(await schedules.get('w')).toMatchObject({ stock: 'stock.csv', minSaving: '2%' });
});
