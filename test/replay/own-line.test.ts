import fc from 'fast-check';
import { expect, test } from 'vitest';
import { minMaxPolicy } from '../../lib/policy/min-max.js';
import { textbookRules } from '../../lib/policy/textbook.js';
import { costOf } from '../../lib/replay/accounts.js';
import { fullStore, replay as replaySteps } from '../../lib/replay/replay.js';
import { parseItem } from '../../lib/supply/item.js';

const line = {
  shipFromStock: true,
  maxRate: 2,
  holdingCost: 1,
  lostSaleCost: 10,
  setupCost: 7,
  setupTime: 1,
};

const itemOf = (keys) => parseItem('A', null, keys);

function replay(item, rule, { days, ...orders }, trace) {
  const course = { items: [item], demand: [orders], stepDays: 1, traces: [trace] };
  const [accounts] = replaySteps(course, minMaxPolicy([item], [rule], [1]), fullStore([item], [rule]), days).accounts;
  const { demand, short, held, stockouts } = accounts;
  return {
    demand,
    fillRate: 1 - short / demand,
    meanStock: held / days,
    cost: costOf(item, accounts) / days,
    stockouts,
  };
}

test('a replay that is worked by hand', () => {
  // 5 until day 1, when 4 are taken and the set-up starts. 1 is left for the order of 3 on day 1.5. Items are finished
  // on days 2.5, 3, 3.5, 4 and 4.5. The area is 5 + 0.5 + (1 + 2 + 3 + 4) / 2 + 5 × 1.5 = 18.
  const trace = { time: [], stock: [], stockouts: [] };
  const result = replay(itemOf(line), { min: 1, max: 5 }, { days: 6, time: [1, 1.5], quantity: [4, 3] }, trace);
  expect(result).toEqual({
    demand: 7,
    fillRate: expect.closeTo(5 / 7),
    meanStock: 3,
    cost: expect.closeTo((18 + 7 + 20) / 6),
    stockouts: 1,
  });
  expect(trace.stockouts).toEqual([{ time: 1.5, ordered: 3, short: 2 }]);
  expect(trace.time[trace.stock.indexOf(5, trace.stock.lastIndexOf(0))]).toBe(4.5);
});

/** The same in small steps of time, with no closed form. */
function stepped(plant, { min, max }, { days, time, quantity }) {
  const STEP = 1 / 1024;
  const room = plant.backorders ? (plant.maxCustomers ?? Infinity) : 0;
  let [stock, work, cost, held, missed, next, ready] = [max, 0, 0, 0, 0, 0, undefined];
  for (let now = 0; now < days; now += STEP) {
    for (; time[next] <= now; next++) {
      missed += Math.max(0, quantity[next] - Math.max(0, stock));
      cost += plant.lostSaleCost * Math.max(0, quantity[next] - stock - room);
      stock = Math.max(-room, stock - quantity[next]);
      if (ready === undefined && stock <= min) [ready, cost] = [now + plant.setupTime, cost + plant.setupCost];
    }
    if (ready <= now && stock >= max) ready = undefined;
    held += Math.max(0, stock) * STEP;
    cost += (stock > 0 ? plant.holdingCost * stock : -plant.waitingCost * stock) * STEP;
    if (stock < (plant.maxStock ?? Infinity)) work += (ready <= now ? plant.maxRate : plant.minRate) * STEP;
    if (work < 1) continue;
    cost += plant.unitCost + (stock > plant.overstockLevel ? plant.overstockCost : 0);
    [stock, work] = [stock + 1, work - 1];
    if (ready <= now && stock >= max) [ready, work] = [undefined, 0];
  }
  return { cost: (cost + plant.unitCost * (max - stock)) / days, meanStock: held / days, missed };
}

test('a replay agrees with a clock that ticks', () => {
  const plants = fc.record({
    minRate: fc.constantFrom(0, 0, 0.5),
    maxRate: fc.constantFrom(2, 8),
    setupTime: fc.constantFrom(0, 1.5),
    overstockLevel: fc.integer({ min: 0, max: 8 }),
    rest: fc.constantFrom({}, { maxStock: 13 }, { backorders: true }, { backorders: true, maxCustomers: 2 }),
  });
  const orders = fc.array(fc.tuple(fc.integer({ min: 0, max: 39 }), fc.integer({ min: 1, max: 9 })), {
    minLength: 3,
    maxLength: 25,
  });
  fc.assert(
    fc.property(plants, orders, fc.integer({ min: 0, max: 5 }), ({ rest, ...varied }, list, min) => {
      const plant = { ...line, waitingCost: 3, unitCost: 2, overstockCost: 4, ...varied, ...rest };
      list.sort(([a], [b]) => a - b);
      const log = { days: 20, time: list.map(([half]) => half / 2 + 1 / 16), quantity: list.map(([, size]) => size) };
      const [ours, theirs] = [
        replay(itemOf(plant), { min, max: min + 7 }, log),
        stepped(plant, { min, max: min + 7 }, log),
      ];
      expect(ours.demand * (1 - ours.fillRate)).toBeCloseTo(theirs.missed, 9);
      expect(ours.meanStock).toBeCloseTo(theirs.meanStock, 1);
      expect(ours.cost).toBeCloseTo(theirs.cost, 1);
    }),
    { seed: 5, numRuns: 40 },
  );
});

test('the textbook rule is the safety stock and the economic production quantity', () => {
  // 100 a day with a standard deviation of 20, so 400 ± 40 over the set-up. Q = √(2 × 50 × 100 / (0.02 × 0.5)) = 1,000.
  const ruleFor = (keys) => textbookRules([itemOf(keys)], [{ mean: 100, variance: 400 }], 1)[0];
  const plant = { ...line, maxRate: 200, holdingCost: 0.02, setupCost: 50, setupTime: 4 };
  // A lost sale of 7.8 makes the chance of a stock-out in a cycle 2.5%, so z = 1.96.
  expect(ruleFor({ ...plant, lostSaleCost: 7.8 })).toEqual({ min: 478, max: 978 });
  // The tables of the normal loss function have G(1) = 0.0833, so 3.33 of 1,000 are short.
  expect(ruleFor({ ...plant, lostSaleCost: 0, minFillRate: 1 - 0.003333 })).toEqual({
    min: 440,
    max: 940,
  });
});
