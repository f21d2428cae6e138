import { expect, test } from 'vitest';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { checkStable } from '../../../lib/queue/model/stability.js';
import { parseSweep } from '../../../lib/study/spec.js';
import { around, designAround, freeKeys, specOfDesign } from '../../../web/launch/design.js';
import { draftOf, EXAMPLE, SHOP, scenarioOf } from '../../../web/scenario/draft.js';

const BASES = {
  plant: EXAMPLE,
  shop: SHOP,
  'shop that owes, near its limits': draftOf({
    ...{ shipFromStock: true, backorders: true, arrivalRate: 2, orderSizes: '1:1 3:1', minRate: 3, maxRate: 5.5 },
    ...{ holdingCost: 1, waitingCost: 4, arrivalCv: 9, minFillRate: 0.9999 },
  }),
};

test.each(
  Object.entries(BASES).flatMap(([name, base]) => freeKeys({ varied: [] }, base).map((key) => [key, name, base])),
)('the range suggested for %s of the %s can be solved at both ends', (key, _, base) => {
  const { from, to } = around(key, base);
  expect(Number(from)).toBeLessThan(Number(to));
  for (const end of [from, to])
    expect(() => checkStable(parseScenario({ ...scenarioOf(base), [key]: Number(end) }))).not.toThrow();
});

test('a plant that ships from stock is offered no key of the service step', () => {
  const keys = freeKeys({ varied: [] }, SHOP);
  expect(keys).toEqual(expect.arrayContaining(['setupCost', 'setupTime', 'arrivalCv', 'minFillRate']));
  expect(keys.filter((key) => /^service|waitingCost|orderSizes/.test(key))).toEqual([]);
});

test('a design sends only the settings that it uses', () => {
  const draft = {
    ...designAround(EXAMPLE),
    varied: [{ ...around('holdingCost', EXAMPLE), distribution: 'triangular' }],
  };
  expect(parseSweep(specOfDesign(draft))).toEqual({
    design: 'grid',
    vary: { holdingCost: { from: 1, to: 3, steps: 15 } },
  });
  expect(parseSweep(specOfDesign({ ...draft, design: 'sobol' }))).toEqual({
    design: 'sobol',
    samples: 512,
    seed: 1,
    vary: { holdingCost: { from: 1, to: 3, distribution: 'triangular' } },
  });
});
