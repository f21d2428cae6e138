// Made-up exports in the shapes of real systems. In each, customers took 7 of A; whatever else it holds is not demand.
import { describe, expect, it } from 'vitest';
import { logInWords } from '../../../lib/demand/in-words.js';
import { codesOf, fitText, quantitiesIn } from '../../support/inputs/order-logs.js';

/** @1 is Monday 11 January 2027, and so on. */
const dated = (text) => text.replace(/@(\d)/g, (_, day) => `2027-01-1${day}`).split(' | ');
const totalOf = ({ items }) => items.map(({ label, quantity }) => `${label}: ${quantity}`).join(', ');

describe('statuses and types', () => {
  it.each(
    Object.entries({
      "Amazon's orders":
        'amazon-order-id,purchase-date,order-status,product-name,sku,item-status,quantity,item-price,ship-state | 1,@1,Shipped,Mug,A,Shipped,3,9,OR | 2,@2,Cancelled,Mug,A,,5,,IN | 3,@3,Pending,Mug,A,Unshipped,2,6,OK | 4,@3,Shipped - Delivered to Buyer,Mug,A,Shipped,2,6,CA | 5,@4,Shipped - Returned to Seller,Mug,A,Shipped,9,6,CA',
      "Amazon's transactions":
        'date/time,type,order id,sku,description,quantity,order state,product sales,order city | @1,Order,1,A,Mug,9,WA,90 | @2,Refund,1,A,Mug,2,WA,-20 | @3,Adjustment,,A,Reimbursement,4,,0 | @3,Transfer,,,To account,,,0 | @4,Order,2,A,Mug,0,TX,0',
      'documents that name their order':
        'Date,Num,Sales Order,SKU,Qty | @2,DN-1,SO-7,A,3 | @3,SI-1,SO-7,A,3 | @1,SO-7,SO-7,A,3 | @2,SO-8,SO-8,A,4',
      'orders that name their invoice, if they have one':
        'Date,Order No,Invoice No,SKU,Qty | @1,SO-7,INV-1,A,3 | @2,SO-8,,A,4',
      'a report with the total of each order':
        'Order No,Date,SKU,Qty | 1,@1,A,3 | 1,@1,Order total,3 | 2,@2,A,4 | 2,@2,Order total,4',
      'a report that names the item once': 'SKU,Date,Order No,Qty | A,@1,1,3 | ,@2,2,2 | ,@3,3,2 | A Total,,,7',
      'a report that names the item above its lines': 'SKU,Date,Order No,Qty | A | ,@1,1,3 | ,@2,2,4',
      Square:
        'Date,Time,Category,Item,Qty,Price Point Name,SKU,Net Sales,Transaction ID,Event Type,Customer ID,Unit,Count,Itemization Type | @1,09:00:00,Cups,Mug,8,Regular,A,$8.00,t1,Payment,,ea,8,Physical Item | @2,09:00:00,Cups,Mug,-1,Regular,A,-$1.00,t2,Refund,,ea,-1,Physical Item',
      Xero: 'ContactName,InvoiceNumber,InvoiceDate,DueDate,Total,InventoryItemCode,Description,Quantity,UnitAmount,LineAmount,TaxType,Type,Sent,Status | K,INV-1,@1,@5,5,A,Mug,5.0000,1,5,VAT,Sales invoice,Sent,Paid | K,INV-2,@2,@5,4,A,Mug,4.0000,1,4,VAT,Sales invoice,,Awaiting Payment | K,CN-3,@3,,-2,A,Mug,2.0000,-1,-2,VAT,Sales credit note,,Paid | K,INV-4,@3,@5,6,A,Mug,6.0000,1,6,VAT,Sales invoice,,Draft | K,CN-5,@4,,-1,A,Mug,1.0000,-1,-1,VAT,Sales credit note,,Voided | V,B-1,@4,@5,50,A,Mug,50,1,50,VAT,Bill,,Paid',
      Zoho: 'Invoice Date,Invoice Number,Invoice Status,SKU,Quantity | @1,1,Sent,A,3 | @2,2,Overdue,A,4 | @3,3,Void,A,9 | @3,4,Draft,A,9',
      Sage: 'Type,Date,Account Ref,Product Code,Qty | SI,@1,K,A,9 | SC,@2,K,A,2 | PI,@3,V,A,50',
      NetSuite:
        'Date,Type,Document Number,Name,Item,Quantity,Status | @1,Sales Order,SO1,K,A,5,Billed | @2,Item Fulfillment,IF1,K,A,5,Shipped | @3,Invoice,INV1,K,A,5,Paid In Full | @3,Sales Order,SO2,K,A,2,Pending Billing/Partially Fulfilled | @4,Cash Sale,CS1,K,A,1,Open | @4,Return Authorization,RA1,K,A,1,Closed | @5,Credit Memo,CM1,K,A,1,Open | @5,Purchase Order,PO1,V,A,80,Pending Receipt | @5,Item Receipt,IR1,V,A,80,',
      'QuickBooks, with an invoice that had no order':
        'Type,Date,Num,Customer,Item,Qty | Estimate,@1,1,K,A,4 | Sales Order,@1,1,K,A,4 | Invoice,@2,7,K,A,3 | Invoice,@3,8,K,A,1 | Invoice,@3,9,L,A,2 | Sales Receipt,@4,1,M,A,1 | Bill,@4,,V,A,50',
      "SAP's billing":
        'Billing Document,Billing Type,Billing Date,Material,Billed Quantity | 1,F2,@1,A,9 | 2,F2,@1,A,4 | 3,S1,@2,A,4 | 4,G2,@3,A,2 | 5,F8,@3,A,9',
      "SAP's movements":
        'Material,Movement Type,Posting Date,Quantity,Material Document | A,101,@1,100,1 | A,601,@1,5-,2 | A,601,@2,3-,3 | A,311,@2,20-,4 | A,602,@3,1,5 | A,551,@3,6-,6',
      "Business Central's ledger":
        'Posting Date,Entry Type,Document Type,Document No.,Item No.,Quantity,Unit of Measure Code,Qty. per Unit of Measure | @1,Purchase,Purchase Receipt,1,A,100,PCS,1 | @1,Sale,Sales Shipment,2,A,-6,BOX,6 | @2,Sale,Sales Invoice,3,A,-2,PCS,1 | @3,Sale,Sales Return Receipt,4,A,1,PCS,1 | @3,Negative Adjmt.,,5,A,-9,PCS,1 | @4,Transfer,Transfer Shipment,6,A,-9,PCS,1',
      "Business Central's lines":
        'Document Type,Document No.,Type,Item No.,Order Date,Quantity | Order,1,Item,A,@1,7 | Order,1,G/L Account,6110,@1,1 | Quote,2,Item,A,@2,9 | Blanket Order,3,Item,A,@2,900',
      "Odoo's moves":
        'Date,Reference,Product,From,To,Quantity,Status | @1,WH/IN/1,A,Partners/Vendors,WH/Stock,100,Done | @1,WH/OUT/1,A,WH/Stock,Partners/Customers,9,Done | @2,WH/INT/1,A,WH/Stock,WH/Shelf,20,Done | @3,WH/IN/2,A,Partners/Customers,WH/Stock,2,Done | @3,WH/OUT/2,A,WH/Stock,Partners/Customers,5,Cancelled',
      "Odoo's invoices":
        'Number,Invoice Date,Status,Invoice lines/Product,Invoice lines/Quantity | INV/2027/1,@1,Posted,A,5 | ,,,A,4 | RINV/2027/1,@2,Posted,A,1 | ,,,A,1',
      "ERPNext's ledger":
        'Date,Item,In Qty,Out Qty,Balance Qty,Voucher Type | @1,A,50,0,50,Purchase Receipt | @1,A,0,-5,45,Delivery Note | @2,A,0,-3,42,Sales Invoice | @3,A,1,0,43,Delivery Note | @3,A,0,-9,34,Stock Reconciliation',
      "ERPNext's returns":
        'name,posting_date,item_code,qty,is_return,status | 1,@1,A,9,0,Credit Note Issued | 2,@2,A,2,1,Return',
      Magento:
        'order_id,created_at,status,sku,qty_ordered,qty_refunded | 1,@1,complete,A,5,2 | 2,@2,holded,A,4,0 | 3,@2,canceled,A,4,0 | 4,@3,fraud,A,4,0',
      'a shop in Oregon and Indiana': 'Date,Item,Qty,State | @1,A,3,OR | @2,A,2,IN | @2,A,2,New York',
      'a status under an unknown header': 'Date,Item,Qty,Progress | @1,A,7,Delivered | @2,A,2,Cancelled by customer',
      'credits that show only in the money':
        'Date,Item,Qty,Amount | @1,A,5,50 | @2,A,2,20 | @2,A,2,20 | @3,A,2,(20.00)',
      'a log with totals for its months': 'Date,Qty,Item | @1,3,A | @2,4,A | Jan 2027,7,A',
      "Shopify's sales report":
        'Day,Order name,Sale type,Product title,Product variant SKU,Net quantity,Returns | @1,#1,order,Mug,A,9,0 | @2,#1,return,Mug,A,-2,-20',
      "Business Central's invoice lines":
        'Document No.,Type,No.,Description,Quantity,Posting Date | 1,Item,A,Mug,7,@1 | 1,G/L Account,6110,Sales,1,@1',
      "Square's stock history": 'Date,SKU,Adjustment Type,Quantity Change | @1,A,Sold,-7 | @1,A,Stock Received,50',
      'a German system':
        'Belegnr;Belegart;Belegdatum;Artikelnummer;Menge | 1;Auftrag;@1;A;9 | 2;Lieferschein;@2;A;9 | 3;Rechnung;@3;A;9 | 4;Gutschrift;@4;A;2 | 5;Angebot;@4;A;2',
      'types under an unknown header': 'Date,Source,Item,Qty | @1,Sale,A,7 | @2,Purchase,A,50 | @2,Adjustment,A,2',
      'types under the header of an order': 'Date,Transaction,Item,Qty | @1,Sale,A,7 | @2,Purchase,A,50',
      'a log with a reason for cancelling': 'Date,Item,Qty,Cancel Reason | @1,A,7, | @2,A,5,customer',
      'a ledger with types in its references': 'Date,Item,Reference,Qty | @1,A,SO-1,7 | @2,A,PO-1,50',
      'a log with flags':
        'Date,Item,Qty,Is Quote,Returned,Returnable | @1,A,7,N,No,Yes | @2,A,5,Y,No,Yes | @2,A,5,N,Yes,Yes',
      'a log that says how orders were paid': 'Date,Item,Qty,Payment | @1,A,3,Invoice | @2,A,4,Bank transfer',
      'a till with true and false for a void line':
        'Order Id,Order Date,Item Id,Qty,Void? | 1,@1,A,3,false | 1,@1,A,5,true | 1,@1,A,4,false',
      "SAP's rejected line, above one that stands":
        'Sales Document,Document Date,Material,Order Quantity,Reason for Rejection | 1,@1,A,5,02 | 1,@1,A,7,',
      Epicor: 'OrderNum,OrderDate,PartNum,OrderQty,VoidLine | 1,@1,A,7,False | 2,@2,A,5,True',
      Oracle: 'ORDER_NUMBER,ORDERED_DATE,ORDERED_ITEM,ORDERED_QUANTITY,CANCELLED_FLAG | 1,@1,A,7,N | 2,@2,A,5,Y',
      'a database with deleted rows': 'created_at,order_id,product_sk,quantity,deleted_at | @1,1,A,7, | @2,2,A,5,@3',
      'a French system': 'Date;Type de pièce;Référence article;Quantité | @1;Facture;A;9 | @2;Avoir;A;2 | @2;Devis;A;5',
      'lost orders under an unknown header': 'Date,Outcome,Item,Qty | @1,Won,A,7 | @2,Lost,A,5',
      'types in the names of documents': 'Date,Document,Item,Qty | @1,Invoice 1,A,9 | @2,Credit Note 1,A,2',
      "ERPNext's voucher numbers": 'Date,Voucher No,Item,Qty | @1,ACC-SINV-2027-1,A,7 | @2,MAT-PRE-2027-1,A,50',
      'types of things other than the line':
        'Date,Item,Qty,Customer Type,Shipping Type,Industry,Source,Province | @1,A,3,Member,Air,Test,web,SC | @2,A,4,Vendor,Sea,Retail,shopify_draft_order,ON',
      'returns below 0, with their reasons':
        'Date,Item,Qty,Return Reason | @1,A,9, | @2,A,-1,Damaged | @3,A,-1,Too big',
      'moves between plain places':
        'Date,SKU,From Location,To Location,Qty | @1,A,Supplier,Main,50 | @1,A,Main,Customer,9 | @2,A,Customer,Main,2',
      "Odoo's moves in German":
        'Datum,Produkt,Von,Nach,Menge | @1,A,Partner/Lieferanten,WH/Lager,50 | @2,A,WH/Lager,Partner/Kunden,7',
      "Odoo's fields by their own names":
        'order_id/date_order,product_id/default_code,product_uom_qty,state | @1,A,7,sale | @2,A,5,draft',
      'French numbers of invoices and credits': 'Date;N° pièce;Article;Quantité | @1;FA1;A;5 | @1;FA2;A;4 | @2;AV7;A;2',
      'German numbers of invoices and credits': 'Datum;Belegnummer;Artikel;Menge | @1;RE-1;A;9 | @2;GS-1;A;2',
      'Tally, where Sales is the invoice':
        'Date,Voucher Type,Voucher No.,Stock Item,Quantity | @1,Sales Order,1,A,7 | @2,Delivery Note,1,A,7 | @2,Sales,1,A,7',
      'NetSuite, with its deliveries below 0':
        'Date,Type,Document Number,Item,Quantity | @1,Sales Order,SO1,A,7 | @2,Item Fulfillment,IF1,A,-7 | @2,Invoice,INV1,A,7',
      "Magento's product above its variant":
        'increment_id,created_at,sku,product_type,qty_ordered | 1,@1,A,configurable,4 | 1,@1,A,simple,4 | 2,@2,A,simple,3',
      'a log that says who voided a line': 'Date,SKU,Qty,Voided By | @1,A,7, | @2,A,5,till 2',
      'a Spanish flag': 'Fecha,Artículo,Cantidad,Anulada | @1,A,7,N | @2,A,5,S',
      'a German flag': 'Datum,Artikel,Menge,Storno-Kz | @1,A,7, | @2,A,5,X',
      'a column that does not bear on the quantity': 'Date,Item,Qty,Shift | @1,A,2,X | @2,A,1,Y | @3,A,2,Y | @4,A,2,X',
      'a log with a department': 'Date,Item,Qty,Department Code | @1,A,3,SALES | @2,A,4,ADM',
      "a log with its customers' states": 'Date,Item,Qty,Customer State | @1,A,3,CA | @2,A,4,PR',
      'a French chain of documents':
        'Type de document;Date;Article;Quantité | Commande;@1;A;7 | Bon de livraison;@2;A;7 | Facture;@3;A;7',
      'despatches and tax invoices': 'Type,Doc,Date,Item,Qty | Despatch,51,@1,A,7 | Tax Invoice,52,@2,A,7',
      'credits beside invoices': 'Date,Type,Item,Qty | @1,Invoice,A,9 | @2,Credit,A,2',
      'a stock card': 'Date,Item,Transaction,Received,Issued | @1,A,Purchases,50, | @2,A,Sale,,7 | @3,A,Write-off,,2',
      'one status throughout': 'Date,Item,Qty,Status | @1,A,3,5 | @2,A,4,5',
      'an unknown status that changes nothing': 'Date,Item,Qty,Status | @1,A,7,Open | @2,Postage,4,Z9 | @2,A,0,Z8',
      'a table with a forecast': 'SKU,Measure,@1,@2,@3 | A,Actual,1,2,4 | A,Forecast,5,5,5',
    }),
  )('finds the demand in %s', async (_, text) => {
    expect(totalOf(await fitText(dated(text)))).toBe('A: 7');
  });

  it.each([
    ['Status', 'Open', 'Parked'],
    ['Status', '1', '9'],
    ['Status', '', 'X'],
    ['Status', 'Closed', 'Closed - Short'],
    ['Status', 'Confirmed', 'Not confirmed'],
    ['Status', 'Shipped', 'Cancellation requested'],
    ['Sales Document Type', 'OR', 'ZRE'],
    ['Belegart', 'AB', 'RE'],
    ['Type', 'Issue', 'Receipt'],
    ['Movement', 'OUT', 'IN'],
    ['order_state', 'K1', 'Z9'],
    ['OrdStat', 'O', 'X'],
    ['ORDSTAT', 'C', 'X'],
    ['Sens', 'Sortie', 'Entrée'],
    ['I/O', 'O', 'I'],
    ['Trx Code', 'ISS-SO', 'RCT-PO'],
    ['Confirmed', 'Yes', 'No'],
    ['Type', 'Sold', 'Received'],
    ['Type', 'Sale', 'Delivery'],
    ['Financial Status', 'paid', 'chargeback'],
    ['Confirmed', 'true', 'false'],
    ['TranType', 'STK-CUS', 'PUR-STK'],
    ['Trans Code', 'ISS', 'RCT'],
    ['Tipo de movimiento', 'Salida', 'Entrada'],
    ['Is Active', '1', '0'],
    ['Return Reason', '', 'Damaged'],
  ])('refuses %s with "%s" beside "%s", until told what counts', async (header, demand, other) => {
    const lines = dated(
      `Date,Item,Qty,${header} | @1,A,3,${demand} | @2,A,5,${other} | @3,A,4,${demand} | @3,A,5,${other}`,
    );
    await expect(fitText(lines)).rejects.toThrow(new RegExp(`"${other}" 50(.0)?% \\(unknown\\).*--count`));
    expect(totalOf(await fitText(lines, { count: `${header}=${demand || '(blank)'}` }))).toBe('A: 7');
  });

  it.each([
    ['lots that differ in size', 'Qty,Vrsta | 3,Izlaz | 50,Ulaz | 4,Izlaz | 60,Ulaz', 'Vrsta=Izlaz'],
    ['places on both sides', 'Qty,From,To | 50,Mill,Yard | 7,Yard,Site', 'To=Site'],
    ['one number under several prefixes', 'Qty,Pièce | 3,BC1 | 3,BL1 | 4,BC2 | 4,BL2', 'Pièce=BC'],
    ['a place that is not known', 'Qty,To | 50,Yard | 7,Customer', 'To=Customer'],
    ["Odoo's references", 'Qty,Reference | 50,WH/IN/1 | 3,WH/OUT/1 | 4,WH/OUT/2', 'Reference=OUT'],
    [
      'a line under each of its statuses',
      'Qty,Order,Status | 1,1,Open | 2,2,Open | 4,3,Open | 1,1,Shipped | 2,2,Shipped | 4,3,Shipped',
      'Status=Open',
    ],
  ])('asks what counts where it sees %s', async (_, text, count) => {
    const [header, ...rows] = text.split(' | ');
    const lines = [`Date,Item,${header}`, ...rows.map((row, at) => `2027-01-1${at + 1},A,${row}`)];
    await expect(fitText(lines)).rejects.toThrow('--count');
    expect(totalOf(await fitText(lines, { count }))).toBe('A: 7');
  });

  it('suggests both lists of values', async () => {
    await expect(fitText(dated('Date,Item,Qty,Status | @1,A,3,Open | @2,A,4,Parked'))).rejects.toThrow(
      /If so, give --count "Status=Open,Parked". If not, .* --count "Status=Open"/,
    );
  });

  it('takes a value that is named with a minus for a return', async () => {
    const lines = dated('Date,Item,Qty,Type | @1,A,9,Myynti | @2,A,2,Hyvitys');
    const fitted = await fitText(lines, { count: 'Type=Myynti,-Hyvitys' });
    expect([totalOf(fitted), fitted.warnings]).toEqual(['A: 7', []]);
  });

  it.each([
    ["a return off several of its customer's orders", '1,K,5 | 2,K,5 | 3,L,4 | 4,K,-7', 7],
    ["no quantity below 0 off another's orders", '1,K,5 | 2,L,2 | 3,M,-1', 7],
    ['no cancellation off several orders', '1,K,4 | 2,K,3 | C3,K,-6', 7],
    ["a credit note off anyone's orders", 'INV1,K,5 | INV2,L,5 | CN1,M,3', 7],
    ['no credit that the orders before it cannot cover', 'INV1,K,5 | INV2,L,2 | CN1,M,900', 7],
  ])('takes %s', async (_, text, quantity) => {
    const rows = text.split(' | ').map((row, at) => `2027-01-1${at + 1},A,${row}`);
    expect(quantitiesIn(await fitText(['Date,Item,Invoice,Customer,Qty', ...rows]))).toEqual({ A: quantity });
  });

  it('leaves a type alone that describes the item', async () => {
    const fitted = await fitText(dated('Date,Item,Qty,Type | @1,A,3,Inventory | @1,B,1,Product | @2,A,4,Inventory'));
    expect(quantitiesIn(fitted)).toEqual({ A: 7, B: 1 });
  });

  it('counts what it is told to, in any column, and keeps a return a return', async () => {
    const lines = dated(
      'Date,Item,Qty,Type,Channel | @1,A,9,Quote,"Web, EU" | @2,A,2,Return,"Web, EU" | @3,A,5,Quote,Staff | @3,A,5,Invoice,"Web, EU"',
    );
    expect(totalOf(await fitText(lines, { count: ['type=quote, return', 'Channel=Web, EU'] }))).toBe('A: 7');
    expect(codesOf((await fitText(lines, { count: 'Type=Quote,Invoise' })).warnings)).toContain('absent-value');
    await expect(fitText(lines, { count: 'Type=Invoise' })).rejects.toThrow('names no value');
    await expect(fitText(lines, { count: 'Kind=A' })).rejects.toThrow('no column "Kind"');
    await expect(fitText(lines, { count: 'Invoice' })).rejects.toThrow('Status=Open,Shipped');
  });

  it('shows the values with their shares', async () => {
    const fitted = await fitText(dated('Date,Item,Qty,Status | @1,A,1,Paid | @2,A,1,Paid | @3,A,1,Paid | @3,A,1,Void'));
    expect(fitted.reading.statuses).toEqual([
      {
        column: 'Status',
        values: [
          { value: 'Paid', lines: 3, share: 0.75, counts: 'demand' },
          { value: 'Void', lines: 1, share: 0.25, counts: 'left out' },
        ],
      },
    ]);
    expect(logInWords(fitted).flat().join(' ')).toMatch(/"Paid" 75(.0)?% \(demand\), "Void" 25(.0)?% \(left out\)/);
  });

  it('does not let the invoices of its orders lengthen a log', async () => {
    const lines = dated(
      'Date,Type,Item,Qty | @1,Sales Order,A,5 | @2,Sales Order,A,5 | @4,Invoice,A,5 | @5,Invoice,A,5',
    );
    expect((await fitText(lines)).log).toMatchObject({ days: 2, leftOut: { 'counted with its order': 2 } });
  });

  it('refuses a stock ledger that does not say where the goods went', async () => {
    const lines = dated('Date,Item,In,Out,Balance | @1,A,50,,50 | @2,A,,7,43');
    await expect(fitText(lines)).rejects.toThrow('stock ledger');
    expect(totalOf(await fitText(lines, { quantityColumn: 'Out' }))).toBe('A: 7');
  });
});

describe('quantities', () => {
  it.each(
    Object.entries({
      'stock units': 'Qty,UOM,Stock Qty | 1,Box,24 | 6,Nos,6',
      'base units': 'Quantity,Unit of Measure Code,Quantity (Base) | 1,BOX,24 | 6,PCS,6',
      'a factor': 'Qty,UOM,UOM Conversion Factor | 2,Tub,12 | 6,Nos,1',
      'a size of case': 'Qty,Unit,Units per case | 2,CS,12 | 6,EA,12',
      'cases in the header': 'Qty (cases),Case pack | 2,10 | 1,10',
      'cartons in the header': 'Qty (ctn),Units/Carton | 2,10 | 1,10',
      'dozens in the header': 'Qty (doz) | 2 | 0.5',
      'a gross quantity': 'Gross Qty | 20 | 10',
      'all the items beside their cases': 'Cases,Eaches | 2,24 | 0,6',
      'single items beside cases': 'Qty (cases),Qty (units) | 2,24 | 0.5,6',
      'what was sold beside what was made': 'Quantity,Quantity Sold | 90,20 | 80,10',
      'what was ordered beside its parts': 'Qty Shipped,Qty B/O,Qty Ord | 18,2,20 | 10,0,10',
      'one size of pack throughout': 'Qty,Pack Size | 20,12 | 10,12',
      'stated packs': 'Qty,UoM | 1,Case (12) | 2,6-pack | 1,PK4 | 2,Unit(s)',
      'units under an unknown header': 'Qty,Sold as | 4,Box of 6 | 6,Each',
      'units in the cells': 'Quantity | 2 doz | 1 box of 4 | 1 pc | 1',
      'one unit, spelled in two ways': 'Quantity | 20 kg | 10 KGS',
      'thousands in the header': "Qty ('000) | 0.02 | 0.01",
      'grams before kilograms': 'Qty,UoM | 500,g | 28,kg | 1500,G',
      'litres and millilitres': 'Qty | 29.5 L | 500 ml',
      'a net quantity beside returns in money': 'Net items sold,Returns | 20,-4 | 10,0',
      'stock units alone on an invoice': 'Invoice,Stock Qty,Amount | 1,20,40 | 2,10,20',
      'the stock on the shelf beside a unit': 'Qty,UOM,Stock Qty | 2,Dozen,500 | 6,Each,476',
      'a quantity in the unit of the inventory': 'Sales Qty,Sales UOM,Inventory Qty | 2,Box,24 | 6,EA,6',
      'a sign of multiplication': 'Qty | x20 | 10x',
      'the stock on the shelf beside them': 'Stock Qty,Qty | 500,20 | 480,10',
    }),
  )('counts single items from %s', async (_, text) => {
    const [header, ...rows] = text.split(' | ');
    expect(totalOf(await fitText([`Date,Item,${header}`, ...rows.map((row) => `2027-01-11,A,${row}`)]))).toBe('A: 30');
  });

  it.each([
    ['Qty,UOM | 1,Box | 12,Each', /line 3: "A" comes in "each" and in "box"/],
    ['Qty,UOM | 1,kg | 2,litres', /"l" and in "kg"/],
    ['Qty,Qty UOM | 1,Pallet | 2,Layer', /"layer" and in "pallet"/],
    ['Qty,Packaging | 1,Drum | 20,kg', /"kg" and in "drum"/],
    ['Weight (kg),Price | 2,3.5 | 5,1.5', /"Weight \(kg\)".*--quantity-column/],
    ['Qty | 2 boxes | 5', /"each" and in "box"/],
    ['Cases,Loose units | 1,1 | 0,2', /may each hold a part/],
    ['Cases,Eaches,Units per case | 6,0,12 | 2,5,12', /"Eaches", "Cases" may each hold a part/],
    ['Qty S,Qty M | 2,1 | 4,4', /may each hold a part/],
    ['Qty,Pack Size | 2,12 | 5,1', /"packs of 1" and in "packs of 12"/],
    ['Qty,Balance | 50,50 | -7,43', /stock ledger/],
    ['Quantity | two | five', /"Quantity".*--quantity-column/],
    ['Open qty,Amount | 2,3.5 | 5,1.5', /"Open qty".*--quantity-column/],
  ])('refuses %s', async (text, message) => {
    const [header, ...rows] = text.split(' | ');
    await expect(fitText([`Date,Item,${header}`, ...rows.map((row) => `2027-01-11,A,${row}`)])).rejects.toThrow(
      message,
    );
  });

  it.each(['Stock Quantity', 'product_photos_qty'])('does not take %s, which describes the item', async (header) => {
    const lines = dated(`Order ID,Date,SKU,${header} | 1,@1,A,12 | 2,@1,B,3 | 3,@2,A,12`);
    await expect(fitText(lines)).rejects.toThrow("is the same on all of an item's lines");
  });

  it('prices a single item, and names the quantities that it did not take', async () => {
    const fitted = await fitText(dated('Date,Item,Qty,Qty shipped,UoM,Price | @1,A,1,1,Dozen,24'));
    expect(fitted).toMatchObject({
      items: [{ quantity: 12, unitPrice: 2 }],
      reading: { otherQuantities: ['Qty shipped'] },
    });
  });
});

describe('pasted exports', () => {
  it.each(
    Object.entries({
      'a status that has changed since':
        'Order,Date,SKU,Qty,Status | 1,@1,A,3,Open | 2,@2,A,9,Open | Order,Date,SKU,Qty,Status | 2,@2,A,9,Cancelled | 3,@3,A,4,Open',
      'a status that has changed since, and the newer export first':
        'Order,Date,SKU,Qty,Status | 2,@2,A,9,Cancelled | 3,@3,A,4,Open | Order,Date,SKU,Qty,Status | 1,@1,A,3,Open | 2,@2,A,9,Open',
      'a status that has changed since, and no second header':
        'Order,Date,SKU,Qty,Status | 1,@1,A,1,Open | 2,@2,A,9,Open | 3,@2,A,2,Open | 2,@2,A,9,Cancelled | 3,@2,A,2,Open | 4,@3,A,4,Open',
      'a quantity that has changed since':
        'Order,Date,SKU,Qty | 1,@1,A,1 | 2,@2,A,9 | Order,Date,SKU,Qty | 1,@1,A,1 | 2,@2,A,6',
      'no order numbers': 'Date,SKU,Qty | @1,A,1 | @2,A,2 | Date,SKU,Qty | @2,A,2 | @3,A,2 | @3,A,2',
      'no second header':
        'Order,Date,SKU,Qty | 1,@1,A,1 | 2,@2,A,1 | 3,@3,A,1 | 4,@4,A,2 | 2,@2,A,1 | 3,@3,A,1 | 4,@4,A,2 | 5,@5,A,2',
      'one day in both and no second header':
        'Order,Date,SKU,Qty | 1,@1,A,1 | 2,@2,A,1 | 3,@2,A,1 | 4,@2,A,2 | 2,@2,A,1 | 3,@2,A,1 | 4,@2,A,2 | 5,@3,A,2',
      'lines that were sorted afterwards':
        'Order,Date,SKU,Qty | 1,@1,A,1 | 1,@1,A,1 | 2,@2,A,2 | 2,@2,A,2 | 3,@3,A,4 | 3,@3,A,4',
      'equal lines that have their own numbers':
        'Order,Line,Date,SKU,Qty | 1,1,@1,A,1 | 1,2,@1,A,1 | 2,1,@2,A,1 | 2,2,@2,A,1 | 3,1,@3,A,1.5 | 3,2,@3,A,1.5',
      'a page break within an order': 'Order,Date,SKU,Qty | 1,@1,A,3 | Order,Date,SKU,Qty | 1,@1,A,4',
      'other headers, and a byte order mark':
        'Order,Date,SKU,Qty,Price | 1,@1,A,3,99 | \ufeffPrice,Quantity,Item code,Order,Order date,Note | 99,4,A,2,@2,x',
      'two orders in both, and no second header':
        'Order,Date,SKU,Qty | 1,@1,A,1 | 2,@2,A,1 | 3,@2,A,2 | 4,@3,A,1 | 3,@2,A,2 | 4,@3,A,1 | 5,@3,A,2',
      'the newest first, and no second header':
        'Order,Date,SKU,Qty | 4,@3,A,1 | 3,@2,A,2 | 2,@2,A,1 | 1,@1,A,1 | 5,@3,A,2 | 4,@3,A,1 | 3,@2,A,2',
      'a cell that has changed since, and no second header':
        'Order,Date,SKU,Qty,Van | 1,@1,A,1,X | 2,@1,A,2, | 3,@2,A,1, | 2,@1,A,2,X | 3,@2,A,1,X | 4,@2,A,3,',
      'three exports, and no second header':
        'Order,Date,SKU,Qty | 1,@1,A,1 | 2,@2,A,2 | 3,@3,A,4 | 1,@1,A,1 | 2,@2,A,2 | 3,@3,A,4 | 2,@2,A,2 | 3,@3,A,4',
      'one numbered line in both, and no second header':
        'Order,Line,Date,SKU,Qty | 1,1,@1,A,1 | 2,1,@2,A,2 | 2,1,@2,A,2 | 3,1,@3,A,4',
      'items across, and no second header': 'Date,A | @1,1 | @2,2 | @2,2 | @3,4',
      'items across': 'Date,A,Total | @1,1,1 | @2,2,2 | Date,Total,A | @2,2,2 | @3,4,4',
      'dates across': 'SKU,@1,@2,@3 | A,1,1,2 | SKU,@3,@4,@5 | A,2,3,0',
    }),
  )('counts each order once, with %s', async (_, text) => {
    expect(totalOf(await fitText(dated(text)))).toBe('A: 7');
  });

  it('refuses a second header that lacks a column', async () => {
    await expect(fitText(dated('Date,SKU,Qty | @1,A,1 | Date,SKU,Price | @2,A,9'))).rejects.toThrow(
      'line 3 is a second header, which has no column "Qty"',
    );
  });
});

describe('items and locations', () => {
  it('asks what tells apart the rows of one item', async () => {
    const lines = dated('Butik,SKU,@1,@2,@3 | N,A,1,2,0 | S,A,0,0,4');
    await expect(fitText(lines)).rejects.toThrow(/"Butik".*--location-column/);
    expect(quantitiesIn(await fitText(lines, { locationColumn: 'none' }))).toEqual({ A: 7 });
  });

  it('keeps variants apart, and puts a name under the code that it has elsewhere', async () => {
    const lines = dated(
      'Date,Item,Qty,Price Point Name,SKU | @1,Loaf,1,Small, | @1,Loaf,2,Large, | @1,Jam,3,Regular, | @2,Jam,4,Regular,J1',
    );
    expect(quantitiesIn(await fitText(lines))).toEqual({ J1: 7, 'Loaf - Large': 2, 'Loaf - Small': 1 });
  });

  it('refuses dates that a spreadsheet swapped and shows with the names of months', async () => {
    const lines = ['Date,SKU,Qty', '01-May-27,A,1', '01-Jun-27,A,1', '01/13/2027,A,1', '01/14/2027,A,1'];
    await expect(fitText(lines)).rejects.toThrow('swapped their day and month');
  });

  it("takes no customer's name for a description, though each item has one customer", async () => {
    const { items } = await fitText(dated('Date,Name,Item,Qty | @1,Ann,A,3 | @1,Ann,,1 | @2,Bob,B,4 | @2,Bob,,1'));
    expect(items.map(({ description }) => description)).toEqual([undefined, undefined]);
  });

  it('keeps the sizes of one name apart, however late the second comes', async () => {
    const lines = ['Date,Product,Size,Qty', ...Array(400).fill('2027-01-11,Tee,Small,1'), '2027-01-12,Tee,Large,4'];
    expect(quantitiesIn(await fitText(lines))).toEqual({ 'Tee - Small': 400, 'Tee - Large': 4 });
  });

  it('adds no size to a name that has only one', async () => {
    const lines = dated('Date,Product,Size,Qty | @1,Tee,Small,3 | @2,Cap,Large,4 | @3,Tee,,1');
    expect(quantitiesIn(await fitText(lines))).toEqual({ Tee: 4, Cap: 4 });
  });

  it("converts a variant that is a pack of its code's item, and not one with a code of its own", async () => {
    const read = async (code) =>
      quantitiesIn(await fitText(dated(`Date,SKU,Variant,Qty | @1,A,Single,1 | @2,${code},6-pack,2`)));
    expect([await read('A'), await read('B')]).toEqual([{ A: 13 }, { A: 1, B: 2 }]);
  });

  it('asks about lines that a remark calls cancelled', async () => {
    const lines = dated('Order,Date,SKU,Qty,Notes | 1,@1,A,3,ring first | 2,@2,A,9,Cancelled by customer | 3,@3,A,4,');
    await expect(fitText(lines)).rejects.toThrow('--count "Notes=(blank)"');
    expect(quantitiesIn(await fitText(lines, { count: 'Notes=(blank)' }))).toEqual({ A: 7 });
  });

  it('takes a description without a code for an item only if it comes again', async () => {
    const lines = dated('Date,SKU,Description,Qty | @1,A,Mug,1 | @1,,Loaf,1 | @2,,Loaf,2 | @3,,Loaf,4 | @3,,Call Jo,1');
    expect(quantitiesIn(await fitText(lines))).toEqual({ A: 1, Loaf: 7 });
  });

  it.each([
    ['unique_id,ds,y | 1,@1,3 | 1,@2,4 | 2,@1,0 | 2,@2,1', { 1: 7, 2: 1 }],
    [
      'id,item_id,dept_id,store_id,state_id,d,sales,date,sell_price | x,A,F,CA_1,CA,d_1,7,@1,2.5 | y,A,F,TX_1,TX,d_1,1,@1,2.5',
      { 'A at CA_1': 7, 'A at TX_1': 1 },
    ],
    ['Store,Product,@1,@2,@3 | 0,126,3,0,4 | 1,126,1,0,0 | Total,,4,0,4', { '126 at 0': 7, '126 at 1': 1 }],
    ['Date,SKU,Qty | @1,="007",7', { '007': 7 }],
    ['Month,SKU,Qty | 01/01/2027,A,3 | 01/02/2027,A,2 | 01/03/2027,A,2', { A: 7 }],
    ['Material;01.2027;02.2027;03.2027 | A;3;2;2', { A: 7 }],
    [
      'Date,Name,Variant,SKU,Qty | @1,Jam,,J1,7 | @1,Candle,Small,,1 | @2,Candle,Large,,2',
      { J1: 7, 'Candle - Small': 1, 'Candle - Large': 2 },
    ],
    ['Date,Warehouse,A,B | @1,North,7,0 | @1,South,0,1', { 'A at North': 7, 'B at South': 1 }],
    [
      'Name,Created at,Lineitem quantity,Lineitem sku,Location | #1,@1,7,A,Shop | #1,@1,1,B, | #2,@2,2,A,',
      { A: 2, 'A at Shop': 7, 'B at Shop': 1 },
    ],
  ])('reads %s', async (text, quantities) => {
    expect(quantitiesIn(await fitText(dated(text)))).toEqual(quantities);
  });

  it.each([
    'key,date,target | 1,@1,3 | 1,@2,4 | 2,@1,0 | 2,@2,1',
    'id,date,qty | 1,@1,3 | 1,@2,4 | 1,@3,0 | 2,@1,1 | 2,@2,1',
  ])('asks for the item in %s', async (text) => {
    await expect(fitText(dated(text))).rejects.toThrow('--item-column');
  });
});
