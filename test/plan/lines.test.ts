import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { plan, today } from '../../lib/index.js';
import { MAX_LINE_ITEMS } from '../../lib/plan/join/join.js';
import { costOf } from '../../lib/replay/accounts.js';
import { replay } from '../../lib/replay/replay.js';
import { parseItem } from '../../lib/supply/item.js';
import { scratchFolder, stockrate } from '../support/commands/command.js';
import { steadyLog } from '../support/inputs/order-logs.js';
import { bytesOf } from '../support/sweeps/services.js';

/** Made-up demand on one line, with what an independent replay in NumPy found for the textbook and for a list of our orders. */
const CASE = JSON.parse(readFileSync(new URL('../fixtures/replay/line.json', import.meta.url), 'utf8'));
const rows = (head, cells) => [`SKU,${head}`, ...cells.map((row, at) => `${'ABCD'[at]},${row}`)].join('\n');
const [LOG, ITEMS] = [rows(CASE.dates, CASE.demand), rows(Object.keys(CASE.items[0]), CASE.items.map(Object.values))];
const DAYS = CASE.dates.length - CASE.start;

describe('a back-test queues lots as an independent replay does', () => {
  test('for the textbook, with its wait', async () => {
    const { items, backtest } = await plan(bytesOf(LOG), { items: bytesOf(ITEMS), backtest: CASE.dates[CASE.start] });
    const levels = (name) => items.map((item) => item.backtest.textbook[name]);
    expect([levels('min'), levels('max')]).toEqual([CASE.textbook.min, CASE.textbook.max]);
    expect(backtest.textbook.cost * DAYS).toBeCloseTo(CASE.textbook.cost, 7);
    expect(backtest.achieved.cost).toBeLessThan(backtest.textbook.cost);
  });

  test('for our orders, of which some find the line busy', () => {
    const { stock, orders, cost, fill } = CASE.given;
    const items = CASE.items.map((keys) => parseItem('A', null, { shipFromStock: true, ...keys }));
    const time = Array.from({ length: DAYS }, (_, step) => step + 0.5);
    const demand = CASE.demand.map((own) => ({ time, quantity: own.slice(CASE.start) }));
    const decide = ({ step }) => orders.flatMap(([at, item, quantity]) => (at === step ? { item, quantity } : []));
    const state = { step: 0, lineFree: 0, items: stock.map((onHand) => ({ onHand, open: [] })) };
    const { accounts } = replay({ items, demand, stepDays: 1 }, { rules: [], decide }, state, DAYS);
    const sum = (of) => accounts.reduce((all, own, at) => all + of(own, at), 0);
    expect(sum((own, at) => costOf(items[at], own))).toBeCloseTo(cost, 7);
    expect(1 - sum(({ short }) => short) / sum((own) => own.demand)).toBeCloseTo(fill, 12);
    expect(sum(({ setups }) => setups)).toBeLessThan(orders.length);
  });
});

describe('three items that ask 30 a day of a line that makes 15', () => {
  const log = steadyLog([...'ABCDE'].map((label) => [label, 10]));
  const items = 'SKU,line,maxRate\nD,Easy,50\nA,Slow,15\nB,Slow,15\nE,Easy,50\nC,Slow,15';
  const base = { setupTime: 1, setupCost: 20, holdingCost: 0.01, minFillRate: 0.95 };

  test('are promised half, and the line is named first with the hours that it lacks', async () => {
    const result = await plan(bytesOf(log), { items: bytesOf(items), base });
    const [slow, easy] = result.lines;
    expect(slow).toMatchObject({ name: 'Slow', items: 3, overloaded: true, load: expect.closeTo(2, 2) });
    expect(easy).toMatchObject({ name: 'Easy', overloaded: false, lackingHours: 0, load: expect.closeTo(0.4, 2) });
    expect(slow.lackingHours).toBeCloseTo(40 * (slow.load + slow.setupShare - 1), 9);
    expect(result.warnings[0].message).toMatch(/"Slow" is overloaded.*200%.*lacks 4\d/);
    for (const { line, fillRate } of result.items) {
      expect(Math.abs(fillRate - (line === 'Slow' ? 0.48 : 0.96))).toBeLessThan(0.03);
    }
    for (const { makingShare, load, fillRate, lowerBound, cost, outlook } of result.lines) {
      expect(makingShare).toBeCloseTo(load * fillRate, 2);
      expect(lowerBound / cost).toBeGreaterThan(0.8);
      expect(outlook.weeks).toHaveLength(52);
      expect(outlook.weeks[1]).toEqual({ date: '2026-07-13', load: expect.closeTo(load, 1) });
      expect(outlook.runs.length).toBeGreaterThan(3);
      expect(outlook.runs.slice(1).every(({ start }, at) => start >= outlook.runs[at].end)).toBe(true);
    }
    const stock = bytesOf('SKU,onHand\nA,90\nB,0\nC,80\nD,400\nE,400');
    const { actions } = await today(result, { stock, date: '2026-07-06' });
    expect(actions).toMatchObject([{ label: 'B', action: 'make', line: 'Slow' }]);
  });

  test('get no more than that in a back-test, which a full store would hide', async () => {
    const result = await plan(bytesOf(log), { items: bytesOf(items), base, backtest: '2026-04-06' });
    const fills = result.items.flatMap(({ line, backtest }) => (line === 'Slow' ? backtest.achieved.fillRate : []));
    expect(Math.abs((fills[0] + fills[1] + fills[2]) / 3 - 0.5)).toBeLessThan(0.1);
  });
});

test('the command gives the same rules and lines as the library, whatever the workers, the batches or a resume', async () => {
  const folder = scratchFolder();
  const items = ITEMS.replace('\nC,L', '\nC,M').replace('\nD,L', '\nD,M');
  writeFileSync(join(folder, 'log.csv'), LOG);
  writeFileSync(join(folder, 'items.csv'), items);
  const { lines, items: planned } = await plan(bytesOf(LOG), { items: bytesOf(items) });
  const rulesOf = (all) => all.map(({ label, min, max, cost }) => [label, min, max, cost]);
  for (const workers of ['1', '2']) {
    const stored = stockrate(folder, 'plan', 'log.csv', '--items', 'items.csv', '--workers', workers, '--json').json();
    expect([stored.lines, rulesOf(stored.items)]).toEqual([lines, rulesOf(planned)]);
  }
  expect(stockrate(folder, 'plan', 'log.csv', '--items', 'items.csv').stdout).toMatch(
    /Line +Items +Load.*\n +L +2 +\d+%/,
  );
  writeFileSync(join(folder, 'plan.json'), JSON.stringify({ log: 'log.csv', table: 'items.csv', batchSize: 1 }));
  const { id } = stockrate(folder, 'sweep', 'plan.json', '--json').json();
  rmSync(join(folder, `.stockrate/results/sweep=${id}/batch-00000001.parquet`));
  expect(stockrate(folder, 'resume', id).status).toBe(0);
  expect(rulesOf(stockrate(folder, 'rules', id, '--json').json())).toEqual(rulesOf(planned));
});

test('a line with too many items is refused', async () => {
  const labels = Array.from({ length: MAX_LINE_ITEMS + 1 }, (_, at) => `I${at}`);
  const log = [`SKU,${CASE.dates.slice(0, 30)}`, ...labels.map((label) => `${label},${Array(30).fill(1)}`)].join('\n');
  const base = { line: 'L', maxRate: 1000, holdingCost: 1, lostSaleCost: 9 };
  await expect(plan(bytesOf(log), { base })).rejects.toThrow('past the limit of 500');
});
