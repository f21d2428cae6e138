import { describe, expect, test } from 'vitest';
import { describePolicy, evaluate, policyNotes, solve } from '../../../../lib/index.js';
import { expectClose } from '../../../support/plants/scenarios.js';

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe('a line that could rest at (0, 0) for ever', () => {
  const shop = {
    shipFromStock: true,
    arrivalRate: 1,
    modes: [{ rate: 0 }, { rate: 3 }],
    holdingCost: 1,
    setupCost: 40,
  };

  test('is shut down where losing every order costs least', () => {
    const { cost, metrics } = solve({ ...shop, lostSaleCost: 2 });
    expect([cost, metrics.fillRate]).toEqual([2, 0]);
  });

  test('works where that is cheaper, although an idle line would never start', () => {
    const scenario = { ...shop, lostSaleCost: 9 };
    const rules = Array.from({ length: 14 }, (_, at) => evaluate(scenario, { min: 0, max: at + 1 }).cost);
    expect(Math.min(...rules)).toBeLessThan(9);
    expectClose(solve(scenario).cost, Math.min(...rules), 1e-9);
  });

  test('costs its lost sales under a rule that works everywhere else', () => {
    const rule = { rates: [[3, 3, 3, 0]], starts: [[false, true, true, false]] };
    expectClose(evaluate({ ...shop, lostSaleCost: 9 }, rule).cost, 9, 1e-9);
  });
});

describe('back orders that grow under every rule', () => {
  const line = { backorders: true, arrivalRate: 2, serviceRate: 3, maxRate: 3, holdingCost: 1, waitingCost: 1 };

  test('are refused where demand reaches the top rate', () => {
    const orderSizes = [{ size: 2, share: 1 }];
    expect(() => solve({ ...line, shipFromStock: true, orderSizes })).toThrow(/maxRate \(3\) must be above demand \(4/);
  });

  test('are refused where a small store holds service up', () => {
    // With room for one item, making and serving take turns: 1/(1/3 + 1/3) orders per unit time.
    expect(() => solve({ ...line, maxStock: 1 })).toThrow(/can deliver 1\.5 orders/);
    // With room for three, the store is empty a quarter of the time: 2.25.
    expectClose(solve({ ...line, maxStock: 3 }).metrics.throughput, 2, 1e-6);
  });
});

describe('a long, cheap set-up', () => {
  const shop = {
    shipFromStock: true,
    arrivalRate: 2,
    maxRate: 8,
    holdingCost: 1,
    lostSaleCost: 30,
    setupTime: 4,
    setupCv: 0.25,
  };

  test('starts above its stop level, and says so', () => {
    const scenario = { ...shop, setupCost: 0.01 };
    const result = solve(scenario);
    expect(result.policy.startBelow[0]).toBeGreaterThan(result.policy.thresholds[0]);
    expect(codesOf(result)).toContain('starts-at-once');
    const words = [...describePolicy(result.policy, scenario), ...policyNotes(result.policy, scenario)];
    expect(words.join(' ')).toContain('The line never rests');
  });

  test('never rests where it is free', () => {
    const { warnings } = solve(shop);
    expect(warnings).toContainEqual({ code: 'starts-at-once', message: expect.stringContaining('never rests') });
  });
});

test('the edge of the grid is no place to turn orders away, where an item costs more to make than to wait for', () => {
  const scenario = { shipFromStock: true, backorders: true, arrivalRate: 0.8, maxRate: 1, holdingCost: 1 };
  const { cost, metrics } = solve({ ...scenario, waitingCost: 0.05, unitCost: 500 });
  // Making to order is best, so this is an M/M/1 queue with 4 waiting, and every item is made.
  expectClose(cost, 0.8 * 500 + 0.05 * 4, 1e-6);
  expectClose(metrics.throughput, 0.8, 1e-6);
});

test('a rule that restarts the line many times per unit time points to setupCost', () => {
  const busy = { arrivalRate: 1200, serviceRate: 2000, maxRate: 1600, holdingCost: 2, waitingCost: 5, lostSaleCost: 1 };
  expect(solve(busy).warnings).toContainEqual({
    code: 'frequent-starts',
    message: expect.stringContaining('setupCost'),
  });
  expect(codesOf(solve({ ...busy, setupCost: 0.5 }))).not.toContain('frequent-starts');
});
