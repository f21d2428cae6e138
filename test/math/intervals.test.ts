import { expect, test } from 'vitest';
import { meanInterval, ratioInterval, studentQuantile } from '../../lib/math/intervals.js';

test.each([
  [1, Math.tan(0.475 * Math.PI)],
  [2, 0.95 * Math.sqrt(2 / (1 - 0.95 ** 2))],
  // From scipy.special.stdtrit(freedom, 0.975).
  [3, 3.1824463053],
  [19, 2.0930240544],
  [30, 2.0422724563],
  [999, 1.9623414611],
])("Student's quantile with %d degrees of freedom", (freedom, expected) => {
  expect(studentQuantile(freedom)).toBeCloseTo(expected, 8);
});

test('an interval is the mean ± t·s/√n, kept within what is possible', () => {
  const half = studentQuantile(2) / Math.sqrt(3);
  expect(meanInterval([9, 10, 11])).toEqual({
    mean: 10,
    lower: expect.closeTo(10 - half),
    upper: expect.closeTo(10 + half),
  });
  expect(meanInterval([0, 1], 1)).toEqual({ mean: 0.5, lower: 0, upper: 1 });
});

test('a ratio that is the same in every sample has no error, and one of nothing is null', () => {
  expect(ratioInterval([2, 4, 0], [1, 2, 0])).toEqual({ mean: 2, lower: 2, upper: 2 });
  expect(ratioInterval([1, 1], [0, 0])).toBeNull();
});
