import { expect, test } from 'vitest';
import { regretOf } from '../../../../lib/queue/analysis/policy/regret.js';
import { tabulatePolicy } from '../../../../lib/queue/model/policy.js';
import { modesOf, parseScenario } from '../../../../lib/queue/model/scenario.js';
import { optimise } from '../../../../lib/queue/solver/optimise.js';
import { PLANT_COST, plant } from '../../../support/plants/plant.js';

const solved = (changes = {}, options = {}) => optimise(parseScenario({ ...plant, ...changes }), options);
const base = solved();
const rule = (columns, choose) => tabulatePolicy(modesOf(base.scenario), { rows: 1, columns }, choose);

test('regret is zero at the base, whatever policy the solve started from', () => {
  const start = solved({ arrivalRate: 4.5, holdingCost: 0.5 }).policy;
  expect([regretOf(base.policy, base), regretOf(base.policy, solved({}, { start }))]).toEqual([0, 0]);
});

test('regret is zero where only the unit of money or of time differs', () => {
  const scaled = (keys) => Object.fromEntries(keys.map((key) => [key, 7 * plant[key]]));
  const perTime = ['holdingCost', 'waitingCost', 'stockoutWaitCost'];
  expect(regretOf(base.policy, solved(scaled([...perTime, 'lostSaleCost', 'unitCost', 'overstockCost'])))).toBe(0);
  expect(regretOf(base.policy, solved(scaled([...perTime, 'arrivalRate', 'serviceRate', 'minRate', 'maxRate'])))).toBe(
    0,
  );
});

test("the regret of the plant's best base-stock rule is its known cost less the optimum", () => {
  expect(
    regretOf(
      rule(8, (_, stock) => (stock < 7 ? 1 : 0)),
      base,
    ),
  ).toBeCloseTo(47.636324983 - PLANT_COST, 4);
});

test('cost is linear in holdingCost under the base policy, which gives its regret there', () => {
  const dearer = solved({ holdingCost: 6 });
  expect(regretOf(base.policy, dearer)).toBeCloseTo(PLANT_COST + 4 * base.metrics.meanStock - dearer.cost, 3);
});

test.each([
  { maxStock: 3 },
  { maxCustomers: 2 },
  { arrivalRate: 4.6 },
  { minRate: 0 },
  { criterion: 'discounted', discountRate: 0.5 },
])('the base policy carries over to %j, and is no better than the optimum there', (changes) => {
  expect(regretOf(base.policy, solved(changes))).toBeGreaterThanOrEqual(0);
});

test('a policy under which the stock grows without end has no regret to give', () => {
  expect(
    regretOf(
      rule(1, () => 1),
      base,
    ),
  ).toBeNull();
});
