import { expect, test } from 'vitest';
import { evaluate, robust } from '../../../lib/index.js';
import { ROBUST, robustQuery } from '../../../lib/runs/decisions/robust.js';
import { findingOf, lookFor } from '../../../lib/runs/findings/cache.js';
import { steppedJobs } from '../../support/sweeps/findings.js';
import { smallPlant, steppedSweeps, tableSweep } from '../../support/sweeps/stepped-sweeps.js';

const robustOf = (store, id, options, finding = ROBUST) => findingOf({ store }, finding, id, robustQuery(options));
const drawn = {
  base: { ...smallPlant, maxCustomers: 3 },
  design: 'latin-hypercube',
  samples: 500,
  regret: true,
  vary: { arrivalRate: { from: 1, to: 4 }, holdingCost: { from: 1, to: 12 } },
  batchSize: 200,
};

test("a sweep gets the library's answer, and the base's regret is that of its rows", async () => {
  const { store, sweep, rows } = steppedSweeps();
  const { id } = await sweep({ base: smallPlant, vary: { arrivalRate: [1, 2, 3], holdingCost: [1, 8] }, regret: true });
  const all = await rows(id);
  const found = await robustOf(store, id, { by: 'worst' });
  const variations = all.map(({ arrivalRate, holdingCost }) => ({ arrivalRate, holdingCost }));
  expect(found).toEqual({ id, ...robust(smallPlant, variations, { by: 'worst' }) });
  expect(found.base.regret.worst).toBeCloseTo(Math.max(...all.map(({ regret }) => regret)), 9);
});

test('on a sample the interval holds the true mean, the worst is found, and little is lost', async () => {
  const { store, sweep, rows } = steppedSweeps();
  const { id } = await sweep(drawn);
  const all = await rows(id);
  for (const by of ['mean', 'worst']) {
    const [sampled, whole] = [await robustOf(store, id, { by, samples: 200 }), await robustOf(store, id, { by })];
    expect([sampled.sample, whole.sample]).toEqual([{ searched: 50, priced: 200 }, null]);
    const gaps = all.map(
      ({ arrivalRate, holdingCost }) => evaluate({ ...drawn.base, arrivalRate, holdingCost }, sampled).gap,
    );
    const truth = { mean: gaps.reduce((sum, gap) => sum + gap) / gaps.length, worst: Math.max(...gaps) };
    expect(truth.mean).toBeGreaterThan(sampled.regret.interval.lower);
    expect(truth.mean).toBeLessThan(sampled.regret.interval.upper);
    expect(sampled.regret.worst).toBeGreaterThan(0.95 * truth.worst);
    expect(truth[by]).toBeLessThan(1.05 * whole.regret[by]);
    expect(sampled.base.regret.worst).toBeCloseTo(Math.max(...all.map(({ regret }) => regret)), 9);
  }
});

test('a rule that is unstable in a few scenarios of a sampled sweep is found out in each', async () => {
  const { store, sweep, rows } = steppedSweeps();
  const modes = [{ rate: 0 }, { rate: 2 }, { rate: 5, runningCost: 500 }];
  const { id } = await sweep({
    base: { shipFromStock: true, backorders: true, arrivalRate: 0.3, modes, holdingCost: 1, waitingCost: 1 },
    vary: { arrivalRate: [...Array.from({ length: 197 }, (_, at) => 0.2 + at / 250), 2.5, 2.8, 3] },
  });
  const { regret, base, sample } = await robustOf(store, id, { samples: 100 });
  expect([sample.priced, (await rows(id, { where: ['status=failed'] })).length]).toEqual([100, 0]);
  expect([base.regret, regret]).toMatchObject([{ mean: null, unstable: 3 }, { unstable: 0 }]);
});

test('a job that is cut short at every step gives the same answer', async () => {
  const { store, sweep } = steppedSweeps();
  const { id } = await sweep({ ...drawn, samples: 400 });
  const jobs = steppedJobs();
  await lookFor({ store, jobs }, ROBUST, id, robustQuery({ samples: 100 }));
  expect((await jobs.carryOut(store)).length).toBeGreaterThan(4);
  const kept = await robustOf(store, id, { samples: 100 }, { ...ROBUST, make: undefined });
  expect(kept).toEqual(await robustOf(store, id, { samples: 100 }, { ...ROBUST, name: 'again' }));
});

test("a table's rows keep their labels, and a bad row is left out with a warning", async () => {
  const { store, sweep } = steppedSweeps();
  const { id } = await sweep(tableSweep('sku,arrivalRate\nslow,0.2\nusual,3\nbad,x\nbusy,3.5\n'));
  const { scenarios, regret, warnings } = await robustOf(store, id);
  expect([scenarios, regret.worstCase.label]).toEqual([3, 'slow']);
  expect(warnings.map(({ code }) => code)).toEqual(expect.arrayContaining(['failed-scenarios', 'table-rows']));
});
