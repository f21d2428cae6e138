import { describe, expect, test } from 'vitest';
import { plan, today } from '../../lib/index.js';
import { scratchFolder, stockrate } from '../support/commands/command.js';
import { steadyLog } from '../support/inputs/order-logs.js';
import { bytesOf } from '../support/sweeps/services.js';

/** The Monday after the log. */
const date = '2026-07-06';
const LOG = steadyLog(['A', 'B', 'C', 'M'].map((label) => [label, 10]));
const ITEMS = `SKU,supplier,leadTime,minOrder,multiple,maxRate,setupTime,unitCost,holdingCost,lostSaleCost,setupCost
A,Acme,10,100,25,,,2,0.01,6,20
B,Bolt,10,1,1,,,3,0.01,9,20
C,Acme,10,1,1,,,,0.01,4,20
M,,,,,100,1,5,0.01,9,20`;
const PLAN = await plan(bytesOf(LOG), { items: bytesOf(ITEMS) });
const ask = (stock, open, more, from = PLAN) =>
  today(from, { stock: bytesOf(stock), open: open && bytesOf(`SKU,quantity,due\n${open}`), date, ...more });
const actionOf = async (...given) => (await ask(...given)).actions[0];
const codesIn = ({ remarks }) =>
  remarks.filter(({ code }) => code !== 'not-in-stock-file').map(({ code, label }) => `${code} ${label}`);

test('says what to order, by supplier and most urgent first, and what it comes to', async () => {
  const { actions, totals } = await ask('SKU,onHand\nA,75\nB,35\nC,15\nM,0');
  expect(actions.map(({ label, action, supplier, runsOut }) => [label, action, supplier, runsOut])).toEqual([
    ['M', 'make', null, '2026-07-06'],
    ['C', 'buy', 'Acme', '2026-07-07'],
    ['A', 'buy', 'Acme', '2026-07-15'],
    ['B', 'buy', 'Bolt', '2026-07-09'],
  ]);
  const [made, , bought, other] = actions;
  expect([bought.due, bought.quantity % 25, bought.quantity >= 100]).toEqual(['2026-07-20', 0, true]);
  expect(made.quantity).toBe(PLAN.items[3].max);
  expect(totals).toEqual({
    items: 4,
    actions: 4,
    value: 5 * made.quantity + 2 * bought.quantity + 3 * other.quantity,
    unvalued: 1,
  });
});

test('counts what is on order, and not what is promised to customers', async () => {
  expect(await actionOf('SKU,onHand\nB,60', 'B,200,2026-07-09')).toBeUndefined();
  expect(await actionOf('SKU,onHand\nB,260')).toBeUndefined();
  const bare = await actionOf('SKU,onHand\nB,0');
  const promised = await actionOf('Item Code,Actual Qty,Reserved Qty\nB,260,300');
  expect(promised).toMatchObject({ freeStock: -40, quantity: bare.quantity + 40 });
});

test('lists orders that come too late or are not needed, and stock far above its need', async () => {
  const result = await ask('SKU,onHand\nA,25\nB,900\nC,5000', 'A,300,2026-07-16\nB,300,2026-07-10');
  expect(result.late).toMatchObject([{ label: 'A', due: '2026-07-16', runsOut: '2026-07-08' }]);
  expect(result.unneeded).toMatchObject([{ label: 'B', quantity: 300 }]);
  expect(result.excess).toMatchObject([{ label: 'C' }]);
  // Half a year takes 1,300.
  expect(Math.abs(result.excess[0].excess - (5000 - PLAN.items[2].max - 1300))).toBeLessThan(40);
});

describe('each doubtful row has its treatment', () => {
  test('a row that cannot be read is no zero, and holds back only its item', async () => {
    const result = await ask('SKU,onHand\nA,\nB,0\nC,0\nX,1', 'C,lots,2026-07-09');
    expect(result.actions.map(({ label }) => label)).toEqual(['B']);
    expect(codesIn(result)).toEqual(['unreadable A', 'not-in-plan X', 'unreadable C']);
    expect(result.remarks).toContainEqual({ code: 'not-in-stock-file', label: 'M', location: null });
  });

  test('negative stock is none', async () => {
    const result = await ask('SKU,onHand\nB,-50');
    expect([codesIn(result), result.actions]).toEqual([['negative-stock B'], (await ask('SKU,onHand\nB,0')).actions]);
  });

  test('an overdue order is still to come, until it is long overdue', async () => {
    const [late, lost] = await Promise.all(
      ['2026-07-01', '2026-03-02'].map((due) => ask('SKU,onHand\nB,0', `B,300,${due}`)),
    );
    expect([codesIn(late), late.actions.length, codesIn(lost), lost.actions.length]).toEqual([
      ['overdue B'],
      0,
      ['long-overdue B'],
      1,
    ]);
  });
});

test('says when the plan is too old for the date, and refuses what it cannot use', async () => {
  const warningsOn = async (day) =>
    (await ask('SKU,onHand\nB,0', undefined, { date: day })).warnings.map(({ code }) => code);
  expect([await warningsOn('2026-07-27'), await warningsOn('2026-09-07')]).toEqual([[], ['old-plan']]);
  await expect(ask('SKU,onHand\nX,1')).rejects.toThrow(/none of its items \("X"\) is in the plan/);
  await expect(warningsOn('6 July')).rejects.toThrow(/date must be a date/);
  await expect(ask('SKU,onHand\nB,0', undefined, {}, structuredClone(PLAN))).rejects.toThrow(/no copy/);
});

test('keeps locations apart, and takes no row for both', async () => {
  const log = steadyLog([
    ['B', 10, 'WH'],
    ['B', 10, 'Shop'],
  ]);
  const stores = await plan(bytesOf(log), { items: bytesOf(ITEMS) });
  const stock =
    'Product,Location,Quantity\n[B] Bolt,WH/Stock/Shelf 1,200\n[B] Bolt,WH/Stock/Shelf 2,200\n[B] Bolt,Shop/Stock,0';
  expect((await ask(stock, undefined, {}, stores)).actions).toMatchObject([{ label: 'B', location: 'Shop' }]);
  await expect(ask('SKU,onHand\nB,0', undefined, {}, stores)).rejects.toThrow(/names no location/);
});

test('the command gives what the library gives', async () => {
  const [stock, open] = ['SKU,onHand\nA,75\nB,35\nC,15\nM,0', 'B,20,2026-07-08'];
  const folder = scratchFolder({
    'log.csv': LOG,
    'items.csv': ITEMS,
    'stock.csv': stock,
    'open.csv': `SKU,quantity,due\n${open}`,
  });
  stockrate(folder, 'plan', 'log.csv', '--items', 'items.csv');
  const run = (...more) =>
    stockrate(folder, 'today', 'latest', '--stock', 'stock.csv', '--open', 'open.csv', '--date', date, ...more);
  expect(run('--json').json().actions).toEqual((await ask(stock, open)).actions);
  expect(run().stdout).toMatch(/Buy from Acme: 2 orders, for [\d,.]+ \(1 without a unit cost\)\n.*\n {2}C /);
});
