import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createServices } from '../../lib/api/services.js';
import { DirectoryStore } from '../../lib/store/directory.js';
import { ROOT, scratchFolder } from '../support/commands/command.js';
import { PLANT_COST, plant } from '../support/plants/plant.js';
import { steppedSweeps } from '../support/sweeps/stepped-sweeps.js';

/** The fixture stands for the stores that users have. It is never rewritten: a new format adds a new fixture. */
async function openFixture() {
  const folder = scratchFolder();
  cpSync(join(ROOT, 'test/fixtures/store-format-1'), folder, { recursive: true });
  const stepped = steppedSweeps({ store: new DirectoryStore(folder) });
  const [items, cancelled, grid] = (await stepped.sweeps.list()).items;
  return { ...stepped, services: createServices(stepped), items, cancelled, grid };
}

describe('a store of format 1', () => {
  it('gives the rows, policies and analyses of a finished sweep', async () => {
    const { grid, rows, sweeps, services } = await openFixture();
    expect(grid).toMatchObject({ name: 'grid', status: 'succeeded', counts: { total: 6, solved: 4, failed: 2 } });
    expect(await rows(grid.id, { where: ['status=solved'], sort: '-cost', limit: 1 })).toMatchObject([
      { index: 3, arrivalRate: 3, holdingCost: 2, cost: expect.closeTo(PLANT_COST, 4), regret: expect.closeTo(0, 6) },
    ]);
    const { scenario, rates, thresholds } = await sweeps.policy(grid.id, 3);
    expect(scenario).toMatchObject(plant);
    expect(rates[0].slice(thresholds[0] - 1, thresholds[0] + 1)).toEqual([plant.maxRate, plant.minRate]);
    expect((await services.sensitivity(grid.id)).outputs).toHaveProperty('cost');
  });

  it('remembers an Idempotency-Key', async () => {
    const { grid, sweeps } = await openFixture();
    const vary = { arrivalRate: [2, 3, 6], holdingCost: [1, 2] };
    const spec = { name: 'grid', base: plant, vary, regret: true, batchSize: 4 };
    expect((await sweeps.start(spec, { idempotencyKey: 'fixture' })).id).toBe(grid.id);
  });

  it('resumes a sampled sweep, and still draws the scenarios that it drew then', async () => {
    const { cancelled, sweeps, complete, rows } = await openFixture();
    expect(cancelled).toMatchObject({ status: 'cancelled', missing: [{ start: 4, end: 8 }] });
    for (const { index, arrivalRate, holdingCost } of await rows(cancelled.id)) {
      expect((await sweeps.policy(cancelled.id, index)).scenario).toMatchObject({ arrivalRate, holdingCost });
    }
    await sweeps.resume(cancelled.id);
    expect(await complete()).toMatchObject({ status: 'succeeded', counts: { solved: 8 } });
  });

  it("gives a schedule with its history, its input and its table's rows", async () => {
    const { items, services, rows, sweeps } = await openFixture();
    expect(await services.schedules.get('weekly')).toMatchObject({ cron: '0 6 * * MON', timeZone: 'Europe/Berlin' });
    expect((await services.schedules.history('weekly')).items).toMatchObject([{ status: 'succeeded' }]);
    expect(Buffer.from(await services.inputs.get('items.csv')).toString()).toContain('00123,3,Müller');
    expect(await rows(items.id)).toMatchObject([{ label: '00123', supplier: 'Müller' }, { label: '=1+1' }]);
    expect(await sweeps.policy(items.id, 0)).toMatchObject({ scenario: plant, cost: expect.closeTo(PLANT_COST, 4) });
  });
});
