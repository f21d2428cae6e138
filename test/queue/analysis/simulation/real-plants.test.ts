import fc from 'fast-check';
import { expect, test } from 'vitest';
import { samplePath, simulate } from '../../../../lib/queue/analysis/simulation/simulate.js';
import { anyPlants } from '../../../support/plants/random-plants.js';

/** Several half-widths, since hundreds of intervals are checked, and a little more for what is too rare to be seen. */
function expectNear({ mean, lower, upper }, truth, name) {
  const slack = 2.5 * Math.max(upper - mean, mean - lower) + 0.002 * (1 + truth);
  expect(Math.abs(mean - truth), `${name}: simulated ${mean}, exact ${truth}`).toBeLessThanOrEqual(slack);
}

function simulated(scenario, policy) {
  const size = scenario.criterion === 'discounted' ? { paths: 600 } : { horizon: 1000 };
  try {
    return simulate(scenario, { policy, ...size });
  } catch (error) {
    // A random target or a random rule can be more than the line can keep up with.
    fc.pre(error.code !== 'unstable' && error.key !== 'minFillRate');
    throw error;
  }
}

function expectAgreement(scenario, policy) {
  const { cost, metrics, exact } = simulated(scenario, policy);
  expectNear(cost, exact.cost, 'cost');
  for (const [key, truth] of Object.entries(exact.metrics ?? {})) {
    const isRare = key === 'meanRunLength' && exact.metrics.setupRate < 0.01;
    if (truth !== null && !isRare) expectNear(metrics[key], truth, key);
  }
}

const runs = {
  seed: 11,
  numRuns: 20,
  endOnFailure: true,
};

test('on random plants, the simulation agrees with the cost and the metrics of the optimum', () => {
  fc.assert(
    fc.property(anyPlants, (scenario) => expectAgreement(scenario)),
    runs,
  );
});

test('and with those of any min/max rule', () => {
  const rules = fc.record({ min: fc.integer({ min: -2, max: 7 }), max: fc.integer({ min: 1, max: 9 }) });
  fc.assert(fc.property(anyPlants, rules, expectAgreement), runs);
});

test('a sample path shows the line start at min, set up, and stop at max', () => {
  const shop = { shipFromStock: true, arrivalRate: 1, maxRate: 4, holdingCost: 1, setupCost: 5, setupTime: 1 };
  const points = [...samplePath(shop, { policy: { min: 2, max: 6 }, horizon: 200 })];
  const changes = points.flatMap(({ line, event, stock }, at) =>
    at > 0 && line !== points[at - 1].line ? `${event} to ${line}${event === 'setup' ? '' : ` at ${stock}`}` : [],
  );
  expect(new Set(changes)).toEqual(
    new Set(['setup to running', 'production to resting at 6', 'arrival to setting-up at 2']),
  );
  expect(points[0]).toMatchObject({ line: 'setting-up', totalCost: 5 });
});
