import { expect, test } from 'vitest';
import { ruleLines } from '../../../../lib/queue/wording/rule-lines.js';
import { levelsShown } from '../../../../web/pictures/policy/level-map.js';
import { policyCells } from '../../../../web/pictures/policy/policy-cells.js';

function rule(rows, columns, stopAt, startBelow = undefined) {
  const row = (cell) => Array.from({ length: columns }, (_, stock) => cell(stock));
  return ruleLines({
    rates: Array(rows).fill(row((stock) => (stock < stopAt ? 4 : 0))),
    thresholds: Array(rows).fill(stopAt),
    ...(startBelow && { starts: Array(rows).fill(row((stock) => stock < startBelow)) }),
  }).lines;
}

test("each cell has its own state's rate and share", () => {
  const { cells } = policyCells(rule(2, 3, 1), [
    [0.1, 0.2, 0.3],
    [0.25, 0.15, 0],
  ]);
  expect(cells.map(({ customers, stock, rate, share }) => [customers[0], stock[0], rate, share])).toEqual([
    [0, 0, 4, 0.1],
    [0, 1, 0, 0.2],
    [0, 2, 0, 0.3],
    [1, 0, 4, 0.25],
    [1, 1, 0, 0.15],
    [1, 2, 0, 0],
  ]);
});

test('a large policy is drawn in few blocks, which keep the probability and meet at the true levels', () => {
  const shares = Array(300).fill(Array(500).fill(1 / (300 * 500)));
  const { cells } = policyCells(rule(300, 500, 401, 127), shares);
  expect(cells.length).toBeLessThanOrEqual(44 * 46);
  expect(cells.reduce((sum, { share }) => sum + share, 0)).toBeGreaterThan(0.99);
  expect(Math.max(...cells.filter(({ rate }) => rate > 0).map(({ stock }) => stock[1]))).toBe(400);
  expect(Math.max(...cells.filter(({ starts }) => starts).map(({ stock }) => stock[1]))).toBe(126);
});

test('a map along the stock shows both levels, and leaves out a long tail that never occurs', () => {
  const [line] = rule(1, 5000, 177, 74);
  const [low, high] = levelsShown(
    line,
    Array(178)
      .fill(1 / 178)
      .concat(Array(4822).fill(0)),
  );
  expect(low).toBe(0);
  expect(high).toBeGreaterThan(177);
  expect(high).toBeLessThan(250);
});
