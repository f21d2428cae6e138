import { expect, test } from 'vitest';
import { solve } from '../../../lib/index.js';
import { paper } from '../../support/plants/paper.js';

test.each([
  [{ method: 'newton' }, 'method', /must be policy-iteration or value-iteration, but is "newton"/],
  [{ metod: 'value-iteration' }, 'metod', /Did you mean method\?/],
  [{ epsilon: 0.1 }, 'epsilon', /Set method to value-iteration/],
  [{ method: 'value-iteration', epsilon: 0 }, 'epsilon', /above 0/],
  [{ method: 'value-iteration', epsilon: Number.NaN }, 'epsilon', /above 0/],
  [{ maxIterations: 1.5 }, 'maxIterations', /whole number/],
  [{ trace: 'yes' }, 'trace', /true or false/],
  [{ traceStates: [2] }, 'traceStates.0', /such as \[2, 1\]/],
  [{ traceStates: [[0, -1]] }, 'traceStates.0.1', /0 or more/],
  [{ traceStates: [[5, 0]] }, 'traceStates', /\(5, 0\) is off the grid/],
  [{ traceStates: Array(33).fill([0, 0]) }, 'traceStates', /at most 32/],
  [{ maxWork: -1 }, 'maxWork', /seconds/],
])('solve refuses the options %j by name', (options, key, message) => {
  expect(() => solve(paper, options)).toThrow(
    expect.objectContaining({ code: 'invalid-option', key, message: expect.stringMatching(message) }),
  );
});

test('options that ask for nothing new change nothing', () => {
  const options = { method: 'policy-iteration', trace: false, epsilon: undefined, maxWork: Number.POSITIVE_INFINITY };
  expect(solve(paper, options)).toStrictEqual(solve(paper));
});

test('solve can be mapped over a list of scenarios', () => {
  expect([paper, paper].map(solve)).toEqual([solve(paper), solve(paper)]);
});
