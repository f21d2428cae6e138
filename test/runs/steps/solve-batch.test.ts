import { describe, expect, it } from 'vitest';
import { solve } from '../../../lib/queue/solve.js';
import { finishSweep } from '../../../lib/runs/steps/finish.js';
import { solveBatch } from '../../../lib/runs/steps/solve-batch.js';
import { scanColumns } from '../../../lib/runs/storage/read-rows.js';
import { PLANT_COST, plant } from '../../support/plants/plant.js';
import { collect, smallPlant, smallSweep, steppedSweeps, tableSweep } from '../../support/sweeps/stepped-sweeps.js';

describe('the rows of a sweep', () => {
  it('are flat, in grid order, and equal to solving each scenario alone', async () => {
    const { sweep, rows } = steppedSweeps();
    const { id } = await sweep();
    const expected = [1, 2, 3].flatMap((arrivalRate) =>
      [1, 2, 4, 8].map((holdingCost) => ({ arrivalRate, holdingCost })),
    );
    expect(await rows(id)).toEqual(
      expected.map((inputs, index) => {
        const { cost, metrics, policy } = solve({ ...smallPlant, ...inputs });
        const outputs = { cost, ...metrics, baseStock: policy.thresholds[0] };
        return { index, label: null, status: 'solved', error: null, ...inputs, ...outputs };
      }),
    );
  });

  it('do not depend on the batch size, to the last bit', async () => {
    const { sweep, rows } = steppedSweeps();
    const spec = { base: plant, vary: { arrivalRate: [3.5, 1, 3], holdingCost: [0.5, 8, 2] } };
    const one = await sweep({ ...spec, batchSize: 1 });
    const all = await sweep({ ...spec, batchSize: 100 });
    expect([one.batches.total, all.batches.total]).toEqual([9, 1]);
    expect(await rows(one.id)).toEqual(await rows(all.id));
    expect((await rows(one.id))[8].cost).toBeCloseTo(PLANT_COST, 4);
  });

  it('give a refused scenario its reason, and the sweep still succeeds', async () => {
    const { sweep, sweeps, rows } = steppedSweeps();
    const record = await sweep({ base: plant, vary: { arrivalRate: [3, 6, 2] } });
    expect(record).toMatchObject({ status: 'succeeded', counts: { total: 3, solved: 2, failed: 1 } });
    const refused = (await rows(record.id))[1];
    expect(refused).toMatchObject({ status: 'failed', arrivalRate: 6, cost: null, baseStock: null });
    expect(refused.error).toMatch(/arrivalRate.*serviceRate/);
    await expect(sweeps.policy(record.id, 1)).rejects.toThrow(/failed, so it has no policy.*arrivalRate/);
  });

  it('fail a scenario that is too heavy for one call, and no other', async () => {
    const { begin, store, rows } = steppedSweeps();
    const run = await begin({ base: { ...plant, maxStock: 400 }, vary: { maxCustomers: [2, 400, 3] }, batchSize: 3 });
    await solveBatch(store, run, 0, { maxWork: 0.05 });
    expect((await finishSweep(store, run)).status).toBe('succeeded');
    const found = await rows(run.id);
    expect(found.map(({ status }) => status)).toEqual(['solved', 'failed', 'solved']);
    expect(found[1].error).toMatch(/too large/);
  });

  it('name the line of a table whose scenario is refused', async () => {
    const { sweep, rows } = steppedSweeps();
    const { id } = await sweep(tableSweep('sku,arrivalRate\n001,3\n002,6\n', { base: plant }));
    expect((await rows(id))[1]).toMatchObject({ label: '002', error: expect.stringMatching(/^items\.csv, line 3: /) });
  });

  it('have a regret of zero at the base, and above zero away from it', async () => {
    const { sweep, rows } = steppedSweeps();
    const { id } = await sweep({ base: smallPlant, vary: { holdingCost: [2, 40] }, regret: true });
    const [base, dear] = await rows(id);
    expect(base.regret).toBeCloseTo(0, 9);
    expect(dear.regret).toBeGreaterThan(1);
  });

  it('are stored with the gradient for each continuous varied key', async () => {
    const { sweep, store } = steppedSweeps();
    const { id } = await sweep({ base: plant, vary: { arrivalRate: [3, 6], overstockLevel: [10] } });
    const [{ columns }] = await collect(scanColumns(store, id, ['gradient_arrivalRate', 'gradient_overstockLevel']));
    expect(columns.gradient_arrivalRate).toEqual([expect.closeTo(22.018526328, 2), null]);
    expect(columns.gradient_overstockLevel).toEqual([null, null]);
  });

  it("count the solver's warnings once for the whole sweep", async () => {
    const { sweep } = steppedSweeps();
    const base = { ...plant, minRate: 0.001, lostSaleCost: 0 };
    const { warnings } = await sweep({ base, vary: { holdingCost: [50, 100, 200] }, batchSize: 2 });
    expect(warnings).toEqual([
      {
        code: expect.any(String),
        message: expect.stringMatching(/^In 3 scenarios, the first at index 0: .*lostSaleCost/),
      },
    ]);
  });
});

describe('a stored policy', () => {
  const { minRate, maxRate, ...withoutRange } = smallPlant;
  const modes = [{ rate: 6, runningCost: 25 }, { rate: 0 }, { rate: 3, runningCost: 4 }];

  it.each([
    ['thresholds', plant, { holdingCost: [2] }],
    ['three modes', { ...withoutRange, modes }, { 'modes.0.rate': [6] }],
    ['one rate', { ...smallPlant, minRate: 4 }, { holdingCost: [2] }],
  ])('with %s comes back as the solver gave it', async (_, base, vary) => {
    const { sweep, sweeps } = steppedSweeps();
    const { id } = await sweep({ base, vary });
    const { policy, cost } = solve(base);
    const { thresholds } = policy;
    expect(await sweeps.policy(id, 0)).toMatchObject({
      cost,
      thresholds,
      rates: policy.rates.slice(0, thresholds.length),
    });
  });

  it('is refused for an index outside the sweep, or one not solved yet', async () => {
    const { begin, sweeps } = steppedSweeps();
    const { id } = await begin(smallSweep, [0]);
    await expect(sweeps.policy(id, 12)).rejects.toThrow('from 0 to 11');
    await expect(sweeps.policy(id, 3)).rejects.toThrow('not solved yet');
  });
});

describe('summaries', () => {
  const summariesIn = (store) => store.contents().filter((entry) => entry.startsWith('summaries/'));

  it('are one flat record for each scenario, spread over partitions', async () => {
    const { sweep, store, rows } = steppedSweeps();
    const { id, solverVersion } = await sweep();
    expect(new Set(summariesIn(store).map((entry) => entry.split(' ')[0])).size).toBe(12);
    expect(await store.records.get({ partition: `summaries/${id}/7`, key: '00000007' })).toEqual({
      ...(await rows(id))[7],
      formatVersion: 3,
      solverVersion,
      sweep: id,
    });
  });

  it('are left to the batch records when asked', async () => {
    const { sweep, store } = steppedSweeps();
    await sweep({ ...smallSweep, summaries: 'batch' });
    expect(summariesIn(store)).toEqual([]);
  });
});
