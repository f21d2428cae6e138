import { expect, test } from 'vitest';
import { columnHint } from '../../lib/input/table/columns/header.js';
import { optionHint } from '../../lib/input/table/options.js';
import { formatColumn } from '../../lib/wording/cells.js';
import { labelOf } from '../../lib/wording/labels.js';
import { inPlainWords } from '../../web/plain-words.js';

test.each([
  [
    'arrivalRate (6) is above serviceRate. minRate too.',
    'Arrival rate (6) is above service rate. Lowest production rate too.',
  ],
  ['modes.1.runningCost must be a number.', 'Running cost of mode 2 must be a number.'],
  ['arrivalRate.csv, line 2: "holdingCost" is no number.', 'arrivalRate.csv, line 2: "holdingCost" is no number.'],
  ['vary.holdingCost.steps must be whole.', '“Values” of holding cost must be whole.'],
])('keys become labels, but quotes and file names stay: %s', (message, expected) => {
  expect(inPlainWords(message)).toBe(expected);
});

test('a flag becomes the name of its field', () => {
  expect(inPlainWords(`Use ${optionHint('headerRow', 'LINE')}.`)).toBe('Use “Header row: LINE”.');
});

test('a key that is a tick, and the flag that names a column, become the words of the form', () => {
  expect(inPlainWords('Set shipFromStock: true, or remove orderSizes.')).toBe(
    'Turn on “Ship from stock”, or remove order sizes.',
  );
  expect(inPlainWords(`Use ${columnHint('unitCost', '"Price"')}.`)).toBe(
    'Use “Name a column” (unit cost from "Price").',
  );
});

test.each([
  ['A is odd. Choose one with --sheet, or join them in one file.', [], 'A is odd. Join them in one file.'],
  ['A is odd. Correct it, or name another with --date-column.', [], 'A is odd. Correct it.'],
  ['A is odd. If that is wrong, give --working-days. It is kept.', [], 'A is odd. It is kept.'],
  ['A is odd. Name it with --brand-column.', ['Brand column'], 'A is odd. Name it with “Brand column”.'],
  [
    'It is taken. Use another name, or add --replace (in the API, ?replace=true).',
    [],
    'It is taken. Use another name.',
  ],
  ['It is gone. Store it with: stockrate input put a.csv FILE', [], 'It is gone.'],
  ['It is gone. "stockrate list" shows them all.', ['Results'], 'It is gone. “Results” shows them all.'],
  ['Line 2: "--sheet 7" is no number.', [], 'Line 2: "--sheet 7" is no number.'],
])('advice names only the controls that the page has: %s', (message, controls, expected) => {
  expect(inPlainWords(message, (label) => controls.includes(label))).toBe(expected);
});

test("a user's column keeps its name, whatever it is", () => {
  expect(['Supplier', 'constructor', '__proto__'].map(labelOf)).toEqual(['Supplier', 'constructor', '__proto__']);
});

test.each([
  ['cost', [45.5, 127.66, 8], ['45.5', '127.7', '8.0']],
  ['cost', [1234567.8, 20], ['1,234,568', '20']],
  ['cost', [500, 0.00123, null], ['500', '0.0012', '–']],
  ['baseStock', [0, 7], ['0', '7']],
  ['fillRate', [0.97, 0.9134], ['97.00%', '91.34%']],
  ['fillRate', [0.9, 0.99999], ['90%', '99.999%']],
])('a column of %s lines up, and rounds nothing to 0 or 100%%: %j', (name, cells, expected) => {
  expect(cells.map(formatColumn(name, cells))).toEqual(expected);
});
