import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { forecast, forecastFile, plan } from '../../lib/index.js';
import { ROOT, scratchFolder, stockrate } from '../support/commands/command.js';
import { steadyLog } from '../support/inputs/order-logs.js';
import { bytesOf } from '../support/sweeps/services.js';

const LOG = steadyLog([
  ['A', 10, 'North'],
  ['=B', 4, 'South'],
]);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

describe('forecast', () => {
  test('gives each item its own rate, on the working days after the log', async () => {
    const { dates, items } = await forecast(bytesOf(LOG), { horizon: 10, quantiles: [0.1, 0.9] });
    const last = LOG.match(/\d{4}-\d\d-\d\d/g).at(-1);
    expect(dates).toHaveLength(10);
    expect(dates.filter((date) => date <= last || [0, 6].includes(new Date(date).getUTCDay()))).toEqual([]);
    expect(Object.fromEntries(items.map((item) => [`${item.label} ${item.location}`, mean(item.mean)]))).toEqual({
      'A North': expect.closeTo(10, 1),
      '=B South': expect.closeTo(4, 1),
    });
    for (const { quantiles, mean: means } of items)
      for (const [at, value] of means.entries()) {
        expect(quantiles[0.1][at]).toBeLessThanOrEqual(Math.round(value));
        expect(quantiles[0.9][at]).toBeGreaterThanOrEqual(Math.round(value));
      }
  });

  test("obeys the planner's own forecast and what is discontinued, and needs no costs", async () => {
    const items = bytesOf('SKU,forecast,discontinued\nA,25,no\n=B,,yes\nC,3,no');
    const result = await forecast(bytesOf(LOG), { items });
    expect(Object.fromEntries(result.items.map((item) => [item.label, mean(item.mean)]))).toEqual({
      A: expect.closeTo(25, 3),
      '=B': 0,
      C: expect.closeTo(3, 3),
    });
  });

  test('is the one that a plan of the same log uses, and is scored beside the naive ones', async () => {
    const log = readFileSync(join(ROOT, 'examples/orders.csv'));
    const { items, scores } = await forecast(log);
    const planned = await plan(log, { base: { leadTime: 0, holdingCost: 0.01, lostSaleCost: 1 } });
    const rates = new Map(items.map((item) => [item.label, mean(item.mean)]));
    for (const { label, demandRate } of planned.items) expect(rates.get(label)).toBeCloseTo(demandRate, 1);
    expect(scores.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['moving-average', 'naive']));
    expect(scores).toEqual(planned.scores);
  });

  test('as a table has a row for each item and step, and no formula', async () => {
    const result = await forecast(bytesOf(LOG), { horizon: 3 });
    const [head, ...rows] = new TextDecoder()
      .decode(await forecastFile(result))
      .trim()
      .split('\r\n');
    expect(head).toBe('label,location,date,mean,q50,q90');
    expect(rows.map((row) => row.split(',')[0]).sort()).toEqual([...Array(3).fill("'=B"), ...Array(3).fill('A')]);
  });

  test.each([
    [{ horizon: 401 }, /horizon must be a whole number of steps from 1 to 400/],
    [{ quantiles: [90] }, /shares from 0.001 to 0.999/],
  ])('refuses %j', (options, message) => expect(forecast(bytesOf(LOG), options)).rejects.toThrow(message));

  test('the command prints what the library gives, and never writes over its log', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'log.csv'), LOG);
    const { stdout } = await stockrate(folder, 'forecast', 'log.csv', '--horizon', '5', '--json');
    expect(JSON.parse(stdout).items).toEqual((await forecast(bytesOf(LOG), { horizon: 5 })).items);
    expect((await stockrate(folder, 'forecast', 'log.csv', '--output', 'log.csv')).status).toBe(2);
    expect(readFileSync(join(folder, 'log.csv'), 'utf8')).toBe(LOG);
  });
});

test('monthly totals give nearly the rule that their single orders give', async () => {
  const base = { maxRate: 50, holdingCost: 0.05, setupCost: 20, setupTime: 1, lostSaleCost: 3 };
  const [totals, orders] = await Promise.all(
    ['monthly-totals', 'monthly-totals-orders'].map(
      async (name) => (await plan(readFileSync(join(ROOT, `test/fixtures/logs/${name}.csv`)), { base })).items[0],
    ),
  );
  expect(totals.demandRate).toBeCloseTo(10.3, 1);
  expect(Math.abs(totals.max / orders.max - 1)).toBeLessThan(0.1);
  expect(Math.abs(totals.min - orders.min)).toBeLessThan(5);
});
