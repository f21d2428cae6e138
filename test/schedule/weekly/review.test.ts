import { expect, it } from 'vitest';
import { sweepAddress } from '../../../lib/runs/storage/layout.js';
import { steppedJobs } from '../../support/sweeps/findings.js';
import { logOf, varying, weeklyPlan } from './plans.js';

const daily = (week, day) => ({ A: varying(day, week < 20 ? 1 : 9), B: varying(day), C: varying(day, 2) });

async function twoWeeks(jobs) {
  const files = { 'stock.csv': 'SKU,onHand\nA,1\nB,2\nC,3\n' };
  const setup = await weeklyPlan(daily, { files, stock: 'stock.csv', sweep: { batchSize: 2 }, services: { jobs } });
  const { run, start, put, work, store, schedules, sweeps } = setup;
  await run(0);
  await put('orders.csv', logOf(20, 21, daily));
  await put('stock.csv', 'SKU,onHand\nA,0\nB,900\nC,3\n');
  const { id, sweepId } = await start(1);
  await work({ report: false });
  await store.records.update(sweepAddress(sweepId), (record) => ({ ...record, computeSeconds: 1000 }));
  await schedules.sweepFinished(await sweeps.get(sweepId));
  const calls = (await jobs?.carryOut(store))?.length;
  const { score, rules, orders, changes } = await schedules.getRun('w', id);
  const written = await Promise.all(['rules.csv', 'changes.csv', 'orders.csv'].map(setup.latest));
  return { calls, outcome: { score, rules, orders, items: changes.items, files: written } };
}

it('comes to the same when its job is cut short after every step', async () => {
  const [plain, stepped] = [await twoWeeks(), await twoWeeks(steppedJobs())];
  expect(plain.outcome).toMatchObject({ rules: { changed: 1 }, orders: { count: 2 }, score: { items: 3 } });
  expect(stepped.calls).toBeGreaterThan(6);
  expect(stepped.outcome).toEqual(plain.outcome);
});
