import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { createClient } from '../../../../lib/api/client.js';
import { openLog } from '../../../../lib/demand/history/open.js';
import { CLI, scratchFolder } from '../../../support/commands/command.js';
import { fakeApi } from '../../../support/commands/fake-api.js';
import { serving } from '../../../support/commands/server.js';
import { ITEMS, laidBare, ordersOn } from '../../../support/inputs/order-logs.js';
import { bytesOf } from '../../../support/sweeps/services.js';

/** A real server, behind one that keeps every request. */
async function watched() {
  const { url } = await serving(scratchFolder(), '--workers', '1');
  const proxy = await fakeApi(async ({ method, url: path, headers: { host, connection, ...headers }, body }) => {
    const answer = await fetch(new URL(path, url), { method, headers, body: body.length > 0 ? body : undefined });
    const type = answer.headers.get('content-type') ?? '';
    return { status: answer.status, headers: { 'content-type': type }, body: Buffer.from(await answer.arrayBuffer()) };
  });
  const sent = () => proxy.requests.map((request) => `${request.url} ${laidBare(request.body)}`).join('\n');
  return { url: proxy.url, sent };
}

it('sends only the demand of a small log, and no path, from every command', async () => {
  const { url, sent } = await watched();
  const cwd = scratchFolder({
    'orders.csv': ordersOn(0, 30, 10),
    'week.csv': ordersOn(30, 35, 3),
    'stock.csv': 'Date,SKU,In stock\n2026-01-06,A100,false\n',
    'items.csv': ITEMS,
    'plan.json': { log: 'orders.csv', table: 'items.csv' },
  });
  const run = (line) => promisify(execFile)(process.execPath, [CLI, ...line.split(' '), '--remote', url], { cwd });
  await run(`schedule create w ${cwd}/orders.csv --items items.csv --in-stock stock.csv --cron @daily`);
  expect((await run('input put orders.csv week.csv')).stdout).toContain('now runs from 2026-01-05 to 2026-02-20');
  await run('input put week.csv');
  await run('schedule create other plan.json --cron @daily');
  await run('sweep plan.json --dry-run');
  expect((await run('schedule run w')).stdout).toContain(
    'read the demand from 2026-01-05 to 2026-02-20 (35 working days)',
  );
  await expect(run(`rules latest --output ${cwd}/orders.csv`)).rejects.toMatchObject({ code: 2 });
  expect(sent().match(/"labels":\["A100"\]/g)).toHaveLength(5);
  expect(sent()).not.toMatch(/zelda|SO-90/i);
  expect(sent()).not.toContain(cwd);

  expect((await run('input undo orders.csv')).stdout).toContain('runs from 2026-01-05 to 2026-02-13');
  const { items } = (await openLog(await createClient({ url }).inputs.get('orders.csv'), 'orders.csv')).fit();
  expect([...items[0].history.missing]).toEqual([1]);
}, 120_000);

it("sends only the demand from the library's client, and nothing of a log that it cannot read", async () => {
  const { url, sent } = await watched();
  const { inputs, sweeps } = createClient({ url });
  const inline = (fileName, text) => ({ fileName, base64: btoa(text) });
  const spec = { log: inline('orders.csv', ordersOn(0, 30, 10)), table: inline('items.csv', ITEMS) };
  await inputs.put('orders.csv', bytesOf(ordersOn(0, 30, 10)));
  expect((await sweeps.estimate(spec)).scenarios).toBe(1);
  await sweeps.start(spec);
  const unclear = 'Order,Date,Customer,SKU,Qty\n1,01/02/2026,Zelda,A,1\n2,02/02/2026,Zelda,A,1\n';
  await expect(inputs.put('unclear.csv', bytesOf(unclear))).rejects.toMatchObject({ key: 'dateOrder' });
  await inputs.put('unclear.csv', bytesOf(unclear), { logOptions: { dateOrder: 'dmy' } });
  expect(sent().match(/"labels":\["A(100)?"\]/g)).toHaveLength(4);
  expect(sent()).not.toMatch(/zelda|SO-90/i);
});
