import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeSensitivity } from '../../../../cli/commands/sensitivity/action.js';
import { solve } from '../../../../lib/queue/solve.js';
import { wholeGrid } from '../../../../lib/study/sensitivity/whole-grid.js';
import { studyOf } from '../../../support/inputs/study.js';
import { plant } from '../../../support/plants/plant.js';
import { overviewOf, sensitivityOf } from '../../../support/sweeps/findings.js';
import { steppedSweeps, tableSweep } from '../../../support/sweeps/stepped-sweeps.js';

async function swept(spec) {
  const { store, sweep } = steppedSweeps();
  const record = await sweep({ base: plant, ...spec });
  const analysis = await sensitivityOf(store, record.id);
  const text = describeSensitivity(analysis, { store: '.stockrate' }).join('\n');
  return { record, ...analysis, text, overview: () => overviewOf(store, record.id) };
}

const costAt = (changes) => solve({ ...plant, ...changes }).cost;

describe('a grid with unstable scenarios', () => {
  const vary = { arrivalRate: [1, 2, 2.8, 3.6], serviceRate: [1.8, 2.7, 3.5, 9] };

  test('has the main effects of a part in which every combination is solved', async () => {
    const { outputs, counts } = await swept({ vary });
    const { mainEffects, compared, notes } = outputs.cost;
    expect([counts.failed, compared.scenarios]).toEqual([6, 6]);
    const demands = compared.values.arrivalRate.listed;
    for (const { input, mean } of mainEffects.serviceRate.levels) {
      const costs = demands.map((arrivalRate) => costAt({ arrivalRate, serviceRate: input }));
      expect(mean).toBeCloseTo(costs.reduce((sum, cost) => sum + cost) / costs.length, 3);
    }
    const means = mainEffects.serviceRate.levels.map(({ mean }) => mean);
    expect(means).toEqual(means.toSorted((a, b) => b - a));
    expect(mainEffects.arrivalRate.share + mainEffects.serviceRate.share).toBeLessThanOrEqual(1);
    expect(notes[0]).toMatch(/like with like.* 6 scenarios/);
  });

  test('marks as refused only the cells with nothing solved, and names the means that do not compare', async () => {
    const { maps, curves } = (await (await swept({ vary })).overview()).grid;
    const unstable = vary.arrivalRate.flatMap((demand) => vary.serviceRate.map((service) => demand >= service));
    expect(maps[0].refused).toEqual(unstable);
    expect(curves[1]).toMatchObject({ refused: [false, false, false, false], unlike: [true, true, true, false] });
  });

  test('gives no figure for a key that has one value left', async () => {
    const { outputs } = await swept({ vary: { arrivalRate: [3, 6], holdingCost: [1, 2] } });
    expect(Object.keys(outputs.cost.mainEffects)).toEqual(['holdingCost']);
    expect(outputs.cost.notes.join()).toMatch(/no figure for arrivalRate/);
  });

  test('shows the refusals where the policy changes', async () => {
    const { record } = await swept({ vary: { arrivalRate: [0.2, 0.4, 3, 3.001, 5.5, 6] } });
    expect(record.findings.policyChanges[0]).toMatchObject({
      steps: [{ value: 3, baseStock: solve(plant).policy.thresholds[0] }],
      refused: [
        { from: 0.2, to: 0.4 },
        { from: 5.5, to: 6 },
      ],
    });
  });
});

test('the part of a grid that is compared has no hole, and no value could be added to it', () => {
  const lengths = [4, 3, 5];
  const indices = Uint32Array.from({ length: 60 }, (_, index) => index);
  const cells = fc.array(fc.nat(4), { minLength: 60, maxLength: 60 }).filter((draws) => draws.some(Boolean));
  fc.assert(
    fc.property(cells, (draws) => {
      const isWhole = ([as, bs, cs]) => as.every((a) => bs.every((b) => cs.every((c) => draws[15 * a + 5 * b + c])));
      const values = Float64Array.from(draws, (draw) => draw || Number.NaN);
      const kept = wholeGrid(values, indices, lengths);
      expect(isWhole(kept) && kept.every((positions) => positions.length > 0)).toBe(true);
      for (const [axis, length] of lengths.entries()) {
        for (let at = 0; at < length; at++) expect(isWhole(kept.with(axis, [at]))).toBe(kept[axis].includes(at));
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a tornado marks a refused end, and does not put the other end in its place', async () => {
  const { outputs, text } = await swept({
    design: 'one-at-a-time',
    vary: { arrivalRate: { from: 2, to: 5.5 }, serviceRate: [1, 2] },
  });
  expect(outputs.cost.swings.arrivalRate).toMatchObject({
    low: { input: 2, output: expect.closeTo(costAt({ arrivalRate: 2 }), 3) },
    high: { input: 5.5, output: null, refused: true },
  });
  expect(outputs.cost.finding).toMatch(/cannot be solved at 5.5/);
  expect(text).toMatch(/serviceRate .* refused at 1 +refused at 2/);
});

test('refusals do not make slow service seem cheap in a Latin hypercube', async () => {
  const vary = { arrivalRate: { from: 1, to: 6 }, serviceRate: { from: 1, to: 6 } };
  const { store, sweep } = steppedSweeps();
  const base = { ...plant, waitingCost: 0.2, stockoutWaitCost: 0, maxRate: 7, maxStock: 6 };
  const { id } = await sweep({ base, design: 'latin-hypercube', samples: 120, vary });
  const { rankCorrelation, adjusted } = (await sensitivityOf(store, id)).outputs.cost;
  expect(adjusted).toBe(true);
  expect(rankCorrelation.serviceRate).toBeLessThan(0.05);
  expect(rankCorrelation.arrivalRate).toBeGreaterThan(0.7);
});

describe("Morris's effects", () => {
  test('of a list are per whole range, as direct solves give them', async () => {
    const { outputs } = await swept({ design: 'morris', samples: 12, vary: { unitCost: [5, 8, 11] } });
    expect(outputs.cost.muStar.unitCost).toBeCloseTo(costAt({ unitCost: 11 }) - costAt({ unitCost: 5 }), 0);
  });

  test('of an uneven list out of order have the right sign and size', async () => {
    const { outputs } = await swept({ design: 'morris', samples: 12, vary: { unitCost: [8.3, 8, 8.02] } });
    expect(outputs.cost.mu.unitCost).toBeCloseTo(costAt({ unitCost: 8.3 }) - costAt({ unitCost: 8 }), 2);
  });

  const narrow = { from: 1, to: 15, distribution: 'truncated-normal', mean: 8, sd: 0.1 };

  test('of a narrow distribution come from its likely values', async () => {
    const { outputs } = await swept({ design: 'morris', samples: 12, vary: { unitCost: narrow } });
    const quartile = 0.6745 * narrow.sd;
    const expected = costAt({ unitCost: 8 + 2 * quartile }) - costAt({ unitCost: 8 - 2 * quartile });
    expect(outputs.cost.muStar.unitCost).toBeCloseTo(expected, 2);
  });

  test('keep the points of a study that was stored without strata', async () => {
    const { study, column } = await studyOf({ design: 'morris', samples: 20, vary: { unitCost: narrow } });
    const levels = async () => [...new Set(await column('unitCost'))].sort((a, b) => a - b);
    expect(await levels()).toEqual([-1.1503, -0.3186, 0.3186, 1.1503].map((z) => expect.closeTo(8 + z / 10, 4)));
    delete study.strata;
    expect(await levels()).toEqual([1, expect.closeTo(7.95693, 4), expect.closeTo(8.04307, 4), 15]);
  });
});

test('a catalogue leads with its items by name, and ranks its columns by the exact gradients', async () => {
  const items = { '007': [1, 2], big: [3.5, 2], lean: [2, 40] };
  const lines = Object.entries(items).map(([label, cells]) => `${label},Part ${label},${cells}`);
  const table = `sku,description,arrivalRate,holdingCost\n${lines.join('\n')}\nbad,Part bad,9,1\n`;
  const { catalogue, outputs, text } = await swept({ ...tableSweep(table), base: plant, regret: true });
  const total = (demand, holding) =>
    Object.values(items).reduce(
      (sum, [a, h]) => sum + costAt({ arrivalRate: a * demand, holdingCost: h * holding }),
      0,
    );
  const elasticity = (demand, holding) => (total(demand, holding) / total(1, 1) - 1) / 0.001;
  expect(Object.fromEntries(catalogue.drivers.map(({ key, elasticity }) => [key, elasticity]))).toEqual({
    arrivalRate: expect.closeTo(elasticity(1.001, 1), 1),
    holdingCost: expect.closeTo(elasticity(1, 1.001), 2),
  });
  const byCost = Object.entries(items).map(([label, [arrivalRate, holdingCost]]) => ({
    label,
    cost: costAt({ arrivalRate, holdingCost }),
  }));
  byCost.sort((a, b) => b.cost - a.cost);
  expect(catalogue.costliest.map(({ label }) => label)).toEqual(byCost.map(({ label }) => label));
  expect([catalogue.worstServed[0].label, catalogue.mostRegret[0].label]).toEqual(['lean', 'lean']);
  expect(outputs.cost.finding).toContain(`${byCost[0].label} (Part ${byCost[0].label}) costs most`);
  expect(text).toContain('bad (Part bad) could not be solved');
  expect(text).not.toContain('correlation');
});
