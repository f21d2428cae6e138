// A new account: ten Lambda calls at once, and the concurrency that `npm run deploy` chooses for that.
import { expect, it } from 'vitest';
import { chooseConcurrency } from '../../scripts/deploy/concurrency.js';
import { scratchFolder } from '../support/commands/command.js';
import { plant } from '../support/plants/plant.js';
import { PATIENTLY, useStack } from './stack.js';

const QUOTA = 10;
const { concurrency, totalConcurrency } = chooseConcurrency(QUOTA, {});
const stack = useStack({ concurrency, totalConcurrency }, { quota: QUOTA });
const spec = { base: plant, batchSize: 1, vary: { holdingCost: { from: 1, to: 8, steps: 8 } } };

/** With no retry, which would hide a refusal. */
const answerTo = async (method, path) => (await stack.request(path, { method })).status;
const doctor = async () => (await stack.remote(scratchFolder(), 'doctor', '--json')).json().checks;

it('finishes several sweeps that start together, and answers every request meanwhile, cancel included', async () => {
  const held = [];
  stack.hooks.aroundInvoke = async (name, _, invoke) => {
    if (name === 'solve') await new Promise((release) => held.push(release));
    return invoke();
  };
  const ids = [];
  for (const _ of [1, 2, 3]) ids.push((await stack.api.sweeps.start(spec)).id);
  const waiting = () => new Set(stack.logged('Waiting for a turn').map(({ sweepId }) => sweepId));
  await expect.poll(() => [held.length, waiting().size], PATIENTLY).toEqual([concurrency, 2]);

  const first = ids.find((id) => !waiting().has(id));
  const others = [...waiting()];
  expect((await stack.api.sweeps.get(others[0])).status).toBe('queued');
  expect(await answerTo('POST', `/v1/sweeps/${first}/cancel`)).toBeLessThan(300);
  stack.hooks.aroundInvoke = undefined;
  for (const release of held) release();

  const answers = new Set();
  const statuses = async () => {
    const reply = await stack.request('/v1/sweeps', { method: 'GET' });
    answers.add(reply.status);
    return (await reply.json()).items?.map(({ status }) => status).sort();
  };
  await expect.poll(statuses, { ...PATIENTLY, interval: 250 }).toEqual(['cancelled', 'succeeded', 'succeeded']);
  expect([...answers]).toEqual([200]);
  for (const id of others) expect(await stack.rows(id)).toHaveLength(8);
});

it('passes doctor, whose sweep goes through the state machine and is deleted', async () => {
  const batches = stack.logged('Batch done').length;
  const checks = await doctor();
  expect(checks.map(({ name }) => name)).toEqual([
    'node',
    'simd',
    'region',
    'credentials',
    'version',
    'quota',
    'sweep',
  ]);
  expect(checks.filter(({ ok }) => !ok)).toEqual([]);
  expect(stack.logged('Batch done')).toHaveLength(batches + 1);
  expect((await stack.api.sweeps.list()).items.map(({ name }) => name)).not.toContain('doctor');
});

it('has its API crowded out where the quota leaves no room, which doctor foresees; the sweep still finishes', async () => {
  stack.quota.limit = 4;
  expect((await doctor()).filter(({ ok }) => !ok)).toMatchObject([
    { name: 'quota', detail: expect.stringContaining('allows 4') },
  ]);
  const held = [];
  stack.hooks.aroundInvoke = async (name, _, invoke) => {
    if (name === 'solve') await new Promise((release) => held.push(release));
    return invoke();
  };
  const { id } = await stack.api.sweeps.start(spec);
  await expect.poll(() => held, PATIENTLY).toHaveLength(4);
  expect(await answerTo('POST', `/v1/sweeps/${id}/cancel`)).toBe(503);
  stack.hooks.aroundInvoke = undefined;
  for (const release of held) release();
  await expect.poll(() => stack.logged('Run ended').some(({ sweepId }) => sweepId === id), PATIENTLY).toBe(true);
  expect(await stack.ended(id)).toMatchObject({ status: 'succeeded', counts: { solved: 8 } });
});
