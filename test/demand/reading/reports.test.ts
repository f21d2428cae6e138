// Made-up reports and pivot tables. In each, customers took 1, 2, 3 and 4 of A-1, and 5, 1, 2 and 1 of B-2.
import { describe, expect, it } from 'vitest';
import { codesOf, fitText, quantitiesIn } from '../../support/inputs/order-logs.js';

const DEMAND = { 'A-1': 10, 'B-2': 9 };
const SOLD = { 'A-1': [1, 2, 3, 4], 'B-2': [5, 1, 2, 1] };
const MONTHS = 'Nov 2026,Dec 2026,Jan 2027,Feb 2027';
const read = (text, options?) => fitText(text.split(' | '), options);
/** A line for each item and period. */
const down = (header, periods) => [
  `${header},SKU,Qty`,
  ...periods.flatMap((period, at) => Object.entries(SOLD).map(([sku, sold]) => `${period},${sku},${sold[at % 4]}`)),
];

describe('a period in several columns', () => {
  it.each([
    ['Year,Month', ['2026,11', '2026,12', '2027,1', '2027,2'], 'month', '2026-11-01'],
    ['Monat,Jahr', ['November,2026', 'Dezember,2026', 'Januar,2027', 'Februar,2027'], 'month', '2026-11-01'],
    ['Year,Month', ['2026,Nov', ',Dec', '2027,Jan', ',Feb'], 'month', '2026-11-01'],
    ['Year,Week No', ['2026,52', '2026,53', '2027,1', '2027,2'], 'week', '2026-12-21'],
    ['Calendar Week', ['202701', '202702', '202703', '202704'], 'week', '2027-01-04'],
    ['Period', ['2027-12', '2027-13', '2027-14', '2027-15'], 'week', '2027-03-22'],
    ['Month', ['Nov26', 'Dec26', 'Jan27', 'Feb27'], 'month', '2026-11-01'],
    ['Month', ['11-2026', '12-2026', '01-2027', '02-2027'], 'month', '2026-11-01'],
    ['Week', ['w/c 04/01/2027', 'w/c 11/01/2027', 'w/c 18/01/2027', 'w/c 25/01/2027'], 'week', '2027-01-04'],
    ['ds', [1, 8, 15, 22].map((day) => `2027-02-${day < 10 ? 0 : ''}${day}/2027-02-${day + 6}`), 'week', '2027-02-01'],
    ['year,month,day', ['2027,1,11', '2027,1,12', '2027,1,13', '2027,1,14'], 'day', '2027-01-11'],
  ])('is read from %s with %j', async (header, periods, step, first) => {
    const fitted = await fitText(down(header, periods));
    expect(quantitiesIn(fitted)).toEqual(DEMAND);
    expect([fitted.calendar.step, fitted.calendar.dates[0], fitted.calendar.dates.length]).toEqual([step, first, 4]);
  });

  it.each([
    ['202611,202612,202701,202702', 'month', '2026-11-01'],
    ['2026-11 Qty,2026-12 Qty,2027-01 Qty,2027-02 Qty', 'month', '2026-11-01'],
    ['2027-11,2027-12,2027-13,2027-14', 'week', '2027-03-15'],
  ])('is read from the headers %s', async (periods, step, first) => {
    const fitted = await read(`SKU,${periods} | A-1,1,2,3,4 | B-2,5,1,2,1`);
    expect([quantitiesIn(fitted), fitted.calendar.step, fitted.calendar.dates[0]]).toEqual([DEMAND, step, first]);
  });

  it.each([
    [down('Date', ['2027-01-04', '2027-01-18', '2027-02-01', '2027-02-15', '2027-03-01']), 'neither days, weeks nor'],
    [down('Week', [1, 2, 3, 4]), 'needs its year'],
    [down('Year,Quarter', ['2026,1', '2026,2', '2026,3', '2026,4']), 'by quarter'],
    [down('Period', ['2026-Q1', '2026-Q2', '2026-Q3', '2026-Q4']), 'by quarter'],
    [['SKU,Q1 2026,Q2 2026,Q3 2026', 'A-1,1,2,3'], 'by quarter'],
    [['SKU,Jan,Feb,Mar', 'A-1,1,2,3'], 'no year'],
  ])('is refused by its cause in %j', (lines, message) => expect(fitText(lines)).rejects.toThrow(message));
});

describe('a fiscal year', () => {
  it.each([
    ['Year,Month', ['2027,Nov', '2027,Dec', '2027,Jan', '2027,Feb'], '"Year" is a fiscal year'],
    ['Year,Period,Month', ['2027,8,11', '2027,9,12', '2027,10,1', '2027,11,2'], '"Year" is a fiscal year'],
    ['Year,Period', ['2027,1', '2027,2', '2027,3', '2027,4'], 'year of the calendar'],
  ])('is refused under %s', (header, periods, message) =>
    expect(fitText(down(header, periods))).rejects.toThrow(message),
  );

  it("is not one item's December above another's January", async () => {
    const fitted = await read('SKU,Year,Month,Qty | 1001,2026,11,1 | 1001,2026,12,2 | 1002,2026,1,4 | 1002,2026,2,5');
    expect(quantitiesIn(fitted)).toEqual({ 1001: 3, 1002: 9 });
  });
});

describe('a header that is cut short', () => {
  const log = (header, yes, no) =>
    `Order,Date,SKU,Qty,${header} | 1,2027-01-11,A-1,2,${yes} | 2,2027-01-12,A-1,3,${no}`;

  it.each(['OrdSts', 'SO_STAT_CD', 'Hdr Sts', 'Situação'])('is a status as %s', (header) =>
    expect(read(log(header, 'OP', 'X'))).rejects.toThrow('--count'),
  );

  it('marks cancelled lines as Canc', async () => {
    expect(quantitiesIn(await read(log('Canc', 'N', 'Y')))).toEqual({ 'A-1': 2 });
  });

  it('describes the item as Dept', async () => {
    expect(quantitiesIn(await read(log('Dept', 'Paper', 'Waste')))).toEqual({ 'A-1': 5 });
  });
});

describe('a value that may describe a sale and not rule it out', () => {
  const log = (header, first, second, item = 'A-1') =>
    `Order,Date,SKU,Qty,${header} | 1,2027-01-11,A-1,2,${first} | 2,2027-01-12,${item},3,${second}`;

  it.each([
    ['Tier', 'Standard', 'Budget'],
    ['Format', 'Bottle', 'Draft'],
    ['Product Status', 'Active', 'Draft'],
    ['Email Status', 'Success', 'Failed'],
    ['Subscription Status', 'Active', 'Cancelled'],
    ['Paid by', 'Cash', 'Transfer'],
  ])('counts under %s', async (header, first, second) => {
    expect(quantitiesIn(await read(log(header, first, second, 'B-2')))).toEqual({ 'A-1': 2, 'B-2': 3 });
  });

  it.each([
    ['Tier', 'Standard', 'Budget'],
    ['Order Type', 'Rush Order', 'Stock Order'],
    ['Type', 'Cash', 'Transfer'],
  ])("is asked about where one item's lines differ under %s", (header, first, second) =>
    expect(read(log(header, first, second))).rejects.toThrow(`whether "${second}"`),
  );

  it.each([
    ['Status', 'Active', 'Draft'],
    ['Version', 'Actual', 'Budget'],
    ['Payment Status', 'Success', 'Failed'],
  ])('is left out under %s', async (header, first, second) => {
    expect(quantitiesIn(await read(log(header, first, second)))).toEqual({ 'A-1': 2 });
  });
});

it('takes what a shop sold, and not what it ordered for its stock', async () => {
  const fitted = await read(
    'Date,SKU,Inventory Level,Units Sold,Units Ordered | 2027-01-11,A-1,90,2,50 | 2027-01-12,A-1,138,3,0',
  );
  expect(quantitiesIn(fitted)).toEqual({ 'A-1': 5 });
});

describe('a pivot table', () => {
  it.each(
    Object.entries({
      'groups above their items': `Row Labels,${MONTHS} | Doors,6,3,5,5 | A-1,1,2,3,4 | B-2,5,1,2,1`,
      'a total with the name of its group': `SKU,${MONTHS} | A-1,1,2,3,4 | B-2,5,1,2,1 | Total Doors,6,3,5,5`,
      'a row for each customer': `SKU,Customer,${MONTHS} | A-1,K,1,0,3,0 | ,L,0,2,0,4 | A-1 Total,,1,2,3,4 | B-2,K,5,1,0,0 | ,L,0,0,2,1`,
      'an item in its first row alone':
        'SKU,Date,Qty | A-1,2027-01-11,6 | ,2027-01-12,4 | A-1 Total,,10 | B-2,2027-01-11,8 | ,2027-01-13,1',
      'two columns for each month':
        ',Nov 2026,,Dec 2026,,Jan 2027, | ,Amount,Qty,Amount,Qty,Amount,Qty | A-1,10,1,20,2,70,7 | B-2,50,5,10,1,30,3',
      'a column for all items': 'Month,A-1,B-2,All products | 2026-11,1,5,6 | 2026-12,2,1,3 | 2027-01,7,3,10',
    }),
  )('gives its items alone, with %s', async (_, text) => {
    expect(quantitiesIn(await read(text))).toEqual(DEMAND);
  });

  it('keeps an item that is a sum by chance, or that the items table lists', async () => {
    const steady = await read(`SKU,${MONTHS} | Gear,2,2,2,2 | A-1,1,1,1,1 | B-2,1,1,1,1 | Total Care,1,1,1,1`);
    expect(quantitiesIn(steady)).toEqual({ Gear: 8, 'A-1': 4, 'B-2': 4, 'Total Care': 4 });
    const cups = `SKU,${MONTHS} | Cup,6,3,5,5 | A-1,1,2,3,4 | B-2,5,1,2,1`;
    expect(quantitiesIn(await read(cups, { knownItems: ['Cup'] }))).toEqual({ ...DEMAND, Cup: 19 });
  });

  it.each([
    `SKU,Unit Price,${MONTHS} | A-1,2.5,1,2,3,4 | B-2,4,5,1,2,1 | ,6.5,6,3,5,5`,
    `SKU,Description,Store,${MONTHS} | A-1,Mug,N,1,1,1,1 | ,,S,0,1,2,3 | A-1 Total,,,1,2,3,4 | B-2,Cup,N,5,1,2,1 | B-2 Total,,,5,1,2,1`,
    ',Nov 2026,,Dec 2026,,Jan 2027,,Feb 2027, | SKU,Qty,Amount,Qty,Amount,Qty,Amount,Qty,Amount | A-1,4,40,6,60,,,, | B-2,9,80,,,,,,',
  ])('loses no row and no month of %s', async (text) => {
    expect(quantitiesIn(await read(text, { locationColumn: 'none' }))).toEqual(DEMAND);
  });

  it('gives a location to the items below it, though their codes are numbers', async () => {
    const { items } = await read(`Store,SKU,${MONTHS} | North,7,1,2,3,4 | ,8,5,1,2,1 | South,7,1,1,1,3`);
    expect(items.map(({ label, location }) => `${label} ${location}`)).toEqual(['7 North', '7 South', '8 North']);
  });

  it('has the step of its dates, however few of them have a sale', async () => {
    expect((await read(`SKU,2027-01-04,2027-01-11,2027-01-18,2027-01-25 | A-1,1,,,4`)).calendar.step).toBe('week');
  });

  it('has the newer of two exports that overlap, and is refused where they disagree throughout', async () => {
    const older = 'SKU,Nov 2026,Dec 2026,Jan 2027 | A-1,1,2,1 | B-2,5,1,1';
    expect(quantitiesIn(await read(`${older} | SKU,Dec 2026,Jan 2027,Feb 2027 | A-1,2,3,4 | B-2,1,2,1`))).toEqual(
      DEMAND,
    );
    await expect(read(`${older} | SKU,${MONTHS} | A-1,7,8,9,4 | B-2,6,7,8,1`)).rejects.toThrow('If both count');
  });

  it('leaves out the months that a row above calls a forecast', async () => {
    const text = `,Actual,,,,Forecast | SKU,${MONTHS},Mar 2027,Apr 2027 | A-1,1,2,3,4,50,60 | B-2,5,1,2,1,70,80`;
    expect(quantitiesIn(await read(text))).toEqual(DEMAND);
  });

  it('is refused under a title in dozens, until the header is named', async () => {
    const text = `Monthly sales (dozens) | SKU,${MONTHS} | A-1,1,2,3,4 | B-2,5,1,2,1`;
    await expect(read(text)).rejects.toThrow(/"dozens".*--header-row 2/);
    expect(quantitiesIn(await read(text, { headerRow: 2 }))).toEqual(DEMAND);
  });

  it('converts its units, and is refused where it holds money', async () => {
    expect(quantitiesIn(await read(`SKU,UOM,${MONTHS} | A-1,Dozen,1,2,3,4`))).toEqual({ 'A-1': 120 });
    await expect(read(`SKU,UOM,${MONTHS} | A-1,kg,1,2,3,4 | A-1,g,1,2,3,4`)).rejects.toThrow('two units');
    await expect(read(`SKU,${MONTHS} | A-1,$1,$2,$3,$4`)).rejects.toThrow('money');
  });
});

describe('the step of a log without order numbers', () => {
  const stepOf = async (header, dates) => (await fitText(down(header, dates))).calendar.step;

  it('is a month where each date is the first of one, in either order', async () => {
    const months = Array.from({ length: 24 }, (_, at) => [1 + ((at + 4) % 12), 2025 + Math.floor((at + 4) / 12)]);
    expect(
      await stepOf(
        'Date',
        months.map(([month, year]) => `${month}/1/${year}`),
      ),
    ).toBe('month');
    expect(
      await stepOf(
        'Date',
        months.map(([month, year]) => `1/${month}/${year}`),
      ),
    ).toBe('month');
  });

  it('is a day where single orders come between those of a standing order', async () => {
    const mondays = Array.from({ length: 12 }, (_, at) =>
      new Date(Date.UTC(2027, 0, 4 + 7 * at)).toISOString().slice(0, 10),
    );
    expect([await stepOf('Date', mondays), await stepOf('Date', [...mondays, '2027-02-10'])]).toEqual(['week', 'day']);
  });
});

describe('weekly totals pasted together, of which the older end within a week', () => {
  const weeks = ['2027-01-04', '2027-01-11', '2027-01-18', '2027-01-25'];
  const [header, ...whole] = down('Week', weeks);
  const older = [...whole.slice(0, 4), `${weeks[2]},A-1,1`, `${weeks[2]},B-2,1`];

  it('have the whole week where a header parts them', async () => {
    expect(quantitiesIn(await fitText([header, ...older, header, ...whole]))).toEqual(DEMAND);
  });

  it('are refused where none does', async () => {
    await expect(fitText([header, ...older, ...whole])).rejects.toThrow('delete the older');
  });
});

describe("an order's line in several rows", () => {
  const rows = (header, rest) => [
    header,
    ...[1, 2, 3, 4].flatMap((order) => rest.map((own) => `${order},2027-01-11,A-1,${own}`)),
  ];

  it('counts once where it has a number and the quantity ordered', async () => {
    const fitted = await fitText(rows('Order,Date,SKU,Line,Qty Ordered,Van', ['1,5,X', '1,5,Y', '1,5,Z']));
    expect([quantitiesIn(fitted), codesOf(fitted.warnings)]).toEqual([{ 'A-1': 20 }, ['repeated-line']]);
  });

  it('counts in full where each row is a piece with a serial number', async () => {
    const fitted = await fitText(rows('Order,Date,SKU,Line,Qty,Serial', ['1,1,X', '1,1,Y', '1,1,Z']));
    expect(quantitiesIn(fitted)).toEqual({ 'A-1': 12 });
  });

  it('counts in full where the rows differ in colour', async () => {
    const fitted = await fitText(rows('Order,Date,SKU,Colour,Qty', ['Red,5', 'Blue,5']));
    expect([quantitiesIn(fitted), fitted.warnings]).toEqual([{ 'A-1': 40 }, []]);
  });

  it('is refused where nothing says whether each row is a sale', async () => {
    const lines = rows('Order,Date,SKU,Qty,Part', ['5,parent', '5,child']);
    await expect(fitText(lines)).rejects.toThrow('same order, item and quantity');
    expect(quantitiesIn(await fitText(lines, { count: 'Part=child' }))).toEqual({ 'A-1': 20 });
  });
});

it.each([
  ['Order,Date,Item 1 SKU,Qty,Item 2 SKU | 1,2027-01-11,A-1,1,B-2', 'each name an item'],
  ['Order,Date,Product(s),Items sold | 1,2027-01-11,"2× Hinge, 1× Latch",3', 'a line for each item'],
  ['Month,SKU,YTD Qty | 2027-01,A-1,1 | 2027-02,A-1,3', '"YTD Qty".*--quantity-column'],
])('refuses %s', (text, message) => expect(read(text)).rejects.toThrow(new RegExp(message)));

describe('an overlap with no order numbers', () => {
  const lines = Array.from({ length: 40 }, (_, at) => `2027-01-${11 + (at >> 3)},A-1,${at + 1}`);

  it('counts once where its run is too long for chance', async () => {
    const fitted = await fitText(['Date,SKU,Qty', ...lines.slice(0, 20), ...lines.slice(17)]);
    expect([quantitiesIn(fitted), fitted.log.leftOut]).toEqual([{ 'A-1': 820 }, { repeated: 3 }]);
  });

  it('counts once where the lines of one day were sorted afterwards', async () => {
    const doubled = lines.flatMap((line, at) => (at >> 3 === 2 ? [line, line] : line));
    expect(quantitiesIn(await fitText(['Date,SKU,Qty', ...doubled]))).toEqual({ 'A-1': 820 });
  });

  it('is counted with a warning where it is one line', async () => {
    const fitted = await fitText(['Date,SKU,Qty', ...lines.slice(0, 20), ...lines.slice(19)]);
    expect([quantitiesIn(fitted), codesOf(fitted.warnings)]).toEqual([{ 'A-1': 840 }, ['overlap']]);
  });

  it('counts once where the newer export stands first', async () => {
    const fitted = await fitText(['Date,SKU,Qty', ...lines.slice(16), ...lines.slice(0, 19)]);
    expect(quantitiesIn(fitted)).toEqual({ 'A-1': 820 });
  });

  it('is not a basket that comes again later in its day', async () => {
    const basket = ['Tea', 'Milk', 'Jam'].map((item) => `2027-01-13,${item},1`);
    const log = [...lines.slice(0, 17), ...basket, ...lines.slice(17, 20), ...basket, ...lines.slice(20)];
    expect(quantitiesIn(await fitText(['Date,SKU,Qty', ...log]))).toEqual({ 'A-1': 820, Tea: 2, Milk: 2, Jam: 2 });
  });

  it('is not an item that two tills sold on one day', async () => {
    const till = (own) => [
      'Date,SKU,Qty',
      ...[11, 12, 13].flatMap((day) => ['Tea', own].map((item) => `2027-01-${day},${item},1`)),
    ];
    const fitted = await fitText([...till('Milk'), ...till('Jam')]);
    expect([quantitiesIn(fitted), codesOf(fitted.warnings)]).toEqual([{ Tea: 6, Milk: 3, Jam: 3 }, ['overlap']]);
  });

  it('gets a warning where a month has two totals', async () => {
    const fitted = await read('Month,SKU,Qty | 2026-12,A-1,5 | 2027-01,A-1,2 | 2027-01,A-1,6 | 2027-02,A-1,4');
    expect(codesOf(fitted.warnings)).toEqual(['same-period']);
  });
});
