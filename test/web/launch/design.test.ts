import { expect, test } from 'vitest';
import { parseScenario } from '../../../lib/model/scenario.js';
import { checkStable } from '../../../lib/model/stability.js';
import { parseSweep } from '../../../lib/study/spec.js';
import { around, designAround, freeKeys, specOfDesign } from '../../../web/launch/design.js';
import { EXAMPLE } from '../../../web/scenario/draft.js';
import { plant } from '../../support/plant.js';

const everyKey = freeKeys({ varied: [] }, EXAMPLE);

test.each(everyKey)('the range suggested for %s can be solved at both ends', (key) => {
  const { from, to } = around(key, EXAMPLE);
  expect(Number(from)).toBeLessThan(Number(to));
  for (const end of [from, to])
    expect(() => checkStable(parseScenario({ ...plant, [key]: Number(end) }))).not.toThrow();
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
