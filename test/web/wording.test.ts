import { expect, test } from 'vitest';
import { columnHint } from '../../lib/input/table/columns/header.js';
import { optionHint } from '../../lib/input/table/options.js';
import { formatColumn } from '../../lib/wording/cells.js';
import { labelOf } from '../../lib/wording/labels.js';
import { inPlainWords } from '../../web/wording.js';

test.each([
  [
    'arrivalRate (6) is above serviceRate. minRate too.',
    'Arrival rate (6) is above service rate. Lowest production rate too.',
  ],
  ['modes.1.runningCost must be a number.', 'Running cost of mode 2 must be a number.'],
  ['arrivalRate.csv, line 2: "holdingCost" is no number.', 'arrivalRate.csv, line 2: "holdingCost" is no number.'],
  ['vary.holdingCost.steps must be whole.', 'vary.holdingCost.steps must be whole.'],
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
