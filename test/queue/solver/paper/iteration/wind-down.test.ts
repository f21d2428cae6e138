import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solve } from '../../../../../lib/index.js';
import { improvableStates } from '../../../../support/oracles/exact-values.js';
import { plant } from '../../../../support/plants/plant.js';
import { between } from '../../../../support/plants/scenarios.js';

const { minRate: _min, maxRate: _max, ...costs } = plant;
const overloaded = { ...costs, arrivalRate: 23.5, holdingCost: 0.43, waitingCost: 0.56, lostSaleCost: 12.2 };
const range = { ...overloaded, maxRate: 4.36, stockoutWaitCost: 0, maxCustomers: 53, maxStock: 6 };
const slowLine = {
  arrivalRate: 1072.5,
  serviceRate: 6.95,
  maxRate: 1.05,
  holdingCost: 8.1,
  waitingCost: 9.76,
  stockoutWaitCost: 4.97,
  lostSaleCost: 38.87,
  unitCost: 1.2,
  maxCustomers: 9,
  maxStock: 12,
};
const modes = [
  { rate: 0, runningCost: 2.1 },
  { rate: 6.61, runningCost: 16.1 },
  { rate: 3.31, runningCost: 2.15 },
];

test.each([
  ['a queue that clears once in 1e35 services', range],
  ['a store that is longer than the queue', { ...range, lostSaleCost: 9, maxCustomers: 24, maxStock: 30 }],
  ['a slow line that is worth running at a stock above the longest queue', slowLine],
  ['a discount of 1e-15', { ...range, criterion: 'discounted', discountRate: 1e-15 }],
  ['three modes', { ...overloaded, modes, lostSaleCost: 8.3, waitingCost: 0.135, maxCustomers: 21, maxStock: 9 }],
])('a line that shuts down is wound down at the best rate in every state, with %s', (_, scenario) => {
  const { policy, bounds, cost } = solve(scenario);
  expect(policy.rates[0][0]).toBe(0);
  expect(improvableStates(scenario, policy.rates)).toEqual([]);
  expect(bounds.upper - bounds.lower).toBeLessThan(1e-6 * cost);
});

test('no rate of an overloaded line can be bettered, whether it shuts down or not', () => {
  const scenarios = fc.record({
    arrivalRate: between(6, 30),
    maxRate: between(2, 12),
    holdingCost: between(0.02, 2),
    waitingCost: between(0.05, 1),
    lostSaleCost: between(3, 20),
    maxCustomers: fc.integer({ min: 5, max: 50 }),
    maxStock: fc.integer({ min: 2, max: 10 }),
  });
  const isBest = (keys) => {
    const scenario = { ...costs, ...keys };
    expect(improvableStates(scenario, solve(scenario).policy.rates)).toEqual([]);
  };
  fc.assert(fc.property(scenarios, isBest), { seed: 7, numRuns: 25 });
});

test.each([
  ['cost', { setupCost: 1e-7 }],
  ['time', { setupTime: 1e-7 }],
])('with a set-up of next to no %s, a running line is wound down as without one', (_, setup) => {
  for (const maxCustomers of [20, 53]) {
    const scenario = { ...range, lostSaleCost: 10, maxCustomers };
    const { rates } = solve({ ...scenario, ...setup }).policy;
    expect(rates[0][0]).toBe(0);
    expect(improvableStates(scenario, rates)).toEqual([]);
  }
});

test.each([{}, { setupCost: 1 }, { productionCv: 0.7 }])(
  'a line that has shut down costs its lost sales, so no other rate or cost has a slope: %j',
  (change) => {
    const scenario = { ...range, arrivalRate: 160, lostSaleCost: 7, ...change };
    const { gradient, metrics } = solve(scenario);
    expect(gradient).toMatchObject({ serviceRate: 0, maxRate: 0, holdingCost: 0, waitingCost: 0, unitCost: 0 });
    expect([gradient.arrivalRate, gradient.lostSaleCost]).toEqual([7, 160]);
    expect(metrics).toMatchObject({ fillRate: 0, meanStock: 0, meanCustomers: 0, meanTimeInSystem: null });
  },
);

test('a line with set-ups that loses sales for nothing costs nothing, however small the discount', () => {
  const keys = { arrivalRate: 200, lostSaleCost: 0, maxCustomers: 12, setupCost: 1 };
  const { cost, bounds } = solve({ ...range, ...keys, criterion: 'discounted', discountRate: 1e-6 });
  expect([cost, bounds.lower, bounds.upper]).toEqual([0, 0, 0]);
});

test('with uneven times, a wind-down that rounding hides gets a warning', () => {
  const codesFor = (change) => solve({ ...range, productionCv: 0.7, ...change }).warnings.map(({ code }) => code);
  expect(codesFor({ lostSaleCost: 10 })).toContain('rough-wind-down');
  expect(codesFor({ lostSaleCost: 1, maxCustomers: 5 })).not.toContain('rough-wind-down');
});

test('so does one with a large store, where the solver cannot follow the queue until it clears', () => {
  const codesFor = (change) => solve({ ...slowLine, lostSaleCost: 3, ...change }).warnings.map(({ code }) => code);
  expect(codesFor({})).not.toContain('rough-wind-down');
  expect(codesFor({ setupCost: 1 })).toContain('rough-wind-down');
  expect(codesFor({ maxCustomers: 40, maxStock: 30 })).toContain('rough-wind-down');
  expect(codesFor({ maxCustomers: 40, maxStock: 5 })).not.toContain('rough-wind-down');
});

test('the check itself finds a wrong rate', () => {
  const { rates } = solve(range).policy;
  rates[3][1] = 0;
  expect(improvableStates(range, rates)).toContainEqual([3, 1]);
});
