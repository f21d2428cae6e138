import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fitLog, readOrderLog } from '../../../lib/demand/order-log.js';
import { randomStream } from '../../../scripts/order-log.js';
import { fitText } from '../../support/inputs/order-logs.js';

const bytes = (lines) => new TextEncoder().encode(lines.join('\n'));
/** Mondays, from 4 January 2027. */
const weeks = (count, shift = 0) =>
  Array.from({ length: count }, (_, at) => new Date(Date.UTC(2027, 0, 4 + shift + 7 * at)).toISOString().slice(0, 10));
const down = (header, dates) => [`${header},Item,Qty`, ...dates.map((date) => `${date},A,10`)];
/** The variance of a day's demand, in the long run. */
function varianceOf({ arrivalRate, orderSizes, arrivalCv }) {
  const [mean, square] = [1, 2].map((power) =>
    orderSizes.reduce((sum, { size, share }) => sum + share * size ** power, 0),
  );
  return arrivalRate * (square + (arrivalCv ** 2 - 1) * mean ** 2);
}

describe('steps', () => {
  it.each([
    ['Date', weeks(4), '2027-01-04'],
    ['Date', weeks(4, 6), '2027-01-04'],
    ['Week ending', weeks(4, 4), '2027-01-02'],
    ['Week starting', weeks(4, -1), '2027-01-03'],
    ['Week', ['2027-W01', '2027-W02', '2027-W04'], '2027-01-04'],
  ])('are weeks under %s with %s', async (header, dates, first) => {
    const { calendar, log } = await fitText(down(header, dates));
    expect([calendar.step, calendar.dates[0]]).toEqual(['week', first]);
    expect(log).toMatchObject({ from: '2027-01-04', to: '2027-01-29', days: 20 });
  });

  it.each([
    [['2027-01-31', '2027-02-28', '2027-03-31', '2027-04-30']],
    [['2027-01', '2027-02', '2027-03', '2027-04']],
    [['Jan-27', 'Feb-27', 'Mar-27', 'Apr-27']],
    [['January 2027', 'February 2027', 'March 2027', 'April 2027']],
    [['01/2027', '02/2027', '03/2027', '04/2027']],
    [['01/01/2027', '01/02/2027', '01/03/2027', '01/04/2027']],
  ])('are months with %s, down or across', async (dates) => {
    for (const lines of [down('Date', dates), [`Item,${dates},Total`, 'A,10,10,10,10,40']]) {
      const { calendar, items } = await fitText(lines, { dateOrder: 'dmy' });
      expect(calendar).toMatchObject({
        step: 'month',
        dates: ['2027-01-01', '2027-02-01', '2027-03-01', '2027-04-01'],
      });
      expect(items).toMatchObject([{ quantity: 40, days: 21 + 20 + 23 + 22 }]);
    }
  });

  it('are months where even two are written as months', async () => {
    expect((await fitText(down('Date', ['2027-01', '2027-02']))).log.days).toBe(41);
  });

  it('cannot be quarters', async () => {
    await expect(fitText(down('Date', ['2027-01-01', '2027-04-01', '2027-07-01', '2027-10-01']))).rejects.toThrow(
      'neither days, weeks nor months',
    );
  });

  it('are the days that a table lists, and no days to come', async () => {
    const { calendar } = await fitText(['SKU,2027-01-04,2027-01-05,2027-01-07,2027-01-08,2027-01-11', 'A,1,0,2,1,']);
    expect(calendar).toMatchObject({ step: 'day', dates: ['2027-01-04', '2027-01-05', '2027-01-07', '2027-01-08'] });
  });

  it('fall wholly on one side of a date, so that nothing later reaches a fit', async () => {
    const log = await readOrderLog(bytes(down('Date', weeks(6))));
    expect(log.fit({ before: '2027-01-27' }).log.to).toBe('2027-01-22');
    expect(log.replay({ since: '2027-01-27' }).calendar.dates[0]).toBe('2027-01-25');
  });

  it('take 20,000 item columns', async () => {
    const labels = Array.from({ length: 20_001 }, (_, at) => `P${at}`);
    const rows = ['2027-01-04', '2027-01-05'].map((date) => `${date},${labels.map(() => 1)}`);
    expect((await fitText([`Date,${labels}`, ...rows])).items).toHaveLength(labels.length);
  });
});

describe('the orders behind totals', () => {
  it.each([
    ['steady', (random) => 80 + Math.floor(41 * random()), 100, (41 ** 2 - 1) / 12],
    ['lumpy', (random) => (random() < 0.2 ? 500 : 0), 100, 0.2 * 0.8 * 500 ** 2],
  ])('have the mean and the variance of %s weeks', async (_, draw, mean, variance) => {
    const random = randomStream(1);
    const { items } = await fitText([`SKU,${weeks(2000)}`, `A,${weeks(2000).map(() => draw(random))}`]);
    expect((5 * items[0].demandRate) / mean).toBeCloseTo(1, 0.7);
    expect((5 * varianceOf(items[0])) / variance).toBeCloseTo(1, 0.7);
  });

  it('vary about as much as the orders that made the totals', async () => {
    const [totals, orders] = await Promise.all(
      ['monthly-totals', 'monthly-totals-orders'].map((name) => fitLog(readFileSync(`test/fixtures/logs/${name}.csv`))),
    );
    expect(varianceOf(totals.items[0]) / varianceOf(orders.items[0])).toBeCloseTo(1, 0.3);
  });

  it('are replayed spread over their step', async () => {
    const log = await readOrderLog(bytes([`Store,Product,${weeks(3)}`, 'N,A,100,100,100', 'S,A,1,1,1']));
    const { day, time, quantity } = log.replay().ordersOf('A', 'N');
    const sumWhere = (test) => quantity.reduce((sum, some, at) => sum + (test(at) ? some : 0), 0);
    expect([0, 1, 2].map((step) => sumWhere((at) => day[at] === step))).toEqual([100, 100, 100]);
    expect(sumWhere((at) => time[at] < 0.5) / 300).toBeCloseTo(0.5, 0.7);
  });
});

describe('demand that is not known', () => {
  const table = (...rows) => [`Store,Product,${weeks(4)}`, ...rows];
  const LOG = table('N,1,10,0,0,10', 'S,1,5,5,0,10', 'S,2,0,0,0,0');
  const missingIn = ({ items }) => items.map(({ history, demandRate }) => [[...(history.missing ?? [])], demandRate]);

  it.each([
    ['true and false', table('N,1,True,False,False,True', 'S,1,True,True,True,True')],
    ['1 and 0', table('N,1,1,0,0,1')],
    ['lines', ['Date,Store,Product,In stock', ...weeks(4).map((date, at) => `${date},N,1,${at % 3 ? 'no' : 'yes'}`)]],
  ])('is left out of the rates, from a file of %s', async (_, flags) => {
    const fitted = await fitText(LOG, { inStock: bytes(flags) });
    expect(missingIn(fitted)).toEqual([
      [[1, 2], 2],
      [[], 1],
    ]);
    expect(fitted.unsold).toEqual([{ label: '2', location: 'S' }]);
  });

  it('needs every location to be out of stock, where they are added up', async () => {
    const inStock = bytes(table('N,1,1,0,0,1', 'S,1,1,1,0,1'));
    expect(missingIn(await fitText(LOG, { inStock, locationColumn: 'none' }))).toEqual([[[2], 40 / 15]]);
  });

  it.each([
    [table('N,9,1,0,0,1'), 'none of its items is in the log'],
    [table('N,1,1,0,0,1', 'S,1,1,1,1,1', 'S,2,1,perhaps,0,1'), /in-stock file: line 4: "perhaps"/],
  ])('is not taken from a file that does not fit', async (flags, message) => {
    await expect(fitText(LOG, { inStock: bytes(flags) })).rejects.toThrow(message);
  });

  it('is an empty cell beside written zeros, and no other', async () => {
    expect(missingIn(await fitText(table('N,1,10,,10,10', 'S,1,5,0,5,10')))).toEqual([
      [[1], 2],
      [[], 1],
    ]);
    const pivot = await fitText(table('N,1,10,,10,10', 'S,1,5,5,5,5'));
    expect([missingIn(pivot)[0], pivot.reading.blanksAreZero]).toEqual([[[], 1.5], true]);
  });
});
