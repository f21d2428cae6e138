import { expect, test } from 'vitest';
import { addCosts, emptySavingSums, savingOf } from '../../lib/plan/totals/saving.js';

function savingFor(items) {
  const sums = emptySavingSums();
  for (const [line, ours, rival] of items) addCosts(sums, line, ours, rival);
  const [ours, rival] = [1, 2].map((at) => items.flatMap((item) => item[at]).reduce((sum, cost) => sum + cost));
  return savingOf(ours, rival, sums);
}

test("against a rival that costs the same in each part, the interval is Student's", () => {
  // The savings are 10%, 20%, 30%, 20% and 20%. Their standard error is 0.031623, and t for 4 degrees is 2.7764.
  const costs = [90, 80, 70, 80, 80];
  const expected = { share: expect.closeTo(0.2), interval: [expect.closeTo(0.1122, 4), expect.closeTo(0.2878, 4)] };
  expect(savingFor([[null, costs, costs.map(() => 100)]])).toEqual(expected);
  expect(savingFor(costs.map((cost) => [null, [cost], [100]]))).toEqual(expected);
});

test('the items of one line count as one', () => {
  expect(savingFor([90, 80, 70, 80, 80].map((cost) => ['Press', [cost], [100]])).interval).toBeNull();
});
