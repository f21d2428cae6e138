import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { solve } from '../../lib/queue/solve.js';
import { StoreError } from '../../lib/vocabulary/errors.js';
import { plant } from '../support/plants/plant.js';
import { smallPlant, smallSweep, steppedSweeps, tableSweep } from '../support/sweeps/stepped-sweeps.js';

const grid = (steps, more = {}) => ({ base: smallPlant, vary: { holdingCost: { from: 1, to: 9, steps } }, ...more });

describe('starting a sweep', () => {
  it('writes nothing for one that is refused', async () => {
    const { sweeps, store } = steppedSweeps({ maxScenarios: 3_000_000 });
    await expect(sweeps.start(grid(3_000_001))).rejects.toThrow('past the limit of 3,000,000');
    await expect(sweeps.start(grid(1_500_000, { batchSize: 1 }))).rejects.toThrow(/batchSize.*Raise it to 2/);
    await expect(sweeps.start(grid(200_000, { batchSize: 200_000 }))).rejects.toThrow('limit of 100,000');
    expect(store.contents()).toEqual([]);
  });

  it('leaves nothing when one of its files cannot be written', async () => {
    const { sweeps, store } = steppedSweeps();
    store.before = async (call) => {
      if (/put .*study/.test(call)) throw new StoreError('full');
    };
    await expect(sweeps.start(tableSweep('sku,arrivalRate\na,1\n'))).rejects.toThrow('full');
    expect(store.contents()).toEqual([]);
  });

  it('makes smaller batches of heavier scenarios', async () => {
    const { sweeps } = steppedSweeps();
    const light = await sweeps.start(grid(100_000));
    const heavy = await sweeps.start(grid(100_000, { base: { ...plant, maxCustomers: 300, maxStock: 200 } }));
    expect(light.batches).toEqual({ size: 2000, total: 50, finished: 0 });
    expect(heavy.batches.size).toBeLessThan(100);
  });
});

describe('an Idempotency-Key', () => {
  const key = { idempotencyKey: 'monday/λ' };

  it('starts one sweep for one body, sent in turn or at once, in any order of keys', async () => {
    const { sweeps, runner, store, complete } = steppedSweeps();
    const { base, ...rest } = smallSweep;
    const records = await Promise.all([smallSweep, { ...rest, base }].map((spec) => sweeps.start(spec, key)));
    const finished = await complete();
    expect(records.map(({ id }) => id)).toEqual([finished.id, finished.id]);
    expect(await sweeps.start(smallSweep, key)).toEqual(finished);
    expect(runner.started).toHaveLength(1);
    expect(store.contents().filter((entry) => entry.endsWith('study.json'))).toHaveLength(1);
  });

  it('refuses another body, until its sweep is deleted', async () => {
    const { sweeps } = steppedSweeps();
    const { id } = await sweeps.start(smallSweep, key);
    await expect(sweeps.start(grid(3), key)).rejects.toMatchObject({ code: 'conflict' });
    expect((await sweeps.list()).items).toHaveLength(1);
    await sweeps.delete(id);
    expect((await sweeps.start(grid(3), key)).counts.total).toBe(3);
  });

  it.each(['create requests', 'put timeline', 'create sweeps'])('outlives a request that died at %s', async (at) => {
    const { sweeps, store, complete } = steppedSweeps();
    store.before = (call) => (call.includes(at) ? Promise.reject(new Error('died')) : Promise.resolve());
    await expect(sweeps.start(smallSweep, key)).rejects.toThrow('died');
    store.before = async () => {};
    expect((await sweeps.list()).items).toEqual([]);
    await sweeps.start(smallSweep, key);
    const finished = await complete();
    expect((await sweeps.list()).items).toEqual([{ ...finished, status: 'succeeded' }]);
  });
});

describe('finding sweeps', () => {
  it('lists the newest first, with no cursor on the last page', async () => {
    const { sweeps } = steppedSweeps();
    for (const name of ['a', 'b', 'c', 'd']) await sweeps.start({ ...smallSweep, name }).then(() => sleep(3));
    const first = await sweeps.list({ limit: 2 });
    const second = await sweeps.list({ limit: 2, cursor: first.cursor });
    expect([...first.items, ...second.items].map(({ name }) => name)).toEqual(['d', 'c', 'b', 'a']);
    expect(second).not.toHaveProperty('cursor');
    expect((await sweeps.get('latest')).name).toBe('d');
  });

  it('takes the start of an ID, unless it fits two', async () => {
    const { sweeps } = steppedSweeps();
    await expect(sweeps.get('latest')).rejects.toThrow('no sweeps in this store yet');
    const ids = [];
    // There are 19 first letters.
    for (let count = 0; count < 20; count++) ids.push((await sweeps.start(grid(2))).id);
    const shared = ids.find((id, at) => ids.findIndex((other) => other[0] === id[0]) < at);
    expect((await sweeps.get(shared.slice(0, 9).toUpperCase())).id).toBe(shared);
    await expect(sweeps.get(shared[0])).rejects.toThrow('More than one sweep');
    for (const id of ['', '../x', 'aeiou']) await expect(sweeps.get(id)).rejects.toMatchObject({ code: 'not-found' });
  });

  it('refuses one of a newer format by name', async () => {
    const { sweep, sweeps, store } = steppedSweeps();
    const { id } = await sweep();
    await store.records.update({ partition: 'sweeps', key: id }, (record) => ({ ...record, formatVersion: 4 }));
    for (const action of ['get', 'results', 'resume', 'cancel', 'delete']) {
      await expect(sweeps[action](id)).rejects.toThrow(`Sweep ${id} is stored in format version 4`);
    }
  });

  it("pages through a sweep's files", async () => {
    const { sweep, sweeps, store } = steppedSweeps();
    const { id } = await sweep();
    store.files.link = async (key) => `link:${key}`;
    const { cursor } = await sweeps.files(id, { limit: 3 });
    const key = `results/sweep=${id}/batch-00000003.parquet`;
    expect(await sweeps.files(id, { cursor })).toEqual({
      items: [{ name: 'batch-00000003.parquet', size: (await store.files.get(key)).length, url: `link:${key}` }],
    });
  });
});

describe('status', () => {
  it('reads far fewer records than there are batches, even when nobody asked before', async () => {
    const { begin, sweeps, store } = steppedSweeps();
    const done = Array.from({ length: 600 }, (_, batch) => batch).filter((batch) => batch !== 590);
    const { id } = await begin(grid(1000, { batchSize: 1, summaries: 'batch' }), done);
    store.recordsRead = 0;
    expect((await sweeps.get(id)).counts.solved).toBe(599);
    expect(store.recordsRead).toBeLessThan(50);
    expect((await sweeps.cancel(id)).missing).toEqual([
      { start: 590, end: 591 },
      { start: 600, end: 1000 },
    ]);
  });
});

describe('an estimate', () => {
  it('counts and prices a sweep, and writes nothing', async () => {
    const { sweeps, store } = steppedSweeps();
    const { scenarios, batches, dollars, seconds } = await sweeps.estimate(grid(100_000, { batchSize: 1 }));
    expect([scenarios, batches]).toEqual([100_000, 100_000]);
    // Four transitions a batch at $25 a million; one PUT at $5; children start at 100 a second.
    expect(dollars.stepFunctions).toBeCloseTo(10, 2);
    expect(dollars.s3).toBeGreaterThan(0.5);
    expect(dollars.total).toBeCloseTo(dollars.lambda + dollars.stepFunctions + dollars.s3 + dollars.dynamoDb, 9);
    expect(seconds).toBeGreaterThan(1000);
    expect(store.contents()).toEqual([]);
  });

  it('warns of scenarios that will be refused', async () => {
    const { warnings } = await steppedSweeps().sweeps.estimate({ base: plant, vary: { arrivalRate: [6, 7] } });
    expect(warnings.at(-1).message).toMatch(/^2 of 2 tried could not be solved.*serviceRate/);
  });

  it('does not solve scenarios that take long', async () => {
    const base = { ...plant, maxCustomers: 400, maxStock: 400 };
    const { computeSeconds, warnings } = await steppedSweeps().sweeps.estimate(grid(1000, { base }));
    expect(computeSeconds).toBeGreaterThan(500);
    expect(warnings).toEqual([]);
  });
});

describe('findings', () => {
  const baseStock = (inputs) => solve({ ...smallPlant, ...inputs }).policy.thresholds[0];

  it('give the extremes, and each change of base stock through the middle of a grid', async () => {
    const { findings } = await steppedSweeps().sweep();
    expect(findings.cost.least).toMatchObject({ index: 0, inputs: { arrivalRate: 1, holdingCost: 1 } });
    expect(findings.cost.most).toMatchObject({ index: 11, value: solve({ ...smallPlant, holdingCost: 8 }).cost });
    expect(findings.heldAt).toEqual({ arrivalRate: 2, holdingCost: 2 });
    const line = [1, 2, 4, 8].map((value) => ({ value, baseStock: baseStock({ arrivalRate: 2, holdingCost: value }) }));
    const steps = line.filter((point, at) => point.baseStock !== line[at - 1]?.baseStock);
    expect(steps.length).toBeGreaterThan(1);
    expect(findings.policyChanges[1]).toEqual({ key: 'holdingCost', steps, changes: steps.length - 1 });
  });

  it('move from the base in a one-at-a-time design', async () => {
    const spec = { base: smallPlant, design: 'one-at-a-time', vary: { arrivalRate: [1, 4], holdingCost: [1, 20] } };
    const { findings } = await steppedSweeps().sweep(spec);
    expect(findings.heldAt).toEqual({ arrivalRate: 3, holdingCost: 2 });
    expect(findings.policyChanges[1].steps.at(-1)).toEqual({ value: 20, baseStock: baseStock({ holdingCost: 20 }) });
  });

  it('compare quarters in a sampled design', async () => {
    const spec = {
      base: smallPlant,
      design: 'latin-hypercube',
      samples: 40,
      vary: { holdingCost: { from: 1, to: 9 } },
    };
    const [low, high] = (await steppedSweeps().sweep(spec)).findings.policyChanges[0].steps;
    expect([low.value, high.value]).toEqual([expect.closeTo(2, 0), expect.closeTo(8, 0)]);
    expect(low.baseStock).toBeGreaterThan(high.baseStock);
  });

  it('are absent when nothing was solved', async () => {
    const record = await steppedSweeps().sweep({ base: plant, vary: { arrivalRate: [6, 7] } });
    expect([record.status, record.findings]).toEqual(['succeeded', undefined]);
  });
});
