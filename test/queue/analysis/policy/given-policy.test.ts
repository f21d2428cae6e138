import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, parseScenario } from '../../../../lib/index.js';
import { parsePolicy } from '../../../../lib/queue/analysis/policy/given-policy.js';
import { ratesOf } from '../../../../lib/queue/model/policy.js';
import { withModes } from '../../../support/oracles/given-policy.js';
import { plant } from '../../../support/plants/plant.js';

const range = parseScenario(plant);
const stoppable = parseScenario({ ...plant, minRate: 0 });
const modes = parseScenario(withModes(plant, [0], [2.5], [4]));

test.each([
  [range, { rate: 5 }, 'rate', /5, above maxRate \(4\)/],
  [range, { rate: '2' }, 'rate', /must be a number, but is "2"/],
  [range, { rate: 2, baseStock: 3 }, 'rate', /both set/],
  [range, { baseStock: 2.5 }, 'baseStock', /whole number/],
  [range, { baseStock: 1e12 }, 'baseStock', /limit of 4,000,000/],
  [range, { baseStock: 2, fullRate: 9 }, 'fullRate', /above maxRate/],
  [
    range,
    {
      rates: [
        [4, 1],
        [4, 0.1],
      ],
    },
    'rates.1.1',
    /state \(1 waiting, 1 in stock\) is 0.1, below minRate \(0.5\)/,
  ],
  [range, { rates: [[4, null]] }, 'rates.0.1', /must be a number, but is an empty value/],
  [range, { rates: [[4, 1], [4]] }, 'rates.1', /list of 2 rates/],
  [range, { rates: [4, 1] }, 'rates', /must be a table/],
  [range, { thresholds: [] }, 'thresholds', /must list/],
  [range, { thresholds: [3, -1] }, 'thresholds.1', /0 or more/],
  [range, plant, 'policy', /not a policy/],
  [stoppable, { rate: 0 }, 'rate', /use base stock 0/],
  [
    stoppable,
    {
      rates: [
        [0, 0],
        [0, 4],
      ],
    },
    'rates.1.0',
    /state \(1 waiting, 0 in stock\) is 0/,
  ],
  [stoppable, { thresholds: [0, 1, 0] }, 'thresholds.2', /state \(2 waiting, 0 in stock\) is 0/],
  [modes, { rates: [[4, 3, 0]] }, 'rates.0.1', /3, which no mode has.* 0, 2.5, 4\./],
])('a bad policy is refused by its key or state (%#)', (scenario, policy, key, message) => {
  expect(() => parsePolicy(scenario, policy)).toThrow(
    expect.objectContaining({ key, message: expect.stringMatching(message) }),
  );
});

test('rates come before thresholds, in a result or a stored policy alike', () => {
  const stored = { index: 3, rates: [[4, 2.5, 0]], thresholds: [2] };
  for (const input of [stored, { cost: 1, policy: stored }]) {
    expect(ratesOf(parsePolicy(modes, input).policy)).toEqual([[4, 2.5, 0]]);
  }
});

test('a policy for a larger store is cut at the cap, with a warning', () => {
  const { policy, warnings } = parsePolicy({ ...range, maxStock: 1 }, { rates: [[4, 4, 0.5]] });
  expect([policy.columns, warnings[0].code]).toEqual([2, 'full-store']);
  expect(parsePolicy({ ...range, maxStock: 2 }, { rates: [[4, 4, 0.5]] }).warnings).toEqual([]);
});

test('any value gives a policy of allowed rates or an InputError', () => {
  const cell = fc.oneof(fc.integer({ min: -1, max: 5 }), fc.jsonValue({ maxDepth: 1 }));
  const value = fc.oneof(cell, fc.array(cell), fc.array(fc.array(cell, { maxLength: 2 }), { maxLength: 2 }));
  const key = fc.constantFrom('rate', 'baseStock', 'fullRate', 'rates', 'thresholds', 'policy');
  const check = (input) => {
    let rates = [];
    try {
      rates = ratesOf(parsePolicy(range, input).policy).flat();
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
    expect(rates.filter((rate) => !(rate >= 0.5 && rate <= 4))).toEqual([]);
  };
  fc.assert(fc.property(fc.oneof(value, fc.dictionary(key, value, { maxKeys: 2 })), check), { seed: 5, numRuns: 500 });
});
