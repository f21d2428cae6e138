import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseScenario } from '../../../../../lib/index.js';
import { tabulatePolicy } from '../../../../../lib/queue/model/policy.js';
import { modesOf } from '../../../../../lib/queue/model/scenario.js';
import { fits, WorkBudget } from '../../../../../lib/queue/solver/grid/work.js';
import { Chain } from '../../../../../lib/queue/solver/paper/chain/chain.js';
import { loadOf } from '../../../../../lib/queue/solver/paper/chain/load.js';
import { denseEvaluate } from '../../../../support/oracles/dense-solver.js';
import { plant } from '../../../../support/plants/plant.js';
import { cappedScenarios } from '../../../../support/plants/scenarios.js';

const cell = fc.record({ customers: fc.nat(14), stock: fc.nat(14) });

/** A chain whose policy is a jumble of modes, which `seed` decides. */
function jumbled(input, anchor, seed) {
  const scenario = parseScenario(input);
  const { maxCustomers, maxStock } = input;
  const modes = modesOf(scenario);
  const choose = (n, i) => (n + i === 0 ? modes.length - 1 : ((n * 31 + i * 17 + seed) ** 2 % 101) % modes.length);
  const policy = tabulatePolicy(modes, { rows: maxCustomers + 1, columns: maxStock + 1 }, choose);
  return new Chain(scenario, policy, { maxCustomers, maxStock }, anchor, new WorkBudget(scenario));
}

const farthest = (actual, expected) => Math.max(...expected.map((value, at) => Math.abs(actual[at] - value)));

test('any policy, on any shape of grid and from any anchor, has the values and the distribution of a dense solve', () => {
  const agrees = (input, anchor, seed) => {
    const chain = jumbled(input, anchor, seed);
    const table = Array.from({ length: chain.rows }, (_, n) =>
      Array.from({ length: chain.columns }, (_, i) => chain.modes[chain.choice[n * chain.columns + i]]),
    );
    const dense = denseEvaluate(input, table);
    chain.evaluate();
    const origin = chain.discount > 0 ? chain.cost : 0;
    const values = chain.values.map((value) => value - chain.values[0] + origin);
    expect(Math.abs(chain.cost / dense.cost - 1)).toBeLessThan(1e-9);
    expect(farthest(values, dense.values.flat())).toBeLessThan(1e-7 * Math.max(...values.map(Math.abs)));
    chain.distribute();
    expect(farthest(chain.stationary(), dense.distribution.flat())).toBeLessThan(1e-9);
  };
  fc.assert(fc.property(cappedScenarios, cell, fc.nat(100), agrees), { seed: 16, numRuns: 150 });
});

test('factoring again only what a change reaches gives the very same numbers as starting afresh', () => {
  const side = fc.integer({ min: 1, max: 30 });
  const isSame = (maxCustomers, maxStock, changed, seed) => {
    const input = { ...plant, maxCustomers, maxStock };
    const state = Math.min(changed.customers, maxCustomers) * (maxStock + 1) + Math.min(changed.stock, maxStock - 1);
    const chain = jumbled(input, { customers: 0, stock: 1 }, seed);
    chain.evaluate();
    chain.choice[state] = 1 - chain.choice[state];
    chain.evaluate();
    const continued = chain.values.slice();
    const afresh = new Chain(chain.scenario, chain.policy(), chain.grid, chain.anchor, new WorkBudget(chain.scenario));
    afresh.evaluate();
    expect(farthest(afresh.values, [...continued])).toBe(0);
  };
  fc.assert(fc.property(side, side, cell, fc.nat(100), isSame), { seed: 16, numRuns: 150 });
});

test('the memory that is asked for holds all the tables, and leaves the sweeps and the guess their room', () => {
  const sides = [1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 40, 41, 42, 43];
  for (const short of sides) {
    for (const long of [short, short + 1, 44, 1000]) {
      for (const [maxCustomers, maxStock] of [
        [short, long],
        [long, short],
      ]) {
        const { free, grid, rows, columns } = jumbled(
          { ...plant, maxCustomers, maxStock },
          { customers: 0, stock: 0 },
          0,
        );
        const room = 32 * (rows + columns) + 28 * (rows + 2) * (columns + 3);
        expect(free + room, JSON.stringify(grid)).toBeLessThanOrEqual(loadOf(grid).bytes);
      }
    }
  }
});

test('every grid that the first release had the memory for still fits', () => {
  const fitted = (short, long) => {
    const width = Math.ceil(short / 4) * 4;
    const factors = (long / 2 + 2) * (width * width + 4) + (5 * long + 6) * width;
    return short * long <= 4e6 && 8 * (factors + 8 * short * long) <= 2 ** 30;
  };
  for (let short = 2; fitted(short, short); short++) {
    let long = short;
    for (let step = 2 ** 21; step >= 1; step /= 2) if (fitted(short, long + step)) long += step;
    const [tall, wide] = [
      { maxCustomers: long - 1, maxStock: short - 1 },
      { maxCustomers: short - 1, maxStock: long - 1 },
    ];
    expect(fits(loadOf(tall)) && fits(loadOf(wide)), `${short} × ${long}`).toBe(true);
  }
  expect(fits(loadOf({ maxCustomers: 700, maxStock: 700 }))).toBe(false);
});
