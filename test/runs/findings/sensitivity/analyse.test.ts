import { describe, expect, test } from 'vitest';
import { describeSensitivity } from '../../../../cli/commands/sensitivity/action.js';
import { analyse } from '../../../../lib/runs/findings/sensitivity/analyse.js';
import { observedColumns } from '../../../../lib/runs/findings/sensitivity/observations.js';
import { studyOf, tableOf } from '../../../support/inputs/study.js';

const KEYS = ['holdingCost', 'waitingCost', 'unitCost', 'lostSaleCost', 'overstockCost', 'stockoutWaitCost'];
const over = (count, range) => Object.fromEntries(KEYS.slice(0, count).map((key) => [key, range]));
const UNIT = { from: 0, to: 1 };

/** Analyses a design on a known function, which gives the cost, a row's columns, or null for a failed row. */
async function analysed(spec, model, arrange = (blocks) => blocks) {
  const { study, cases } = await studyOf(spec);
  const rows = (await cases()).map(({ inputs }, index) => {
    const result = model(Object.values(inputs), index);
    const outputs = typeof result === 'number' ? { cost: result } : result;
    return { ...inputs, ...(outputs && { fillRate: 0.5, meanStock: 1 - outputs.cost, baseStock: 1, ...outputs }) };
  });
  const blocks = [];
  for (let start = 0; start < rows.length; start += 37) {
    const some = rows.slice(start, start + 37);
    const columns = Object.fromEntries(
      observedColumns(study).map((name) => [name, some.map((row) => row[name] ?? null)]),
    );
    blocks.push({ start, length: some.length, columns });
  }
  return analyse({ id: 'test', solverVersion: '1' }, study, arrange(blocks));
}

function expectIndices({ firstOrder, total }, expected, within) {
  for (const [axis, [first, all]] of expected.entries()) {
    expect(Math.abs(firstOrder[KEYS[axis]].value - first)).toBeLessThan(within);
    expect(Math.abs(total[KEYS[axis]].value - all)).toBeLessThan(within);
  }
}

const ishigami = ([x, y, z]) => Math.sin(x) + 7 * Math.sin(y) ** 2 + 0.1 * z ** 4 * Math.sin(x);
const ISHIGAMI = { design: 'sobol', vary: over(3, { from: -Math.PI, to: Math.PI }) };
const [V1, V2, V13] = [(1 + (0.1 * Math.PI ** 4) / 5) ** 2 / 2, 49 / 8, (0.08 * Math.PI ** 8) / 225];
const ISHIGAMI_INDICES = [
  [V1, V1 + V13],
  [V2, V2],
  [0, V13],
].map((parts) => parts.map((part) => part / (V1 + V2 + V13)));

describe('Sobol indices', () => {
  test("of Ishigami's function are the known ones", async () => {
    const { method, outputs } = await analysed({ ...ISHIGAMI, samples: 8192 }, ishigami);
    expect(method).toBe('sobol');
    expectIndices(outputs.cost, ISHIGAMI_INDICES, 0.01);
    expect(outputs.cost.finding).toMatch(/^holdingCost matters most for cost: it accounts for 5[56]%/);
    expect(outputs.cost.notes.join()).toMatch(/About 2[45]% of the variance comes from inputs acting together/);
  });

  test("of Sobol's G function are the known ones", async () => {
    const weights = [0, 1, 4.5, 9, 99, 99];
    const g = (point) =>
      point.reduce((product, x, at) => (product * (Math.abs(4 * x - 2) + weights[at])) / (1 + weights[at]), 1);
    const parts = weights.map((weight) => 1 / 3 / (1 + weight) ** 2);
    const product = parts.reduce((all, part) => all * (1 + part), 1);
    const expected = parts.map((part) => [part / (product - 1), (part * product) / (1 + part) / (product - 1)]);
    expectIndices(
      (await analysed({ design: 'sobol', samples: 4096, vary: over(6, UNIT) }, g)).outputs.cost,
      expected,
      0.01,
    );
  });

  test('have intervals that cover the truth at least 95% of the time', async () => {
    let covered = 0;
    for (let seed = 0; seed < 30; seed++) {
      const { total } = (await analysed({ ...ISHIGAMI, samples: 128, seed }, ishigami)).outputs.cost;
      covered += ISHIGAMI_INDICES.filter(
        ([, truth], axis) => total[KEYS[axis]].lower < truth && truth < total[KEYS[axis]].upper,
      ).length;
    }
    expect(covered / 90).toBeGreaterThanOrEqual(0.95);
  });

  test('do not depend on the order in which batches arrive', async () => {
    const spec = { ...ISHIGAMI, samples: 128 };
    expect(await analysed(spec, ishigami, (blocks) => blocks.reverse())).toEqual(await analysed(spec, ishigami));
  });

  test('drop the whole block of a failed scenario, and say so', async () => {
    const spec = { ...ISHIGAMI, samples: 256 };
    const failing = (wild) => (point, index) =>
      [7, 8, 21].includes(index) ? null : index === 6 ? wild : ishigami(point);
    const { outputs, counts, warnings } = await analysed(spec, failing(0));
    expect(counts).toEqual({ total: 1280, solved: 1277, failed: 3, missing: 0, dropped: 10 });
    expect(warnings[0].message).toMatch(/^3 of 1,280 scenarios failed.* 2 of 256 blocks are dropped.*may be biased/);
    expect((await analysed(spec, failing(1e9))).outputs).toEqual(outputs);
  });

  test('explain a negative index and too few samples', async () => {
    const results = await Promise.all(
      [1, 2, 3, 4].map((seed) => analysed({ ...ISHIGAMI, samples: 16, seed }, ishigami)),
    );
    const { outputs, warnings } = results.find((result) => result.outputs.cost.firstOrder.unitCost.value < 0);
    expect(outputs.cost.notes.join()).toMatch(/rough.*negative for .*unitCost.*read it as 0/);
    expect(warnings).toMatchObject([{ code: 'few-samples' }]);
  });

  test('say once how many samples are needed, and that many are enough', async () => {
    const few = await analysed({ ...ISHIGAMI, samples: 32 }, ishigami);
    const advice = JSON.stringify(few).match(/samples to \d+|times as many/g);
    expect(advice).toHaveLength(1);
    const samples = Number(advice[0].match(/\d+/)[0]);
    expect((await analysed({ ...ISHIGAMI, samples }, ishigami)).warnings).toEqual([]);
  });

  test('rest on the whole blocks where batches are missing', async () => {
    const spec = { ...ISHIGAMI, samples: 128 };
    const gapped = await analysed(spec, ishigami, (blocks) => blocks.filter((_, at) => at !== 3));
    const failed = await analysed(spec, (point, index) => (index >= 111 && index < 148 ? null : ishigami(point)));
    expect(gapped.outputs).toEqual(failed.outputs);
  });
});

test("Morris's effects are a linear function's slopes per range, and σ shows an interaction", async () => {
  const spec = { design: 'morris', samples: 400, vary: over(4, { from: 0, to: 2 }) };
  const { muStar, mu, sigma } = (await analysed(spec, ([a, b, c, d]) => 3 * a - 5 * b + (c - 1) * (d - 1))).outputs
    .cost;
  const close = (value, digits = 10) => expect.closeTo(value, digits);
  // With d − 1 equally likely to be ±1 or ±1/3, c's effect 2(d − 1) has mean size 4/3 and variance 20/9.
  expect(muStar).toMatchObject({ holdingCost: close(6), waitingCost: close(10), unitCost: close(4 / 3, 0.7) });
  expect(mu).toMatchObject({ holdingCost: close(6), waitingCost: close(-10), unitCost: close(0, 0.3) });
  expect(sigma).toMatchObject({ holdingCost: close(0), unitCost: close(Math.sqrt(20 / 9), 0.7) });
});

test('a tornado gives the swing of each key, with any peak between its ends', async () => {
  const spec = { design: 'one-at-a-time', vary: { holdingCost: [3, 1], waitingCost: [3, 4, 7] } };
  const { base, swings, ranking } = (await analysed(spec, ([h, c]) => 10 - h - (c - 4) ** 2)).outputs.cost;
  expect(base).toBe(7);
  expect(swings).toEqual({
    holdingCost: { low: { input: 1, output: 8 }, high: { input: 3, output: 6 }, least: 6, greatest: 8, swing: 2 },
    waitingCost: { low: { input: 3, output: 7 }, high: { input: 7, output: -1 }, least: -1, greatest: 8, swing: 9 },
  });
  expect(ranking.map(({ key }) => key)).toEqual(['waitingCost', 'holdingCost']);
});

test("a grid's main effects are its analysis of variance", async () => {
  // Var(3a) = 9, Var(b) = 2/3 and Var(ab) = 2/3.
  const spec = { vary: { holdingCost: [-1, 1], waitingCost: [-1, 0, 1] } };
  const { mainEffects } = (await analysed(spec, ([a, b]) => 20 + 3 * a + b + a * b)).outputs.cost;
  expect(mainEffects.waitingCost.share).toBeCloseTo(2 / 31, 14);
  expect(mainEffects.holdingCost).toEqual({
    share: expect.closeTo(27 / 31, 14),
    range: 6,
    levels: [
      { input: -1, mean: 17 },
      { input: 1, mean: 23 },
    ],
  });
  const long = await analysed({ vary: over(1, { ...UNIT, steps: 999 }) }, ([a]) => a);
  const { levels } = long.outputs.cost.mainEffects.holdingCost;
  expect([levels.length, levels[0].input, levels.at(-1).input]).toEqual([200, 0, 1]);
});

test('rank correlations see any monotone effect, among the rows that have the output', async () => {
  const spec = { design: 'latin-hypercube', samples: 500, vary: over(2, UNIT) };
  const model = ([a], index) =>
    index % 7 ? { cost: Math.exp(9 * a), ...(index % 5 ? {} : { meanStock: null }) } : null;
  const { outputs, warnings } = await analysed(spec, model);
  expect([outputs.cost, outputs.meanStock].map(({ rankCorrelation }) => rankCorrelation.holdingCost)).toEqual([1, -1]);
  expect(Math.abs(outputs.cost.rankCorrelation.waitingCost)).toBeLessThan(0.15);
  expect(warnings[0].code).toBe('failed-scenarios');
});

test("a table's rank correlations count a cap that is left out as the largest", async () => {
  const { outputs } = await analysed({ table: tableOf('I,h,note\n2,1,x\n,1,y\n5,1,z\n') }, ([cap]) => cap ?? 9);
  expect(outputs.cost.rankCorrelation).toEqual({ maxStock: 1, holdingCost: 0 });
});

test('the elasticities of a power law are its exponents', async () => {
  const model = ([a, b]) => ({
    cost: a ** 2 / b,
    gradient_holdingCost: (2 * a) / b,
    gradient_waitingCost: -((a / b) ** 2),
  });
  const { elasticities } = await analysed({ design: 'one-at-a-time', vary: over(2, [1, 4]) }, model);
  const all = (value) =>
    Object.fromEntries(['base', 'mean', 'least', 'greatest'].map((name) => [name, expect.closeTo(value, 12)]));
  expect(elasticities).toEqual({ holdingCost: all(2), waitingCost: all(-1) });
});

describe.each(['grid', 'latin-hypercube', 'sobol', 'morris', 'one-at-a-time'])('%s never gives NaN', (design) => {
  const spec = { design, samples: 8, regret: true, vary: over(2, { from: 1, to: 3, steps: 4 }) };
  test.each([
    ['a constant output', () => 0, /cost is constant/],
    ["an output that moves only by the solver's error", ([a]) => 5 + 1e-9 * a, /cost is constant: it is 5/],
    ['every scenario failed', () => null, /too few samples/],
    ['one scenario solved', (_, index) => (index === 1 ? 4 : null), /too few samples/],
    ['one scenario that differs', (_, index) => (index === 1 ? 4 : 3), /cost/],
  ])('with %s', async (_, model, finding) => {
    const result = await analysed(spec, model);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(result.outputs.cost.finding).toMatch(finding);
    expect(describeSensitivity(result, { store: '.stockrate' }).join('\n')).not.toMatch(/NaN|undefined|Infinity|null/);
  });

  test('with batches still to come', async () => {
    const { counts, warnings } = await analysed(
      spec,
      ([a]) => a,
      () => [],
    );
    expect(counts.missing).toBe(counts.total);
    expect(warnings[0].message).toMatch(/no result yet/);
  });
});
