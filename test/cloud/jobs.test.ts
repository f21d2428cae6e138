// Work on a whole sweep, through the state machine's loop and under the functions' own permissions.
import { expect, it } from 'vitest';
import { sweepAddress } from '../../lib/runs/storage/layout.js';
import { failure } from '../../scripts/emulator/services/lambda.js';
import { scratchFolder } from '../support/commands/command.js';
import { overviewOf, sensitivityOf } from '../support/sweeps/findings.js';
import { smallPlant, steppedSweeps } from '../support/sweeps/stepped-sweeps.js';
import { PATIENTLY, useStack } from './stack.js';

const stack = useStack({ concurrency: 2 });
/** Just too many rows to analyse within a request. */
const large = {
  base: smallPlant,
  vary: { arrivalRate: { from: 1, to: 3, steps: 150 }, holdingCost: { from: 1, to: 4, steps: 140 } },
  batchSize: 3500,
  summaries: 'batch',
};

/** Stands round each call that carries out a job of this kind. */
function aroundJob(kind, hook) {
  stack.hooks.aroundInvoke = (_, text, invoke) => {
    const event = JSON.parse(text);
    return event.job?.kind === kind && !event.failure ? hook(invoke) : invoke();
  };
}

function gate() {
  let release = () => {};
  const released = new Promise((resolve) => (release = resolve));
  return { released, release };
}

const stepsOf = (id) =>
  stack.logged('Job stepped').flatMap(({ sweepId, job, status }) => (sweepId === id ? `${job} ${status}` : []));

/** Lets a job's first call use up its time in its first read of results, so that it has to save its place. */
function cutShortOnce(kind) {
  const seconds = 12;
  let state = 'waiting';
  aroundJob(kind, (invoke) => {
    if (state !== 'waiting') return invoke();
    state = Date.now() + 1000 * seconds * 0.7;
    return invoke(seconds);
  });
  stack.hooks.aroundCall = async ([{ action, resource }], _, forward) => {
    if (typeof state === 'number' && action === 's3:GetObject' && resource.endsWith('.parquet')) {
      await new Promise((resolve) => setTimeout(resolve, Math.max(0, state - Date.now())));
    }
    return forward();
  };
}

it("makes a large sweep's analyses unasked, over several calls, as a local run makes them in one", async () => {
  cutShortOnce('sensitivity');
  const { id } = await stack.api.sweeps.start(large);
  await expect.poll(() => stepsOf(id), PATIENTLY).toEqual(['overview done', 'sensitivity paused', 'sensitivity done']);

  const local = steppedSweeps();
  const twin = await local.sweep(large);
  const reply = await stack.request(`/v1/sweeps/${id}/sensitivity`, { method: 'GET' });
  expect([reply.status, await reply.json()]).toEqual([200, { ...(await sensitivityOf(local.store, twin.id)), id }]);
  expect(await stack.api.overview(id)).toEqual({ ...(await overviewOf(local.store, twin.id)), id });
  expect((await stack.contents()).filter((name) => /^jobs\/|\/work\//.test(name))).toEqual([]);
});

it('answers 202 while a job is under way, then its failure; the command tries again, and waits', async () => {
  const { id } = await stack.api.sweeps.get('latest');
  await stack.store.files.deleteAll(`sweeps/${id}/findings/`);
  const { released, release } = gate();
  aroundJob('sensitivity', () => released.then(() => failure('Runtime.OutOfMemory', 'Out of memory.')));
  const ask = () => stack.request('/v1/sweeps/latest/sensitivity', { method: 'GET' });
  const accepted = await ask();
  expect([accepted.status, accepted.headers.get('location')]).toEqual([202, `/v1/sweeps/${id}/sensitivity`]);

  release();
  await expect.poll(async () => (await ask()).json(), PATIENTLY).toMatchObject({ code: 'job-failed' });
  expect((await (await ask()).json()).detail).toContain('Out of memory');
  aroundJob('sensitivity', (invoke) => new Promise((resolve) => setTimeout(resolve, 4000)).then(() => invoke()));
  const command = await stack.remote(scratchFolder(), 'sensitivity', id, '--json');
  expect(command.stderr).toContain('sensitivity: starting');
  expect(command.json()).toMatchObject({ method: 'main-effects', counts: { solved: 21_000 } });
});

it("starts one sweep for four runs at once, compares a schedule's runs over several calls, and prunes them", async () => {
  const put = (holdingCost) =>
    stack.api.inputs.put('plant.json', Buffer.from(JSON.stringify({ ...smallPlant, holdingCost })));
  const history = async () => (await stack.api.schedules.history('wide')).items;
  const sweep = { vary: { arrivalRate: { from: 1, to: 3, steps: 2001 } }, summaries: 'batch' };
  await put(1);
  await stack.api.schedules.create({ name: 'wide', cron: '@weekly', input: 'plant.json', sweep, keep: 1 });
  const runs = await Promise.all([1, 2, 3, 4].map(() => stack.api.schedules.run('wide')));
  expect(runs.filter(({ status }) => status === 'skipped')).toHaveLength(3);
  expect(new Set(runs.map(({ sweepId }) => sweepId)).size).toBe(1);
  await expect.poll(history, PATIENTLY).toMatchObject([{ status: 'skipped' }, { status: 'succeeded' }]);

  await put(8);
  cutShortOnce('changes');
  await stack.tick('wide', '2027-01-04T00:00:00Z');
  const [{ sweepId }] = await history();
  await expect.poll(() => stepsOf(sweepId), PATIENTLY).toEqual(['changes paused', 'changes done']);
  await expect.poll(history, PATIENTLY).toMatchObject([{ status: 'succeeded', sweepId }]);
  const { moved, unchanged } = (await history())[0].changes.counts;
  expect([moved > 1000, moved + unchanged]).toEqual([true, 2001]);
});

it('goes on deleting a large sweep after the request has been answered', async () => {
  const { id } = await stack.api.sweeps.start({ base: smallPlant, vary: { holdingCost: [1, 2] } });
  await stack.ended(id);
  await expect.poll(async () => (await stack.contents()).join(), PATIENTLY).toContain(`${id}/findings/sensitivity`);
  // Writing this many summaries would take the emulator minutes, so the records only say that they are there.
  const counts = { total: 50_000, solved: 50_000, failed: 0 };
  await stack.store.records.update(sweepAddress(id), (record) => ({ ...record, counts }));
  const totals = { ...counts, finished: 1, computeSeconds: 1 };
  await stack.store.records.put({ partition: `groups/${id}`, key: '00000000' }, { formatVersion: 1, totals });
  const { released, release } = gate();
  aroundJob('delete', (invoke) => released.then(() => invoke()));
  expect((await stack.request(`/v1/sweeps/${id}`, { method: 'DELETE' })).status).toBe(202);
  release();
  await expect.poll(() => stepsOf(id), PATIENTLY).toContain('delete done');
  expect((await stack.contents()).filter((name) => name.includes(id))).toEqual([]);
});
