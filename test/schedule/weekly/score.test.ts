import { expect, it } from 'vitest';
import { BOUGHT, varying, weeklyPlan } from './plans.js';

const itemsAt = (scale) => (_, day) => Object.fromEntries([...'ABCDEFGH'].map((sku) => [sku, varying(day, scale)]));

it('scores the last forecast on the new days alone, beside the week before', async () => {
  const { run, next, plans } = await weeklyPlan(itemsAt(1));
  const first = await run(0);
  expect(first.score).toBeUndefined();
  const { score } = await next(1, itemsAt(2));
  // Each of 8 items sold 50 a week, and now 100.
  expect(score).toMatchObject({ from: '2027-01-04', to: '2027-01-08', days: 5, items: 8, demand: 800 });
  expect(score.naive).toEqual({ error: 0.5, bias: -0.5 });
  expect(score.forecast.error).toBeCloseTo(0.5, 1);
  expect(score.forecast.bias).toBeCloseTo(-0.5, 1);
  const [{ fillRate, cost }] = (await plans.items(first.sweepId)).items;
  expect(score.promised).toEqual({ fillRate: expect.closeTo(fillRate, 9), cost: expect.closeTo(8 * cost, 6) });
  expect(score).toMatchObject({ withinBand: 0, trust: 'stop', verdict: expect.stringContaining('above the forecast') });
  const again = await run(1, { force: true });
  expect([again.score, again.warnings[0]]).toEqual([undefined, { code: 'stop-trusting', message: score.verdict }]);
});

it('trusts a forecast that holds, once there are three weeks of it', async () => {
  const { run, next, schedules } = await weeklyPlan(itemsAt(1));
  await run(0);
  for (const week of [1, 2, 3]) await next(week);
  const { items } = await schedules.scores('w');
  expect(items.map(({ trust }) => trust)).toEqual(['holds', 'early', 'early']);
  expect(items[0]).toMatchObject({ withinBand: 1, achieved: { fillRate: expect.closeTo(1, 1) } });
});

it("carries the replay's stock from week to week, so that a full store flatters no week", async () => {
  // Nothing that is ordered arrives within these weeks.
  const base = { ...BOUGHT, leadTime: 40 };
  const { run, next, schedules } = await weeklyPlan((_, day) => ({ A: varying(day) }), { sweep: { base } });
  await run(0);
  const [{ max }] = (await schedules.rules('w')).rules;
  let sold = 0;
  for (const week of [1, 2, 3]) {
    const { demand, achieved } = (await next(week, (_, day) => ({ A: varying(day, 20) }))).score;
    sold += demand * achieved.fillRate;
  }
  expect(sold).toBeGreaterThan(0);
  expect(sold).toBeLessThanOrEqual(max);
  expect((await schedules.getRun('w', 'latest')).warnings[0]).toMatchObject({ code: 'stop-trusting' });
});
