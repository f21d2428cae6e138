import { expect, it } from 'vitest';
import { decodeHistory } from '../../../lib/demand/history/format/decode.js';
import { mergeHistories } from '../../../lib/demand/history/merge.js';
import { openLog } from '../../../lib/demand/history/open.js';
import { packHistory, packWithin } from '../../../lib/demand/history/pack.js';
import { EXAMPLE } from '../../../scripts/order-log.js';
import { fitText, madeUp } from '../../support/inputs/order-logs.js';
import { bytesOf } from '../../support/sweeps/services.js';

const packed = async (lines) =>
  packHistory(await openLog(bytesOf(lines.join('\n')), 'log.csv'), { fileName: 'log.csv' });

/** The history of the first export, with each of the others added in turn. */
async function merged(first, ...later) {
  let bytes = await packed(first);
  for (const lines of later)
    bytes = await packWithin(
      mergeHistories(await decodeHistory(bytes), await decodeHistory(await packed(lines))).merged,
    );
  return bytes;
}
const fitOf = async (...exports) => (await openLog(await merged(...exports), 'log.csv')).fit();
const totals = ({ items }) => items.map(({ label, location, quantity, days }) => [location ?? label, quantity, days]);

/** A line for each working day, counted from Monday 5 January. */
function daily(from, end, line) {
  return Array.from({ length: end - from }, (_, at) => {
    const day = from + at;
    return line(new Date(Date.UTC(2026, 0, 5 + day + 2 * Math.floor(day / 5))).toISOString().slice(0, 10), day);
  });
}
const HEADER = 'Order,Date,Customer,SKU,Quantity';
const steady = (from, end, quantity) => [
  HEADER,
  ...daily(from, end, (date, day) => `${day + 100},${date},K${day},A,${quantity}`),
];

it('makes of overlapping exports the history of the whole log, with its cancellations', async () => {
  const [header, ...lines] = madeUp({ ...EXAMPLE, cancelled: 0.05 });
  const part = (from, end) => [
    header,
    ...lines.filter((line) => line.split(',')[1] >= from && line.split(',')[1] < end),
  ];
  const exports = [
    part('2026', '2026-07'),
    part('2026-06-15', '2026-10'),
    part('2026-10', '2026-11'),
    part('2026-10-21', '2028'),
  ];
  const [whole, added] = [await fitText([header, ...lines]), await fitOf(...exports)];
  expect(added.calendar).toEqual(whole.calendar);
  expect(totals(added)).toEqual(totals(whole));
  expect(added.log).toEqual(whole.log);
  expect(await merged(...exports, exports[3])).toEqual(await merged(...exports));
});

it('takes the place of the days that an export covers, also in the middle or before', async () => {
  expect(totals(await fitOf(steady(0, 30, 10), steady(25, 35, 1)))).toEqual([['A', 260, 35]]);
  expect(totals(await fitOf(steady(0, 30, 10), steady(10, 15, 1)))).toEqual([['A', 255, 30]]);
  expect(totals(await fitOf(steady(10, 30, 10), steady(0, 10, 1)))).toEqual([['A', 210, 30]]);
});

it('lets a newer cancellation undo a stored order, once, and only from its own day', async () => {
  const stored = [...steady(0, 20, 10), '77,2026-01-14,Ann,A,500'];
  const newer = [...steady(20, 25, 10), 'C77,2026-02-04,Ann,A,-500'];
  const log = await openLog(await merged(stored, newer, newer), 'log.csv');
  expect(totals(log.fit())).toEqual([['A', 250, 25]]);
  expect(totals(log.fit({ before: '2026-02-04' }))).toEqual([['A', 720, 22]]);
});

it('does not let one old line in an export wipe out the months between', async () => {
  const stored = [
    ...steady(0, 60, 10),
    ...steady(0, 60, 10)
      .slice(1)
      .map((line) => `9${line}`),
  ];
  expect(totals(await fitOf(stored, [...steady(60, 65, 20), '101,2026-01-06,K1,A,3']))).toEqual([['A', 1300, 65]]);
});

it('takes the days that no export covers as unknown, until one does', async () => {
  const sparse = (from, end) => steady(from, end, 10).filter((_, at) => at === 0 || at % 2 === 1);
  expect(totals(await fitOf(sparse(0, 19), sparse(30, 39)))).toEqual([['A', 150, 28]]);
  expect(totals(await fitOf(sparse(0, 19), sparse(30, 39), steady(19, 30, 5)))).toEqual([['A', 205, 39]]);
});

it('leaves a location that an export lacks as it was, with its later days unknown', async () => {
  const at = (store, from, end, quantity) => daily(from, end, (date) => `${date},${store},A,${quantity}`);
  const header = 'Date,Store,Product,Quantity';
  const exports = [
    [header, ...at('North', 0, 20, 10), ...at('South', 0, 20, 1)],
    [header, ...at('North', 15, 25, 20)],
  ];
  expect(totals(await fitOf(...exports))).toEqual([
    ['North', 350, 25],
    ['South', 20, 20],
  ]);
  expect(totals(await fitOf(...exports, [header, ...at('South', 20, 25, 2)]))).toEqual([
    ['North', 350, 25],
    ['South', 30, 25],
  ]);
  await expect(merged(exports[0], steady(20, 25, 1))).rejects.toThrow(/has locations, and this export names none/);
});

it("adds one week's total to weekly totals, and refuses orders by day", async () => {
  const weeks = ['Date,SKU,Quantity', ...['05', '12', '19', '26'].map((day) => `2026-01-${day},A,50`)];
  const fit = await fitOf(weeks, ['Date,SKU,Quantity', '2026-02-02,A,70']);
  expect([fit.calendar.step, ...totals(fit)]).toEqual(['week', ['A', 270, 25]]);
  await expect(merged(weeks, steady(20, 25, 1))).rejects.toThrow(/by week, and this export by day/);
});
