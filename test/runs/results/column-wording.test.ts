import { expect, it } from 'vitest';
import { numberFormatOf } from '../../../lib/runs/results/column-wording.js';

const column = (name, role) => ({ name, type: 'number', role });

it.each([
  ['cost', 'output', [46.67518, 9.5, 1234.5678], ['46.7', '9.5', '1,234.6']],
  ['cost', 'output', [1234.5678, 0.01234], ['1,234.568', '0.012']],
  ['regret', 'output', [0, 2.5, 1e-12], ['0.000000', '2.500000', '<0.000001']],
  ['fillRate', 'output', [0.97205, 0.5, 1], ['97.2%', '50.0%', '100.0%']],
  ['fillRate', 'output', [0.97205, 0.99999999], ['97.205%', '>99.999%']],
  ['holdingCost', 'key', [19.31, 2, 12000], ['19.31', '2.00', '12,000.00']],
  ['holdingCost', 'key', [0.1 + 0.2, 1], ['0.3', '1.0']],
  ['tolerance', 'key', [1e-12, 2e-11], ['1.000e-12', '2.000e-11']],
  ['fillRate', 'carried', [2024, 0.5], ['2024.0', '0.5']],
])('gives every %s of role %s in %j the same decimals', (name, role, cells, texts) => {
  expect(cells.map(numberFormatOf(column(name, role), cells))).toEqual(texts);
});

it('does not round away what later rows hold when the first ones were round', () => {
  const later = (name, role, first, value) => numberFormatOf(column(name, role), [first], { isPartial: true })(value);
  expect(later('arrivalRate', 'key', 2, 2.25)).toBe('2.2500');
  expect(later('regret', 'output', 0, 0.3)).toBe('0.3000');
  expect(later('weight', 'carried', 2, 2.25)).toBe('2.25');
  expect(later('maxStock', 'key', 2, 30)).toBe('30');
});
