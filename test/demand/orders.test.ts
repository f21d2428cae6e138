import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { fileScratch } from '../../lib/demand/log-on-disk.js';
import { readOrderLog } from '../../lib/demand/order-log.js';
import { LineStore, memoryScratch } from '../../lib/demand/orders/line-store.js';
import { EXAMPLE, generateLog, randomStream } from '../../scripts/order-log.js';
import { fitText, madeUp, ordersIn, shuffled } from '../support/inputs/order-logs.js';

const HEADER = 'Date,Order,Customer,Qty';
const net = async (...lines) => ordersIn(await fitText([HEADER, ...lines.map((line) => `2027-01-${line}`)])).all;

describe('a cancellation', () => {
  it('undoes the order that it names before any other', async () => {
    expect(await net('11,1,K,9', '12,2,K,4', '13,C1,K,-4')).toEqual([4, 5]);
    expect(await net('11,1,K,9', '12,2,K,4', '13,1,K,-4')).toEqual([4, 5]);
  });
  it("otherwise undoes the customer's order of that quantity", async () => {
    expect(await net('11,1,K,5', '12,2,K,8', '12,3,L,5', '12,4,L,6', '13,C9,K,-5')).toEqual([5, 6, 8]);
  });
  it('or else part of the latest that is large enough', async () => {
    expect(await net('11,1,K,9', '12,2,K,7', '13,3,K,1', '14,C9,K,-2')).toEqual([1, 5, 9]);
  });
  it('never undoes a later order, or that of another customer', async () => {
    const { log } = await fitText([HEADER, '2027-01-11,1,L,5', '2027-01-12,C9,K,-5', '2027-01-13,2,K,5']);
    expect(log).toMatchObject({ used: 2, leftOut: { 'cancellation without an order': 1 } });
  });
});

const lines = madeUp(EXAMPLE);

it('gives each item the net quantity of its lines', async () => {
  const totals = {};
  for (const { sku, quantity } of generateLog(EXAMPLE)) if (sku !== 'POST') totals[sku] = (totals[sku] ?? 0) + quantity;
  const { items, log } = await fitText(lines);
  expect(Object.fromEntries(items.map(({ label, quantity }) => [label, quantity]))).toEqual(totals);
  expect(log.lines).toBe(lines.length - 1);
});

it('gives the same fit for any order of rows', async () => {
  expect(await fitText(shuffled(lines))).toEqual(await fitText(lines));
});

it('lets nothing from --before on reach the fit', async () => {
  const isEarly = (line, at) => at === 0 || line.split(',')[1] < '2026-07-01';
  const early = lines.filter(isEarly);
  const undoing = early.slice(1).map((line) =>
    line
      .replace(/2026-\d\d-\d\d/, '2026-07-04')
      .replace(/,(\d+,[\d.]+)$/, ',-$1')
      .replace('--', '-'),
  );
  const renaming = Array(900).fill('7,2026-07-01 03:00:00,K1,00101,New name,5000,99.00');
  const { log, ...alone } = await fitText(early);
  for (const later of [
    lines.filter((line, at) => !isEarly(line, at)),
    [...undoing.slice(0, 400), ...renaming, '8,2028-01-02,K1,NEW,Freight,1,1'],
  ]) {
    const { log: cut, ...fitted } = await fitText(shuffled([...early, ...later]), { before: '2026-07-01' });
    expect(fitted).toEqual(alone);
    expect(cut).toEqual({
      ...log,
      lines: log.lines + later.length,
      leftOut: { ...log.leftOut, 'outside the period': later.length },
    });
  }
});

it('says what the log covers when the period holds no order', async () => {
  await expect(fitText(lines, { since: '2030-01-01' })).rejects.toThrow('runs from 2026-01-05 to 2026-12-30');
  await expect(fitText(lines, { since: '1/2/2026' })).rejects.toThrow('such as 2027-01-31');
});

it.each([
  ['over the opening hours', [' 08:00', ' 16:00', ' 10:00', ' 09:00', ' 09:00'], [0, 1, 0.25]],
  ['evenly where there are none', ['', '', '', '', ''], [0.25, 0.75, 0.5]],
])('replays net orders by working day, with times %s', async (_, clocks, times) => {
  const rows = [
    ['15', '1,K,7'],
    ['15', '2,L,3'],
    ['18', '3,K,4'],
    ['18', '4,L,9'],
    ['19', 'C4,L,-9'],
  ];
  const text = [
    HEADER,
    '2027-01-14,0,K,1',
    ...rows.map(([day, rest], at) => `2027-01-${day}${clocks[at]},${rest}`),
  ].join('\n');
  const { calendar, ordersOf } = (await readOrderLog(new Blob([text]))).replay({ since: '2027-01-15' });
  const { day, time, quantity } = ordersOf('all');
  expect(calendar.dates).toEqual(['2027-01-15', '2027-01-18']);
  expect([[...day], [...quantity]]).toEqual([
    [0, 0, 1],
    [7, 3, 4],
  ]);
  expect([...time]).toEqual(times.map((value) => expect.closeTo(value, 3)));
  expect(ordersOf('unknown').day).toHaveLength(0);
});

it.each([memoryScratch, fileScratch])('merges sorted runs from %o as a plain sort would', (newScratch) => {
  const random = randomStream(3);
  const store = new LineStore(newScratch(), 1500);
  const added = Array.from({ length: 7000 }, (_, at) => ({
    item: Math.floor(random() ** 3 * (at < 3000 ? 3 : 6)),
    day: Math.floor(random() * 40),
    quantity: at,
  }));
  for (const { item, day, quantity } of added) store.add(item, { time: day * 86_400 + 5, quantity });
  store.finish();
  for (let item = 0; item < 7; item++) {
    const expected = [];
    for (const line of added)
      if (line.item === item) expected[39 - line.day] = [...(expected[39 - line.day] ?? []), line.quantity];
    const days = [...store.batches(item, 1)].map((day) => day.map(({ quantity }) => quantity).sort((a, b) => a - b));
    expect(days).toEqual(expected.filter(Boolean));
  }
  store.close();
});

it('bundles for a browser', async () => {
  const { outputFiles } = await build({
    entryPoints: ['lib/demand/order-log.ts'],
    bundle: true,
    platform: 'browser',
    // It names Buffer only where it is given a path to read.
    external: ['chardet'],
    write: false,
  });
  expect(outputFiles[0].text).not.toMatch(/\bBuffer\.|\bprocess\.env/);
});
