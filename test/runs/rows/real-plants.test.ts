import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../lib/queue/analysis/evaluate.js';
import { solve } from '../../../lib/queue/solve.js';
import { describeMove } from '../../../lib/queue/wording/moves.js';
import references from '../../fixtures/real-plants.json' with { type: 'json' };
import { bytesOf, steppedServices } from '../../support/sweeps/services.js';
import { steppedSweeps, tableSweep } from '../../support/sweeps/stepped-sweeps.js';

const reference = (name) => references.find((known) => known.name === name);
const shop = reference('shop').scenario;
/** A shop that solves in no time. */
const kiosk = { shipFromStock: true, arrivalRate: 2, maxRate: 6, holdingCost: 1, lostSaleCost: 20, setupCost: 15 };

it.each(['plant, set-up cost', 'shop', 'shop, back orders', 'M/G/1 N-policy'])(
  'stores the levels and the whole policy of %s',
  async (name) => {
    const { scenario, cost, metrics, stopAt, startBelow } = reference(name);
    const { sweep, sweeps, rows } = steppedSweeps();
    const { id } = await sweep({ base: scenario, vary: { setupCost: [scenario.setupCost] } });
    expect(await rows(id)).toMatchObject([
      {
        cost: expect.closeTo(cost, 3),
        setupRate: expect.closeTo(metrics.setupRate, 4),
        baseStock: stopAt[0],
        startBelow: startBelow[0],
      },
    ]);
    const stored = await sweeps.policy(id, 0);
    const { policy } = solve(scenario);
    const advice = policy.thresholds.length;
    expect(stored).toMatchObject({
      ...policy,
      rates: policy.rates.slice(0, advice),
      starts: policy.starts.slice(0, advice),
    });
    expect(stored.scenario.serviceRate).toBe(scenario.serviceRate);
  },
);

it('gives a row with a fill-rate target its price and its bound', async () => {
  const { scenario, cost, lowerBound } = reference('shop, 95% fill and no price on a lost sale');
  const { sweep, rows } = steppedSweeps();
  const [row] = await rows((await sweep({ base: scenario, vary: { minFillRate: [0.95] } })).id);
  expect(row.cost).toBeLessThan(cost * (1 + 1e-6));
  expect(row.lowerBound).toBeCloseTo(lowerBound, 2);
  expect(row.fillRate).toBeGreaterThanOrEqual(0.95);
  expect(row.shortagePrice).toBeGreaterThan(0);
});

it("reads a table's order sizes, and gives each item's min and max", async () => {
  const { sweep, rows } = steppedSweeps();
  const text = 'sku,arrivalRate,orderSizes\nShop,2,1:50 6:30 12:15 48:5\nSwamped,2,nonsense';
  const { id } = await sweep(tableSweep(text, { base: { ...shop, orderSizes: undefined } }));
  const { cost, startBelow, stopAt } = reference('shop');
  expect(await rows(id)).toMatchObject([
    { bestMin: startBelow[0] - 1, bestMax: stopAt[0], minMaxCost: expect.closeTo(cost, 4) },
    { status: 'failed', bestMin: null },
  ]);
});

it.each(['one-at-a-time', 'latin-hypercube', 'sobol', 'morris'])('solves and analyses a %s design', async (design) => {
  const { services, work } = steppedServices();
  const range = (from, to) => (design === 'one-at-a-time' ? [from, to] : { from, to });
  const samples = design === 'one-at-a-time' ? {} : { samples: 4 };
  const vary = { setupCost: range(5, 40), setupTime: range(0, 1) };
  const { id } = await services.sweeps.start({ design, base: kiosk, vary, regret: true, ...samples });
  expect(await work()).toMatchObject([{ status: 'succeeded', counts: { failed: 0 } }]);
  expect((await services.sensitivity(id)).elasticities.setupCost.mean).toBeGreaterThan(0);
});

describe('regret', () => {
  const levels = (scenario) => {
    const { thresholds, startBelow = thresholds } = solve(scenario).policy;
    return { min: startBelow[0] - 1, max: thresholds[0] };
  };

  it.each([
    [kiosk, [0, 15, 60]],
    [{ ...kiosk, setupCost: 0 }, [0, 60]],
  ])("prices the base's start and stop levels, with set-ups and without", async (base, setupCost) => {
    const { sweep, rows } = steppedSweeps();
    for (const row of await rows((await sweep({ base, vary: { setupCost }, regret: true })).id)) {
      const kept = evaluate({ ...base, setupCost: row.setupCost }, levels(base)).cost;
      expect(row.regret).toBeCloseTo(kept - row.cost, 4);
      expect(row.regret > 0).toBe(row.setupCost !== base.setupCost);
    }
  });

  it('carries a policy between plants that ship from stock and plants that do not', async () => {
    const { sweep, rows } = steppedSweeps();
    const vary = { shipFromStock: [true, false], backorders: [true, false] };
    for (const shipFromStock of [true, false]) {
      const base = { ...kiosk, shipFromStock, serviceRate: 8, waitingCost: 3, backorders: true };
      const found = await rows((await sweep({ base, vary, regret: true })).id);
      expect(found.map(({ regret }) => typeof regret)).toEqual(Array(4).fill('number'));
      expect(found[shipFromStock ? 0 : 2].regret).toBe(0);
    }
  });

  it('is not 0 for a cheaper policy that misses the target', async () => {
    const { sweep, rows } = steppedSweeps();
    const base = { ...kiosk, lostSaleCost: 0, minFillRate: 0.8 };
    const { id, warnings } = await sweep({ base, vary: { minFillRate: [0.99] }, regret: true });
    const [{ regret, cost }] = await rows(id);
    expect(solve(base).cost).toBeLessThan(cost);
    expect(regret).toBeGreaterThan(0);
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'regret-misses-target' }));
  });
});

describe('a schedule', () => {
  async function moveBetween(before, after) {
    const { schedules, inputs, work } = steppedServices();
    for (const scenario of [before, after]) {
      await inputs.put('plant.json', bytesOf(JSON.stringify(scenario)));
      await schedules.create({ name: 'w', cron: '@weekly', sweep: {}, input: 'plant.json' });
      await schedules.run('w');
      await work();
    }
    return (await schedules.getRun('w', 'latest')).changes.items[0];
  }

  it('takes a moved start level for a move, and prices the old one', async () => {
    // The N-policy of an M/M/1 queue costs ρ/(1 − ρ) + (N − 1)/2 + Kλ(1 − ρ)/N, and always stops at 0.
    const queue = {
      shipFromStock: true,
      backorders: true,
      arrivalRate: 3,
      maxRate: 4,
      holdingCost: 1e4,
      waitingCost: 1,
      maxStock: 1,
    };
    const varying = (N) => (N - 1) / 2 + (50 * 0.75) / N;
    const move = await moveBetween({ ...queue, setupCost: 10 }, { ...queue, setupCost: 50 });
    expect(move).toMatchObject({
      kind: 'moved',
      firstDifference: { customers: 4, start: true, before: -3, after: -8 },
    });
    expect(move.extraCost).toBeCloseTo(varying(4) - varying(9), 4);
    expect(describeMove(move)).toBe('start at -9 (was -4), stock up to 0');
  });

  it('says when the old rule misses the target', async () => {
    const before = { ...kiosk, lostSaleCost: 0, minFillRate: 0.9 };
    const { missedTarget, extraCost } = await moveBetween(before, { ...before, arrivalRate: 4 });
    expect(missedTarget.target).toBe(0.9);
    expect(missedTarget.fillRate).toBeLessThan(0.9);
    expect(extraCost).toBeGreaterThan(0);
  });
});
