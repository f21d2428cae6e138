import { expect, test } from 'vitest';
import { digammaRise } from '../../lib/math/gamma.js';
import { convolved, recurred } from '../../lib/math/kernel/convolution.js';
import { Random } from '../../lib/math/random.js';

const random = new Random(5);
const list = (length) => Float64Array.from({ length }, () => random.unit());
const LENGTHS = [1, 2, 3, 7, 8, 9, 16, 17, 31, 100];

function expectClose(found, expected) {
  expect(found).toHaveLength(expected.length);
  expect(Math.max(...expected.map((value, at) => Math.abs(found[at] / value - 1)))).toBeLessThan(1e-10);
}

test('a convolution is the plain double sum, whatever the lengths and whatever came before it', () => {
  for (const length of [5000, ...LENGTHS]) {
    for (const terms of LENGTHS) {
      const [weights, values] = [list(terms + 3), list(length)];
      const expected = [...values].map((_, at) =>
        weights.subarray(0, Math.min(terms, at + 1)).reduce((sum, weight, k) => sum + weight * values[at - k], 0),
      );
      expectClose(convolved(weights, terms - 1, values), expected);
    }
  }
});

test('a recurrence is the plain one', () => {
  for (const length of LENGTHS) {
    for (const last of LENGTHS) {
      const [weights, start] = [list(last + 3).map((weight) => weight / last), list(length)];
      const expected = [...start];
      for (let at = 1; at < length; at++) {
        for (let k = 1; k <= Math.min(last, at); k++)
          expected[at] += (0.4 + (2 * k) / at) * weights[k] * expected[at - k];
      }
      expectClose(recurred(weights, last, start, 0.4, 2), expected);
    }
  }
});

test("Panjer's recursion gives Poisson's law for orders of one item", () => {
  const chances = recurred(Float64Array.of(0, 1), 1, Float64Array.of(Math.exp(-3), 0, 0, 0, 0), 0, 3);
  expectClose(
    chances,
    [1, 3, 9 / 2, 27 / 6, 81 / 24].map((term) => term * Math.exp(-3)),
  );
});

test('the digamma function rises by the reciprocals that it passes', () => {
  for (const from of [0.01, 0.7, 3, 250]) {
    for (const steps of [1, 2, 9, 400]) {
      const sum = Array.from({ length: steps }, (_, at) => 1 / (from + at)).reduce((all, term) => all + term);
      expect(digammaRise(from, steps) / sum).toBeCloseTo(1, 3);
    }
  }
});
