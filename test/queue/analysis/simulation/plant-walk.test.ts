import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { meanInterval } from '../../../../lib/math/intervals.js';
import { minMaxPolicy } from '../../../../lib/queue/analysis/policy/min-max.js';
import { sizesWith, timesWith } from '../../../../lib/queue/analysis/simulation/draws.js';
import { drawsOf, PlantWalk } from '../../../../lib/queue/analysis/simulation/plant-walk.js';
import { demandRateOf, parseScenario } from '../../../../lib/queue/model/scenario.js';
import { plant } from '../../../support/plants/plant.js';

const references = JSON.parse(readFileSync(new URL('../../../fixtures/real-plants.json', import.meta.url), 'utf8'));

function walkOf(input, min, max, path = 0) {
  const scenario = parseScenario(input);
  return new PlantWalk(scenario, minMaxPolicy(scenario, min, max), drawsOf(scenario), 1, path);
}

function expectCovers(samples, truth, name) {
  const { mean, upper } = meanInterval(samples);
  expect(Math.abs(mean - truth), `${name}: ${mean} against ${truth}`).toBeLessThanOrEqual(2 * (upper - mean) + 1e-9);
  expect(upper - mean, name).toBeLessThanOrEqual(0.15 * truth + 1e-9);
}

// In these cases the independent solver's whole rule is known from its two levels, so our solver plays no part.
test.each(references.filter(({ scenario }) => scenario.shipFromStock && !scenario.modes))(
  'a walk under the reference rule of $name has its cost and metrics',
  ({ scenario, cost, metrics, stopAt: [max], startBelow: [start] = [max] }) => {
    const walk = walkOf(scenario, start - 1, max);
    const length = 30_000 / demandRateOf(parseScenario(scenario));
    walk.run(length);
    const tallies = Array.from({ length: 20 }, (_, batch) => walk.run(length * (batch + 2)));
    const ratios = (key, over = 'time') => tallies.map((tally) => tally[key] / tally[over]);
    expectCovers(ratios('cost'), cost, 'cost');
    expectCovers(ratios('filled', 'asked'), metrics.fillRate, 'fillRate');
    expectCovers(ratios('stock'), metrics.meanStock, 'meanStock');
    expectCovers(ratios('customers'), metrics.meanCustomers, 'meanCustomers');
    expectCovers(ratios('empty'), metrics.stockoutProbability, 'stockoutProbability');
    expectCovers(ratios('served'), metrics.throughput, 'throughput');
    if (walk.line) expectCovers(ratios('setups'), metrics.setupRate, 'setupRate');
  },
);

test("on the paper's model it gives the product form's cost of base stock 7", () => {
  const walk = walkOf(plant, 6, 7);
  const costs = Array.from({ length: 20 }, (_, batch) => walk.run(2000 * (batch + 1))).map(
    ({ cost, time }) => cost / time,
  );
  expectCovers(costs, 47.636324983, 'cost');
});

test('a discounted walk pays for a set-up at time 0 in full, and for later sums less', () => {
  // Nothing is ordered. One item is made after a set-up of mean 1 and work of mean 1/2: 7 + 10·(1/1.5)·(2/2.5).
  const scenario = {
    ...{ shipFromStock: true, arrivalRate: 1e-9, maxRate: 2, holdingCost: 0, maxStock: 1 },
    ...{ setupCost: 7, setupTime: 1, unitCost: 10, criterion: 'discounted', discountRate: 0.5 },
  };
  const costs = Array.from({ length: 2000 }, (_, path) => {
    const walk = walkOf(scenario, 0, 1, path);
    walk.run(60);
    return walk.cost;
  });
  expectCovers(costs, 7 + 16 / 3, 'cost');
});

test('a line whose start level is not below its stop level never rests', () => {
  const walk = walkOf({ shipFromStock: true, arrivalRate: 1, maxRate: 5, holdingCost: 1, setupTime: 2 }, 4, 4);
  const seen = new Set();
  while (walk.step(500)) seen.add(walk.line);
  expect(seen).toEqual(new Set(['setting-up', 'running']));
});

test.each([
  [0, 0.25],
  [0.3, 0.3],
  [0.5, 0.5],
  [0.75, 0.75],
  [1, 1],
  [2, 2],
])('times asked for with a coefficient of variation of %d have mean 1 and %d', (asked, cv) => {
  const [draw, source] = [timesWith(asked), walkOf(plant, 0, 1)];
  const times = Array.from({ length: 100_000 }, () => draw(source));
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  const spread = Math.sqrt(times.reduce((sum, time) => sum + (time - mean) ** 2, 0) / times.length);
  expect(Math.abs(mean - 1)).toBeLessThan(0.013 * cv);
  expect(Math.abs(spread / cv - 1)).toBeLessThan(0.025);
});

test('sizes are drawn by their weights, and one of weight 0 never', () => {
  const draw = sizesWith([1, 0, 3].map((share, at) => ({ size: at + 1, share })));
  expect([0.01, 0.24, 0.25, 0.99].map((unit) => draw({ random: () => unit }))).toEqual([1, 1, 3, 3]);
});
