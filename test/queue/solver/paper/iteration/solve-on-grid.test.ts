import { expect, test } from 'vitest';
import { parseScenario, SolverError } from '../../../../../lib/index.js';
import { WorkBudget } from '../../../../../lib/queue/solver/grid/work.js';
import { closedBounds } from '../../../../../lib/queue/solver/iteration/certificate.js';
import { Chain } from '../../../../../lib/queue/solver/paper/chain/chain.js';
import { firstGuess } from '../../../../../lib/queue/solver/paper/grid/first-guess.js';
import { iteratePolicy } from '../../../../../lib/queue/solver/paper/iteration/policy-iteration.js';
import { certify } from '../../../../../lib/queue/solver/paper/iteration/solve-on-grid.js';
import { denseSolve } from '../../../../support/oracles/dense-solver.js';
import { plant } from '../../../../support/plants/plant.js';
import { expectClose } from '../../../../support/plants/scenarios.js';

function chainFor(input, anchor = undefined) {
  const scenario = parseScenario(input);
  const guess = firstGuess(scenario);
  return new Chain(scenario, guess.policy, guess.grid, anchor ?? guess.anchor, new WorkBudget(scenario));
}

const small = { ...plant, maxCustomers: 7, maxStock: 11 };

test.each([small, { ...small, criterion: 'discounted', discountRate: 0.1 }])(
  'the values of a policy that is not optimal bound the optimum, but do not close',
  (input) => {
    const chain = chainFor(input);
    chain.evaluate();
    const certificate = certify(chain, chain.values);
    const { cost } = denseSolve(input);
    expect(certificate.lower).toBeLessThan(cost);
    expect(certificate.upper).toBeGreaterThan(cost);
    expect(() => closedBounds(certificate, chain.cost, 1e-6)).toThrow(SolverError);
  },
);

test.each([
  ['a wrong cost', 1.00001, 0],
  ['one wrong value', 1, 1e-3],
  ['a NaN', 1, Number.NaN],
])('%s is an error, never an answer', (_, costFactor, valueError) => {
  const chain = chainFor(small);
  iteratePolicy(chain);
  chain.values[40] += valueError;
  expect(() => closedBounds(certify(chain, chain.values), chain.cost * costFactor, 1e-6)).toThrow(SolverError);
});

test.each([
  { customers: 0, stock: 0 },
  { customers: 30, stock: 3 },
  { customers: 12, stock: 50 },
])('an anchor at %j, which is never visited, moves to where the chain is', (anchor) => {
  const chain = chainFor({ ...plant, minRate: 7, maxRate: 9, maxCustomers: 30, maxStock: 50 }, anchor);
  iteratePolicy(chain);
  const bounds = closedBounds(certify(chain, chain.values), chain.cost, 1e-11);
  expectClose(bounds.lower, 138.9999928923139, 1e-11);
});
