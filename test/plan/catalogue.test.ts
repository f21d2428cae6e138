import { describe, expect, test } from 'vitest';
import { plan } from '../../lib/index.js';
import { scratchFolder, stockrate } from '../support/commands/command.js';
import { madeUp, steadyLog } from '../support/inputs/order-logs.js';
import { bytesOf } from '../support/sweeps/services.js';

const line = { maxRate: 100, holdingCost: 0.05, lostSaleCost: 4, setupCost: 30, setupTime: 1 };
const STORES = steadyLog([
  ['A', 10, 'North'],
  ['A', 2, 'South'],
  ['B', 5, 'North'],
]);
const planned = (log, { items, ...options }) => plan(bytesOf(log), { items: items && bytesOf(items), ...options });
const rulesIn = ({ items }) => items.map(({ min, max, cost }) => ({ min, max, cost }));

describe('locations', () => {
  test('are planned each on its own, unless they are added up', async () => {
    const rates = ({ items }) =>
      items.map(({ label, location, demandRate }) => [label, location, Math.round(demandRate)]);
    expect(rates(await planned(STORES, { base: line }))).toEqual([
      ['A', 'North', 10],
      ['A', 'South', 2],
      ['B', 'North', 5],
    ]);
    expect(rates(await planned(STORES, { base: line, locationColumn: 'none' }))).toEqual([
      ['A', null, 12],
      ['B', null, 5],
    ]);
  });

  test('a row without one holds wherever the item has no row of its own', async () => {
    const items = 'SKU,Store,unitCost\nA,,1\nA,south,2\nB,South,1';
    const result = await planned(STORES, { base: line, items });
    expect(result.items.map(({ label, location, unitCost, error }) => [label, location, unitCost ?? error])).toEqual([
      ['A', 'North', 1],
      ['A', 'south', 2],
      ['B', 'South', expect.stringMatching(/line 4: the log has no order for this item at "South"/)],
    ]);
    expect(result.join.notInTable.labels).toEqual(['B at North']);
    expect(result.totals.stockValue).toBeCloseTo(result.items[0].meanStock + 2 * result.items[1].meanStock, 9);
  });

  test("a log's one demand is not given to two of a table's locations", async () => {
    const { items } = await planned(steadyLog([['A', 10]]), { base: line, items: 'SKU,Warehouse\nA,North\nA,South' });
    expect(items).toMatchObject([
      { location: 'North', error: null },
      { error: expect.stringMatching(/names no locations/) },
    ]);
  });
});

describe("an item's keys", () => {
  const LOG = steadyLog([
    ['A', 10],
    ['B', 5],
  ]);

  test('set-ups take a fixed time unless told otherwise', async () => {
    const [plain, fixed, uneven] = await Promise.all(
      [undefined, 0, 1].map((setupCv) => planned(LOG, { base: { ...line, setupCv } })),
    );
    expect(rulesIn(plain)).toEqual(rulesIn(fixed));
    expect(uneven.totals.cost).toBeGreaterThan(fixed.totals.cost);
  });

  test('override and scale give the plan of a table with those values', async () => {
    const items = 'SKU,setupCost,minFillRate\nA,30,0.9\nB,80,0.9';
    const changed = await planned(LOG, {
      base: line,
      items,
      override: { minFillRate: 0.999 },
      scale: { setupCost: 0.5 },
    });
    const written = await planned(LOG, { base: line, items: 'SKU,setupCost,minFillRate\nA,15,0.999\nB,40,0.999' });
    expect(rulesIn(changed)).toEqual(rulesIn(written));
    const grown = await planned(LOG, { base: line, scale: { demand: 1.2 } });
    expect(grown.items[0].demandRate).toBeCloseTo(12, 1);
  });

  test.each([
    [{ scale: { leadTime: 2 } }, /no item has a leadTime/],
    [{ scale: { demnad: 2 } }, /Did you mean demand/],
    [{ scale: { demand: -1 } }, /0 or more/],
    [{ scale: { demand: 2 }, backtest: '2026-04-01' }, /replays the real orders/],
  ])('%o is refused', (options, message) => expect(planned(LOG, { base: line, ...options })).rejects.toThrow(message));

  test("the planner's forecast sets the level, also of an item with no past, and a discontinued item gets no stock", async () => {
    const { items } = await planned(LOG, { base: line, items: 'SKU,forecast,discontinued\nA,30,\nB,,yes\nNEW,4,' });
    expect(items).toMatchObject([
      { demandRate: expect.closeTo(30, 6) },
      { min: -1, max: 0, cost: 0, notes: expect.arrayContaining([expect.objectContaining({ code: 'discontinued' })]) },
      { demandRate: expect.closeTo(4, 6), max: expect.toSatisfy((max) => max > 20) },
    ]);
  });

  test.each(['plan log.csv --items items.csv', 'sweep items.csv --set shipFromStock=true --set arrivalRate=3'])(
    'stockrate %s refuses a --set that no row uses, and counts the rows that use one',
    (command) => {
      const items = 'SKU,maxRate,holdingCost,minFillRate,setupCost\nA,100,0.05,0.9,30\nB,100,0.05,0.9,';
      const folder = scratchFolder({ 'log.csv': LOG, 'items.csv': items });
      const run = (...more) => stockrate(folder, ...command.split(' '), '--set', 'setupCost=5', ...more);
      expect(run('--set', 'minFillRate=0.98')).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/no effect.*--override minFillRate/),
      });
      expect(run('--override', 'minFillRate=0.98').stderr).toContain('--set setupCost is used by 1 of 2 rows.');
      const rows = stockrate(folder, 'results', 'latest', '--json').json();
      expect((rows.items ?? rows).map(({ minFillRate, fillRate }) => [minFillRate, fillRate >= 0.98 - 1e-9])).toEqual([
        [0.98, true],
        [0.98, true],
      ]);
    },
  );
});

describe('a back-test that plans again', () => {
  const surge = [{ sku: 'A', rate: (progress) => (progress < 0.5 ? 1 : 8), sizes: [1, 4] }];
  const lines = madeUp({ items: surge, days: 364 });
  const options = { base: line, backtest: '2026-07-06' };

  test('plans every four weeks, and so follows a rise that one plan misses', async () => {
    const [again, once] = await Promise.all(
      [undefined, 0].map((replanEvery) => planned(lines.join('\n'), { ...options, replanEvery })),
    );
    expect([again.backtest.plans, once.backtest.plans]).toEqual([Math.ceil(again.backtest.days / 20), 1]);
    expect(again.backtest.achieved.cost).toBeLessThan(0.9 * once.backtest.achieved.cost);
    expect(again.backtest.textbook.cost).toBeLessThan(once.backtest.textbook.cost);
    expect(rulesIn(again)).toEqual(rulesIn(once));
  });

  test("lets nothing from after an origin reach that origin's plan", async () => {
    // The second and last origin is 2026-08-03. What both plans promise must not depend on the orders from then on.
    const twoPlans = { ...options, before: '2026-08-29' };
    const [order, , customer, , , quantity] = lines.findLast((text) => text.includes(',2026-07-3')).split(',');
    const later = [
      `C${order},2026-08-03 08:00:00,${customer},A,,-${quantity},1`,
      '90001,2026-08-03 00:00:00,K1,A,,9000,1',
    ];
    const [plain, changed] = await Promise.all(
      [lines, [...lines, ...later]].map((log) => planned(log.join('\n'), twoPlans)),
    );
    expect(plain.backtest.plans).toBe(2);
    expect(changed.items[0].backtest.promised).toEqual(plain.items[0].backtest.promised);
    expect(changed.backtest.achieved.fillRate).toBeLessThan(0.5);
    const sooner = await planned([...lines, '90001,2026-07-31 12:00:00,K1,A,,200,1'].join('\n'), twoPlans);
    expect(sooner.backtest.promised.cost).toBeGreaterThan(plain.backtest.promised.cost);
  });

  test('tells a real saving from luck', async () => {
    const items = Array.from({ length: 12 }, (_, at) => ({ sku: `P${at}`, rate: 2, sizes: [1, 6] }));
    const log = madeUp({ items, days: 364 }).join('\n');
    const { items: rules } = await planned(log, options);
    const against = async (factor) => {
      const table = [
        'SKU,min,max',
        ...rules.map(({ label, min, max }, at) => `${label},${min + (at % 2)},${max * factor}`),
      ];
      return (await planned(log, { ...options, items: table.join('\n') })).backtest;
    };
    const [same, wasteful] = [await against(1), await against(6)];
    expect(same.today.saving.interval[0] * same.today.saving.interval[1]).toBeLessThan(0);
    expect(same.verdict.at(-1).message).toContain('cannot be told from luck');
    expect(wasteful.today.saving.interval[0]).toBeGreaterThan(0.3);
    expect(wasteful.today.saving.share).toBeCloseTo(1 - wasteful.achieved.cost / wasteful.today.cost, 9);
  });
});
