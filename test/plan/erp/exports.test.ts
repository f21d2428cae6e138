import { describe, expect, test } from 'vitest';
import { exportReadingInWords } from '../../../lib/plan/erp/exports/in-words.js';
import { readOpenOrders } from '../../../lib/plan/erp/exports/open-orders.js';
import { readStock } from '../../../lib/plan/erp/exports/stock.js';

const bytes = (lines) => new TextEncoder().encode(`${lines.join('\r\n')}\r\n`);
const stockOf = async (lines, options?) =>
  (await readStock(bytes(lines), 'stock.csv', options)).rows.map(
    (row) =>
      row.error ??
      [row.label, row.location, row.onHand, row.promised, row.incoming].filter((cell) => cell !== undefined),
  );
const openOf = async (lines, options?) =>
  (await readOpenOrders(bytes(lines), 'open.csv', options)).rows.map(
    (row) => row.error ?? [row.label, row.location, row.quantity, row.due],
  );

describe('stock', () => {
  test.each([
    [
      'numeric ids',
      ['Store,Product,onHand', '0,126,3', '1,007,12.345'],
      [
        ['126', '0', 3, 0],
        ['007', '1', 12.345, 0],
      ],
    ],
    ['a header alone', ['SKU,onHand'], []],
    [
      'a title, semicolons and a total',
      ['Stock on Monday', 'Artikel;Bestand', 'A;1.200,5', 'B;-2', 'Total;1.198,5'],
      [
        ['A', null, 1200.5, 0],
        ['B', null, -2, 0],
      ],
    ],
    ['bins in a warehouse', ['Item,Location,Warehouse,Qty', 'A,B-01,Leeds,4'], [['A', 'Leeds', 4, 0]]],
    ['the free stock alone', ['SKU,Available,Committed', 'A,7,3'], [['A', null, 10, 3]]],
    [
      "Odoo's products",
      [
        'Internal Reference,Name,Quantity On Hand,Free To Use Quantity,Incoming,Outgoing,Forecasted Quantity',
        'A,Bolt,30.0,0.0,5.0,50.0,-15.0',
        ',Nut,8.0,6.0,0.0,2.0,6.0',
        "'-X1,Pin,1.0,1.0,0.0,0.0,1.0",
      ],
      [
        ['A', null, 30, 50, 5],
        ['Nut', null, 8, 2, 0],
        ['-X1', null, 1, 0, 0],
      ],
    ],
    ["Odoo's field names", ['default_code,qty_available,free_qty', 'A,9,4'], [['A', null, 9, 5]]],
    [
      "Odoo's quants",
      [
        'Product,Location,Lot/Serial Number,Quantity,Reserved Quantity,Available Quantity',
        '[A] Bolt,WH/Stock/Shelf 1,L1,10,4,6',
        '[A] Bolt,WH/Input,,5,0,5',
        '[A] Bolt,Partners/Vendors,,-20,0,-20',
        '[A] Bolt,Customers,,5,0,5',
        '[A] Bolt,Production,,5,0,5',
      ],
      [
        ['A', 'WH/Stock', 10, 4],
        ['A', 'WH/Stock', 5, 0],
      ],
    ],
    [
      "Odoo's quants with their warehouse",
      ['Product,Location,Quantity,Warehouse', '[A] Bolt,LDS/Stock,4.0,Leeds', '[A] Bolt,Inventory adjustment,-4.0,'],
      [['A', 'Leeds', 4, 0]],
    ],
    [
      'the same with no location',
      ['Product,Quantity,Warehouse', '[A] Bolt,4.0,Leeds', '[A] Bolt,-4.0,'],
      [['A', 'Leeds', 4, 0]],
    ],
    ['a column named Stock', ['Product,Stock', 'A,4'], [['A', null, 4, 0]]],
    ['a store named Production', ['SKU,Location,On hand', 'A,Production,2'], [['A', 'Production', 2, 0]]],
    [
      "ERPNext's projected quantities",
      [
        'Item Code,Item Name,Warehouse,UOM,Actual Qty,Planned Qty,Requested Qty,Ordered Qty,Reserved Qty,Reserved for Production,Projected Qty',
        'A,Bolt,Stores - X,Nos,40,5,7,20,10,2,60',
      ],
      [['A', 'Stores - X', 40, 12, 25]],
    ],
    [
      "Shopify's inventory",
      [
        'Handle,Title,SKU,Location,Bin name,Incoming (not editable),Unavailable (not editable),Committed (not editable),Available (not editable),On hand (current),On hand (new)',
        'a,Bolt,A,Shop,,6,1,2,7,10,',
        'a,Bolt,A,Depot,,not stocked,not stocked,not stocked,not stocked,not stocked,',
      ],
      [['A', 'Shop', 10, 3, 6]],
    ],
    [
      "Shopify's locations across",
      ['Handle,Title,Option1 Name,SKU,HS Code,COO,Leeds,York', 'a,Bolt,Title,A,,,4,not stocked', 'b,Nut,Title,B,,,0,9'],
      [
        ['A', 'Leeds', 4, 0],
        ['B', 'Leeds', 0, 0],
        ['B', 'York', 9, 0],
      ],
    ],
  ])('is read from %s', async (_, lines, rows) => {
    expect(await stockOf(lines)).toEqual(rows);
  });

  test('fails a row alone, and never as zero', async () => {
    const lines = ['SKU,On hand,Reserved', 'A,,0', 'B,lots,0', 'C,4,?', ',5,0', 'D,1,200,0', 'E,n/a,', 'F,2,'];
    expect(await stockOf(lines)).toEqual([
      'line 2: "On hand" is empty.',
      'line 3: "On hand" is "lots", which is not a number.',
      'line 4: "Reserved" is "?", which is not a number.',
      'line 5: it names no item.',
      expect.stringMatching(/^line 6: it has more cells than the header/),
      'line 7: "On hand" is "n/a", which is not a number.',
      ['F', null, 2, 0],
    ]);
    const { rows } = await readStock(bytes(lines), 'stock.csv');
    expect(rows.filter(({ error }) => error).map(({ onHand }) => onHand)).toEqual(Array(6).fill(Number.NaN));
  });

  test.each([
    [
      ['SKU,On hand,In stock', 'A,1,2'],
      /stock.csv: "On hand" and "In stock" could each .* --stock-column onHand=HEADER/,
    ],
    [['SKU,Price', 'A,1'], /none of "SKU", "Price" seems to be the stock/],
    [['SKU,quantity,due', 'A,1,2027-01-04'], /looks like a file of open orders/],
    [['SKU;onHand', 'A;1.200'], /could be 1.2 or 1200/],
    [[], /the file is empty/],
  ])('refuses %j', async (lines, message) => {
    await expect(stockOf(lines)).rejects.toThrow(message);
  });

  test('takes the columns that are named', async () => {
    const columns = { item: 'Thing', onHand: 'C', location: 'none' };
    expect(await stockOf(['Thing,Site,Left', 'A,Leeds,3'], { columns })).toEqual([['A', null, 3, 0]]);
  });
});

describe('open orders', () => {
  const ODOO = [
    'Order Reference,Vendor,Status,Expected Arrival,Order Lines/Product,Order Lines/Quantity,Order Lines/Received Qty,Order Lines/Expected Arrival',
    'P1,Acme,Purchase Order,2027-01-08 12:00:00,[A] Bolt,100.0,40.0,2027-01-11 12:00:00',
    ',,,,[B] Nut,10.0,0.0,',
    ',,,,[C] Pin,10.0,12.0,2027-01-08 12:00:00',
    ',,,,,0.0,0.0,',
    'P2,Acme,Cancelled,2027-01-08 12:00:00,[A] Bolt,1.0,0.0,2027-01-08 12:00:00',
    ',,,,[B] Nut,2.0,0.0,2027-01-08 12:00:00',
    'P3,Best,RFQ,2027-01-09 12:00:00,[A] Bolt,3.0,0.0,2027-01-09 12:00:00',
    'P4,Best,Locked,2027-01-09 12:00:00,[A] Bolt,4.0,0.0,2027-01-09 12:00:00',
  ];

  test.each([
    [
      'numeric ids',
      ['SKU,quantity,due', '17,5,2027-01-04', '18,2,'],
      [
        ['17', null, 5, '2027-01-04'],
        ['18', null, 2, null],
      ],
    ],
    ['a header alone', ['Store,Product,quantity,due'], []],
    [
      'receipts',
      ['Reference,Product,Demand,Scheduled Date,Status', 'WH/IN/1,[A] Bolt,3,2027-01-05 09:00:00,Available'],
      [['A', null, 3, '2027-01-05']],
    ],
    [
      "Odoo's purchase orders",
      ODOO,
      [
        ['A', null, 60, '2027-01-11'],
        ['B', null, 10, '2027-01-08'],
        ['A', null, 4, '2027-01-09'],
      ],
    ],
    [
      'lines in dozens',
      ['Product,Quantity,Received Qty,Unit,Total Quantity,Due', 'A,5,2,Dozens,60,2027-01-04'],
      [['A', null, 36, '2027-01-04']],
    ],
    [
      "ERPNext's analysis, whose order dates show that the day is first",
      [
        'Date,Required By,Purchase Order,Status,Supplier,Item Code,Qty,Received Qty,Pending Qty,Warehouse',
        '28-12-2026,02-01-2027,PO-1,To Receive and Bill,Acme,A,10,4,6,Stores - X',
        '28-12-2026,02-01-2027,PO-2,Closed,Acme,A,10,4,6,Stores - X',
        'Total,,,,,,20,8,12,',
      ],
      [['A', 'Stores - X', 6, '2027-01-02']],
    ],
    [
      'rows that cannot be read',
      ['SKU,quantity,due', 'A,,2027-01-04', 'B,2,soon', 'C,-1,'],
      [
        'line 2: "quantity" is empty.',
        'line 3: "due" is "soon", which is not a date.',
        'line 4: "quantity" is "-1", which is not a quantity to come.',
      ],
    ],
  ])('are read from %s', async (_, lines, rows) => {
    expect(await openOf(lines)).toEqual(rows);
  });

  test('have the start of a manufacturing order that is under way', async () => {
    const lines = [
      'Reference,Product,Quantity To Produce,Start,State',
      ...['Confirmed', 'Done', 'Draft'].map((state) => `WH/MO/1,[A] Bolt,8.0,2027-01-05 08:00:00,${state}`),
    ];
    expect((await readOpenOrders(bytes(lines), 'open.csv')).rows).toEqual([
      {
        line: 2,
        label: 'A',
        description: 'Bolt',
        location: null,
        quantity: 8,
        due: null,
        start: '2027-01-05',
        reference: 'WH/MO/1',
      },
    ]);
  });

  test('say what was left out, and count drafts when asked', async () => {
    const { rows, reading, warnings } = await readOpenOrders(bytes(ODOO), 'open.csv');
    expect(rows[1]).toMatchObject({ reference: 'P1', supplier: 'Acme' });
    expect(exportReadingInWords(reading)).toContain(
      'Lines left out: 1 with nothing still to come; 1 with no item; 2 cancelled; 1 not yet confirmed.',
    );
    expect(warnings.map(({ code }) => code)).toEqual(['draft-orders']);
    expect(await openOf(ODOO, { countDrafts: true })).toContainEqual(['A', null, 3, '2027-01-09']);
  });

  test.each([
    [['SKU,quantity,due', 'A,1,02/01/2027'], /could have the day or the month first/],
    [['SKU,Qty,Date', 'A,1,2027-01-04'], /"Date" may or may not .* --open-column due=HEADER/],
    [['Product,Quantity,Reserved Quantity', 'A,1,0'], /looks like a file of stock/],
  ])('refuse %j', async (lines, message) => {
    await expect(openOf(lines)).rejects.toThrow(message);
  });
});
