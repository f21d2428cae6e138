import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTable } from '../../../lib/input/table.js';
import { InputError } from '../../../lib/vocabulary/errors.js';

const read = (content, options = {}) => readTable(Buffer.from(content), 'items.csv', options);
const cellsOf = async (content, options = {}) => (await read(content, options)).rows.map(({ cells }) => cells);
const messages = async (content) => (await read(content)).warnings.map(({ message }) => message);

const CLEAN = 'sku,arrivalRate,holdingCost,note,price\n00123,2.5,1200.5,Café – 5 €,1.25\nB 2,3,,,4\n';
const SEMICOLONS = CLEAN.replaceAll(',', ';');

describe('a table as people save it gives the rows of a clean one', () => {
  test.each([
    ['clean', CLEAN],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
    ['Windows-1252', Buffer.from(CLEAN.replace('–', '\x96').replace('€', '\x80'), 'latin1')],
    ['semicolons', SEMICOLONS],
    ['bars', CLEAN.replaceAll(',', '|')],
    ['a sep= line', `sep=;\n${SEMICOLONS}`],
    ['decimal commas', SEMICOLONS.replaceAll('.', ',')],
    ['quoted decimal commas', CLEAN.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
    ['thousands commas and dollars', CLEAN.replace('1200.5', '"$1,200.50"')],
    ['thousands points and euros', SEMICOLONS.replaceAll('.', ',').replace('1200,5', '1.200,50 €')],
    ['a title', `Demand, week 12; "draft\n\n# lambda: orders a day\n${CLEAN}`],
    ['a title that is a key', `Arrival rate,,,,\n${CLEAN}`],
    ['empty rows', `\n\n${CLEAN.replaceAll('\n', '\n,,,,\n  \n')}`],
    ['trailing separators', CLEAN.replaceAll('\n', ',,\n')],
    ['an empty first column', CLEAN.replace(/^(?=.)/gm, ',')],
    ['spaces round the cells', CLEAN.replaceAll(',', ' , ')],
    ['quotes round every cell', CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ['spaces inside quotes, and tabs outside', CLEAN.replace('00123', '\t" 00123 "\t')],
    ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ['Ctrl-Z', `${CLEAN}\x1a`],
    ['gzip', gzipSync(CLEAN)],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['no last line end', CLEAN.trimEnd()],
    ['a row of units', CLEAN.replace('\n', '\n,per day,€/item,,\n')],
    ['a row of totals', `${CLEAN}Total,5.5,1200.5,,5.25\n`],
    ['headers in words', CLEAN.replace('sku,arrivalRate,holdingCost', 'SKU, Arrival Rate (per day),HOLDING_COST')],
    ['headers in symbols', CLEAN.replace('sku,arrivalRate,holdingCost', 'Item,λ,h')],
  ])('%s', async (_, content) => {
    const { columns, rows } = await read(content);
    expect(columns.map(({ key, header }) => key ?? header)).toEqual(['arrivalRate', 'holdingCost', 'note', 'price']);
    expect(rows.map(({ line, ...row }) => row)).toEqual([
      { label: '00123', cells: [2.5, 1200.5, 'Café – 5 €', 1.25] },
      { label: 'B 2', cells: [3, null, null, 4] },
    ]);
  });
});

test("the paper's symbols name their keys", async () => {
  expect(
    (await read('lambda,μ,gamma,R,c1,c₂,C3,S,α,N,I\n1,2,0,1,1,1,1,1,1,1,1')).columns.map(({ key }) => key),
  ).toEqual([
    ...['arrivalRate', 'serviceRate', 'minRate', 'maxRate', 'waitingCost', 'overstockCost', 'stockoutWaitCost'],
    ...['overstockLevel', 'discountRate', 'maxCustomers', 'maxStock'],
  ]);
});

test('one column may have decimal commas, and a per-cent header scales its cells once', async () => {
  expect(await cellsOf('lambda\n1,5\n2\n')).toEqual([[1.5], [2]]);
  expect(await cellsOf('Discount rate (%),criterion\n7,Discounted\n7%,\n')).toEqual([
    [0.07, 'discounted'],
    [0.07, null],
  ]);
});

describe('a number that could be read two ways', () => {
  test.each([
    ['sku;lambda;h\na;2;1,200\n', 1200, 1.2],
    ['sku;lambda;h\na;2;1.200\n', 1.2, 1200],
    ['sku,lambda,h\na,2,"1,200"\n', 1200, 1.2],
  ])('%j is refused by cell, and an option settles it', async (content, point, comma) => {
    await expect(read(content)).rejects.toThrow(
      /^line 2, column C \(h\): .*--decimal point \(in a sweep file, decimal: point\)/,
    );
    expect(await cellsOf(content, { decimal: 'point' })).toEqual([[2, point]]);
    expect(await cellsOf(content, { decimal: 'comma' })).toEqual([[2, comma]]);
  });

  test('is settled by another cell, unless cells disagree', async () => {
    expect((await cellsOf('lambda;h\n2;1.200\n2,5;1\n'))[0]).toEqual([2, 1200]);
    expect((await cellsOf('lambda;h\n2;1,200\n2.5;1\n'))[0]).toEqual([2, 1200]);
    await expect(read('lambda;h\n2.5;1,200\n2,5;1\n')).rejects.toThrow(/--decimal/);
  });

  test('has a decimal point in a plain CSV file', async () => {
    expect(await cellsOf('lambda,h\n2,1.200\n')).toEqual([[2, 1.2]]);
  });
});

test('another code page gets a warning that shows a word, and an option settles it', async () => {
  const content = Buffer.from('sku,lambda\n\xc1\xee\xeb\xf2,2\n', 'latin1');
  expect(await messages(content)).toEqual([expect.stringMatching(/"Áîëò" .*--encoding windows-1251/)]);
  expect((await read(content, { encoding: 'windows-1251' })).rows[0].label).toBe('Болт');
  await expect(read(content, { encoding: 'klingon' })).rejects.toThrow(/encoding "klingon" is unknown/);
});

test('a run of Western accents is Windows-1252, but a file that is partly UTF-8 is refused', async () => {
  expect((await read(Buffer.from('sku,h\nÄÖÜäöüß,1\n', 'latin1'))).rows[0].label).toBe('ÄÖÜäöüß');
  const mixed = Buffer.concat([
    Buffer.from(`sku,h\nCafé,1\n${'Tea,1\n'.repeat(100)}`),
    Buffer.from('Café,2\n', 'latin1'),
  ]);
  await expect(read(mixed)).rejects.toThrow(/not UTF-8 throughout/);
});

test('a bad cell fails its row alone, and names its line and column', async () => {
  const content =
    'Title\r\n\r\nsku,lambda,maxStock\r\n"two\r\nlines",x,1\r\nb,-1,2\r\nc,1,2.5\r\nd,,1\r\ne,1,5,2\r\nf,1,2\r\n';
  expect((await read(content, { required: ['arrivalRate'] })).rows.map(({ error }) => error)).toEqual([
    expect.stringMatching(/^items.csv, line 4, column B \(lambda\): "x" is not a number/),
    expect.stringMatching(/^items.csv, line 6, column B \(lambda\): arrivalRate must be a number above 0/),
    expect.stringMatching(/^items.csv, line 7, column C \(maxStock\): maxStock must be a whole number/),
    expect.stringMatching(/^items.csv, line 8, column B \(lambda\): the cell is empty/),
    expect.stringMatching(/^items.csv, line 9: the row has more cells than the header/),
    undefined,
  ]);
});

test('labels stay as they are, and the other naming columns are carried', async () => {
  const content = 'name,sku,lambda\nx,1e3,1\ny,=1+1,1\nz,"5"" pipe, long",1\nw,3" nail,1\nTotal,Total,1\n';
  expect((await read(content)).rows.map(({ label }) => label)).toEqual([
    '1e3',
    '=1+1',
    '5" pipe, long',
    '3" nail',
    'Total',
  ]);
  expect((await read(content, { labelColumn: 'Name' })).rows[0]).toMatchObject({ label: 'x', cells: ['1e3', 1] });
});

test('a carried column holds numbers only where that loses nothing', async () => {
  const content = 'lambda,zip,ean,code,price,mixed\n1,01234,12345678901234567,1E5,$2.50,$1\n1,2,3,4,$3,€1\n';
  expect((await cellsOf(content))[0]).toEqual([1, '01234', '12345678901234567', '1E5', 2.5, '$1']);
});

test('warnings point at a misspelt key and a short row, and at nothing in a clean file', async () => {
  expect(await messages('lambda,Holdng cost,colour\n1,2,red\n')).toEqual([
    expect.stringMatching(/"Holdng cost".*holdingCost\?/),
  ]);
  expect(await messages('lambda,h\n1,2\n1')).toEqual([expect.stringMatching(/^line 3 has fewer cells/)]);
  expect(await messages(CLEAN)).toEqual([]);
});

test.each([
  ['', /the table is empty/],
  ['sku,lambda\na\0b,1\nc,22\n', /zero byte/],
  ['sku,lambda\n', /no rows below the header on line 1/],
  ['sku,arival rate\na,1\n', /Did you mean arrivalRate for "arival rate"/],
  ['1,2\n3,4\n', /no row near the top has a header.*--header-row/],
  ['lambda,Arrival rate\n1,2\n', /columns A \("lambda"\) and B \("Arrival rate"\) both give arrivalRate/],
  ['sku,lambda\na,1\n\n"b,2\nc,3\n', /^line 4: a cell starts with a quote/],
])('%j is refused as a whole', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('whatever is written by RFC 4180 reads back, row for row and line for line', async () => {
  const label = fc.string({ unit: fc.constantFrom(...'a ,;"\n\t'.split('')) }).map((text) => `x${text}x`);
  await fc.assert(
    fc.asyncProperty(fc.array(label, { minLength: 1 }), fc.constantFrom(',', ';', '\t'), async (labels, separator) => {
      const lines = labels.map((text) => `"${text.replaceAll('"', '""')}"${separator}1\n`);
      const lineOf = (at) => lines.slice(0, at).join('').split('\n').length + 1;
      expect((await read(`sku${separator}h\n${lines.join('')}`)).rows).toEqual(
        labels.map((label, at) => ({ line: lineOf(at), label, cells: [1] })),
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a stray quote stays in its cell, and two that swallow rows are refused', async () => {
  expect((await read('sku,h\n"Big" bolt,1\n')).rows[0].label).toBe('"Big" bolt');
  await expect(read('sku,note,h\na,",1\nb,",2\n')).rejects.toThrow(/^line 2: .*whole rows/);
});

test('a header far down is found by its line', async () => {
  const content = `${'note\n'.repeat(80)}sku;lambda\na;2\n`;
  await expect(read(content)).rejects.toThrow(/--header-row/);
  expect((await read(content, { headerRow: 81 })).rows).toEqual([{ line: 82, label: 'a', cells: [2] }]);
});

test('any text gives rows of finite values, or an input error', async () => {
  const piece = fc.constantFrom(...',,;\t"\n\n\r .-12é'.split(''), 'h', 'sku', '1,000', '%');
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('lambda,', 'h;mu\n', 'sku,h,x\n'),
      fc.array(piece, { maxLength: 30 }),
      async (start, pieces) => {
        let table: Awaited<ReturnType<typeof read>>;
        try {
          table = await read(start + pieces.join(''));
        } catch (error) {
          return error instanceof InputError;
        }
        return table.rows.every(({ cells }) => cells.length === table.columns.length && !cells.some(Number.isNaN));
      },
    ),
    { seed: 1, numRuns: 800 },
  );
});
