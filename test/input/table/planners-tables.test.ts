// Each expected value is worked out by hand from the table. The base is the example plant.
import { describe, expect, test } from 'vitest';
import { solve } from '../../../lib/index.js';
import { sweptTable, tableFixture } from '../../support/inputs/table.js';
import { plant } from '../../support/plants/plant.js';

const near = (value) =>
  typeof value === 'number'
    ? expect.closeTo(value, 10)
    : value instanceof RegExp
      ? expect.stringMatching(value)
      : value;

/** `labels`, `codes` (of all the warnings) and any scenario keys, each with a value for every item. */
async function check(content, { labels, codes = [], ...keys }, options = {}) {
  const table = await sweptTable(content, options);
  if (labels) expect(table.labels).toEqual(labels);
  for (const [key, values] of Object.entries(keys)) expect(table.of(key), key).toEqual(values.map(near));
  expect([...new Set(table.codes)].sort(), table.warnings).toEqual(codes);
}

const SKIPPED = ['skipped-row'];
const WORKING = { hoursPerDay: 8, daysPerWeek: 5 };

describe('the saved tables', () => {
  test.each([
    ['demand-header.csv', { arrivalRate: [1, 4], maxRate: [2, 6], unitCost: [8, 9] }],
    ['mean-times.csv', { arrivalRate: [3, 2], serviceRate: [5, 6], maxRate: [4, 3] }, { timeUnit: 'hour' }],
    ['rate-in-minutes.csv', { serviceRate: [5, 6], maxRate: [4, 3] }],
    [
      'units-abbreviated.csv',
      { arrivalRate: [3, 2], maxRate: [672, 672], holdingCost: [2 / 52, 3 / 52] },
      { hoursPerDay: 24, daysPerWeek: 7 },
    ],
    ['units-abbreviated.csv', { maxRate: [160, 160], holdingCost: [2 / 52, 3 / 52] }, WORKING],
    [
      'units-row-percent.csv',
      { holdingCost: [2 / 52, 3 / 52], discountRate: [0.05, 0.05], codes: ['assumed-unit', 'unused-key'] },
    ],
    ['units-row-dash.csv', { labels: ['A', 'B'], holdingCost: [2, 3] }],
    ['holding-percent-year.csv', { holdingCost: [2 / 52, 10 / 52] }, { timeUnit: 'week' }],
    ['holding-percent-year.csv', { holdingCost: [2 / 365, 10 / 365] }, { timeUnit: 'day', daysPerWeek: 7 }],
    ['holding-percent-year.csv', { holdingCost: [2 / 260, 10 / 260] }, { timeUnit: 'day', daysPerWeek: 5 }],
    ['dimensions-lwh.csv', { holdingCost: [2, 2] }],
    ['subtotals.csv', { labels: ['A', 'B', 'C', 'D'], codes: SKIPPED }],
    ['total-then-footer.csv', { labels: ['A', 'B'], codes: SKIPPED }],
    ['section-headings.csv', { labels: ['A', 'B', 'C'], codes: SKIPPED }],
    ['filtered-total.xlsx', { labels: ['A', 'B', 'C'], codes: SKIPPED }],
    ['formula-zero.xlsx', { unitCost: [/line 2, column D .*not yet calculated.*save it/, /line 3, column D/] }],
    ['inline-and-value.xlsx', { labels: ['A', '17'], holdingCost: [2, 2], codes: ['no-demand'] }],
    ['across.xlsx', { labels: ['A', '001-234'], serviceRate: [8, 8], maxRate: [8, 6], codes: ['no-demand'] }],
    ['parts-at-root.xlsx', { labels: ['A'], holdingCost: [2], codes: ['no-demand'] }],
    ['week2.csv', { labels: ['P-100', 'P-200', 'P-300'] }],
  ])('%s', (name, expected, options = {}) => check(tableFixture(name), expected, options));

  test.each([
    ['units-abbreviated.csv', /how many hours a day.*--hours-per-day 8/],
    ['mean-times.csv', /in minutes.*--time-unit/],
    ['holding-percent-year.csv', /in years.*--time-unit/],
    ['holding-percent-cell.csv', /over what time\? Head it "Holding cost \(% per year\)"/],
  ])('%s is refused with the fix', (name, message) => expect(sweptTable(tableFixture(name))).rejects.toThrow(message));

  // One sheet from each writer: a merged title, heading and unit, codes, percentages, booleans, a time and a total.
  test.each(['openpyxl', 'xlsxwriter', 'libreoffice'])('a workbook written by %s', (writer) =>
    check(
      tableFixture(`${writer}.xlsx`),
      {
        ...{
          labels: ['001-234', '000-077'],
          arrivalRate: [3, 1],
          maxRate: [8, 8],
          holdingCost: [0.5, 0.25],
          codes: SKIPPED,
        },
        ...{ minFillRate: [0.95, 0.9], backorders: [true, false], orderSizes: ['1:50 6:30', '6:1'] },
      },
      { base: { ...plant, shipFromStock: true } },
    ),
  );

  test('a height leaves the advice alone', async () => {
    const { cases } = await sweptTable(tableFixture('dimensions-lwh.csv'));
    expect(cases.map(({ scenario }) => solve(scenario).policy.thresholds[0])).toEqual([6, 3]);
    expect(cases[0].inputs).toMatchObject({ L: 120, W: 60, H: 45 });
  });
});

describe("planners' words", () => {
  test.each([
    ['Part Number,Avg. daily demand,Max daily output\nP1,3,9', { labels: ['P1'], arrivalRate: [3], maxRate: [9] }],
    [
      'Material;Material Description;Demand/week;Carrying cost/unit/week\n1001;Bolt;2,5;0,4',
      { labels: ['1001'], arrivalRate: [2.5], holdingCost: [0.4] },
    ],
    [
      'item_code,demand_per_day,capacity_per_day,std_cost\nX,2,5,7',
      { labels: ['X'], arrivalRate: [2], maxRate: [5], unitCost: [7] },
    ],
    [
      'Part #,Orders per day,Production rate (pcs/day),Cost per unit ($)\nX,2,5,7',
      { labels: ['X'], arrivalRate: [2], maxRate: [5], unitCost: [7] },
    ],
    ['Code,Weekly usage,Line speed [units/wk]\nX,2,5', { labels: ['X'], arrivalRate: [2], maxRate: [5] }],
    [
      'Artikelnummer;Bedarf (Stück/Woche);Kapazität (Stück/Woche);Lagerkosten (€/Jahr)\nX;2;5;26',
      { labels: ['X'], maxRate: [5], holdingCost: [0.5] },
    ],
    ['Product,Material,Demand\nHinge,Steel,1\nSlide,Steel,2', { labels: ['Hinge', 'Slide'] }],
    ['Material,Demand\nSteel,1\nSteel,2', { labels: [null, null] }],
    ['Weekly demand\n\nDescription,Demand\nBolt,2', { arrivalRate: [2] }],
    ['SKU,Demand,Storage capacity,Lost sales cost\nA,2,12,40', { maxRate: [4], maxStock: [12], lostSaleCost: [40] }],
    [
      'SKU,Demand,min,max,price,Lead time (days),Min order qty\nA,2,5,20,3,7,10',
      { minRate: [0.5], maxRate: [4], unitCost: [8], setupTime: [undefined] },
    ],
    ['SKU,Demand,Min stock,Max stock\nA,1,2,9', { maxStock: [undefined] }],
    ['SKU,Demand,Max stock\nA,1,9', { maxStock: [9] }],
    ['SKU,Demand,Unit cost,Stockout cost\nA,1,10,4\nB,1,,4', { lostSaleCost: [14, 12] }],
    ['SKU,Demand,Unit cost,Lost sale cost\nA,1,10,14', { lostSaleCost: [14] }],
    ['SKU,Arrival rate,Demand\nA,2,700', { arrivalRate: [2] }],
    ['SKU,Arrival rate,Demand class,Capacity\nA,2,A,high', { maxRate: [4] }],
    ['SKU,Demand,Min capacity,Max capacity\nA,2,1,6', { minRate: [1], maxRate: [6] }],
    ['SKU,Arrival rate (λ),Holding cost (h)\nA,2,3', { arrivalRate: [2], holdingCost: [3] }],
    ['SKU,Demand,S,M,L\nA,2,10,20,30', { overstockLevel: [10] }],
    ['SKU,Demand,H,W,D\nA,2,45,20,30', { holdingCost: [2] }],
    ['SKU,lambda,L,W,H\nA,2,45,20,30', { holdingCost: [2] }],
    ['SKU,lambda,mu,R,h,S\nA,2,6,7,1,3', { maxRate: [7], holdingCost: [1], overstockLevel: [3] }],
  ])('%j', (content, expected) => check(content, expected));

  test.each([
    ['SKU,Demand,h\nA,2,9', { holdingCost: [2], codes: ['doubtful-column'] }],
    ['SKU,Demand,Capacity (ml)\nA,2,500', { maxRate: [4], codes: ['doubtful-column'] }],
    ['SKU,Demand,Capacity (%)\nA,2,85', { maxRate: [4], codes: ['doubtful-column'] }],
    ['SKU,Demand (per week),Capacity (hours/week)\nA,2,40', { maxRate: [4], codes: ['doubtful-column'] }],
    ['SKU,Annual sales ($),Unit cost\nA,90000,4', { arrivalRate: [3], codes: ['doubtful-column', 'no-demand'] }],
    ['SKU,Demand 2025,Demand 2026,Unit cost\nA,1,2,4', { arrivalRate: [3], codes: ['misspelt-column', 'no-demand'] }],
    ['SKU,Demand std dev,Unit cost\nA,1,4', { arrivalRate: [3], codes: ['misspelt-column', 'no-demand'] }],
    ['SKU,Demand,Capcity\nA,1,9', { maxRate: [4], codes: ['misspelt-column'] }],
    ['SKU,Demand,Units per hour\nA,1,9', { maxRate: [4], codes: ['misspelt-column'] }],
    [
      'SKU,Demand,Backorders\nA,1,14\nB,1,0',
      { backorders: [undefined, undefined], codes: ['doubtful-column', 'renamed-column'] },
    ],
    ['SKU,Demand,Order size\nA,1,500', { orderSizes: [undefined], codes: ['doubtful-column'] }],
    ['Holding cost,25%\n\nSKU,Demand,Unit cost\nA,1,2', { holdingCost: [2], codes: ['doubtful-row'] }],
  ])('%j gets a warning', (content, expected) => check(content, expected));

  test.each([
    ['Teil,Menge\nA,2', ['arrivalRate=Menge', 'label=Teil'], { labels: ['A'], arrivalRate: [2] }],
    ['SKU,Annual demand,Weekly demand\nA,104,3', { arrivalRate: 'weekly demand' }, { arrivalRate: [3] }],
    ['SKU,Demand (per hour),Secs per part\nA,2,600', 'Max rate=Secs per part', { maxRate: [6] }],
    ['SKU,Demand (per hour),Takt time (min)\nA,2,10', ['maxRate=Takt time'], { maxRate: [6] }],
    ['SKU,Demand,L,W,H\nA,2,1,1,7', ['h=H'], { holdingCost: [7] }],
    ['SKU,Demand,Capacity\nA,2,500', ['maxRate='], { maxRate: [4] }],
    ['SKU,Demand,Capacity\nA,2,50', ['maxStock=Capacity'], { maxRate: [4], maxStock: [50] }],
    ['SKU,Demand,Demand\nA,2,1', ['arrivalRate=C'], { arrivalRate: [1] }],
  ])('%j is settled by column %j', (content, column, expected) => check(content, expected, { column }));
});

describe('units', () => {
  test.each([
    [
      'SKU,Demand per hour,Cycle time (s),Changeover (min),Changeover ($)\nA,3,90,45,20',
      { maxRate: [40], setupTime: [0.75], setupCost: [20] },
    ],
    ['SKU,Daily demand,Cycle time in minutes,Set-up time hrs\nA,3,12,2', { maxRate: [40], setupTime: [0.25] }, WORKING],
    ['SKU,Annual demand,Capacity/day\nA,520,4', { arrivalRate: [2], maxRate: [4] }, { timeUnit: 'day', ...WORKING }],
    [
      'SKU,Demand (per month),Capacity (per quarter)\nA,13,65',
      { arrivalRate: [3], maxRate: [5] },
      { timeUnit: 'weeks' },
    ],
    ['SKU,Demand (last 12 months),Capacity (per week)\nA,104,5', { arrivalRate: [2] }, { timeUnit: 'week' }],
    ['SKU,Demand (per 4 weeks),Capacity (per fortnight)\nA,8,10', { arrivalRate: [2], maxRate: [5] }],
    ["SKU,Demand ('000/week),Unit cost ($ per 100)\nA,1.5,250", { arrivalRate: [1500], unitCost: [2.5] }],
    ['SKU,Demand (1/h),Run time (hours per 1000 pcs)\nA,3,50', { maxRate: [20] }],
    ['SKU,Time between orders (days),Capacity (per day)\nA,4,2', { arrivalRate: [0.25], maxRate: [2] }],
    ['SKU,Weekly demand,Standard cost,Carrying cost % p.a.\nA,3,104,25', { holdingCost: [0.5] }],
    [
      'SKU,Weekly demand,Unit cost,Annual holding cost\nA,3,104,25%\nB,3,10,$26\nC,3,10,26',
      { holdingCost: [0.5, 0.5, /Write 26%/] },
    ],
    ['SKU,Weekly demand,Price,Holding cost (% of price per year)\nA,3,208,25', { holdingCost: [1] }],
    ['SKU,Weekly demand,Holding cost (%/yr)\nA,3,26', { holdingCost: [0.04] }],
    ['SKU,Weekly demand,Discount rate (% per year),Criterion\nA,3,13,discounted', { discountRate: [0.0025] }],
    [
      'SKU,Demand,Cycle time,Holding cost\nUnits,pcs/h,min,$/unit/day\nA,3,12,16',
      { labels: ['A'], maxRate: [5], holdingCost: [2] },
      WORKING,
    ],
    ['SKU,Demand,Capacity\n,(per week),(per day)\nA,3,2', { maxRate: [10] }, WORKING],
    [',Per week,Per day\nSKU,Demand,Capacity\nA,3,2', { maxRate: [10] }, WORKING],
    ['SKU,"Demand\n(per week)",Capacity (day)\nA,3,2', { maxRate: [10] }, WORKING],
    ['SKU,Demand per shift,Capacity per shift\nA,3,5', { maxRate: [5] }],
    ['SKU,Annual demand\nA,900', { arrivalRate: [900] }, { timeUnit: 'year' }],
    ['SKU,Arrival rate,Holding cost (per day)\nA,3,1', { holdingCost: [1], codes: ['assumed-unit'] }],
    ['SKU,Daily demand,Set-up time\nA,3,2', { setupTime: [2], codes: ['assumed-unit'] }],
    ['SKU,Demand (cases/day),Capacity (cases/day)\nA,1,12', { arrivalRate: [1], maxRate: [12] }],
    [
      'SKU,Demand (dozens/day),Capacity (cases/day),Unit cost ($ per case),Units per case\nA,1,5,30,6\nB,1,5,30,',
      {
        arrivalRate: [12, /"Units per case" converts it, and must be/],
        maxRate: [30, /column C/],
        unitCost: [5, /column C/],
      },
    ],
    ['SKU,Demand,Unit cost (cents)\nA,1,250', { unitCost: [2.5] }],
    ['SKU,Demand per hour,Cycle time (min)\nA,3,0\nB,3,12 min', { maxRate: [/above 0/, /number alone/] }],
    ['SKU,Arrival rate,Max rate\nA,3,85%', { maxRate: [/is a percentage/] }],
  ])('%j', (content, expected, options = {}) => check(content, expected, options));

  test.each([
    ['SKU,Arrival rate (per hour),Service rate (min)\nA,3,12', /could mean per minute, or minutes for each/],
    ['SKU,Demand,Setup time (h)\nA,3,2', /--time-unit/],
    ['SKU,Demand,Holding cost ($/yr)\nA,3,2', /--time-unit/],
    ['SKU,Daily demand,Capacity per week\nA,3,20', /how many days a week.*--days-per-week 5/],
    ['SKU,Daily demand,Cycle time\nA,3,0.2', /"Cycle time" states no unit of time/],
    ['SKU,Daily demand,Set-up time\nA,3,45', /"Set-up time" states no unit of time/],
    ['SKU,Demand,Period\nA,1,day\nB,7,week', /"Period" cannot give each row its own/],
    ['SKU,Demand (cases/day),Capacity (units/day)\nA,1,12', /Add a column "Units per case"/],
    ['SKU,Demand,Unit cost (€),Holding cost ($)\nA,1,12,1', /different currencies/],
    ['SKU,Arrival rate (per sprint)\nA,1', /"sprint" is not a unit/],
    ['SKU,Demand/hr,Batch size,Run time (h)\nA,0.1,200,4', /for one item, or for a batch/],
    ['SKU,Demand,Back orders\nA,3,0\nB,3,1', /or how many do/],
    ['SKU,Demand,Capacity (units)\nA,3,500', /or what can be stored/],
    ['SKU,Weekly demand,Unit cost,Holding cost (% per year)\nA,3,8,0.25', /fractions or percentages/],
    ['Set-up cost,40\n\nSKU,Demand\nA,1', /line 1 gives "Set-up cost".*--set setupCost=/],
    ['SKU,Demand,Lead time\nA,1,2', /leadTime is for a plan's items/, { column: ['leadTime=Lead time'] }],
    ['SKU,Annual demand\nA,900', /per year, and the base's .*--time-unit/],
    ['All figures per year\nSKU,Demand\nA,900', /per year, and the base's .*--time-unit/],
    ['SKU,Daily demand,Capacity per shift\nA,3,2', /length of a shift/],
    ['SKU,Daily demand,Unit cost,Holding cost (%)\nA,3,8,25', /over what time/],
    ['SKU,Daily demand,Unit cost,Annual carrying rate\nA,3,8,0.25', /share of the unit cost or an amount/],
    ['SKU,Daily demand,Setup cost ($/hour)\nA,3,8', /cannot give setupCost: it depends on time/],
    ['SKU,Annual demand,Weekly demand\nA,104,2', /both give arrivalRate.*--column arrivalRate=/],
    ['SKU,Demand,Capacity\nA,1,2\n\nSKU,Capacity,Demand\nB,3,1', /line 4 is the header of a second table/],
    ['SKU,Sales\nA,1', /no unit of time.*--column arrivalRate="Sales"/],
    ['SKU,Demand\nA,1', /no column is headed "Sales"/, { column: ['arrivalRate=Sales'] }],
    ['SKU,Demand\nA,1', /Did you mean arrivalRate\?/, { column: ['arivalRate=Demand'] }],
    ['SKU,Demand\nA,1', /timeUnit must be one of/, { timeUnit: 'moon' }],
    ['SKU,Demand\nA,1', /hoursPerDay must be .* at most 24/, { hoursPerDay: 40 }],
    [
      'SKU,Weekly demand,Price,Holding cost (%/yr)\nA,1,2,25',
      /--column unitCost="Price"/,
      { base: { ...plant, unitCost: 0 } },
    ],
  ])('%j is refused with the fix', (content, message, options = {}) =>
    expect(sweptTable(content, options)).rejects.toThrow(message),
  );
});

describe('rows that are not items', () => {
  const AB = { labels: ['A', 'B'], codes: SKIPPED };
  test.each([
    ['SKU,Demand,Unit cost\nA,1,2\nB,2,4\nTOTAL:,3,3', AB],
    ['SKU,Demand,Stock value\nA,1,20\nB,2,40\nTotal,,60', AB],
    ['SKU,Description,Demand\nA,x,1\nB,y,2\n,Total,3', AB],
    ['SKU,Demand\nA,1\nB,2\n,3', AB],
    ['SKU,Demand\nA,1\nB,2\nAverage,1.5\nTotal,3\nCount,2', AB],
    ['SKU,Demand\nTotal,3\nA,1\nB,2', AB],
    ['SKU,Demand\nA,1\nB,2\nTotal,17', AB],
    ['SKU,Demand\nA,1\nB,2\nTotal (2 items),3', AB],
    ['SKU,Demand\nA,1\nB,2\nAll items,3', AB],
    ['SKU;Demand\nA;1,5\nB;2\nGesamtergebnis;3,5', AB],
    ['SKU,Demand\nHinges,\nA,1\nTotal hinges,1\nSlides,\nB,2\nSlides Total,2\nGrand Total,3', AB],
    ['Family,SKU,Demand\nHinges,A,1\nHinges Total,,1\nSlides,B,2\nSlides Total,,2', AB],
    ['SKU,Demand\nA,1\n*,1\nB,2\n*,2\n**,3', AB],
    ['SKU,Description,Demand\nFamily:,Hinges,\nA,x,1\n,SLIDES,\nB,y,2', AB],
    ['SKU,Demand\n-----,-----\nA,1\nPage 1 of 2,\nSKU,Demand\nB,2\n2 rows selected', { ...AB }],
    ['SKU,Description,Demand\nA,x,1\nB,y,2\n\nPrepared by,Planning,\nPrinted,,2026-12-01\nPage,,1', AB],
    ['SKU,Demand\nA,1\nB,2\n* estimated from last year,', AB],
    ['SKU,Demand\nA,1\nB,2\n\nHolding cost,25%', AB],
    ['Description,Demand\nBolt,1\nNut,2\nTotal,3', { arrivalRate: [1, 2], codes: SKIPPED }],
  ])('%j', (content, expected) => check(content, expected));

  test.each([
    ['SKU,Demand,Unit cost\nA,1,2\nB,2,4\nTotal Care 500,2.5,9', 3, []],
    ['SKU,Demand,Unit cost\nA,1,2\nB,2,4\nTotal Care 500,3,9', 3, ['doubtful-row']],
    ['SKU,Demand\nA,1\nB,2\nTotal Care 500,3', 3, ['doubtful-row']],
    ['SKU,Demand\nTotal Care 500,3\nColgate Total,1.2\nAll purpose glue,2\nSummer hat,1', 4, []],
    ['SKU,Description,Demand\nA,x,1\nB,y,2\nC,Total,3', 3, []],
    ['SKU,Demand\nA,1\n\nPrinted circuit,2\nPage marker,3', 3, []],
    ['SKU,Demand\nA,1\nB,2\nC,3', 3, []],
    ['SKU,Demand\nP-1,1\nP-20,\nP-3,2', 3, ['doubtful-row']],
    ['SKU,Description,Demand\nBolt,x,1\nWasher,y,\nNut,z,2', 3, ['doubtful-row']],
    ['SKU,Demand\nBolt,n/a\nNut,2\n\nWasher,tbd', 3, []],
  ])('%j is all items', async (content, count, codes) => {
    const table = await sweptTable(content);
    expect([table.labels.length, table.codes]).toEqual([count, codes]);
  });
});

describe('a header of several rows', () => {
  const A = { labels: ['A', 'B'] };
  test.each([
    [
      'Part,Daily,Daily,Unit\nNumber,Demand,Capacity,Cost\nA,3,5,9\nB,2,6,7',
      { ...A, maxRate: [5, 6], unitCost: [9, 7] },
    ],
    [',Demand,Capacity\nPart,units/week,units/day\nA,3,5\nB,2,6', { ...A, maxRate: [25, 30] }],
    ['Item,Demand,Cycle\n,(per hour),time (min)\nA,3,12\nB,2,10', { ...A, maxRate: [5, 6] }],
    [
      'Item,Daily,Set-up,,Costs,\n,demand,Time (h),Cost,Unit,Holding\nA,3,4,90,9,1\nB,2,2,80,7,3',
      {
        ...A,
        setupTime: [0.5, 0.25],
        setupCost: [90, 80],
        unitCost: [9, 7],
        holdingCost: [1, 3],
      },
    ],
    ['Item,Demand,Capacity\n,units,units\n,per week,per day\nA,21,5\nB,14,6', { ...A, maxRate: [25, 30] }],
    [
      'Item,Demand,Capacity\nItem code,Units sold per week,Units made per day\nA,21,5\nB,14,6',
      { ...A, maxRate: [25, 30] },
    ],
    ['Plant:,Stock,\nItem,Demand,Max\nA,3,9\nB,2,9', { ...A, maxStock: [undefined, undefined] }],
  ])('%j', (content, expected) => check(content, expected, WORKING));
});

describe('a unit that is not in the header', () => {
  test.each([
    ['SKU,Demand,Cycle time\nA,30/day,12 min\nB,20 / day,15 mins', { arrivalRate: [30, 20], maxRate: [40, 32] }],
    ['SKU,Demand\nA,3/day\nB,14/week', { arrivalRate: [/number alone/, /number alone/] }],
    ['SKU,Demand per week\nA,3/day', { arrivalRate: [/number alone/] }],
    ['SKU,Demand/hr,Cycle time (h:mm),Changeover\nA,3,0:12,1:30:00', { maxRate: [5], setupTime: [1.5] }],
    ['SKU,Demand/hr,Cycle time (mm:ss)\nA,3,1:30', { maxRate: [40] }],
    ['SKU,Demand/hr,Cycle time (min)\nA,3,1:30', { maxRate: [/number alone/] }],
    ['SKU,Demand/hr,Cycle time (min)\nA,3,01:30:00', { maxRate: [/number alone/] }],
    ['Quantities in thousands\nSKU,Demand\nA,2', { arrivalRate: [2000] }],
    ['Demand per week\n\nSKU,Demand,Capacity (per hour)\nA,120,6', { arrivalRate: [120], maxRate: [240] }],
    ['SKU,Demand*,Capacity/day\nA,21,5\n\n* per week', { maxRate: [25], codes: SKIPPED }],
    ['Line 2 works 16 hours per day\nSKU,Demand,Capacity/week\nA,2,5', { codes: ['assumed-unit'] }],
    ['SKU,Weekly demand (millions)\nA,2', { arrivalRate: [2e6] }],
    ['SKU,Demanda semanal,Capacity (p/h)\nA,12,3', { arrivalRate: [12], maxRate: [120] }],
    ['Artikel;Wochenbedarf;Tageskapazität\nA;12;3', { arrivalRate: [12], maxRate: [15] }],
  ])('%j', (content, expected) => check(content, expected, WORKING));

  test.each([
    ['Plant 2, per week\n\nSKU,Demand,Capacity\nA,120,6', /line 1 says "per week", but not of which/],
    ['All figures in thousands\nSKU,Demand,Unit cost\nA,2,1', /line 1 says "in thousands"/],
    ['Parameter,Hinge,Lock\nDemand,3,2\nCapacity,5,4', /Transpose/],
  ])('%j is refused with the fix', (content, message) => expect(sweptTable(content)).rejects.toThrow(message));
});

describe('a table that may mean something else gets a warning', () => {
  test.each([
    ['SKU,Demand,Capacity,OEE\nA,3,5,65%', /"OEE" is only carried along/],
    ['SKU,Demand/hr,Cycle time (s),Cavities\nA,3,30,4', /"Cavities" is only carried along/],
    ['SKU,Demand/hr,Rate/hr\nA,3,20', /Did you mean maxRate/],
    ['SKU,Demand/hr,Std time (min)\nA,3,20', /Did you mean maxRate/],
    ['SKU,Daily demand,Storage cost/day,Cost of capital\nA,3,1,9%', /If it changes holdingCost/],
    ['SKU,Demand\nA-1,3\nA-2,5\nBudget 2027,4', /line 4 \("Budget 2027"\) may be a total or a target/],
    ['SKU,Demand\nA-1,3\nA-2,5\n\nOur rival,4', /line 5 \("Our rival"\) may be a total or a target/],
    ['SKU,Demand,Cost\nA,3,20', /Did you mean unitCost/],
    ['SKU,Demand,On hand,Unit cost,Inventory cost\nA,3,100,8,800', /not taken for holdingCost/],
    ['SKU,Daily demand,Cycle time (days)\nA,30,10', /30 against 0.1 on line 2/],
    ['SKU,Demand,,Assumptions,Value\nA,3,,Holding cost,25%', /"Holding cost" beside the table/],
  ])('%j', async (content, message) => expect((await sweptTable(content)).warnings).toMatch(message));
});

describe('a total with no word for it', () => {
  const codes = SKIPPED;
  test.each([
    ['SKU,Demand,Unit cost\nHinges,5,\nH-1,3,8\nH-2,2,6\nLocks,1,\nL-1,1,5', { labels: ['H-1', 'H-2', 'L-1'], codes }],
    [
      'Row Labels,Sum of Demand,Average of Unit cost\nHinges,5,7\nH-1,3,8\nH-2,2,6\nGrand Total,5,7',
      { labels: ['H-1', 'H-2'], unitCost: [8, 6], codes },
    ],
    ['SKU,Demand,Capacity\nA1,3,5\nA2,2,4\nPlant 1,5,9\nB1,1,2', { labels: ['A1', 'A2', 'B1'], codes }],
    ['SKU,Demand\nA,3\nB,2\nCarried forward,5\nBrought forward,5\nC,1', { labels: ['A', 'B', 'C'], codes }],
    ['SKU,Demand\nA,3\nB,2\nAverage per item,2.5', { labels: ['A', 'B'], codes }],
    ['SKU,Demand,Capacity,Lead time\nA1,1,5,2\nA2,2,6,2\nGear,3,4,', { labels: ['A1', 'A2', 'Gear'] }],
    ['SKU,Demand\nAll products,5\nA,3\nB,2', { labels: ['A', 'B'], codes }],
    ['SKU,Demand\nA,3\nB,2\nMin,2\nMax,3\nStd dev,0.7', { labels: ['A', 'B'], codes }],
    ['SKU,Demand\nA,3\nB,2\nMax,1', { labels: ['A', 'B', 'Max'] }],
    [
      'SKU,Demand,Unit cost\nBracket,3,2.2\nA1,1,2\nA2,2,3',
      { labels: ['Bracket', 'A1', 'A2'], codes: ['doubtful-row'] },
    ],
    ['SKU,Demand,Unit cost\nBracket,4,5\nA1,1,2\nA2,2,3', { labels: ['Bracket', 'A1', 'A2'] }],
  ])('%j', (content, expected) => check(content, expected));
});

describe('the keys of a real plant', () => {
  const { serviceRate, waitingCost, ...counterless } = plant;
  const stocked = { base: { ...counterless, shipFromStock: 'yes' } };
  test.each([
    [
      'SKU,Demand,Back orders?\nA,1,Yes\nB,1,n\nC,1,TRUE\nD,1,0\nE,1,x\nF,1,\nG,1,maybe',
      { backorders: [true, false, true, false, true, undefined, /neither yes nor no/] },
    ],
    ['SKU,Demand,Service level\nA,1,95%\nB,1,0.9\nC,1,98\nD,1,100%', { minFillRate: [0.95, 0.9, 0.98, /below 1/] }],
    ['SKU,Demand,Fill-rate target (%)\nA,1,97.5\nB,1,0.9', { minFillRate: [0.975, 0.9] }],
    ['SKU,Demand,Changeover cost,setupTime,setupCv\nA,1,40,3,0', { setupCost: [40], setupTime: [3], setupCv: [0] }],
    ['SKU,Demand,Ship from stock\nA,1,yes', { shipFromStock: [true], serviceRate: [undefined] }, { base: counterless }],
    [
      'SKU,Arrival rate,Order sizes\nA,1,1:50 6:30 12:20\nB,1,6\nC,1,6:30:00\nD,1,06:30 AM\nE,1,0.0902777\nF,1,lots',
      { orderSizes: ['1:50 6:30 12:20', '6:1', '6:1', '6:1', /as text/, /not size:share/] },
      stocked,
    ],
    ['SKU,Demand (units/day),Order sizes\nA,8,2:1 6:1\nB,8,', { arrivalRate: [2, 8] }, stocked],
    ['SKU,Orders per day,Order sizes\nA,8,2:1 6:1', { arrivalRate: [8] }, stocked],
  ])('%j', (content, expected, options = {}) => check(content, expected, options));
});
