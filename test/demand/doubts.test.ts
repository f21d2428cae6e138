import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { fitLog } from '../../lib/demand/order-log.js';
import { codesOf, fitText, madeUp, ordersIn } from '../support/inputs/order-logs.js';
import { workbook } from '../support/inputs/workbook.js';

const dated = (header, ...rests) => [header, ...rests.map((rest) => `2027-01-13${header[4]}${rest}`)];

it.each([
  ['nothing', [''], 'no order lines'],
  ['a header alone', ['Date,Item,Qty'], 'no order lines'],
  ['no dates', ['Item,Qty', 'A,1', 'B,2'], '--date-column'],
  ['no headers', ['2027-01-13,A,1', '2027-01-14,A,2'], '--date-column A'],
  ['an unknown item header', dated('Date,Thing,Qty', 'A,1'), /"Thing".*--item-column/],
  ['an unknown quantity header', dated('Date,Item,Lot', 'A,5'), /"Lot".*--quantity-column/],
  ['a quantity that is 1.2 or 1,200', dated('Date;Item;Qty', 'A;1.200', 'A;5'), /line 2.*--decimal/],
  ['stock movements', dated('Date,Item,Qty', 'A,50', 'A,-1', 'A,-2', 'A,-3'), 'stock movements'],
  ['a quote left open', dated('Date,Item,Qty', 'A,1', '"B,2', 'C,3'), 'line 3'],
  [
    'mostly unreadable quantities',
    dated('Date,Item,Qty', ...Array(6).fill('A,1'), ...Array(3).fill('A,some')),
    /first on line 8: "some"/,
  ],
])('refuses a log with %s', async (_, lines, message) => {
  await expect(fitText(lines)).rejects.toThrow(message);
});

it('takes the columns that the options name, by header or by letter', async () => {
  const named = await fitText(dated('Date,Thing,Lot,Qty', 'A,5,1'), { itemColumn: 'thing', quantityColumn: 'C' });
  expect(ordersIn(named)).toEqual({ A: [5] });
  const bare = await fitText(['2027-01-13,A,1', '2027-01-14,A,2'], {
    dateColumn: 'A',
    itemColumn: 'B',
    quantityColumn: 'C',
  });
  expect(ordersIn(bare)).toEqual({ A: [1, 2] });
  await expect(fitText(dated('Date,Item', 'A'), { itemColumn: 'SKU' })).rejects.toThrow('Use one of: "Date", "Item"');
});

it('lets any number in the log show the decimal mark', async () => {
  expect(ordersIn(await fitText(dated('Date;Item;Qty;Price', 'A;1.200;3', 'B;5;2,50')))).toEqual({ A: [1200], B: [5] });
});

it('counts each line that is not demand under its reason, and warns of the doubtful ones', async () => {
  const { log, warnings, reading, items } = await fitText([
    ...dated(
      'Date,Order,Item,Qty',
      ...Array(8).fill('1,Shipping box,1'),
      '2,Total Care,1',
      '3,Postage,1',
      '4,,1',
      '5,A,0',
      '6,A,two',
      '7,A,1,200',
    ),
    'Date,Order,Item,Qty',
    '2027-02-30,8,A,1',
    ',9,A,1',
    ',,A Total,12',
  ]);
  expect(items.map(({ label }) => label)).toEqual(['Shipping box', 'Total Care']);
  expect(log).toMatchObject({ lines: 18, used: 9 });
  expect(log.leftOut).toEqual({
    fee: 1,
    'no item': 1,
    'no quantity': 1,
    unreadable: 3,
    heading: 1,
    'no date': 1,
    total: 1,
  });
  expect(reading.fees).toEqual(['Postage']);
  expect(codesOf(warnings)).toEqual(['no-item', 'unreadable-quantity', 'extra-cells', 'unreadable-date', 'no-date']);
});

it('takes a line with neither a price nor a customer for a stock adjustment, unless that is usual in the log', async () => {
  const header = 'Date,Item,Qty,Price,Customer';
  expect(ordersIn(await fitText(dated(header, 'A,1,2,', 'A,2,0,K1', 'A,500,0,')))).toEqual({ A: [1, 2] });
  expect(ordersIn(await fitText(dated(header, 'A,1,0,', 'A,2,0,', 'A,3,0,')))).toEqual({ A: [1, 2, 3] });
  expect(ordersIn(await fitText(dated(header, 'Freight,1,2,', 'A,500,0,'), { keepFees: true }))).toEqual({
    A: [500],
    Freight: [1],
  });
});

it.each([
  [
    'mixed-descriptions',
    dated('Date,SKU,Description,Qty', 'A,Oak shelf,1', 'A,Oak shelf,2', 'A,Brass hook,3', 'A,Brass hook,4'),
  ],
  ['similar-labels', dated('Date,Item,Qty', '007,1', '7,1')],
  ['doubtful-column', dated('Date,Item,Total', 'A,1.50')],
  ['long-gap', [...madeUp({ items: [{ sku: 'A', rate: 3 }], days: 60 }), '1,2062-01-05,K,A,,1,1']],
])('warns of %s', async (code, lines) => {
  expect(codesOf((await fitText(lines)).warnings)).toEqual([code]);
});

it('refuses a file that is cut short, too large unpacked, or has two sheets of orders', async () => {
  const lines = madeUp({ items: [{ sku: 'A', rate: 9 }] });
  const packed = gzipSync(lines.join('\n'));
  await expect(fitLog(packed.subarray(0, -20))).rejects.toThrow('damaged or cut short');
  await expect(fitLog(packed, {}, { mostBytes: 50_000 })).rejects.toThrow('larger than the limit');
  const rows = lines.slice(0, 5).map((line) => line.split(','));
  const book = workbook({ 2026: rows, 2027: rows });
  await expect(fitLog(book)).rejects.toThrow('--sheet');
  expect((await fitLog(book, { sheet: '2027' })).reading.sheet).toBe('2027');
});

it('refuses a workbook in which Excel has swapped day and month', async () => {
  const book = workbook({
    Orders: [
      ['Date', 'Item'],
      ['2027-11-01', 'A'],
      ['2027-12-01', 'A'],
      ['13/01/2027', 'A'],
    ],
  });
  await expect(fitLog(book)).rejects.toThrow('swapped');
});
