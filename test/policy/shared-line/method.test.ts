import { describe, expect, test } from 'vitest';
import { ProcessForecast } from '../../../lib/forecast/process.js';
import { minMaxPolicy } from '../../../lib/policy/min-max.js';
import { SHARED_LINE } from '../../../lib/policy/shared-line/method.js';
import { lineOf, replayed, stateOf, timeless, total } from './lines.js';
import { exactCost } from './two-items.js';

const KEYS = { maxRate: 100, setupTime: 0.5, setupCost: 20, holdingCost: 0.02, lostSaleCost: 3 };
const TARGET = { lostSaleCost: 0, minFillRate: 0.95 };
const FIVE = [
  { demand: 20, size: 5 },
  { demand: 12, size: 12 },
  { demand: 10 },
  { demand: 6, size: 3 },
  { demand: 2, size: 2 },
];

function planned(items, keys, stepDays = 1) {
  const members = lineOf(items, { ...KEYS, ...keys }, stepDays);
  const rules = SHARED_LINE.plan(members);
  const erp = minMaxPolicy(
    members.map(({ item }) => item),
    rules,
    members.map(({ forecast }) => forecast.rate),
  );
  return { members, rules, erp, today: SHARED_LINE.policy(members, rules) };
}

describe('two items with Poisson demand, against value iteration', () => {
  const item = (demand, maxRate, setupTime, setupCost, holdingCost, lostSaleCost) => ({
    ...{ demand, maxRate, multiple: maxRate, setupTime, setupCost, holdingCost, lostSaleCost },
  });
  test.each([
    ['alike', 30, [item(1, 4, 1, 5, 0.1, 5), item(1, 4, 1, 5, 0.1, 5)]],
    ['unlike', 30, [item(1.5, 4, 1, 2, 0.1, 4), item(0.6, 3, 1, 10, 0.2, 12)]],
    ['slow', 16, [item(0.3, 1, 1, 3, 0.1, 10), item(0.2, 1, 2, 3, 0.1, 6)]],
    ['80% loaded, with no set-up cost', 36, [item(2, 5, 1, 0, 0.2, 3), item(2, 5, 1, 0, 0.2, 6)]],
  ])('%s', (_, top, items) => {
    const { rules, erp, today } = planned(items, {});
    const costOf = (policy) => exactCost(items, top, (stocks) => policy.decide(stateOf(stocks), 0)[0]);
    const least = exactCost(items, top);
    expect(costOf(today) / least).toBeGreaterThan(0.999);
    expect(costOf(today) / least).toBeLessThan(1.03);
    expect(Math.abs(total(rules, 'cost') / costOf(erp) - 1)).toBeLessThan(0.02);
    expect(total(rules, 'lowerBound')).toBeLessThan(least);
    expect(total(rules, 'lowerBound')).toBeGreaterThan(0.75 * least);
  });
});

test.each([
  ['costs alone', {}],
  ['a target', TARGET],
  ['a target on a line that is 94% loaded', { ...TARGET, maxRate: 53 }],
  ['a lead time after the run', { leadTime: 15, leadTimeSd: 4 }],
  ['a least order and a multiple', { minOrder: 300, multiple: 150 }],
  ['a weekly review', { reviewEvery: 5 }],
  ['little room', { maxStock: 90 }],
  ['back orders', { backorders: true, lostSaleCost: 0, waitingCost: 0.2 }],
  ['cheap back orders', { backorders: true, lostSaleCost: 0, waitingCost: 0.002 }],
  ['a unit cost', { unitCost: 2, lostSaleCost: 5 }],
  ['weekly steps', TARGET, 5],
  ['no set-up', { setupCost: 0, setupTime: 0 }],
])('the rules keep their promise on fresh demand, and today does no worse: %s', (_, keys, stepDays = 1) => {
  const { members, rules, erp, today } = planned(FIVE, keys, stepDays);
  const { minOrder = 1, multiple = 1, maxStock = Number.POSITIVE_INFINITY, minFillRate = 0 } = keys;
  const faults = [];
  const checked = {
    ...today,
    decide(state) {
      const orders = today.decide(state, 0);
      for (const { item, quantity } of orders) {
        const position = state.items[item].onHand + total(state.items[item].open, 'quantity');
        if (quantity < minOrder || quantity % multiple !== 0 || position + quantity > maxStock) faults.push(quantity);
      }
      return orders;
    },
  };
  const [fixed, ours] = [erp, checked].map((policy) => replayed(members, policy, 6000));
  expect(faults).toEqual([]);
  expect(Math.abs(total(fixed, 'cost') / total(rules, 'cost') - 1)).toBeLessThan(0.05);
  expect(total(ours, 'cost')).toBeLessThan(1.02 * total(fixed, 'cost'));
  expect(total(rules, 'lowerBound')).toBeLessThan(total(ours, 'cost'));
  for (const [at, { min, max, fillRate }] of rules.entries()) {
    expect(Math.abs(fixed[at].fillRate - fillRate)).toBeLessThan(0.025);
    expect(fillRate).toBeGreaterThanOrEqual(minFillRate);
    expect(ours[at].fillRate).toBeGreaterThan(minFillRate - 0.025);
    expect([min >= -1, max > min, max <= maxStock]).toEqual([true, true, true]);
  }
});

test('the planned levels are priced as they were promised, and others as dearer', () => {
  const { members, rules } = planned(FIVE, {});
  const costOf = (levels) => total(SHARED_LINE.price(members, levels, rules), 'cost');
  expect(costOf(rules)).toBe(total(rules, 'cost'));
  expect(costOf(rules.map(({ min, max }) => ({ min: min >> 1, max })))).toBeGreaterThan(1.05 * costOf(rules));
});

test('a price of shortage raises the stock as a lost sale would, but is no part of the cost', () => {
  const [lost, priced] = [{}, { lostSaleCost: 0.001, shortagePrice: 2.999 }].map((keys) => planned(FIVE, keys).rules);
  expect(priced.map(({ min, max }) => [min, max])).toEqual(lost.map(({ min, max }) => [min, max]));
  const short = total(
    lost.map(({ fillRate }, at) => ({ short: (1 - fillRate) * FIVE[at].demand })),
    'short',
  );
  expect(total(lost, 'cost') - total(priced, 'cost')).toBeCloseTo(2.999 * short, 8);
});

test('an item that earns less than its lots cost is not made', () => {
  const { rules, today } = planned(FIVE.with(4, { demand: 2, unitCost: 2.9 }), {});
  expect(rules.map(({ max }) => max > 0)).toEqual([true, true, true, true, false]);
  expect(today.decide(stateOf([900, 900, 900, 900, 0]), 0)).toEqual([]);
});

test('a target that the line cannot reach gets the best rules, and a note', () => {
  const { rules } = planned(FIVE, { ...TARGET, maxStock: 40 });
  expect(rules[0].fillRate).toBeLessThan(0.8);
  expect(rules[0].notes).toMatchObject([{ code: 'target-missed', message: expect.stringContaining('raise maxStock') }]);
});

test('one item on a line that makes lots covers its run and its lead time', () => {
  const { members, rules, today } = planned([{ demand: 20 }], { ...TARGET, line: undefined, leadTime: 30 });
  // 95% of 20 a day must be on its way for over 30 days.
  expect(rules[0].min).toBeGreaterThan(570);
  expect(Math.abs(replayed(members, timeless(today), 6000)[0].fillRate - 0.95)).toBeLessThan(0.01);
});

describe('an overloaded line', () => {
  test('gives its time to the items that lose most for each hour', () => {
    // The second loses most for each item, but is made at a tenth of the rate.
    const items = [
      { lostSaleCost: 4 },
      { lostSaleCost: 8, demand: 1, maxRate: 2.5 },
      { lostSaleCost: 6 },
      { lostSaleCost: 2 },
    ];
    const { members, rules, today } = planned(items, { demand: 10, maxRate: 25 });
    const played = replayed(members, timeless(today), 6000);
    expect(rules.map(({ fillRate }) => fillRate > 0.85)).toEqual([true, false, true, false]);
    expect(rules[1].fillRate).toBeLessThan(0.1);
    for (const [at, { fillRate }] of rules.entries())
      expect(Math.abs(played[at].fillRate - fillRate)).toBeLessThan(0.03);
  });

  test('promises no fill where debts only grow', () => {
    const { rules } = planned(FIVE, { maxRate: 33, backorders: true, lostSaleCost: 0, waitingCost: 0.2 });
    expect(rules.every(({ fillRate, cost }) => fillRate < 0.05 && Number.isFinite(cost))).toBe(true);
  });
});

describe("today's lots", () => {
  const { today, rules } = planned(FIVE, { maxRate: 2000, setupTime: 0.1 });
  const full = rules.map(({ max }) => max);

  test('begin with the item that is out of stock', () => {
    const lots = today.decide(stateOf([full[0], full[1], full[2], 0, 1], 0.7), 0);
    expect(lots.map(({ item }) => item)).toEqual([3, 4]);
  });

  test('wait while the line runs, and count what it is making', () => {
    expect(today.decide(stateOf([0, 0, 0, 0, 0], 1.5), 0)).toEqual([]);
    const state = stateOf(full.with(0, 0), 0.5);
    state.items[0].open.push({ quantity: full[0], due: 1 });
    expect(today.decide(state, 0)).toEqual([]);
    state.items[0].open[0].due = 100;
    expect(today.decide(state, 0)).toMatchObject([{ item: 0 }]);
  });

  test('are shorter while others wait', () => {
    const slow = planned(FIVE, {}).today;
    const [alone, crowded] = [500, 15].map((others) => slow.decide(stateOf([0, others, others, others, others]), 0)[0]);
    expect([alone.item, crowded.item]).toEqual([0, 0]);
    expect(crowded.quantity).toBeLessThan(0.9 * alone.quantity);
  });
});

test('stock is built ahead of a season that the line cannot meet, in the item that is cheaper to hold', () => {
  // For 40 days the line is asked for 150% of what it can make.
  const level = (step) => (step >= 100 && step < 140 ? 75 : 20);
  const error = { lasting: 0, weekly: 0, passing: 0 };
  const forecast = new ProcessForecast({ stepDays: 1, stepsPerWeek: 5, level, dispersion: 1, error });
  const { members, today } = planned([{ holdingCost: 0.01 }, { holdingCost: 0.02 }], { forecast });
  for (const { fillRate } of replayed(members, today, 140, 100)) expect(fillRate).toBeGreaterThan(0.95);
  const lotsAt = (step) => today.decide(stateOf([900, 900]), step).map(({ item }) => item);
  expect([lotsAt(10), lotsAt(90)]).toEqual([[], [0]]);
});
