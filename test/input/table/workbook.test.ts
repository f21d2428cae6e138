import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTable } from '../../../lib/input/table.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { sheetXml, workbook } from '../../support/inputs/workbook.js';

const saved = readFileSync(new URL('../../fixtures/studies/workbook.xlsx', import.meta.url));
const read = (bytes, options = {}) => readTable(bytes, 'items.xlsx', options);
const HEADER = ['sku', 'lambda', 'h'];

test('a workbook reads as it looks: formats, formulas, merged cells, rich text, errors and dates', async () => {
  const { columns, rows } = await read(saved);
  expect(columns.map(({ key, header }) => key ?? header)).toEqual([
    'arrivalRate',
    'holdingCost',
    'discountRate',
    'Reviewed',
  ]);
  expect(rows).toMatchObject([
    { line: 5, label: '00123', cells: [2.5, 1200.5, 0.05, '2026-03-01'] },
    { line: 6, label: 'R&D <größe> 🔩', cells: [3.25, 1200.5, null, null] },
    { error: expect.stringMatching(/^items.xlsx, line 8, column C \(Arrival rate\): "#DIV\/0!" is not a number/) },
    { error: expect.stringMatching(/line 9, column C .*"2026-05-01" is not a number/) },
  ]);
});

test('a sheet is chosen by name or position, even a hidden one', async () => {
  expect((await read(saved, { sheet: 'last YEAR' })).rows[0].label).toBe('old');
  expect((await read(saved, { sheet: '3' })).rows[0].label).toBe('old');
  await expect(read(saved, { sheet: 'Costs' })).rejects.toThrow('Use one of: "Read me", "Items", "Last year"');
});

test('two sheets with tables are refused, naming the option', async () => {
  const bytes = workbook({ North: [HEADER, ['a', 1, 2]], South: [HEADER, ['b', 1, 2]] });
  await expect(read(bytes)).rejects.toThrow(/"North", "South".*--sheet "North" \(in a sweep file, sheet: "North"\)/);
});

test('a stored number is never ambiguous, but a number stored as text can be', async () => {
  expect((await read(workbook({ S: [HEADER, [7, 1.234, '2,5']] }))).rows).toEqual([
    { line: 2, label: '7', cells: [1.234, 2.5] },
  ]);
  await expect(read(workbook({ S: [HEADER, ['a', 1, '1,234']] }))).rejects.toThrow(/line 2, column C.*--decimal/);
});

test('a formula that was never calculated is a bad cell, not an empty one', async () => {
  const xml = sheetXml([HEADER, ['a', 1, 99]]).replace('<v>99</v>', '<f>B2*2</f><v/>');
  expect((await read(workbook({ S: xml }))).rows[0].error).toMatch(/column C \(h\): "#NOT CALCULATED"/);
});

test('prefixed tags, character references and pronunciation guides are understood', async () => {
  const xml = sheetXml([HEADER, ['&#x1F529;&#65;_x0042_&amp;lt;</t><rPh><t>guide</t></rPh><t>', 1, 2]]);
  expect((await read(workbook({ S: xml.replace(/<(\/?)/g, '<$1x:') }))).rows[0].label).toBe('🔩AB&lt;');
});

test('an old or protected workbook is named as such', async () => {
  await expect(read(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).rejects.toThrow(/Save it as .xlsx without a password/);
});

test('a damaged workbook gives an input error or the right rows, never other rows', async () => {
  const { rows } = await read(saved);
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 4, max: saved.length - 1 }), fc.boolean(), async (at, isCut) => {
      const bytes = isCut ? saved.subarray(0, at) : Uint8Array.from(saved).with(at, saved[at] ^ 0x10);
      let found: unknown;
      try {
        found = (await read(bytes)).rows;
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      expect(found).toEqual(rows);
    }),
    { seed: 1, numRuns: 400 },
  );
});

/** The one row of a table whose third cell has a number format. */
async function formatted(headers, code, value) {
  const cells = `<c t="inlineStr"><is><t>A</t></is></c><c><v>3</v></c><c s="1"><v>${value}</v></c>`;
  const sheet = sheetXml([headers]).replace('</sheetData>', `<row>${cells}</row></sheetData>`);
  const format = `<numFmts><numFmt numFmtId="164" formatCode="${code.replaceAll('"', '&quot;')}"/></numFmts>`;
  const styles = `<styleSheet>${format}<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`;
  return (await read(workbook({ S: sheet }, { 'xl/styles.xml': styles }))).rows[0];
}

test.each([
  ['Capacity', '0.0" pcs/min"', 2, 120],
  ['Cycle time', '0 "min"', 12, 5],
  ['Cycle time', 'h:mm:ss', 90 / 86_400, 40],
  ['Cycle time', '[m]', 12 / 1440, 5],
  ["Capacity ('000 per hour)", '#,##0.0,', 2500, 2500],
  ['Capacity per hour', '#,##0.0,', 2500, 2500],
  ["Capacity ('000 per hour)", '#,##0.0', 2.5, 2500],
])('%s in the format %s is what it shows', async (header, code, value, perHour) => {
  expect((await formatted(['SKU', 'Demand per hour', header], code, value)).cells).toEqual([3, perHour]);
});

test.each([
  ['B2+B3', 2],
  ['SUMIF($A$2:$A$3,"*",B$2:B$3)', 2],
  ['MAX(B2:B3)', 2],
  ['SUMIF(A2:A3,A4,C2:C3)', 3],
  ['B2+C3', 3],
  ['B2+B9', 3],
])('a row whose demand is =%s leaves %i items', async (formula, items) => {
  const row = `<row><c t="inlineStr"><is><t>Hinges</t></is></c><c><f>${formula}</f><v>7</v></c></row>`;
  const rows = sheetXml([
    ['SKU', 'Demand'],
    ['Brass', 1],
    ['Steel', 2],
  ]);
  expect((await read(workbook({ S: rows.replace('</sheetData>', `${row}</sheetData>`) }))).rows).toHaveLength(items);
});

test('a key on a sheet of assumptions is not read, and a warning says so', async () => {
  const { warnings } = await read(workbook({ Assumptions: [['Carrying rate', 0.25]], Items: [HEADER, ['a', 1, 2]] }));
  expect(warnings).toMatchObject([{ message: expect.stringContaining('"Carrying rate" on the sheet "Assumptions"') }]);
});
