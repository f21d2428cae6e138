import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseScenario, productForm, stability, steadyState } from '../../../../lib/index.js';
import { parsePolicy } from '../../../../lib/queue/analysis/policy/given-policy.js';
import { pricePolicy } from '../../../../lib/queue/solver/price-policy.js';
import { actionsOf, denseSolve } from '../../../support/oracles/dense-solver.js';
import { denseAtRates } from '../../../support/oracles/given-policy.js';
import { discountedPaper } from '../../../support/plants/paper.js';
import { plant } from '../../../support/plants/plant.js';
import { expectClose, unboundedScenarios } from '../../../support/plants/scenarios.js';

function expectTable(actual, expected) {
  expect(actual).toEqual(expected.map((row) => row.map((share) => expect.closeTo(share, 11))));
}

describe('the stationary distribution', () => {
  test("of a discounted optimum is the dense solver's", () => {
    const { distribution, noProductForm } = steadyState(discountedPaper);
    expectTable(distribution, denseSolve(discountedPaper).distribution);
    expect(noProductForm).toMatch(/maxCustomers/);
  });

  test("of a given policy is the dense solver's, and adds up to its margins", () => {
    const scenario = { ...plant, arrivalRate: 7, maxCustomers: 4, maxStock: 6 };
    const { distribution, customers, stock } = steadyState(scenario, { thresholds: [1, 3, 5] });
    const expected = denseAtRates(scenario, (n, i) => (i < 1 + 2 * Math.min(n, 2) ? 4 : 0.5)).distribution;
    expectTable(distribution, expected);
    expectClose(
      customers[2],
      expected[2].reduce((sum, share) => sum + share),
      1e-10,
    );
    expectClose(
      stock[1],
      expected.reduce((sum, row) => sum + row[1], 0),
      1e-10,
    );
  });

  test('of the optimal plant has an M/M/1 queue while there is stock, but no product form', () => {
    const { distribution, customers, metrics, productForm } = steadyState(plant);
    for (const n of [0, 1, 5])
      expectClose((customers[n] - distribution[n][0]) / metrics.fillRate, 0.4 * 0.6 ** n, 1e-6);
    expect(productForm).toBeNull();
  });

  test('of a constant rate is that of Theorem 3.1, which a linear solve confirms', () => {
    const { distribution, productForm } = steadyState(plant, { rate: 2 });
    const theorem = distribution.map((row, n) => row.map((_, i) => (0.4 * 0.6 ** n * (2 / 3) ** i) / 3));
    expectTable(distribution, theorem);
    expect(productForm.largestDifference).toBeGreaterThan(0);
    expect(productForm.largestDifference).toBeLessThan(1e-7);
  });
});

describe('the product form', () => {
  test('of any policy that ignores the queue has the costs and metrics of a linear solve', () => {
    const agrees = ({ maxCustomers: _, ...input }, picks) => {
      const scenario = parseScenario({ ...input, criterion: 'average', tolerance: 1e-10 });
      const allowed = actionsOf(scenario).map((action) => action.rate);
      const rates = [[allowed.at(-1), ...picks.map((pick) => allowed[pick % allowed.length]), allowed[0]]];
      const form = productForm(scenario, { rates });
      const solved = pricePolicy(scenario, parsePolicy(scenario, { rates }).policy);
      for (const [cause, part] of Object.entries(solved.costBreakdown)) {
        expectClose(form.costBreakdown[cause], part, 1e-9, solved.cost);
      }
      for (const [key, value] of Object.entries(solved.metrics)) expectClose(form.metrics[key], value, 1e-7, 1);
    };
    fc.assert(fc.property(unboundedScenarios, fc.array(fc.nat(11), { maxLength: 8 }), agrees), {
      seed: 8,
      numRuns: 60,
    });
  });

  test('does not overflow with stock in the thousands', () => {
    // Down from a full store the shares fall by 3/4 a level, so the mean shortfall is 3.
    expectClose(productForm({ ...plant, maxStock: 5000 }, { rate: 4 }).metrics.meanStock, 4997, 1e-12);
  });

  test.each([
    [plant, { rate: 3 }, /stock grows without end/],
    [plant, { thresholds: [3, 4] }, /watches the queue/],
    [{ ...plant, maxCustomers: 9 }, { rate: 2 }, /maxCustomers/],
    [{ ...plant, minRate: 0 }, { baseStock: 0 }, /makes nothing/],
  ])('is refused where it does not hold (%#)', (scenario, policy, reason) => {
    expect(() => productForm(scenario, policy)).toThrow(reason);
  });
});

describe('stability', () => {
  test.each([
    [plant, undefined, null],
    [plant, { rate: 2.99 }, null],
    [plant, { rate: 3 }, /stock grows/],
    [{ ...plant, maxStock: 9 }, { rate: 4 }, null],
    [{ ...plant, minRate: 3 }, undefined, /minRate \(3\)/],
    [{ ...plant, arrivalRate: 5 }, undefined, /queue grows/],
    [{ ...plant, arrivalRate: 5, maxCustomers: 9 }, undefined, null],
  ])('needs λ < μ and β < λ, except under a cap (%#)', (scenario, policy, reason) => {
    expect(stability(scenario, policy)).toMatchObject({
      stable: reason === null,
      reason: reason && expect.stringMatching(reason),
    });
  });

  test('is not given by a discount', () => {
    const overloaded = { ...plant, arrivalRate: 6, criterion: 'discounted', discountRate: 0.5 };
    expect(() => steadyState(overloaded)).toThrow(
      expect.objectContaining({ name: 'UnstableError', key: 'arrivalRate' }),
    );
  });
});
