import { expect, test } from 'vitest';
import { eventually, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

async function planForm() {
  const page = await open(`${server.url}/#/plan`, { expectedError: /status of 400/ });
  const drop = (what, ...lines) =>
    page
      .getByLabel(`Drop an ${what} here`)
      .setInputFiles({ name: `${what}.csv`, mimeType: 'text/csv', buffer: Buffer.from(lines.join('\n')) });
  const reads = (text) => page.getByLabel('How the log was read').getByText(text).waitFor();
  return { page, drop, reads };
}

test('a status that is not known is asked about, with ticks', async () => {
  const { page, drop, reads } = await planForm();
  const statuses = ['Shipped', 'Shipped', 'Parked', 'Cancelled'];
  await drop('order log', 'Date,SKU,Qty,Status', ...statuses.map((status, at) => `2027-01-1${at + 1},A,5,${status}`));
  await page.getByRole('alert').getByText('whether "Parked"').waitFor();
  const ticks = page.getByRole('group', { name: 'Which values of “Status” count?' });
  const ticked = () =>
    Promise.all(['Shipped', 'Parked', 'Cancelled'].map((name) => ticks.getByLabel(new RegExp(`^${name}`)).isChecked()));
  expect(await ticked()).toEqual([true, false, false]);
  await ticks.getByRole('button', { name: 'Count only those ticked' }).click();
  await reads('2 of 4 used');
  await ticks.getByLabel(/^Parked/).check();
  await reads('3 of 4 used');
  await eventually(ticked).toEqual([true, true, false]);
  await ticks.getByText('One of them is a return').click();
  await ticks.getByLabel('Take “Parked” off the demand').check();
  await reads('1 of 4 used');
});

test('weekly totals by store are read with their weeks out of stock', async () => {
  const { page, drop, reads } = await planForm();
  const header = 'Store,Product,2027-01-04,2027-01-11,2027-01-18,2027-01-25';
  await drop('order log', header, '1,7,5,0,0,5', '2,7,1,2,3,4');
  await reads('item "Product", location "Store"');
  await reads('each covers a week');
  await page.getByText('Days out of stock').click();
  await drop('in-stock file', header, '1,7,True,False,False,True');
  await reads('2 weeks over all items');
});

test('what was chosen for one log is not applied to the next', async () => {
  const { page, drop, reads } = await planForm();
  await drop('order log', 'Date,SKU,Lot,Qty', '01/02/2027,A,9,1', '02/02/2027,A,9,1');
  await page.getByLabel('Order of dates').selectOption('dmy');
  await page.getByLabel('Quantity column').fill('Lot');
  await reads('quantity "Lot"');
  await drop('order log', 'Date,SKU,Lot,Qty', '03/01/2027,A,9,1', '03/02/2027,A,9,1');
  await page.getByRole('alert').getByText('could have the day or the month first').waitFor();
  expect(await page.getByLabel('Quantity column').inputValue()).toBe('');
});
