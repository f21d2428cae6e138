import { describe, expect, it, vi } from 'vitest';
import { parseScenario, solve } from '../../../lib/index.js';
import { optimise } from '../../../lib/queue/solver/optimise.js';
import { Trail } from '../../../lib/queue/solver/paper/iteration/trail.js';
import { OutOfTimeError } from '../../../lib/runs/jobs/work.js';
import { solveBatch } from '../../../lib/runs/steps/solve-batch.js';
import { scanColumns } from '../../../lib/runs/storage/read-rows.js';
import { scratchFolder, stockrate } from '../../support/commands/command.js';
import { plant } from '../../support/plants/plant.js';
import { expectClose } from '../../support/plants/scenarios.js';
import { collect, steppedSweeps } from '../../support/sweeps/stepped-sweeps.js';

/** Series of 32 and of 9, one of them refused from end to end. */
const spec = { base: plant, vary: { arrivalRate: [3, 6, 2.6], lostSaleCost: { from: 5, to: 105, steps: 41 } } };
const HIDDEN = ['policyThresholds', 'policyStockLevels', 'gradient_lostSaleCost'];

async function everything({ store, rows }, id) {
  const files = await collect(scanColumns(store, id, HIDDEN));
  return [await rows(id), HIDDEN.map((name) => files.flatMap(({ columns }) => columns[name]))];
}

describe('the rows of a grid', () => {
  it('are those of solving each scenario alone', async () => {
    const { sweep, rows } = steppedSweeps();
    const solved = (await rows((await sweep(spec)).id)).filter(({ status }) => status === 'solved');
    expect(solved).toHaveLength(82);
    for (const { arrivalRate, lostSaleCost, cost, fillRate, baseStock } of solved) {
      const alone = solve({ ...plant, arrivalRate, lostSaleCost });
      expect([cost, fillRate, baseStock]).toEqual([alone.cost, alone.metrics.fillRate, alone.policy.thresholds[0]]);
    }
  });

  it('start from the same values whatever the batch size, and end the same to the last bit', async () => {
    const stepped = steppedSweeps();
    const predict = Trail.prototype.predict;
    const outcome = async (batchSize) => {
      const starts = new Map();
      const spy = vi.spyOn(Trail.prototype, 'predict').mockImplementation(function (chain) {
        const constant = predict.call(this, chain);
        const { arrivalRate, lostSaleCost } = chain.scenario;
        starts.set(`${arrivalRate} ${lostSaleCost}`, constant);
        return constant;
      });
      const { id } = await stepped.sweep({ ...spec, batchSize });
      spy.mockRestore();
      return { starts, rows: await everything(stepped, id) };
    };
    const whole = await outcome(200);
    expect([...whole.starts.values()].filter((start) => start !== undefined).length).toBeGreaterThan(40);
    for (const batchSize of [1, 7, 33]) expect(await outcome(batchSize)).toEqual(whole);
  });

  it('are the same when a batch runs out of time in the middle of a series', async () => {
    const stepped = steppedSweeps();
    const whole = await stepped.sweep({ ...spec, batchSize: 200 });
    const run = await stepped.begin({ ...spec, batchSize: 200 });
    let calls = 0;
    const millisecondsLeft = () => (++calls > 20 ? 0 : 900_000);
    await expect(solveBatch(stepped.store, run, 0, { millisecondsLeft })).rejects.toThrow(OutOfTimeError);
    await solveBatch(stepped.store, run, 0, { millisecondsLeft: () => 900_000 });
    await stepped.complete();
    expect(await everything(stepped, run.id)).toEqual(await everything(stepped, whole.id));
  });

  it('are the same on one worker and on two', () => {
    const folder = scratchFolder({ 'grid.json': { ...spec, batchSize: 10 } });
    const rowsOn = (workers) => {
      const { id } = stockrate(folder, 'sweep', 'grid.json', '--workers', workers, '--json').json();
      return stockrate(folder, 'results', id, '--limit', '200', '--json').json();
    };
    expect(rowsOn('2')).toEqual(rowsOn('1'));
  });

  it('are refused for a value that is out of range, after others were not', async () => {
    const { sweep, rows } = steppedSweeps();
    const { id } = await sweep({ base: plant, vary: { maxRate: [4, 0.25, 5] } });
    expect((await rows(id)).map(({ error }) => error)).toEqual([null, expect.stringMatching(/minRate.*above/), null]);
  });
});

it('a trail that points the wrong way changes no answer', () => {
  const trail = new Trail();
  const caps = { maxCustomers: 20, maxStock: 19 };
  for (const [position, holdingCost] of [0.1, 30, 2].entries()) {
    const scenario = { ...plant, ...caps, holdingCost, lostSaleCost: 600 };
    trail.moveTo(position);
    const { cost, policy } = optimise(parseScenario(scenario), { trail });
    const alone = optimise(parseScenario(scenario));
    expectClose(cost, alone.cost, 1e-12);
    expect(policy).toEqual(alone.policy);
  }
});

it('the factors that one scenario leaves behind change no bit of the next', () => {
  const changes = [
    { holdingCost: 2.1 },
    { waitingCost: 0.1 },
    { arrivalRate: 7 },
    { minRate: 3.9 },
    { maxRate: 6 },
    {},
  ];
  const scenarios = changes.map((change) => parseScenario({ ...plant, maxCustomers: 30, maxStock: 19, ...change }));
  const fresh = scenarios.map((scenario) => optimise(scenario));
  expect(scenarios.map((scenario) => optimise(scenario, { trail: new Trail() }))).toEqual(fresh);
});
