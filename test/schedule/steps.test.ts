import { afterEach, describe, expect, it, vi } from 'vitest';
import { failJob } from '../../lib/runs/jobs/claims.js';
import { sweepAddress } from '../../lib/runs/storage/layout.js';
import { CLAIM_LAPSES_MS } from '../../lib/schedule/runs/claim.js';
import { steppedJobs } from '../support/sweeps/findings.js';
import { memoryStore } from '../support/sweeps/memory-store.js';
import { bytesOf, steppedServices } from '../support/sweeps/services.js';
import { collect, smallPlant } from '../support/sweeps/stepped-sweeps.js';

afterEach(() => vi.useRealTimers());

const TABLE = {
  input: 'd.csv',
  sweep: { base: smallPlant, batchSize: 2 },
  texts: ['sku,holdingCost\nA,1\nB,2\nC,3\nD,4\n', 'sku,holdingCost\nE,1\nC,30\nB,x\nA,25\n'],
};
const GRID = {
  input: 'p.json',
  sweep: { vary: { arrivalRate: [1, 2, -1, 3, 3.5] }, batchSize: 2 },
  texts: [smallPlant, { ...smallPlant, holdingCost: 30 }].map((base) => JSON.stringify(base)),
};

async function scheduled({ input, sweep, texts }, { keep, jobs } = {}) {
  const setup = steppedServices({ store: memoryStore(), jobs });
  const { schedules, inputs, store, sweeps } = setup;
  await inputs.put(input, bytesOf(texts[0]));
  await schedules.create({ name: 'w', cron: '@weekly', input, sweep, keep });
  const report = async ({ sweepId }) => schedules.sweepFinished(await sweeps.get(sweepId));
  /** Solves one of the texts, as a sweep too heavy to compare within a request. */
  async function runOn(at, options) {
    await inputs.put(input, bytesOf(texts[at]));
    const run = await schedules.run('w', options);
    for (const { id } of await setup.work({ report: false })) {
      await store.records.update(sweepAddress(id), (record) => ({ ...record, computeSeconds: 1000 }));
    }
    await report(run);
    return schedules.getRun('w', run.id);
  }
  return { ...setup, runOn, report, history: async () => (await schedules.history('w')).items };
}

describe('a comparison that takes a job', () => {
  it.each([TABLE, GRID])('reports the same when it is cut short after every scenario of $input', async (kind) => {
    const plain = await scheduled(kind);
    await plain.runOn(0);
    const expected = await plain.runOn(1);
    expect(expected.changes.counts.moved).toBeGreaterThan(1);

    const jobs = steppedJobs();
    const { runOn, report, schedules, store, events, history } = await scheduled(kind, { jobs });
    await runOn(0);
    const run = await runOn(1);
    expect(run).toMatchObject({ status: 'running', comparing: { done: 0 } });
    expect(await schedules.run('w')).toMatchObject({ status: 'skipped' });
    await history();
    expect(jobs.started).toHaveLength(1);
    expect((await jobs.carryOut(store)).length).toBeGreaterThan(5);
    await report(run);
    expect(events.at(-1).detail.changes).toEqual({ ...expected.changes, since: expect.anything() });
    expect(await schedules.changes('w', run.id)).toEqual(await plain.schedules.changes('w', expected.id));
  });

  it('does not hold up the next run, which is compared with it', async () => {
    const jobs = steppedJobs();
    const { runOn, schedules, store } = await scheduled(TABLE, { jobs });
    await runOn(0);
    const [stuck, next] = [await runOn(1), await runOn(0)];
    await jobs.carryOut(store);
    expect((await schedules.getRun('w', next.id)).changes.since.run).toBe(stuck.id);
  });

  it('ends its run when it fails, and is tried again by the next run', async () => {
    const jobs = steppedJobs();
    const { runOn, schedules, store } = await scheduled(TABLE, { jobs });
    await runOn(0);
    const { id } = await runOn(1);
    await failJob(store, jobs.started[0], { code: 'Runtime.OutOfMemory', message: 'out of memory' });
    expect(await schedules.getRun('w', id)).toMatchObject({
      status: 'succeeded',
      reason: expect.stringMatching(/out of memory/),
    });
    await schedules.run('w');
    await jobs.carryOut(store);
    expect((await schedules.getRun('w', id)).changes.counts.moved).toBe(2);
  });
});

describe('the claim to start a run', () => {
  it('lets four runs at once start one sweep', async () => {
    const { schedules, sweeps } = await scheduled(TABLE);
    const runs = await Promise.all([1, 2, 3, 4].map(() => schedules.run('w')));
    expect(runs.map(({ status }) => status).sort()).toEqual(['running', 'skipped', 'skipped', 'skipped']);
    expect((await sweeps.list()).items).toHaveLength(1);
  });

  it('lapses when its holder has died', async () => {
    const { schedules, store } = await scheduled(TABLE);
    const claim = { formatVersion: 1, holder: 'dead', renewedAt: Date.now() - CLAIM_LAPSES_MS - 1 };
    await store.records.put({ partition: 'schedule-requests/w', key: 'claim' }, claim);
    expect((await schedules.run('w')).status).toBe('running');
  });
});

describe('keep', () => {
  it('deletes older runs with their changes and ticks, and leaves their sweeps', async () => {
    const { runOn, history, sweeps, store } = await scheduled(TABLE, { keep: 2 });
    const runs = [];
    for (const day of [1, 2, 3, 4]) runs.unshift(await runOn(day % 2, { tick: `2027-01-0${day}T06:00:00Z` }));
    expect(await history()).toEqual(runs.slice(0, 2));
    expect((await sweeps.list()).items).toHaveLength(4);
    expect(await collect(store.files.list('schedules/w/'))).toHaveLength(2);
    expect(await collect(store.records.query('schedule-requests/w'))).toHaveLength(3);
  });

  it('spares the run that the next is compared with', async () => {
    const { runOn, history } = await scheduled(TABLE, { keep: 1 });
    const first = await runOn(0);
    for (const _ of [1, 2]) await runOn(0);
    expect((await history()).map(({ status }) => status)).toEqual(['skipped', 'succeeded']);
    const next = await runOn(1);
    expect([next.changes.since.run, await history()]).toEqual([first.id, [next]]);
  });

  it.each([0, 1.5, 'all'])('refuses %s', async (keep) => {
    await expect(scheduled(TABLE, { keep })).rejects.toThrow(/keep must be a whole number of runs/);
  });
});
