import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { openLog } from '../../../lib/demand/history/open.js';
import { createWithInputs } from '../../../lib/schedule/inputs/create.js';
import { DirectoryStore } from '../../../lib/store/directory.js';
import { ROOT, scratchFolder } from '../../support/commands/command.js';
import { ITEMS, ordersOn } from '../../support/inputs/order-logs.js';
import { memoryStore } from '../../support/sweeps/memory-store.js';
import { bytesOf, steppedServices } from '../../support/sweeps/services.js';

const log = (...args) => bytesOf(ordersOn(...args));
const textOf = (bytes) => new TextDecoder().decode(bytes);
const fitOf = async (inputs, name) => (await openLog(await inputs.get(name), name)).fit();

async function planning(orders = log(0, 130, 10)) {
  const setup = steppedServices();
  await setup.inputs.put('orders.csv', orders);
  await setup.inputs.put('items.csv', bytesOf(ITEMS));
  await setup.schedules.create({ name: 'w', cron: '@weekly', sweep: { log: 'orders.csv', table: 'items.csv' } });
  return setup;
}

async function ran({ schedules, work }, name = 'w') {
  const { id } = await schedules.run(name);
  await work();
  return schedules.getRun(name, id);
}

describe('an export', () => {
  it('is added to the history, and the run says what it read', async () => {
    const setup = await planning();
    expect(await setup.inputs.put('orders.csv', log(130, 135, 3))).toMatchObject({
      period: { from: '2026-01-05', to: '2026-07-10' },
      added: [{ from: '2026-07-06', to: '2026-07-10' }],
    });
    expect((await fitOf(setup.inputs, 'orders.csv')).items[0].quantity).toBe(1315);
    const period = { from: '2026-01-05', to: '2026-07-10', days: 135 };
    expect(await ran(setup)).toMatchObject({ status: 'succeeded', period });
    await setup.inputs.put('orders.csv', log(130, 135, 3));
    expect(await ran(setup)).toMatchObject({ status: 'skipped', period });
  });

  it('replaces the history only when asked, and that can be undone even after a repeat', async () => {
    const { inputs } = await planning();
    for (const _ of [1, 2]) await inputs.put('orders.csv', log(130, 135, 3), { replace: true });
    const { period, version } = await inputs.details('orders.csv');
    expect(period).toEqual({ from: '2026-07-06', to: '2026-07-10' });
    expect((await inputs.undo('orders.csv', version)).period).toEqual({ from: '2026-01-05', to: '2026-07-03' });
    await expect(inputs.undo('orders.csv', version)).rejects.toThrow(/changed again/);
    await expect(inputs.undo('items.csv')).rejects.toThrow(/no earlier version/);
    expect((await inputs.list()).items.map(({ name }) => name)).toEqual(['items.csv', 'orders.csv']);
  });

  it('that cannot be read changes nothing', async () => {
    const { inputs } = await planning();
    const before = await inputs.details('orders.csv');
    for (const junk of ['', 'Colour,Size\nred,4\n', 'Order,Date,SKU,Quantity\n', 'stockrate demand history 1\nx'])
      await expect(inputs.put('orders.csv', bytesOf(junk), { replace: true })).rejects.toMatchObject({
        code: 'invalid-input',
      });
    expect(await inputs.details('orders.csv')).toEqual(before);
  });

  it('is not lost when another is added at the same time', async () => {
    const { inputs, store } = await planning();
    await Promise.all([130, 135, 140].map((day) => inputs.put('orders.csv', log(day, day + 5, 1))));
    expect((await fitOf(inputs, 'orders.csv')).items[0]).toMatchObject({ quantity: 1315, days: 145 });
    expect(await store.records.get({ partition: 'schedule-requests/.inputs', key: 'orders.csv' })).toBeUndefined();
  });

  it('is read with the order of day and month that the history showed, and keeps what the table lists', async () => {
    const dayFirst = (text) => bytesOf(text.replace(/(\d{4})-(\d\d)-(\d\d)/g, '$3/$2/$1'));
    const { inputs } = await planning(dayFirst(ordersOn(0, 20, 10)));
    await inputs.put('items.csv', bytesOf(`${ITEMS}POST,60,1,40,0.01,2\n`));
    const { added } = await inputs.put(
      'orders.csv',
      dayFirst(`${ordersOn(20, 21, 1)}7,2026-02-03,Ann,a@example.org,POST,4\n`),
    );
    expect(added).toEqual([{ from: '2026-02-02', to: '2026-02-03' }]);
    expect((await fitOf(inputs, 'orders.csv')).items.map(({ label }) => label)).toEqual(['A100', 'POST']);
  });
});

describe('a table', () => {
  it('with a date in it is not taken for a log', async () => {
    const { inputs } = steppedServices();
    for (const text of [
      'SKU,Updated date,Qty\nA,2026-01-05,4\nB,2026-01-06,5\n',
      'Date,arrivalRate,maxRate\n2026-01-05,1,4\n2026-01-06,2,4\n',
    ]) {
      await inputs.put('t.csv', bytesOf(text));
      expect(textOf(await inputs.get('t.csv'))).toBe(text);
    }
  });

  it('with which its schedule cannot run is refused by a check, and else is warned of', async () => {
    const { inputs } = await planning();
    await expect(inputs.put('items.csv', bytesOf('junk'), { check: true })).rejects.toThrow(/^w cannot run/);
    expect(textOf(await inputs.get('items.csv'))).toBe(ITEMS);
    expect((await inputs.put('items.csv', bytesOf('junk'))).warnings).toMatchObject([{ code: 'cannot-run' }]);
  });
});

describe('a schedule that is made from files', () => {
  const base = { maxRate: 5, holdingCost: 1, lostSaleCost: 9, shipFromStock: true };
  const create = ({ services }, name, text, options, cron = '@daily') =>
    createWithInputs(
      services,
      { name, cron, sweep: { base } },
      [{ role: 'table', fileName: 'd.csv', bytes: bytesOf(text) }],
      options,
    );
  const [ONE, TWO] = ['sku,arrivalRate\nA,1\n', 'sku,arrivalRate\nB,2\n'];

  it('gets inputs of its own, and replaces only those', async () => {
    const setup = steppedServices();
    await create(setup, 'north', ONE);
    expect((await create(setup, 'south', ONE)).schedule.inputs).toEqual(['south-d.csv']);
    await create(setup, 'south', TWO, { replace: true });
    expect([await setup.inputs.get('d.csv'), await setup.inputs.get('south-d.csv')].map(textOf)).toEqual([ONE, TWO]);
  });

  it('leaves the store as it was when it is refused', async () => {
    const setup = steppedServices();
    await create(setup, 'north', ONE);
    const before = await setup.inputs.details('d.csv');
    await expect(create(setup, 'north', TWO)).rejects.toThrow(/already named/);
    await expect(create(setup, 'north', 'junk', { replace: true })).rejects.toThrow(/d\.csv/);
    await expect(create(setup, 'north', TWO, { replace: true }, 'often')).rejects.toThrow(/cron/);
    await expect(create(setup, 'south', 'junk')).rejects.toThrow(/d\.csv/);
    expect((await setup.inputs.list()).items).toHaveLength(1);
    expect(await setup.inputs.details('d.csv')).toEqual(before);
  });
});

describe("the first release's store", () => {
  function released() {
    const folder = scratchFolder();
    cpSync(join(ROOT, 'test/fixtures/store-format-2'), folder, { recursive: true });
    return { ...steppedServices({ store: new DirectoryStore(folder) }), folder };
  }

  it.each(['orders.csv', 'fitted.csv'])('has an export added to its %s', async (name) => {
    const { inputs, folder } = released();
    const [bytes, before] = [readFileSync(join(folder, 'inputs', name)), await fitOf(inputs, name)];
    await inputs.put(name, bytesOf('Order,Date,SKU,Quantity\n1,2026-12-31,00101,7\n'));
    const after = await fitOf(inputs, name);
    expect(after.log).toMatchObject({ from: '2026-07-01', to: '2026-12-31', days: 132 });
    expect(after.items.map(({ quantity }, at) => quantity - before.items[at].quantity)).toEqual([7, 0, 0, 0]);
    await inputs.undo(name);
    expect(Buffer.from(await inputs.get(name))).toEqual(bytes);
  });

  it('runs its schedule again, and says once which columns have become keys', async () => {
    const setup = released();
    const run = await ran(setup, 'weekly');
    expect(run).toMatchObject({
      status: 'succeeded',
      counts: { solved: 4 },
      changes: { since: { sweepId: 'drmg2s2t45xh' } },
    });
    const { message } = run.warnings.find(({ code }) => code === 'read-differently');
    for (const key of ['line', 'leadTime', 'location']) expect(message).toContain(`gives ${key}, and was only carried`);
    expect((await ran(setup, 'weekly')).status).toBe('skipped');
  });
});

it("gives up on another's claim well within a deployed API's 29 seconds", async () => {
  const { store, schedules, inputs } = steppedServices({ store: memoryStore() });
  await inputs.put(
    'd.csv',
    bytesOf('sku,arrivalRate,maxRate,holdingCost,lostSaleCost,shipFromStock\nA,1,5,1,9,true\n'),
  );
  await schedules.create({ name: 'w', cron: '@weekly', sweep: { table: 'd.csv' } });
  await store.records.put(
    { partition: 'schedule-requests/w', key: 'claim' },
    { holder: 'other', renewedAt: Date.now() },
  );
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 4000));
  await expect(schedules.run('w').finally(() => clock.mockRestore())).rejects.toMatchObject({ code: 'busy' });
  expect(now).toBeLessThanOrEqual(20_000);
});
