import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { fitLog } from '../../lib/demand/order-log.js';
import { codesOf, fitText, ordersIn, shuffled } from '../support/inputs/order-logs.js';
import { workbook } from '../support/inputs/workbook.js';

// Each export holds the same business: A is ordered as 2 and as 3 + 1 on one order, B as 1,200, and an order of 9 falls through.
const ORDERS = { A: [2, 4], B: [1200] };
const EXPORTS = {
  Shopify: `Name;Email;Financial Status;Paid at;Total;Created at;Lineitem quantity;Lineitem name;Lineitem price;Lineitem sku;Lineitem fulfillment status;Cancelled at;Id;Receipt Number
#1003;c@example.com;refunded;;9;2027-01-15 23:50:26 -0800;4;Hinge;1.00;A;pending;2027-01-16 08:00:00 -0800;53;
#1003;c@example.com;;;;2027-01-15 23:50:26 -0800;5;Latch;1.00;B;pending;;;
#1002;b@example.com;paid;2027-01-20 10:00:00 +0200;4;2027-01-14 09:50:26 +0200;3;Hinge;1.00;A;fulfilled;;52;
#1002;b@example.com;;;;2027-01-14 09:50:26 +0200;1;Hinge;1.00;A;fulfilled;;;
#1002;b@example.com;;;;2027-01-14 09:50:26 +0200;1;Tip;1.00;;fulfilled;;;
#1001;a@example.com;paid;;2;2027-01-13 00:10:26 +0200;2;Hinge;1.00;A;fulfilled;;51;
#1001;;;;;;1200;Latch;1.00;B;fulfilled;;;`,
  Odoo: `Order Reference;Customer;Order Date;Status;Order Lines/Product;Order Lines/Description;Order Lines/Quantity;Order Lines/Delivery Quantity;Order Lines/Unit Price
S00004;Mill;2027-01-15 10:00:00;Quotation;A;Hinge;7.0;0;1.0
S00003;Mill;2027-01-15 09:00:00;Cancelled;A;Hinge;4.0;0;1.0
;;;;B;Latch;5.0;0;1.0
S00002;Forge;2027-01-14 09:00:00;Sales Order;A;Hinge;3.0;0;1.0
;;;;;Spare parts;0.0;0;0.0
;;;;A;Hinge;1.0;0;1.0
S00001;Yard;2027-01-13 09:00:00;Locked;A;Hinge;2.0;2;1.0
;;;;B;Latch;1200.0;0;1.0`,
  'Odoo without order numbers': `Order Date;Order Lines/Product;Order Lines/Quantity
2027-01-13 09:00:00;A;2.0
;B;1200.0
2027-01-14 09:00:00;A;3.0
;A;1.0`,
  ERPNext: `ID;Customer;Order Type;Delivery Date;Date;Status;Total Quantity;ID (Items);Item Code (Items);Item Name (Items);Delivery Date (Items);Quantity (Items);UOM (Items);Rate (Items)
SAL-ORD-3;Mill;Sales;20-01-2027;15-01-2027;Cancelled;9;k1;A;Hinge;20-01-2027;4;Nos;1
;;;;;;;k2;B;Latch;20-01-2027;5;Nos;1
SAL-ORD-2;Forge;Sales;20-01-2027;14-01-2027;To Deliver and Bill;4;k3;A;Hinge;20-01-2027;3;Nos;1
;;;;;;;k4;A;Hinge;21-01-2027;1;Nos;1
SAL-ORD-1;Yard;Sales;20-01-2027;13-01-2027;Completed;1202;k5;A;Hinge;20-01-2027;2;Nos;1
;;;;;;;k6;B;Latch;20-01-2027;1200;Nos;1`,
  WooCommerce: `Order Number;Order Status;Order Date;State Code (Billing);Email (Billing);Item #;SKU;Item Name;Quantity;Quantity (- Refund);Item Cost
11;Completed;2027-01-13 09:00;CA;a@example.com;1;A;Hinge;3;2;1
11;Completed;2027-01-13 09:00;CA;a@example.com;2;B;Latch;1200;1200;1
12;wc-processing;2027-01-14 09:00;CA;b@example.com;1;A;Hinge;3;3;1
12;wc-processing;2027-01-14 09:00;CA;b@example.com;2;A;Hinge;1;1;1
13;Cancelled;2027-01-15 09:00;CA;c@example.com;1;A;Hinge;9;9;1
14;Failed;2027-01-15 09:00;CA;c@example.com;1;A;Hinge;9;9;1`,
  'QuickBooks by customer': `Sales by Customer Detail
Example Works
January 1-31, 2027

;Transaction date;Transaction type;Num;Product/Service full name;Memo/Description;Quantity;Sales price;Amount;Balance
Yard
;01/13/2027;Invoice;1001;A;Hinge;2.00;1.00;2.00;2.00
;01/13/2027;Invoice;1001;B;Latch;1,200.00;1.00;1,200.00;1,202.00
;01/13/2027;Invoice;1001;Shipping;;1.00;5.00;5.00;1,207.00
Total for Yard;;;;;;1,203.00;;$1,207.00
Forge
;01/14/2027;Sales Receipt;1002;A;Hinge;3.00;1.00;3.00;3.00
;01/14/2027;Sales Receipt;1002;A;Hinge;1.00;1.00;1.00;4.00
;01/15/2027;Invoice;1003;A;Hinge;9.00;1.00;9.00;13.00
;01/15/2027;Credit Memo;1004;A;Hinge;-9.00;1.00;-9.00;4.00
Total for Forge;;;;;;4.00;;$4.00
TOTAL;;;;;;1,207.00;;$1,211.00

Accrual basis Sunday, January 31, 2027 05:00 PM GMTZ`,
  'QuickBooks by product': `Sales by Product/Service Detail
;Date;Transaction Type;Num;Customer;Memo/Description;Qty;Sales Price;Amount
Hardware
A
;13/01/2027;Invoice;1001;Yard;Hinge;2.00;1.00;2.00
;14/01/2027;Invoice;1002;Forge;;3.00;1.00;3.00
;14/01/2027;Invoice;1002;Forge;Hinge;1.00;1.00;1.00
Total for A;;;;;;6.00;;6.00
B
;13/01/2027;Invoice;1001;Yard;Latch;1,200.00;1.00;1,200.00
Total for B;;;;;;1,200.00;;1,200.00`,
  SAP: `Sales Document;Item;Document Date;Material;Order Quantity;Sales Unit;Net Value;Reason for Rejection
4711;10;13.01.2027;A;2,000;ST;2,00;
4711;20;13.01.2027;B;1.200,000;ST;1.200,00;
4712;10;14.01.2027;A;3,000;ST;3,00;
4712;20;14.01.2027;A;1,000;ST;1,00;
4712;30;14.01.2027;B;9,000;ST;9,00;Too expensive
*;;;A;6,000;ST;6,00;
;;;;1.215,000;ST;1.215,00;`,
  German: `Auftragsnr.;Auftragsdatum;Artikel-Nr.;Bezeichnung;Menge (Stück);Einzelpreis
1;13. Januar 2027;A;Türband;2;1,50 €
1;13. Januar 2027;B;Riegel;1.200;1,50 €
1;13. Januar 2027;V;Versandkosten;1;4,90 €
2;14. Januar 2027;A;Türband;3;1,50 €
2;14. Januar 2027;A;Türband;1;1,50 €
Summe;;;;1.207;`,
  'a database': `order_id;line_no;created_at;shipped_at;product_id;qty_ordered;qty_shipped;cancelled_at
1;1;2027-01-13T09:00:00.123Z;2027-01-20;A;2;0;NULL
1;2;2027-01-13T09:00:00.123Z;2027-01-20;B;1200;0;NULL
2;1;2027-01-14T09:00:00+01:00;NULL;A;3;0;NULL
2;2;2027-01-14T09:00:00+01:00;NULL;A;1;0;NULL
2;3;2027-01-14T09:00:00+01:00;NULL;B;9;0;2027-01-15`,
};

const rowsOf = (text) => text.split('\n').map((line) => line.split(';'));
const joined = (text, delimiter, end = '\n') =>
  rowsOf(text)
    .map((cells) => cells.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter))
    .join(end);
const FORMS = {
  commas: (text) => Buffer.from(joined(text, ',')),
  'semicolons, a mark and CRLF': (text) => Buffer.from(`\ufeff${joined(text, ';', '\r\n')}\r\n`),
  'tabs in UTF-16': (text) => Buffer.from(`\ufeff${joined(text, '\t', '\r\n')}`, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(joined(text, '|').replaceAll('€', '\x80'), 'latin1'),
  gzip: (text) => gzipSync(joined(text, ',')),
  zip: (text) => zipSync({ 'orders.csv': Buffer.from(joined(text, ',')) }),
  Excel: (text) =>
    workbook({
      Notes: [['Exported on Friday']],
      Orders: rowsOf(text).map((cells) => cells.map((cell) => (/^-?\d+(\.0)?$/.test(cell) ? Number(cell) : cell))),
    }),
};

describe.each(Object.entries(EXPORTS))('an export of %s', (_, text) => {
  it.each(Object.entries(FORMS))('is read with no options as %s', async (_, form) => {
    const fitted = await fitLog(form(text));
    expect(ordersIn(fitted)).toEqual(ORDERS);
    expect(fitted.log).toMatchObject({ from: '2027-01-13', used: 4 });
    expect(codesOf(fitted.warnings).filter((code) => code !== 'guessed-encoding')).toEqual([]);
    const rows = rowsOf(text).filter((cells) => cells.some(Boolean));
    expect(fitted.log.lines).toBe(rows.length - 1 - rows.findIndex((cells) => cells.length > 1));
  });
});

it("finds a Shopify order's date and cancellation for its later lines, wherever they stand", async () => {
  const lines = EXPORTS.Shopify.split('\n');
  const { items, log } = await fitText(lines);
  for (const seed of [1, 2, 3, 4, 5]) expect(await fitText(shuffled(lines, seed))).toMatchObject({ items, log });
});

it('keeps an order that was cancelled only on or after --before', async () => {
  expect(ordersIn(await fitText(EXPORTS.Shopify, { before: '2027-01-16' }))).toEqual({ A: [2, 4, 4], B: [5, 1200] });
});

it("gives the code in Odoo's name of a product, the commonest description and the commonest price", async () => {
  const lines = [
    'Date,Product,Description,Qty,Price',
    ...['Desk,1,5', 'Desk,1,4', 'damaged,1,5'].map((rest) => `2027-01-13,[D-1] Desk,${rest}`),
  ];
  expect((await fitText(lines)).items).toMatchObject([
    { label: '[D-1] Desk', code: 'D-1', description: 'Desk', unitPrice: 5 },
  ]);
});

describe('other layouts', () => {
  it('counts each line of a till as one item, with the time in its own column', async () => {
    const fitted = await fitText([
      'Date,Time,Transaction,Item',
      '30-10-2026,09:58,1,Bun',
      '30-10-2026,09:58,1,Bun',
      '31-10-2026,08:00,1,Bun',
      '31-10-2026,08:10,2,NONE',
    ]);
    expect(ordersIn(fitted)).toEqual({ Bun: [1, 2] });
    expect(fitted.log.leftOut).toEqual({ 'no item': 1 });
  });

  it('splits columns at spaces, and takes a log without items for one item', async () => {
    const fitted = await fitText([
      ' customer_id  date number_of_cds  dollar_value',
      ' 00001 19970101  1   11.77',
      ' 00002 19970112 15   12.00',
    ]);
    expect(ordersIn(fitted)).toEqual({ all: [1, 15] });
  });

  it.each([
    ['item', ['Date,MAR02K12P,007,Total', '2027-01-13,2.0000000000001,0,2', '2027-01-14,4,5,9', 'Total,6,5,11']],
    [
      'date',
      [
        'SKU,Name,13/01/2027,14/01/2027,15/01/2027,Total',
        'MAR02K12P,Flour,2,4,0,6',
        '007,Salt,,5,0,5',
        'Total,,2,9,0,11',
      ],
    ],
  ])('reads totals with a column for each %s', async (_, lines) => {
    const fitted = await fitText(lines);
    expect(ordersIn(fitted)).toEqual({ MAR02K12P: [2, 4], '007': [5] });
    expect(fitted.log).toMatchObject({ lines: 3, used: 2, leftOut: { total: 1 } });
  });

  it('reads a sheet too large to hold whole', async () => {
    const rows = Array.from({ length: 30_000 }, (_, at) => [
      46_400 + (at % 5),
      `item number ${at % 3} of a long list`,
      2,
      'x'.repeat(40),
    ]);
    const { log, items } = await fitLog(workbook({ Orders: [['Date', 'Item', 'Qty', 'Notes'], ...rows] }));
    expect(log).toMatchObject({ lines: 30_000, used: 30_000, from: '2027-01-13' });
    expect(items.map(({ quantity }) => quantity)).toEqual([20_000, 20_000, 20_000]);
  });
});
