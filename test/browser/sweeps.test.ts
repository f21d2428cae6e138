import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/commands/command.js';
import { workbook } from '../support/inputs/workbook.js';
import { plant } from '../support/plants/plant.js';
import { eventually, picture, stat, useChromium } from './support/chromium.js';
import { startServer, useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const small = { ...plant, maxCustomers: 6, maxStock: 10 };
const vary = { arrivalRate: { from: 2, to: 4 }, holdingCost: { from: 1, to: 3 }, lostSaleCost: { from: 20, to: 200 } };
const button = (page, name) => page.getByRole('button', { name, exact: true });
const rowsOf = (page) => page.getByRole('region', { name: 'Scenarios' }).locator('tbody tr');
const firstCells = (page) => rowsOf(page).locator('td:first-child').allTextContents();

async function fillBase(page) {
  await page.getByRole('heading', { name: 'Base scenario' }).click();
  for (const key of ['arrivalRate', 'serviceRate', 'maxRate', 'holdingCost', 'waitingCost', 'lostSaleCost']) {
    await page.locator(`input[name=${key}]`).fill(String(plant[key]));
  }
}

test('an empty store says so, and leads to Launch', async () => {
  const page = await open(`${server.url}/#/sweeps`);
  await page.getByText('No sweeps yet').waitFor();
  await page.getByRole('link', { name: 'Launch a sweep' }).click();
  await page.getByRole('heading', { name: 'Before you start' }).waitFor();
});

test('a scenario becomes a sweep, whose count shows before it starts', async () => {
  const page = await open(server.url);
  await page.getByRole('textbox', { name: 'Lost-sale cost' }).fill('75');
  await page.getByRole('link', { name: 'Sweep this scenario' }).click();
  await eventually(() => stat(page, 'Scenarios')).toBe('225');
  await page.getByLabel('Values').first().fill('two');
  await page.getByRole('group', { name: 'Arrival rate' }).getByText('must be a whole number').waitFor();
  expect(await button(page, 'Start the sweep').isDisabled()).toBe(true);
  await page.getByLabel('Values').first().fill('8');
  await eventually(() => stat(page, 'Scenarios')).toBe('120');

  await page.getByLabel('Work out regret').check();
  await button(page, 'Start the sweep').click();
  await picture(page, 'Cost by holding cost and arrival rate').waitFor();
  await picture(page, 'Regret of keeping the base policy').waitFor();
  expect(await stat(page, 'Scenarios solved')).toBe('120');
  expect((await server.api.sweeps.policy('latest', 0)).scenario.lostSaleCost).toBe(75);
});

test('a sweep can be cancelled and resumed, and a large one says that it is binned and sampled', async () => {
  const grid = { arrivalRate: { from: 1, to: 4, steps: 200 }, holdingCost: { from: 1, to: 3, steps: 200 } };
  const page = await open(`${server.url}/#/sweeps`);
  const { id } = await server.api.sweeps.start({ base: { ...plant, maxCustomers: 12, maxStock: 12 }, vary: grid });
  await page.goto(`${server.url}/#/sweeps/${id}`);
  await page.getByRole('progressbar').waitFor();
  await button(page, 'Cancel').click();
  await page.getByText('Cancelled', { exact: true }).waitFor();
  expect((await server.api.sweeps.get(id)).counts.solved).toBeLessThan(40_000);

  await button(page, 'Resume').click();
  await page.getByText('Succeeded', { exact: true }).waitFor({ timeout: 400_000 });
  await page.getByText('The server sampled 2,000 of the 40,000 solved scenarios').waitFor();
  await page.getByText('The server binned arrival rate into 50 ranges and holding cost into 50 ranges').waitFor();
});

test("the table filters, sorts, pages and exports on the server, and a row opens that scenario's policy", async () => {
  const id = await server.sweep({ base: plant, vary: { holdingCost: { from: 0.5, to: 25, steps: 50 } } });
  const page = await open(`${server.url}/#/sweeps/${id}`);
  await eventually(() => firstCells(page)).toHaveLength(20);

  await button(page, 'Policy of scenario 3').press('Enter');
  await page.getByRole('dialog').getByText('Cost 46.68, with a base stock of 6').waitFor();
  await picture(page, 'Policy map').waitFor();
  await page.keyboard.press('Escape');
  await eventually(() => page.locator(':focus').getAttribute('aria-label')).toBe('Policy of scenario 3');

  await button(page, 'Next').click();
  await eventually(async () => (await firstCells(page))[0]).toBe('20');
  // Cost rises with holding cost, so the dearest scenario is the last.
  await button(page, 'Cost').click();
  await button(page, 'Cost').click();
  await eventually(async () => (await firstCells(page))[0]).toBe('49');

  await page.getByLabel('Column').selectOption('holdingCost');
  await page.getByLabel('Comparison').selectOption('at most');
  await page.getByLabel('Value').fill('1,5');
  await page.keyboard.press('Enter');
  await eventually(() => firstCells(page)).toEqual(['2', '1', '0']);
  await eventually(() => page.url()).toContain('where=');
  await page.reload();
  await eventually(() => firstCells(page)).toEqual(['2', '1', '0']);

  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Export CSV').click()]);
  const lines = readFileSync(await download.path(), 'utf8')
    .trim()
    .split('\r\n');
  expect(lines.map((line) => line.split(',')[0])).toEqual(['index', '2', '1', '0']);

  await page.getByLabel('Status').selectOption('Not solved');
  await page.getByText('No scenario matches').waitFor();
});

test.each([
  ['sobol', { vary, samples: 16 }, 'Sobol indices'],
  ['morris', { vary, samples: 6 }, 'Morris screening'],
  ['latin-hypercube', { vary, samples: 30 }, 'Rank correlation'],
  ['one-at-a-time', { vary: { arrivalRate: [2, 4], holdingCost: [1, 3] } }, 'Each input moves alone'],
  ['grid', { vary: { arrivalRate: [2, 3, 4], criterion: ['average', 'pathwise'], maxStock: [4, 9] } }, 'Main effects'],
])('a %s design gets its own picture for every result, which fits a narrow window', async (design, spec, words) => {
  const id = await server.sweep({ base: small, design, ...spec });
  const page = await open(`${server.url}/#/sweeps/${id}`, { viewport: { width: 360, height: 740 } });
  for (const result of ['Cost', 'Fill rate', 'Mean stock', 'Base stock']) {
    await page.getByRole('radio', { name: result }).check();
    await page
      .getByRole('figure')
      .filter({ hasText: `What drives ${result.toLowerCase()}` })
      .getByText(words)
      .waitFor();
    expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test('a grid marks the region that was refused, and says why', async () => {
  const grid = { arrivalRate: [0.5, 1, 1.5, 2, 2.5, 3, 5, 6], holdingCost: { from: 2, to: 8, steps: 7 } };
  const page = await open(
    `${server.url}/#/sweeps/${await server.sweep({ base: { ...plant, minRate: 0 }, vary: grid })}`,
  );
  const map = picture(page, 'Cost by arrival rate and holding cost');
  await map.waitFor();
  // The last two of eight columns.
  const solved = await map.locator('[aria-label=rect]').boundingBox();
  const refused = await map.locator('[aria-label=refused]').evaluate((path) => path.getBBox().width);
  expect(refused / solved.width).toBeCloseTo(2 / 6, 1);
  await page.getByRole('heading', { name: 'Why 14 scenarios could not be solved' }).waitFor();
  await page.getByRole('row', { name: '14 like this' }).getByText('the queue grows without end').waitFor();
});

test('an ambiguous table asks for the option that settles it', async () => {
  const page = await open(`${server.url}/#/launch`, { expectedError: /status of 4\d\d/ });
  await page.getByLabel('From a CSV or Excel file').check();
  await fillBase(page);
  const buffer = Buffer.from('sku\tArrival rate\nA\t1,250\nB\t2,500\n');
  await page
    .getByLabel('Drop a CSV or Excel file here')
    .setInputFiles({ name: 'week 12.csv', mimeType: 'text/csv', buffer });
  await page.getByText('Set this to read the file.').waitFor();
  await page.getByLabel('Decimal mark').selectOption('comma');
  await button(page, 'Start the sweep').click();
  await picture(page, 'Where the cost is').waitFor();
  expect((await server.api.sweeps.results('latest')).items.map((row) => row.arrivalRate)).toEqual([1.25, 2.5]);
});

test("a table's reading shows before launch and on its page, and a missing demand cannot be missed", async () => {
  const page = await open(`${server.url}/#/launch`, { expectedError: /status of 4\d\d/ });
  await page.getByLabel('From a CSV or Excel file').check();
  await fillBase(page);
  const buffer = Buffer.from('SKU,Moves,Cycle time (min)\nA,2,120\nB,3,60\nTotal,5,\n');
  await page.getByLabel('Drop a CSV or Excel file here').setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer });
  await page.getByText('Set this to read the file.').waitFor();
  await page.getByLabel('Unit of time').selectOption('day');
  await page.getByLabel('Hours a day').fill('8');
  await page.getByRole('alert').getByRole('heading', { name: 'No column sets the demand' }).waitFor();
  await page.getByRole('complementary').getByText('No column sets the demand.').waitFor();

  await page.getByLabel('The column that holds the demand').selectOption('Moves');
  const reading = page.getByRole('region', { name: 'How the table was read' });
  await reading.getByRole('row', { name: 'Arrival rate' }).getByText('column B, "Moves"').waitFor();
  await reading.getByRole('row', { name: 'Full production rate' }).getByText('480 ÷ cell').waitFor();
  expect(await page.getByText('No column sets the demand').count()).toBe(0);
  await button(page, 'Start the sweep').click();
  await picture(page, 'Where the cost is').waitFor();
  await reading.getByText('Left out: line 4').waitFor();
  const { items } = await server.api.sweeps.results('latest');
  expect(items.map((row) => `${row.arrivalRate} ${row.maxRate}`)).toEqual(['2 4', '3 8']);
});

test('a finding or a deletion that is still being worked on shows its progress', async () => {
  const id = await server.sweep({ base: small, vary: { holdingCost: [1, 2] } });
  const page = await open(`${server.url}/#/sweeps`);
  let isHeld = true;
  await page.route(new RegExp(`/v1/sweeps/${id}(/overview)?(\\?|$)`), (route) => {
    const url = new URL(route.request().url()).pathname;
    if (!isHeld || (route.request().method() === 'GET' && url.endsWith(id))) return route.continue();
    const progress = { id, kind: 'any', stage: 'reading rows', done: 1, total: 4, startedAt: '' };
    return route.fulfill({ status: 202, json: { status: 'working', url, progress } });
  });
  await page.goto(`${server.url}/#/sweeps/${id}`);
  await page.getByText('Reading rows: 25%').waitFor();
  await eventually(() => firstCells(page)).toEqual(['0', '1']);
  isHeld = false;
  await picture(page, 'Cost by holding cost').waitFor();

  isHeld = true;
  await button(page, 'Delete').click();
  await button(page, 'Delete sweep').click();
  await page.getByRole('status').filter({ hasText: 'Deleting' }).getByRole('progressbar').waitFor();
  isHeld = false;
  await page.getByRole('heading', { name: 'Results' }).waitFor();
});

test('an Excel file can be dragged onto Launch', async () => {
  const page = await open(`${server.url}/#/launch`);
  await eventually(() => stat(page, 'Scenarios')).toBe('225');
  const bytes = workbook({
    Items: [
      ['sku', 'λ', 'μ', 'R', 'h', 'c1'],
      ['A', 2.5, 5, 4, 2, 5],
      ['B', 3, 5, 4, 2, 5],
    ],
  });
  const dataTransfer = await page.evaluateHandle(
    (content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(content)], 'items.xlsx'));
      return transfer;
    },
    [...bytes],
  );
  await page.locator('main').dispatchEvent('dragenter', { dataTransfer });
  await page.getByLabel('Drop a CSV or Excel file here').dispatchEvent('drop', { dataTransfer });
  await eventually(() => stat(page, 'Scenarios')).toBe('2');
});

test('a sweep of the first format keeps its own columns, where a result has since taken their name', async () => {
  const store = join(server.folder, 'released');
  cpSync(join(ROOT, 'test/fixtures/store-format-1-carried'), store, { recursive: true });
  const released = await startServer('--store', store);
  onTestFinished(() => released.stop());
  const page = await open(`${released.url}/#/sweeps/latest`);
  await picture(page, 'Where the cost is').waitFor();
  const { items } = await released.api.sweeps.results('latest');
  const solved = items.filter(({ status }) => status === 'solved');
  await eventually(async () =>
    (await rowsOf(page).locator('[data-label=setupRate]').allTextContents()).map(Number),
  ).toEqual(solved.map(({ setupRate }) => setupRate));
  expect(await page.getByRole('columnheader', { name: 'Set-ups per unit time' }).count()).toBe(0);
  expect(await page.getByText('Download the rules').count()).toBe(0);
});

test('deleting a sweep asks first, and its page then says that it is gone', async () => {
  const id = await server.sweep({ base: small, vary: { holdingCost: [1, 2] } });
  const page = await open(`${server.url}/#/sweeps/${id}`, { expectedError: /status of 404/ });
  await button(page, 'Delete').click();
  await button(page, 'Delete sweep').click();
  await page.getByRole('heading', { name: 'Results' }).waitFor();
  await page.goBack();
  await page.getByText('This sweep could not be loaded').waitFor();
});

test('with --remote it shows the other store, and it says so when its server has gone', async () => {
  await server.sweep({ name: 'Kept elsewhere', base: small, vary: { holdingCost: [1, 2] } });
  const proxy = await startServer('--remote', server.url);
  const page = await open(`${proxy.url}/#/sweeps`, { expectedError: /ERR_CONNECTION/ });
  try {
    await page.getByRole('link', { name: 'Kept elsewhere' }).click();
    await picture(page, 'Cost by holding cost').waitFor();
    await rowsOf(page).first().waitFor();
  } finally {
    await proxy.stop();
  }
  await page.getByRole('link', { name: 'Schedules' }).click();
  await page.getByRole('alert').getByText('Could not reach').waitFor();
});
