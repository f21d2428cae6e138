import { expect, test } from 'vitest';
import { compare } from '../../../lib/queue/analysis/compare/compare.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { comparisonRows, describeVerdict } from '../../../lib/queue/wording/comparison.js';

const line = { shipFromStock: true, arrivalRate: 3, maxRate: 12, holdingCost: 1, lostSaleCost: 20 };

test('a steady rate that spares every set-up is said to cost less than the optimum, not to match it', () => {
  const scenario = parseScenario({ ...line, setupCost: 200 });
  const result = compare(scenario);
  // An M/M/1 stock at load ρ costs ρ/(1 − ρ) + 60(1 − ρ), which is least at 2√60 − 1.
  expect(result.constantRate.cost).toBeCloseTo(2 * Math.sqrt(60) - 1, 4);
  const verdict = describeVerdict(scenario, result).join(' ');
  expect(verdict).toMatch(/runs steadily at rate 2\.61\d is never set up again, and costs only 14\.49/);
  expect(verdict).not.toContain('constant rate');
  expect(comparisonRows(scenario, result).at(-1).at(-1)).toBe('costs less');
});
