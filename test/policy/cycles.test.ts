import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cheapestRule, priceRule } from '../../lib/policy/cycles/cheapest-rule.js';
import { compare } from '../../lib/queue/analysis/compare/compare.js';
import { evaluate } from '../../lib/queue/analysis/evaluate.js';
import { parseScenario } from '../../lib/queue/model/scenario.js';
import { METRIC_KEYS } from '../../lib/vocabulary/metrics.js';
import { between, expectClose } from '../support/plants/scenarios.js';

// The expected values come from the general solver, which solves the whole chain and knows nothing of cycles.
const lines = fc
  .record({
    arrivalRate: between(0.5, 2),
    load: between(0.2, 0.7),
    orderSizes: fc.constantFrom(
      [{ size: 1, share: 1 }],
      [
        { size: 1, share: 3 },
        { size: 4, share: 1 },
      ],
    ),
    holdingCost: between(0.2, 1),
    lostSaleCost: between(5, 30),
    waitingCost: between(1, 5),
    unitCost: between(0, 2),
    overstockCost: fc.constantFrom(0, 2),
    overstockLevel: fc.integer({ min: 0, max: 5 }),
    setupCost: fc.constantFrom(3, 20),
    setupTime: fc.constantFrom(0, 0.5, 1.5),
    setupCv: fc.constantFrom(0.6, 1, 1.5),
    productionCv: fc.constantFrom(0.6, 1, 1.4),
    owing: fc.constantFrom({}, { backorders: true }, { backorders: true, maxCustomers: 3 }),
  })
  .map(({ load, owing, ...line }) => ({
    ...line,
    ...owing,
    shipFromStock: true,
    maxRate: (line.arrivalRate * (line.orderSizes.length > 1 ? 1.75 : 1)) / load,
  }));

const shop = {
  shipFromStock: true,
  arrivalRate: 2,
  orderSizes: '1:5 6:3 12:2',
  maxRate: 30,
  holdingCost: 0.05,
  lostSaleCost: 4,
  setupCost: 30,
  setupTime: 1,
};

describe('the cycle of a min/max rule', () => {
  test("has the solver's cost and metrics", () => {
    const rules = fc.record({ min: fc.integer({ min: 0, max: 6 }), gap: fc.integer({ min: 1, max: 9 }) });
    fc.assert(
      fc.property(lines, rules, (line, { min, gap }) => {
        const exact = evaluate(line, { min, max: min + gap });
        const cycle = priceRule(parseScenario(line), { min, max: min + gap });
        const tolerance = line.backorders && !line.maxCustomers ? 2e-3 : 1e-5;
        expectClose(cycle.cost, exact.cost, tolerance);
        for (const key of METRIC_KEYS) expectClose(cycle[key], exact.metrics[key], tolerance, 1);
      }),
      { seed: 12, numRuns: 40 },
    );
  });

  test('gives the cheapest rule that the solver finds, with and without a target', () => {
    fc.assert(
      fc.property(lines, fc.constantFrom({}, { minFillRate: 0.97 }), (line, target) => {
        const { minMax } = compare({ ...line, ...target });
        const { min, max, fillRate } = cheapestRule(parseScenario({ ...line, ...target }));
        // The solver may also start a set-up above max, which no ERP can do.
        if (minMax.min < minMax.max) expect(evaluate(line, { min, max }).cost).toBeLessThan(minMax.cost * 1.002);
        expect(fillRate).toBeGreaterThanOrEqual(target.minFillRate ?? 0);
      }),
      { seed: 12, numRuns: 12 },
    );
  });

  test('in packs, is within a per cent of the same plant counted in thousands', () => {
    const inThousands = compare(shop).minMax;
    const large = {
      ...shop,
      orderSizes: '1000:5 6000:3 12000:2',
      maxRate: 30_000,
      holdingCost: 5e-5,
      lostSaleCost: 4e-3,
    };
    // One item of the small plant takes an exponential time, and so then do a thousand of the large.
    const rule = cheapestRule({ ...parseScenario(large), productionCv: Math.sqrt(1000) });
    expect(rule.pack).toBeGreaterThan(100);
    expectClose(rule.cost, inThousands.cost, 0.01);
    expect(evaluate(shop, { min: Math.floor(rule.min / 1000), max: Math.round(rule.max / 1000) }).cost).toBeLessThan(
      1.01 * inThousands.cost,
    );
  });

  test('averages over the paces of demand', () => {
    const outlooks = [
      { pace: 0.5, chance: 0.5 },
      { pace: 1.5, chance: 0.5 },
    ];
    const [slow, fast] = [1, 3].map((arrivalRate) => evaluate({ ...shop, arrivalRate }, { min: 20, max: 90 }));
    const mixed = priceRule(parseScenario(shop), { min: 20, max: 90 }, outlooks);
    expectClose(mixed.cost, (slow.cost + fast.cost) / 2, 1e-5);
    expectClose(mixed.fillRate, (slow.metrics.fillRate + 3 * fast.metrics.fillRate) / 4, 1e-5);
  });

  test.each([0.6, 1.6])('is near the solver with an arrivalCv of %d', (arrivalCv) => {
    const line = { ...shop, arrivalCv };
    const rule = cheapestRule(parseScenario(line));
    const exact = evaluate(line, { min: rule.min, max: rule.max });
    expectClose(rule.cost, exact.cost, 0.06);
    expect(Math.abs(rule.fillRate - exact.metrics.fillRate)).toBeLessThan(0.01);
    const onOrOff = { ...line, maxRate: undefined, modes: [{ rate: 0 }, { rate: line.maxRate }] };
    expect(evaluate(onOrOff, { min: rule.min, max: rule.max }).gapPercent).toBeLessThan(1.5);
  });

  test('ends, and keeps min within the room for back orders, where that room dwarfs the rule', () => {
    const owing = { shipFromStock: true, backorders: true, setupCv: 0, productionCv: 0 };
    const overloaded = {
      arrivalRate: 4,
      orderSizes: '1000000',
      maxRate: 2e6,
      holdingCost: 1e-5,
      lostSaleCost: 0.5,
      setupTime: 3,
      waitingCost: 0.05,
    };
    expect(cheapestRule(parseScenario({ ...owing, ...overloaded, maxCustomers: 12_034_750 })).fillRate).toBeLessThan(
      0.01,
    );
    const patient = {
      arrivalRate: 30,
      orderSizes: '10:1 20:1 100:1',
      maxRate: 1e8,
      holdingCost: 2e-4,
      setupCost: 40,
      waitingCost: 5e-4,
    };
    for (const maxCustomers of [3001, 3500, 3840]) {
      expect(cheapestRule(parseScenario({ ...owing, ...patient, maxCustomers })).min).toBeGreaterThanOrEqual(
        -maxCustomers,
      );
    }
  });

  test('prices a line that makes half its demand as one that never stops', () => {
    // M/M/1 with a load of 1/2 in stock: 1 item on average, and 20 of the 40 ordered are lost.
    const slow = parseScenario({
      shipFromStock: true,
      arrivalRate: 40,
      maxRate: 20,
      holdingCost: 0.01,
      lostSaleCost: 1,
      setupCost: 5,
    });
    expect(cheapestRule({ ...slow, maxStock: 900 }).cost).toBeCloseTo(20.01, 4);
    expect(priceRule(slow, { min: 500, max: 900 }).cost).toBeCloseTo(20.01, 4);
  });

  test('says that a line which is a little too slow cannot meet the target, and passes over such a mode', () => {
    const keys = {
      shipFromStock: true,
      arrivalRate: 10,
      holdingCost: 0.01,
      setupCost: 20,
      setupTime: 1,
      minFillRate: 0.95,
    };
    for (const owing of [{}, { backorders: true, waitingCost: 0.1, maxCustomers: 20 }]) {
      expect(() => cheapestRule(parseScenario({ ...keys, ...owing, maxRate: 9 }))).toThrow(
        /out of reach.* 90%.*rate \(9, against a demand of 10\)/,
      );
    }
    // It makes enough for the target, but what it makes goes to the orders that wait.
    const owing = { ...keys, backorders: true, waitingCost: 0.1, maxCustomers: 20, maxRate: 9.7 };
    expect(() => cheapestRule(parseScenario(owing))).toThrow(/out of reach/);
    // M/M/1/K at a load of 1 loses 1 in K + 1.
    const even = { ...keys, setupCost: 0, setupTime: 0, maxRate: 10, minFillRate: 0.995 };
    expect(Math.abs(cheapestRule(parseScenario(even)).max - 199)).toBeLessThan(3);
    const modes = [0, 9, 20].map((rate) => ({ rate, runningCost: 0 }));
    expect(cheapestRule(parseScenario({ ...keys, modes })).rate).toBe(20);
  });

  test('keeps bursts of small orders the same size in any pack', () => {
    const bursty = parseScenario({
      ...shop,
      orderSizes: '1',
      arrivalRate: 10,
      arrivalCv: 6,
      productionCv: 0,
      setupCv: 0,
    });
    const [items, packs] = [1, 4].map((pack) => priceRule(bursty, { min: 100, max: 300 }, undefined, pack));
    expect(packs.pack).toBe(4);
    expect(Math.abs(packs.fillRate - items.fillRate)).toBeLessThan(0.002);
    expectClose(packs.cost, items.cost, 0.02);
  });

  test('shuts down a line that cannot pay, and refuses a target that a slow one cannot reach', () => {
    expect(cheapestRule(parseScenario({ ...shop, lostSaleCost: 0.01 }))).toMatchObject({
      min: -1,
      max: 0,
      cost: expect.closeTo(0.094),
    });
    // The line makes 4.7 of the 9.4 items that are ordered a day.
    expect(() => cheapestRule(parseScenario({ ...shop, maxRate: 4.7, minFillRate: 0.9 }))).toThrow(
      /no min\/max rule fills more than (49.9|50)%/,
    );
  });
});
