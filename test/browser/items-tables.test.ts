import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/commands/command.js';
import { useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const table = (name) => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from('SKU,Capacity per hour,holdingCost,lostSaleCost,Low,High,MOQ\n00101,15,0.003,1.2,100,600,50\n'),
});

test("a table's working day and today's rule are named in the form, for that file alone", async () => {
  const page = await open(`${server.url}/#/plan`, { expectedError: /status of 400/ });
  const reading = page.getByRole('region', { name: 'How the table was read' });
  const field = (name) => page.getByRole('region', { name: 'Items table' }).getByLabel(name);
  await page.getByLabel('Drop an order log here').setInputFiles(join(ROOT, 'examples/orders.csv'));
  await page.getByLabel('Drop an items table here').setInputFiles(table('first.csv'));
  await page.getByRole('alert').getByText('how many hours a day the plant works').waitFor();
  await field('Hours a day').fill('8');
  await field('Today’s min column').fill('Low');
  await field('Today’s max column').fill('High');
  await reading.getByText('the min is "Low", and the max is "High"').waitFor();
  expect(await reading.getByRole('row', { name: 'Capacity per hour' }).textContent()).toContain('cell × 8');

  await page.locator('section[aria-label="Items table"] input[type=file]').setInputFiles(table('second.csv'));
  await page.getByRole('alert').getByText('second.csv').waitFor();
  expect([await field('Hours a day').inputValue(), await field('Today’s min column').inputValue()]).toEqual(['', '']);
});
