import { expect, it } from 'vitest';
import { varying, weeklyPlan } from '../weekly/plans.js';

it("compares a what-if's cases by their totals", async () => {
  const sweep = { vary: { 'scale.demand': [1, 1.5] } };
  const { run, next, sweeps, schedules } = await weeklyPlan((_, day) => ({ A: varying(day) }), { sweep });
  const first = await run(0);
  const same = await run(0, { force: true });
  expect(same.changes).toMatchObject({ ofCases: true, counts: { unchanged: 2, moved: 0 } });
  const grown = await next(1, (_, day) => ({ A: varying(day, 3) }));
  const [before, after] = await Promise.all([first, grown].map(({ sweepId }) => sweeps.results(sweepId)));
  expect(grown.changes.items[0]).toMatchObject({
    kind: 'moved',
    label: 'scale.demand 1.5',
    totals: { before: { cost: before.items[1].cost }, after: { cost: after.items[1].cost } },
  });
  expect(grown.period.to).toBe('2027-01-08');
  await expect(schedules.rules('w')).rejects.toThrow('no rules in force');
});
