import { expect, test } from 'vitest';
import { sizeClasses } from '../../../../web/pictures/plan/item-demand.js';

test('few order sizes each have a row, with their share of the orders and of the items', () => {
  expect(
    sizeClasses([
      { size: 1, share: 0.75 },
      { size: 9, share: 0.25 },
    ]),
  ).toEqual([
    { label: '1', orders: 0.75, items: 0.25 },
    { label: '9', orders: 0.25, items: 0.75 },
  ]);
});

test('many sizes fall into a few ranges, which leave none out', () => {
  const classes = sizeClasses(Array.from({ length: 200 }, (_, at) => ({ size: (at + 1) ** 2, share: 1 / 200 })));
  expect(classes.length).toBeLessThan(14);
  expect(classes.at(-1).label).toBe('10,201 to 40,000');
  for (const part of ['orders', 'items']) expect(classes.reduce((sum, row) => sum + row[part], 0)).toBeCloseTo(1, 12);
});
