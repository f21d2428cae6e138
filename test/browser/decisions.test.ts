import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { stockrate } from '../support/commands/command.js';
import { smallPlant } from '../support/sweeps/stepped-sweeps.js';
import { eventually, picture, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();
const spec = {
  base: smallPlant,
  vary: { arrivalRate: { from: 1.5, to: 4, steps: 6 }, maxRate: [3, 4, 5, 6], holdingCost: [2, 3, 4] },
};

test('a planner finds where it goes wrong, takes another box, and saves the one rule', async () => {
  const id = await server.sweep(spec);
  const page = await open(`${server.url}/#/sweeps/${id}`);
  const where = page.getByRole('region', { name: 'When does it go wrong?' });
  await where.getByRole('button', { name: 'Find where' }).click();
  await where.getByText(/^When arrival rate is above .* have fill rate below/).waitFor();
  await where.getByRole('button', { name: /Remove the condition/ }).click();
  await where.getByLabel('Column').selectOption('cost');
  await where.getByLabel('Value').fill('70');
  await where.getByRole('button', { name: 'Add condition' }).click();
  const { marked } = await server.api.discover(id, { where: ['cost>=70'] });
  await where.getByText(`of the ${marked} that are marked`).waitFor();
  await eventually(() => picture(page, 'The scenarios and the box').locator('circle').count()).toBe(72);
  await where.getByLabel('Box to take').selectOption('1');
  await where.getByText('The box taken: step 1,').waitFor();

  await page.getByRole('button', { name: 'Find the rule' }).click();
  await page.getByText('Least worst regret').click();
  const found = await server.api.robust(id, { by: 'worst' });
  await page.getByText(found.finding).waitFor();
  await page.getByText(/^Knowing arrival rate before choosing/).waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save the rule').click()]);
  expect(JSON.parse(readFileSync(await download.path(), 'utf8')).policy.thresholds).toEqual(found.policy.thresholds);

  await page.reload();
  await page.getByText(found.finding).waitFor();
  await where.getByText(`of the ${marked} that are marked`).waitFor();
});

test('a report holds both answers, unless it is told to leave them out', async () => {
  const id = await server.sweep(spec);
  const reportWith = async (...flags) => {
    expect(stockrate(server.folder, 'report', id, '--output', 'report.html', ...flags).status).toBe(0);
    return (await open(pathToFileURL(join(server.folder, 'report.html')).href)).locator('main').textContent();
  };
  expect(await reportWith('--where', 'cost>70')).toMatch(
    /have cost above 70.*Coverage against density.*least mean regret.*Policy map.*What is worth measuring/s,
  );
  expect(await reportWith('--no-decisions')).not.toMatch(/go wrong|regret/);
});
