import { describe, expect, test } from 'vitest';
import { permutation } from '../../../lib/math/hashing.js';
import { quantileOf } from '../../../lib/study/designs/distributions.js';
import { sobolCoordinate } from '../../../lib/study/designs/sobol-sequence.js';
import scipy from '../../fixtures/studies/scipy-figures.json' with { type: 'json' };
import { studyOf, tableOf } from '../../support/inputs/study.js';
import { plant } from '../../support/plants/plant.js';

const UNIT = { from: 0, to: 1 };
const THREE = { holdingCost: UNIT, waitingCost: UNIT, unitCost: UNIT };
const upTo = (length) => Array.from({ length }, (_, at) => at);
const sorted = (values) => values.toSorted((a, b) => a - b);
const pointsOf = async (spec) => (await (await studyOf(spec)).cases()).map(({ inputs }) => Object.values(inputs));

describe('a grid', () => {
  test('changes its last key fastest, and lays each point over the base', async () => {
    const vary = { criterion: ['average', 'pathwise'], holdingCost: { from: 4, to: 2, steps: 3 } };
    const cases = await (await studyOf({ vary })).cases();
    expect(cases.map(({ inputs }) => `${inputs.criterion} ${inputs.holdingCost}`)).toEqual([
      ...['average 4', 'average 3', 'average 2', 'pathwise 4', 'pathwise 3', 'pathwise 2'],
    ]);
    expect(cases[4].scenario).toEqual({ ...plant, criterion: 'pathwise', holdingCost: 3 });
  });

  test.each([
    [{ from: 0, to: 1, steps: 1001 }, upTo(1001).map((k) => k / 1000)],
    [{ from: 2, to: 4.5, steps: 26 }, upTo(26).map((k) => (20 + k) / 10)],
    [{ from: -0.3, to: 0.6, steps: 10 }, upTo(10).map((k) => (k - 3) / 10)],
    [{ from: 1e-9, to: 1e-5, steps: 5, distribution: 'log-uniform' }, [1e-9, 1e-8, 1e-7, 1e-6, 1e-5]],
    [{ from: 30, to: 120, steps: 3, distribution: 'log-uniform' }, [30, 60, 120]],
  ])('over %j has the decimals that a person would type', async (range, values) => {
    expect(await (await studyOf({ vary: { unitCost: range } })).column('unitCost')).toEqual(values);
  });

  test('keeps a whole-number key whole, without repeats', async () => {
    expect(await pointsOf({ vary: { maxStock: { from: 1, to: 10, steps: 5 } } })).toEqual([[1], [3], [6], [8], [10]]);
    expect(await pointsOf({ vary: { maxStock: { from: 4, to: 6 } } })).toEqual([[4], [5], [6]]);
    const { study } = await studyOf({ vary: { maxStock: { from: 1, to: 3, steps: 9 } } });
    expect(study).toMatchObject({ total: 3, warnings: [{ code: 'fewer-steps' }] });
  });

  test('varies one number of one mode', async () => {
    const base = { ...plant, minRate: undefined, maxRate: undefined, modes: [{ rate: 0 }, { rate: 4 }] };
    const cases = await (await studyOf({ base, vary: { 'modes.1.runningCost': [5, 9] } })).cases();
    expect(cases.map(({ scenario }) => scenario.modes[1])).toEqual(
      [5, 9].map((runningCost) => ({ rate: 4, runningCost })),
    );
  });

  test('over no keys is the base alone', async () => {
    expect(await (await studyOf({ vary: {} })).cases()).toEqual([
      { index: 0, label: null, inputs: {}, scenario: plant },
    ]);
  });
});

test('one-at-a-time starts at the base, and moves each key alone', async () => {
  expect(await pointsOf({ design: 'one-at-a-time', vary: { holdingCost: { from: 1, to: 3 }, maxStock: [5] } })).toEqual(
    [
      [2, null],
      [1, null],
      [3, null],
      [2, 5],
    ],
  );
});

describe.each(['latin-hypercube', 'sobol', 'morris'])('%s', (design) => {
  const spec = {
    design,
    samples: 32,
    vary: { ...THREE, maxStock: { from: 3, to: 6 }, criterion: ['average', 'pathwise'] },
  };

  test('gives a scenario from the seed and its index alone', async () => {
    const { cases } = await studyOf(spec);
    const all = await cases();
    for (const index of [31, 0, 17, 9]) expect(await cases(index, index + 1)).toEqual([all[index]]);
    expect(await (await studyOf({ ...spec, batchSize: 3 })).cases()).toEqual(all);
    for (const seed of [2, 2 ** 32 + 1]) expect(await (await studyOf({ ...spec, seed })).cases()).not.toEqual(all);
  });

  test('draws every whole number and every listed value, and nothing else', async () => {
    const { column } = await studyOf(spec);
    expect(new Set(await column('maxStock'))).toEqual(new Set([3, 4, 5, 6]));
    expect(new Set(await column('criterion'))).toEqual(new Set(['average', 'pathwise']));
  });

  test('reaches the end of a sweep that would not fit in memory', async () => {
    const { study, cases } = await studyOf({ design, samples: 2 ** 28, vary: THREE }, { maxScenarios: 2e9 });
    const [{ inputs }] = await cases(study.total - 1);
    expect(Object.values(inputs).every((value) => value >= 0 && value <= 1)).toBe(true);
  });

  // Stored sweeps rebuild their scenarios, so a change here would pair old results with new inputs.
  test('draws what earlier releases drew', async () => {
    expect(
      await pointsOf({ design, samples: 2, seed: 7, vary: { holdingCost: UNIT, unitCost: UNIT } }),
    ).toMatchSnapshot();
  });
});

describe('a Latin hypercube', () => {
  test.each([1, 2, 7, 64, 1000])('of %i has one point in each stratum of each key', async (samples) => {
    const { column } = await studyOf({ design: 'latin-hypercube', samples, vary: THREE });
    for (const key of Object.keys(THREE)) {
      expect(sorted((await column(key)).map((value) => Math.floor(value * samples)))).toEqual(upTo(samples));
    }
  });

  test('pairs its strata as a true shuffle does: correlations have variance 1/(n − 1)', () => {
    for (const size of [10, 300]) {
      const middle = (size - 1) / 2;
      const squares = upTo(1000).map((key) => {
        const [a, b] = [permutation(size, 2 * key), permutation(size, 2 * key + 1)];
        const sum = upTo(size).reduce((total, at) => total + (a(at) - middle) * (b(at) - middle), 0);
        return (sum / ((size * (size * size - 1)) / 12)) ** 2;
      });
      expect(Math.abs((squares.reduce((a, b) => a + b) / 1000) * (size - 1) - 1)).toBeLessThan(0.15);
    }
  });

  test('gives the ends of a whole-number range their full share', async () => {
    const { column } = await studyOf({ design: 'latin-hypercube', samples: 6, vary: { maxStock: { from: 1, to: 3 } } });
    expect(sorted(await column('maxStock'))).toEqual([1, 1, 2, 2, 3, 3]);
  });
});

describe('a Sobol design', () => {
  test("rests on the same sequence as scipy's, in all 64 dimensions", () => {
    for (const [point, expected] of Object.entries(scipy.sobolPoints)) {
      expect(upTo(64).map((dimension) => sobolCoordinate(dimension)(Number(point)) / 2 ** 16)).toEqual(expected);
    }
  });

  test('is still a net once scrambled: each box of area 1/256 holds one of 256 points', () => {
    const [x, y] = [sobolCoordinate(0, 11), sobolCoordinate(1, 12)];
    for (let bits = 0; bits <= 8; bits++) {
      const boxes = upTo(256).map(
        (point) => `${Math.floor(x(point) / 2 ** (32 - bits))} ${Math.floor(y(point) / 2 ** (24 + bits))}`,
      );
      expect(new Set(boxes).size).toBe(256);
    }
  });

  test('has blocks of A, A with each key from B, and B', async () => {
    const points = await pointsOf({ design: 'sobol', samples: 4, vary: THREE });
    expect(points).toHaveLength(4 * 5);
    const [a, b] = [points[5], points[9]];
    expect(points.slice(6, 9)).toEqual(upTo(3).map((axis) => a.with(axis, b[axis])));
    expect(new Set([...a, ...b]).size).toBe(6);
  });
});

test('a Morris trajectory moves each key once, by half its levels, in any order', async () => {
  const points = await pointsOf({ design: 'morris', samples: 60, levels: 6, vary: THREE });
  const orders = upTo(60).map((trajectory) =>
    upTo(3).flatMap((step) => {
      const [before, after] = points.slice(4 * trajectory + step);
      const moved = upTo(3).filter((axis) => before[axis] !== after[axis]);
      expect(moved).toHaveLength(1);
      expect(Math.abs(after[moved[0]] - before[moved[0]])).toBeCloseTo(0.6, 12);
      return moved;
    }),
  );
  expect([...new Set(orders.map((order) => order.join('')))].sort()).toEqual([
    '012',
    '021',
    '102',
    '120',
    '201',
    '210',
  ]);
});

test.each(scipy.quantiles)("the quantiles of $shape are scipy's", ({ shape, shares, values }) => {
  const quantile = quantileOf({ key: 'unitCost', kind: 'drawn', whole: false, ...shape });
  for (const [at, share] of shares.entries()) expect(quantile(share)).toBeCloseTo(values[at], 7);
  expect([quantile(0), quantile(1)]).toEqual([2, 10]);
});

describe('a table', () => {
  test('fills an empty cell from the base or the default, and leaves a bad one empty', async () => {
    const { cases } = await studyOf({ table: tableOf('sku,h,tolerance,I\na,,,\nb,x,0.01,7\n') });
    const [first, second] = await cases();
    expect(first).toEqual({
      index: 0,
      label: 'a',
      inputs: { holdingCost: 2, tolerance: 1e-6, maxStock: null },
      scenario: plant,
      source: 'items.csv, line 2',
    });
    expect(second).toMatchObject({
      inputs: { holdingCost: null, tolerance: 0.01, maxStock: 7 },
      error: expect.any(String),
    });
  });

  test('loses no column whose name is taken', async () => {
    const table = tableOf('h,Cost,input_cost,status,note,Note,,__proto__,gradient_h\n1,a,b,c,d,e,f,g,i\n');
    const [{ inputs }] = await (await studyOf({ table })).cases();
    expect(inputs).toEqual({
      ...{ holdingCost: 1, input_Cost: 'a', input_cost_2: 'b', input_status: 'c', note: 'd', Note_2: 'e' },
      ...{ column_G: 'f', input___proto__: 'g', input_gradient_h: 'i' },
    });
  });

  test('gives any range of its rows, across its stored chunks', async () => {
    const { cases } = await studyOf({ table: tableOf(`h\n${upTo(1200).join('\n')}`) });
    expect((await cases(498, 1003)).map(({ scenario }) => scenario.holdingCost)).toEqual(upTo(1003).slice(498));
  });
});
