import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rank, rankCorrelation } from '../../../lib/study/sensitivity/ranks.js';
import { summariseRegret } from '../../../lib/study/sensitivity/regret-summary.js';
import { sobolIndices } from '../../../lib/study/sensitivity/sobol.js';
import scipy from '../../fixtures/studies/scipy-figures.json' with { type: 'json' };

const KEYS = ['a', 'b', 'c'];

function ranked(values) {
  const ranks = Float64Array.from(values);
  rank(ranks);
  return ranks;
}

test.each([0, 1e6])("Sobol indices and their intervals are scipy's, with %d added to every output", (offset) => {
  const found = sobolIndices(
    Float64Array.from(scipy.sobolIndices.values, (value) => value + offset),
    KEYS,
  );
  for (const order of ['firstOrder', 'total']) {
    for (const [axis, { value, lower, upper }] of scipy.sobolIndices[order].entries()) {
      const interval = found[order][KEYS[axis]];
      expect(interval.value).toBeCloseTo(value, 9);
      // scipy's intervals are bias-corrected and these are percentiles, so they agree only roughly.
      expect(Math.abs(interval.lower - lower)).toBeLessThan(0.1 * (upper - lower));
      expect(Math.abs(interval.upper - upper)).toBeLessThan(0.1 * (upper - lower));
    }
  }
});

test('grouping the blocks leaves the intervals as wide: 64 times the data makes them 8 times narrower', () => {
  const { values } = scipy.sobolIndices;
  const [few, many] = [1, 64].map((copies) => sobolIndices(Float64Array.from(Array(copies).fill(values).flat()), KEYS));
  const width = ({ lower, upper }) => upper - lower;
  for (const key of KEYS) expect(Math.abs(width(few.total[key]) / width(many.total[key]) - 8)).toBeLessThan(1.2);
});

test("Spearman's coefficient, with ties, is scipy's", () => {
  const { x, y, correlation } = scipy.spearman;
  expect(rankCorrelation(ranked(x), ranked(y))).toBeCloseTo(correlation, 14);
});

test('a rank is half of the values below less the values above, for any doubles', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, 1 + 2 ** -52, 1 + 2 ** -51, Number.NaN)), {
        maxLength: 30,
      }),
      (values) => {
        const count = (holds) => values.filter(holds).length;
        const expected = values.map((value) =>
          Number.isNaN(value) ? value : (count((other) => other < value) - count((other) => other > value)) / 2,
        );
        expect([...ranked(values)]).toEqual(expected);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('regret is summed up by its mean, 95th percentile and worst case', () => {
  const worst = { index: 0, label: null, regret: 10, cost: 50, inputs: {} };
  const summary = summariseRegret(Float64Array.from([10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0]), 2, worst);
  expect(summary).toMatchObject({ scenarios: 11, unstable: 2, mean: 5, percentile95: 9.5 });
  expect(summary.finding).toMatch(/10 at worst, which is 20% above.*unstable in 2 scenarios/);
  expect(summary.histogram.reduce((sum, { count }) => sum + count, 0)).toBe(11);
  expect(summariseRegret(new Float64Array(), 3, null)).toMatchObject({ mean: null, percentile95: null });
});
