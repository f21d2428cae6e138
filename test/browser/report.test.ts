import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { stockrate } from '../support/commands/command.js';
import { plant } from '../support/plants/plant.js';
import { picture, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const NAME = '</title><script>alert(1)</script> & "co"';
const LABELS = ['<img src=x onerror=alert(1)>', '</text></svg><i id=a>', '&lt;b&gt; $& =1+1'];
const HEADER = '<i id=b>Note</i>';
const TABLE = [
  `sku,Arrival rate,${HEADER}`,
  ...LABELS.map((label, at) => `${label},${at + 1},<i id=c>`),
  'x,<i id=d>,',
];

function markupSweep() {
  const table = { fileName: '<i id=e>.csv', base64: Buffer.from(TABLE.join('\n')).toString('base64') };
  return server.sweep({ name: NAME, base: plant, table });
}

function reportOf(id, ...options) {
  const { status, stderr } = stockrate(server.folder, 'report', id, '--output', 'report.html', ...options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return pathToFileURL(join(server.folder, 'report.html')).href;
}

async function expectOnlyText(page) {
  const bars = picture(page, 'Where the cost is');
  await bars.waitFor();
  expect(await bars.locator('text').allTextContents()).toEqual(expect.arrayContaining(LABELS.slice(1)));
  expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(NAME);
  expect(await page.title()).toContain(NAME);
  await page.getByText('"<i id=d>" is not a number').first().waitFor();
  expect(await page.locator('i, main img, body script').count()).toBe(0);
}

test('labels that look like markup stay text in the app', async () => {
  const page = await open(`${server.url}/#/sweeps/${await markupSweep()}`);
  await page.getByRole('columnheader', { name: HEADER }).waitFor();
  await page.getByRole('cell', { name: LABELS[0] }).click();
  await page.getByRole('dialog').getByRole('heading', { name: LABELS[0] }).waitFor();
  await page.keyboard.press('Escape');
  await picture(page, 'Cost against fill rate').locator('circle').first().hover();
  await page.locator('[aria-label=tip]').getByText(LABELS[0]).waitFor();
  await page.mouse.down();
  await page.mouse.up();
  await page.getByRole('dialog').getByRole('heading', { name: LABELS[0] }).waitFor();
  await page.keyboard.press('Escape');
  await expectOnlyText(page);
});

test('labels that look like markup stay text in the report', async () => {
  await expectOnlyText(await open(reportOf(await markupSweep())));
});

test('the app saves the same report as the command writes', async () => {
  const id = await markupSweep();
  const app = await open(`${server.url}/#/sweeps/${id}`);
  const [download] = await Promise.all([app.waitForEvent('download'), app.getByText('Save report').click()]);
  const path = join(server.folder, download.suggestedFilename());
  await download.saveAs(path);
  const [saved, written] = [await open(pathToFileURL(path).href), await open(reportOf(id))];
  await expectOnlyText(saved);
  expect(await saved.locator('main').innerText()).toBe(await written.locator('main').innerText());
});

test('a report made with --remote needs no script or network, and prints light on a dark system', async () => {
  const vary = { arrivalRate: { from: 1, to: 9, steps: 9 }, holdingCost: { from: 1, to: 4, steps: 7 } };
  const id = await server.sweep({ base: { ...plant, maxStock: 12 }, vary, regret: true });
  const url = reportOf(id, '--remote', server.url, '--store', 'unused');
  const page = await open(url, { offline: true, colorScheme: 'dark' });
  await page.getByText(/^Arrival rate matters most for cost/).waitFor();
  for (const title of [
    'Cost by arrival rate and holding cost',
    'Cost against fill rate',
    'Regret of keeping the base policy',
  ]) {
    expect((await picture(page, title).boundingBox()).height).toBeGreaterThan(250);
  }
  expect(await page.locator('script').count()).toBe(0);

  const inkLightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).color)[0]));
  expect(await inkLightness()).toBeGreaterThan(200);
  await page.emulateMedia({ media: 'print' });
  expect(await inkLightness()).toBeLessThan(50);
  // The refused region's hatching must stay lines in a PDF: as bitmaps it takes tens of megabytes.
  expect((await page.pdf()).length).toBeLessThan(3e6);
});
