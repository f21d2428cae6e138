import { describe, expect, test } from 'vitest';
import { plan } from '../../../lib/index.js';

const base = { leadTime: 5, holdingCost: 0.01, lostSaleCost: 9 };
/** Each item sells 2 a day. */
const logOf = (header, labels) => [
  `Date,${header},Qty`,
  ...Array.from({ length: 28 }, (_, day) =>
    labels.map((label) => `2027-02-${`${day + 1}`.padStart(2, '0')},${label},2`),
  ).flat(),
];
const planned = (items, header = 'SKU', labels = ['A-1', 'B-2'], more = {}) =>
  plan(Buffer.from(logOf(header, labels).join('\n')), { items: Buffer.from(items), base, ...more });
const ordersOf = ({ items }) => items.map(({ label, minOrder }) => `${label}: ${minOrder}`);

describe("a table's items", () => {
  test.each([
    ['Name,Item Code,MOQ\nHinge,A-1,5\nLatch,B-2,7', 'Item Code', ['A-1', 'B-2']],
    ['Name,Item Code,MOQ\nFence post,POST,5\nLatch,B-2,7', 'Item Code', ['POST', 'B-2']],
    ['SKU,Our ref,MOQ\nX,A-1,5\nY,B-2,7', 'SKU', ['A-1', 'B-2']],
    ['ProductKey,Description,MOQ\n310,Hinge,5\n311,Latch,7', 'ProductKey', ['310', '311']],
    ['unique_id,MOQ\n310,5\n311,7', 'SKU', ['310', '311']],
  ])("are named by the column that has the log's, in %j", async (items, header, labels) => {
    expect(ordersOf(await planned(items, header, labels))).toEqual([`${labels[0]}: 5`, `${labels[1]}: 7`]);
  });

  test('are found where pandas has written their numbers with a fraction', async () => {
    expect(ordersOf(await planned('SKU,MOQ\n310.0,5\n311.0,7', 'SKU', ['310', '311']))).toEqual([
      '310.0: 5',
      '311.0: 7',
    ]);
  });

  test.each([
    ['SKU,Shelf,MOQ\nX,1,5\nY,2,7', ['1', '2']],
    ['SKU,Replaces,MOQ\nX,A-1,5\nY,B-2,7', ['A-1', 'B-2']],
    ['SKU,Style,MOQ\nX,A-1,5\nY,A-1,7\nZ,B-2,7', ['A-1', 'B-2']],
  ])('are not named by a column that only happens to match, in %j', async (items, labels) => {
    await expect(planned(items, 'SKU', labels)).rejects.toThrow('none of its items');
  });
});

test('a forecast with no unit is refused where it is mostly too large for a day', async () => {
  await expect(planned('SKU,Forecast\nA-1,14\nB-2,15')).rejects.toThrow('(per week)');
  for (const items of ['SKU,Forecast\nA-1,14\nB-2,3', 'SKU,Forecast (per day)\nA-1,14\nB-2,15'])
    expect((await planned(items)).items[0].min).toBeGreaterThan(5 * 14);
});

test('a margin is not taken for the price beside a column Cost', async () => {
  await expect(planned('SKU,Cost\nA-1,20\nB-2,30')).rejects.toThrow('lostSaleCost is mostly below "Cost"');
  expect((await planned('SKU,Cost\nA-1,2\nB-2,3')).items.map(({ unitCost }) => unitCost)).toEqual([2, 3]);
});
