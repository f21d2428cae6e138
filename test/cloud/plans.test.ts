import { expect, it } from 'vitest';
import { packHistory } from '../../lib/demand/history/pack.js';
import { readOrderLog } from '../../lib/demand/order-log.js';
import { plan } from '../../lib/plan/plan.js';
import { planRequest } from '../../lib/plan/request.js';
import { madeUp } from '../support/inputs/order-logs.js';
import { bytesOf } from '../support/sweeps/services.js';
import { PATIENTLY, useStack } from './stack.js';

const stack = useStack({ concurrency: 2 });
const base = { maxRate: 30, holdingCost: 0.05, lostSaleCost: 3, setupCost: 20, setupTime: 1, setupCv: 0 };
const logOf = (rate) =>
  bytesOf(madeUp({ items: ['007', 'B'].map((sku) => ({ sku, rate, sizes: [1, 6] })), days: 200 }).join('\n'));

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
