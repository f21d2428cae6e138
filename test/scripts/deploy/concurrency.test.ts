import { expect, it } from 'vitest';
import { chooseConcurrency } from '../../../scripts/deploy/concurrency.js';

it.each([
  [10, 6, 7],
  [50, 39, 40],
  [1_000, 100, 800],
  [4, 1, 1],
])('under a quota of %d solves %d batches of a sweep, and %d in all', (quota, concurrency, totalConcurrency) => {
  const { lines, ...chosen } = chooseConcurrency(quota, {});
  expect(chosen).toEqual({ concurrency, totalConcurrency });
  expect(lines[0]).toContain(`leaves ${quota - totalConcurrency} for the API`);
});

it('obeys a concurrency that crowds the quota, and warns', () => {
  expect(chooseConcurrency(10, { concurrency: 20 })).toMatchObject({
    concurrency: 20,
    totalConcurrency: 20,
    lines: [expect.any(String), expect.stringMatching(/^Warning: .* crowd out the API/)],
  });
});

it('refuses more batches for one sweep than for all', () => {
  expect(() => chooseConcurrency(1_000, { concurrency: 9, totalConcurrency: 8 })).toThrow(/\(9\) is above/);
});
