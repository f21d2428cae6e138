import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { readReorderLevels } from '../../../lib/plan/erp/exports/reorder-levels.js';
import { stableRuleId } from '../../../lib/plan/erp/odoo-names.js';
import { rulesFile, rulesSheet } from '../../../lib/plan/erp/rules/file.js';

const rule = (label, min, max, more = {}) => ({ label, min, max, cost: 1, ...more });
const rowsOf = async (rules, format, options?) =>
  parse(await rulesFile(rules, format, options), { bom: true, columns: true });
const linesOf = async (rules, format, options?) =>
  (await rowsOf(rules, format, options)).map((row) => Object.values(row).join());

describe("Odoo's rules", () => {
  const levelsOf = async (...rules) =>
    (await rowsOf(rules, 'odoo')).map((row) => [row.product_min_qty, row.product_max_qty, row.trigger].join());

  test('tell making nothing from making to order, and keep to a least order', async () => {
    expect(
      await levelsOf(
        rule('A', 4, 20),
        rule('B', -1, 0),
        rule('C', -1, 0, { backorders: true }),
        rule('D', 4, 20, { minOrder: 50 }),
      ),
    ).toEqual(['5,20,auto', '0,0,manual', '0,0,auto', '5,54,auto']);
  });

  test('have IDs that differ for any two items, and last when a product is renamed', () => {
    const labels = ['A 1', 'A.1', 'A_1', 'a_1', 'A1', 'A_20_1', 'Ä1', 'A_in_B', '📦'];
    const ids = [...labels.map((label) => stableRuleId(label)), stableRuleId('A', 'B'), stableRuleId('A', 'C')];
    expect(new Set(ids).size).toBe(ids.length);
    expect(ids.join('')).toMatch(/^[\w-]+$/);
    expect(stableRuleId('[A1] Bolt')).toBe(stableRuleId('[A1] Long bolt'));
  });

  test('take an exported ID, unless it stands for several locations', async () => {
    const [own, shared] = [1, 2].map((number) => ({ odooId: `__export__.stock_warehouse_orderpoint_${number}_ab` }));
    const rules = [
      rule('A', 1, 2, { location: 'X', ...own }),
      ...['X', 'Y'].map((location) => rule('B', 1, 2, { location, ...shared })),
    ];
    expect((await rowsOf(rules, 'odoo')).map(({ id }) => id)).toEqual([
      own.odooId,
      'stockrate_B_in_X',
      'stockrate_B_in_Y',
    ]);
    expect(rulesSheet(rules, 'odoo').warnings).toMatchObject([{ code: 'shared-rule-id' }]);
  });

  test.each([
    [{ warehouse: 'Leeds' }, { warehouse_id: 'Leeds' }],
    [{ warehouse: 'LDS/Stock' }, { location_id: 'LDS/Stock' }],
    [{ multiples: 'pack' }, { replenishment_uom_id: 'Pack of 12' }],
    [{ multiples: 'number' }, { qty_multiple: '12' }],
  ])('follow %j', async (options, cells) => {
    expect(await rowsOf([rule('A', 1, 30, { multiple: 12 })], 'odoo', options)).toMatchObject([cells]);
  });
});

describe("ERPNext's levels", () => {
  const options = { warehouse: 'Stores' };

  test('order the mean quantity in whole multiples, nothing, or what is short', async () => {
    const rules = [
      rule('A', 4, 20, { meanOrder: 19.6 }),
      rule('B', 4, 20, { meanOrder: 25, multiple: 12, supply: 'supplier' }),
      rule('C', -1, 0),
      rule('D', -1, 0, { backorders: true, meanOrder: 8 }),
    ];
    expect(await linesOf(rules, 'erpnext', options)).toEqual([
      'A,4,20,Stores,Manufacture',
      'B,4,24,Stores,Purchase',
      'C,0,0,Stores,Manufacture',
      'D,-1,1,Stores,Manufacture',
    ]);
  });

  test("stand together for each item, with those of other warehouses from ERPNext's export", async () => {
    const headers = [
      'ID',
      'Check in (group)',
      'Request for',
      'Re-order Level',
      'Re-order Qty',
      'Material Request Type',
    ];
    const exported = [
      ['ID', ...headers.map((header) => `${header} (Reorder level based on Warehouse)`)].join(),
      'A,r1,,Leeds - X,1,2,Purchase',
      ',r2,All - X,Hull - X,7.5,30,Transfer',
      'B,,,,,,',
      'Z,r3,,Hull - X,1,2,Purchase',
    ];
    const keep = await readReorderLevels(new TextEncoder().encode(exported.join('\n')), 'items.csv');
    const rules = [
      rule('A', 4, 20, { location: 'Leeds' }),
      rule('B', 1, 3, { location: 'Leeds' }),
      rule('A', 5, 9, { location: 'York - X' }),
    ];
    const named = { warehouse: 'Leeds=Leeds - X' };
    expect(await linesOf(rules, 'erpnext', { ...named, keep })).toEqual([
      'A,4,16,Leeds - X,Manufacture,',
      ',5,4,York - X,Manufacture,',
      ',7.5,30,Hull - X,Transfer,All - X',
      'B,1,2,Leeds - X,Manufacture,',
    ]);
    expect(rulesSheet(rules, 'erpnext', named).warnings).toMatchObject([{ code: 'replaces-levels' }]);
    const damaged = new TextEncoder().encode(exported.join('\n').replace('7.5', 'some'));
    await expect(readReorderLevels(damaged, 'items.csv')).rejects.toThrow(/^items.csv: line 3: .*"some"/);
  });

  test('leave a code that CSV would change to a workbook', () => {
    const rules = [rule('-X1', 1, 2), rule('-5', 1, 2)];
    expect(rulesSheet(rules, 'erpnext', options).leftOut).toEqual([
      { label: '-X1', location: null, reason: 'needs-workbook' },
    ]);
    expect(rulesSheet(rules, 'erpnext', { ...options, workbook: true }).cells[1][0]).toBe('-X1');
  });
});

test.each(['odoo', 'erpnext'])('%s gets no level that it cannot hold', (format) => {
  const { cells, warnings } = rulesSheet([rule('A', -161, 40, { backorders: true }), rule('B', 1, 2)], format);
  expect(cells.slice(1).map(([label]) => label)).toEqual(['B']);
  expect(warnings[0].message).toMatch(/^1 item has a min below -1, and is left out: "A"/);
});

test.each([
  ['Stores', /several locations/],
  ['X=Y', /"X" and "Y" cannot both be/],
  ['Z=Stores', /no location "Z"/],
])('two locations refuse the warehouse %s', (warehouse, message) => {
  const rules = ['X', 'Y'].map((location) => rule('A', 1, 2, { location }));
  expect(() => rulesSheet(rules, 'odoo', { warehouse })).toThrow(message);
});
