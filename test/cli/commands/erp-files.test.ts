import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, stockrate } from '../../support/commands/command.js';

const days = Array.from({ length: 60 }, (_, day) => new Date(Date.UTC(2027, 0, day + 1)).toISOString().slice(0, 10));

test("today writes Odoo's purchases and runs as two files, and prints only one kind", () => {
  const folder = scratchFolder({
    'log.csv': ['Date,SKU,Qty', ...days.flatMap((day) => ['A', 'B', 'M'].map((label) => `${day},${label},5`))].join(
      '\n',
    ),
    'items.csv':
      'SKU,supplier,leadTime,maxRate,holdingCost,lostSaleCost\nA,Acme,5,,0.01,5\nB,,5,,0.01,5\nM,,1,99,0.01,5',
    'stock.csv': 'SKU,onHand\nA,0\nB,0\nM,0',
  });
  stockrate(folder, 'plan', 'log.csv', '--items', 'items.csv');
  const today = (...flags) =>
    stockrate(folder, 'today', 'latest', '--stock', 'stock.csv', '--date', '2027-03-02', '--format', 'odoo', ...flags);
  const { json, stderr } = today('--output', 'orders.csv', '--json');
  const quantityOf = (item) => json().actions.find(({ label }) => label === item).quantity;
  const [bought, made] = ['orders.csv', 'orders-manufacturing.csv'].map((name) =>
    readFileSync(join(folder, name), 'utf8'),
  );
  expect(bought).toMatch(new RegExp(`^partner_id,.*\r\nAcme,stockrate 2027-03-02,A,${quantityOf('A')},.*\r\n$`));
  expect(made).toContain(`\r\nM,${quantityOf('M')},2027-03-02 12:00:00`);
  expect(stderr).toMatch(/has no supplier, and is left out: "B".*two imports/s);
  expect(today()).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--only buy') });
  expect(today('--only', 'make').stdout).toBe(made);
});

test("a table's rules for an ERP make to order only with back orders, and never wait for many", () => {
  const folder = scratchFolder({
    'base.json': {
      shipFromStock: true,
      backorders: true,
      arrivalRate: 1,
      maxRate: 50,
      holdingCost: 100,
      waitingCost: 1,
    },
    'items.csv': 'SKU,setupCost,backorders,lostSaleCost\nMTO,0,,\nDEEP,500,,\nNONE,500,no,0.1',
  });
  stockrate(folder, 'sweep', 'items.csv', '--base', 'base.json');
  const { stdout, stderr } = stockrate(folder, 'rules', 'latest', '--format', 'odoo');
  expect(stdout).toMatch(/\r\nMTO,0,0,auto,.*\r\nNONE,0,0,manual,.*\r\n$/);
  expect(stderr).toContain('has a min below -1, and is left out: "DEEP"');
});
