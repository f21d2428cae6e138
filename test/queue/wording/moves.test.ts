import { expect, test } from 'vitest';
import { cheapestKnown } from '../../../lib/queue/analysis/cheapest.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { describeMove } from '../../../lib/queue/wording/moves.js';
import { moveFrom, outlineOf } from '../../../lib/schedule/changes/moves.js';

test('a change of a steady rate is told by its rates, and not by the levels of its grid', () => {
  // The best steady rate is d − √(hd/L): 1.5 for a demand of 2, and 7 for one of 8.
  const shop = { shipFromStock: true, maxRate: 30, holdingCost: 1, lostSaleCost: 8, setupCost: 500 };
  const [old, now] = [2, 8].map((arrivalRate) => cheapestKnown(parseScenario({ ...shop, arrivalRate })));
  const move = { firstDifference: moveFrom(old.policy, now), before: outlineOf(old), after: outlineOf(now) };
  expect(describeMove(move)).toBe('run steadily at rate 7 (was: run steadily at rate 1.5)');
});
