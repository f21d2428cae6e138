import { expect, test } from 'vitest';
import { valuesOf } from '../../../../web/findings/cases/variations.js';

test.each([
  ['scale.demand', '-20% +20%', [0.8, 1, 1.2]],
  ['scale.demand', '−20,+2,5 %; 0', [0.8, 1, 1.025]],
  ['scale.demand', '10%,20%', [1, 1.1, 1.2]],
  ['scale.demand', ' ', []],
  ['minFillRate', '98, 0.9 97,5%', [0.9, 0.975, 0.98]],
  ['reviewEvery', '5 1 5', [1, 5]],
])('%s "%s" is %j', (key, typed, values) => {
  expect(valuesOf(key, typed)).toEqual(values);
});

test.each(['1.2', '-150%', 'double'])('a change of "%s" is refused', (typed) => {
  expect(() => valuesOf('scale.demand', typed)).toThrow(`"${typed}" is not a change`);
});
