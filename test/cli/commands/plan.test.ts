import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { evaluate, plan } from '../../../lib/index.js';
import { scratchFolder, stockrate } from '../../support/commands/command.js';
import { serving } from '../../support/commands/server.js';
import { madeUp } from '../../support/inputs/order-logs.js';
import { plant } from '../../support/plants/plant.js';

const SKUS = ['00101', '=1+1', 'Tür <a>'];
const logOf = (rates, recipe) =>
  madeUp({ items: SKUS.map((sku, at) => ({ sku, rate: rates[at], sizes: [1, 6] })), days: 300, ...recipe }).join('\n');
const ITEMS = `SKU,maxRate,setupCost,setupTime,setupCv,holdingCost,lostSaleCost,min,max\n${[...SKUS, 'GONE'].map((sku) => `${sku},30,20,1,0.5,0.05,3,5,40`).join('\n')}`;
const files = { 'orders.csv': logOf([1, 2, 1]), 'items.csv': ITEMS };
const PLAN = ['plan', 'orders.csv', '--items', 'items.csv'];
const BACKTEST = ['--backtest', '2026-08-01'];

describe('plan', () => {
  test('stores what the library finds, and the commands of a sweep read it', async () => {
    const folder = scratchFolder(files);
    const result = stockrate(folder, ...PLAN, ...BACKTEST, '--json').json();
    const [log, items] = Object.values(files).map((text) => Buffer.from(text));
    const direct = await plan(log, { items, backtest: BACKTEST[1] });
    expect(result.items.slice(0, 3)).toEqual(direct.items.slice(0, 3));
    expect(result).toMatchObject({
      log: direct.log,
      backtest: direct.backtest,
      counts: { total: 4, solved: 3, failed: 1 },
    });

    const [{ min, max }] = result.items;
    const [row] = stockrate(folder, 'results', result.id, '--json').json();
    expect(row).toMatchObject({ label: '00101', min: 5, max: 40, bestMin: min, bestMax: max });
    expect(stockrate(folder, 'policy', 'latest', '00101').stdout).toContain(`falls to ${min}. Run until ${max}.`);
    const { stdout } = stockrate(folder, 'status', 'latest');
    expect(stdout).toMatch(new RegExp(`00101 +${min} +${max} `));
    expect(stdout).toMatch(
      /GONE: items.csv, line 5: the log has no order for this item before 2026-08-01.*Textbook rule.*Today's rules/s,
    );
    expect(stockrate(folder, 'rules', 'latest').stderr).toContain('know nothing from 2026-08-01 on');
    expect(stockrate(folder, 'sensitivity', 'latest').status).toBe(0);
  });

  test('gives the same plan through an API, from a sweep file, and in other batches', async () => {
    const sweep = { log: 'orders.csv', table: 'items.csv', backtest: BACKTEST[1], batchSize: 1 };
    const folder = scratchFolder({ ...files, 'plan.json': sweep });
    const { url } = await serving(folder, '--store', 'served');
    const [local, ...others] = [
      [...PLAN, ...BACKTEST],
      [...PLAN, ...BACKTEST, '--remote', url],
      ['sweep', 'plan.json'],
    ].map((words) => stockrate(folder, ...words, '--json').json());
    for (const other of others) expect(other.items).toEqual(local.items);

    const item = await (await fetch(`${url}/v1/sweeps/latest/plan/items/1`)).json();
    const { achieved, demand } = local.items[1].backtest;
    expect(item.path.stockouts).toHaveLength(achieved.stockouts);
    expect([Math.max(...item.path.stock), item.path.time.at(-1)]).toEqual([item.max, local.backtest.days]);
    expect(item.history.quantity.slice(local.log.days).reduce((sum, total) => sum + total)).toBe(demand);
    const dearer = item.frontier.filter(({ fillRate }) => fillRate > item.fillRate);
    expect(dearer.length).toBeGreaterThan(1);
    // The frontier allows for drift and the solver does not, but this demand is steady.
    for (const { min, max, cost } of dearer)
      expect(evaluate(item.scenario, { min, max }).cost / cost).toBeCloseTo(1, 1);
    expect((await fetch(`${url}/v1/sweeps/latest/plan/items/4`)).status).toBe(404);
  });

  test.each([
    [['plan', 'orders.csv'], /needs these figures/],
    [['plan', 'gone.csv', '--items', 'items.csv'], /gone.csv: .*no such file/],
    [[...PLAN, '--set', 'setupCots=1'], /Did you mean setupCost/],
    [
      ['plan', 'orders.csv', '--items', 'unsure.csv', '--set', 'holdingCost=1', '--set', 'minFillRate=0.9'],
      /--items-decimal/,
    ],
  ])('refuses %j, and stores nothing', (words, message) => {
    const folder = scratchFolder({ ...files, 'unsure.csv': 'sku;maxRate\n00101;1,200' });
    const { status, stderr } = stockrate(folder, ...words);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stockrate(folder, 'list', '--json').json()).toEqual([]);
  });
});

describe('rules', () => {
  test('writes each format, with labels as text', () => {
    const folder = scratchFolder(files);
    const items = stockrate(folder, ...PLAN, '--json')
      .json()
      .items.slice(0, 3);
    const rowsOf = (...flags) =>
      parse(stockrate(folder, 'rules', 'latest', ...flags).stdout, { bom: true, columns: true });
    const shown = (label) => label.replace(/^=/, "'=");
    expect(rowsOf()).toMatchObject(
      items.map(({ label, min, max }) => ({ label: shown(label), min: `${min}`, max: `${max}` })),
    );
    expect(rowsOf('--format', 'odoo')).toMatchObject(
      items.map(({ label, min, max }) => ({
        product_id: label.replace(/^=.*/, '[$&]'),
        product_min_qty: `${min + 1}`,
        product_max_qty: `${max}`,
      })),
    );
    expect(rowsOf('--format', 'erpnext', '--warehouse', 'Stores')[0]).toEqual({
      ID: '00101',
      'reorder_levels.warehouse_reorder_level': `${items[0].min}`,
      'reorder_levels.warehouse_reorder_qty': `${Math.round(items[0].meanOrder)}`,
      'reorder_levels.warehouse': 'Stores',
      'reorder_levels.material_request_type': 'Manufacture',
    });

    const { stderr, json } = stockrate(folder, 'rules', 'latest', '--output', 'rules.xlsx', '--json');
    expect(stderr).toContain('1 item has no rule, and is left out: "GONE"');
    expect(json().map(({ label }) => label)).toEqual(SKUS);
    const parts = unzipSync(readFileSync(join(folder, 'rules.xlsx')));
    expect(strFromU8(parts['xl/sharedStrings.xml'])).toMatch(/>00101<.*>=1\+1<.*>Tür &lt;a&gt;</s);
    expect(strFromU8(parts['xl/worksheets/sheet1.xml'])).not.toMatch(/<f[ >]/);
  });

  test("gives a table's best rules, and refuses a grid", () => {
    const folder = scratchFolder({
      'plant.json': plant,
      'items.csv': 'sku,arrivalRate\n007,3',
      'grid.json': { base: plant, vary: { unitCost: [8] } },
    });
    expect(stockrate(folder, 'sweep', 'items.csv', '--base', 'plant.json').stdout).toContain('stockrate rules');
    expect(stockrate(folder, 'rules', 'latest', '--json').json()).toMatchObject([{ label: '007', min: 6, max: 7 }]);
    expect(stockrate(folder, 'sweep', 'grid.json').stdout).not.toContain('stockrate rules');
    expect(stockrate(folder, 'rules', 'latest')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a plan or a table'),
    });
  });
});

describe('a schedule that plans', () => {
  const create = ['schedule', 'create', 'weekly', 'orders.csv', '--items', 'items.csv', '--cron', '@weekly'];

  test('lists the rules that moved, and what keeping the old ones costs', () => {
    const folder = scratchFolder({ ...files, 'next.csv': logOf([1, 5, 0]) });
    stockrate(folder, ...create);
    expect(stockrate(folder, 'schedule', 'run', 'weekly').stdout).toContain(
      'Write the rules with: stockrate schedule rules weekly',
    );
    const [, old] = stockrate(folder, 'rules', 'latest', '--json').json();
    expect(stockrate(folder, 'schedule', 'run', 'weekly', '--json').json().status).toBe('skipped');
    stockrate(folder, 'input', 'put', 'orders.csv', 'next.csv');
    const { changes } = stockrate(folder, 'schedule', 'run', 'weekly', '--json').json();
    const [move] = changes.items;
    expect(move).toMatchObject({ kind: 'moved', label: '=1+1', before: { minMax: { min: old.min, max: old.max } } });
    expect(changes.items).toContainEqual(expect.objectContaining({ kind: 'failed', label: 'Tür <a>' }));
    const { scenario } = stockrate(folder, 'policy', 'latest', '1', '--json').json();
    const [kept, best] = [move.before, move.after].map(({ minMax }) => evaluate(scenario, minMax).cost);
    expect(move.extraCost / (kept - best)).toBeCloseTo(1, 1);
    expect(stockrate(folder, 'schedule', 'history', 'weekly', 'latest').stdout).toContain(
      `(was ${old.min}), stock up to ${move.after.minMax.max} (was ${old.max})`,
    );
  });

  test('takes the flags of plan, for the log and for the table, and asks for them by those names', () => {
    const log = ['Date,SKU,Qty', ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((day) => `0${day}/02/2026,A,${day}`)].join('\n');
    const items = 'SKU;maxRate;holdingCost;lostSaleCost;setupCost\nA;1,200;1;50;30';
    const folder = scratchFolder({ 'orders.csv': log, 'items.csv': items });
    const forLog = ['--date-order', 'dmy', '--since', '2026-02-03'];
    const flags = [...forLog, '--items-decimal', 'point'];
    expect(stockrate(folder, ...create).stderr).toContain('--date-order dmy');
    expect(stockrate(folder, ...create, ...forLog).stderr).toContain('--items-decimal point for 1200');
    expect(stockrate(folder, ...create, ...flags).status).toBe(0);
    stockrate(folder, 'schedule', 'run', 'weekly');
    const { scenario } = stockrate(folder, 'policy', 'latest', 'A', '--json').json();
    expect(scenario.maxRate).toBe(1200);
    const scheduled = stockrate(folder, 'rules', 'latest', '--json').json();
    stockrate(folder, ...PLAN, ...flags);
    expect(stockrate(folder, 'rules', 'latest', '--json').json()).toEqual(scheduled);

    expect(stockrate(folder, 'schedule', 'create', 'table', 'items.csv', '--cron', '@daily', ...forLog)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--date-order is for a schedule that plans'),
    });
  });

  test("names a sweep file's key, and not a flag that it lacks, for a log that is ambiguous", () => {
    const folder = scratchFolder({
      'orders.csv': 'Date,SKU,Qty\n01/02/2026,A,3\n03/04/2026,A,1',
      'plan.json': { log: 'orders.csv', base: { maxRate: 9, holdingCost: 1, lostSaleCost: 9 } },
    });
    expect(stockrate(folder, 'sweep', 'plan.json').stderr).toContain('In a sweep file, that is logOptions.dateOrder.');
  });

  test('stores a large export fitted, and plans from it as from the export', () => {
    const folder = scratchFolder(files);
    stockrate(folder, ...create);
    const padded = files['orders.csv'].split('\n').map((text, at) => `${text},${at ? 'x'.repeat(3000) : 'Remarks'}`);
    writeFileSync(join(folder, 'large.csv'), padded.join('\n'));
    const { size } = stockrate(folder, 'input', 'put', 'orders.csv', 'large.csv', '--json').json();
    expect(size).toBeLessThan(statSync(join(folder, 'large.csv')).size / 100);
    stockrate(folder, 'schedule', 'run', 'weekly');
    const scheduled = stockrate(folder, 'rules', 'latest', '--json').json();
    stockrate(folder, ...PLAN);
    expect(stockrate(folder, 'rules', 'latest', '--json').json()).toEqual(scheduled);
  });
});
