import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packHistory } from '../../lib/demand/history/pack.js';
import { readOrderLog } from '../../lib/demand/order-log.js';
import { plan } from '../../lib/plan/plan.js';
import { planRequest } from '../../lib/plan/request.js';
import { sweep } from '../../lib/runs/in-memory.js';
import { ROOT } from '../support/commands/command.js';
import { madeUp } from '../support/inputs/order-logs.js';
import { bytesOf, steppedServices } from '../support/sweeps/services.js';
import { PATIENTLY, useStack } from './stack.js';

const stack = useStack({ concurrency: 2 });
const base = { maxRate: 30, holdingCost: 0.05, lostSaleCost: 3, setupCost: 20, setupTime: 1, setupCv: 0 };
const logOf = (rate) =>
  bytesOf(madeUp({ items: ['007', 'B'].map((sku) => ({ sku, rate, sizes: [1, 6] })), days: 200 }).join('\n'));
const workshop = (name) => readFileSync(`${ROOT}/examples/workshop/${name}`);
const inline = (fileName, bytes = workshop(fileName)) => ({ fileName, base64: Buffer.from(bytes).toString('base64') });

/** The same sweep on the stack and in a directory. */
async function inBothPlaces(spec) {
  const local = steppedServices();
  const [there, here] = [await stack.api.sweeps.start(spec), await local.sweeps.start(spec)];
  await local.work();
  expect(await stack.ended(there.id)).toMatchObject({ status: 'succeeded' });
  return (ask) => Promise.all([ask(stack.api, there.id), ask(local, here.id)]);
}

it("plans a log's demand history, as the library does", async () => {
  const [log, backtest] = [logOf(1), '2026-06-01'];
  const fileName = 'orders.csv';
  const history = await packHistory(await readOrderLog(log), { fileName });
  const { id } = await stack.api.sweeps.start(planRequest({ fileName, history }, { base, backtest }));
  await expect.poll(async () => (await stack.api.sweeps.get(id)).status, PATIENTLY).toBe('succeeded');
  const expected = await plan(log, { base, backtest });
  expect((await stack.api.plans.items(id)).items).toEqual(expected.items);
  expect((await stack.api.plans.summary(id)).backtest).toEqual(expected.backtest);
  expect((await stack.api.plans.item(id, 0)).path.isBacktest).toBe(true);
});

it('plans each week from a stored export, and prices the old rules', async () => {
  const latest = async () => (await stack.api.schedules.history('rules')).items[0];
  for (const [rate, time] of [
    [1, '2027-01-04T06:00:00Z'],
    [4, '2027-01-11T06:00:00Z'],
  ]) {
    await stack.api.inputs.put('orders.csv', logOf(rate));
    await stack.api.schedules.create({ name: 'rules', cron: '0 6 * * 1', sweep: { log: 'orders.csv', base } });
    expect(await stack.tick('rules', time)).toMatchObject({ failed: false });
    await expect.poll(async () => (await latest()).status, PATIENTLY).toBe('succeeded');
  }
  const { changes } = await latest();
  expect(changes.counts.moved).toBe(2);
  expect(changes.extraCost).toBeGreaterThan(1);
});

it('gives a what-if the rows of a local run, from several parts', async () => {
  const weeks = ['01-05', '01-12', '01-19', '01-26', '02-02', '02-09'];
  const lines = Array.from({ length: 2500 }, (_, at) => `P${at},${weeks.map((_, week) => (at * (week + 1)) % 4)}`);
  const log = bytesOf([`SKU,${weeks.map((day) => `2026-${day}`)}`, ...lines].join('\n'));
  const spec = { base: { leadTime: 5, holdingCost: 0.1, lostSaleCost: 2 }, vary: { 'scale.demand': [1, 2] } };
  const { id, batches } = await stack.api.sweeps.start({ ...spec, log: inline('log.csv', log) });
  expect(batches.parts).toBeGreaterThan(1);
  expect(await stack.ended(id)).toMatchObject({ status: 'succeeded', counts: { solved: 2 } });
  expect(await stack.rows(id)).toEqual((await sweep({ ...spec, log })).rows);
});

it('plans locations, lines and bought items, and says what to do today, as a local run does', async () => {
  const both = await inBothPlaces({ log: inline('orders.csv'), table: inline('items.csv') });
  const [items, expected] = await both(async ({ plans }, id) => (await plans.items(id)).items);
  expect(items).toEqual(expected);
  expect(items).toContainEqual(expect.objectContaining({ location: 'Shop', supply: 'supplier' }));
  const [today, local] = await both(async ({ plans, inputs }, id) => {
    await inputs.put('on-hand.csv', workshop('stock.csv'), { as: 'file' });
    return plans.today(id, { stock: 'on-hand.csv', open: inline('open-orders.csv'), date: '2027-01-04' });
  });
  expect(today).toEqual(local);
  expect(new Set(today.actions.map(({ action }) => action))).toEqual(new Set(['buy', 'make']));
});

it('finds the price of one target for all in its first step', async () => {
  const bought = { leadTime: 5, holdingCost: 0.1, setupCost: 5 };
  const both = await inBothPlaces({ log: inline('orders.csv', logOf(1)), base: bought, overallFill: 0.97 });
  const [summary, local] = await both(({ plans }, id) => plans.summary(id));
  expect([summary.goal, summary.totals]).toEqual([local.goal, local.totals]);
  expect(summary.goal.shortagePrice).toBeGreaterThan(0);
  expect(summary.totals.overallFillRate).toBeGreaterThanOrEqual(0.97);
});
