import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solve } from '../../../../../lib/index.js';
import { denseSolve } from '../../../../support/oracles/dense-solver.js';
import { discountedPaper, paper } from '../../../../support/plants/paper.js';
import { PLANT_COST, plant } from '../../../../support/plants/plant.js';
import { cappedScenarios, expectClose, unboundedScenarios } from '../../../../support/plants/scenarios.js';

test("the plant's trace falls from the best base-stock rule to the optimum", () => {
  const { trace, iterations } = solve(plant, { trace: true });
  expect(trace.map((step) => step.iteration)).toEqual(Array.from({ length: iterations }, (_, at) => at + 1));
  expect(trace[0].cost).toBeGreaterThan(PLANT_COST + 0.1);
  expectClose(trace.at(-1).cost, PLANT_COST, 1e-6);
});

test('the cost never rises, and ends at the answer that an untraced solve gives', () => {
  const falls = (scenario) => {
    const { trace, cost } = solve(scenario, { trace: true });
    const costs = trace.map((step) => step.cost);
    expect(costs).toEqual(costs.toSorted((a, b) => b - a));
    expectClose(costs.at(-1), cost, 1e-9, 1e-9);
    expect(cost).toBe(solve(scenario).cost);
  };
  const examples = [[{ ...plant, minRate: 1e-9, lostSaleCost: 0 }], [{ ...paper, minRate: 0 }]];
  fc.assert(fc.property(fc.oneof(cappedScenarios, unboundedScenarios), falls), { seed: 2, numRuns: 80, examples });
});

test.each([paper, discountedPaper])("a traced state ends at the dense solver's value (%#)", (scenario) => {
  const { trace } = solve(scenario, { traceStates: [[3, 2]] });
  expectClose(trace.at(-1).values[0], denseSolve(scenario).values[3][2], 1e-9);
});

test('maxIterations is kept to', () => {
  const { iterations } = solve(plant, { trace: true });
  expect(solve(plant, { maxIterations: iterations })).not.toHaveProperty('trace');
  expect(() => solve(plant, { maxIterations: iterations - 1 })).toThrow(/did not finish within maxIterations/);
});
