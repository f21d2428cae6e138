import { expect, test } from 'vitest';
import { policyCells } from '../../../../web/pictures/policy/policy-cells.js';

function baseStock(rows, columns, level) {
  const row = Array.from({ length: columns }, (_, stock) => (stock < level ? 4 : 0));
  return { rates: Array(rows).fill(row), thresholds: Array(rows).fill(level) };
}

test("each cell has its own state's rate and share", () => {
  const { cells } = policyCells({ ...baseStock(2, 3, 1), distribution: [0.1, 0.2, 0.3, 0.25, 0.15, 0] });
  expect(cells.map(({ customers, stock, rate, share }) => [customers[0], stock[0], rate, share])).toEqual([
    [0, 0, 4, 0.1],
    [0, 1, 0, 0.2],
    [0, 2, 0, 0.3],
    [1, 0, 4, 0.25],
    [1, 1, 0, 0.15],
    [1, 2, 0, 0],
  ]);
});

test('a large policy is drawn in a bounded number of blocks, which keep nearly all of the probability', () => {
  const distribution = new Float64Array(300 * 500).fill(1 / (300 * 500));
  const { cells } = policyCells({ ...baseStock(300, 500, 400), distribution });
  expect(cells.length).toBeLessThanOrEqual(44 * 44);
  expect(cells.reduce((sum, { share }) => sum + share, 0)).toBeGreaterThan(0.99);
});
