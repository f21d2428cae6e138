import { expect, test } from 'vitest';
import { thinned } from '../../../web/pictures/thinned.js';

test('a thinned line keeps its ends, its order and every spike, in a bounded number of points', () => {
  const spikes = new Map([
    [1234, -50],
    [1236, 90],
    [7000, -3],
  ]);
  const line = Array.from({ length: 10_000 }, (_, x): [number, number] => [x, spikes.get(x) ?? x % 7]);
  const kept = [...thinned(line, 100)];
  expect(kept.length).toBeLessThanOrEqual(400);
  expect(kept).toEqual(expect.arrayContaining([line[0], ...spikes, line.at(-1)]));
  expect(kept).toEqual(kept.toSorted((a, b) => a[0] - b[0]));
});
