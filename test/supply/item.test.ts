import { expect, test } from 'vitest';
import { parseItem } from '../../lib/supply/item.js';

const supplyOf = (keys) =>
  parseItem('A', null, { shipFromStock: true, holdingCost: 1, lostSaleCost: 5, ...keys }).supply;

test.each([
  [{ maxRate: 9, supplier: 'Acme', leadTimeSd: 1 }, { kind: 'own-line' }],
  [{ leadTime: 0 }, { kind: 'supplier', leadTime: 0, reviewEvery: 1, minOrder: 1, multiple: 1 }],
  [
    { leadTime: 3, minOrder: 50, multiple: 12, reviewEvery: 0 },
    { minOrder: 60, multiple: 12, reviewEvery: 1 },
  ],
  [
    { leadTime: 3, minOrder: 0, multiple: 2.5 },
    { minOrder: 5, multiple: 5 },
  ],
  [
    { leadTime: 3, multiple: 0.01 },
    { minOrder: 1, multiple: 1 },
  ],
  [
    { maxRate: 9, multiple: 6, setupTime: 2 },
    { kind: 'lot-line', line: null, rate: 9, setupTime: 2, leadTime: 0 },
  ],
  [
    { maxRate: 9, line: 4 },
    { kind: 'lot-line', line: '4' },
  ],
])('%o is supplied as %o', (keys, supply) => expect(supplyOf(keys)).toMatchObject(supply));

test.each([
  [{}, /leadTime if it is bought, or a maxRate if it is made/],
  [{ leadTime: 3, line: 'Press' }, /names a line, but not how fast/],
  [{ leadTime: -1 }, /leadTime must be a number from 0/],
  [{ maxRate: 9, minRate: 1, line: 'Press' }, /minRate is for a line of the item's own/],
  [{ leadTime: 3, minOrder: 50, maxStock: 40 }, /no order fits/],
])('%o is refused', (keys, message) => expect(() => supplyOf(keys)).toThrow(message));
