// The values are worked out by hand from the tables.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readTable } from '../../../lib/input/table.js';
import { rulesOfToday } from '../../../lib/plan/join/todays-rules.js';
import { readingLines } from '../../../lib/wording/reading.js';

const fixture = (name) => readFileSync(new URL(`../../fixtures/items/${name}-items.csv`, import.meta.url));

async function rulesIn(content, column?) {
  const options = { isItems: true, needsNoKey: true, timeUnit: 'day', daysPerWeek: 5, column } as const;
  const table = await readTable(Buffer.from(content), 'items.csv', options);
  const rules = rulesOfToday(table, table.warnings);
  return { ...table, rules, said: readingLines(table.reading).join('\n') };
}

describe("today's rule", () => {
  test('starts at the reorder point, not at the reorder quantity, and the reading says so', async () => {
    const { rules, said } = await rulesIn(fixture('reorder-qty'));
    expect(rules[0]).toEqual({ min: 120, max: 850 });
    expect(said).toContain('the min is "Reorder point", and the max is "Max"');
  });

  test("has Odoo's min one lower", async () => {
    expect((await rulesIn(fixture('odoo-rules'))).rules[0]).toEqual({ min: 199, max: 600 });
  });

  test.each([
    ['min,max', '5,20', undefined, { min: 5, max: 20 }],
    ['Min Quantity,Max Quantity', '5,20', undefined, { min: 5, max: 20 }],
    ['Min Quantity,Max Quantity,Trigger', '5,20,Auto', undefined, { min: 4, max: 20 }],
    ['Min stock,Max stock', '5,20', undefined, { min: 5, max: 20 }],
    ['Re-order Level,Re-order Qty', '5,20', undefined, { min: 5, max: 25 }],
    ['Minimum Before Reorder,Reorder Quantity', '5,20', undefined, { min: 5, max: 25 }],
    ['Min On-Hand,Max On-Hand', '5,20', undefined, { min: 5, max: 20 }],
    ['Min-Max Minimum Quantity,Min-Max Maximum Quantity', '5,20', undefined, { min: 5, max: 20 }],
    ['Reorder Pt (Min),Max', '5,20', undefined, { min: 5, max: 20 }],
    ['Order Point Qty,Order Up To Level', '5,20', undefined, { min: 5, max: 20 }],
    ['Reorder qty,Max', '5,20', undefined, undefined],
    ['Min order qty,Max', '5,20', undefined, undefined],
    ['Min (days),Max (days)', '5,20', undefined, undefined],
    ['Min (cases),Max (cases),Units per case', '5,20,6', undefined, { min: 30, max: 120 }],
    ['Reorder Point,Preferred Stock Level', '5,20', undefined, { min: 5, max: 20 }],
    ['Min Weeks Cover,Max Weeks Cover,Min Units,Max Units', '3,8,5,20', undefined, { min: 5, max: 20 }],
    ['Min Cases,Max Cases,Qty/Case', '5,20,6', undefined, { min: 30, max: 120 }],
    ['Min (doz),Max (doz)', '1,2', undefined, { min: 12, max: 24 }],
    ['Min,Max,Bottles per case', '5 pcs,2 cs,6', undefined, { min: 5, max: 12 }],
    ['Min,Max', '5 days,20 days', undefined, undefined],
    ['Min/Max', '5/20', undefined, { min: 5, max: 20 }],
    ['Reorder Point,Reorder Quantity,Maximum Inventory', '5,20,0', undefined, { min: 5, max: 25 }],
    ['Reorder Point,Reorder Quantity,Maximum Inventory', '5,20,40', undefined, { min: 5, max: 40 }],
    ['reordering_min_qty,reordering_max_qty', '5,20', undefined, { min: 4, max: 20 }],
    ['Low,High,Min', '5,20,1', { min: 'Low', max: 'C' }, { min: 5, max: 20 }],
    ['Min,Max', '5,20', { min: '' }, undefined],
  ])('under %s', async (headers, cells, column, rule) => {
    expect((await rulesIn(`SKU,${headers}\nA1,${cells}\n`, column)).rules[0]).toEqual(rule);
  });

  test('is in the unit of its title, and is refused in one that cannot be converted', async () => {
    expect((await rulesIn('Quantities in dozens\nSKU,Min,Max\nA1,2,5\n')).rules).toEqual([{ min: 24, max: 60 }]);
    await expect(rulesIn('Quantities in cases\nSKU,Min,Max\nA1,2,5\n')).rejects.toThrow('Units per case');
    await expect(rulesIn('SKU,Min (days),Max\nA1,2,5\n', { min: 'Min (days)' })).rejects.toThrow('is in days');
  });

  test.each([
    ['Min and max in cases\nSKU,Units per case,Min,Max\nA1,6,2,5', { min: 12, max: 30 }],
    ['Min / max levels (cases)\nSKU,Units per case,Min,Max\nA1,6,2,5', { min: 12, max: 30 }],
    [',,Stock levels (cases),\nSKU,Units per case,Min,Max\nA1,6,2,5', { min: 12, max: 30 }],
    [',Weeks of cover,\nSKU,Min,Max\nA1,2,5', undefined],
    [',Order quantity,,Stock level,\nSKU,Min,Multiple,Min,Max\nA1,48,12,2,5', { min: 2, max: 5 }],
  ])('goes by the words above its headers in %j', async (text, rule) => {
    expect((await rulesIn(text)).rules[0]).toEqual(rule);
  });

  test("asks whether a bought item's lone Min Qty is its least order", async () => {
    const text = 'SKU,Supplier,Min Qty\nA1,K,48';
    await expect(rulesIn(text)).rejects.toThrow('--column minOrder="Min Qty"');
    expect((await rulesIn(text, { min: '' })).warnings).toEqual([]);
  });

  test("an export of Odoo's rules keeps each one's id", async () => {
    const id = '__export__.stock_warehouse_orderpoint_7_ab12';
    const { columns, rows, rules } = await rulesIn(
      `id,name,product_id,product_min_qty,product_max_qty\n${id},OP/00007,[A1] Hinge,5.0,20.0\n`,
    );
    expect([rows[0].label, columns[0].header, rows[0].cells[0]]).toEqual(['[A1] Hinge', 'id', id]);
    expect(rules).toEqual([{ min: 4, max: 20 }]);
  });
});
