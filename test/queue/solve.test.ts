import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SolverError, solve } from '../../lib/index.js';
import references from '../fixtures/reference-scenarios.json';
import { allowedActions, denseSolve, drift } from '../support/oracles/dense-solver.js';
import { PLANT_COST, plant } from '../support/plants/plant.js';
import { cappedScenarios, expectClose } from '../support/plants/scenarios.js';

describe('the reference scenarios', () => {
  test.each(references)('$name', ({ scenario, cost, metrics, firstThresholds, values }) => {
    const result = solve(scenario);
    const capped = scenario.maxCustomers && scenario.maxStock;
    expectClose(result.cost, cost, capped ? 1e-9 : 1e-6);
    expect(result.policy.thresholds.slice(0, firstThresholds.length)).toEqual(firstThresholds);
    if (!metrics) expect(result.metrics).toBeNull();
    for (const [key, value] of Object.entries(metrics ?? {}))
      expectClose(result.metrics[key], value, capped ? 1e-9 : 1e-5, 1e-6);
    for (const [n, row] of (values ?? []).entries()) {
      for (const [i, value] of row.entries()) expectClose(result.values[n][i], value, 1e-9);
    }
    expect(result.bounds.lower).toBeLessThanOrEqual(result.cost);
    expect(result.bounds.upper).toBeGreaterThanOrEqual(result.cost);
    expect(result.bounds.upper - result.bounds.lower).toBeLessThan(1e-6 * cost);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  test.each([
    [3.5, [0, 1, 1, 1, 1]],
    [4, [0, 1, 1, 1, 1]],
    [7, [0, 1, 2, 2, 2]],
    [10, [0, 1, 2, 2, 3]],
    [20, [0, 1, 2, 3, 3]],
  ])("the paper's discounted example with μ = %d has thresholds %j", (serviceRate, thresholds) => {
    expect(solve({ ...references[1].scenario, serviceRate }).policy.thresholds).toEqual(thresholds);
  });
});

describe('against a dense solver', () => {
  test('cost, values and metrics agree, and the bounds hold its cost', () => {
    const agrees = (scenario) => {
      const result = solve(scenario);
      const dense = denseSolve(scenario);
      expectClose(result.cost, dense.cost, 1e-9, 1);
      expect(result.bounds.lower).toBeLessThanOrEqual(dense.cost + 1e-9);
      expect(result.bounds.upper).toBeGreaterThanOrEqual(dense.cost - 1e-9);
      const scale = Math.max(...dense.values.flat().map(Math.abs));
      let [stock, customers, admitted] = [0, 0, 0];
      for (const [n, row] of dense.distribution.entries()) {
        for (const [i, share] of row.entries()) {
          expectClose(result.values[n][i], dense.values[n][i], 1e-8, scale);
          stock += i * share;
          customers += n * share;
          if (i > 0 && n < scenario.maxCustomers) admitted += share;
        }
      }
      expectClose(result.metrics.meanStock, stock, 1e-8, 1);
      expectClose(result.metrics.meanCustomers, customers, 1e-8, 1);
      expectClose(result.metrics.fillRate, admitted, 1e-8, 1);
    };
    fc.assert(fc.property(cappedScenarios, agrees), { seed: 1, numRuns: 200 });
  });

  test('every rate is allowed in its state, and none does better against the values', () => {
    const isGreedy = (scenario) => {
      const { policy, values } = solve(scenario);
      const scale = Math.max(1, ...values.flat().map(Math.abs));
      for (const [n, row] of policy.rates.entries()) {
        for (const [i, rate] of row.entries()) {
          const actions = allowedActions(scenario, n, i);
          const chosen = actions.find((action) => Math.abs(action.rate - rate) < 1e-12);
          const least = Math.min(...actions.map((action) => drift(scenario, values, n, i, action)));
          expectClose(drift(scenario, values, n, i, chosen), least, 1e-11, scale);
        }
      }
    };
    fc.assert(fc.property(cappedScenarios, isGreedy), { seed: 2, numRuns: 100 });
  });
});

describe('the gradient', () => {
  const nudged = (scenario, key, step) => {
    const copy = structuredClone(scenario);
    const path = key.split('.');
    path.slice(0, -1).reduce((at, name) => at[name], copy)[path.at(-1)] += step;
    return copy;
  };
  const { minRate: _min, maxRate: _max, ...costs } = plant;
  const modes = [
    { rate: 6, runningCost: 25 },
    { rate: 0.4, runningCost: 1 },
    { rate: 3.5, runningCost: 9 },
  ];
  const discounted = { criterion: 'discounted', discountRate: 0.07 };

  test.each([
    ['a range', { ...plant, overstockLevel: 3 }, 10],
    ['a range, discounted', { ...plant, overstockLevel: 3, ...discounted }, 11],
    ['modes in any order', { ...costs, modes }, 14],
    ['modes, discounted', { ...costs, modes, ...discounted }, 15],
  ])('matches central differences of the dense solver for %s', (_, base, keys) => {
    const scenario = { ...base, maxCustomers: 6, maxStock: 8 };
    const { gradient } = solve(scenario);
    expect(Object.keys(gradient)).toHaveLength(keys);
    for (const [key, slope] of Object.entries(gradient)) {
      const difference = denseSolve(nudged(scenario, key, 1e-6)).cost - denseSolve(nudged(scenario, key, -1e-6)).cost;
      expectClose(slope, difference / 2e-6, 1e-5, 0.1);
    }
  });

  test("the plant's cost rises by 22.018526 per unit of demand", () => {
    expectClose(solve(plant).gradient.arrivalRate, 22.018526328, 1e-6);
  });
});

describe('identities', () => {
  const COSTS = ['holdingCost', 'waitingCost', 'stockoutWaitCost', 'overstockCost', 'lostSaleCost', 'unitCost'];
  const PER_TIME = [
    'arrivalRate',
    'serviceRate',
    'minRate',
    'maxRate',
    'discountRate',
    'holdingCost',
    'waitingCost',
    'stockoutWaitCost',
  ];
  const scaled = (scenario, keys, factor, rateFactor) => ({
    ...Object.fromEntries(
      Object.entries(scenario).map(([key, value]) => [key, keys.includes(key) ? value * factor : value]),
    ),
    ...(scenario.modes && {
      modes: scenario.modes.map((mode) => ({ rate: mode.rate * rateFactor, runningCost: mode.runningCost * factor })),
    }),
  });
  const factors = fc.constantFrom(1 / 86_400, 1e-9, 3, 1e6, 1e12);

  test('scaling all costs scales the cost, and the breakdown adds up to it', () => {
    const scales = (scenario, factor) => {
      const result = solve(scaled(scenario, COSTS, factor, 1));
      expectClose(result.cost / factor, solve(scenario).cost, 1e-10);
      expectClose(
        Object.values(result.costBreakdown).reduce((sum, part) => sum + part),
        result.cost,
        1e-14,
      );
    };
    fc.assert(fc.property(cappedScenarios, factors, scales), { seed: 3, numRuns: 100 });
  });

  test('changing the unit of time changes nothing else', () => {
    const unchanged = (scenario, factor) => {
      const [before, after] = [solve(scenario), solve(scaled(scenario, PER_TIME, factor, factor))];
      expectClose(after.cost / (scenario.discountRate ? 1 : factor), before.cost, 1e-10);
      expectClose(after.metrics.fillRate, before.metrics.fillRate, 1e-10);
      expect(after.policy.thresholds).toEqual(before.policy.thresholds);
    };
    fc.assert(fc.property(cappedScenarios, factors, unchanged), { seed: 4, numRuns: 100 });
  });

  test.each([1e-4, 1e-7, 1e-11])('αV tends to g, at α = %d', (discountRate) => {
    const result = solve({ ...plant, criterion: 'discounted', discountRate });
    expectClose(discountRate * result.cost, PLANT_COST, 1e-6 + 2 * discountRate);
    expect(result.policy.thresholds.slice(0, 6)).toEqual([6, 7, 8, 8, 9, 10]);
  });

  test('an answer does not depend on what was solved before it', () => {
    const first = solve(plant);
    solve({ ...plant, maxCustomers: 20, maxStock: 90, criterion: 'discounted', discountRate: 1 });
    expect(solve(plant)).toEqual(first);
  });
});

describe('awkward scales', () => {
  test('a minimum rate of 1e-9 gives a cost of 3.26e-8 with all its digits', () => {
    const [tiny, tinier] = [1e-9, 1e-15].map((minRate) => solve({ ...plant, minRate, lostSaleCost: 0 }));
    expectClose(tiny.cost, 3.26e-8, 1e-3);
    expectClose(tinier.cost * 1e6, tiny.cost, 1e-6);
    expect(tiny.bounds.upper - tiny.bounds.lower).toBeLessThan(1e-9);
  });

  test('a line that never starts serves nothing, and pays for every order', () => {
    const result = solve({ ...plant, minRate: 0, lostSaleCost: 9 });
    expect(result.cost).toBe(27);
    expect(result.metrics).toEqual({
      setupRate: 0,
      meanRunLength: null,
      fillRate: 0,
      meanStock: 0,
      meanCustomers: 0,
      stockoutProbability: 1,
      throughput: 0,
      meanTimeInSystem: null,
    });
  });

  test('a store that is full but for one part in 1e300 is a queue that draws on it', () => {
    const result = solve({ ...plant, minRate: 3000, maxRate: 4000, maxCustomers: 110, maxStock: 100 });
    // The shortfall from a full store is an M/M/1 queue with load 3/3000.
    expectClose(result.cost, 2 * (100 - 0.001 / 0.999) + 5 * 1.5 + 3 * (8 + 3), 1e-12);
  });

  // Its queue clears once in 1e23 arrivals.
  const overloaded = { ...plant, arrivalRate: 12, maxRate: 7, waitingCost: 0.2, maxCustomers: 60, maxStock: 12 };

  test('an overloaded line that may stop keeps going exactly when that is cheaper', () => {
    for (let lostSaleCost = 12; lostSaleCost < 18; lostSaleCost += 0.25) {
      const { cost, bounds } = solve({ ...overloaded, minRate: 0, lostSaleCost });
      // A line that can only crawl has no way to stay stopped, so this is the cost of keeping going.
      const going = solve({ ...overloaded, minRate: 1e-5, lostSaleCost }).cost;
      expectClose(cost, Math.min(12 * lostSaleCost, going), 1e-5);
      expect(bounds.upper - bounds.lower).toBeLessThan(1e-9 * cost);
    }
  });

  test('bounds that rounding leaves wide get a warning, and bounds that say nothing are an error', () => {
    const { warnings } = solve({ ...overloaded, minRate: 1e-12, lostSaleCost: 12 });
    expect(warnings.map((warning) => warning.code)).toContain('wide-bounds');
    expect(() => solve({ ...overloaded, minRate: 1e-30, lostSaleCost: 12 })).toThrow(SolverError);
  });

  test.each([
    [1, 200_000],
    [400_000, 1],
  ])('a grid of %d × %d, too large for the shared memory, costs what a shorter one does', (maxCustomers, maxStock) => {
    const shorter = { maxCustomers: Math.min(maxCustomers, 90), maxStock: Math.min(maxStock, 90) };
    expectClose(solve({ ...plant, maxCustomers, maxStock }).cost, solve({ ...plant, ...shorter }).cost, 1e-9);
  });

  test.each([
    ['stock is free and the queue unbounded', { holdingCost: 0, waitingCost: 5, lostSaleCost: 60, maxStock: 70 }, 70],
    ['an order is worth just what its item costs', { minRate: 1, lostSaleCost: 8, unitCost: 8, maxStock: 20 }, 0],
  ])('where rates tie because %s, the rule stays a plain one', (_, change, threshold) => {
    const free = { arrivalRate: 3, serviceRate: 5, maxRate: 8, holdingCost: 0, waitingCost: 0 };
    const { thresholds, rates } = solve({ ...free, ...change }).policy;
    expect(new Set(thresholds)).toEqual(new Set([threshold]));
    expect(new Set(rates[2].slice(0, -1)).size).toBe(1);
  });

  test('costs that are all zero give zero', () => {
    expect(
      solve({ arrivalRate: 1, serviceRate: 2, maxRate: 1, holdingCost: 0, waitingCost: 0, maxStock: 3 }).cost,
    ).toBe(0);
  });
});

describe('warnings', () => {
  test('the plant has none', () => {
    expect(solve(plant).warnings).toEqual([]);
  });

  test("the paper's example loses its demand, for want of lostSaleCost", () => {
    const [warning] = solve(references[0].scenario).warnings;
    expect(warning.code).toBe('demand-lost');
    expect(warning.message).toMatch(/0\.07%.*raise lostSaleCost/);
  });

  test.each([{ arrivalRate: 6 }, { minRate: 3.5 }])(
    'a discounted model that is unstable, by %j, has no metrics',
    (change) => {
      const result = solve({ ...plant, criterion: 'discounted', discountRate: 0.5, ...change });
      expect(result.metrics).toBeNull();
      expect(result.warnings).toEqual([{ code: 'unstable', message: expect.stringContaining(Object.keys(change)[0]) }]);
    },
  );
});
