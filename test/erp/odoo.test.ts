// The built command's files in a real Odoo, and that Odoo's exports in the command. The tests follow one week.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readOpenOrders } from '../../lib/plan/erp/exports/open-orders.js';
import { readStock } from '../../lib/plan/erp/exports/stock.js';
import { stockrate } from '../support/commands/command.js';
import { openOdoo } from './shell.js';

const RULE = 'stock.warehouse.orderpoint';
const ODD = 'Tür 1.5';
const CODES = [ODD, '-X1', '007', 'MADE', 'ENDS', 'OWN', 'LOOSE'];
const [TODAY, DAY_MS] = [new Date().toISOString().slice(0, 10), 86_400_000];

const folder = mkdtempSync(join(tmpdir(), 'stockrate-'));
const write = (name, lines) => writeFileSync(join(folder, name), [lines].flat().join('\n'));
const products = {};
const places = {};
let odoo: ReturnType<typeof openOdoo>;

function run(...args) {
  const result = stockrate(folder, ...args);
  expect(result.status, result.stderr).toBe(0);
  return result;
}

/** Plans with a row for each item at Leeds, and for the first at York too. */
function plan({ holdingCost = 0.02, ends = false, ownId = '' } = {}) {
  write('items.csv', [
    'SKU,location,supplier,leadTime,multiple,maxRate,discontinued,External ID',
    `${ODD},Leeds,Acme,10,,,,`,
    `${ODD},York,Acme,10,,,,`,
    '-X1,Leeds,Acme,5,,,,',
    '007,Leeds,Best,5,6,,,',
    'MADE,Leeds,,,,100,,',
    `ENDS,Leeds,Best,5,,,${ends},`,
    `OWN,Leeds,Best,5,,,,${ownId}`,
    'LOOSE,Leeds,,5,,,,',
  ]);
  const base = [`holdingCost=${holdingCost}`, 'setupCost=20', 'lostSaleCost=5', 'unitCost=1.5'].flatMap((key) => [
    '--set',
    key,
  ]);
  return run('plan', 'log.csv', '--items', 'items.csv', ...base, '--json').json().items;
}

async function imported(model, name, sheet?) {
  const { count, ...faults } = await odoo.import(model, join(folder, name), sheet);
  expect(faults).toEqual({ unmatched: [], messages: [] });
  return count;
}

function importRules(name, ...flags) {
  run('rules', 'latest', '--format', 'odoo', '--output', name, ...flags);
  return imported(RULE, name);
}

async function ruleOf(code, place = 'Leeds') {
  const fields = ['product_min_qty', 'product_max_qty', 'trigger', 'replenishment_uom_id'];
  const rules = await odoo.read(
    RULE,
    [
      ['product_id', '=', products[code]],
      ['location_id', '=', places[place]],
    ],
    fields,
  );
  expect(rules).toHaveLength(1);
  return rules[0];
}

async function count(code, quantity, location = places.Leeds) {
  const at = [
    ['product_id', '=', products[code]],
    ['location_id', '=', location],
  ];
  const [quant] = await odoo.read('stock.quant', at, ['id']);
  const id = quant?.id ?? (await odoo.create('stock.quant', { product_id: products[code], location_id: location }));
  await odoo.call('stock.quant', 'write', [id], { inventory_quantity: quantity });
  await odoo.call('stock.quant', 'action_apply_inventory', [id]);
}

/** What is on order of an item once the scheduler has run. */
async function orderedAt(code, stock) {
  await count(code, stock);
  await odoo.call('stock.rule', 'run_scheduler');
  const model = code === 'MADE' ? 'mrp.production' : 'purchase.order.line';
  const rule = await ruleOf(code);
  return (await odoo.read(model, [['orderpoint_id', '=', rule.id]], ['product_qty'])).map((line) => line.product_qty);
}

beforeAll(async () => {
  odoo = openOdoo();
  for (const [name, code] of [
    ['Leeds', 'LDS'],
    ['York', 'YRK'],
  ]) {
    const id = await odoo.create('stock.warehouse', { name, code });
    places[name] = (await odoo.read('stock.warehouse', [['id', '=', id]], ['lot_stock_id']))[0].lot_stock_id[0];
  }
  await odoo.create('res.partner', { name: 'Best' });
  const vendor = await odoo.create('res.partner', { name: 'Acme' });
  // Each can be both bought and made, so that only the rule's route decides.
  for (const code of CODES) {
    const seller_ids = [[0, 0, { partner_id: vendor, price: 2 }]];
    products[code] = await odoo.create('product.product', {
      name: `Part ${code}`,
      default_code: code,
      is_storable: true,
      seller_ids,
    });
    const [{ product_tmpl_id }] = await odoo.read(
      'product.product',
      [['id', '=', products[code]]],
      ['product_tmpl_id'],
    );
    await odoo.create('mrp.bom', { product_tmpl_id: product_tmpl_id[0] });
  }
  const days = Array.from({ length: 120 }, (_, ago) =>
    new Date(Date.parse(TODAY) - (120 - ago) * DAY_MS).toISOString().slice(0, 10),
  );
  const sales = [...CODES.map((code) => `${code},Leeds`), `${ODD},York`];
  write('log.csv', [
    'Date,SKU,Store,Qty',
    ...days.flatMap((day, at) => sales.map((item, k) => `${day},${item},${1 + ((at * 7 + k) % 9)}`)),
  ]);
});

afterAll(async () => {
  await odoo?.close();
  rmSync(folder, { recursive: true });
});

let items = [];
const itemOf = (code) => items.find(({ label, location }) => label === code && location === 'Leeds');

test('the rules go to their warehouses, and a second import updates them, with one that was made in Odoo', async () => {
  const own = await odoo.create(RULE, { product_id: products.OWN, location_id: places.Leeds, active: false });
  const exported = await odoo.export(
    RULE,
    [
      ['id', '=', own],
      ['active', '=', false],
    ],
    ['id'],
  );
  const ownId = /__export__[\w.]+/.exec(exported)[0];
  const first = plan({ ownId });
  expect(await importRules('rules.csv')).toBe(8);
  const before = await ruleOf('ENDS');
  expect(before).toMatchObject({ trigger: 'auto', product_max_qty: first.find(({ label }) => label === 'ENDS').max });

  items = plan({ ownId, holdingCost: 0.08, ends: true });
  expect(items.map(({ max }) => max)).not.toEqual(first.map(({ max }) => max));
  expect(await importRules('rules.xlsx', '--multiples', 'pack')).toBe(8);
  expect(await importRules('rules.csv')).toBe(8);
  for (const { label, location, min, max } of items.filter(({ label }) => label !== 'ENDS'))
    expect(await ruleOf(label, location)).toMatchObject({
      product_min_qty: min + 1,
      product_max_qty: max,
      trigger: 'auto',
    });
  expect([(await ruleOf('OWN')).id, (await ruleOf('ENDS')).id]).toEqual([own, before.id]);
});

test('a rule orders at its min and not above it, up to its max, and in its multiple', async () => {
  for (const code of ['-X1', 'MADE', '007']) await count(code, 10_000);
  for (const code of ['-X1', 'MADE', '007']) {
    const { min, max, multiple } = itemOf(code);
    expect(await orderedAt(code, min + 1)).toEqual([]);
    const [quantity] = await orderedAt(code, min);
    expect(quantity).toBe(Math.ceil((max - min) / multiple) * multiple);
  }
});

test('an item that is no longer stocked is not ordered, even when it is short', async () => {
  expect(await orderedAt('ENDS', -3)).toEqual([]);
});

test("today's orders become drafts, from Odoo's own export of the stock", async () => {
  // From now on a vendor sells in packs, and a bill of materials makes them.
  const [{ id: pack }] = await odoo.read('uom.uom', [['name', '=', 'Pack of 6']], ['id']);
  for (const model of ['product.supplierinfo', 'mrp.bom']) {
    const ids = (await odoo.read(model, [], ['id'])).map(({ id }) => id);
    await odoo.call(model, 'write', ids, { product_uom_id: pack });
  }
  const shelf = await odoo.create('stock.location', { name: 'Shelf 1', location_id: places.Leeds });
  for (const code of CODES) await count(code, 1);
  await count(ODD, 2, shelf);
  await count(ODD, 1, places.York);
  const fields = ['product_id', 'location_id', 'lot_id', 'quantity', 'reserved_quantity', 'available_quantity'];
  const quants = await odoo.export('stock.quant', [['product_id', 'in', Object.values(products)]], fields);
  const { rows } = await readStock(new TextEncoder().encode(quants), 'quants.csv');
  expect(
    rows
      .filter(({ label }) => label === ODD)
      .map(({ location, onHand }) => `${location} ${onHand}`)
      .sort(),
  ).toEqual(['LDS/Stock 1', 'LDS/Stock 2', 'YRK/Stock 1']);
  // Odoo's quants have the warehouse's code, and the plan has its name.
  write(
    'stock.csv',
    await odoo.export(
      'stock.quant',
      [['product_id', 'in', Object.values(products)]],
      [...fields, 'warehouse_id', 'product_uom_id'],
    ),
  );

  const today = ['today', 'latest', '--stock', 'stock.csv', '--date', TODAY, '--format', 'odoo', '--json'];
  const { json, stderr } = run(...today, '--output', 'orders.csv');
  expect(stderr).toContain('1 item has no supplier, and is left out: "LOOSE" at "Leeds"');
  expect(await imported('purchase.order', 'orders.csv')).toBe(3);
  expect(await imported('mrp.production', 'orders-manufacturing.csv')).toBe(1);
  const { actions } = json();
  expect(actions.find(({ label, location }) => label === ODD && location === 'Leeds').freeStock).toBe(3);
  const ours = ['origin', '=', `stockrate ${TODAY}`];
  const orders = await odoo.read('purchase.order', [ours], ['state', 'partner_id', 'picking_type_id']);
  const lines = await odoo.read(
    'purchase.order.line',
    [['order_id', 'any', [ours]]],
    ['order_id', 'product_id', 'product_uom_qty', 'date_planned', 'price_unit'],
  );
  const drafted = lines.map(({ order_id, product_id, product_uom_qty, date_planned }) => {
    const { state, partner_id, picking_type_id } = orders.find(({ id }) => id === order_id[0]);
    return [state, partner_id[1], picking_type_id[1], product_id[0], product_uom_qty, date_planned.slice(0, 10)].join();
  });
  const asked = actions
    .filter(({ supplier }) => supplier)
    .map(({ supplier, location, label, quantity, due }) =>
      ['draft', supplier, `${location}: Receipts`, products[label], quantity, due].join(),
    );
  expect(new Set(lines.map(({ price_unit }) => price_unit))).toEqual(new Set([1.5]));
  expect([asked.length, drafted.sort()]).toEqual([5, asked.sort()]);
  expect(await odoo.read('mrp.production', [ours], ['state', 'product_uom_qty', 'location_dest_id'])).toMatchObject([
    {
      state: 'draft',
      product_uom_qty: actions.find(({ action }) => action === 'make').quantity,
      location_dest_id: [places.Leeds, 'LDS/Stock'],
    },
  ]);

  // Without the export's Unit column.
  write('stock.csv', ['SKU,Store,onHand', ...actions.map(({ label, location }) => `${label},${location},1`)]);
  run(...today, '--output', 'orders.xlsx', '--supplier', 'Best');
  await odoo.call(
    'purchase.order',
    'write',
    orders.map(({ id }) => id),
    { origin: 'confirmed' },
  );
  expect(await imported('purchase.order', 'orders.xlsx', 'Purchase orders')).toBe(3);
  expect(await imported('mrp.production', 'orders.xlsx', 'Manufacturing orders')).toBe(1);
});

test("Odoo's exports of products and of open orders give what Odoo itself expects to come", async () => {
  const confirmed = (await odoo.read('purchase.order', [['origin', '=', 'confirmed']], ['id'])).map(({ id }) => id);
  await odoo.call('purchase.order', 'button_confirm', confirmed);
  const [run] = await odoo.read('mrp.production', [['origin', '=', `stockrate ${TODAY}`]], ['id']);
  await odoo.call('mrp.production', 'action_confirm', [run.id]);
  // A part of one line arrives.
  const [move] = await odoo.read(
    'stock.move',
    [
      ['product_id', '=', products['-X1']],
      ['purchase_line_id', '!=', false],
    ],
    ['picking_id'],
  );
  await odoo.call('stock.move', 'write', [move.id], { quantity: 7, picked: true });
  await odoo.call('stock.picking', '_action_done', [move.picking_id[0]]);

  const read = async (reader, ...request) =>
    (await reader(new TextEncoder().encode(await odoo.export(...request)), 'odoo.csv')).rows;
  const ofLines = ['product_id', 'product_qty', 'qty_received', 'date_planned'].map((name) => `order_line/${name}`);
  const open = [
    ...(await read(
      readOpenOrders,
      'purchase.order',
      [],
      ['name', 'partner_id', 'state', 'date_planned', 'picking_type_id', ...ofLines],
    )),
    ...(await read(readOpenOrders, 'mrp.production', [], ['name', 'product_id', 'product_qty', 'date_start', 'state'])),
  ];
  const quantities = ['qty_available', 'free_qty', 'incoming_qty', 'outgoing_qty', 'virtual_available'];
  const ofOurs = [['id', 'in', Object.values(products)]];
  const stock = await read(readStock, 'product.product', ofOurs, ['default_code', 'name', ...quantities]);
  for (const { default_code, qty_available, incoming_qty } of await odoo.read('product.product', ofOurs, [
    'default_code',
    ...quantities,
  ])) {
    const isIt = ({ label }) => label === default_code;
    expect(stock.find(isIt)).toMatchObject({ onHand: qty_available, promised: 0, incoming: incoming_qty });
    expect(open.filter(isIt).reduce((sum, { quantity }) => sum + quantity, 0)).toBe(incoming_qty);
  }
  expect(stock.find(({ label }) => label === '-X1').onHand).toBe(8);
  expect(new Set(open.map(({ location }) => location))).toEqual(new Set(['Leeds', 'York', null]));
});
