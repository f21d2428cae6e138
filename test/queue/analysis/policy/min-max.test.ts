import { expect, test } from 'vitest';
import { parsePolicy } from '../../../../lib/queue/analysis/policy/given-policy.js';
import { choiceAt, startsAt } from '../../../../lib/queue/model/policy.js';
import { parseScenario } from '../../../../lib/queue/model/scenario.js';
import { plant } from '../../../support/plants/plant.js';

const shop = { shipFromStock: true, arrivalRate: 1, maxRate: 4, holdingCost: 1, setupCost: 5 };
const owing = { ...shop, backorders: true, waitingCost: 1 };
const parsed = (scenario, policy) => parsePolicy(parseScenario(scenario), policy);

/** From net stock -4 to 4: `S` starts and runs, `r` only keeps running, `+` only starts, `.` rests. */
function picture({ policy }, from = -4) {
  return Array.from({ length: 5 - from }, (_, at) => {
    const state = [Math.max(0, -from - at), Math.max(0, from + at)];
    return '.r+S'[Number(choiceAt(policy, ...state) > 0) + 2 * Number(startsAt(policy, ...state))];
  }).join('');
}

test.each([
  [owing, { min: -2, max: 3 }, 'SSSrrrr..'],
  [owing, { min: -3, max: -1 }, 'SSr......'],
  [owing, { min: 0, max: 1 }, 'SSSSS....'],
  [owing, { baseStock: 0 }, 'SSSS.....'],
  [{ ...owing, setupTime: 1 }, { min: 3, max: 2 }, 'SSSSSS++.'],
  [{ ...owing, setupCost: 0 }, { min: -1, max: 2 }, 'SSSSrr...'],
  [owing, { thresholds: [2, 1, 1], startBelow: [0, 0, 1] }, 'SSSrrr...'],
  [owing, { rates: [[4, 0], [4], [4], [4]], starts: [[false, false], [false], [false], [true]] }, 'SSrrr....'],
])('by net stock, a rule starts and stops where it says (%#)', (scenario, policy, expected) => {
  const given = parsed(scenario, policy);
  expect([picture(given), given.warnings]).toEqual([expected, []]);
});

test.each([
  [shop, { min: 3, max: 2 }, 'SS...', 'min-not-below-max'],
  [{ ...shop, maxStock: 3 }, { min: 1, max: 9 }, 'SSr..', 'full-store'],
  [shop, { min: -2, max: 2 }, 'rr...', 'never-starts'],
])('a rule that cannot do what its numbers say earns a warning (%#)', (scenario, policy, expected, code) => {
  const given = parsed(scenario, policy);
  expect([picture(given, 0), given.warnings.map((warning) => warning.code)]).toEqual([expected, [code]]);
});

test('without set-ups, min one below max is a base-stock rule', () => {
  expect(parsed(plant, { min: 6, max: 7 })).toEqual(parsed(plant, { baseStock: 7 }));
});

test.each([
  [shop, { min: 3 }, 'max', /max is missing/],
  [shop, { min: 1.5, max: 3 }, 'min', /whole number/],
  [shop, { min: -5, max: -1 }, 'max', /only with shipFromStock and backorders/],
  [shop, { min: 1, max: 3, baseStock: 2 }, 'baseStock', /Give one rule/],
  [shop, { min: 1, max: 3, fullRate: 9 }, 'fullRate', /above maxRate/],
  [shop, { min: 1, max: 1e12 }, 'max', /more states than the limit/],
  [owing, { min: -1e12, max: 1 }, 'min', /more states than the limit/],
  [owing, { rates: [[4, 0], [4]], starts: [[true, false]] }, 'starts.1', /shape of rates/],
  [shop, { rates: [[4, 0]], starts: [['yes', false]] }, 'starts.0.0', /true or false/],
  [plant, { rates: [[4, 0.5], [4]] }, 'rates.1', /belong to a plant with shipFromStock/],
])('a faulty rule is refused, with its key (%#)', (scenario, policy, key, message) => {
  expect(() => parsed(scenario, policy)).toThrow(
    expect.objectContaining({ key, message: expect.stringMatching(message) }),
  );
});
