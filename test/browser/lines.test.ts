import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { stockrate } from '../support/commands/command.js';
import { steadyLog } from '../support/inputs/order-logs.js';
import { picture, useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

test('an overloaded line is named first, and each line has its pictures, in the dashboard and in the report', async () => {
  const items = ['A,Slow,15', 'B,Slow,15', 'C,Slow,15', 'D,Easy,50', 'E,Easy,50'];
  const head = 'SKU,line,maxRate,setupTime,setupCost,holdingCost,minFillRate';
  writeFileSync(join(server.folder, 'log.csv'), steadyLog(items.map(([label]) => [label, 10])));
  writeFileSync(join(server.folder, 'items.csv'), [head, ...items.map((row) => `${row},1,20,0.01,0.95`)].join('\n'));
  const { id, lines } = stockrate(server.folder, 'plan', 'log.csv', '--items', 'items.csv', '--json').json();
  stockrate(server.folder, 'report', id, '--output', 'report.html');

  for (const url of [`${server.url}/#/sweeps/${id}`, pathToFileURL(join(server.folder, 'report.html')).href]) {
    const page = await open(url);
    await page
      .getByRole('region', { name: 'Lines' })
      .getByRole('row', { name: /^Slow.*Overloaded.*200%/ })
      .waitFor();
    expect(await page.locator('.notice').first().textContent()).toMatch(/^The line "Slow" is overloaded.*lacks 4\d/);
    await picture(page, 'The lines’ time').waitFor();
    await picture(page, 'Load of Slow, week by week').waitFor();
    if (url.startsWith('http')) await page.getByLabel('Runs and load of').selectOption('Easy');
    await picture(page, 'Coming runs on Easy').waitFor();
    expect(await picture(page, 'Coming runs on Easy').locator('rect[stroke], g[stroke] > rect').count()).toBe(
      2 * lines[1].outlook.runs.length,
    );
  }
});
