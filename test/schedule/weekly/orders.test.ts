import { expect, it } from 'vitest';
import { MONDAYS, varying, weeklyPlan } from './plans.js';

const steady = (_, day) => ({ A: varying(day), B: varying(day, 2) });
const stockOf = (a, b) => `SKU,onHand\nA,${a}\nB,${b}\n`;
const files = { 'stock.csv': stockOf(3, 900), 'open.csv': 'SKU,quantity,due\nB,5,2027-01-20\n' };
const weekly = (more) => weeklyPlan(steady, { files, stock: 'stock.csv', open: 'open.csv', ...more });
const codes = ({ warnings = [] }) => warnings.map(({ code }) => code);

it("leaves the orders that `today` gives, for the run's date in the schedule's time zone", async () => {
  const { run, schedules, plans, latest } = await weekly({ timeZone: 'Pacific/Auckland' });
  const first = await run(0, { tick: '2027-01-03T17:00:00Z' });
  const { actions } = await plans.today(first.sweepId, { stock: 'stock.csv', open: 'open.csv', date: '2027-01-04' });
  expect(actions).toMatchObject([{ label: 'A', action: 'buy' }]);
  expect(first.orders).toEqual({ date: '2027-01-04', count: 1, value: 50 * actions[0].quantity });
  expect(await schedules.orders('w')).toMatchObject({ run: first.id, actions });
  expect(await latest('orders.csv')).toContain(`buy,${actions[0].quantity},`);
  expect(JSON.parse(await latest('status.json'))).toMatchObject({
    orders: { run: first.id },
    rules: { run: first.id },
  });
});

it('gives no orders from a stock that was not renewed, whatever else is new', async () => {
  const { run, next, put, schedules, latest } = await weekly();
  const first = await run(0);
  expect(await run(0)).toMatchObject({ status: 'skipped' });
  expect((await schedules.orders('w')).run).toBe(first.id);
  const withheld = { orders: { withheld: expect.stringContaining('stock.csv has not changed since 2027-01-04') } };
  expect(await run(1)).toMatchObject({ status: 'skipped', ...withheld });
  expect(await latest('orders.csv')).toBeUndefined();
  await put('stock.csv', 'SKU;onHand\r\nB;900\r\nA;3\r\n');
  expect(await next(1)).toMatchObject({ status: 'succeeded', ...withheld });
  expect(await run(1, { force: true })).toMatchObject(withheld);
  await expect(schedules.orders('w')).rejects.toThrow('would repeat');
  expect((await schedules.orders('w', { run: first.id })).date).toBe(MONDAYS[0]);
});

it('gives orders where only the stock is new, and warns that the open orders are not', async () => {
  const { run, put, schedules } = await weekly();
  await run(0);
  await run(1, { force: true });
  await put('stock.csv', stockOf(900, 4));
  const second = await run(1);
  expect(second).toMatchObject({ changes: { counts: { moved: 0 } }, orders: { date: MONDAYS[1], count: 1 } });
  const orders = await schedules.orders('w');
  expect([orders.actions[0].label, codes(orders)]).toEqual(['B', expect.arrayContaining(['old-open-orders'])]);
  await put('open.csv', 'SKU,quantity,due\nB,900,2027-01-12\n');
  const mended = await run(1);
  expect([mended.orders.count, codes(mended)]).toEqual([0, expect.arrayContaining(['orders-replaced'])]);
});

it("keeps the week's file of changes through a run in which only the stock is new", async () => {
  const { run, next, put, latest } = await weekly();
  await run(0);
  const { id } = await next(1, (_, day) => ({ A: varying(day, 9), B: varying(day, 2) }));
  await put('stock.csv', stockOf(4, 800));
  expect((await run(1)).rules).toMatchObject({ changed: 1, changedIn: id });
  expect((await latest('changes.csv')).trim().split('\n').slice(1)).toEqual([expect.stringMatching(/^A,/)]);
});

it('withdraws the orders when a run starts or fails, and keeps the rules', async () => {
  const { run, start, work, put, schedules, latest } = await weekly();
  const first = await run(0);
  const rules = await latest('rules.csv');
  await put('stock.csv', 'SKU,onHand\nother,4\n');
  await start(1);
  expect(await latest('orders.csv')).toBeUndefined();
  await work();
  expect(await schedules.getRun('w', 'latest')).toMatchObject({ status: 'failed', fault: 'input' });
  expect([await latest('orders.csv'), await latest('rules.csv')]).toEqual([undefined, rules]);
  expect(JSON.parse(await latest('status.json'))).toMatchObject({ status: 'failed', orders: null });
  await expect(schedules.orders('w')).rejects.toThrow('none of its items');
  const inForce = await schedules.rules('w');
  expect([inForce.run, codes(inForce)[0]]).toEqual([first.id, 'run-failed']);
});

it('orders from the stock that a run began with, and not from one that waited a week for a run to succeed', async () => {
  const { run, start, work, put, schedules, pending } = await weekly();
  await start(0);
  await put('stock.csv', stockOf(900, 4));
  await work();
  expect((await schedules.orders('w')).actions[0].label).toBe('A');
  await start(1);
  pending.clear();
  expect((await run(2)).orders.withheld).toContain('since 2027-01-11');
});

it('refuses a file that is no stock, and a stock for a schedule that makes no plan', async () => {
  const { put, inputs, schedules, definition } = await weekly();
  await expect(put('stock.csv', files['open.csv'])).rejects.toThrow('looks like a file of open orders');
  await expect(put('open.csv', 'SKU,colour\nA,red\n')).rejects.toThrow('Nothing was changed');
  expect(new TextDecoder().decode(await inputs.get('stock.csv'))).toBe(files['stock.csv']);
  const other = (more) => schedules.create({ ...definition, name: 'x', ...more });
  await expect(other({ stock: 'open.csv', open: 'stock.csv' })).rejects.toThrow('open orders');
  await expect(other({ stock: undefined })).rejects.toMatchObject({ key: 'open' });
  await expect(other({ minSaving: 'much' })).rejects.toMatchObject({ key: 'minSaving' });
  const sweep = { ...definition.sweep, vary: { 'scale.demand': [1, 2] } };
  await expect(other({ sweep })).rejects.toMatchObject({ key: 'stock' });
});
