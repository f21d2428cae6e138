import { afterEach, expect, it, vi } from 'vitest';
import * as solver from '../../lib/queue/solver/version.js';
import { StoreError } from '../../lib/vocabulary/errors.js';
import { PLANT_COST, plant } from '../support/plants/plant.js';
import { bytesOf, steppedServices } from '../support/sweeps/services.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

const TICK = '2027-01-04T05:00:00Z';
const DEMAND = 'sku,arrivalRate\nA,3\nB,2\n';

async function scheduled(options) {
  const setup = steppedServices(options);
  const put = (text) => setup.inputs.put('demand.csv', bytesOf(text));
  await put(DEMAND);
  await setup.schedules.create({ name: 'w', cron: '@weekly', input: 'demand.csv', sweep: { base: plant } });
  const runToEnd = async (runOptions) => {
    const { id } = await setup.schedules.run('w', runOptions);
    await setup.work();
    return setup.schedules.getRun('w', id);
  };
  const statuses = async () => (await setup.schedules.history('w')).items.map(({ status }) => status);
  return { ...setup, put, runToEnd, statuses };
}

it('solves, skips while nothing changes, and solves a new input', async () => {
  const { runToEnd, put, statuses, events, sweeps } = await scheduled();
  const first = await runToEnd();
  expect(first).toMatchObject({ status: 'succeeded', counts: { total: 2, solved: 2, failed: 0 } });
  expect((await sweeps.results(first.sweepId)).items[0].cost).toBeCloseTo(PLANT_COST, 3);
  await put(DEMAND);
  expect(await runToEnd()).toMatchObject({ status: 'skipped', sweepId: first.sweepId });
  await put('sku,arrivalRate\nA,3\nB,3.5\n');
  const third = await runToEnd();
  expect(third.changes).toMatchObject({ since: { run: first.id }, counts: { unchanged: 1, moved: 1 } });
  expect(await statuses()).toEqual(['succeeded', 'skipped', 'succeeded']);
  expect(events).toEqual([first, third].map((detail) => ({ detailType: 'Schedule run succeeded', detail })));
});

it('solves the same input again for a new solver, when forced, or when the last results are gone', async () => {
  const { runToEnd, sweeps } = await scheduled();
  await runToEnd();
  vi.spyOn(solver, 'SOLVER_VERSION', 'get').mockReturnValue('99.0.0');
  expect(await runToEnd()).toMatchObject({ solverVersion: '99.0.0', changes: { counts: { unchanged: 2 } } });
  const forced = await runToEnd({ force: true });
  expect(forced.status).toBe('succeeded');
  await sweeps.delete(forced.sweepId);
  expect(await runToEnd()).toMatchObject({ status: 'succeeded', reason: expect.stringContaining('was deleted') });
});

it('makes one run, one sweep and one event of a tick, however often and however it is delivered', async () => {
  const { schedules, sweeps, work, put, statuses, events } = await scheduled();
  const runs = await Promise.all([TICK, TICK, '2027-01-04T06:00:00+01:00'].map((tick) => schedules.run('w', { tick })));
  const [sweep] = await work({ report: false });
  await Promise.all([schedules.sweepFinished(sweep), schedules.sweepFinished(sweep)]);
  await put('sku,arrivalRate\nA,1\n');
  runs.push(await schedules.run('w', { tick: TICK }));
  expect(new Set(runs.map(({ id }) => id)).size).toBe(1);
  expect([await statuses(), (await sweeps.list()).items.length, events.length]).toEqual([['succeeded'], 1, 1]);
});

it('skips while an earlier run is solving the same input', async () => {
  const { schedules } = await scheduled();
  await schedules.run('w');
  expect(await schedules.run('w')).toMatchObject({ status: 'skipped', reason: expect.stringMatching(/still running/) });
});

it.each([
  ['is empty', ({ put }) => put(''), /demand\.csv/],
  ['has no good row', ({ put }) => put('sku,arrivalRate\nA,lots\n'), /line 2.*lots/],
  ['is gone', ({ inputs }) => inputs.delete('demand.csv'), /no stored input named demand\.csv/],
])('records a failed run when the input %s, and later compares with the last good one', async (_, spoil, reason) => {
  const setup = await scheduled();
  const good = await setup.runToEnd();
  await spoil(setup);
  const failed = await setup.runToEnd();
  expect(failed).toMatchObject({ status: 'failed', fault: 'input', reason: expect.stringMatching(reason) });
  expect(setup.events.at(-1)).toEqual({ detailType: 'Schedule run failed', detail: failed });
  expect((await setup.runToEnd()).status).toBe('failed');
  await setup.put('sku,arrivalRate\nA,3\nB,3.5\n');
  expect((await setup.runToEnd()).changes.since.run).toBe(good.id);
});

it('fails a run whose process died, and does not skip the next for it', async () => {
  const { schedules, pending, runToEnd, statuses } = await scheduled();
  await schedules.run('w');
  pending.clear();
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 120_000 });
  expect((await runToEnd()).status).toBe('succeeded');
  expect(await statuses()).toEqual(['succeeded', 'failed']);
});

it('writes the report itself when the process died between the sweep and the report', async () => {
  const { schedules, work, statuses, events } = await scheduled();
  await schedules.run('w');
  await work({ report: false });
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 60_000 });
  expect([await statuses(), events.length]).toEqual([['succeeded'], 1]);
});

it('fails a run whose sweep is cancelled, and lets it succeed when the sweep is resumed', async () => {
  const { schedules, sweeps, work } = await scheduled();
  const { sweepId } = await schedules.run('w');
  await sweeps.cancel(sweepId);
  expect(await schedules.getRun('w', 'latest')).toMatchObject({ status: 'failed', fault: 'sweep' });
  await sweeps.resume(sweepId);
  await work();
  const run = await schedules.getRun('w', 'latest');
  expect([run.status, run.fault]).toEqual(['succeeded', undefined]);
});

it("goes on when the last run's results are damaged", async () => {
  const { runToEnd, put, store } = await scheduled();
  const { sweepId } = await runToEnd();
  await store.files.put(`results/sweep=${sweepId}/batch-00000000.parquet`, bytesOf('PAR1'));
  await put('sku,arrivalRate\nA,1\n');
  expect(await runToEnd()).toMatchObject({ status: 'succeeded', reason: expect.stringContaining('truncated') });
  expect((await runToEnd({ force: true })).changes.counts.unchanged).toBe(1);
});

it('leaves a tick open when the store fails, so that its redelivery runs', async () => {
  const { schedules, store, runToEnd, statuses } = await scheduled();
  vi.spyOn(store.files, 'get').mockRejectedValueOnce(new StoreError('throttled'));
  await expect(schedules.run('w', { tick: TICK })).rejects.toThrow('throttled');
  await runToEnd({ tick: TICK });
  expect(await statuses()).toEqual(['succeeded']);
});

it('publishes on a repeat of the last step if publishing failed', async () => {
  const publish = vi.fn().mockRejectedValueOnce(new Error('throttled'));
  const { schedules, work } = await scheduled({ publish });
  await schedules.run('w');
  const [sweep] = await work({ report: false });
  await expect(schedules.sweepFinished(sweep)).rejects.toThrow('throttled');
  await schedules.sweepFinished(sweep);
  await schedules.sweepFinished(sweep);
  expect(publish).toHaveBeenCalledTimes(2);
});

it('does not skip after a run whose input was replaced as it started', async () => {
  const { sweeps, put, runToEnd } = await scheduled();
  const start = sweeps.start.bind(sweeps);
  vi.spyOn(sweeps, 'start').mockImplementationOnce((...args) =>
    put('sku,arrivalRate\nA,1\n').then(() => start(...args)),
  );
  await runToEnd();
  await put(DEMAND);
  expect((await runToEnd()).status).toBe('succeeded');
});

it('does not compare index by index once the schedule varies other values', async () => {
  const { schedules, runToEnd } = await scheduled();
  for (const holdingCost of [
    [1, 2],
    [8, 9],
  ]) {
    await schedules.create(
      { name: 'w', cron: '@daily', sweep: { base: plant, vary: { holdingCost } } },
      { replace: true },
    );
    const run = await runToEnd();
    expect([run.status, run.changes]).toEqual(['succeeded', undefined]);
  }
});

it('keeps runs that start in the same millisecond in order', async () => {
  const { schedules, runToEnd } = await scheduled();
  vi.useFakeTimers({ toFake: ['Date'] });
  const ids = [];
  for (let count = 0; count < 5; count++) ids.unshift((await runToEnd()).id);
  const { items } = await schedules.history('w');
  expect(items.map(({ id }) => id)).toEqual(ids);
  expect(items.filter(({ status }) => status === 'skipped')).toHaveLength(4);
});
