import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { columnLabel } from '../../../lib/runs/results/column-wording.js';
import { exportRows } from '../../../lib/runs/results/export.js';
import { rowColumns } from '../../../lib/runs/storage/columns.js';
import { batchKey } from '../../../lib/runs/storage/layout.js';
import { scanColumns } from '../../../lib/runs/storage/read-rows.js';
import { METRIC_KEYS } from '../../../lib/vocabulary/metrics.js';
import { ROOT } from '../../support/commands/command.js';
import { PLANT_COST, plant } from '../../support/plants/plant.js';
import { bytesOf, steppedServices } from '../../support/sweeps/services.js';
import { collect, smallPlant, steppedSweeps, tableSweep } from '../../support/sweeps/stepped-sweeps.js';

/** The fixtures were written by the release of format 1, and are never rewritten. */
function openFixture(name) {
  const opened = steppedServices();
  cpSync(join(ROOT, `test/fixtures/store-format-1-${name}`), opened.folder, { recursive: true });
  return { ...opened, rows: (query) => collect(opened.sweeps.rows('latest', query)) };
}

const FIRST_ROW = { label: '00002', setupRate: 0.25, min: 4, bestMin: 40, setupCost: 50, 'Setup cost': 120 };

describe('a table of format 1 whose own columns now have the names of keys and results', () => {
  it('exports the bytes that its release exported', async () => {
    const { sweeps } = openFixture('carried');
    const pieces = exportRows(await sweeps.get('latest'), sweeps.rows('latest'), 'csv');
    const released = readFileSync(join(ROOT, 'test/fixtures/store-format-1-carried.csv'), 'utf8');
    expect(Buffer.concat(await collect(pieces)).toString()).toBe(released);
  });

  it("filters and sorts by the user's values, and shows them under the user's names", async () => {
    const { sweeps, rows } = openFixture('carried');
    const found = await rows({ where: ['setupRate>=0.25', 'meanRunLength=long'], sort: '-bestMin' });
    expect(found).toMatchObject([FIRST_ROW, { label: 'Gear', bestMin: 30 }]);
    const labels = rowColumns(await sweeps.get('latest')).map(columnLabel);
    expect(labels).toEqual(expect.arrayContaining(['setupRate', 'setupCost', 'bestMin', 'Arrival rate', 'Fill rate']));
  });

  it('gives none of them as a key, a result or a part of the policy', async () => {
    const { sweeps, store, services } = openFixture('carried');
    const { id } = await sweeps.get('latest');
    const policy = await sweeps.policy(id, 0);
    expect(Object.keys(policy)).toEqual(['index', 'label', 'scenario', 'cost', 'rates', 'thresholds']);
    expect(policy.scenario).not.toHaveProperty('setupCost');
    const [{ columns }] = await collect(scanColumns(store, id, ['setupRate', 'startBelow', 'min']));
    expect(columns).toEqual({ setupRate: Array(4).fill(null), startBelow: Array(4).fill(null), min: [4, 2, 1, 3] });
    expect((await services.sensitivity(id)).keys).toEqual(['arrivalRate']);
  });

  it('resumes in its own format, with its own columns and without set-ups', async () => {
    const { sweeps, store, rows, work } = openFixture('interrupted');
    expect(await sweeps.get('latest')).toMatchObject({ status: 'failed', missing: [{ start: 2, end: 4 }] });
    const { id } = await sweeps.resume('latest');
    expect(await work()).toMatchObject([{ status: 'succeeded', formatVersion: 1, counts: { solved: 4 } }]);
    const resumed = await rows();
    const whole = await openFixture('carried').rows();
    for (const [index, row] of whole.entries()) {
      const near = Object.entries(row).map(([name, cell]) => [
        name,
        typeof cell === 'number' ? expect.closeTo(cell, 3) : cell,
      ]);
      expect(resumed[index]).toEqual({ ...Object.fromEntries(near), regret: expect.any(Number) });
    }
    const { parquetMetadata } = await import('hyparquet');
    const files = await Promise.all([0, 1].map((batch) => store.files.get(batchKey(id, batch))));
    const [before, after] = files.map((bytes) => parquetMetadata(bytes.slice().buffer));
    expect(after.schema).toEqual(before.schema);
    expect(after.key_value_metadata).toContainEqual({ key: 'stockrate.formatVersion', value: '1' });
  });
});

describe('a schedule of format 1', () => {
  it('shows the changes that its release found', async () => {
    const { schedules } = openFixture('schedule');
    const { items } = await schedules.changes('weekly', 'latest');
    expect(items.map(({ kind, label }) => `${label} ${kind}`).sort()).toEqual([
      'Bolt moved',
      'Cog added',
      'Gear removed',
    ]);
  });

  it('is compared with a run of today, which takes its bestMin for no rule', async () => {
    const { schedules, inputs, work } = openFixture('schedule');
    await inputs.put('demand.csv', bytesOf('sku,arrivalRate\nBolt,3\nNut,2\nCog,2.5\n'));
    await schedules.run('weekly');
    await work();
    const { counts, items } = (await schedules.getRun('weekly', 'latest')).changes;
    expect(counts).toMatchObject({ moved: 1, unchanged: 2 });
    expect(items[0].before).not.toHaveProperty('minMax');
    expect(items[0].after).toMatchObject({ cost: expect.closeTo(PLANT_COST, 4), minMax: { min: 6, max: 7 } });
  });

  it('is the same schedule when it is created again', async () => {
    const { schedules } = openFixture('schedule');
    const { name, cron, timeZone, sweep, createdAt } = await schedules.get('weekly');
    expect(await schedules.create({ name, cron, timeZone, sweep })).toMatchObject({ createdAt });
  });
});

describe('a new sweep', () => {
  const outputsOf = async (spec) => (await steppedSweeps().sweeps.start(spec)).outputs.map(({ name }) => name);

  it('has every metric, and the further results that its keys call for', async () => {
    const plain = await outputsOf({ base: smallPlant, vary: { holdingCost: [1, 2] } });
    expect(plain.toSorted()).toEqual(['cost', 'baseStock', ...METRIC_KEYS].sort());
    const further = async (spec) => (await outputsOf({ base: smallPlant, ...spec })).slice(plain.length);
    expect(await further({ vary: { setupCost: [0, 50] } })).toEqual(['startBelow', 'lowerBound', 'steadyRate']);
    expect(await further({ vary: { minFillRate: [0.9] } })).toEqual(['lowerBound', 'shortagePrice', 'steadyRate']);
    expect(await further(tableSweep('sku,arrivalRate\nA,1'))).toEqual(['bestMin', 'bestMax', 'minMaxCost']);
  });

  it('gives the rate of a rule that does not run flat out', async () => {
    const { sweep, rows } = steppedSweeps();
    const shop = { shipFromStock: true, arrivalRate: 2, holdingCost: 1, lostSaleCost: 8 };
    const steady = await sweep({ base: { ...shop, maxRate: 8 }, vary: { setupCost: [1, 200] } });
    // An M/M/1 stock of load q costs q/(1 − q) + 16(1 − q), which is least at q = 3/4.
    expect(await rows(steady.id)).toMatchObject([{ steadyRate: null }, { steadyRate: expect.closeTo(1.5, 3) }]);
    const modes = [{ rate: 0 }, { rate: 4 }, { rate: 8, runningCost: 99 }];
    const table = await sweep(tableSweep('sku,setupCost\nA,5', { base: { ...shop, modes } }));
    expect(await rows(table.id)).toMatchObject([{ bestRate: 4 }]);
  });

  it("renames a user's column that has a result's name, says so, and leaves min and max alone", async () => {
    const { sweep, rows } = steppedSweeps();
    const text = 'sku,arrivalRate,min,max,bestMin,minMaxCost,policyStartBelow\nA,3,1,2,40,x,y';
    const { id, warnings } = await sweep(tableSweep(text, { base: plant }));
    const renamed = { input_bestMin: 40, input_minMaxCost: 'x', input_policyStartBelow: 'y' };
    // The best fixed level of the example plant is 7, though its best policy stops at 6 when nobody waits.
    expect(await rows(id)).toMatchObject([{ min: 1, max: 2, ...renamed, baseStock: 6, bestMin: 6, bestMax: 7 }]);
    expect(warnings.filter(({ code }) => code === 'renamed-column')).toHaveLength(3);
  });
});
