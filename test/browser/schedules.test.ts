import { expect, test } from 'vitest';
import { ITEMS, laidBare, ordersOn } from '../support/inputs/order-logs.js';
import { eventually, picture, stat, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const csv = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

/** The example plant, with each row's name and demand. */
const plants = (...rows) =>
  [
    'sku,lambda,serviceRate,minRate,maxRate,holdingCost,waitingCost,stockoutWaitCost,overstockCost,overstockLevel,lostSaleCost,unitCost',
    ...rows.map((row) => `${row},5,0.5,4,2,5,10,3,10,60,8`),
  ].join('\n');

test('a schedule is created from a table, skips an unchanged input, and shows which policy changed', async () => {
  const page = await open(`${server.url}/#/schedules`);
  await page.getByText('No schedules yet').waitFor();
  await page.getByRole('link', { name: 'Create a schedule' }).click();
  await page.getByLabel('Drop a file here').setInputFiles(csv('Week 12.csv', plants('bolt,2', 'nut,2')));
  await page.getByLabel('Repeat').selectOption('Every Friday');
  await page.getByLabel('At', { exact: true }).fill('05:30');
  await page.getByLabel('Time zone').selectOption('Europe/Berlin');
  await page.getByLabel('Name', { exact: true }).fill('weekly demand');
  await page.keyboard.press('Enter');
  await page.getByRole('alert').getByText('letters, digits').waitFor();
  expect((await server.api.inputs.list()).items).toEqual([]);
  await page.getByLabel('Name', { exact: true }).fill('weekly-demand');
  await page.keyboard.press('Enter');

  await page.getByText('No runs yet').waitFor();
  await page.getByText('Every Friday at 05:30, Europe/Berlin').waitFor();
  expect((await server.api.schedules.get('weekly-demand')).cron).toBe('30 5 * * FRI');
  await page.getByRole('button', { name: 'Run now' }).click();
  await page.getByText('Solved 2 scenarios.').waitFor();
  await page.getByRole('button', { name: 'Run now' }).click();
  await page.getByText('Skipped', { exact: true }).waitFor();

  await page.getByLabel('Drop a newer file here').setInputFiles(csv('Week 13.csv', plants('nut,2', 'bolt,3')));
  await page.getByText('The next run will use it.').waitFor();
  await page.getByRole('button', { name: 'Run now' }).click();
  expect(await stat(page, 'Policies changed')).toBe('1');
  const changes = page.getByRole('region', { name: 'Changes' });
  // With 3 orders a day, bolt is the plant.
  expect(await changes.locator('tbody tr').allTextContents()).toEqual([
    expect.stringMatching(/^bolt.*Now67889.*46\.68/),
  ]);
  await changes.getByRole('button', { name: 'bolt' }).click();
  await picture(page, 'Policy map').waitFor();
  await page.getByRole('link', { name: 'Open in What if' }).click();
  expect(await stat(page, 'Least cost')).toBe('46.68');
});

const REFUSED = { expectedError: /status of 4\d\d/ };
const button = (page, name) => page.getByRole('button', { name, exact: true });
const region = (page, name) => page.getByRole('region', { name, exact: true });
const stored = async (name) => new TextDecoder().decode(await server.api.inputs.get(name));

async function ran(name) {
  const { id } = await server.api.schedules.run(name);
  await eventually(async () => (await server.api.schedules.getRun(name, id)).status).not.toBe('running');
  return server.api.schedules.getRun(name, id);
}

async function planning(name) {
  const [log, table] = [`${name}.csv`, `${name}-items.csv`];
  await server.api.inputs.put(log, Buffer.from(ordersOn(0, 130, 10)));
  await server.api.inputs.put(table, Buffer.from(ITEMS));
  await server.api.schedules.create({ name, cron: '0 6 * * MON', sweep: { log, table, base: { setupCv: 0 } } });
  return { log, table, page: await open(`${server.url}/#/schedules/${name}`, REFUSED) };
}

test('two schedules from files of one name have their own inputs, and neither a refusal nor junk changes one', async () => {
  const table = (sku) => `sku,arrivalRate,maxRate,holdingCost,lostSaleCost,shipFromStock\n${sku},1,5,1,9,true\n`;
  const page = await open(`${server.url}/#/schedules`, REFUSED);
  for (const sku of ['bolt', 'nut']) {
    await page.goto(`${server.url}/#/new-schedule`);
    await page.getByLabel('Drop a file here').setInputFiles(csv('same.csv', table(sku)));
    await page.getByLabel('Name', { exact: true }).fill('north');
    await button(page, 'Create the schedule').click();
    await page.getByText(sku === 'bolt' ? 'No runs yet' : 'A schedule is already named north').waitFor();
  }
  await page.getByLabel('Name', { exact: true }).fill('south');
  await button(page, 'Create the schedule').click();
  await page.getByLabel('Drop a newer file here').setInputFiles(csv('junk.csv', 'Colour,Size\nred,4\n'));
  await page.getByRole('alert').getByText('Nothing was changed').waitFor();
  expect([await stored('same.csv'), await stored('south-same.csv')]).toEqual([table('bolt'), table('nut')]);
});

test('an export is added without its customers, and replacing the history can be undone', async () => {
  const { page } = await planning('adds');
  const bodies = [];
  page.on('request', (request) => bodies.push(laidBare(request.postDataBuffer())));
  const drop = () => page.getByLabel('Drop a newer export here').setInputFiles(csv('week.csv', ordersOn(130, 135, 3)));
  await drop();
  await page.getByText('Its demand runs from 2026-01-05 to 2026-07-10').waitFor();
  await page.getByLabel('Replace the whole history').check();
  await drop();
  await page.getByText('Its demand runs from 2026-07-06 to 2026-07-10').waitFor();
  await button(page, 'Undo the last change').click();
  await page.getByText('Its demand runs from 2026-01-05 to 2026-07-10').waitFor();
  expect(bodies.join()).toContain('"labels":["A100"]');
  expect(bodies.join()).not.toMatch(/zelda|SO-9/i);
});

test('an open page shows each run that it did not start, a failure first, and keeps the rules to download', async () => {
  const { page, log, table } = await planning('watched');
  const rules = region(page, 'Download the rules');
  await page.getByText('No runs yet').waitFor();
  await ran('watched');
  await server.api.inputs.put(log, Buffer.from(ordersOn(130, 160, 25)));
  const { sweepId } = await ran('watched');
  await region(page, 'Changes').waitFor();
  await rules.getByText('from 2026-01-05 to 2026-08-14 (160 working days)').waitFor();

  await server.api.inputs.put(table, Buffer.from('junk'));
  await ran('watched');
  await region(page, 'Failed run').getByText(table).waitFor();
  expect(await region(page, 'Changes').count()).toBe(0);
  await rules.getByText('may be out of date').waitFor();

  await server.api.inputs.undo(table);
  for (let run = 0; run < 21; run++) expect((await server.api.schedules.run('watched')).status).toBe('skipped');
  await region(page, 'Failed run').waitFor({ state: 'detached' });
  await page.reload();
  await server.api.sweeps.delete(sweepId);
  const link = await rules.getByRole('link', { name: 'CSV' }).getAttribute('href');
  expect(await (await fetch(new URL(link, server.url))).text()).toMatch(/label,.*min,max[\s\S]*A100/);
});

test('a schedule is edited, and keeps its runs and all that was not changed', async () => {
  const { page } = await planning('edited');
  const [{ id }, before] = [await ran('edited'), await server.api.schedules.get('edited')];
  await button(page, 'Edit').click();
  await page.getByLabel('Repeat').selectOption('Every Friday');
  await page.getByLabel('Fill-rate target').fill('0.9');
  await button(page, 'Save the changes').click();
  await page.getByText('Every Friday at 06:00, UTC').waitFor();
  expect(await server.api.schedules.get('edited')).toMatchObject({
    sweep: { ...before.sweep, base: { setupCv: 0, minFillRate: 0.9 } },
    lastRun: { id },
  });
});
