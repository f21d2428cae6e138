import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, evaluate, parseScenario } from '../../../../lib/index.js';
import { baseStockPolicy, constantPolicy, distinctModes } from '../../../../lib/queue/analysis/policy/baselines.js';
import { drawRate } from '../../../../lib/queue/model/stability.js';
import { pricePolicy } from '../../../../lib/queue/solver/price-policy.js';
import { actionsOf } from '../../../support/oracles/dense-solver.js';
import { constantRateCost, denseAtRates, withModes } from '../../../support/oracles/given-policy.js';
import { PLANT_COST, plant } from '../../../support/plants/plant.js';
import { cappedScenarios, expectClose, unboundedScenarios } from '../../../support/plants/scenarios.js';

const upTo = (most) => Array.from({ length: most + 1 }, (_, at) => at);

test('watching the queue saves the plant 2% over base stock 7', () => {
  const { optimal, baseStock } = compare(plant);
  expectClose(optimal.cost, PLANT_COST, 1e-6);
  expect(baseStock).toMatchObject({ level: 7, rate: 4 });
  expectClose(baseStock.cost, 47.636324983, 1e-10);
  expectClose(baseStock.saving, 47.636324983 - PLANT_COST, 1e-4);
  expectClose(baseStock.savingPercent, 100 * (1 - PLANT_COST / 47.636324983), 1e-4);
});

test.each([2, 1e-3, 300])(
  'with no overstock cost and holding cost %d, the best rate is known by calculus',
  (holdingCost) => {
    const scenario = { ...plant, overstockCost: 0, holdingCost };
    const emptyCost = 10 * 1.5 + 3 * (60 - 8);
    const rate = Math.max(0.5, 3 * (1 - Math.sqrt(holdingCost / emptyCost)));
    const { constantRate } = compare(scenario);
    expectClose(constantRate.rate, rate, 1e-4);
    expectClose(constantRate.cost, constantRateCost(scenario, rate), 1e-8);
  },
);

test('with caps, no level and no rate that the dense solver tries is better', () => {
  const isBest = (scenario) => {
    const { baseStock, constantRate } = compare(scenario);
    const cost = (rateAt) => denseAtRates(scenario, rateAt).cost;
    const rates = actionsOf(scenario).map((action) => action.rate);
    const rule = (level, rate) => cost((_, i) => (i < level ? rate : rates[0]));
    const fullRates = scenario.modes ? rates : rates.slice(-1);
    const rules = fullRates.flatMap((rate) => upTo(scenario.maxStock).map((level) => rule(level, rate)));
    expectClose(baseStock.cost, Math.min(...rules), 1e-9, 1e-3);
    expectClose(baseStock.cost, rule(baseStock.level, baseStock.rate), 1e-9, 1e-3);

    const tried = scenario.modes ? rates : upTo(12).map((step) => rates[0] + ((rates.at(-1) - rates[0]) * step) / 12);
    const least = Math.min(...tried.filter((rate) => rate > 0).map((rate) => cost(() => rate)));
    expect(constantRate.cost).toBeLessThanOrEqual(least * (1 + 1e-8));
    expectClose(
      constantRate.cost,
      cost(() => constantRate.rate),
      1e-5,
      1e-3,
    );
  };
  fc.assert(fc.property(cappedScenarios, isBest), { seed: 6, numRuns: 25 });
});

test('without both caps, no level and no rate in a scan by linear solves is better', () => {
  const isBest = (input) => {
    const scenario = parseScenario(input);
    const { baseStock, constantRate } = compare(scenario);
    const least = (policies) =>
      Math.min(...policies.map((policy) => pricePolicy(scenario, policy, { costOnly: true }).cost));
    const modes = distinctModes(scenario);
    const rules = modes.slice(1).flatMap((mode) => upTo(14).map((level) => baseStockPolicy(scenario, level, mode)));
    expect(baseStock.cost).toBeLessThanOrEqual(least(rules) * (1 + 2e-6));

    const [low, high] = [modes[0].rate, modes.at(-1).rate];
    const tried = scenario.modes
      ? modes
      : upTo(10).map((step) => ({ rate: low + ((high - low) * step) / 10, runningCost: 0 }));
    const settles = ({ rate }) => scenario.maxStock || scenario.discountRate > 0.3 || rate < 0.9 * drawRate(scenario);
    const constants = tried
      .filter((mode) => mode.rate > 0 && settles(mode))
      .map((mode) => constantPolicy(scenario, mode));
    expect(constantRate?.cost ?? Number.POSITIVE_INFINITY).toBeLessThanOrEqual(least(constants) * (1 + 2e-6));
  };
  fc.assert(fc.property(unboundedScenarios, isBest), { seed: 7, numRuns: 25 });
});

test('among modes, the best rule need not use the fastest, and evaluate prices it alike', () => {
  const scenario = withModes(plant, [0], [2.5, 4], [4, 12], [9, 200]);
  const { baseStock, constantRate } = compare(scenario);
  expect([baseStock.rate, constantRate.rate]).toEqual([4, 2.5]);
  expectClose(constantRate.cost, constantRateCost(plant, 2.5) + 4, 1e-13);
  expect(evaluate(scenario, { baseStock: baseStock.level, fullRate: 4 }).cost).toBe(baseStock.cost);
});

test('where every mode that produces outruns demand, there is no constant rate, and a warning says why', () => {
  const { constantRate, baseStock, warnings } = compare(withModes(plant, [0], [4]));
  expect([constantRate, baseStock.level]).toEqual([null, 8]);
  expect(warnings).toEqual([{ code: 'no-constant-rate', message: expect.stringContaining('grow without end') }]);
});

test('where making nothing is best, the constant rate is the limit at 0, and a warning says so', () => {
  const scenario = { ...plant, minRate: 0, lostSaleCost: 0 };
  const { optimal, baseStock, constantRate, warnings } = compare(scenario);
  expect([optimal.cost, baseStock.cost, baseStock.savingPercent]).toEqual([0, 0, 0]);
  expectClose(constantRate.cost, constantRateCost(scenario, 0), 1e-8);
  expect(warnings.map(({ code }) => code)).toContain('constant-rate-vanishes');
});

test('a range of one rate leaves nothing to choose', () => {
  const { baseStock, constantRate } = compare({ ...plant, minRate: 2.5, maxRate: 2.5 });
  for (const rule of [baseStock, constantRate]) expectClose(rule.cost, 71.00940989306, 1e-12);
});
