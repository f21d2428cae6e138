import { expect, it } from 'vitest';
import { BOUGHT, logOf, MONDAYS, varying } from '../schedule/weekly/plans.js';
import { bytesOf } from '../support/sweeps/services.js';
import { PATIENTLY, useStack } from './stack.js';

const stack = useStack({ concurrency: 2 });
const daily = (week, day) => ({ A: varying(day, week < 20 ? 1 : 9), B: varying(day) });
const put = (name, text, as = 'file') => stack.api.inputs.put(name, bytesOf(text), { as });

async function latest(name) {
  const bytes = await stack.store.files.get(`schedules/w/latest/${name}`);
  return bytes && new TextDecoder().decode(bytes);
}

async function fire(name, week) {
  const newest = async () => (await stack.api.schedules.history(name)).items[0];
  expect(await stack.tick(name, `${MONDAYS[week]}T06:00:00Z`)).toMatchObject({ failed: false });
  // Only the bucket is watched, so that the stack's own functions end the run, and no reader does.
  const status = async () => JSON.parse(await latest('status.json')).status;
  await expect.poll(name === 'w' ? status : async () => (await newest()).status, PATIENTLY).not.toBe('running');
  return newest();
}

// These follow one schedule through its weeks.
it('leaves the rules and the orders in the bucket, and serves them', async () => {
  await put('orders.csv', logOf(0, 20, daily), 'log');
  await put('stock.csv', 'SKU,onHand\nA,0\nB,900\n');
  await put('open.csv', 'SKU,quantity,due\nB,5,2027-01-20\n');
  const sweep = { log: 'orders.csv', base: BOUGHT };
  await stack.api.schedules.create({
    name: 'w',
    cron: '@weekly',
    sweep,
    stock: 'stock.csv',
    open: 'open.csv',
    keep: 2,
  });
  const whatIf = { ...sweep, vary: { 'scale.demand': [1, 2] } };
  await stack.api.schedules.create({ name: 'what-if', cron: '@weekly', sweep: whatIf });
  expect(await fire('w', 0)).toMatchObject({ rules: { total: 2 }, orders: { date: MONDAYS[0], count: 1 } });
  for (const file of ['rules', 'orders'])
    expect(await (await stack.request(`/v1/schedules/w/${file}?format=csv`, { method: 'GET' })).text()).toBe(
      await latest(`${file}.csv`),
    );
  await expect(put('stock.csv', 'Colour,Size\nred,big\n')).rejects.toThrow('Nothing was changed');
  await fire('what-if', 0);
});

it('scores the week, lists only the rule that changed, and gives no orders from the old stock', async () => {
  await put('orders.csv', logOf(20, 21, daily), 'log');
  const run = await fire('w', 1);
  expect(run).toMatchObject({
    rules: { changed: 1 },
    score: { demand: 500 },
    orders: { withheld: expect.any(String) },
  });
  expect((await latest('changes.csv')).trim().split('\n').slice(1)).toEqual([expect.stringMatching(/^A,/)]);
  const changes = await stack.request('/v1/schedules/w/rules?format=erpnext&changes=true&warehouse=Stores', {
    method: 'GET',
  });
  expect((await changes.text()).trim().split('\n')).toHaveLength(2);
  expect(await latest('orders.csv')).toBeUndefined();
  expect((await stack.request('/v1/schedules/w/orders', { method: 'GET' })).status).toBe(409);
  expect((await stack.api.schedules.scores('w')).items).toEqual([{ run: run.id, ...run.score }]);
});

it("compares a what-if's totals", async () => {
  expect((await fire('what-if', 1)).changes).toMatchObject({ ofCases: true, counts: { moved: 2 } });
});

it('gives orders for a new stock alone, and withdraws them when a run fails', async () => {
  await put('stock.csv', 'SKU,onHand\nA,9000\nB,0\n');
  await fire('w', 2);
  expect(await latest('orders.csv')).toMatch(/^B,.*buy/m);
  await stack.api.inputs.delete('stock.csv');
  expect(await fire('w', 3)).toMatchObject({ status: 'failed' });
  expect([await latest('orders.csv'), await latest('rules.csv')]).toEqual([undefined, expect.stringMatching(/^A,/m)]);
  await stack.api.schedules.delete('w');
  expect((await stack.contents()).filter((name) => /^schedule[^ ]*[/ ]w\b(?!-)/.test(name))).toEqual([]);
});
