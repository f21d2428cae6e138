import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LimitError, parseScenario, solve } from '../../../../../lib/index.js';
import { choiceAt } from '../../../../../lib/queue/model/policy.js';
import { optimise } from '../../../../../lib/queue/solver/optimise.js';
import { pricePolicy } from '../../../../../lib/queue/solver/price-policy.js';
import { plant } from '../../../../support/plants/plant.js';
import { expectClose, unboundedScenarios } from '../../../../support/plants/scenarios.js';

/** Compares a model with itself on a grid so much larger that its edges do not matter. */
function expectUnbent(scenario) {
  const result = solve(scenario);
  const larger = solve({
    maxCustomers: Math.ceil(1.5 * result.grid.maxCustomers) + 20,
    maxStock: Math.ceil(1.5 * result.grid.maxStock) + 20,
    ...scenario,
  });
  expectClose(result.cost, larger.cost, scenario.tolerance ?? 1e-6);
  for (const [key, value] of Object.entries(result.metrics ?? {})) expectClose(value, larger.metrics[key], 1e-4, 1e-3);
  const { thresholds, rates } = result.policy;
  expect(thresholds.length).toBeGreaterThanOrEqual(Math.min(6, result.grid.maxCustomers + 1));
  expect(thresholds).toEqual(larger.policy.thresholds.slice(0, thresholds.length));
  for (const [n, row] of rates.entries()) {
    expect(row).toEqual(larger.policy.rates[Math.min(n, thresholds.length - 1)].slice(0, row.length));
  }
}

test('cost, metrics and every row of advice are those of a far larger grid', () => {
  fc.assert(fc.property(unboundedScenarios, expectUnbent), { seed: 5, numRuns: 80 });
});

const { minRate: _min, maxRate: _max, ...costs } = plant;
const discounted = (discountRate) => ({ criterion: 'discounted', discountRate });

test.each([
  ['load 0.97', { ...plant, arrivalRate: 4.85, maxRate: 6.5, waitingCost: 0.3 }],
  ['stock in the hundreds', { ...plant, arrivalRate: 2, maxRate: 1.9, holdingCost: 0.02, overstockCost: 0 }],
  ['a lowest rate close to demand', { ...plant, arrivalRate: 2, minRate: 1.9 }],
  ['a tight tolerance', { ...plant, tolerance: 1e-11 }],
  ['a loose tolerance', { ...plant, tolerance: 0.05 }],
  ['a queue that costs nothing', { ...plant, waitingCost: 0, stockoutWaitCost: 0 }],
  ['hardly any orders', { ...plant, arrivalRate: 0.01, minRate: 0, lostSaleCost: 1e4 }],
  ['a ruinous stockout', { ...plant, stockoutWaitCost: 1e6 }],
  ['a ruinous overstock beyond the first grid', { ...plant, minRate: 1.5, overstockCost: 1e9, overstockLevel: 45 }],
  [
    'hardly any orders served, whose time in the system still counts',
    {
      arrivalRate: 0.551,
      serviceRate: 1,
      modes: [{ rate: 1.8e-10 }, { rate: 0.927, runningCost: 0.758 }],
      holdingCost: 3.3,
      waitingCost: 13.4,
      lostSaleCost: 2.06,
      unitCost: 14.9,
    },
  ],
  ['a steep discount', { ...plant, ...discounted(50) }],
  ['a stock that grows without end', { ...plant, minRate: 3.5, ...discounted(0.1) }],
  [
    'an idle mode that is dear to run',
    {
      ...costs,
      modes: [{ rate: 0.5, runningCost: 30 }, { rate: 2.5 }, { rate: 5, runningCost: 9 }],
      ...discounted(0.05),
    },
  ],
])('the grid is large enough with %s', (_, scenario) => {
  expectUnbent(scenario);
});

test('keeping to the last row of advice is right in every likely state, and costs what the optimum does', () => {
  const isWhole = (input) => {
    const scenario = parseScenario(input);
    const { policy, grid, cost } = optimise(scenario);
    const larger = optimise({ maxCustomers: 2 * grid.maxCustomers, maxStock: 2 * grid.maxStock, ...scenario });
    const { columns, choice } = larger.policy;
    const likely = [...choice.keys()].filter((state) => larger.distribution[state] >= 1e-4);
    expect(likely.map((state) => choiceAt(policy, Math.floor(state / columns), state % columns))).toEqual(
      likely.map((state) => choice[state]),
    );
    expectClose(pricePolicy(scenario, policy).cost, cost, 1e-6);
  };
  fc.assert(fc.property(unboundedScenarios, isWhole), { seed: 6, numRuns: 40 });
});

test('a threshold in the thousands is right up to the edge of the grid', () => {
  const scenario = {
    ...{ arrivalRate: 2.56, serviceRate: 7.93, minRate: 0.108, maxRate: 2.43, unitCost: 4.93 },
    ...{ holdingCost: 1, waitingCost: 614, stockoutWaitCost: 22, lostSaleCost: 31_707.22 },
  };
  // By policy iteration on SciPy's sparse LU, with caps of 30 orders and 4,300 items.
  const expected = Array.from({ length: 20 }, (_, customers) => 4140 + customers);
  const { thresholds } = solve(scenario).policy;
  expect(thresholds.length).toBeGreaterThanOrEqual(6);
  expect(thresholds).toEqual(expected.slice(0, thresholds.length));
});

test('a line that is slower than demand needs no grid for stock that it never reaches', () => {
  const { grid, metrics } = solve({ ...plant, arrivalRate: 4.85, maxRate: 3, waitingCost: 0.3, stockoutWaitCost: 2 });
  expect(grid.maxStock).toBeLessThan(grid.maxCustomers / 8);
  // All that it can make is sold.
  expectClose(metrics.throughput, 3, 0.05);
});

test('load 0.99 solves, with about the mean queue of an M/M/1 queue', () => {
  const { metrics } = solve({ ...plant, arrivalRate: 4.95, maxRate: 6.5, waitingCost: 0.2 });
  expectClose(metrics.meanCustomers, 99, 0.01);
});

test.each([
  ['maxCustomers', /Lower maxCustomers/, { maxCustomers: 100_000, maxStock: 100_000 }],
  ['maxStock', /Lower maxStock/, { maxCustomers: 1, maxStock: Number.MAX_SAFE_INTEGER }],
  ['maxCustomers', /Lower maxCustomers/, { maxCustomers: 700, maxStock: 700 }],
  ['maxCustomers', /arrivalRate/, { arrivalRate: 4.999999 }],
  ['maxStock', /holdingCost/, { maxRate: 2, holdingCost: 1e-9 }],
])('a grid past the limits is refused by %s, with the fix %s', (key, fix, change) => {
  const action = () => solve({ ...plant, ...change });
  expect(action).toThrow(LimitError);
  expect(action).toThrow(expect.objectContaining({ key, message: expect.stringMatching(fix) }));
});

test('maxWork refuses a scenario that would take longer', () => {
  expect(() => solve({ ...plant, maxCustomers: 300, maxStock: 300 }, { maxWork: 0.1 })).toThrow(/0\.1 seconds/);
});
