import { expect, test } from 'vitest';
import { compare } from '../../../lib/queue/analysis/compare/compare.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { comparisonRows, describeVerdict } from '../../../lib/queue/wording/comparison.js';

const line = { shipFromStock: true, arrivalRate: 3, maxRate: 12, holdingCost: 1, lostSaleCost: 20 };

test('a steady rate that spares every set-up is the optimum, and is set against the best min/max rule', () => {
  const scenario = parseScenario({ ...line, setupCost: 200 });
  const result = compare(scenario);
  // An M/M/1 stock at load ρ costs ρ/(1 − ρ) + 60(1 − ρ), which is least at 2√60 − 1.
  expect(result.constantRate.cost).toBeCloseTo(2 * Math.sqrt(60) - 1, 4);
  expect(result.optimal.cost).toBe(result.constantRate.cost);
  expect(describeVerdict(scenario, result).join(' ')).toMatch(/^A steady rate saves .* over the best min\/max rule/);
  expect(comparisonRows(scenario, result)[1][1]).toMatch(/^always rate 2\.61/);
});

test('a simple rule that is cheaper than the solver found is not said to match it', () => {
  const scenario = parseScenario({ ...line, setupCost: 5 });
  const result = compare(scenario);
  result.minMax = { ...result.minMax, cost: result.optimal.cost - 1, saving: -1 };
  expect(describeVerdict(scenario, result)).toEqual([
    "Follow the best min/max rule: it costs 1 less than the solver's rule.",
  ]);
  expect(comparisonRows(scenario, result)[2].at(-1)).toBe('costs less');
});
