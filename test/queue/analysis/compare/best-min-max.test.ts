import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bestMinMax } from '../../../../lib/queue/analysis/compare/best-min-max.js';
import { compare } from '../../../../lib/queue/analysis/compare/compare.js';
import { evaluate } from '../../../../lib/queue/analysis/evaluate.js';
import { minMaxPolicy } from '../../../../lib/queue/analysis/policy/min-max.js';
import { hasSetups, modesOf, parseScenario } from '../../../../lib/queue/model/scenario.js';
import { optimise } from '../../../../lib/queue/solver/optimise.js';
import { pricePolicy } from '../../../../lib/queue/solver/price-policy.js';
import { plant } from '../../../support/plants/plant.js';
import { smallPlants } from '../../../support/plants/random-plants.js';

const orderSizes = '1:50 6:30 12:15 48:5';
const shop = {
  shipFromStock: true,
  arrivalRate: 2,
  orderSizes,
  maxRate: 40,
  holdingCost: 0.05,
  lostSaleCost: 4,
  setupCost: 30,
  setupTime: 2,
};
const best = (input) => bestMinMax(optimise(parseScenario(input)));

/** The least cost of all min/max rules that meet the target. */
function leastOfAll(scenario) {
  const { shipFromStock, backorders, maxCustomers, maxStock, setupTime, minFillRate = 0 } = scenario;
  const floor = shipFromStock && backorders ? -maxCustomers : 0;
  let least = Number.POSITIVE_INFINITY;
  for (const mode of modesOf(scenario).slice(1)) {
    for (let max = floor; max <= maxStock; max++) {
      for (let min = hasSetups(scenario) ? floor - 1 : max - 1; min < (setupTime ? maxStock : max); min++) {
        const { cost, metrics } = pricePolicy(scenario, minMaxPolicy(scenario, min, max, mode));
        if (metrics.fillRate >= minFillRate) least = Math.min(least, cost);
      }
    }
  }
  return least;
}

test('on small random plants no min/max rule is better than the one found', () => {
  const runs = {
    seed: Number(process.env.PLANT_SEED ?? 5),
    numRuns: Number(process.env.PLANT_RUNS ?? 30),
    endOnFailure: true,
  };
  const isBest = (input) => {
    const scenario = parseScenario(input);
    const least = leastOfAll(scenario);
    fc.pre(Number.isFinite(least));
    const found = best(input);
    expect(found.meetsTarget).toBe(true);
    expect(Math.abs(found.cost / least - 1)).toBeLessThan(2e-6);
  };
  fc.assert(fc.property(smallPlants, isBest), runs);
});

test('the example plant is best held at 7, although its optimum stops at 6 with nobody waiting', () => {
  expect(best(plant)).toMatchObject({ min: 6, max: 7, rate: 4, cost: expect.closeTo(47.636324983, 7) });
});

test('an optimum that is a min/max rule is the answer, with nothing priced', () => {
  expect(best(shop)).toMatchObject({ min: 73, max: 177, evaluations: 0, cost: expect.closeTo(9.14184649, 4) });
});

test('the N-policy of an M/G/1 queue has a negative min', () => {
  const queue = { shipFromStock: true, backorders: true, arrivalRate: 3, maxRate: 4, productionCv: 0.5 };
  const found = best({ ...queue, holdingCost: 1e4, waitingCost: 1, maxStock: 1, setupCost: 50 });
  expect(found).toMatchObject({ min: -9, max: 0, cost: expect.closeTo(10.322916667, 4) });
});

test('a plant that loses money on every run is shut down', () => {
  expect(best({ ...shop, lostSaleCost: 0.2 })).toMatchObject({ min: -1, max: 0, cost: expect.closeTo(13 * 0.2, 9) });
});

test('a target is met, for no more than the reference rule costs, in a few dozen evaluations', () => {
  const found = best({ ...shop, lostSaleCost: 0, minFillRate: 0.95 });
  expect(found.metrics.fillRate).toBeGreaterThanOrEqual(0.95);
  expect(found.cost).toBeGreaterThan(6.7176);
  expect(found.cost).toBeLessThan(6.72557);
  expect(found.evaluations).toBeLessThan(60);
});

test('compare gives rules that meet the target, and marks a kind that cannot', () => {
  const { minMax, constantRate } = compare({ ...plant, minFillRate: 0.99 });
  // Below level S the stock is geometric with ratio 4/3, and above it with 1/6: 1/P(empty) first passes 100 at S = 12.
  const emptyAt = (level) => 1 / (3 * ((4 / 3) ** level - 1) + 1.2 * (4 / 3) ** level);
  expect([emptyAt(11) > 0.01, emptyAt(12) < 0.01]).toEqual([true, true]);
  expect(minMax).toMatchObject({ max: 12, meetsTarget: true, fillRate: expect.closeTo(1 - emptyAt(12), 9) });
  expect(constantRate).toMatchObject({ meetsTarget: true, rate: expect.closeTo(2.97, 3) });

  const modes = [{ rate: 0 }, { rate: 1.5 }, { rate: 4 }];
  const stepped = compare({ ...plant, minRate: undefined, maxRate: undefined, modes, minFillRate: 0.99 });
  expect(stepped.constantRate).toMatchObject({ rate: 1.5, meetsTarget: false, fillRate: expect.closeTo(0.5, 9) });
  expect(stepped.warnings.map(({ code }) => code)).toContain('misses-target');
});

test('a cheap policy that misses the target has no gap', () => {
  expect(evaluate({ ...plant, minFillRate: 0.99 }, { min: 6, max: 7 })).toMatchObject({
    meetsTarget: false,
    gap: null,
    warnings: [{ code: 'misses-target' }],
  });
});
