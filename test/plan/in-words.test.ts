import { expect, test } from 'vitest';
import { ruleInWords, stepInWords } from '../../lib/plan/in-words.js';
import { scratchFolder, stockrate } from '../support/commands/command.js';

const ITEM = { min: 14, max: 38, supplier: null, line: null, backorders: false, minOrder: 1, multiple: 1 };
const ORDERING = 'When the stock and what is on order come to 14 or less, order up to 38.';

test.each([
  [{ supply: 'own-line' }, 'Start the line when stock falls to 14. Run until 38.'],
  [{ supply: 'supplier' }, ORDERING],
  [{ supply: 'supplier', supplier: 'Acme', minOrder: 20 }, `${ORDERING} Buy it from Acme, at least 20 at a time.`],
  [{ supply: 'lot-line', line: 'Press', multiple: 6 }, `${ORDERING} Make it on Press, in multiples of 6.`],
  [{ supply: 'own-line', min: -1, max: 0 }, 'Make nothing.'],
  [{ supply: 'supplier', min: -1, max: 0 }, 'Buy nothing.'],
  [{ supply: 'supplier', min: -1, max: 0, backorders: true }, 'Keep no stock, and order what customers are owed.'],
] as const)('%j reads "%s"', (keys, words) => {
  expect(ruleInWords({ ...ITEM, ...keys }, { shipFromStock: true })).toBe(words);
});

test('a plan from monthly totals says how its stock is counted, and so do its rules', () => {
  const months = Array.from({ length: 12 }, (_, at) => `2026-${String(at + 1).padStart(2, '0')}-01,A,${210 + at}`);
  const folder = scratchFolder({ 'log.csv': ['Month,SKU,Quantity', ...months].join('\n') });
  const keys = ['leadTime=10', 'holdingCost=0.01', 'minFillRate=0.95'].flatMap((key) => ['--set', key]);
  const said = /ordering once a month, and stock is counted at the month's end.*ERP that checks min and max every day/;
  expect(stockrate(folder, 'plan', 'log.csv', ...keys).stdout.replace(/\s+/g, ' ')).toMatch(said);
  expect(stockrate(folder, 'rules', 'latest').stderr.replace(/\s+/g, ' ')).toMatch(said);
  expect([stepInWords(undefined, ['supplier']), stepInWords('week', ['own-line'])]).toEqual([undefined, undefined]);
});
