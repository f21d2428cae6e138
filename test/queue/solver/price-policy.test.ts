import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseScenario, UnstableError } from '../../../lib/index.js';
import { tabulatePolicy } from '../../../lib/queue/model/policy.js';
import { modesOf } from '../../../lib/queue/model/scenario.js';
import { pricePolicy } from '../../../lib/queue/solver/price-policy.js';
import { allowedActions, denseEvaluate } from '../../support/oracles/dense-solver.js';
import { plant } from '../../support/plants/plant.js';
import { between, cappedScenarios, expectClose } from '../../support/plants/scenarios.js';

const scenario = parseScenario(plant);
const withRates = (...rates) => [0.5, ...rates].map((rate) => ({ rate, runningCost: 0 }));
const constant = (rate) => tabulatePolicy(withRates(rate), { rows: 1, columns: 1 }, () => 1);

test('a constant rate costs what Theorem 3.1 gives', () => {
  expectClose(pricePolicy(scenario, constant(2.5)).cost, 71.00940989306, 1e-6);
  const matches = (rate) => {
    const q = rate / 3;
    const cost = (2 * q) / (1 - q) + (5 + 10 * (1 - q)) * 1.5 + rate * 3 * q ** 11 + 3 * (1 - q) * 60 + rate * 8;
    expectClose(pricePolicy(scenario, constant(rate)).cost, cost, 1e-6);
  };
  fc.assert(fc.property(between(0.5, 2.8), matches), { seed: 7, numRuns: 15 });
});

test('a policy that ignores the queue has the product form', () => {
  const policy = tabulatePolicy(modesOf(scenario), { rows: 1, columns: 8 }, (_, stock) => (stock < 7 ? 1 : 0));
  const { cost, distribution, grid } = pricePolicy(scenario, policy);
  expectClose(cost, 47.636324983, 1e-6);
  for (let n = 0; n < 10; n++) {
    for (let i = 0; i < 12; i++) {
      const ratio = 0.6 ** n * (4 / 3) ** Math.min(i, 7) * (0.5 / 3) ** Math.max(0, i - 7);
      expectClose(distribution[n * (grid.maxStock + 1) + i] / distribution[0], ratio, 1e-6);
    }
  }
});

const picks = fc.array(fc.nat(11), { minLength: 100, maxLength: 100 });

test('under any policy, the queue is geometric while there is stock', () => {
  const isGeometric = (pick) => {
    const policy = tabulatePolicy(withRates(2, 6), { rows: 9, columns: 9 }, (n, i) =>
      i === 8 ? 0 : pick[10 * n + i] % 3,
    );
    const { distribution, grid, metrics } = pricePolicy(scenario, policy);
    const columns = grid.maxStock + 1;
    for (let n = 0; n < 12; n++) {
      const stocked = distribution.subarray(n * columns + 1, (n + 1) * columns).reduce((sum, share) => sum + share);
      expectClose(stocked / (1 - metrics.stockoutProbability), 0.4 * 0.6 ** n, 1e-6);
    }
  };
  fc.assert(fc.property(picks, isGeometric), { seed: 8, numRuns: 20 });
});

test('any policy on a capped grid costs what the dense solver finds', () => {
  const agrees = (input, pick) => {
    const checked = parseScenario(input);
    const modes = modesOf(checked);
    const actions = Array.from({ length: input.maxCustomers + 1 }, (_, n) =>
      Array.from({ length: input.maxStock + 1 }, (_, i) => {
        const allowed = allowedActions({ ...input, modes }, n, i);
        return allowed[pick[10 * n + i] % allowed.length];
      }),
    );
    const indexOf = ({ rate, runningCost }) =>
      modes.findIndex((mode) => mode.rate === rate && mode.runningCost === runningCost);
    const policy = tabulatePolicy(modes, { rows: actions.length, columns: actions[0].length }, (n, i) =>
      indexOf(actions[n][i]),
    );
    expectClose(pricePolicy(checked, policy).cost, denseEvaluate(input, actions).cost, 1e-8, 1);
  };
  fc.assert(fc.property(cappedScenarios, picks, agrees), { seed: 9, numRuns: 100 });
});

test('a policy is unstable when its mean rate at high stock reaches demand', () => {
  // Full rate whenever k or more orders wait, which is a share 0.6^k of the time.
  const from = (k) => tabulatePolicy(withRates(5), { rows: k + 1, columns: 1 }, (n) => (n < k ? 0 : 1));
  expect(() => pricePolicy(scenario, from(1))).toThrow(UnstableError);
  expect(() => pricePolicy(scenario, from(1))).toThrow('(3.2)');
  expect(pricePolicy(scenario, from(2)).metrics.fillRate).toBeLessThan(1);
});
