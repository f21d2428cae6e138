import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createServices } from '../../lib/api/services.js';
import { plan, sensitivity, sweep } from '../../lib/index.js';
import { solveBatch } from '../../lib/runs/steps/solve-batch.js';
import { scratchFolder, stockrate } from '../support/commands/command.js';
import { madeUp, steadyLog } from '../support/inputs/order-logs.js';
import { plant } from '../support/plants/plant.js';
import { bytesOf } from '../support/sweeps/services.js';
import { steppedSweeps } from '../support/sweeps/stepped-sweeps.js';

const LOG = madeUp({ items: ['A', 'B', 'M'].map((sku, at) => ({ sku, rate: 1 + at, sizes: [1, 5] })), days: 200 }).join(
  '\n',
);
const ITEMS = `SKU,leadTime,maxRate,setupTime,setupCost,unitCost,holdingCost,lostSaleCost
A,10,,,20,2,0.01,3
B,5,,,40,3,0.02,5
M,,60,1,30,4,0.02,6
GONE,5,,,40,3,0.02,5`;
const files = { log: bytesOf(LOG), table: bytesOf(ITEMS) };
const inline = (fileName, text) => ({ fileName, base64: Buffer.from(text).toString('base64') });
const stored = { log: inline('log.csv', LOG), table: inline('items.csv', ITEMS) };
const vary = { 'scale.demand': [1, 1.2], 'scale.setupCost': [1, 0.5], minFillRate: [0.9, 0.995] };

describe('a what-if', () => {
  test('has in each row the totals of the plan with those changes', async () => {
    const { rows } = await sweep({ ...files, vary });
    expect(rows).toHaveLength(8);
    for (const row of [rows[0], rows[7]]) {
      const scale = { demand: row['scale.demand'], setupCost: row['scale.setupCost'] };
      const { totals, items } = await plan(files.log, {
        items: files.table,
        scale,
        override: { minFillRate: row.minFillRate },
      });
      for (const [name, total] of Object.entries(totals)) expect(row[name], name).toBeCloseTo(total, 9);
      expect(row).toMatchObject({ plannedItems: 3, fullestLoad: expect.closeTo(items[2].demandRate / 60, 9) });
      const bought = items.reduce(
        (sum, { demandRate, fillRate, unitCost }) => sum + demandRate * fillRate * unitCost,
        0,
      );
      expect(row.costOfSupply).toBeCloseTo(bought, 3);
      expect(row.costOfHolding + row.costOfSetups + row.costOfLostSales + row.costOfSupply).toBeCloseTo(totals.cost, 5);
    }
  });

  test("says what keeping today's rules would cost", async () => {
    const spec = { ...files, regret: true, vary: { 'scale.demand': [1, 2] } };
    const [same, doubled] = (await sweep(spec)).rows;
    expect(same).toMatchObject({ regret: 0, keptCost: same.cost });
    expect(doubled.regret).toBeGreaterThan(0.5);
    expect(doubled.keptFillRate).toBeLessThan(doubled.overallFillRate - 0.02);
    // A store of 5,000 of A costs about 0.01 × 5,000 a day.
    const table = ITEMS.split('\n').map((line, at) => `${line},${['min,max', '5000,5001'][at] ?? ','}`);
    const [{ regret }] = (await sweep({ ...spec, table: bytesOf(table.join('\n')) })).rows;
    expect(regret).toBeGreaterThan(45);
  });

  test('fails a case in which an item loses its rule, since its totals would look cheap', async () => {
    const { rows } = await sweep({ ...files, base: { minFillRate: 0.95 }, vary: { 'scale.maxRate': [1, 0.05] } });
    expect(rows.map(({ error }) => error)).toEqual([null, expect.stringMatching(/^M: minFillRate .* is out of reach/)]);
  });

  test.each([
    [{ vary: { arrivalRate: [1] } }, /Did you mean scale.demand/],
    [{ vary: { 'scale.minOrder': [2] } }, /no item has a minOrder/],
    [{ vary: { setupCost: [1] }, design: 'one-at-a-time' }, /Vary scale.setupCost instead/],
    [{ vary, backtest: '2026-05-01' }, /backtest does not go with/],
    [{ regret: true }, /only beside vary/],
  ])('refuses %o', (spec, message) => expect(sweep({ ...files, ...spec })).rejects.toThrow(message));

  test('fans out over cases and groups of items, in any order, and gives the rows of one thread', async () => {
    const labels = Array.from({ length: 2500 }, (_, at) => `P${at}`);
    const log = [
      `SKU,${['01-05', '01-12', '01-19', '01-26', '02-02', '02-09'].map((day) => `2026-${day}`)}`,
      ...labels.map((label, at) => `${label},${[1, 2, 3, 4, 5, 6].map((week) => (at * week) % 4)}`),
    ].join('\n');
    const spec = { base: { leadTime: 5, holdingCost: 0.1, lostSaleCost: 2 }, vary: { 'scale.demand': [1, 2] } };
    const { sweeps, runner, plan: tasksOf, store, complete, rows } = steppedSweeps();
    const { id, batches } = await sweeps.start({ ...spec, log: inline('log.csv', log), batchSize: 1 });
    expect(batches.parts).toBeGreaterThan(1);
    const [run] = runner.started;
    const tasks = await tasksOf(run);
    expect(tasks).toHaveLength(2 * batches.parts);
    for (const task of tasks.slice(1).reverse()) await solveBatch(store, run, task);
    expect((await sweeps.get(id)).counts.solved).toBe(1);
    await sweeps.cancel(id);
    await sweeps.resume(id);
    expect(await complete()).toMatchObject({ status: 'succeeded' });
    expect(await rows(id)).toEqual((await sweep({ ...spec, log: bytesOf(log) })).rows);
  });

  test('opens a case to its items, and ranks its inputs as the library does', async () => {
    const stepped = steppedSweeps();
    const services = createServices(stepped);
    const spec = { design: 'one-at-a-time', vary: { 'scale.demand': [2], 'scale.holdingCost': [1.1] } };
    const { id } = await stepped.sweep({ ...stored, ...spec });
    const ranking = await sensitivity(await sweep({ ...files, ...spec }));
    expect((await services.sensitivity(id)).outputs).toEqual(ranking.outputs);
    const [, row] = await stepped.rows(id);
    const opened = await stepped.sweep({ from: { id, case: 1 } });
    expect((await services.plans.summary(opened.id)).totals.cost).toBeCloseTo(row.cost, 9);
    await expect(services.plans.summary(id)).rejects.toThrow(`stockrate case ${id}`);
    await expect(stepped.sweeps.start({ from: { id, case: 3 } })).rejects.toThrow('no case 3');
  });

  test('starts from a stored plan, whose goal gives way only to targets, and marks a case as supposed', async () => {
    const stepped = steppedSweeps();
    const aimed = await stepped.sweep({ ...stored, overallFill: 0.999 });
    const from = { id: aimed.id };
    await expect(stepped.sweeps.start({ from, vary: { 'scale.demand': [2] } })).rejects.toThrow('one goal for all');
    const { id } = await stepped.sweep({ from, vary });
    expect(await stepped.rows(id)).toEqual((await sweep({ ...files, vary })).rows);
    const opened = await stepped.sweep({ from: { id, case: 0 } });
    const again = await stepped.sweep({ from: { id: opened.id } });
    const records = await Promise.all([aimed, opened, again].map(({ id }) => stepped.sweeps.get(id)));
    expect(records.map(({ plan }) => plan.isSupposed)).toEqual([undefined, true, true]);
  });

  test('runs from a sweep file, with every command that reads a sweep', () => {
    const folder = scratchFolder({
      'log.csv': LOG,
      'items.csv': ITEMS,
      'what.json': { log: 'log.csv', table: 'items.csv', vary, regret: true },
    });
    const run = (...words) => {
      const outcome = stockrate(folder, ...words);
      expect(outcome.status, outcome.stderr).toBe(0);
      return outcome;
    };
    expect(run('sweep', 'what.json', '--dry-run', '--json').json()).toMatchObject({ scenarios: 8 });
    expect(run('sweep', 'what.json').stdout).toMatch(
      /8 cases solved[\s\S]*Factor on demand[\s\S]*stockrate case \w+ 7/,
    );
    expect(run('sensitivity', 'latest').stdout).toMatch(/demand/);
    run('discover', 'latest', '--where', 'overallFillRate>0.994');
    run('report', 'latest', '--output', 'report.html');
    const { id, items } = run('case', 'latest', '7', '--json').json();
    expect(items).toHaveLength(4);
    writeFileSync(join(folder, 'stock.csv'), `SKU,onHand\n${items[0].label},0\n`);
    expect(stockrate(folder, 'today', 'latest', '--stock', 'stock.csv').stderr).toMatch(/a case of a what-if/);
    run('today', id, '--stock', 'stock.csv');
  });
});

describe('one goal for the catalogue', () => {
  const log = bytesOf(
    madeUp({
      items: [
        ...['C1', 'C2', 'C3'].map((sku) => ({ sku, rate: 4, sizes: [2, 4] })),
        ...['D1', 'D2'].map((sku) => ({ sku, rate: 0.1, sizes: [1, 8] })),
      ],
      days: 364,
    }).join('\n'),
  );
  const table = (floor = '') =>
    `SKU,unitCost,holdingCost,minFillRate\nC1,1,0.001,\nC2,1,0.001,\nC3,1,0.001,\nD1,200,0.2,\nD2,200,0.2,${floor}`;
  const planned = (options, floor) =>
    plan(log, { items: bytesOf(table(floor)), ...options, base: { leadTime: 10, ...options.base } });

  test('reaches the fill of "95% each" with far less stock, and says which items gave way', async () => {
    const each = await planned({ base: { minFillRate: 0.95 } });
    const overallFill = each.totals.overallFillRate;
    const { totals, items, goal } = await planned({ overallFill });
    expect(totals.overallFillRate).toBeGreaterThanOrEqual(overallFill);
    expect(totals.overallFillRate).toBeLessThan(overallFill + 0.005);
    expect(totals.stockValue).toBeLessThan(0.5 * each.totals.stockValue);
    expect(items.filter(({ notes }) => notes[0]?.code === 'gave-way').map(({ label }) => label)).toEqual(['D1', 'D2']);
    expect(goal.shortagePrice).toBeGreaterThan(0);
  });

  test("keeps an item's own target as a floor", async () => {
    expect((await planned({ overallFill: 0.9 }, 0.97)).items[4].fillRate).toBeGreaterThanOrEqual(0.97);
  });

  test('spends a budget, and fills more with a larger one', async () => {
    const [small, large] = await Promise.all(
      [60, 4000].map((stockBudget) => planned({ stockBudget, base: { lostSaleCost: 500 } })),
    );
    expect(small.totals.stockValue).toBeLessThanOrEqual(60);
    expect(small.totals.stockValue).toBeGreaterThan(50);
    expect(large.totals.stockValue).toBeLessThanOrEqual(4000);
    expect(large.totals.overallFillRate).toBeGreaterThan(small.totals.overallFillRate);
  });

  test.each([
    [{ overallFill: 0.9, stockBudget: 5 }, /Give one of them/],
    [{ overallFill: 1 }, /below 1/],
    [{ overallFill: 0.99, base: { maxStock: 5 } }, /out of reach/],
    [{ stockBudget: 10, base: { minFillRate: 0.99 } }, /too little/],
  ])('refuses %o', (options, message) => expect(planned(options)).rejects.toThrow(message));

  test('a point of the curve makes that plan', async () => {
    const stepped = steppedSweeps();
    const { plans } = createServices(stepped);
    const spec = {
      log: inline('log.csv', log),
      table: inline('items.csv', table()),
      base: { leadTime: 10, minFillRate: 0.95 },
    };
    const { id } = await stepped.sweep(spec);
    const { points, plan: own } = await plans.curve(id);
    expect(own.stockValue).toBeCloseTo((await plans.summary(id)).totals.stockValue, 6);
    expect(points.map(({ stockValue }) => stockValue)).toEqual(
      points.map(({ stockValue }) => stockValue).sort((a, b) => a - b),
    );
    const point = points.find(({ overallFillRate }) => overallFillRate > 0.9);
    const made = await stepped.sweep({ from: { id }, overallFill: point.overallFillRate - 1e-9 });
    expect((await plans.summary(made.id)).totals.stockValue / point.stockValue).toBeCloseTo(1, 1);
  });
});

test("the library's sweep gives the rows and the ranking of a stored one", async () => {
  const spec = {
    base: plant,
    design: 'latin-hypercube',
    samples: 40,
    vary: { arrivalRate: { from: 1, to: 3 }, holdingCost: { from: 1, to: 4 } },
  };
  const stepped = steppedSweeps();
  const { id } = await stepped.sweep(spec);
  const result = await sweep(spec);
  expect(result.rows).toEqual(await stepped.rows(id));
  expect({ ...(await sensitivity(result)), id }).toEqual(await createServices(stepped).sensitivity(id));
  await expect(sweep({ base: 'plant.yaml', vary: spec.vary })).rejects.toThrow(/reads no files/);
});

test('a back-test is made again without its date from its own files', async () => {
  const stepped = steppedSweeps();
  const log = steadyLog([['A', 10]]);
  const base = { leadTime: 5, holdingCost: 0.01, lostSaleCost: 2 };
  const { id } = await stepped.sweep({ log: inline('log.csv', log), base, backtest: '2026-05-04' });
  const again = await stepped.sweep({ from: { id } });
  expect((await createServices(stepped).plans.items(again.id)).items).toEqual(
    (await plan(bytesOf(log), { base })).items,
  );
});
