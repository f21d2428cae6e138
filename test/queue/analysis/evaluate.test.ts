import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, solve } from '../../../lib/index.js';
import { actionsOf, denseSolve, drift } from '../../support/oracles/dense-solver.js';
import { constantRateCost, denseAtRates, withModes } from '../../support/oracles/given-policy.js';
import { PLANT_COST, plant } from '../../support/plants/plant.js';
import { cappedScenarios, expectClose, unboundedScenarios } from '../../support/plants/scenarios.js';

const capped = { ...plant, maxCustomers: 5, maxStock: 8 };

describe('costs', () => {
  test("the plant's constant rate and base-stock rule cost what the closed forms say", () => {
    const { cost, gap, metrics, method } = evaluate(plant, { rate: 2.5 });
    expectClose(cost, 71.00940989306, 1e-12);
    expectClose(gap, 71.00940989306 - PLANT_COST, 2e-6);
    expectClose(metrics.fillRate, 2.5 / 3, 1e-14);
    expect(method).toBe('product-form');
    expectClose(evaluate(plant, { baseStock: 7 }).cost, 47.636324983, 1e-10);
  });

  test('a rate a hair under the arrival rate is priced, though no grid could hold its stock', () => {
    expectClose(evaluate(plant, { rate: 2.999999 }).cost, constantRateCost(plant, 2.999999), 1e-8);
  });

  test('any table of rates costs what the dense solver says', () => {
    const agrees = (scenario, picks) => {
      const producing = actionsOf(scenario).filter(({ rate }) => rate > 0);
      const rateAt = (n, i) => producing[picks[Math.min(n, 2) * 4 + Math.min(i, 3)] % producing.length].rate;
      const rates = [0, 1, 2].map((n) => [0, 1, 2, 3].map((i) => rateAt(n, i)));
      const { cost, gap, costBreakdown } = evaluate(scenario, { rates });
      const expected = denseAtRates(scenario, rateAt).cost;
      expectClose(cost, expected, 1e-9);
      expectClose(gap, expected - denseSolve(scenario).cost, 1e-8, expected);
      expectClose(
        Object.values(costBreakdown).reduce((sum, part) => sum + part),
        cost,
        1e-12,
      );
    };
    const picks = fc.array(fc.nat(11), { minLength: 12, maxLength: 12 });
    fc.assert(fc.property(cappedScenarios, picks, agrees), { seed: 3, numRuns: 30 });
  });

  test("solve's own result has no gap", () => {
    const closes = (scenario) => {
      const result = solve(scenario);
      expectClose(evaluate(scenario, JSON.parse(JSON.stringify(result))).cost, result.cost, 2e-6, 1e-9);
    };
    fc.assert(fc.property(fc.oneof(cappedScenarios, unboundedScenarios), closes), { seed: 4, numRuns: 40 });
  });

  test('thresholds and a base stock run at the fastest mode, unless fullRate says otherwise', () => {
    const scenario = withModes(capped, [6, 20], [0, 1], [4, 9], [4, 30]);
    const cost = (rateAt) => denseAtRates(scenario, rateAt).cost;
    expectClose(
      evaluate(scenario, { thresholds: [2, 4] }).cost,
      cost((n, i) => (i < (n ? 4 : 2) ? 6 : 0)),
      1e-10,
    );
    expectClose(
      evaluate(scenario, { baseStock: 99 }).cost,
      cost(() => 6),
      1e-10,
    );
    expectClose(
      evaluate(scenario, { baseStock: 3, fullRate: 4 }).cost,
      cost((_, i) => (i < 3 ? 4 : 0)),
      1e-10,
    );
  });

  test('base stock 0 on a line that can stop loses every order, and keeps none waiting', () => {
    const { cost, metrics } = evaluate({ ...plant, minRate: 0 }, { baseStock: 0 });
    expectClose(cost, 3 * 60, 1e-12);
    expect(metrics).toMatchObject({ fillRate: 0, meanCustomers: 0, meanTimeInSystem: null });
  });

  test('a policy is priced even where the scenario has no optimum', () => {
    const free = { ...plant, holdingCost: 0 };
    const { cost, gap, warnings } = evaluate(free, { rate: 2 });
    expectClose(cost, constantRateCost(free, 2), 1e-13);
    expect([gap, warnings[0].code]).toEqual([null, 'no-optimum']);
  });
});

describe('the test of Theorem 6.1(d)', () => {
  const pathwise = { ...capped, criterion: 'pathwise' };

  test("ε is what the policy's own bias certifies, and the optimum's bias certifies no less", () => {
    const [own, optimum] = [denseAtRates(pathwise, (_, i) => (i < 4 ? 4 : 0.5)), denseSolve(pathwise)];
    const certified = (values) =>
      Math.max(...own.policy.flatMap((row, n) => row.map((action, i) => drift(pathwise, values, n, i, action)))) -
      optimum.cost;
    const { epsilon } = evaluate(pathwise, { baseStock: 4 });
    expectClose(epsilon, certified(own.values), 1e-9);
    expect(certified(optimum.values)).toBeGreaterThan(epsilon);
  });

  test('it belongs to the pathwise criterion alone', () => {
    expect(evaluate(capped, { baseStock: 4 })).not.toHaveProperty('epsilon');
  });
});

describe('unstable policies', () => {
  test.each([
    [plant, { rate: 3 }, /constant rate \(3\) must be below .* \(3\), or the stock grows/],
    [{ ...plant, maxCustomers: 1 }, { rate: 2 }, /draw stock \(1\.875\)/],
    [plant, { rates: [[4], [2]] }, undefined],
    [plant, { rates: [[2], [4]] }, /mean rate at high stock \(3\.2\)/],
    [{ ...plant, arrivalRate: 5 }, { baseStock: 3 }, /queue grows without end/],
  ])('are refused with the reason, and no others are (%#)', (scenario, policy, reason) => {
    const refusal = expect.objectContaining({ name: 'UnstableError', message: expect.stringMatching(reason ?? '') });
    if (reason) expect(() => evaluate(scenario, policy)).toThrow(refusal);
    else expect(evaluate(scenario, policy).cost).toBeGreaterThan(PLANT_COST);
  });

  test('have a discounted cost, but no metrics', () => {
    const discounted = { ...plant, criterion: 'discounted', discountRate: 2, maxCustomers: 3 };
    const { cost, metrics, warnings } = evaluate(discounted, { rate: 4 });
    expectClose(cost, denseAtRates({ ...discounted, maxStock: 45 }, () => 4).cost, 1e-6);
    expect([metrics, warnings[0].code]).toEqual([null, 'unstable']);
  });
});
