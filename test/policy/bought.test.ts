import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openForecast } from '../../lib/forecast/stored.js';
import { BOUGHT } from '../../lib/policy/bought/method.js';
import { minMaxPolicy } from '../../lib/policy/min-max.js';
import { addAccounts, costOf, emptyAccounts } from '../../lib/replay/accounts.js';
import { fullStore, replay } from '../../lib/replay/replay.js';
import { parseItem } from '../../lib/supply/item.js';
import { steadyForecast } from '../support/inputs/forecast.js';

/** Exact least costs by value iteration: Zipkin's test bed (2008), and Zheng and Federgruen's (1991). */
const REFERENCE = JSON.parse(readFileSync(new URL('../fixtures/bought.json', import.meta.url), 'utf8'));

const sizes = (text) => text.split(' ').map((pair) => ({ size: +pair.split(':')[0], share: +pair.split(':')[1] }));
const demandOf = (arrivalRate, orderSizes = '1:1', more = {}) =>
  steadyForecast({ arrivalRate, orderSizes: sizes(orderSizes), arrivalCv: 1, drift: 0, ...more });
const memberOf = (keys, forecast, more = {}) => ({
  item: parseItem('A', null, { shipFromStock: true, waitingCost: 0, holdingCost: 1, ...keys }),
  forecast,
  ...more,
});
const planOf = (member) => BOUGHT.plan([member])[0];
const orderOf = (member, onHand, open = []) =>
  BOUGHT.policy([member], [planOf(member)]).decide({ step: 0, lineFree: 0, items: [{ onHand, open }] }, 0)[0]?.quantity;

/** On the forecast's own sample paths, less the first tenth of each. */
function replayed({ item, forecast }, policy, count, steps) {
  const paths = forecast.paths(count, steps, 7);
  const time = Array.from({ length: steps }, (_, step) => step + 0.5);
  const all = emptyAccounts();
  for (let path = 0; path < count; path++) {
    const demand = [{ time, quantity: paths.subarray(path * steps, (path + 1) * steps) }];
    const course = { items: [item], demand, stepDays: 1, seed: path };
    const { state } = replay(course, policy, fullStore([item], policy.rules), Math.ceil(steps / 10));
    addAccounts(all, replay(course, policy, state, steps).accounts[0]);
  }
  return { cost: costOf(item, all) / all.days, fillRate: 1 - all.short / all.demand, meanStock: all.held / all.days };
}

/** Steady demand meets the same states again and again. */
function remembering(policy) {
  const known = new Map();
  const decide = (state) => {
    const [{ onHand, open }] = state.items;
    const key = `${onHand} ${open.map(({ quantity, due }) => `${quantity}@${due - state.step}`)}`;
    if (!known.has(key)) known.set(key, policy.decide(state, 0));
    return known.get(key);
  };
  return { ...policy, decide };
}

describe('the known least costs', () => {
  test.each(REFERENCE.filter((row) => row.backorders))('are met with back orders: $demand a day', (row) => {
    const { demand, cost, ...keys } = row;
    const member = memberOf(keys, demandOf(demand));
    const rule = planOf(member);
    expect(rule.cost).toBeCloseTo(cost, 4);
    expect([orderOf(member, rule.min), orderOf(member, rule.min + 1)]).toEqual([rule.max - rule.min, undefined]);
  });

  test.each(REFERENCE.filter((row) => !row.backorders))(
    'are within 1% with lost sales: $leadTime days, $lostSaleCost for a lost sale',
    ({ demand, cost, ...keys }) => {
      const member = memberOf(keys, demandOf(demand));
      const policy = remembering(BOUGHT.policy([member], [planOf(member)]));
      // Each day is charged what its opening stock costs on average, which takes out most of the noise.
      const chances = [Math.exp(-demand)];
      for (let sold = 1; sold < 40; sold++) chances.push((chances[sold - 1] * demand) / sold);
      const costAt = (stock) =>
        chances.reduce(
          (sum, chance, sold) => sum + chance * Math.max(stock - sold, keys.lostSaleCost * (sold - stock)),
          0,
        );
      let paid = 0;
      const decide = (state) => {
        paid += costAt(state.items[0].onHand);
        return policy.decide(state);
      };
      replayed(member, { ...policy, decide }, 1, 60_000);
      expect(Math.abs(paid / 60_000 / cost - 1)).toBeLessThan(0.01);
    },
  );
});

const LUMPY = '1:50 6:30 24:15 120:5';
const CASES = {
  'a long lead time': [
    { leadTime: 30, minOrder: 500, setupCost: 20, holdingCost: 0.01, minFillRate: 0.95 },
    demandOf(10),
  ],
  'clockwork demand': [
    { leadTime: 30, minOrder: 500, holdingCost: 0.01, minFillRate: 0.95 },
    demandOf(1, '10:1', { arrivalCv: 0.01 }),
  ],
  'orders that overlap': [{ leadTime: 12, lostSaleCost: 9 }, demandOf(5)],
  'a weekly review': [{ leadTime: 3, reviewEvery: 5, minFillRate: 0.9 }, demandOf(2, '1:3 4:1')],
  'cases of 24': [{ leadTime: 4, multiple: 24, setupCost: 30, holdingCost: 0.02, lostSaleCost: 2 }, demandOf(6)],
  'a lead time with a spread': [
    { leadTime: 10, leadTimeSd: 4, setupCost: 40, holdingCost: 0.05, minFillRate: 0.95 },
    demandOf(20),
  ],
  'rare large orders': [{ leadTime: 15, setupCost: 5, holdingCost: 0.01, minFillRate: 0.9 }, demandOf(0.2, LUMPY)],
  'an uncertain level': [{ leadTime: 5, minFillRate: 0.95 }, demandOf(30, '1:1', { drift: 0.3 })],
  'a slow seller': [{ leadTime: 20, holdingCost: 0.01, lostSaleCost: 10 }, demandOf(0.03)],
  thousands: [{ leadTime: 8, setupCost: 200, holdingCost: 0.001, lostSaleCost: 0.1 }, demandOf(20, '100:1 250:1')],
  'back orders': [
    { leadTime: 6, reviewEvery: 3, backorders: true, waitingCost: 4, setupCost: 50, multiple: 5 },
    demandOf(4),
  ],
  'few back orders': [{ leadTime: 6, backorders: true, maxCustomers: 3, waitingCost: 1, lostSaleCost: 8 }, demandOf(4)],
};

describe.each(Object.entries(CASES))('with %s', (_, [keys, forecast]) => {
  const member = memberOf(keys, forecast);
  const [count, steps] = forecast.orders().drift > 0 ? [1500, 150] : [2, 50_000];
  const under = ({ min, max }) => replayed(member, minMaxPolicy([member.item], [{ min, max }], [1]), count, steps);

  test('the rule keeps its promise, and no rule nearby is clearly cheaper', () => {
    const rule = planOf(member);
    const real = under(rule);
    expect(rule.fillRate).toBeGreaterThanOrEqual(keys.minFillRate ?? 0);
    expect(Math.abs(real.fillRate - rule.fillRate)).toBeLessThan(0.012);
    expect(Math.abs(real.cost / rule.cost - 1)).toBeLessThan(0.05);
    expect(rule).toMatchObject(BOUGHT.price([member], [rule], [rule])[0]);
    const [shift, wider] = [Math.ceil(0.1 * rule.min), Math.ceil(0.3 * (rule.max - rule.min))];
    for (const [low, high] of [
      [-shift, -shift],
      [shift, shift],
      [0, wider],
      [0, -wider],
    ]) {
      const other = under({ min: rule.min + low, max: rule.max + high });
      if (other.fillRate >= (keys.minFillRate ?? 0)) expect(other.cost).toBeGreaterThan(0.96 * real.cost);
    }
  });

  test("today's policy meets the target, or costs no more than the rule", () => {
    const rule = planOf(member);
    const policy = remembering(BOUGHT.policy([member], [rule]));
    const few =
      forecast.orders().orderSizes.length > 2 ? 2 : keys.leadTime > 10 && !keys.minOrder && forecast.rate > 1 ? 10 : 1;
    const real = count > 4 ? replayed(member, policy, 400, 30) : replayed(member, policy, count, steps / few);
    if (keys.minFillRate) expect(Math.abs(real.fillRate - keys.minFillRate - 0.005)).toBeLessThan(0.016);
    else expect(real.cost).toBeLessThan(1.025 * under(rule).cost);
  });
});

describe('an order', () => {
  const steady = demandOf(1, '10:1', { arrivalCv: 0.01 });

  test('for an empty shelf is not for the sales that will be lost before it comes', () => {
    expect(orderOf(memberOf({ leadTime: 30, lostSaleCost: 5 }, steady), 0)).toBe(10);
    expect(orderOf(memberOf({ leadTime: 30, backorders: true, waitingCost: 5 }, steady), 0)).toBe(310);
  });

  test('does not wait for an open order that is due much later', () => {
    const member = memberOf({ leadTime: 2, lostSaleCost: 5 }, steady);
    expect(orderOf(member, 20, [{ quantity: 500, due: 2 }])).toBeUndefined();
    expect(orderOf(member, 20, [{ quantity: 500, due: 40 }])).toBe(10);
  });

  test('can be placed as it is, and fits', () => {
    const keys = { leadTime: 2, lostSaleCost: 50, holdingCost: 0.01, setupCost: 100, minOrder: 30, multiple: 12 };
    expect(orderOf(memberOf(keys, steady), 0) % 12).toBe(0);
    expect(orderOf(memberOf(keys, steady), 0)).toBeGreaterThan(400);
    expect(orderOf(memberOf({ ...keys, maxStock: 100 }, steady), 20)).toBe(72);
  });
});

describe('a rule', () => {
  test('stocks nothing where a sale earns less than it costs', () => {
    const member = memberOf({ leadTime: 2, lostSaleCost: 5, unitCost: 6 }, demandOf(3));
    expect(planOf(member)).toMatchObject({ min: -1, max: 0, cost: 15, fillRate: 0 });
    expect(orderOf(member, 0)).toBeUndefined();
  });

  test('is steered by a price of shortage, which is no part of its cost', () => {
    const steered = planOf(memberOf({ leadTime: 2, lostSaleCost: 1 }, demandOf(5), { shortagePrice: 18 }));
    const real = planOf(memberOf({ leadTime: 2, lostSaleCost: 19 }, demandOf(5)));
    expect(steered.max).toBe(real.max);
    expect(real.cost - steered.cost).toBeCloseTo(18 * 5 * (1 - real.fillRate), 1);
  });

  test('has a min that an ERP can hold, however cheap waiting is', () => {
    const keys = { leadTime: 0, backorders: true, waitingCost: 0.01, holdingCost: 0.01, setupCost: 40 };
    expect(planOf(memberOf(keys, demandOf(10))).min).toBe(-1);
  });

  test('says when maxStock puts the target out of reach', () => {
    const member = memberOf({ leadTime: 10, minFillRate: 0.95, maxStock: 20 }, demandOf(5));
    expect(() => planOf(member)).toThrow(/out of reach.*maxStock \(20\)/);
  });
});

test('a rule covers the busiest day of the week, however quiet the first is', () => {
  const own = { sizes: [[5000, 10]], days: 10, arrivalCv: 1, pace: 40, scale: 1, drift: 0, isSmooth: true as const };
  const forecast = openForecast(
    { ...own, dispersion: 7, weekdays: [1, 50, 100, 100, 249] },
    { drift: 0, sizeSpread: 0, stepDays: 1 },
  );
  // The newsvendor's level: 498,000 and 1.28 standard deviations of 1,867, for a ratio of 9 to 1 over the five days.
  expect(Math.abs(planOf(memberOf({ leadTime: 0, lostSaleCost: 49 }, forecast)).max - 500_400)).toBeLessThan(2500);
});

test("an order for a season's last week weighs the months for which what is left will stay", () => {
  const own = { sizes: [[1, 400]], days: 5, arrivalCv: 1, pace: 1, scale: 1, drift: 0 };
  const orderFor = (season) => {
    const forecast = openForecast({ ...own, season }, { drift: 0, sizeSpread: 0, stepDays: 5 });
    return orderOf(memberOf({ leadTime: 0, reviewEvery: 5, holdingCost: 0.01, lostSaleCost: 2 }, forecast), 0);
  };
  // The newsvendor's levels for a mean of 400: 2 against a week's 0.05, and against 40 weeks of that.
  expect(Math.abs(orderFor(new Array(52).fill(100)) - 440)).toBeLessThan(5);
  expect(Math.abs(orderFor([100, ...new Array(39).fill(0.001), ...new Array(12).fill(100)]) - 400)).toBeLessThan(8);
});
