import { expect, it, vi } from 'vitest';
import { plant } from '../support/plants/plant.js';
import { bytesOf, steppedServices } from '../support/sweeps/services.js';

const weekly = {
  name: 'weekly',
  cron: '0 6 * * MON',
  timeZone: 'Europe/Berlin',
  input: 'demand.csv',
  sweep: { base: plant },
};

async function withInputs(options) {
  const setup = steppedServices(options);
  await setup.inputs.put('demand.csv', bytesOf('sku,arrivalRate\nA,3\n'));
  await setup.inputs.put('plant', bytesOf(JSON.stringify(plant)));
  await setup.inputs.put('broken.csv', bytesOf(''));
  return setup;
}

it('makes the input the table or the base, and says when the next run is', async () => {
  const { schedules } = await withInputs();
  const created = await schedules.create(weekly);
  expect(created).toMatchObject({ formatVersion: 3, inputs: ['demand.csv'], sweep: { table: 'demand.csv' } });
  const inBerlin = { timeZone: 'Europe/Berlin', weekday: 'long', hour: 'numeric', minute: 'numeric' };
  expect(new Date(created.nextRunAt).toLocaleString('en-GB', inBerlin)).toMatch(/^Monday,? 0?6:00$/);
  const study = { name: 'study', cron: '@daily', input: 'plant', sweep: { vary: { holdingCost: [1, 2] } } };
  expect(await schedules.create(study)).toMatchObject({ timeZone: 'UTC', sweep: { base: 'plant' } });
  const first = await schedules.list({ limit: 1 });
  const second = await schedules.list({ cursor: first.cursor });
  expect([first.items[0].name, second.items[0].name, second.cursor]).toEqual(['study', 'weekly', undefined]);
});

it.each([
  ['name', { name: '../x' }],
  ['cron', { cron: 'every monday' }],
  ['timeZone', { timeZone: 'Mars/Olympus' }],
  ['timezone', { timezone: 'UTC' }],
  ['input', { input: 'absent.csv' }],
  ['sweep', { sweep: undefined }],
  ['sweep.samples', { sweep: { samples: -1 } }],
  ['sweep.base', { sweep: { base: '../plant.yaml' } }],
  ['sweep.base.holdingCost', { sweep: { base: { ...plant, holdingCost: -1 } } }],
  ['sweep.table', { input: undefined, sweep: { table: { fileName: 'a.csv', base64: '' } } }],
  ['sweep.table', { input: 'broken.csv' }],
  ['sweep', { input: 'plant', sweep: { vary: { holdingCost: Array(9000).fill(Math.PI) } } }],
])('refuses a bad %s and stores nothing', async (key, change) => {
  const clock = { set: vi.fn() };
  const { schedules } = await withInputs({ clock });
  await expect(schedules.create({ ...weekly, ...change })).rejects.toMatchObject({ key });
  expect(await schedules.list()).toEqual({ items: [] });
  expect(clock.set).not.toHaveBeenCalled();
});

it('creates the same schedule once, and replaces a different one only when asked', async () => {
  const clock = { set: vi.fn(async () => {}) };
  const { schedules } = await withInputs({ clock });
  expect(await schedules.create(weekly)).toEqual(await schedules.create(weekly));
  const run = await schedules.run('weekly');
  const daily = { ...weekly, cron: '0 6 * * *' };
  await expect(schedules.create(daily)).rejects.toMatchObject({ code: 'conflict' });
  expect(await schedules.create(daily, { replace: true })).toMatchObject({ cron: daily.cron, lastRun: { id: run.id } });
  expect(clock.set).toHaveBeenLastCalledWith(expect.objectContaining({ name: 'weekly', cron: daily.cron }));
});

it('keeps no schedule whose clock could not be set', async () => {
  const { schedules } = await withInputs({ clock: { set: () => Promise.reject(new Error('throttled')) } });
  await expect(schedules.create(weekly)).rejects.toThrow('throttled');
  expect(await schedules.list()).toEqual({ items: [] });
});

it('deletes the clock and the history, keeps the sweeps, and starts afresh under the same name', async () => {
  const clock = { set: async () => {}, remove: vi.fn() };
  const { schedules, sweeps, work } = await withInputs({ clock });
  const tick = '2027-01-04T05:00:00Z';
  await schedules.create(weekly);
  await schedules.run('weekly', { tick });
  await schedules.delete('weekly');
  expect(clock.remove).toHaveBeenCalledWith('weekly');
  await expect(schedules.run('weekly')).rejects.toMatchObject({ code: 'not-found' });
  await schedules.create(weekly);
  await work();
  expect(await sweeps.get('latest')).toMatchObject({ status: 'succeeded' });
  expect(await schedules.history('weekly')).toEqual({ items: [] });
  expect(await schedules.run('weekly', { tick })).toMatchObject({ status: 'running' });
});

it('refuses a schedule from a later version by name', async () => {
  const { schedules, store } = await withInputs();
  await store.records.put({ partition: 'schedules', key: 'weekly' }, { ...weekly, formatVersion: 99 });
  await expect(schedules.run('weekly')).rejects.toThrow(/weekly has format version 99/);
});
