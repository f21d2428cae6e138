import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../../../lib/index.js';
import references from '../../../../fixtures/reference-scenarios.json' with { type: 'json' };
import { allowedActions, denseSolve, drift } from '../../../../support/oracles/dense-solver.js';
import { discountedPaper, paper } from '../../../../support/plants/paper.js';
import { plant } from '../../../../support/plants/plant.js';
import { cappedScenarios, expectClose } from '../../../../support/plants/scenarios.js';

const method = 'value-iteration';
const sum = (parts) => Object.values(parts).reduce((total, part) => total + part);

/** The paper's equation (4.6), one step. */
function bellman(scenario, values) {
  const total = scenario.maxRate + scenario.arrivalRate + scenario.serviceRate;
  return values.map((row, n) =>
    row.map((value, i) => {
      const drifts = allowedActions(scenario, n, i).map((action) => drift(scenario, values, n, i, action));
      return (Math.min(...drifts) + total * value) / (total + scenario.discountRate);
    }),
  );
}

describe('stopping at the tolerance', () => {
  test.each(references.filter(({ name }) => !name.includes('heavy')))('reproduces $name', (reference) => {
    const { cost, bounds, policy, costBreakdown, metrics } = solve(reference.scenario, { method });
    expectClose(cost, reference.cost, 1e-6);
    expect(bounds.upper - bounds.lower).toBeLessThanOrEqual(1e-6 * cost);
    expect(policy.thresholds.slice(0, reference.firstThresholds.length)).toEqual(reference.firstThresholds);
    expectClose(sum(costBreakdown), cost, 1e-12);
    if (reference.metrics) expectClose(metrics.fillRate, reference.metrics.fillRate, 1e-4, 1);
    else expect(metrics).toBeNull();
  });

  test('agrees with the dense solver, whose cost its bounds hold', () => {
    const agrees = (scenario) => {
      const dense = denseSolve(scenario);
      const { cost, bounds, values } = solve({ ...scenario, tolerance: 1e-9 }, { method });
      // The dense solver's own rounding, which shows where the true cost is 0.
      const slack = 1e-11 * Math.max(dense.cost, ...dense.values.flat());
      expect(Math.abs(cost - dense.cost)).toBeLessThanOrEqual(1e-9 * cost + slack);
      expect(bounds.lower).toBeLessThanOrEqual(dense.cost + slack);
      expect(bounds.upper).toBeGreaterThanOrEqual(dense.cost - slack);
      expectClose(values.at(-1).at(-1), dense.values.at(-1).at(-1), 1e-5, 1 + dense.cost);
    };
    fc.assert(fc.property(cappedScenarios, agrees), { seed: 1, numRuns: 40 });
  });

  test.each([
    ['a discount rate of 1e-7', { ...plant, criterion: 'discounted', discountRate: 1e-7 }],
    ['a cost near zero', { ...plant, minRate: 1e-9, lostSaleCost: 0, maxCustomers: 8, maxStock: 8 }],
    ['no cost at all', { ...paper, minRate: 0 }],
    ['a 2 × 2 grid', { ...plant, maxCustomers: 1, maxStock: 1 }],
  ])('agrees with policy iteration on %s', (_, scenario) => {
    const [byValues, byPolicies] = [solve(scenario, { method }), solve(scenario)];
    expectClose(byValues.cost, byPolicies.cost, 1e-6, 1e-4);
    expect(byValues.policy.thresholds).toEqual(byPolicies.policy.thresholds);
  });

  test('offers as advice only the rows that policy iteration does', () => {
    const { grid, policy } = solve(plant, { method });
    expect(policy.thresholds).toHaveLength(solve(plant).policy.thresholds.length);
    expect(policy.thresholds.length).toBeLessThan(grid.maxCustomers + 1);
  });
});

describe("stopping at the paper's ε", () => {
  const traceStates = [
    [2, 1],
    [4, 4],
  ];

  test('takes the steps of equation (4.6) from 0, and stops at the first that moves no value by ε', () => {
    const result = solve(discountedPaper, { method, epsilon: 0.001, traceStates });
    let values = Array.from({ length: 5 }, () => [0, 0, 0, 0, 0]);
    for (const step of result.trace) {
      const next = bellman(discountedPaper, values);
      const move = Math.max(...next.flatMap((row, n) => row.map((value, i) => Math.abs(value - values[n][i]))));
      values = next;
      expect(move < 0.001).toBe(step.iteration === result.iterations);
      expectClose(step.cost, values[0][0], 1e-11);
      expectClose(step.values[0], values[2][1], 1e-12);
      expectClose(step.values[1], values[4][4], 1e-12);
    }
    expect(result.trace).toHaveLength(result.iterations);
    expectClose(result.cost, values[0][0], 1e-11);
    expectClose(result.values[3][2], values[3][2], 1e-12);
    expect(result.policy.thresholds).toEqual([0, 1, 1, 2, 2]);
  });

  test.each([
    [discountedPaper, 0.001],
    [discountedPaper, 50],
    [paper, 0.001],
    [paper, 50],
  ])('gives bounds that hold the optimum at every step, and warns that they are wide (%#)', (scenario, epsilon) => {
    const optimum = denseSolve(scenario).cost;
    const { cost, bounds, trace, warnings, costBreakdown } = solve(scenario, { method, epsilon, trace: true });
    for (const { lower, upper } of [bounds, ...trace.map((step) => step.bounds)]) {
      expect(lower).toBeLessThanOrEqual(optimum);
      expect(upper).toBeGreaterThanOrEqual(optimum);
    }
    expect(warnings[0].code).toBe('stopped-early');
    expectClose(sum(costBreakdown), cost, 1e-12);
  });

  test('gives no warning when ε is small enough for the tolerance', () => {
    const capped = { ...plant, maxCustomers: 5, maxStock: 9 };
    expect(solve(capped, { method, epsilon: 1e-9 }).warnings).toEqual([]);
  });
});

describe('limits', () => {
  test.each([{ maxIterations: 10 }, { maxWork: 2e-5 }])('a run cut short by %o suggests policy iteration', (limit) => {
    expect(() => solve(paper, { method, ...limit })).toThrow(
      expect.objectContaining({
        name: 'SolverError',
        code: 'not-converged',
        message: expect.stringContaining('Use policy iteration'),
      }),
    );
  });

  test('a long trace is thinned, and keeps its last step', () => {
    const { iterations, trace } = solve(
      { ...discountedPaper, discountRate: 0.001 },
      { method, epsilon: 1e-8, trace: true },
    );
    expect(iterations).toBeGreaterThan(20_000);
    expect(trace.slice(9_998, 10_002).map((step) => step.iteration)).toEqual([9_999, 10_000, 10_010, 10_020]);
    expect(trace.at(-1).iteration).toBe(iterations);
  });

  test('an unstable scenario is refused as it is by policy iteration', () => {
    expect(() => solve({ ...plant, arrivalRate: 6 }, { method })).toThrow(/queue grows without end/);
  });
});
