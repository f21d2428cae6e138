import { describe, expect, test } from 'vitest';
import { compare, evaluate, plan } from '../../lib/index.js';
import { codesOf, madeUp } from '../support/inputs/order-logs.js';
import { expectClose } from '../support/plants/scenarios.js';
import { bytesOf } from '../support/sweeps/services.js';

const line = { maxRate: 40, holdingCost: 0.05, lostSaleCost: 4, setupCost: 30, setupTime: 1, setupCv: 0.5 };
const steady = (sku, more) => ({ sku, rate: 2, sizes: [1, 1, 6, 12], ...more });
const logOf = (items, recipe) => madeUp({ items, days: 364, ...recipe });
const LOG = logOf([steady('007'), steady('A-1', { name: 'Hinge' }), steady('[K9] Latch'), steady('Z')], {
  cancelled: 0.03,
});
const planned = (lines, { items, ...options }) =>
  plan(bytesOf(lines.join('\n')), { items: items && bytesOf(items), ...options });

describe('a plan of steady demand', () => {
  test('gives nearly the best rule of the plant that made the log, and promises what it costs there', async () => {
    const { items } = await planned(logOf([steady('A')], { days: 1500 }), { base: line });
    const truth = { ...line, shipFromStock: true, arrivalRate: 2, orderSizes: '1:2 6:1 12:1' };
    const [{ min, max, cost, fillRate, notes }] = items;
    const exact = evaluate(truth, { min, max });
    expect(exact.cost).toBeLessThan(1.005 * compare(truth).minMax.cost);
    expectClose(cost, exact.cost, 0.03);
    expect(fillRate).toBeCloseTo(exact.metrics.fillRate, 2);
    expect(notes).toEqual([]);
  });

  test.each([
    ['lost sales', {}],
    ['back orders', { backorders: true, waitingCost: 0 }],
    ['orders in the thousands', { maxRate: 40_000, holdingCost: 5e-5 }, [1000, 1250, 6000, 12_000]],
  ])('keeps a promise of 95%% with %s', async (_, more, sizes = [1, 1, 6, 12]) => {
    const items = Array.from({ length: 16 }, (_, at) => steady(`P${at}`, { sizes }));
    const base = { ...line, lostSaleCost: 0, setupCv: 0, minFillRate: 0.95, ...more };
    const { backtest } = await planned(logOf(items, { days: 700 }), { base, backtest: '2026-12-01' });
    expect(Math.abs(backtest.promised.fillRate - 0.952)).toBeLessThan(0.003);
    expect(Math.abs(backtest.achieved.fillRate - 0.95)).toBeLessThan(0.01);
    expectClose(backtest.achieved.cost, backtest.promised.cost, 0.05);
    expect(backtest.verdict[0].isBad).toBe(false);
  });
});

describe('a back-test', () => {
  const options = { base: line, backtest: '2026-09-01' };
  const earlier = LOG.filter((text, at) => at === 0 || /\d{4}-\d\d-\d\d/.exec(text)[0] < options.backtest);
  const rulesIn = ({ items }) => items.map(({ backtest, ...item }) => item);

  test('lets nothing from its date on reach the fit', async () => {
    const [order, , customer, sku, name, quantity, price] = earlier
      .findLast((text) => /,Z,.*,12,/.test(text))
      .split(',');
    const later = [
      `C${order},2026-09-01 08:00:00,${customer},${sku},${name},-${quantity},${price}`,
      '90001,2026-09-01 00:00:00,K1,007,,9000,1',
      '90002,2026-09-05 23:00:00,K1,NEW,,3,1',
    ];
    const expected = rulesIn(await planned(earlier, { base: line }));
    expect(rulesIn(await planned(LOG, options))).toEqual(expected);
    expect(rulesIn(await planned([...earlier, ...later], options))).toEqual(expected);
  });

  test("says plainly when a promise is broken, and when today's rule did better", async () => {
    const surge = logOf([steady('A', { rate: (progress) => (progress < 0.67 ? 1 : 6) })]);
    const { backtest, items } = await planned(surge, { ...options, items: 'sku,Min,Max\nA,60,160' });
    expect(items[0].backtest.today).toMatchObject({ min: 60, max: 160 });
    expect(backtest.today).toMatchObject({ items: 1, worse: 1 });
    const bad = backtest.verdict.filter(({ isBad }) => isBad).map(({ message }) => message);
    expect(bad.join(' ')).toMatch(/fell short of their promise.*more than promised.*did worse than today's rules/);
  });

  test.each([
    [{ backtest: '2031-01-01' }, /both sides of its date.*no orders from 2031-01-01 on/],
    [{ backtest: '2020-01-01' }, /both sides of its date.*no orders before 2020-01-01/],
    [{ backtest: '1/9/2026' }, /backtest must be a date such as/],
    [{ backtest: '2026-09-01', before: '2026-08-01' }, /must lie between/],
  ])('refuses %o', (dates, message) => expect(planned(LOG, { base: line, ...dates })).rejects.toThrow(message));
});

describe('the items table', () => {
  test('is matched by spelling, and a row that cannot be planned fails alone', async () => {
    const items = 'Part number,maxRate,Demand\n7,40,999\na-1,40,1\nK9,fast,1\nGONE,40,1\n7,50,1';
    const result = await planned(LOG, { base: line, items });
    expect(result.items.map(({ label, error }) => [label, error])).toEqual([
      ['007', null],
      ['a-1', null],
      ['K9', expect.stringMatching(/line 4, column B/)],
      ['GONE', expect.stringMatching(/line 5: the log has no order/)],
      ['7', expect.stringMatching(/on line 2 too/)],
    ]);
    expect(result.items[0].demandRate).toBeLessThan(12);
    expect(result.items[1].description).toBe('Hinge');
    expect(result.join).toEqual({ notInLog: { count: 1, labels: ['GONE'] }, notInTable: { count: 1, labels: ['Z'] } });
    expect(codesOf(result.warnings)).toEqual(expect.arrayContaining(['loose-match', 'not-in-log', 'not-in-table']));
    expect(result.table.carried).toEqual([{ header: 'Demand', reason: 'the log gives the demand' }]);
  });

  test("is converted to the log's working days", async () => {
    const weekly = 'sku,Capacity (per week),Holding cost (per week),Changeover time (weeks)\nZ,200,0.25,0.2';
    const [plain, converted] = await Promise.all(
      ['sku,note\nZ,x', weekly].map((items) => planned(LOG, { base: line, items })),
    );
    expect(converted.items[0]).toMatchObject({
      min: plain.items[0].min,
      max: plain.items[0].max,
      cost: expect.closeTo(plain.items[0].cost, 9),
    });
  });

  test.each([
    [{}, /maxRate .*\n.*holdingCost .*\n.*lostSaleCost .*\n.*--items FILE.*\n.*--set maxRate=/],
    [{ items: 'sku,maxRate,holdingCost\nZ,40,1' }, /needs this figure:\n.*lostSaleCost/],
    [{ base: line, items: 'sku,maxRate\nX,40\nY,40' }, /none of its items \("X", "Y"\) has an order/],
    [{ base: line, items: 'maxRate,setupCost\n40,1\n50,2' }, /no column names the items/],
  ])('says what is missing from %o', (options, message) => expect(planned(LOG, options)).rejects.toThrow(message));
});

describe('a rule that needs a second look has a note', () => {
  const only = logOf([steady('A')]);
  test.each([
    [{ unitCost: 5 }, 'make-nothing', /whole price and not the margin/],
    [{ maxRate: 5 }, 'slow-line', /too slow.*per working day/],
    [{ maxRate: 10.6 }, 'slow-line', /tight line/],
    [{ setupCost: 0, setupTime: 0 }, 'no-setup', /setupCost/],
    [{ minFillRate: 0.8 }, 'above-target', /is a floor/],
    [{ minRate: 1 }, 'mean-demand', /never stops/],
  ])('%o', async (more, code, message) => {
    const [{ notes }] = (await planned(only, { base: { ...line, ...more } })).items;
    expect(notes).toContainEqual({ code, message: expect.stringMatching(message) });
  });

  test('a line that never stops is counted in packs too', async () => {
    const large = logOf([steady('A', { sizes: [100, 100, 600, 1200] })]);
    const [small] = (await planned(only, { base: { ...line, minRate: 1, productionCv: 0.5 } })).items;
    const [item] = (
      await planned(large, { base: { ...line, minRate: 100, maxRate: 4000, holdingCost: 5e-4, lostSaleCost: 0.04 } })
    ).items;
    expectClose(item.cost, small.cost, 0.02);
    expectClose(item.max, 100 * small.max, 0.05);
  });

  test('with a service step, each item is an order', async () => {
    const served = {
      ...line,
      shipFromStock: false,
      serviceRate: 9,
      waitingCost: 1,
      maxRate: 6,
      holdingCost: 1,
      lostSaleCost: 20,
      setupCv: 1,
    };
    const { items, backtest } = await planned(logOf([{ sku: 'A', rate: 2 }]), { base: served, backtest: '2026-10-01' });
    const { min, max } = compare({ ...served, arrivalRate: items[0].demandRate }).minMax;
    expect([items[0], backtest]).toMatchObject([{ min, max, backtest: null, notes: [{ code: 'mean-demand' }] }, null]);
  });
});
