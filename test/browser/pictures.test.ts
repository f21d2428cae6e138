import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { stockrate } from '../support/commands/command.js';
import { plant } from '../support/plants/plant.js';
import { picture, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const PHONE = { viewport: { width: 375, height: 740 } };
const small = { ...plant, maxStock: 12 };
const openSweep = async (spec, options = {}) => open(`${server.url}/#/sweeps/${await server.sweep(spec)}`, options);
const boxesOf = (locator) => locator.evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

function catalogue() {
  const labelOf = (at) => (at % 2 ? `WAREHOUSE-NORTH/ASSEMBLY-LINE-7/M8x${at}-ZINC-PLATED-GRADE-8.8` : `00${at}02`);
  const rows = Array.from(
    { length: 120 },
    (_, at) => `${labelOf(at)},Hinge no. ${at},3,${at === 1 ? 19.31 : 50 * at + 1}`,
  );
  const text = ['SKU,Description,Demand,Lost sale cost', ...rows].join('\n');
  return { base: small, table: { fileName: 'items.csv', base64: Buffer.from(text).toString('base64') } };
}

test('on a phone, 120 items keep their names, and each row of the table shows its result', async () => {
  const page = await openSweep(catalogue(), PHONE);
  await page.getByText(/^WAREHOUSE.*M8x119.* \(Hinge no\. 119\) costs most/).waitFor();
  await page.getByRole('listitem').getByText('is served worst').waitFor();
  const names = (await picture(page, 'Where the cost is').locator('text').allTextContents()).join('');
  expect(names).toContain('WAREHOUSE-NORTH/ASSEMBLY-LINE-7/M8x119-ZINC-PLATED-GRADE-8.8');
  expect(names).toContain('0011802 · Hinge no. 118');
  expect(await page.getByText('Rank correlation').count()).toBe(0);

  const rows = page.getByRole('region', { name: 'Scenarios' });
  await rows.locator('td').first().waitFor();
  const costs = await boxesOf(rows.locator('[data-label=Cost]'));
  expect(costs.filter(({ width, right }) => width > 0 && right <= 375)).toHaveLength(20);
  const inputs = await rows.locator('[data-label="Lost-sale cost"]').allTextContents();
  expect(inputs.slice(0, 3)).toEqual(['1.00', '19.31', '101.00']);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

test("on a phone, the report's pictures are whole, and their writing can be read", async () => {
  stockrate(server.folder, 'report', await server.sweep(catalogue()), '--output', 'report.html');
  const page = await open(pathToFileURL(join(server.folder, 'report.html')).href, PHONE);
  await page.getByRole('region', { name: 'How the table was read' }).waitFor();
  const texts = await boxesOf(page.locator('svg.plot:visible text'));
  expect(texts.length).toBeGreaterThan(60);
  expect(texts.filter(({ left, right, height }) => left < 0 || right > 375 || height < 11)).toEqual([]);
});

test('no mark of a refusal covers a solved scenario, and the steps of the policy name the refusals', async () => {
  const vary = { arrivalRate: [1, 2, 2.8, 3.6, 10], serviceRate: [1.8, 2.7, 3.5, 9] };
  const page = await openSweep({ base: plant, vary });
  const lines = picture(page, 'Cost by arrival rate and service rate');
  await lines.waitFor();
  const [band, ...others] = await boxesOf(lines.locator('[aria-description=refused] rect'));
  const dots = await boxesOf(lines.locator('circle'));
  expect({ others, dots: dots.length }).toEqual({ others: [], dots: 10 });
  expect(dots.filter((dot) => overlap(dot, band))).toEqual([]);
  expect(await lines.locator('[aria-description="refused on one line"] path').count()).toBe(6);
  const steps = page.getByRole('region', { name: 'Where the policy changes' });
  expect(await steps.locator('tr').first().locator('li').last().textContent()).toBe('Not solved at 10');
});

test('a tornado marks an end that was refused, on the side where its bar would lie', async () => {
  const page = await openSweep({
    base: plant,
    design: 'one-at-a-time',
    vary: { arrivalRate: [2, 5.5], unitCost: [5, 19.31] },
  });
  const tornado = picture(page, 'What drives cost');
  const at = async (text) => (await tornado.locator('[aria-label=text] text', { hasText: text }).boundingBox()).x;
  expect(await at(/5\.5not solved/)).toBeGreaterThan(await at(/^2$/));
  await tornado.getByText('19.31').waitFor();
});

test("Morris's numbers do not hide each other when one input dominates", async () => {
  const slight = Object.fromEntries(
    ['holdingCost', 'waitingCost', 'overstockCost', 'stockoutWaitCost', 'unitCost'].map((key) => [
      key,
      { from: 2, to: 2.01 },
    ]),
  );
  const vary = { ...slight, arrivalRate: { from: 1, to: 4 } };
  const page = await openSweep({ base: small, design: 'morris', samples: 4, vary }, PHONE);
  await picture(page, 'What drives cost').waitFor();
  const marks = await boxesOf(picture(page, 'What drives cost').locator('[aria-description=inputs] circle'));
  expect(marks).toHaveLength(6);
  for (const a of marks) {
    expect(marks.filter((b) => a !== b && Math.hypot(a.x - b.x, a.y - b.y) < 20)).toEqual([]);
  }
});
