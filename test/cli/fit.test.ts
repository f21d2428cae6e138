import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { createApi } from '../../lib/api/app.js';
import { asCsv, EXAMPLE, generateLog } from '../../scripts/order-log.js';
import { ROOT, scratchFolder, stockrate } from '../support/commands/command.js';
import { steppedServices } from '../support/sweeps/services.js';

const ORDERS = join(ROOT, 'examples/orders.csv');
const SMALL = 'Date,SKU,Qty\n2027-01-13,007,1\n2027-01-13,007,3\n2027-01-14,007,1\n2027-01-14,=B1,2\n';

it('has the example that its generator makes', () => {
  expect(readFileSync(ORDERS, 'utf8')).toBe([...asCsv(generateLog(EXAMPLE))].join(''));
});

it('says which columns it took, what it left out, and which items to doubt', () => {
  const { stdout, stderr, status } = stockrate(scratchFolder(), 'fit', ORDERS);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toContain('date "Date", item "SKU", quantity "Quantity", order "Order"');
  expect(stdout).toMatch(/fee \(POST\).*cancellation/);
  for (const note of ['00302: A trend', '00401: Launched', '00502: Few orders', '00203: No recent'])
    expect(stdout).toContain(note);
});

it('prints the same JSON for a gzipped file as the route gives', async () => {
  const { stdout } = stockrate(
    scratchFolder({ 'log.gz': gzipSync(SMALL) }),
    'fit',
    'log.gz',
    '--json',
    '--before',
    '2027-01-14',
  );
  const fitted = JSON.parse(stdout);
  expect(fitted.log).toEqual({
    lines: 4,
    used: 2,
    leftOut: { 'outside the period': 2 },
    from: '2027-01-13',
    to: '2027-01-13',
    days: 1,
  });
  expect(fitted.items).toMatchObject([{ label: '007', orders: 2, arrivalRate: 2, demandRate: 4, arrivalCv: 1 }]);
  const answer = await createApi(steppedServices().services).request('/v1/fit?before=2027-01-14', {
    method: 'POST',
    body: SMALL,
  });
  expect(await answer.json()).toEqual(fitted);
});

it('takes --count and --in-stock as the route takes them', async () => {
  const log =
    'Date,SKU,Qty,Status,Channel\n2027-01-12,A,4,X,web\n2027-01-13,A,9,Y,web\n2027-01-13,A,9,X,staff\n2027-01-14,A,2,X,web\n';
  const flags = 'SKU,2027-01-12,2027-01-13,2027-01-14\nA,1,0,1\n';
  const folder = scratchFolder({ 'log.csv': log, 'flags.csv': flags });
  expect(stockrate(folder, 'fit', 'log.csv')).toMatchObject({ status: 2, stderr: expect.stringContaining('--count') });
  const options = ['--count', 'Status=X', '--count', 'Channel=web', '--in-stock', 'flags.csv', '--json'];
  const fitted = JSON.parse(stockrate(folder, 'fit', 'log.csv', ...options).stdout);
  expect(fitted.items).toMatchObject([{ quantity: 6, days: 2 }]);
  const body = new FormData();
  body.set('log', new Blob([log]));
  body.set('inStock', new Blob([flags]));
  const answer = await createApi(steppedServices().services).request('/v1/fit?count=Status%3DX&count=Channel%3Dweb', {
    method: 'POST',
    body,
  });
  expect(await answer.json()).toEqual(fitted);
});

it('writes a table that sweep reads, with text kept as text', () => {
  const folder = scratchFolder({ 'log.csv': SMALL, 'line.yaml': 'maxRate: 9\nholdingCost: 1\nlostSaleCost: 20\n' });
  expect(stockrate(folder, 'fit', 'log.csv', '--output', 'demand.csv').status).toBe(0);
  expect(readFileSync(join(folder, 'demand.csv'), 'utf8')).toMatch(/\n007,,1.5,1:2 3:1,1,true,.*\r\n'=B1,/);
  const swept = stockrate(folder, 'sweep', 'demand.csv', '--base', 'line.yaml', '--json');
  expect(JSON.parse(swept.stdout).counts).toMatchObject({ solved: 2, failed: 0 });
});

it.each([
  [['logs.csv'], 'Did you mean log.csv?'],
  [['.'], 'this is a folder'],
  [['cut.gz'], 'cut.gz: the gzipped file is damaged'],
  [['log.csv', '--output', './log.csv'], 'a file that this command reads'],
  [['log.csv', '--date-order', 'us'], 'must be dmy, mdy or ymd'],
  [['log.csv', '--since', '2030-01-01'], 'log.csv: the log has no orders from 2030-01-01 on'],
])('refuses %j', (args, message) => {
  const folder = scratchFolder({ 'log.csv': SMALL, 'cut.gz': gzipSync(SMALL).subarray(0, 30) });
  expect(stockrate(folder, 'fit', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
