import { describe, expect, test } from 'vitest';
import { compare, describePolicy, evaluate, solve } from '../../../lib/index.js';
import { cheapestKnown } from '../../../lib/queue/analysis/cheapest.js';
import { minMaxPolicy } from '../../../lib/queue/analysis/policy/min-max.js';
import { regretOf } from '../../../lib/queue/analysis/policy/regret.js';
import { decodePolicy, encodePolicy } from '../../../lib/queue/model/policy/encoding.js';
import { ratesOf } from '../../../lib/queue/model/policy.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { pricePolicy } from '../../../lib/queue/solver/price-policy.js';

const shop = {
  shipFromStock: true,
  arrivalRate: 0.5,
  maxRate: 5,
  setupCost: 20,
  setupTime: 0.25,
  holdingCost: 2,
  lostSaleCost: 5,
  minFillRate: 0.95,
};

/** By trying every rule up to a max of 14. */
function cheapestMinMax(input) {
  const scenario = parseScenario(input);
  let least = Number.POSITIVE_INFINITY;
  for (let max = 1; max <= 14; max++) {
    for (let min = 0; min < max; min++) {
      const { cost, metrics } = pricePolicy(scenario, minMaxPolicy(scenario, min, max));
      if (metrics.fillRate >= input.minFillRate) least = Math.min(least, cost);
    }
  }
  return least;
}

describe('with a fill-rate target', () => {
  test('a min/max rule that no price on shortages makes best is found', () => {
    const { cost, policy, metrics, lowerBound } = solve(shop);
    expect(cost).toBeCloseTo(7.536, 3);
    expect([policy.startBelow, policy.thresholds]).toEqual([[1], [5]]);
    expect(metrics.fillRate).toBeGreaterThanOrEqual(0.95);
    expect(lowerBound).toBeLessThan(cost);
  });

  const small = [0.5, 1, 2].flatMap((arrivalRate) =>
    [5, 20].flatMap((setupCost) =>
      [0, 0.25, 1].flatMap((setupTime) =>
        [0.9, 0.95].map((minFillRate) => ({ arrivalRate, setupCost, setupTime, minFillRate })),
      ),
    ),
  );
  const others = [
    { arrivalCv: 1.6 },
    { productionCv: 0.6 },
    { backorders: true, waitingCost: 1 },
    { shipFromStock: false, serviceRate: 3, waitingCost: 0.1, maxCustomers: 5 },
  ];
  test.each([...small, ...others])('no min/max rule that meets it is cheaper: %j', (changes) => {
    const input = { ...shop, ...changes };
    const result = solve(input);
    expect(result.cost).toBeLessThanOrEqual(cheapestMinMax(input) * (1 + 2e-6));
    const priced = evaluate(input, result);
    expect(priced.meetsTarget).toBe(true);
    expect(priced.cost / result.cost).toBeCloseTo(1, 5);
  });

  test('a mode that cannot make up back orders is not searched without end', () => {
    const modes = [{ rate: 0 }, { rate: 0.4 }, { rate: 2 }];
    expect(compare({ ...shop, maxRate: undefined, modes, backorders: true, waitingCost: 1 }).minMax.rate).toBe(2);
  });
});

describe('a steady rate', () => {
  // The stock is an M/M/1 queue with the load q = g/d. It costs h·q/(1 − q) + L·d·(1 − q), which is least at 1 − q = √(h/Ld).
  const dear = { shipFromStock: true, arrivalRate: 2, maxRate: 8, holdingCost: 1, lostSaleCost: 8, setupCost: 200 };

  test('is the answer where it costs least', () => {
    const { cost, policy, lowerBound, metrics } = solve(dear);
    expect(policy.steadyRate).toBeCloseTo(1.5, 3);
    expect(cost).toBeCloseTo(7, 4);
    expect(metrics.fillRate).toBeCloseTo(0.75, 3);
    expect(lowerBound).toBeCloseTo(solve({ ...dear, setupCost: 0 }).cost, 6);
    expect(describePolicy(policy, dear)[0]).toMatch(/^Run the line steadily at rate 1\.5\./);
    expect(evaluate(dear, { policy }).gap).toBeLessThan(1e-5);
  });

  test('meets a target exactly', () => {
    const { cost, policy } = solve({ ...dear, minFillRate: 0.8 });
    expect(policy.steadyRate).toBeCloseTo(1.6, 4);
    expect(cost).toBeCloseTo(7.2, 3);
  });

  test('is not offered to a line that lists its speeds', () => {
    const { cost, policy } = solve({ ...dear, maxRate: undefined, modes: [{ rate: 0 }, { rate: 8 }] });
    expect(policy.steadyRate).toBeUndefined();
    expect(cost).toBeGreaterThan(10);
  });

  test.each([
    { maxStock: 12 },
    { criterion: 'discounted', discountRate: 0.02 },
    { maxStock: 20, backorders: true, waitingCost: 1 },
    { orderSizes: '1:2 3:1' },
  ])('leaves compare no cheaper constant rate: %j', (changes) => {
    const input = { ...dear, ...changes };
    const { cost } = solve(input);
    const demand = input.orderSizes ? 10 / 3 : 2;
    const shares = input.backorders ? [1.05, 1.1, 1.2] : [0.6, 0.7, 0.8, 0.9];
    for (const share of shares)
      expect(evaluate(input, { rate: share * demand }).cost).toBeGreaterThan(cost * (1 - 2e-6));
  });

  test('is found near the demand, where back orders have no cap and costs are discounted', () => {
    const [demand, holdingCost, waitingCost, setupCost, discountRate] = [6, 3, 3, 360, 0.05];
    const owing = { shipFromStock: true, backorders: true, arrivalRate: demand, maxRate: 16, lostSaleCost: 0 };
    const { cost, policy } = solve({
      ...owing,
      holdingCost,
      waitingCost,
      setupCost,
      criterion: 'discounted',
      discountRate,
    });
    // At rate d the net stock is a symmetric walk. Its discounted time at ±k falls as zᵏ, where d(1 − z)² = αz.
    const half = 1 + discountRate / (2 * demand);
    const z = half - Math.sqrt(half * half - 1);
    const atDemand = setupCost + ((holdingCost + waitingCost) * z) / (1 - z * z) / discountRate;
    expect(policy.steadyRate).toBeCloseTo(demand, 1);
    expect(cost).toBeLessThanOrEqual(atDemand);
    expect(cost).toBeGreaterThan(0.999 * atDemand);
  });

  test('is found for a store that is small beside the largest order', () => {
    const input = { ...dear, arrivalRate: 1, maxRate: 27, holdingCost: 0.5, lostSaleCost: 25, setupCost: 134 };
    const lumpy = { ...input, orderSizes: '1:5 25:1', maxStock: 8 };
    expect(evaluate(lumpy, { rate: 1 }).gap).toBeGreaterThanOrEqual(0);
  });

  test('is stored, and kept in another scenario', () => {
    const { policy, scenario } = cheapestKnown(parseScenario(dear));
    expect(ratesOf(decodePolicy(encodePolicy(policy), scenario))[0][0]).toBeCloseTo(1.5, 3);
    // With a demand of 3, rate 1.5 costs 1 + 12, and the best steady rate 2√24 − 1.
    const busier = cheapestKnown(parseScenario({ ...dear, arrivalRate: 3 }));
    expect(regretOf(policy, busier)).toBeCloseTo(13 - (2 * Math.sqrt(24) - 1), 2);
  });

  test('can be beaten by a rule of the user, whose gap is then negative', () => {
    const rates = [[8, 8, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0]];
    expect(evaluate(dear, { rates }).gap).toBeLessThan(-1);
  });
});
