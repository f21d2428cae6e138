import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { minMaxPolicy } from '../../lib/policy/min-max.js';
import { textbookRules } from '../../lib/policy/textbook.js';
import { addAccounts, costOf } from '../../lib/replay/accounts.js';
import { replay } from '../../lib/replay/replay.js';
import { parseItem } from '../../lib/supply/item.js';

/** Made-up demand, with the textbook's rule and its result by an independent replay in NumPy. */
const CASES = JSON.parse(readFileSync(new URL('../fixtures/replay/bought.json', import.meta.url), 'utf8'));

function setUp({ keys, demand, stepDays = 1, stock, min, max }) {
  const items = [parseItem('A', null, { shipFromStock: true, ...keys })];
  return {
    item: items[0],
    course: { items, stepDays, demand: [{ time: demand.map((_, step) => step + 0.5), quantity: demand }] },
    policy: minMaxPolicy(items, [{ min, max }], [1]),
    state: { step: 0, lineFree: 0, items: [{ onHand: stock, open: [] }] },
  };
}

test.each(CASES)('agrees with an independent replay and textbook: $keys', (given) => {
  const { item, course, policy, state } = setUp(given);
  expect(textbookRules([item], [given], given.stepDays)).toEqual([{ min: given.min, max: given.max }]);
  const [accounts] = replay(course, policy, state, given.demand.length).accounts;
  expect(costOf(item, accounts)).toBeCloseTo(given.cost, 7);
  expect(1 - accounts.short / accounts.demand).toBeCloseTo(given.fill, 12);
});

test('a replay in two parts is the replay of the whole, and leaves its state alone', () => {
  const { course, policy, state } = setUp({ ...CASES[0], keys: { ...CASES[0].keys, leadTimeSd: 2, reviewEvery: 3 } });
  const whole = replay(course, policy, state, 40);
  const first = replay(course, policy, state, 17);
  const second = replay(course, policy, first.state, 40);
  addAccounts(second.accounts[0], first.accounts[0]);
  expect(second).toEqual(whole);
  expect(state).toEqual({ step: 0, lineFree: 0, items: [{ onHand: 40, open: [] }] });
});

test('back orders, review days and overlapping orders, worked by hand', () => {
  // Reviews on days 0, 2 and 4 order 6, 8 and 8, which arrive on days 3, 5 and 7. The day ends with 0, -4, -8, -6, -10, -6.
  const keys = { leadTime: 3, reviewEvery: 2, backorders: true, holdingCost: 1, waitingCost: 2, setupCost: 5 };
  const { item, course, policy, state } = setUp({ keys, demand: [4, 4, 4, 4, 4, 4], stock: 4, min: 9, max: 10 });
  const after = replay(course, policy, state, 6);
  expect(after.state.items).toEqual([{ onHand: -6, open: [{ quantity: 8, due: 7 }] }]);
  expect(after.accounts[0]).toMatchObject({ short: 20, lost: 0, owed: 34, setups: 3 });
  expect(costOf(item, after.accounts[0])).toBe(2 * 34 + 15);
});

test('lead times have the mean and the spread that were given', () => {
  const steps = 4000;
  const keys = { leadTime: 20, leadTimeSd: 6, holdingCost: 1, lostSaleCost: 1 };
  const { course, state } = setUp({ keys, demand: [], stock: 0 });
  const waits = [];
  const decide = ({ step, items: [{ open }] }) => {
    if (step > 0) waits.push(open.at(-1).due - (step - 1));
    return [{ item: 0, quantity: 1 }];
  };
  replay(course, { rules: [{ min: 0, max: 1 }], decide }, state, steps);
  const mean = waits.reduce((sum, wait) => sum + wait) / waits.length;
  // An arrival counts from the next day, which adds a half.
  expect(Math.abs(mean - 20.5)).toBeLessThan(0.3);
  expect(Math.abs(Math.sqrt(waits.reduce((sum, wait) => sum + (wait - mean) ** 2, 0) / waits.length) - 6)).toBeLessThan(
    0.3,
  );
});
