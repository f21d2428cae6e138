import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { samplePath, simulate } from '../../../../lib/index.js';
import references from '../../../fixtures/reference-scenarios.json' with { type: 'json' };
import { stepOf } from '../../../support/oracles/dense-solver.js';
import { withModes } from '../../../support/oracles/given-policy.js';
import { discountedPaper } from '../../../support/plants/paper.js';
import { PLANT_COST, plant } from '../../../support/plants/plant.js';
import { expectClose } from '../../../support/plants/scenarios.js';

const covers = ({ lower, upper }, value) => lower <= value && value <= upper;
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** Within three standard deviations of 95% of the runs: an interval can fail by being too wide as well. */
function expectCoverage(hits) {
  const share = hits.filter(Boolean).length / hits.length;
  expect(Math.abs(share - 0.95), `coverage ${share}`).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / hits.length));
}

describe('the intervals cover the exact value about 95% of the time', () => {
  const { metrics } = references.find(({ name }) => name === 'plant');

  test('for the average cost and every metric', () => {
    const runs = seeds(400).map((seed) => simulate(plant, { seed, horizon: 500, paths: 8 }));
    expectCoverage(runs.map((run) => covers(run.cost, PLANT_COST)));
    for (const [key, value] of Object.entries(metrics))
      expectCoverage(runs.map((run) => covers(run.metrics[key], value)));
  });

  test('for the batches of a lone path', () => {
    const runs = seeds(200).map((seed) => simulate(plant, { seed, horizon: 5000, paths: 1, policy: { baseStock: 7 } }));
    expectCoverage(runs.map((run) => covers(run.cost, 47.636324983)));
  });

  test('for the discounted cost', () => {
    const { scenario, cost } = references.find(({ name }) => name === 'plant, overloaded, discounted');
    const runs = seeds(200).map((seed) => simulate(scenario, { seed, paths: 30 }));
    expectCoverage(runs.map((run) => covers(run.cost, cost)));
    expect(runs[0].metrics).toBeNull();
  });
});

test.each(references.filter(({ name }) => /^paper, (average|discounted)$|modes|full/.test(name)))(
  'by default, $name is estimated closely',
  ({ scenario, cost, metrics }) => {
    const run = simulate(scenario);
    for (const [interval, value] of [
      [run.cost, cost],
      [run.metrics.meanStock, metrics.meanStock],
    ]) {
      expect(Math.abs(interval.mean - value)).toBeLessThan(interval.upper - interval.lower);
      expect(interval.upper - interval.mean).toBeLessThan(0.2 * value);
    }
    expect(run.warnings.map(({ code }) => code)).not.toContain('short-horizon');
  },
);

test('single paths converge to g, at the rate of the central limit theorem', () => {
  const errorsAt = (horizon) =>
    seeds(8).map((seed) => {
      let average = 0;
      for (const point of samplePath({ ...plant, criterion: 'pathwise' }, { seed, horizon }))
        average = point.averageCost;
      return Math.abs(average / PLANT_COST - 1);
    });
  const [early, late] = [errorsAt(300), errorsAt(30_000)].map((errors) => Math.hypot(...errors) / Math.sqrt(8));
  expect(late).toBeLessThan(0.01);
  expect(late).toBeLessThan(early / 4);
});

test('a path makes only the moves of the model, and adds up its cost rates', () => {
  const scenario = withModes({ ...plant, overstockLevel: 1, maxCustomers: 2, maxStock: 3 }, [0.5, 1], [4, 9]);
  const points = [...samplePath(scenario, { policy: { rate: 4 }, horizon: 100 })];
  expect([points[0].event, points.at(-1).event, points.at(-1).time]).toEqual(['start', 'end', 100]);
  expect(new Set(points.map(({ customers, stock }) => `${customers},${stock}`)).size).toBeGreaterThanOrEqual(11);
  let total = 0;
  for (const [at, next] of points.slice(1).entries()) {
    const { time, customers, stock, costRate } = points[at];
    const { cost, moves } = stepOf(scenario, customers, stock, scenario.modes[stock === 3 ? 0 : 1]);
    expect(costRate).toBe(cost);
    if (next.event !== 'end') expect(moves.map(([n, i]) => [n, i])).toContainEqual([next.customers, next.stock]);
    total += cost * (next.time - time);
    expectClose(next.totalCost, total, 1e-12);
  }
});

test('the sample path is the one that a simulation averages over', () => {
  const options = { seed: 9, paths: 1 };
  const totalAt = (horizon) => [...samplePath(plant, { ...options, horizon })].at(-1).totalCost;
  expectClose(simulate(plant, { ...options, horizon: 200 }).cost.mean, (totalAt(200) - totalAt(20)) / 180, 1e-11);
});

test('a seed fixes the result, and another seed changes it', () => {
  const run = (seed) => simulate(plant, { seed, horizon: 50 });
  expect(run(2 ** 40)).toEqual(run(2 ** 40));
  expect(run(2 ** 40).cost.mean).not.toBe(run(0).cost.mean);
});

test('a line that never starts has no events, and a certain cost', () => {
  const { cost, metrics } = simulate({ ...plant, minRate: 0 }, { policy: { baseStock: 0 } });
  expect([cost, metrics.meanTimeInSystem]).toEqual([{ mean: 180, lower: 180, upper: 180 }, null]);
});

test.each([plant, discountedPaper])('a horizon that is too short earns a warning (%#)', (scenario) => {
  expect(simulate(scenario, { horizon: 5, paths: 5 }).warnings.at(-1).code).toBe('short-horizon');
});

test.each([
  [plant, { horizon: 0 }, /horizon must be a number above 0/],
  [plant, { paths: 2e6 }, /paths must be a whole number from 1 to 1000000/],
  [plant, { seeds: 1 }, /Did you mean seed\?/],
  [plant, { horizon: 1e12 }, /the limit is 1,000,000,000/],
  [plant, { policy: { rate: 3.5 } }, /policy is unstable/],
  [{ ...plant, criterion: 'discounted', discountRate: 1e-7 }, {}, /use criterion: average/],
  [discountedPaper, { paths: 1 }, /paths must be 2 or more/],
])('a run that cannot be made is refused at once (%#)', (scenario, options, message) => {
  expect(() => simulate(scenario, options)).toThrow(message);
});

test('the walk imports nothing from the solver', () => {
  const source = readFileSync(new URL('../../../../lib/queue/analysis/simulation/walk.ts', import.meta.url), 'utf8');
  expect(source.match(/from '.*'/g).filter((line) => line.includes('solver'))).toEqual([]);
});
