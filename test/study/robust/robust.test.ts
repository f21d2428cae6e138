import { describe, expect, test } from 'vitest';
import { evaluate, robust, solve } from '../../../lib/index.js';
import { hash, toUnit } from '../../../lib/math/hashing.js';
import { policyFileOf } from '../../../lib/study/robust/policy-file.js';
import { denseSolve } from '../../support/oracles/dense-solver.js';
import { denseAtRates, withModes } from '../../support/oracles/given-policy.js';
import { plant } from '../../support/plants/plant.js';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const greatest = (values) => Math.max(...values);
const gridOf = (axes) =>
  Object.entries(axes).reduce(
    (rows, [key, values]) => rows.flatMap((row) => values.map((value) => ({ ...row, [key]: value }))),
    [{}],
  );
const gapsOf = (base, variations, policy) => variations.map((keys) => evaluate({ ...base, ...keys }, policy).gap);

describe('on a grid that is worked out in full, by the dense solver', () => {
  /** Every rule of thresholds for three lengths of queue and five places of stock, with its regret in every scenario. */
  function workedOut(seed) {
    const around = (value, at) => [0.5, 1, 1.8].map((times) => value * times * (0.8 + 0.4 * toUnit(hash(seed, at))));
    const base = { ...plant, maxCustomers: 2, maxStock: 5, holdingCost: 5 + seed, minRate: seed % 2 ? 0.5 : 0.1 };
    const axes = { arrivalRate: around(2, 0), holdingCost: around(base.holdingCost, 1), maxRate: [3, 6] };
    const variations = gridOf(axes);
    const scenarios = variations.map((keys) => ({ ...base, ...keys }));
    const optima = scenarios.map((scenario) => denseSolve(scenario).cost);
    const levels = [0, 1, 2, 3, 4, 5];
    const regretsOf = (thresholds) =>
      scenarios.map(
        (scenario, at) =>
          denseAtRates(scenario, (n, i) => (i < thresholds[n] ? scenario.maxRate : scenario.minRate)).cost - optima[at],
      );
    const table = gridOf({ 0: levels, 1: levels, 2: levels }).map(regretsOf);
    return { base, axes, variations, table, regretsOf };
  }

  test.each([1, 2, 3])('the rule, its regret and the worth of each input are exact, seed %i', (seed) => {
    const { base, axes, variations, table, regretsOf } = workedOut(seed);
    const leastOver = (isIn, measure) =>
      Math.min(...table.map((regrets) => measure(regrets.filter((_, at) => isIn(variations[at])))));
    const least = leastOver(() => true, mean);
    for (const [by, measure] of Object.entries({ mean, worst: greatest })) {
      const found = robust(base, variations, { by });
      expect(found.regret[by]).toBeCloseTo(
        leastOver(() => true, measure),
        8,
      );
      const own = regretsOf(found.policy.thresholds);
      expect([found.regret.mean, found.regret.worst]).toEqual(
        [mean(own), greatest(own)].map((x) => expect.closeTo(x, 8)),
      );
      expect(found.base.regret.mean).toBeCloseTo(mean(regretsOf(solve(base).policy.thresholds)), 8);
      for (const [key, values] of Object.entries(axes)) {
        const knowing = mean(values.map((value) => leastOver((keys) => keys[key] === value, mean)));
        expect(found.worthMeasuring[key]).toBeCloseTo(least - knowing, 8);
      }
    }
  });
});

const shop = {
  shipFromStock: true,
  arrivalRate: 2,
  maxRate: 9,
  holdingCost: 1,
  lostSaleCost: 20,
  orderSizes: '1:2 4:1',
};
const small = { ...plant, maxCustomers: 2, maxStock: 9 };

test.each([
  ['no caps', plant, { arrivalRate: [1.5, 2.5], holdingCost: [1, 6] }],
  [
    'a discount',
    { ...small, criterion: 'discounted', discountRate: 0.2 },
    { arrivalRate: [1, 2, 4], unitCost: [2, 8] },
  ],
  ['modes', withModes(small, [0], [2.5, 1], [5, 14]), { arrivalRate: [1, 2, 3.5], holdingCost: [1, 4] }],
  ['set-ups', { ...small, setupCost: 20, setupTime: 0.3 }, { arrivalRate: [1.5, 3], setupCost: [5, 60] }],
  ['set-ups in some scenarios', small, { arrivalRate: [1.5, 3], setupCost: [0, 30] }],
  ['phases', { ...small, arrivalCv: 0.6, productionCv: 1.5 }, { arrivalRate: [1.5, 3], holdingCost: [1, 5] }],
  ['shipping from stock', { ...shop, setupCost: 15, setupTime: 0.5 }, { arrivalRate: [1, 3], setupCost: [4, 40] }],
  [
    'items owed',
    { ...shop, backorders: true, waitingCost: 1, setupCost: 60 },
    { waitingCost: [0.2, 4], arrivalRate: [1, 2] },
  ],
])("with %s, evaluate confirms the regret, and no scenario's own rule does better", (_, base, axes) => {
  const variations = gridOf(axes);
  const rivals = [{}, ...variations].map((keys) => gapsOf(base, variations, solve({ ...base, ...keys })));
  for (const [by, measure] of Object.entries({ mean, worst: greatest })) {
    const found = robust(base, variations, { by });
    expect(found.regret[by]).toBeCloseTo(measure(gapsOf(base, variations, found)), 3);
    expect(found.base.regret[by]).toBeCloseTo(measure(rivals[0]), 3);
    expect(found.regret[by]).toBeLessThan(Math.min(...rivals.map(measure)) + 1e-4);
  }
});

test('the best min/max pair for a shop is the one that trying every pair finds, and is no own rule', () => {
  const base = { ...shop, setupCost: 15, maxStock: 24 };
  const variations = [{ holdingCost: 0.4 }, { holdingCost: 4 }];
  const pairs = gridOf({ min: [...Array(12).keys()], max: [...Array(20).keys()] }).filter(({ min, max }) => min < max);
  const means = pairs.map((pair) => mean(gapsOf(base, variations, pair)));
  const { min, max } = pairs[means.indexOf(Math.min(...means))];
  const { policy, regret, rule, worthMeasuring } = robust(base, variations);
  expect([policy.startBelow, policy.thresholds]).toEqual([[min + 1], [max]]);
  expect(rule).toEqual([`Start the line when stock falls to ${min}. Run until ${max}.`]);
  for (const keys of variations) {
    expect(mean(gapsOf(base, variations, solve({ ...base, ...keys })))).toBeGreaterThan(1.5 * regret.mean);
  }
  // With one input, to know it is to know everything.
  expect(worthMeasuring.holdingCost).toBeCloseTo(regret.mean, 9);
});

test('an input that drives the cost and not the rule is said to be worth nothing', () => {
  // With back orders every item is made in the end, whatever it costs.
  const base = { shipFromStock: true, backorders: true, arrivalRate: 2, maxRate: 3, holdingCost: 1, waitingCost: 5 };
  const found = robust(base, gridOf({ unitCost: [1, 20, 50], waitingCost: [1, 5, 25] }));
  expect(found.worthMeasuring.unitCost).toBe(0);
  expect(found.measuring).toEqual([
    expect.stringMatching(/^Knowing waitingCost before choosing the rule would save most/),
    expect.stringMatching(/^unitCost drives the cost \(\d+% of its variance\), but is worth nothing to know/),
  ]);
});

test('drawn inputs are worth about what a fine grid of them is', () => {
  const base = { ...plant, maxCustomers: 3, maxStock: 12 };
  const scale = { holdingCost: (u) => 0.5 * 16 ** u, arrivalRate: (u) => 1.5 + 2 * u, stockoutWaitCost: (u) => 10 + u };
  const steps = (key, count) => Array.from({ length: count }, (_, at) => scale[key]((at + 0.5) / count));
  const exact = robust(base, gridOf({ holdingCost: steps('holdingCost', 12), arrivalRate: steps('arrivalRate', 12) }));
  const drawn = Array.from({ length: 400 }, (_, at) =>
    Object.fromEntries(Object.keys(scale).map((key, axis) => [key, scale[key](toUnit(hash(hash(1, axis), at)))])),
  );
  const { worthMeasuring } = robust(base, drawn);
  for (const key of ['holdingCost', 'arrivalRate']) {
    expect(Math.abs(worthMeasuring[key] / exact.worthMeasuring[key] - 1)).toBeLessThan(0.2);
  }
  expect(worthMeasuring.stockoutWaitCost).toBeLessThan(0.01 * worthMeasuring.holdingCost);
});

test('a rule that is unstable somewhere has no mean, and a stable one is found', () => {
  // At the base the fast mode never pays, and the slow one cannot keep up with the greater demand.
  const modes = [{ rate: 0 }, { rate: 2 }, { rate: 5, runningCost: 500 }];
  const base = { shipFromStock: true, backorders: true, arrivalRate: 0.3, modes, holdingCost: 1, waitingCost: 1 };
  const found = robust(base, [{ arrivalRate: 0.3 }, { arrivalRate: 1 }, { arrivalRate: 3 }]);
  expect(found.base.regret).toMatchObject({ mean: null, worst: null, unstable: 1, worstCase: { index: 2 } });
  expect(found.finding).toContain("The base's rule is unstable in 1 of the 3 scenarios.");
  expect(found.regret.unstable).toBe(0);
  expect(evaluate({ ...base, arrivalRate: 3 }, found).gap).toBeLessThanOrEqual(found.regret.worst + 1e-3);
});

test('a missed fill-rate target is charged and warned of', () => {
  const found = robust({ ...shop, lostSaleCost: 0, minFillRate: 0.9 }, gridOf({ arrivalRate: [1, 1.5, 2, 3] }));
  const fills = [1, 1.5, 2, 3].map((arrivalRate) => evaluate({ ...shop, arrivalRate }, found).metrics.fillRate);
  expect(found.regret.missesTarget).toBe(fills.filter((fill) => fill < 0.9).length / 4);
  expect(found.warnings.map(({ code }) => code)).toContain('misses-target');
});

test('where the rates vary, the file suits every scenario', () => {
  const variations = gridOf({ maxRate: [3.2, 5], minRate: [0, 0.5] });
  const found = robust({ ...small, minRate: 0 }, variations);
  expect(mean(gapsOf(small, variations, JSON.parse(policyFileOf(found))))).toBeCloseTo(found.regret.mean, 9);
});

test('scenarios that fail are warned of, and those that cannot share a rule get a plain answer', () => {
  const { holdingCost: _, ...partial } = plant;
  const found = robust(partial, gridOf({ arrivalRate: [2, 6], holdingCost: [1, 2] }));
  expect([found.scenarios, found.base, ...found.warnings.map(({ code }) => code)]).toEqual([
    2,
    null,
    'failed-scenarios',
    'no-base-rule',
  ]);
  expect(robust(plant, [{ arrivalRate: 6 }])).toMatchObject({
    policy: null,
    finding: expect.stringMatching(/^No scenario/),
  });
  const mixed = robust(small, [{}, { criterion: 'discounted', discountRate: 0.1 }]);
  expect(mixed).toMatchObject({ policy: null, finding: expect.stringContaining('Sweep each criterion alone') });
  expect(() => robust(plant, [{}], { by: 'best' })).toThrow('by must be mean or worst');
});

test("where each scenario's own rule is a steady rate, a min/max rule that suits all is still found", () => {
  const shop = { shipFromStock: true, arrivalRate: 2, maxRate: 8, holdingCost: 1, lostSaleCost: 8, setupCost: 30 };
  const variations = [1, 2, 4].map((arrivalRate) => ({ arrivalRate, maxRate: 4 * arrivalRate }));
  const gaps = variations.map((keys) => evaluate({ ...shop, ...keys }, { min: 0, max: 11 }).gap);
  expect(robust(shop, variations).regret.mean).toBeLessThan((gaps[0] + gaps[1] + gaps[2]) / 3 + 1e-6);
});

test('a search on drafts reports exact regrets, and no rule one level away does better', () => {
  const line = { arrivalRate: 2, serviceRate: 6, maxRate: 4, holdingCost: 2, waitingCost: 5, lostSaleCost: 60 };
  const variations = Array.from({ length: 160 }, (_, at) => ({
    arrivalRate: 1.5 + (at % 16) / 10,
    holdingCost: 1 + (at >> 4) / 3,
  }));
  const { policy, regret } = robust(line, variations);
  const regretOf = (thresholds) =>
    variations.reduce((sum, keys) => sum + evaluate({ ...line, ...keys }, { thresholds }).gap, 0) / 160;
  expect(regretOf(policy.thresholds)).toBeCloseTo(regret.mean, 4);
  for (const row of [0, 1, 2]) {
    for (const step of [1, -1])
      expect(regretOf(policy.thresholds.with(row, policy.thresholds[row] + step))).toBeGreaterThan(regret.mean);
  }
});
