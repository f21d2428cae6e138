import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, parseScenario, solve } from '../../../../lib/index.js';
import { netLevel } from '../../../../lib/queue/model/policy/levels.js';
import { optimisePlant } from '../../../../lib/queue/solver/general/optimise.js';
import { optimise } from '../../../../lib/queue/solver/optimise.js';
import { plant } from '../../../support/plants/plant.js';
import { anyPlants, smallPlants } from '../../../support/plants/random-plants.js';
import { cappedScenarios, expectClose, unboundedScenarios } from '../../../support/plants/scenarios.js';

const references = JSON.parse(readFileSync(new URL('../../../fixtures/real-plants.json', import.meta.url), 'utf8'));
/** Above the references' bounds. They are from bench/solving/plant_peer.py, given the Coxian phases of each Cv above 1. */
const COXIAN_BOUNDS = { 'plant, bursty orders': 59.311565, 'plant, every time uneven': 61.858415 };
const runs = (numRuns) => ({ seed: 7, numRuns, endOnFailure: true });

/** A random target or a small store can be more than the line can keep up with. */
function solved(scenario) {
  try {
    return solve(scenario);
  } catch (error) {
    fc.pre(!['unstable', 'unreachable-target'].includes(error.code));
    throw error;
  }
}

describe.each(references)('the reference case "$name"', ({ scenario, exact, cost, lowerBound, ...reference }) => {
  const levelsOf = (levels, count) => (scenario.shipFromStock ? [netLevel(levels)] : levels.slice(0, count));

  test(exact ? 'is reproduced' : 'is matched or beaten', () => {
    const result = solve(scenario);
    expect(result.cost).toBeLessThanOrEqual(cost * (1 + 1e-6));
    expect(result.cost).toBeGreaterThanOrEqual(lowerBound * (1 - 1e-6));
    expect(result.lowerBound).toBeLessThanOrEqual(result.cost);
    expectClose(result.lowerBound, COXIAN_BOUNDS[reference.name] ?? lowerBound, exact ? 1e-6 : 1e-3);
    expectClose(result.bounds.upper, result.bounds.lower, 1e-6);
    expect(result.metrics.fillRate).toBeGreaterThanOrEqual(scenario.minFillRate ?? 0);
    if (!exact) return;
    const { stopAt, startBelow, metrics = {} } = reference;
    expect(levelsOf(result.policy.thresholds, [stopAt].flat().length)).toEqual([stopAt].flat());
    if (startBelow !== undefined) {
      expect(levelsOf(result.policy.startBelow, [startBelow].flat().length)).toEqual([startBelow].flat());
    }
    for (const [key, value] of Object.entries(metrics)) expectClose(result.metrics[key], value, 1e-4, 1);
  });
});

test("on the paper's model, the general evaluator agrees with the kernel", () => {
  const agree = (input) => {
    const scenario = parseScenario(input);
    const [general, kernel] = [optimisePlant(scenario).solution, optimise(scenario)];
    expectClose(general.cost, kernel.cost, 2e-6, 1e-9);
    for (const [key, slope] of Object.entries(kernel.gradient)) {
      expectClose(general.gradient[key], slope, 1e-3, 1e-2 * kernel.cost + 1e-9);
    }
  };
  fc.assert(fc.property(fc.oneof(cappedScenarios, unboundedScenarios), agree), runs(60));
});

test('following the advice, which sees no phase, costs what was promised', () => {
  const keepsPromise = (scenario) => {
    const { cost, policy, lowerBound, costBreakdown } = solved(scenario);
    expectClose(evaluate(scenario, policy).cost, cost, 3e-6);
    expectClose(
      Object.values(costBreakdown).reduce((sum, part) => sum + part),
      cost,
      1e-12,
    );
    expect(lowerBound).toBeLessThanOrEqual(cost);
  };
  fc.assert(fc.property(anyPlants, keepsPromise), runs(25));
});

test('no min/max rule that meets the target costs less than the lower bound', () => {
  const isBound = (scenario, min, max) => {
    const { lowerBound } = solved(scenario);
    const { cost, metrics } = evaluate(scenario, { min, max: Math.min(max, scenario.maxStock) });
    if (metrics?.fillRate >= (scenario.minFillRate ?? 0)) expect(cost).toBeGreaterThanOrEqual(lowerBound * (1 - 1e-9));
  };
  fc.assert(fc.property(smallPlants, fc.nat(2), fc.integer({ min: 3, max: 8 }), isBound), runs(40));
});

test('the gradient agrees with differences of the cost of the same rule', () => {
  const agrees = ({ minFillRate, ...scenario }) => {
    const { gradient, policy, cost } = solved(scenario);
    const costAt = (key, value) => evaluate({ ...scenario, [key]: value }, policy).cost;
    for (const [key, slope] of Object.entries(gradient)) {
      // The policy names its rates, so those cannot move under it.
      if (!scenario[key] || /^(min|max)Rate/.test(key)) continue;
      const step = 1e-5 * scenario[key];
      const difference = (costAt(key, scenario[key] + step) - costAt(key, scenario[key] - step)) / (2 * step);
      expectClose(slope, difference, 1e-4, (1e-2 * cost) / scenario[key]);
    }
  };
  fc.assert(fc.property(smallPlants, agrees), runs(15));
});

test('a larger grid changes nothing beyond the tolerance', () => {
  const isSettled = ({ minFillRate, ...scenario }) => {
    const { grid, cost } = solved(scenario);
    const maxCustomers = scenario.maxCustomers ?? (Math.ceil(1.5 * grid.maxCustomers) || undefined);
    const larger = solve({ ...scenario, maxCustomers, maxStock: scenario.maxStock ?? Math.ceil(1.5 * grid.maxStock) });
    // A real cap turns orders away for the price of a lost sale, which can be a way to save.
    if (!scenario.backorders || scenario.maxCustomers) expectClose(larger.cost, cost, 3e-6);
    else expectClose(solve({ ...scenario, tolerance: 1e-9 }).cost, cost, 3e-6);
  };
  fc.assert(fc.property(anyPlants, isSettled), runs(15));
});

describe('with hidden phases', () => {
  const shop = { shipFromStock: true, arrivalRate: 1, holdingCost: 1, lostSaleCost: 14, maxStock: 4 };

  test.each([{ arrivalCv: 2.5 }, { productionCv: 0.4 }, { productionCv: 1.7, arrivalCv: 0.6 }])(
    'the rule found for %o is the best of all that see only the stock',
    (unevenness) => {
      const modes = [0, 1.2, 4].map((rate, at) => ({ rate, runningCost: [0, 1, 7][at] }));
      const scenario = { ...shop, ...unevenness, modes };
      const costs = Array.from({ length: 3 ** 4 }, (_, code) => {
        const rates = [0, 1, 2, 3].map((stock) => modes[Math.floor(code / 3 ** stock) % 3].rate);
        return evaluate(scenario, { rates: [[...rates, 0]] }).cost;
      });
      expectClose(solve(scenario).cost, Math.min(...costs), 1e-9);
    },
  );

  // The expected costs are those of the rules that bench/solving/plant_peer.py finds.
  test.each([
    [
      'a middle mode that no phase prefers',
      {
        ...{ arrivalRate: 1.51, serviceRate: 3.23, holdingCost: 1.85, waitingCost: 1.87, lostSaleCost: 18.9 },
        ...{ stockoutWaitCost: 9.39, productionCv: 1.7, maxCustomers: 9, maxStock: 14 },
        modes: [0, 1.18, 4.18].map((rate, at) => ({ rate, runningCost: [0.495, 1.54, 7.69][at] })),
      },
      10.611891736906776,
    ],
    [
      'a stop level that looks worse to first order',
      {
        ...{ shipFromStock: true, arrivalRate: 2.44, maxRate: 3.9, holdingCost: 1.07, lostSaleCost: 17.9 },
        ...{ setupTime: 0.763, setupCv: 0.4, arrivalCv: 1.7, productionCv: 0.5, maxStock: 48 },
      },
      7.315987561269365,
    ],
  ])('%s is found', (_, scenario, cost) => {
    expect(solve(scenario).cost).toBeLessThanOrEqual(cost * (1 + 1e-9));
  });

  test('work that could be done in advance does not make the grid grow', () => {
    const scenario = {
      ...{ shipFromStock: true, arrivalRate: 2.16, maxRate: 7.47, holdingCost: 0.321, lostSaleCost: 4.69 },
      ...{ setupCost: 1.4, setupTime: 0.0843, setupCv: 0.8, productionCv: 0.3 },
    };
    const { cost, grid } = solve(scenario);
    expect(grid.maxStock).toBeLessThan(60);
    expectClose(cost, solve({ ...scenario, maxStock: 80 }).cost, 1e-6);
  });

  test('uneven set-ups alone leave the answer proved optimal', () => {
    const { lowerBound, bounds } = solve({ ...shop, maxRate: 3, setupTime: 1, setupCost: 2, setupCv: 0.5 });
    expect(lowerBound).toBe(bounds.lower);
  });

  test('a time steadier than the model has is solved as its steadiest, with a note', () => {
    const [fixed, steadiest] = [0, 0.25].map((productionCv) => solve({ ...shop, maxRate: 3, productionCv }));
    expect(fixed.cost).toBe(steadiest.cost);
    expect([fixed, steadiest].map(({ warnings }) => warnings.some(({ code }) => code === 'cv-raised'))).toEqual([
      true,
      false,
    ]);
  });
});

describe('a fill-rate target', () => {
  const shop = { shipFromStock: true, arrivalRate: 1, maxRate: 2, holdingCost: 1 };

  test('gives the lowest level that meets it, in a queue with a closed form', () => {
    // With S places the store is empty 1/(2^(S+1) − 1) of the time: 3.2% at 4, and 1.6% at 5.
    const { policy, metrics, shortagePrice, lowerBound, cost } = solve({ ...shop, minFillRate: 0.98 });
    expect(policy.thresholds).toEqual([5]);
    expectClose(metrics.fillRate, 62 / 63, 1e-12);
    const [four, five] = [98 / 31, 258 / 63];
    expectClose(cost, five, 1e-9);
    expectClose(shortagePrice, (five - four) / (1 / 31 - 1 / 63), 1e-6);
    expectClose(lowerBound, five - shortagePrice * (0.02 - 1 / 63), 1e-6);
  });

  test('costs nothing where the best rule meets it anyway', () => {
    const [free, held] = [solve(plant), solve({ ...plant, minFillRate: 0.5 })];
    expect(held.shortagePrice).toBe(0);
    expectClose(held.cost, free.cost, 1e-6);
  });

  test('is refused with the best that the line can reach', () => {
    expect(() => solve({ ...shop, maxStock: 2, minFillRate: 0.9 })).toThrow(/out of reach.* is 0\.8571\. .*maxStock/);
  });

  test('is refused beside a discount', () => {
    const discounted = { criterion: 'discounted', discountRate: 0.1 };
    expect(() => solve({ ...shop, ...discounted, minFillRate: 0.9 })).toThrow(/minFillRate is a long-run target/);
  });
});

test.each([
  [
    'phases',
    { ...plant, maxCustomers: 300, maxStock: 300, arrivalCv: 0.25, productionCv: 0.25 },
    /phases of arrivalCv/,
  ],
  ['levels', { shipFromStock: true, arrivalRate: 1, maxRate: 2, holdingCost: 1, maxStock: 1e8 }, /in packs/],
])('a plant with too many %s is refused before it is built', (_, scenario, message) => {
  const before = process.memoryUsage().arrayBuffers;
  expect(() => solve(scenario)).toThrow(message);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 24);
});
