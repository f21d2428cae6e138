import { expect, test } from 'vitest';
import { describePolicy } from '../../../lib/queue/wording/rule.js';
import { formatBound, formatNumber, formatPercent } from '../../../lib/wording/numbers.js';

test('queue lengths with one rule share a sentence, and rows past the thresholds get none', () => {
  const rates = [
    [0, 0, 0],
    [4, 0, 0],
    [4, 4, 0],
    [4, 4, 0],
    [4, 4, 0],
    [4, 0, 0],
  ];
  expect(describePolicy({ rates, thresholds: [0, 1, 2, 2, 2] })).toEqual([
    'With no orders waiting, make nothing.',
    'With 1 order waiting, run at full rate when out of stock.',
    'With 2 to 4 orders waiting, run at full rate below 2 in stock.',
  ]);
});

test('several rates are each named', () => {
  expect(describePolicy({ rates: [[6, 6, 4, 2, 2, 1]], thresholds: [5] })).toEqual([
    'With no orders waiting, run at rate 6 below 2 in stock, at rate 4 with 2, at rate 2 with 3 to 4.',
  ]);
});

test.each([
  [46.67518, '46.68'],
  [1234567.8, '1,234,568'],
  [1000, '1,000'],
  [-0.5, '-0.5'],
  [3.26e-8, '3.26e-8'],
  [1e20, '1e+20'],
])('%d reads as %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test.each([
  [0.97205, '97.2%'],
  [0.00072, '0.07%'],
  [0.99996, '99.996%'],
  [1 - 1e-9, '>99.9999%'],
  [1, '100%'],
  [0, '0%'],
])('the share %d reads as %s', (share, text) => {
  expect(formatPercent(share)).toBe(text);
});

test.each([
  [1.4e-9, '2e-9'],
  [2e-9, '2e-9'],
  [9.2e-7, '1e-6'],
  [0.031, '0.04'],
  [0, '0'],
])('the bound %d is rounded up to %s', (bound, text) => {
  expect(formatBound(bound)).toBe(text);
});
