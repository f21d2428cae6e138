import { readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bytesOf, steppedServices } from '../../../support/sweeps/services.js';
import { collect, smallPlant, smallSweep } from '../../../support/sweeps/stepped-sweeps.js';

/** A directory with two finished sweeps, of which the newer is about to be damaged. */
async function twoSweeps() {
  const opened = steppedServices();
  const { id: sound } = await opened.sweeps.start({ ...smallSweep, batchSize: 12 });
  await opened.work();
  const { id } = await opened.sweeps.start({ ...smallSweep, batchSize: 6 }, { idempotencyKey: 'key' });
  await opened.work();
  const paths = () => readdirSync(opened.folder, { recursive: true });
  const pathOf = (pattern) => {
    const found = paths().find((path) => new RegExp(pattern.replace('ID', id)).test(path));
    return join(opened.folder, found);
  };
  return { ...opened, sound, id, pathOf, traces: () => paths().filter((path) => path.includes(id)) };
}

describe("a sweep's own record", () => {
  it.each(['{"formatVersion":2,"solverV', '', 'null', '{}', '\0\0\0\0'])(
    'that reads %j is named, and can be deleted',
    async (text) => {
      const { sweeps, sound, id, pathOf, traces } = await twoSweeps();
      writeFileSync(pathOf('records/sweeps/ID'), text);
      expect(await sweeps.list()).toMatchObject({
        items: [{ id: sound }],
        warnings: [{ code: 'damaged-record', message: expect.stringContaining(`stockrate delete ${id}`) }],
      });
      await expect(sweeps.get('latest')).rejects.toThrow(`sweep ${id} is damaged`);
      await sweeps.delete(id.slice(0, 8));
      expect(traces()).toEqual([]);
      expect(await sweeps.list()).toEqual({ items: [await sweeps.get(sound)] });
      expect((await sweeps.start(smallSweep, { idempotencyKey: 'key' })).id).not.toBe(id);
    },
  );

  it('that is lost leaves files that can still be deleted', async () => {
    const { sweeps, id, pathOf, traces } = await twoSweeps();
    rmSync(pathOf('records/sweeps/ID'));
    await sweeps.delete(id);
    expect(traces()).toEqual([]);
    await expect(sweeps.delete(id)).rejects.toThrow('There is no sweep');
  });
});

describe.each(['batches%2fID%2f0/00000001', 'groups%2fID/00000000'])('a truncated %s', (record) => {
  it('is named by a reader, and mended by a resume', async () => {
    const { sweeps, id, pathOf, work } = await twoSweeps();
    const rows = await collect(sweeps.rows(id));
    truncateSync(pathOf(record), 10);
    await expect(collect(sweeps.rows(id))).rejects.toThrow(`stockrate resume ${id}`);
    await sweeps.resume(id);
    await work();
    expect(await collect(sweeps.rows(id))).toEqual(rows);
  });
});

it.each(['batches%2fID%2f0/0', 'groups%2fID/0', 'requests/.*json', 'timeline/.*ID', 'sweeps/ID/study'])(
  'deletes a sweep whose %s is truncated',
  async (file) => {
    const { sweeps, id, pathOf, traces } = await twoSweeps();
    truncateSync(pathOf(file), 10);
    expect((await sweeps.list()).items).toHaveLength(2);
    await sweeps.delete(id);
    expect(traces()).toEqual([]);
  },
);

it('writes a lost timeline again', async () => {
  const { sweeps, sound, id, folder } = await twoSweeps();
  const timeline = join(folder, 'records/timeline');
  const entries = readdirSync(timeline);
  rmSync(timeline, { recursive: true });
  expect((await sweeps.get('latest')).id).toBe(id);
  expect(readdirSync(timeline)).toEqual(entries);
  expect((await sweeps.list()).items).toMatchObject([{ id }, { id: sound }]);
});

describe('among schedules', () => {
  async function twoSchedules() {
    const opened = steppedServices();
    await opened.inputs.put('d.csv', bytesOf('sku,arrivalRate\nA,1\n'));
    const definition = (name) => ({ name, cron: '@weekly', input: 'd.csv', sweep: { base: smallPlant } });
    for (const name of ['a', 'b']) await opened.schedules.create(definition(name));
    const run = await opened.schedules.run('a');
    await opened.work();
    const cut = (path) => truncateSync(join(opened.folder, 'records', `${path}.json`), 10);
    return { ...opened, definition, run, cut };
  }

  it('a truncated one is named, stops no other, and can be deleted', async () => {
    const { schedules, cut, folder } = await twoSchedules();
    cut('schedules/a');
    expect(await schedules.list({ limit: 1 })).toMatchObject({
      items: [{ name: 'b' }],
      warnings: [{ message: expect.stringContaining('stockrate schedule delete a') }],
    });
    await schedules.delete('a');
    expect(await schedules.list()).not.toHaveProperty('warnings');
    expect(readdirSync(join(folder, 'records')).filter((name) => name.endsWith('%2fa'))).toEqual([]);
  });

  it('a truncated one can be replaced, and keeps its history', async () => {
    const { schedules, cut, definition, run } = await twoSchedules();
    cut('schedules/a');
    await expect(schedules.create(definition('a'))).rejects.toThrow('--replace');
    expect(await schedules.create(definition('a'), { replace: true })).toMatchObject({ lastRun: { id: run.id } });
  });

  it.each(['run', 'sweep'])("an earlier %s's truncated record does not stop the next run", async (kind) => {
    const { schedules, cut, run, work } = await twoSchedules();
    cut(kind === 'run' ? `schedule-runs%2fa/${run.id}` : `sweeps/${run.sweepId}`);
    expect((await schedules.list()).items).toHaveLength(2);
    await schedules.run('a');
    await work();
    expect((await schedules.getRun('a', 'latest')).status).toBe('succeeded');
    expect((await schedules.history('a')).warnings?.length).toBe(kind === 'run' ? 1 : undefined);
  });
});

it('lists no file that Windows leaves among the inputs', async () => {
  const { inputs, folder } = steppedServices();
  await inputs.put('thumbs.csv', bytesOf('a'));
  for (const name of ['Thumbs.db', 'desktop.ini', 'Desktop.ini', '.DS_Store'])
    writeFileSync(join(folder, 'inputs', name), '');
  expect((await inputs.list()).items).toEqual([{ name: 'thumbs.csv', size: 1 }]);
});
