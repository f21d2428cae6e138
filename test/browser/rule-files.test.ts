import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stockrate } from '../support/commands/command.js';
import { useChromium } from './support/chromium.js';
import { useServer } from './support/server.js';

const server = useServer();
const open = useChromium();

const days = Array.from({ length: 60 }, (_, day) => new Date(Date.UTC(2027, 0, day + 1)).toISOString().slice(0, 10));
const LEVELS = ['warehouse', 'warehouse_reorder_level', 'warehouse_reorder_qty', 'material_request_type'];
const FILES = {
  'log.csv': ['Date,SKU,Store,Qty', ...days.flatMap((day) => [`${day},A,Leeds,5`, `${day},A,York,3`])].join('\n'),
  'items.csv': 'SKU,supplier,leadTime,multiple,holdingCost,lostSaleCost\nA,Acme,5,12,0.01,5\nGONE,Acme,5,,0.01,5',
  'keep.csv': `ID,${LEVELS.map((name) => `reorder_levels.${name}`)}\nA,Hull,7,30,Transfer`,
  'stock.csv': 'SKU,Store,onHand\nA,Leeds,0\nA,York,0',
};

test("the card and the routes say what is left out, and give the command's files", async () => {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(server.folder, name), text);
  const run = (...words) => stockrate(server.folder, ...words).stdout;
  const { id } = JSON.parse(run('plan', 'log.csv', '--items', 'items.csv', '--json'));
  const page = await open(`${server.url}/#/sweeps/${id}`);
  const card = page.getByRole('region', { name: 'Download the rules' });
  await card.getByText('1 item has no rule, and is left out: "GONE"').waitFor();
  const download = async (role, name) => {
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      card.getByRole(role, { name, exact: true }).click(),
    ]);
    return readFileSync(await file.path(), 'utf8');
  };

  await card.getByLabel('Warehouse').fill('Leeds=Leeds & Co');
  await card.getByLabel('Order multiples for Odoo').selectOption('pack');
  await card.getByLabel('ERPNext’s levels to keep').setInputFiles(join(server.folder, 'keep.csv'));
  const rules = ['rules', id, '--warehouse', 'Leeds=Leeds & Co', '--format'];
  expect(await download('link', 'Odoo')).toBe(run(...rules, 'odoo', '--multiples', 'pack'));
  const kept = await download('button', 'ERPNext');
  expect([kept, kept.includes(',7,30,Hull,Transfer')]).toEqual([run(...rules, 'erpnext', '--keep', 'keep.csv'), true]);

  const route = `${server.url}/v1/sweeps/${id}`;
  expect((await page.request.get(`${route}/rules?format=odoo`)).headers()['stockrate-left-out']).toBe('1');
  const data = { date: '2027-03-02', stock: { fileName: 'stock.csv', base64: btoa(FILES['stock.csv']) } };
  expect(await (await page.request.post(`${route}/today?format=erpnext&company=Us`, { data })).text()).toBe(
    run('today', id, '--stock', 'stock.csv', '--date', data.date, '--format', 'erpnext', '--company', 'Us'),
  );
});
