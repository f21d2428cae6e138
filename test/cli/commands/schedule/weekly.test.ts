import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { logOf, varying } from '../../../schedule/weekly/plans.js';
import { scratchFolder, stockrate } from '../../../support/commands/command.js';
import { serving } from '../../../support/commands/server.js';

const daily = (week, day) => ({ A: varying(day, week < 20 ? 1 : 9), B: varying(day) });

it.each(['here', 'with --remote'])('takes a plan through two weeks, %s', async (where) => {
  const flags = where === 'here' ? [] : ['--remote', (await serving(scratchFolder())).url];
  const folder = scratchFolder({
    'orders.csv': logOf(0, 20, daily),
    'week.csv': logOf(20, 21, daily),
    'items.csv': 'SKU,supplier,leadTime,holdingCost,setupCost,lostSaleCost\nA,Acme,5,0.02,20,3\nB,Acme,5,0.02,20,3\n',
    'stock.csv': 'SKU,Regal\nA,0\nB,900\n',
  });
  const run = (line) => stockrate(folder, ...line.split(' '), ...flags);
  const stock = '--stock stock.csv --stock-column onHand=Regal';
  run(`schedule create w orders.csv --items items.csv ${stock} --min-saving 3% --cron @weekly --time-zone UTC`);
  expect(run('schedule run w --tick 2027-01-04T06:00:00Z').stdout).toContain('1 order for 2027-01-04');
  run('input put orders.csv week.csv');
  const second = run('schedule run w --tick 2027-01-11T06:00:00Z').stdout;
  expect(second).toMatch(/1 rule moved.*No orders for 2027-01-11: stock.csv has not changed/s);
  expect(run('schedule orders w')).toMatchObject({ stdout: '', stderr: expect.stringContaining('would repeat') });
  run('schedule rules w --changes --format odoo --output changes.csv');
  expect(readFileSync(join(folder, 'changes.csv'), 'utf8').trim().split('\n').slice(1)).toEqual([
    expect.stringMatching(/^A,/),
  ]);
  expect(run('schedule scores w --json').json()).toMatchObject([{ demand: 500, naive: { bias: -0.8 } }]);

  expect(run('input put stock.csv week.csv')).toMatchObject({ status: 2 });
  writeFileSync(join(folder, 'stock.csv'), 'SKU,Regal\nA,9000\nB,0\n');
  run('input put stock.csv');
  run('schedule run w --tick 2027-01-11T07:00:00Z');
  expect(run('schedule orders w --format csv').stdout).toMatch(/^B,.*buy/m);
});
