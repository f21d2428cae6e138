import { expect, test } from 'vitest';
import { leastOfScan, leastWhole } from '../../../../lib/queue/analysis/compare/minimise.js';

test.each([
  [0, 1000, 777],
  [5000, Number.POSITIVE_INFINITY, 777],
  [777, 1000, 777],
  [900, 40, 40],
])('from %d, up to %d, the least whole number is %d, in a few trials', (start, highest, best) => {
  let trials = 0;
  const costAt = (at) => {
    trials++;
    return 1 + (at - 777) ** 2;
  };
  expect(leastWhole(costAt, start, highest).at).toBe(best);
  expect(trials).toBeLessThan(55);
});

test('of equal costs, the first whole number wins', () => {
  expect(leastWhole((at) => Math.max(1, 5 - at), 100, 200).at).toBe(4);
  expect(leastWhole(() => 1, 100, 200).at).toBe(0);
});

const least = (costAt, points) =>
  leastOfScan(
    costAt,
    points.map((at) => ({ at, cost: costAt(at) })),
    1e-6,
  ).at;

test('the deeper of two dips is found, though the scan makes it look the shallower', () => {
  const costAt = (at) => Math.min(1 + (at - 1) ** 2, 0.5 + 9 * (at - 4.4) ** 2);
  expect(least(costAt, [0, 1, 2, 3, 4, 5, 6])).toBeCloseTo(4.4, 5);
});

test('a least at an end is found exactly, and one just inside an end is not missed', () => {
  expect(least(Math.exp, [0, 1, 2])).toBe(0);
  expect(least((at) => -at, [0, 1, 2])).toBe(2);
  expect(least((at) => Math.cosh(at - 0.01), [0, 1, 2])).toBeCloseTo(0.01, 5);
});

test('a dip beside a point that could not be priced is still refined', () => {
  expect(least((at) => (at > 1.8 ? Number.POSITIVE_INFINITY : (at - 1.3) ** 2), [0, 1, 2])).toBeCloseTo(1.3, 5);
});
