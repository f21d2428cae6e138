import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, parseScenario, ScenarioError, SolverError, solve, UnstableError } from '../../../lib/index.js';
import { SCENARIO_KEYS } from '../../../lib/queue/model/scenario.js';
import { NUMERIC_KEYS } from '../../../lib/vocabulary/keys.js';
import { plant } from '../../support/plants/plant.js';

const { minRate: _min, maxRate: _max, ...costs } = plant;
const { arrivalRate: _rate, ...withoutArrivals } = plant;

function errorOf(scenario) {
  try {
    solve(scenario);
  } catch (error) {
    return error;
  }
  throw new Error('The scenario was solved.');
}

test.each([
  [{ ...withoutArrivals, arivalRate: 3 }, 'arivalRate', /^unknown key "arivalRate". Did you mean arrivalRate\?$/],
  [{ ...withoutArrivals, lambda: 3 }, 'lambda', /Did you mean arrivalRate\?$/],
  [{ ...plant, colour: 3 }, 'colour', /use one of: arrivalRate/],
  [withoutArrivals, 'arrivalRate', /arrivalRate is missing/],
  [{ ...plant, serviceRate: -5 }, 'serviceRate', /^serviceRate must be a number above 0, but is -5\.$/],
  [{ ...plant, holdingCost: 'two' }, 'holdingCost', /must be a number, 0 or more, but is "two"/],
  [{ ...plant, waitingCost: Number.NaN }, 'waitingCost', /but is NaN/],
  [{ ...plant, unitCost: 1e300 }, 'unitCost', /at most/],
  [{ ...plant, maxStock: 2.5 }, 'maxStock', /whole number, 1 or more/],
  [{ ...plant, criterion: 'mean' }, 'criterion', /average, discounted or pathwise/],
  [{ ...plant, criterion: 'discounted' }, 'discountRate', /is missing/],
  [{ ...plant, minRate: 5 }, 'minRate', /above maxRate/],
  [costs, 'maxRate', /is missing/],
  [{ ...plant, modes: [{ rate: 1 }] }, 'maxRate', /not both/],
  [{ ...costs, modes: [{ rate: 0 }] }, 'modes', /no rate above 0/],
  [{ ...costs, modes: [{ rate: 0 }, { rate: 4, runingCost: 1 }] }, 'modes.1.runingCost', /Did you mean runningCost/],
  [null, '', /must be a scenario/],
])('a bad scenario names its key and the fix (%#)', (scenario, key, message) => {
  const error = errorOf(scenario);
  expect(error).toBeInstanceOf(ScenarioError);
  expect(error.key).toBe(key);
  expect(error.message).toMatch(message);
});

test.each([
  [{ ...plant, arrivalRate: 5 }, 'arrivalRate', /Raise serviceRate or set maxCustomers/],
  [{ ...plant, minRate: 3 }, 'minRate', /stock grows without end/],
  // An M/M/1/1 queue serves λμ/(λ + μ) = 1.875.
  [{ ...plant, minRate: 1.9, maxCustomers: 1 }, 'minRate', /\(1\.875\)/],
  [{ ...costs, modes: [{ rate: 6 }, { rate: 3.5 }] }, 'modes.1.rate', /set maxStock/],
  [{ ...plant, holdingCost: 0 }, 'holdingCost', /nothing limits the stock/],
  [
    { ...costs, modes: [{ rate: 0, runningCost: 99 }, { rate: 4 }], criterion: 'discounted', discountRate: 1 },
    'modes',
    /never used/,
  ],
])('a model without an optimum is refused (%#)', (scenario, key, message) => {
  const error = errorOf(scenario);
  expect(error).toBeInstanceOf(UnstableError);
  expect(error.key).toBe(key);
  expect(error.message).toMatch(message);
});

test('a checked scenario is itself a valid input, and the input is left as it was', () => {
  const input = Object.freeze({ ...costs, modes: Object.freeze([{ rate: 4 }, { rate: 0 }]) });
  expect(parseScenario(parseScenario(input))).toEqual(parseScenario(input));
  expect(solve(input).cost).toBeCloseTo(46.57864009229482, 4);
});

test('any change to a scenario gives a certified result or a named error', () => {
  const magnitude = fc.integer({ min: -330, max: 330 }).map((tenths) => 10 ** (tenths / 10));
  const number = fc.oneof(magnitude, magnitude, fc.nat(40), fc.double());
  const value = fc.oneof({ arbitrary: number, weight: 12 }, { arbitrary: fc.anything(), weight: 1 });
  const numbers = fc.dictionary(fc.constantFrom(...Object.keys(NUMERIC_KEYS)), value, { minKeys: 1, maxKeys: 3 });
  const bases = fc.constantFrom(
    plant,
    { ...plant, criterion: 'discounted', discountRate: 0.1 },
    { ...plant, minRate: 0, maxCustomers: 8, maxStock: 13 },
    { ...costs, modes: [{ rate: 0 }, { rate: 2, runningCost: 3 }, { rate: 5, runningCost: 20 }] },
    { ...plant, shipFromStock: true, backorders: true, maxRate: 9, orderSizes: '1:3 4:1', setupCost: 9, setupTime: 1 },
  );
  let solved = 0;
  const endsWell = (base, changes) => {
    let result = null;
    try {
      result = solve({ ...base, ...changes }, { maxWork: 0.02 });
    } catch (error) {
      expect(error instanceof InputError || error instanceof SolverError, String(error)).toBe(true);
      return;
    }
    solved++;
    JSON.stringify(result, (_, part) => {
      if (typeof part === 'number' && !Number.isFinite(part)) throw new Error(`The result holds ${part}.`);
      return part;
    });
    expect(result.bounds.lower <= result.cost && result.cost <= result.bounds.upper).toBe(true);
  };
  const changes = fc.dictionary(fc.constantFrom(...SCENARIO_KEYS), value, { minKeys: 1, maxKeys: 3 });
  fc.assert(fc.property(bases, fc.oneof(changes, numbers), endsWell), { seed: 10, numRuns: 1000 });
  expect(solved).toBeGreaterThan(150);
});

test('the search for a cheaper rule ends where no min/max rule can be priced within the limit', () => {
  const shop = { ...plant, shipFromStock: true, backorders: true, maxRate: 9, orderSizes: '1:3 4:1', setupCost: 9 };
  const { warnings } = solve({ ...shop, setupTime: 1, productionCv: 0 }, { maxWork: 0.02 });
  expect(warnings.map(({ code }) => code)).toContain('search-limited');
});
