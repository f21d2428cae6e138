import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createServices } from '../../lib/api/services.js';
import { DirectoryStore } from '../../lib/store/directory.js';
import { ROOT, scratchFolder, stockrate } from '../support/commands/command.js';
import { steppedSweeps } from '../support/sweeps/stepped-sweeps.js';

/** What `plan --json` printed in the release that wrote the store. Neither fixture is ever rewritten. */
const released = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/store-format-2.json'), 'utf8'));
const rulesOf = (items) => items.map(({ label, min, max }) => ({ label, min, max }));

async function openFixture() {
  const folder = scratchFolder();
  cpSync(join(ROOT, 'test/fixtures/store-format-2'), folder, { recursive: true });
  const stepped = steppedSweeps({ store: new DirectoryStore(folder) });
  const [interrupted, scheduled] = (await stepped.sweeps.list()).items;
  return { ...stepped, folder, services: createServices(stepped), interrupted, scheduled };
}

describe('a store of format 2', () => {
  it.each(['plan', 'backtest'])('gives a %s as it was printed', async (name) => {
    const { plans } = (await openFixture()).services;
    const { items, ...summary } = released[name];
    expect(await plans.summary(summary.id)).toMatchObject(summary);
    expect((await plans.items(summary.id)).items).toMatchObject(items);
    const detail = await plans.item(summary.id, 0);
    expect(detail).toMatchObject(items[0]);
    expect(detail.history.quantity.reduce((sum, total) => sum + total)).toBeGreaterThan(0);
  });

  it('keeps line, leadTime and location as columns that were carried along', async () => {
    const { rows, folder } = await openFixture();
    const [first] = await rows(released.plan.id);
    expect(first).toMatchObject({ label: '00101', line: 'Press', leadTime: 30, location: 'North' });
    const rules = stockrate(folder, 'rules', released.plan.id, '--store', '.', '--json').json();
    expect(rulesOf(rules)).toEqual(rulesOf(released.plan.items));
  });

  it('finishes an interrupted plan with the rules that the release gave', async () => {
    const { interrupted, sweeps, complete, services } = await openFixture();
    await sweeps.resume(interrupted.id);
    expect(await complete()).toMatchObject({ status: 'succeeded', counts: { solved: 4 } });
    const { items } = await services.plans.items(interrupted.id);
    expect(rulesOf(items)).toEqual(rulesOf(released.backtest.items));
    for (const [at, { backtest }] of released.backtest.items.entries()) {
      expect(items[at].backtest.achieved.cost).toBeCloseTo(backtest.achieved.cost, 6);
      expect(items[at].backtest.textbook.cost).toBeCloseTo(backtest.textbook.cost, 6);
      expect(items[at].backtest.today.cost).toBeCloseTo(backtest.today.cost, 6);
    }
  });

  it("gives a plan's schedule with its run and that run's rules", async () => {
    const { services, scheduled } = await openFixture();
    expect((await services.schedules.history('weekly')).items).toMatchObject([{ status: 'succeeded' }]);
    expect(rulesOf((await services.plans.items(scheduled.id)).items)).toEqual(rulesOf(released.plan.items));
  });

  it('plans from a log that was fitted before it was stored', async () => {
    const { sweep, services } = await openFixture();
    const { id } = await sweep({ log: 'fitted.csv', base: { maxRate: 100, holdingCost: 0.01, lostSaleCost: 2 } });
    expect(await services.plans.summary(id)).toMatchObject({ log: released.plan.log, counts: { solved: 4 } });
  });
});
