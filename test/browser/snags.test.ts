// What a newcomer trips over: work that is lost, numbers that are misread, and dead ends.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../lib/index.js';
import { plant } from '../support/plants/plant.js';
import { eventually, picture, stat, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const small = { ...plant, maxCustomers: 6, maxStock: 10 };
const shop = { shipFromStock: true, arrivalRate: 2, maxRate: 6, setupCost: 30, holdingCost: 0.5, lostSaleCost: 20 };
const REFUSED = { expectedError: /status of [45]\d\d/ };
const button = (page, name) => page.getByRole('button', { name, exact: true });
const box = (page, name) => page.getByRole('textbox', { name });
const level = (page, name) => page.getByLabel(name, { exact: true });
const table = (page) => page.getByRole('region', { name: 'Scenarios' });
const whatIf = (scenario, more = '') => `${server.url}/#/what-if?${new URLSearchParams(scenario)}${more}`;

async function launchTable(page, text, name = 'items.csv') {
  await page.getByLabel('From a CSV or Excel file').check();
  const file = { name, mimeType: 'text/csv', buffer: Buffer.from(text) };
  await page.getByLabel('Drop a CSV or Excel file here').setInputFiles(file);
}

async function addCondition(place, column, comparison, value) {
  await place.getByLabel('Column').selectOption(column);
  await place.getByLabel('Comparison').selectOption(comparison);
  await place.getByLabel('Value').fill(value);
  await place.getByLabel('Value').press('Enter');
}

describe('What if', () => {
  test('prices a rule in its cheapest mode, says which, and takes another', async () => {
    const { maxRate: _, ...rest } = shop;
    const modes = [{ rate: 0 }, { rate: 4, runningCost: 1 }, { rate: 40, runningCost: 2000 }];
    const costAt = (fullRate) =>
      Number(evaluate({ ...rest, modes }, { min: 3, max: 14, fullRate }).cost.toPrecision(4));
    const page = await open(whatIf(rest, '&mode=0:0&mode=4:1&mode=40:2000'));
    await page.getByText('Try a rule').click();
    await level(page, 'Min').fill('3');
    await level(page, 'Max').fill('14');
    await page.getByText(`Run at rate 4 until 14. That costs ${costAt(4)},`).waitFor();
    await page.getByLabel('Run at').selectOption('40');
    await page.getByText(`Run at rate 40 until 14. That costs ${costAt(40)},`).waitFor();
  });

  test('keeps the rule while a box is retyped, and a typed scenario behind a preset', async () => {
    const page = await open(whatIf(shop));
    await page.getByText('Try a rule').click();
    await level(page, 'Min').fill('3');
    await box(page, 'Holding cost').fill('');
    await page.getByRole('heading', { name: 'This scenario has no answer' }).waitFor();
    await box(page, 'Holding cost').fill('0.7');
    expect(await level(page, 'Min').inputValue()).toBe('3');

    await button(page, 'A shop with set-ups').click();
    await button(page, 'Reset to the example').click();
    await eventually(() => page.url()).toContain('holdingCost=2&');
    await page.reload();
    await button(page, 'Back to my scenario').click();
    expect(await box(page, 'Holding cost').inputValue()).toBe('0.7');
  });

  test('takes a target of 95 as 95%, and tells a near miss from the target', async () => {
    const page = await open(whatIf({ ...shop, minFillRate: '95' }));
    await eventually(async () => Number.parseFloat(await stat(page, 'Fill rate'))).toBeGreaterThanOrEqual(95);
    const { fillRate } = evaluate(shop, { min: 1, max: 9 }).metrics;
    await box(page, 'Fill-rate target').fill(String(fillRate + 2e-5));
    await page.getByText('Try a rule').click();
    await level(page, 'Min').fill('1');
    await level(page, 'Max').fill('9');
    const verdict = await page.getByText('misses the target of').textContent();
    const [filled, target] = verdict.match(/[\d.]+(?=%)/g).map(Number);
    expect(filled).toBeLessThan(target);
  });

  test.each([
    ['de-DE', '1.25'],
    ['en-GB', '1250'],
  ])('reads 1,250 as a browser in %s writes it', async (locale, meant) => {
    const page = await open(whatIf(shop), { locale });
    await box(page, 'Lost-sale cost').fill('1,250');
    await eventually(() => page.url()).toContain(`lostSaleCost=${meant}&`);
  });
});

describe('Launch', () => {
  test("a table's base starts empty, so shipping from stock brings no other value with it", async () => {
    const page = await open(`${server.url}/#/launch`, REFUSED);
    await launchTable(page, 'sku,arrivalRate,maxRate,holdingCost,lostSaleCost\nA,2,6,0.5,20\nB,1,6,0.5,20\n');
    await page.getByRole('alert').getByText('turn on “Ship from stock”').waitFor();
    expect(await page.getByRole('alert').textContent()).not.toMatch(/--|sweep file/);
    await page.getByRole('heading', { name: 'Base scenario' }).click();
    await page.locator('summary').getByText('Orders and shipping').click();
    await page.getByLabel('Ship from stock').check();
    await button(page, 'Start the sweep').click();
    await picture(page, 'Where the cost is').waitFor();
    expect((await server.api.overview('latest')).base).toEqual({ shipFromStock: true });
  });

  test('the form outlasts Back and a reload, with its file; another file starts without its options', async () => {
    const page = await open(`${server.url}/#/launch`, REFUSED);
    await page.getByLabel('Values').first().fill('4');
    await box(page, 'Name').fill('Mine');
    await launchTable(page, 'sku\tλ\tμ\tR\th\tc1\nA\t1,250\t5\t4\t2\t5\n');
    await page.getByLabel('Decimal mark').selectOption('comma');
    await eventually(() => stat(page, 'Scenarios')).toBe('1');
    await page.getByRole('link', { name: 'Results' }).click();
    await page.goBack();
    await page.reload();
    await eventually(() => stat(page, 'Scenarios')).toBe('1');
    expect(await page.getByLabel('Name', { exact: true }).inputValue()).toBe('Mine');
    await launchTable(page, 'sku\tλ\tμ\tR\th\tc1\nB\t1,500\t5\t4\t2\t5\n', 'other.csv');
    await page.getByText('Set this to read the file.').waitFor();
    await page.getByLabel('Vary inputs').check();
    await eventually(() => stat(page, 'Scenarios')).toBe('60');
  });

  test('Start comes back after a dropped request, and can be asked for after a failed one', async () => {
    const page = await open(`${server.url}/#/sweeps`, { expectedError: /ERR_FAILED|status of 404/ });
    await page.route('**/v1/estimates', (route) => route.abort());
    await page.getByRole('link', { name: 'Launch', exact: true }).click();
    await page.getByRole('alert').getByText('Could not reach').waitFor();
    await page.route('**/v1/estimates', (route) => route.fulfill({ status: 404, body: '' }));
    await page.getByRole('alert').getByText('answered 404').waitFor();
    await page.unrouteAll();
    await button(page, 'Try again').click();
    await eventually(() => button(page, 'Start the sweep').isEnabled()).toBe(true);
  });

  test('shows a price only where the server is on AWS', async () => {
    const page = await open(`${server.url}/#/launch`);
    await eventually(() => stat(page, 'Scenarios')).toBe('225');
    expect(await page.locator('main').textContent()).not.toMatch(/Lambda|\$/);
    await page.route('**/v1/deployment', (route) => route.fulfill({ json: { stack: { region: 'eu-west-1' } } }));
    await page.reload();
    expect(await page.getByRole('row', { name: 'Price on AWS' }).textContent()).toMatch(/\$0\.\d+/);
  });

  test('says before the start that an input has no effect', async () => {
    const page = await open(`${server.url}/#/launch?${new URLSearchParams(shop)}`);
    await page.getByLabel('Input', { exact: true }).last().selectOption('setupCv');
    await page.getByText('Unevenness of set-ups varies but has no effect: set-up time is 0.').waitFor();
  });
});

describe('Results', () => {
  test('a filter on a share is in per cent, the table counts its matches, and a reload keeps the page', async () => {
    const id = await server.sweep({
      base: { ...plant, maxRate: 6 },
      vary: { lostSaleCost: { from: 1, to: 900, steps: 50 } },
    });
    const { items } = await server.api.sweeps.results(id);
    const page = await open(`${server.url}/#/sweeps/${id}`);
    await table(page).getByText('50 scenarios').waitFor();
    await button(page, 'Next').click();
    await page.reload();
    await page.getByText('Page 2').waitFor();

    const rare = items.filter(({ stockoutProbability }) => stockoutProbability < 0.01).length;
    expect(rare).toBeGreaterThan(1);
    expect(rare).toBeLessThan(50);
    await addCondition(table(page), 'stockoutProbability', 'below', '1');
    await table(page).getByText(`${rare} of 50 scenarios match`).waitFor();
    await addCondition(table(page), 'fillRate', 'at least', '0.95');
    await page.getByText('Write 0.95% or 95%').waitFor();
  });

  test('a start level reads the same in the table, its filter and the policy; and no stock is no min of -1', async () => {
    const id = await server.sweep({ base: shop, vary: { lostSaleCost: [0.01, 200] } });
    const page = await open(`${server.url}/#/sweeps/${id}`);
    await button(page, 'Policy of scenario 1').click();
    const [, start] = /falls to (\d+)/.exec(
      await page.getByRole('dialog').getByText('Start the line when').textContent(),
    );
    await page.keyboard.press('Escape');
    const starts = () => table(page).locator('[data-label="Start at"]').allTextContents();
    expect(await starts()).toEqual(['no stock', start]);
    await addCondition(table(page), 'startBelow', 'is', start);
    await eventually(starts).toEqual([start]);
    await page.getByRole('button', { name: `Start at is ${start}` }).waitFor();
  });

  test("the user's condition stands alone, and the report and the export follow what is chosen", async () => {
    const vary = { arrivalRate: { from: 1, to: 6, steps: 11 }, holdingCost: { from: 1, to: 6, steps: 6 } };
    const id = await server.sweep({ base: { ...plant, minRate: 0, maxStock: 10 }, vary });
    const page = await open(`${server.url}/#/sweeps/${id}`);
    const where = page.getByRole('region', { name: 'When does it go wrong?' });
    await button(page, 'Find where').click();
    await where.getByRole('button', { name: 'Remove the condition Not solved' }).waitFor();
    await addCondition(where, 'cost', 'above', '60');
    const { marked } = await server.api.discover(id, { where: ['cost>60'] });
    await where.getByText(`of the ${marked} that are marked`).waitFor();
    await where.getByLabel('Box to take').selectOption('1');
    await where.getByText('The box taken: step 1,').waitFor();
    const saved = async (name) => {
      const [download] = await Promise.all([page.waitForEvent('download'), page.getByText(name).click()]);
      return readFileSync(await download.path(), 'utf8');
    };
    expect(await saved('Save report')).toContain('The box taken: step 1,');
    expect((await saved('Export CSV')).trim().split('\r\n')).toHaveLength(67);
  });

  test('a damaged sweep can be mended, or deleted, from the message that names it', async () => {
    const id = await server.sweep({ base: small, vary: { holdingCost: [1, 2] } });
    const results = join(server.folder, '.stockrate/results', `sweep=${id}`);
    for (const name of readdirSync(results)) rmSync(join(results, name));
    const page = await open(`${server.url}/#/sweeps/${id}`, REFUSED);
    await table(page).getByText('Use “Resume” to solve it again.').waitFor();
    await button(table(page), 'Resume').click();
    await button(page, 'Policy of scenario 1').waitFor();

    writeFileSync(join(server.folder, '.stockrate/records/sweeps', `${id}.json`), '{"id":');
    await page.getByRole('link', { name: 'Results' }).click();
    await page.getByText('remove the sweep with “Delete”').waitFor();
    await button(page, 'Delete').click();
    await button(page, 'Delete sweep').click();
    await eventually(() => page.getByText('is damaged').count()).toBe(0);
    expect((await server.api.sweeps.list()).warnings).toBeUndefined();
  });
});
